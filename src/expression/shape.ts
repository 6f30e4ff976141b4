/** What a term looks like, for the methods that choose their way by it. */
import { isFixedPoint } from '../number/rounding.js';
import type { Term } from './term.js';
import { reach } from './traversal.js';

/** A variable, or the rounding of one that says which format it has. */
export function isInput(term: Term): boolean {
  return term.op === 'variable' || (term.op === 'round' && term.operands[0].op === 'variable');
}

export function roundsToInteger(term: Term): boolean {
  return term.op === 'round' && isFixedPoint(term.rounding) && term.rounding.leastExponent >= 0;
}

/** The a of |a|, and any other term itself. */
export function withoutBars(term: Term): Term {
  return term.op === 'abs' ? term.operands[0] : term;
}

/** In the order of their creation, so each after its operands. */
export function operandsFirst(terms: Iterable<Term>): Term[] {
  return [...terms].sort((a, b) => a.id - b.id);
}

/** The terms under the roots, operands first, without looking inside the opaque ones. */
export function termsDownTo(roots: Iterable<Term>, isOpaque: (term: Term) => boolean): Term[] {
  return operandsFirst(reach(roots, (term) => (isOpaque(term) ? [] : term.operands)));
}

/** How often each term is one of the roots, or an operand of one of the users. */
export function useCounts(roots: readonly Term[], users: Iterable<Term>): Map<Term, number> {
  const counts = new Map<Term, number>();
  const count = (term: Term) => counts.set(term, (counts.get(term) ?? 0) + 1);
  roots.forEach(count);
  for (const { operands } of users) operands.forEach(count);
  return counts;
}
