/** The operations on nonempty intervals. An end is open when no pair of members attains it, before it is rounded. */
import {
  type Arithmetic,
  addDirected,
  divideDirected,
  multiplyDirected,
  sqrtDirected,
  subtractDirected,
} from './directed.js';
import {
  excludesZero,
  hull,
  type Interval,
  interval,
  isNegative,
  isNonnegative,
  isNonpositive,
  isZero,
  magnitudes,
  ONLY_ZERO,
  point,
} from './interval.js';
import { ONE, type Rational, ZERO } from './rational.js';

export function sum(a: Interval, b: Interval, arithmetic: Arithmetic): Interval {
  return {
    lower: a.lower && b.lower && addDirected(a.lower, b.lower, false, arithmetic),
    upper: a.upper && b.upper && addDirected(a.upper, b.upper, true, arithmetic),
    lowerOpen: a.lowerOpen || b.lowerOpen,
    upperOpen: a.upperOpen || b.upperOpen,
  };
}

export function difference(a: Interval, b: Interval, arithmetic: Arithmetic): Interval {
  return {
    lower: a.lower && b.upper && subtractDirected(a.lower, b.upper, false, arithmetic),
    upper: a.upper && b.lower && subtractDirected(a.upper, b.lower, true, arithmetic),
    lowerOpen: a.lowerOpen || b.upperOpen,
    upperOpen: a.upperOpen || b.lowerOpen,
  };
}

/** Which end of each factor gives the lower end of a product, then the upper: true for the factor's upper end. */
function productOfEnds(
  a: Interval,
  b: Interval,
  { 0: aLow, 1: bLow, 2: aHigh, 3: bHigh }: readonly [boolean, boolean, boolean, boolean],
  arithmetic: Arithmetic,
): Interval {
  const x = aLow ? a.upper : a.lower;
  const y = bLow ? b.upper : b.lower;
  const z = aHigh ? a.upper : a.lower;
  const t = bHigh ? b.upper : b.lower;
  return {
    lower: x && y && multiplyDirected(x, y, false, arithmetic),
    upper: z && t && multiplyDirected(z, t, true, arithmetic),
    lowerOpen: isProductOpen(x, aLow ? a.upperOpen : a.lowerOpen, y, bLow ? b.upperOpen : b.lowerOpen),
    upperOpen: isProductOpen(z, aHigh ? a.upperOpen : a.lowerOpen, t, bHigh ? b.upperOpen : b.lowerOpen),
  };
}

/** A factor that attains zero attains the product, whatever the other one does. */
function isProductOpen(x: Rational | undefined, xOpen: boolean, y: Rational | undefined, yOpen: boolean): boolean {
  return xOpen ? yOpen || y?.sign !== 0 : yOpen && x?.sign !== 0;
}

/** Indexed by the sign classes of the two factors: nonnegative, nonpositive, mixed. */
const ENDS_BY_SIGN = [
  [
    [false, false, true, true],
    [true, false, false, true],
    [true, false, true, true],
  ],
  [
    [false, true, true, false],
    [true, true, false, false],
    [false, true, false, false],
  ],
  [
    [false, true, true, true],
    [true, false, false, false],
  ],
] as const;

function signClass(a: Interval): 0 | 1 | 2 {
  return isNonnegative(a) ? 0 : isNonpositive(a) ? 1 : 2;
}

export function product(a: Interval, b: Interval, arithmetic: Arithmetic): Interval {
  if (isZero(a) || isZero(b)) return ONLY_ZERO;
  const ends = ENDS_BY_SIGN[signClass(a)][signClass(b)];
  if (ends) return productOfEnds(a, b, ends, arithmetic);
  const byNonnegative = productOfEnds(a, b, ENDS_BY_SIGN[2][0], arithmetic);
  return hull(byNonnegative, productOfEnds(a, b, ENDS_BY_SIGN[2][1], arithmetic));
}

export function square(a: Interval, arithmetic: Arithmetic): Interval {
  const sizes = magnitudes(a);
  return product(sizes, sizes, arithmetic);
}

/** Undefined when the divisor may be zero. */
export function quotient(a: Interval, b: Interval, arithmetic: Arithmetic): Interval | undefined {
  if (!excludesZero(b)) return undefined;
  // A negative divisor swaps the dividend's ends. An end of the quotient that faces zero takes the divisor's far end.
  const swaps = isNegative(b);
  const lowerTakesUpper = swaps ? !isNonpositive(a) : isNonnegative(a);
  const upperTakesUpper = swaps ? !isNonnegative(a) : isNonpositive(a);
  const x = swaps ? a.upper : a.lower;
  const z = swaps ? a.lower : a.upper;
  const y = lowerTakesUpper ? b.upper : b.lower;
  const t = upperTakesUpper ? b.upper : b.lower;
  return interval(
    quotientEnd(x, y, false, arithmetic),
    quotientEnd(z, t, true, arithmetic),
    (swaps ? a.upperOpen : a.lowerOpen) || (x?.sign !== 0 && (lowerTakesUpper ? b.upperOpen : b.lowerOpen)),
    (swaps ? a.lowerOpen : a.upperOpen) || (z?.sign !== 0 && (upperTakesUpper ? b.upperOpen : b.lowerOpen)),
  );
}

function quotientEnd(x: Rational | undefined, y: Rational | undefined, up: boolean, arithmetic: Arithmetic) {
  if (x?.sign === 0) return ZERO;
  if (!x || y?.sign === 0) return undefined;
  return y ? divideDirected(x, y, up, arithmetic) : ZERO;
}

/** Undefined when the radicand may be negative. */
export function squareRoot(a: Interval, arithmetic: Arithmetic): Interval | undefined {
  if (!a.lower || a.lower.sign < 0) return undefined;
  const upper = a.upper && sqrtDirected(a.upper, true, arithmetic);
  return interval(sqrtDirected(a.lower, false, arithmetic), upper, a.lowerOpen, a.upperOpen);
}

/** Encloses w·x + (1 − w)·y for x in a, y in b and a bounded w. That is affine in w, so extreme at w's ends. */
export function blend(a: Interval, b: Interval, weights: Interval, arithmetic: Arithmetic): Interval | undefined {
  if (!weights.lower || !weights.upper) return undefined;
  const at = (weight: Interval) =>
    sum(product(weight, a, arithmetic), product(difference(point(ONE), weight, arithmetic), b, arithmetic), arithmetic);
  return hull(at(point(weights.lower)), at(point(weights.upper)));
}
