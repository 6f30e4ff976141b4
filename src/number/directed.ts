/**
 * Arithmetic on interval ends. Each result is the exact one, rounded once by `settle`.
 * That fixes every bit, so the Coq checker can recompute a bound instead of reading it from the certificate.
 */
import { bitLength, integerSquareRoot, reaches, shiftedLeft, shiftedRight } from './bits.js';
import {
  add,
  divide,
  dyadic,
  fraction,
  isDyadic,
  multiply,
  negate,
  type Rational,
  rational,
  type Sign,
  withOddMantissa,
  ZERO,
} from './rational.js';

export interface Arithmetic {
  /** Bits kept in a dyadic end. */
  readonly precision: number;
  /** Keep a fraction exact while its odd mantissa and its denominator have at most `precision` bits each. */
  readonly keepsFractions: boolean;
}

export function settle(x: Rational, up: boolean, { precision, keepsFractions }: Arithmetic): Rational {
  if (x.sign === 0) return x;
  if (isDyadic(x)) {
    const length = lengthOf(x);
    return length <= precision ? x : rounded(x.mantissa, x.sign, length, x.exponent, up, precision);
  }
  const isShort =
    keepsFractions && bitLength(x.denominator) <= precision && bitLength(withOddMantissa(x).mantissa) <= precision;
  return isShort ? x : roundedQuotient(dyadic(x.mantissa, x.exponent), dyadic(x.denominator, 0), up, precision);
}

/** The bits in a nonzero dyadic's mantissa. */
function lengthOf(x: Rational): number {
  return x.magnitude - x.exponent;
}

/** `mantissa · 2^exponent` rounded to the precision, for a nonzero mantissa of that sign and that many bits. */
function rounded(mantissa: bigint, sign: Sign, length: number, exponent: number, up: boolean, precision: number) {
  const excess = length - precision;
  if (excess <= 0) return rational(mantissa, exponent, 1n, sign, exponent + length);
  const kept = shiftedRight(mantissa, excess, up);
  const carries = up === sign > 0 && reaches(kept, sign, precision);
  return rational(kept, exponent + excess, 1n, sign, exponent + length + (carries ? 1 : 0));
}

/** As `rounded`, for a mantissa that has `least` bits or one more. */
function roundedNear(mantissa: bigint, sign: Sign, least: number, exponent: number, up: boolean, precision: number) {
  return rounded(mantissa, sign, reaches(mantissa, sign, least) ? least + 1 : least, exponent, up, precision);
}

/** For nonzero dyadics. */
function roundedQuotient(x: Rational, y: Rational, up: boolean, precision: number): Rational {
  const sign = x.sign === y.sign ? 1 : -1;
  const shift = Math.max(0, precision + lengthOf(y) - lengthOf(x));
  const shifted = shiftedLeft(x.mantissa, shift);
  const least = lengthOf(x) + shift - lengthOf(y);
  const exponent = x.exponent - y.exponent - shift;
  if (up !== sign > 0) return roundedNear(shifted / y.mantissa, sign, least, exponent, up, precision);
  // ⌈n / d⌉ = ⌊(n − 1) / d⌋ + 1, which can reach the next power of two.
  const quotient = (x.sign > 0 ? shifted - 1n : shifted + 1n) / y.mantissa + (sign > 0 ? 1n : -1n);
  return roundedNear(quotient, sign, reaches(quotient, sign, least) ? least + 1 : least, exponent, up, precision);
}

export function addDirected(x: Rational, y: Rational, up: boolean, arithmetic: Arithmetic): Rational {
  return x.magnitude < y.magnitude ? combine(y, x, false, up, arithmetic) : combine(x, y, false, up, arithmetic);
}

export function subtractDirected(x: Rational, y: Rational, up: boolean, arithmetic: Arithmetic): Rational {
  return x.magnitude < y.magnitude ? combine(negate(y), x, false, up, arithmetic) : combine(x, y, true, up, arithmetic);
}

