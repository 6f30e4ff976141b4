/**
 * Rigorous evaluation of terms and formulas, at a point or over a box. A value is exact, a single point, while it fits
 * the precision. Whatever is answered holds for every meaning of `x / 0`, `sqrt(-1)` and the inexact operators.
 */
import type { Arithmetic } from '../number/directed.js';
import { encloseCall } from '../number/elementary/enclose.js';
import {
  excludesZero,
  type Interval,
  intersect,
  interval,
  isEmpty,
  isWithin,
  isZero,
  largestMagnitude,
  magnitudes,
  ONLY_ZERO,
  onlyMember,
  opposite,
  point,
  symmetric,
  WHOLE_LINE,
} from '../number/interval.js';
import { difference, product, quotient, square, squareRoot, sum } from '../number/interval-arithmetic.js';
import { compare, ONE, powerOfTwo, type Rational } from '../number/rational.js';
import { type Format, round } from '../number/rounding.js';
import { ulpRange } from '../number/ulp.js';
import { type Formula, partsOf } from './formula.js';
import type { Property, Subject } from './property.js';
import type { InexactOperator, Term } from './term.js';
import { fillIn, foldTree } from './traversal.js';

/** Ends beyond 2^±this are widened, so that exponents stay exact integers. */
const MAGNITUDE_LIMIT = 2 ** 40;

/** The precisions at which a question is asked, until one answers it. */
const PRECISIONS = [256, 1024, 4096, 16384];

export class Evaluation {
  private readonly ranges = new Map<Term, Interval>();
  private readonly arithmetic: Arithmetic;

  /** A variable without a value ranges over all reals. A term with a substitute takes the substitute's value. */
  constructor(
    values: Iterable<readonly [Term, Rational]> = [],
    precision = PRECISIONS[0],
    private readonly substitutes: ReadonlyMap<Term, Term> = new Map(),
  ) {
    for (const [variable, value] of values) this.ranges.set(variable, point(value));
    this.arithmetic = { precision, keepsFractions: true };
  }

  /** Takes the term to lie in the range, unless it cannot. Terms evaluated before are not revisited. */
  assume(term: Term, range: Interval): void {
    const narrowed = intersect(this.rangeOf(term), range);
    if (!isEmpty(narrowed)) this.ranges.set(term, narrowed);
  }

  rangeOf(root: Term): Interval {
    if (!this.ranges.has(root)) {
      const needed = (term: Term) => {
        const substitute = this.substitutes.get(term);
        return substitute ? [substitute] : term.op === 'inexact' ? [term.exact] : term.operands;
      };
      fillIn(this.ranges, root, needed, (term) => {
        const operands = needed(term).map((operand) => this.ranges.get(operand) as Interval);
        this.ranges.set(term, this.substitutes.has(term) ? operands[0] : tamed(this.apply(term, operands)));
      });
    }
    return this.ranges.get(root) as Interval;
  }

  /** The term's exact value, if it was found. */
  valueOf(term: Term): Rational | undefined {
    return onlyMember(this.rangeOf(term));
  }

  /** An enclosure of the quantity that a `BND`, `ABS`, `REL` or `LIN` bounds. */
  measure({ kind, term, other }: Subject): Interval {
    const range = this.rangeOf(term);
    if (!other) return kind === 'ABS' ? magnitudes(range) : range;
    const numerator = kind === 'REL' ? this.gap(term, other) : range;
    return quotient(numerator, this.rangeOf(other), this.arithmetic) ?? WHOLE_LINE;
  }

  /** Undefined when the enclosures do not decide it. */
  holds(formula: Formula): boolean | undefined {
    return foldTree<Formula, boolean | undefined>(formula, partsOf, (part, verdicts) => {
      if (part.kind === 'atom') return this.has(part.property);
      if (part.kind === 'not' || part.kind === 'implies') verdicts[0] = negation(verdicts[0]);
      const decisive = part.kind !== 'and';
      if (verdicts.includes(decisive)) return decisive;
      return verdicts.includes(undefined) ? undefined : !decisive;
    });
  }

