import { type Interval, interval } from '../number/interval.js';
import { type Rational, ZERO } from '../number/rational.js';
import { bounded, type Property } from './property.js';
import type { Term } from './term.js';
import type { TermStore } from './term-store.js';
import { leavesOf } from './traversal.js';

export type Formula =
  | {
      readonly kind: 'atom';
      readonly property: Property;
      /** The property bounds `a - b` by zero on one side, and the user wrote it as a comparison of a with b. */
      readonly isComparison?: boolean;
    }
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Formula[] }
  | { readonly kind: 'implies'; readonly parts: readonly [Formula, Formula] }
  | { readonly kind: 'not'; readonly parts: readonly [Formula] };

export type Comparator = '<' | '<=' | '>' | '>=';

export function atom(property: Property): Formula {
  return { kind: 'atom', property };
}

export function not(formula: Formula): Formula {
  return { kind: 'not', parts: [formula] };
}

/** The numbers that compare so with the limit. */
export function halfLine(comparator: Comparator, limit: Rational): Interval {
  const isOpen = comparator.length === 1;
  return comparator[0] === '<' ? interval(undefined, limit, true, isOpen) : interval(limit, undefined, isOpen);
}

/** A literal on the right bounds the left side itself; any other comparison bounds the difference. */
export function comparison(terms: TermStore, left: Term, comparator: Comparator, right: Term): Formula {
  const limit = right.op === 'constant' ? right.value : ZERO;
  const range = halfLine(comparator, limit);
  if (right.op === 'constant') return atom(bounded(left, range));
  return { kind: 'atom', property: bounded(terms.sub(left, right), range), isComparison: true };
}

export function partsOf(formula: Formula): readonly Formula[] {
  return formula.kind === 'atom' ? [] : formula.parts;
}

/** The properties in the formula, left to right. */
export function propertiesOf(formula: Formula): Property[] {
  const atoms = leavesOf([formula], (part) => (part.kind === 'atom' ? undefined : part.parts));
  return atoms.map((part) => (part as Formula & { kind: 'atom' }).property);
}
