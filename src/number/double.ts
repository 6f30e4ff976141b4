/**
 * Directed arithmetic on hardware doubles, about thirty times faster than on dyadics.
 * `rules/coq` repeats each operation on Coq's primitive floats, and is never less tight.
 * A result that is not finite says nothing.
 */
import { settle } from './directed.js';
import { approximate, compare, fromDouble, negate, type Rational } from './rational.js';

export const DOUBLE_PRECISION = 53;
export const LEAST_DOUBLE_EXPONENT = -1074;

const POWERS_OF_TWO = new Float64Array(1024 - LEAST_DOUBLE_EXPONENT);
POWERS_OF_TWO[0] = Number.MIN_VALUE;
for (let i = 1; i < POWERS_OF_TWO.length; i++) POWERS_OF_TWO[i] = 2 * POWERS_OF_TWO[i - 1];

/** The least double that is at least 2^exponent. */
export function powerOfTwoAbove(exponent: number): number {
  return exponent > 1023 ? Infinity : POWERS_OF_TWO[Math.max(exponent - LEAST_DOUBLE_EXPONENT, 0)];
}

const bits = new DataView(new ArrayBuffer(8));
const TWO_TO_THE_64 = powerOfTwoAbove(64);

/** The k with 2^(k−1) ≤ x < 2^k, for a finite x > 0. */
export function magnitudeOf(x: number): number {
  bits.setFloat64(0, x);
  const biased = bits.getUint32(0) >>> 20;
  return biased === 0 ? magnitudeOf(x * TWO_TO_THE_64) - 64 : biased - 1022;
}

/** The least k with x ≤ 2^k, for a finite x > 0. */
export function exponentAbove(x: number): number {
  const magnitude = magnitudeOf(x);
  return x === powerOfTwoAbove(magnitude - 1) ? magnitude - 1 : magnitude;
}

const JUST_OVER_HALF_AN_ULP = powerOfTwoAbove(-53) + powerOfTwoAbove(-105);

/** The next double, or the one after it near 2^−1022 (Rump, Zimmermann, Boldo and Melquiond). */
export function nextUp(x: number): number {
  return x + (JUST_OVER_HALF_AN_ULP * Math.abs(x) + Number.MIN_VALUE);
}

/** Taking the larger operand back from a sum is exact, and so shows which way the sum was rounded. */
export function addUp(x: number, y: number): number {
  const sum = x + y;
  return sum - x >= y && sum - y >= x ? sum : nextUp(sum);
}

/** Whether x has at most 26 bits, by Veltkamp's splitting. */
function isShort(x: number): boolean {
  const shifted = x * 134217729;
  return shifted - (shifted - x) === x;
}

const FAR_FROM_UNDERFLOW = powerOfTwoAbove(-1000);

/** Short factors give their exact product: a range that ends on a power of two must not spill into the next binade. */
export function multiplyUp(x: number, y: number): number {
  const product = x * y;
  if (product === 0) return (x > 0 && y > 0) || (x < 0 && y < 0) ? Number.MIN_VALUE : 0;
  return isShort(x) && isShort(y) && Math.abs(product) >= FAR_FROM_UNDERFLOW ? product : nextUp(product);
}

/** For y > 0. */
export function divideUp(x: number, y: number): number {
  const quotient = x / y;
  if (quotient === 0 && x <= 0) return 0;
  return multiplyUp(-quotient, y) <= -x ? quotient : nextUp(quotient);
}

export function sqrtUp(x: number): number {
  const root = Math.sqrt(x);
  return multiplyUp(-root, root) <= -x ? root : nextUp(root);
}

export function sqrtDown(x: number): number {
  const root = Math.sqrt(x);
  return multiplyUp(root, root) <= x ? root : -nextUp(-root);
}

/** The least double that is at least x; +∞ when x is beyond the doubles, on either side. */
export function doubleAbove(x: Rational): number {
  const above = settle(x, true, { precision: DOUBLE_PRECISION, keepsFractions: false });
  // Here the mantissa, the power of two and their product are all doubles.
  if (above.exponent >= LEAST_DOUBLE_EXPONENT && above.magnitude < 1024) {
    return Number(above.mantissa) * powerOfTwoAbove(above.exponent);
  }
  let near = approximate(above);
  while (Number.isFinite(near) && compare(fromDouble(near), x) < 0) near = nextUp(near);
  return Number.isFinite(near) ? near : Infinity;
}

export function doubleBelow(x: Rational): number {
  return -doubleAbove(negate(x));
}
