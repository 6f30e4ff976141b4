/** How amply a statement holds, as a term: not negative where it holds, and the further from that the more negative. */
import type { Property, Subject } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';
import { type Interval, onlyMember } from '../../number/interval.js';
import { powerOfTwo } from '../../number/rational.js';
import { foldStatement, isJunction, type Statement } from '../../proof/statement.js';

/** Taken off the margin of a strict inequality. */
const SLIVER = powerOfTwo(-100_000);
/** An equation may be off by this share, which is the noise of the fast arithmetic. */
const TOLERANCE = powerOfTwo(-100);

/** The quantity that a `BND`, `ABS`, `REL` or `LIN` bounds. */
export function quantityOf(terms: TermStore, { kind, term, other }: Subject): Term {
  if (other) return terms.div(kind === 'REL' ? terms.sub(term, other) : term, other);
  return kind === 'ABS' ? terms.abs(term) : term;
}

export function marginOf(terms: TermStore, whole: Statement): Term {
  return foldStatement<Term>(whole, (statement, margins) => {
    if (isJunction(statement)) {
      const [callee, ofNone] = statement.kind === 'all' ? (['min', 1] as const) : (['max', -1] as const);
      return margins.length > 0 ? margins.reduce((a, b) => terms.call(callee, [a, b])) : terms.integer(ofNone);
    }
    if (statement.kind !== 'not') return propertyMargin(terms, statement, true);
    return terms.sub(terms.neg(propertyMargin(terms, statement.property, false)), terms.constant(SLIVER));
  });
}

function propertyMargin(terms: TermStore, property: Property, isLenient: boolean): Term {
  const equation = (a: Term, b: Term) => {
    const distance = terms.abs(terms.sub(a, b));
    return isLenient ? terms.sub(terms.mul(terms.abs(a), terms.constant(TOLERANCE)), distance) : terms.neg(distance);
  };
  const { term } = property;
  switch (property.kind) {
    case 'EQL':
      return equation(term, property.other);
    case 'NZR':
      return terms.sub(terms.abs(term), terms.constant(SLIVER));
    case 'FIX':
      return equation(term, terms.round({ precision: Infinity, leastExponent: property.value, direction: 'ne' }, term));
    case 'FLT': {
      const precision = Math.max(property.value, 1);
      return equation(term, terms.round({ precision, leastExponent: -Infinity, direction: 'ne' }, term));
    }
    default: {
      const quantity = quantityOf(terms, property);
      const value = onlyMember(property.value);
      if (!value) return rangeMargin(terms, quantity, property.value);
      return value.sign === 0 && quantity.op === 'sub'
        ? equation(...quantity.operands)
        : equation(quantity, terms.constant(value));
    }
  }
}

function rangeMargin(terms: TermStore, quantity: Term, { lower, upper, lowerOpen, upperOpen }: Interval): Term {
  const past = (gap: Term, isOpen: boolean) => (isOpen ? terms.sub(gap, terms.constant(SLIVER)) : gap);
  const above = lower && past(terms.sub(quantity, terms.constant(lower)), lowerOpen);
  const below = upper && past(terms.sub(terms.constant(upper), quantity), upperOpen);
  return above && below ? terms.call('min', [above, below]) : (above ?? below ?? terms.integer(1));
}