/** x + y or x − y, where y's magnitude is at most x's. */
function combine(x: Rational, y: Rational, subtracts: boolean, up: boolean, arithmetic: Arithmetic): Rational {
  if (y.sign === 0) return settle(x, up, arithmetic);
  const { precision } = arithmetic;
  // Below this weight y only decides on which side of x the sum falls, so a nearer stand-in rounds the same way.
  const fractionBits = isDyadic(x) ? 0 : bitLength(x.denominator);
  const negligible = Math.min(x.exponent, x.magnitude) - 2 * (precision + fractionBits) - 4;
  const small = y.magnitude < negligible ? rational(y.sign > 0 ? 1n : -1n, negligible, 1n, y.sign, negligible + 1) : y;
  if (fractionBits > 0 || !isDyadic(small)) return settle(add(x, subtracts ? negate(small) : small), up, arithmetic);

  const rises = small.sign > 0 !== subtracts;
  if (rises !== up && small.magnitude < x.magnitude - precision && lengthOf(x) <= precision) return x;
  const exponent = Math.min(x.exponent, small.exponent);
  const left = shiftedLeft(x.mantissa, x.exponent - exponent);
  const right = shiftedLeft(small.mantissa, small.exponent - exponent);
  const total = subtracts ? left - right : left + right;
  const length = x.magnitude - exponent;
  if (rises === x.sign > 0) return roundedNear(total, x.sign, length, exponent, up, precision);
  if (small.magnitude < x.magnitude - 1) return roundedNear(total, x.sign, length - 1, exponent, up, precision);
  return settle(dyadic(total, exponent), up, arithmetic);
}

/** The dyadic `mantissa · 2^exponent` of x, times the denominator of y. */
function crossed(x: Rational, y: Rational): Rational {
  return isDyadic(x) && isDyadic(y) ? x : dyadic(x.mantissa * y.denominator, x.exponent);
}

export function multiplyDirected(x: Rational, y: Rational, up: boolean, arithmetic: Arithmetic): Rational {
  if (x.sign === 0 || y.sign === 0) return ZERO;
  const exponent = x.exponent + y.exponent;
  if (isDyadic(x) && isDyadic(y)) {
    const least = lengthOf(x) + lengthOf(y) - 1;
    return roundedNear(x.mantissa * y.mantissa, x.sign === y.sign ? 1 : -1, least, exponent, up, arithmetic.precision);
  }
  if (arithmetic.keepsFractions) return settle(multiply(x, y), up, arithmetic);
  const denominator = dyadic(x.denominator * y.denominator, 0);
  return roundedQuotient(dyadic(x.mantissa * y.mantissa, exponent), denominator, up, arithmetic.precision);
}

/** x / y for a nonzero y. */
export function divideDirected(x: Rational, y: Rational, up: boolean, arithmetic: Arithmetic): Rational {
  if (arithmetic.keepsFractions || x.sign === 0 || y.sign === 0) return settle(divide(x, y), up, arithmetic);
  return roundedQuotient(crossed(x, y), crossed(y, x), up, arithmetic.precision);
}

/** √x for x ≥ 0. */
export function sqrtDirected(x: Rational, up: boolean, arithmetic: Arithmetic): Rational {
  if (x.sign === 0) return x;
  // √(m·2^e / d) = √(m·d·2^shift) · 2^((e − shift) / 2) / d, with enough bits in the root to round it once.
  const radicand = x.mantissa * x.denominator;
  let shift = Math.max(0, 2 * (arithmetic.precision + 2 + bitLength(x.denominator)) - bitLength(radicand));
  if ((x.exponent - shift) % 2 !== 0) shift += 1;
  const shifted = radicand << BigInt(shift);
  const root = integerSquareRoot(shifted);
  const exponent = (x.exponent - shift) / 2;
  if (root * root === shifted) return settle(fraction(root, x.denominator, exponent), up, arithmetic);
  return roundedQuotient(dyadic(up ? root + 1n : root, exponent), dyadic(x.denominator, 0), up, arithmetic.precision);
}
