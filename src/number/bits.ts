const double = new DataView(new ArrayBuffer(8));

/** Converting between numbers and BigInts costs more than multiplying them, so the usual ones are tabulated. */
const TABULATED = 512;
const COUNTS = Array.from({ length: TABULATED }, (_, count) => BigInt(count));
const POWERS = COUNTS.map((count) => 1n << count);
const NEGATED_POWERS = POWERS.map((power) => -power);
const MASKS = POWERS.map((power) => power - 1n);

/** n · 2^count, for count ≥ 0. */
export function shiftedLeft(n: bigint, count: number): bigint {
  return count === 0 ? n : n << (count < TABULATED ? COUNTS[count] : BigInt(count));
}

/** n / 2^count rounded down or up, for count ≥ 0. */
export function shiftedRight(n: bigint, count: number, up: boolean): bigint {
  if (count < TABULATED) return (up ? n + MASKS[count] : n) >> COUNTS[count];
  return up ? -(-n >> BigInt(count)) : n >> BigInt(count);
}

/** Whether |n| ≥ 2^exponent, for an n of the given sign and exponent ≥ 0. */
export function reaches(n: bigint, sign: number, exponent: number): boolean {
  if (exponent < TABULATED) return sign > 0 ? n >= POWERS[exponent] : n <= NEGATED_POWERS[exponent];
  return (sign > 0 ? n : -n) >> BigInt(exponent) !== 0n;
}

/** The number of binary digits of |n|; 0 for zero. */
export function bitLength(n: bigint): number {
  const nearest = Math.abs(Number(n));
  if (nearest < 2 ** 32) return 32 - Math.clz32(nearest);
  if (nearest === Number.POSITIVE_INFINITY) {
    const digits = absolute(n).toString(16);
    return 4 * (digits.length - 1) + 32 - Math.clz32(Number.parseInt(digits[0], 16));
  }
  double.setFloat64(0, nearest);
  const high = double.getUint32(0);
  const length = (high >>> 20) - 1022;
  const mayHaveRoundedUp = (high & 0xfffff) === 0 && double.getUint32(4) === 0;
  return mayHaveRoundedUp && absolute(n) < nearest ? length - 1 : length;
}

/** The exponent of the largest power of two that divides a nonzero n. */
export function trailingZeros(n: bigint): number {
  return bitLength(n & -n) - 1;
}

export function absolute(n: bigint): bigint {
  return n < 0n ? -n : n;
}

/** Divides n by the factor as often as possible, but at most `most` times. Squaring keeps it fast on long numbers. */
export function withoutFactor(n: bigint, factor: bigint, most: number): [rest: bigint, count: number] {
  if (most < 1 || n % factor !== 0n) return [n, 0];
  const [rest, pairs] = withoutFactor(n, factor * factor, Math.floor(most / 2));
  return 2 * pairs < most && rest % factor === 0n ? [rest / factor, 2 * pairs + 1] : [rest, 2 * pairs];
}

const LONG = 1n << 8192n;
const LARGEST_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function greatestCommonDivisor(first: bigint, second: bigint): bigint {
  let [a, b] = [absolute(first), absolute(second)];
  if (a > LONG && b > LONG && b % 5n === 0n) {
    // Euclid's algorithm is quadratic, and a long denominator is mostly the power of five of some decimal.
    const [rest, fives] = withoutFactor(b, 5n, Infinity);
    return 5n ** BigInt(withoutFactor(a, 5n, fives)[1]) * greatestCommonDivisor(a, rest);
  }
  while (b > LARGEST_SAFE) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  if (b <= 1n) return b === 0n ? a : b;
  let [x, y] = [Number(b), Number(a % b)];
  while (y !== 0) {
    const rest = x % y;
    x = y;
    y = rest;
  }
  return BigInt(x);
}

/** ⌊√n⌋ for n ≥ 0, by Newton's iteration from above. */
export function integerSquareRoot(n: bigint): bigint {
  if (n < 2n) return n;
  const halfShift = Math.max(0, (bitLength(n) - 100) >> 1);
  const estimate = Math.sqrt(Number(n >> BigInt(2 * halfShift)));
  let root = (BigInt(Math.ceil(estimate)) + 2n) << BigInt(halfShift);
  for (;;) {
    const next = (root + n / root) >> 1n;
    if (next >= root) return root;
    root = next;
  }
}
