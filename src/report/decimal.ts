/** Exact numbers in a form that people can read. */
import { Decimal } from 'decimal.js';
import { absolute, trailingZeros } from '../number/bits.js';
import { settle } from '../number/directed.js';
import { approximate, dyadic, type Rational, reducedFraction, scale } from '../number/rational.js';

const MODES = { down: Decimal.ROUND_FLOOR, up: Decimal.ROUND_CEIL, nearest: Decimal.ROUND_HALF_EVEN } as const;
const OUTWARD = Decimal.clone({ precision: 40, rounding: Decimal.ROUND_UP });
const INWARD = Decimal.clone({ precision: 40, rounding: Decimal.ROUND_DOWN });

/** Longer numbers are cut before their digits are written out. */
const LONGEST = 1n << 4096n;
const CUT = { precision: 256, keepsFractions: false };

function decimalOf(exact: Rational, direction: keyof typeof MODES, digits: number): Decimal {
  // Every step rounds the magnitude the same way, so the result is on the right side of x.
  const isOutward = (direction === 'up') === exact.sign > 0;
  const isLong = absolute(exact.mantissa) > LONGEST || exact.denominator > LONGEST;
  const x = isLong ? settle(exact, direction === 'up', CUT) : exact;
  const Wide = isOutward ? OUTWARD : INWARD;
  const power = x.exponent >= 0 ? Wide.pow(2, x.exponent) : Wide.pow(5, -x.exponent).times(`1e${x.exponent}`);
  const value = power.times(x.mantissa.toString()).dividedBy(x.denominator.toString());
  return value.toSignificantDigits(digits, MODES[direction]);
}

/** Six significant digits, laid out as C's `%g` does. */
export function decimalText(x: Rational, direction: keyof typeof MODES = 'nearest', digits = 6): string {
  const value = decimalOf(x, direction, digits);
  if (value.e >= -4 && value.e < digits) return value.toFixed();
  return value.toExponential().replace(/e([-+])(\d)$/, (_, sign, digit) => `e${sign}0${digit}`);
}

/** log₂|x| for a nonzero x, approximately. */
export function binaryLogarithm(x: Rational): number {
  return x.magnitude - 1 + Math.log2(Math.abs(approximate(scale(x, 1 - x.magnitude))));
}

/** Reads what `exactText` writes; undefined for `inf` and `-inf`. */
export function exactValue(text: string): Rational | undefined {
  const [mantissa, exponent] = text.split('b');
  if (exponent) return dyadic(BigInt(mantissa), Number(exponent));
  const [numerator, denominator = '1'] = text.split('/');
  if (text.endsWith('inf')) return undefined;
  // The fraction is in lowest terms, which would be slow to confirm.
  const [top, bottom] = [BigInt(numerator), BigInt(denominator)];
  const twos = trailingZeros(bottom);
  return reducedFraction(top, bottom >> BigInt(twos), -twos);
}
