/** The inputs of a routine, and how the hypotheses join them into multi-word numbers. */
import type { Property } from '../../expression/property.js';
import { isInput, termsDownTo, useCounts, withoutBars } from '../../expression/shape.js';
import { subterms, type Term } from '../../expression/term.js';
import { isWithin, symmetric } from '../../number/interval.js';
import { divide, ONE, powerOfTwo } from '../../number/rational.js';
import type { Fact } from '../../proof/proof.js';
import { otherOf, propertyIn, rangeIn, termOf } from '../../proof/proof.js';
import { isProperty } from '../../proof/statement.js';
import { ask, byRule, learnIfAny, link } from '../exact/apply.js';
import { Equalities } from '../identity/equalities.js';
import { hypothesesOf } from '../relevance.js';
import type { Workspace } from '../workspace.js';
import { comparisonIn, marginOf } from './comparison.js';

const LOWER_WORD = symmetric(powerOfTwo(-2));

export interface Words {
  /** The terms that count as given. */
  readonly inputs: ReadonlySet<Term>;
  /** For a lower word, the word that it is small against. */
  readonly leaders: ReadonlyMap<Term, Term>;
  /** The facts EQL(rnd(hi + lo), hi). */
  readonly normalisations: readonly Fact[];
}

export function assumedProperties(work: Workspace): Property[] {
  return hypothesesOf(work).filter(isProperty);
}

/** Variables, roundings that only give a variable its format, and whatever is not arithmetic. */
function inputsOf(roots: readonly Term[]): Set<Term> {
  const all = subterms(roots);
  const uses = useCounts(roots, all);
  const isGiven = (term: Term) =>
    term.op === 'round'
      ? isInput(term) && uses.get(term.operands[0]) === 1
      : ['variable', 'call', 'ulp', 'inexact'].includes(term.op);
  return new Set(all.filter(isGiven));
}

/** Has the workspace know each comparison of magnitudes among the hypotheses as a ratio, and returns all such ratios. */
export function assumedRatios(work: Workspace): { small: Term; large: Term }[] {
  const { terms } = work;
  const equalities = new Equalities(work, new Set());
  return assumedProperties(work).flatMap((stated) => {
    if (stated.kind === 'LIN') return [{ small: stated.term, large: stated.other }];
    const quotient = withoutBars(stated.term);
    if (stated.kind === 'BND' && quotient.op === 'div' && !quotient.operands.some(({ isClosed }) => isClosed)) {
      return [{ small: quotient.operands[0], large: quotient.operands[1] }];
    }
    const comparison = comparisonIn(equalities, stated);
    if (!comparison) return [];
    const { small, large, factor, weight } = comparison;
    const normalised = terms.mul(stated.term, terms.constant(divide(ONE, weight)));
    link(work, equalities.prove(marginOf(terms, comparison), normalised, comparison.signs), ['BND']);
    const ratio = { kind: 'LIN', term: small, other: large } as const;
    learnIfAny(work, byRule(work, 'ratio_from_order', ratio, { chosen: { c: terms.constant(factor) } }));

    return [{ small, large }];
  });
}

/** Lets ratios be chained from a number to a power of two near it, and on to the other number. */
export function relate({ graph: { relations } }: Workspace, small: Term, large: Term): void {
  relations.add('proportional', small, large);
  if (isPowerOf(small)) relations.add('proportional', small.operands[0], small);
}

/** Whether the term takes its operand to a power of two nearby. */
export function isPowerOf(term: Term): term is Extract<Term, { op: 'round' }> {
  return term.op === 'round' && term.rounding.precision === 1;
}

/** `assumed` are all the normalisations among the hypotheses. */
export function readWords(work: Workspace, roots: readonly Term[], assumed: readonly Fact[]): Words {
  const used = new Set(subterms(roots));
  const normalisations = assumed.filter((fact) => used.has(otherOf(fact)));
  const inputs = inputsOf([...roots, ...normalisations.map((fact) => termOf(fact))]);
  const leaders = new Map<Term, Term>();
  const join = (word: Term, leader: Term) => {
    if (inputs.has(word) && !leaders.has(word) && leadingWord(leaders, leader) !== word) leaders.set(word, leader);
  };
  for (const { term, other } of normalisations.map(propertyIn)) {
    for (const word of wordsUnder([term], inputs)) join(word, other as Term);
  }
  for (const { small, large } of assumedRatios(work)) {
    relate(work, small, large);
    const ratio = ask(work, { kind: 'LIN', term: small, other: large });
    if (!ratio || !isWithin(rangeIn(ratio), LOWER_WORD)) continue;
    const candidates = wordsUnder([large], inputs).filter((word) => word !== small && !leaders.has(word));
    if (inputs.has(large) || candidates.length === 1) join(small, inputs.has(large) ? large : candidates[0]);
  }
  for (const sum of leaders.size > 0 ? used : []) {
    // What is assumed of the size of hi + lo holds of hi too, nearly.
    const [a, b] = sum.op === 'add' ? sum.operands : [];
    const leader = a && b && (leaders.get(a) === b ? b : leaders.get(b) === a ? a : undefined);
    if (leader) work.graph.relations.add('proportional', leader, sum);
  }
  return { inputs, leaders, normalisations };
}

export function leadingWord(leaders: Words['leaders'], word: Term): Term {
  let leading = word;
  while (leaders.has(leading)) leading = leaders.get(leading) as Term;
  return leading;
}

/** The terms under the roots, down to the inputs, operands first. */
export function termsAbove(roots: readonly Term[], inputs: ReadonlySet<Term>): Term[] {
  return termsDownTo(roots, (term) => inputs.has(term));
}

export function wordsUnder(roots: readonly Term[], inputs: ReadonlySet<Term>): Term[] {
  return termsAbove(roots, inputs).filter((term) => inputs.has(term));
}
