/** The two terms that an error compares, and whether they differ by more than their roundings. */

import type { Subject } from '../../expression/property.js';
import { FUNCTION_ARITIES, type Term } from '../../expression/term.js';
import { fillIn } from '../../expression/traversal.js';

const FUNCTION_NAMES = ['sqrt', ...Object.keys(FUNCTION_ARITIES)];

/** The two terms that a subject compares: a − b, that over something, or REL(a, b). */
export function sidesOf({ kind, term, other }: Subject): readonly [Term, Term] | undefined {
  if (other) return kind === 'REL' ? [term, other] : undefined;
  const error = term.op === 'div' ? term.operands[0] : term;
  return kind === 'BND' && error.op === 'sub' ? error.operands : undefined;
}

/** The functions that a term applies to something variable, one bit each. `known` keeps the answers for its subterms. */
export function functionsIn(root: Term, known: Map<Term, number>): number {
  fillIn(
    known,
    root,
    ({ operands }) => operands,
    (term) => {
      const index = term.isClosed ? -1 : FUNCTION_NAMES.indexOf(term.op === 'call' ? term.callee : term.op);
      const inherited = term.operands.map((operand) => known.get(operand) as number);
      known.set(
        term,
        inherited.reduce((all, some) => all | some, index < 0 ? 0 : 1 << index),
      );
    },
  );
  return known.get(root) as number;
}

/** Whether one side uses a function that the other does without, so that they differ by more than their roundings. */
export function hasMethodError(subject: Subject, known = new Map<Term, number>()): boolean {
  const sides = sidesOf(subject);
  if (!sides || sides.some((side) => side.isClosed)) return false;
  return functionsIn(sides[0], known) !== functionsIn(sides[1], known);
}
