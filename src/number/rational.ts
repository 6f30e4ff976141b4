import { absolute, bitLength, greatestCommonDivisor, shiftedLeft, shiftedRight, trailingZeros } from './bits.js';

export type Sign = -1 | 0 | 1;

/**
 * The exact number `mantissa · 2^exponent / denominator`. Nearly all are dyadic, with denominator 1.
 * The denominator is odd, positive and coprime to the mantissa. The mantissa may be even: see `withOddMantissa`.
 */
export interface Rational {
  readonly mantissa: bigint;
  readonly exponent: number;
  readonly denominator: bigint;
  readonly sign: Sign;
  /** The k with 2^(k−1) ≤ |x| < 2^k; −∞ for zero. */
  readonly magnitude: number;
}

/** The fields must agree with each other. Every number is made here, so that V8 gives all one layout. */
export function rational(
  mantissa: bigint,
  exponent: number,
  denominator: bigint,
  sign: Sign,
  magnitude: number,
): Rational {
  return { mantissa, exponent, denominator, sign, magnitude };
}

// V8 boxes every value of a field that has held only numbers and once held −∞. It leaves a field of mixed types alone.
rational(0n, undefined as never, 1n, undefined as never, undefined as never);

export const ZERO = rational(0n, 0, 1n, 0, -Infinity);
export const ONE = powerOfTwo(0);

export function dyadic(mantissa: bigint, exponent: number): Rational {
  if (mantissa === 0n) return ZERO;
  return rational(mantissa, exponent, 1n, mantissa < 0n ? -1 : 1, exponent + bitLength(mantissa));
}

export function integer(n: bigint | number): Rational {
  return dyadic(BigInt(n), 0);
}

export function powerOfTwo(exponent: number): Rational {
  return rational(1n, exponent, 1n, 1, exponent + 1);
}

/** `numerator · 2^exponent / denominator`, for any nonzero denominator. */
export function fraction(numerator: bigint, denominator: bigint, exponent = 0): Rational {
  if (denominator === 0n) throw new RangeError('division by zero');
  const twos = trailingZeros(denominator);
  const odd = shiftedRight(denominator, twos, false);
  const common = greatestCommonDivisor(numerator, odd) * (odd < 0n ? -1n : 1n);
  return reducedFraction(numerator / common, odd / common, exponent - twos);
}

/** As `fraction`, for a denominator already odd, positive and coprime to the mantissa. */
export function reducedFraction(mantissa: bigint, denominator: bigint, exponent: number): Rational {
  if (denominator === 1n || mantissa === 0n) return dyadic(mantissa, exponent);
  const gap = bitLength(mantissa) - bitLength(denominator);
  const size = absolute(mantissa);
  const reachesGap = gap >= 0 ? size >= shiftedLeft(denominator, gap) : shiftedLeft(size, -gap) >= denominator;
  const magnitude = exponent + gap + (reachesGap ? 1 : 0);
  return rational(mantissa, exponent, denominator, mantissa < 0n ? -1 : 1, magnitude);
}

/** The canonical form: equal numbers have equal fields. */
export function withOddMantissa(x: Rational): Rational {
  if (x.sign === 0 || (x.mantissa & 1n) === 1n) return x;
  const twos = trailingZeros(x.mantissa);
  return rational(shiftedRight(x.mantissa, twos, false), x.exponent + twos, x.denominator, x.sign, x.magnitude);
}

export function isDyadic(x: Rational): boolean {
  return x.denominator === 1n;
}

export function isInteger(x: Rational): boolean {
  return isDyadic(x) && withOddMantissa(x).exponent >= 0;
}

/** Whether |x| is a power of two. */
export function isPowerOfTwo(x: Rational): boolean {
  return isDyadic(x) && absolute(withOddMantissa(x).mantissa) === 1n;
}

export function negate(x: Rational): Rational {
  if (x.sign === 0) return x;
  return rational(-x.mantissa, x.exponent, x.denominator, x.sign < 0 ? 1 : -1, x.magnitude);
}

export function abs(x: Rational): Rational {
  return x.sign < 0 ? negate(x) : x;
}

/** x · 2^shift. */
export function scale(x: Rational, shift: number): Rational {
  if (x.sign === 0) return x;
  return rational(x.mantissa, x.exponent + shift, x.denominator, x.sign, x.magnitude + shift);
}

