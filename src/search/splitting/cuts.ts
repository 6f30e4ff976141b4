/** Where to cut a range. */
import { addDirected, multiplyDirected } from '../../number/directed.js';
import { type Interval, interval, isNonnegative, isNonpositive, opposite } from '../../number/interval.js';
import { compare, fraction, negate, ONE, powerOfTwo, type Rational, ZERO } from '../../number/rational.js';
import { roundToGrid } from '../../number/rounding.js';
import { roughDistance } from '../saturation/significance.js';

/** A range over more binades than this is halved by exponent, not by length. */
const BINADES_HALVED_BY_LENGTH = 8;

/**
 * Each cut of a half-line doubles the exponent, and a number on a fixed grid is as long as its exponent is large.
 * Past every machine format, more cuts would only make each step slower.
 */
const LAST_BINADE_CUT_OFF = 2 ** 14;

export function isInside({ lower, upper }: Interval, x: Rational): boolean {
  return (!lower || compare(lower, x) < 0) && (!upper || compare(x, upper) < 0);
}

/** The point at a share of the way through a bounded range, moved by at most 2^−bits of the width to be short. */
export function cutAtShare({ lower, upper }: Interval, share: Rational, bits: number): Rational | undefined {
  const width = lower && upper && roughDistance(upper, lower);
  if (!width?.sign || !lower || !upper) return undefined;
  const precision = Math.max(lower.magnitude, upper.magnitude) - width.magnitude + bits + 40;
  const arithmetic = { precision, keepsFractions: false };
  const offset = multiplyDirected(addDirected(upper, negate(lower), true, arithmetic), share, true, arithmetic);
  return roundToGrid(addDirected(lower, offset, true, arithmetic), width.magnitude - bits, 'ne');
}

/** A short number that parts the range into two of like difficulty; none if it is a point or a far half-line. */
export function middleCut(range: Interval): Rational | undefined {
  const { lower, upper } = range;
  if (!isNonnegative(range) && !isNonpositive(range)) return ZERO;
  if (!lower || lower.sign < 0) {
    const mirrored = middleCut(opposite(range));
    return mirrored && negate(mirrored);
  }
  if (!upper && lower.magnitude > LAST_BINADE_CUT_OFF) return undefined;
  if (!upper) return lower.magnitude < 1 ? ONE : powerOfTwo(2 * lower.magnitude);
  if (lower.sign > 0 && upper.magnitude - lower.magnitude > BINADES_HALVED_BY_LENGTH) {
    return powerOfTwo(Math.floor((lower.magnitude + upper.magnitude) / 2));
  }
  return cutAtShare(range, fraction(1n, 2n), 2);
}

export function upTo(cut: Rational): Interval {
  return interval(undefined, cut);
}