  has(property: Property): boolean | undefined {
    const range = this.rangeOf(property.term);
    switch (property.kind) {
      case 'NZR':
        return isNonzero(range);
      case 'EQL':
        return negation(isNonzero(this.gap(property.term, property.other)));
      case 'FIX':
        return belongs(range, { precision: Infinity, leastExponent: property.value });
      case 'FLT':
        return property.value > 0
          ? belongs(range, { precision: property.value, leastExponent: -Infinity })
          : negation(isNonzero(range));
      default: {
        if (isEmpty(property.value)) return false;
        if (property.other && isZero(this.rangeOf(property.other))) return negation(isNonzero(range));
        if (property.other && !excludesZero(this.rangeOf(property.other))) return undefined;
        const measured = this.measure(property);
        if (isWithin(measured, property.value)) return true;
        return isEmpty(intersect(measured, property.value)) ? false : undefined;
      }
    }
  }

  private gap(a: Term, b: Term): Interval {
    return a === b ? ONLY_ZERO : difference(this.rangeOf(a), this.rangeOf(b), this.arithmetic);
  }

  protected apply(term: Term, operands: readonly Interval[]): Interval {
    const [a, b] = operands;
    const { arithmetic } = this;
    switch (term.op) {
      case 'variable':
        return WHOLE_LINE;
      case 'constant':
        return point(term.value);
      case 'neg':
        return opposite(a);
      case 'abs':
        return magnitudes(a);
      case 'sqrt':
        return squareRoot(a, arithmetic) ?? WHOLE_LINE;
      case 'add':
        return sum(a, b, arithmetic);
      case 'sub':
        return this.gap(...term.operands);
      case 'mul':
        return term.operands[0] === term.operands[1] ? square(a, arithmetic) : product(a, b, arithmetic);
      case 'div':
        return quotient(a, b, arithmetic) ?? WHOLE_LINE;
      case 'round':
        return interval(a.lower && round(a.lower, term.rounding), a.upper && round(a.upper, term.rounding));
      case 'inexact':
        return permittedResults(term.operator, a, arithmetic);
      case 'call':
        return encloseCall(term.callee, operands, arithmetic.precision) ?? WHOLE_LINE;
      case 'ulp':
        return ulpRange(term.format, magnitudes(a));
    }
  }
}

/** The first answer that is not undefined, from evaluations of rising precision. */
export function withRisingPrecision<Answer>(ask: (precision: number) => Answer | undefined): Answer | undefined {
  for (const precision of PRECISIONS) {
    const answer = ask(precision);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

function negation(verdict: boolean | undefined): boolean | undefined {
  return verdict === undefined ? undefined : !verdict;
}

function isNonzero(range: Interval): boolean | undefined {
  return excludesZero(range) ? true : isZero(range) ? false : undefined;
}

function belongs(range: Interval, format: Format): boolean | undefined {
  if (!range.lower || !range.upper) return undefined;
  if (compare(round(range.lower, { ...format, direction: 'up' }), range.upper) > 0) return false;
  return onlyMember(range) ? true : undefined;
}

function permittedResults({ precision, leastExponent }: InexactOperator, exact: Interval, arithmetic: Arithmetic) {
  const mayUnderflow = leastExponent !== -Infinity && !isEmpty(intersect(exact, symmetric(powerOfTwo(leastExponent))));
  if (mayUnderflow) return WHOLE_LINE;
  return product(exact, sum(point(ONE), symmetric(powerOfTwo(-precision)), arithmetic), arithmetic);
}

function tamed(range: Interval): Interval {
  const isWild = (end: Rational | undefined) => end && end.sign !== 0 && Math.abs(end.magnitude) > MAGNITUDE_LIMIT;
  if (!isWild(range.lower) && !isWild(range.upper)) return range;
  const largest = largestMagnitude(range);
  if (!largest || largest.magnitude > MAGNITUDE_LIMIT) return WHOLE_LINE;
  return symmetric(powerOfTwo(Math.max(largest.magnitude, -MAGNITUDE_LIMIT / 2)));
}