/** The exact sum. Its size grows with the gap between the exponents; `directed.ts` has a sum whose size does not. */
export function add(x: Rational, y: Rational): Rational {
  if (x.sign === 0) return y;
  if (y.sign === 0) return x;
  const gap = x.exponent - y.exponent;
  const left = gap > 0 ? shiftedLeft(x.mantissa, gap) : x.mantissa;
  const right = gap < 0 ? shiftedLeft(y.mantissa, -gap) : y.mantissa;
  const exponent = Math.min(x.exponent, y.exponent);
  if (isDyadic(x) && isDyadic(y)) return dyadic(left + right, exponent);
  // Only a factor that the denominators share can cancel, so both gcds are of short numbers (Henrici's method).
  const shared = greatestCommonDivisor(x.denominator, y.denominator);
  const cofactor = x.denominator / shared;
  const numerator = left * (y.denominator / shared) + right * cofactor;
  const common = greatestCommonDivisor(numerator, shared);
  return reducedFraction(numerator / common, cofactor * (y.denominator / common), exponent);
}

export function subtract(x: Rational, y: Rational): Rational {
  return add(x, negate(y));
}

export function multiply(x: Rational, y: Rational): Rational {
  if (isDyadic(x) && isDyadic(y)) return dyadic(x.mantissa * y.mantissa, x.exponent + y.exponent);
  const first = greatestCommonDivisor(x.mantissa, y.denominator);
  const second = greatestCommonDivisor(y.mantissa, x.denominator);
  const mantissa = (x.mantissa / first) * (y.mantissa / second);
  return reducedFraction(mantissa, (x.denominator / second) * (y.denominator / first), x.exponent + y.exponent);
}

export function divide(x: Rational, y: Rational): Rational {
  return fraction(x.mantissa * y.denominator, x.denominator * y.mantissa, x.exponent - y.exponent);
}

/** Negative, zero or positive as x is below, equal to or above y. */
export function compare(x: Rational, y: Rational): number {
  if (x === y) return 0;
  if (x.sign !== y.sign) return x.sign - y.sign;
  if (x.magnitude !== y.magnitude) return x.magnitude > y.magnitude ? x.sign : -x.sign;
  const gap = x.exponent - y.exponent;
  let left = gap > 0 ? shiftedLeft(x.mantissa, gap) : x.mantissa;
  let right = gap < 0 ? shiftedLeft(y.mantissa, -gap) : y.mantissa;
  if (x.denominator !== y.denominator) {
    left *= y.denominator;
    right *= x.denominator;
  }
  return left === right ? 0 : left < right ? -1 : 1;
}

export function equals(x: Rational, y: Rational): boolean {
  return compare(x, y) === 0;
}

export function min(x: Rational, y: Rational): Rational {
  return compare(x, y) <= 0 ? x : y;
}

export function max(x: Rational, y: Rational): Rational {
  return compare(x, y) >= 0 ? x : y;
}

const view = new DataView(new ArrayBuffer(8));

/** The exact value of a finite double. */
export function fromDouble(x: number): Rational {
  if (!Number.isFinite(x)) throw new RangeError(`${x} is not a finite number`);
  view.setFloat64(0, Math.abs(x));
  const bits = view.getBigUint64(0);
  const biased = Number(bits >> 52n);
  const significand = BigInt.asUintN(52, bits) | (biased === 0 ? 0n : 1n << 52n);
  return withOddMantissa(dyadic(x < 0 ? -significand : significand, Math.max(biased, 1) - 1075));
}

/** A double near x, possibly 0 or infinite. For heuristics and display: no bound may rest on it. */
export function approximate(x: Rational): number {
  if (x.sign === 0) return 0;
  if (isDyadic(x) && x.exponent > -1000 && x.magnitude - x.exponent < 1000) return Number(x.mantissa) * 2 ** x.exponent;
  const shift = x.exponent - x.magnitude + 64;
  const leading = Number((x.mantissa << BigInt(shift)) / x.denominator) / 2 ** 64;
  const half = x.magnitude >> 1;
  return leading * 2 ** half * 2 ** (x.magnitude - half);
}

/** The exact text of the interface: `12`, `-3b-27` or `1/10`. */
export function exactText(x: Rational): string {
  const { mantissa, exponent, denominator, magnitude } = withOddMantissa(x);
  if (denominator !== 1n) {
    return `${mantissa << BigInt(Math.max(exponent, 0))}/${denominator << BigInt(Math.max(-exponent, 0))}`;
  }
  const isPlainInteger = exponent === 0 || (exponent > 0 && magnitude <= 32);
  return isPlainInteger ? `${mantissa << BigInt(exponent)}` : `${mantissa}b${exponent}`;
}
