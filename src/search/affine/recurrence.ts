/** Finds the long chains of reused values on which intervals grow at every step. */
import { operandsFirst, withoutBars } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { subjectsOf, type Target } from '../target.js';

/** On a shorter chain of reused values, the other methods lose little. */
const LEAST_DEPTH = 8;

/** The part of some terms that a method follows: what is computed in it, in order, and what is taken from the known ranges. */
export interface Recurrence {
  readonly inputs: readonly Term[];
  readonly operations: readonly Term[];
  readonly reused: ReadonlySet<Term>;
}

/** Undefined unless values are reused in a long chain. */
export function recurrenceIn(roots: readonly Term[], isFollowed: (term: Term) => boolean): Recurrence | undefined {
  const reached = new Set(roots);
  const reused = new Set<Term>();
  for (const term of reached) {
    for (const operand of isFollowed(term) ? term.operands : []) (reached.has(operand) ? reused : reached).add(operand);
  }
  const isLink = (term: Term) => reused.has(term) && !term.isClosed;
  if ([...reused].filter((term) => isLink(term) && isFollowed(term)).length < LEAST_DEPTH) return undefined;
  const terms = operandsFirst(reached);
  const operations = terms.filter(isFollowed);
  const depths = new Map<Term, number>();
  for (const term of operations) {
    depths.set(term, Math.max(0, ...term.operands.map((operand) => depths.get(operand) ?? 0)) + Number(isLink(term)));
  }
  if (roots.every((root) => (depths.get(root) ?? 0) < LEAST_DEPTH)) return undefined;
  return { inputs: terms.filter((term) => !isFollowed(term)), operations, reused };
}

/** Looks through bars, and through the tolerance in `|e| - t`. */
export function measuredTerms(target: Target): Term[] {
  const ranges = subjectsOf(target).filter(({ kind }) => kind === 'BND' || kind === 'ABS');
  return ranges.map(({ term }) => {
    const barred = term.op === 'sub' && term.operands[0].op === 'abs' ? term.operands[0] : term;
    return withoutBars(barred);
  });
}
