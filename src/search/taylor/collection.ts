/**
 * A Taylor model follows one variable, so it misses the cancellation in T·P(x) − T·exp(x) for a table entry T.
 * Collected as T·(P(x) − exp(x)), the term has coefficients that depend on the variable alone.
 */

import { keyOf } from '../../expression/polynomial.js';
import { operandsFirst } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import type { Workspace } from '../workspace.js';
import type { Plan } from './bound.js';

export interface Summand {
  /** In the order of their ids. */
  readonly factors: readonly Term[];
  readonly coefficient: Term;
}

const MOST_SUMMANDS = 32;

function merged({ terms }: Workspace, summands: readonly Summand[]): Summand[] {
  const byFactors = new Map<string, Summand>();
  for (const { factors, coefficient } of summands) {
    const key = keyOf(factors);
    const earlier = byFactors.get(key)?.coefficient;
    byFactors.set(key, { factors, coefficient: earlier ? terms.add(earlier, coefficient) : coefficient });
  }
  return [...byFactors.values()];
}

function expanded(work: Workspace, term: Term, [a, b]: readonly Summand[][]): Summand[] | undefined {
  const { terms } = work;
  const mapped = (summands: Summand[], change: (coefficient: Term) => Term) =>
    summands.map(({ factors, coefficient }) => ({ factors, coefficient: change(coefficient) }));
  const negated = (summands: Summand[]) => mapped(summands, (coefficient) => terms.neg(coefficient));
  switch (term.op) {
    case 'neg':
      return negated(a);
    case 'add':
    case 'sub':
      return merged(work, [...a, ...(term.op === 'add' ? b : negated(b))]);
    case 'mul': {
      const times = (s: Summand, t: Summand) => ({
        factors: operandsFirst([...s.factors, ...t.factors]),
        coefficient: terms.mul(s.coefficient, t.coefficient),
      });
      return merged(
        work,
        a.flatMap((s) => b.map((t) => times(s, t))),
      );
    }
    case 'div':
      return b.length === 1 && b[0].factors.length === 0 ? mapped(a, (c) => terms.div(c, b[0].coefficient)) : undefined;
    default:
      return undefined;
  }
}

/** The term as a polynomial in whatever else varies. */
export function collect(work: Workspace, { shape, variable }: Plan, root: Term): Summand[] {
  const fixed = shape.fixedTerms([root]);
  const pure = new Set<Term>();
  const sums = new Map<Term, Summand[]>();
  const isGiven = (term: Term) => term === variable || fixed.has(term);
  for (const term of shape.below([root], isGiven)) {
    const children = shape.childrenOf(term);
    if (isGiven(term) || (children.length > 0 && children.every((child) => pure.has(child)))) {
      pure.add(term);
      sums.set(term, [{ factors: [], coefficient: term }]);
      continue;
    }
    const sum = shape.bases.has(term)
      ? undefined
      : expanded(
          work,
          term,
          children.map((child) => sums.get(child) as Summand[]),
        );
    sums.set(
      term,
      sum && sum.length <= MOST_SUMMANDS ? sum : [{ factors: [term], coefficient: work.terms.integer(1) }],
    );
  }
  return sums.get(root) as Summand[];
}

export function productOf({ terms }: Workspace, { factors, coefficient }: Summand): Term {
  return factors.reduce((product, factor) => terms.mul(factor, product), coefficient);
}
