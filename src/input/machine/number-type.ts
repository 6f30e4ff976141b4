import { InputError } from '../../expression/input-error.js';
import { checkPrecision } from '../../expression/limits.js';
import type { Position } from '../../expression/problem.js';
import { type Interval, interval, isWithin, symmetric, WHOLE_LINE } from '../../number/interval.js';
import { EXPONENT_LIMIT } from '../../number/literal.js';
import { negate, powerOfTwo, subtract } from '../../number/rational.js';
import { type Direction, type Format, largestFinite, MACHINE_FORMATS } from '../../number/rounding.js';

/** The numbers of a format that lie in a range. */
export interface NumberType extends Format {
  readonly name: string;
  readonly range: Interval;
}

/** How an operation's result is stored. */
export interface Precision {
  readonly type: NumberType;
  readonly direction: Direction;
}

export const INTEGER: NumberType = { name: 'integer', precision: Infinity, leastExponent: 0, range: WHOLE_LINE };

export function floatType(name: string, format: Format & { readonly overflowExponent: number }): NumberType {
  const { precision, leastExponent } = format;
  return { name, precision, leastExponent, range: symmetric(largestFinite(format)) };
}

/** The IEEE 754 type with this many bits of precision and of exponent. */
export function customFloatType(name: string, precision: number, exponentBits: number, position: Position): NumberType {
  checkPrecision(precision, position);
  const overflowExponent = 2 ** (exponentBits - 1);
  checkExponent(overflowExponent, position);
  return floatType(name, { precision, leastExponent: 3 - overflowExponent - precision, overflowExponent });
}

export function checkExponent(exponent: number, position: Position): void {
  if (Math.abs(exponent) <= EXPONENT_LIMIT) return;
  throw new InputError('this precision is past the limit: an exponent must be within ±10,000,000', position);
}

/** Two's complement on `bits` bits, in steps of 2^scale. */
export function fixedType(name: string, scale: number, bits: number): NumberType {
  const limit = powerOfTwo(bits - 1 + scale);
  const range = interval(negate(limit), subtract(limit, powerOfTwo(scale)));
  return { name, precision: Infinity, leastExponent: scale, range };
}

export const BINARY64 = floatType('binary64', MACHINE_FORMATS.ieee_64);

/** The IEEE 754 types by their width in bits. */
export const BINARY_TYPES: ReadonlyMap<number, NumberType> = new Map([
  [16, floatType('binary16', MACHINE_FORMATS.ieee_16)],
  [32, floatType('binary32', MACHINE_FORMATS.ieee_32)],
  [64, BINARY64],
  [80, floatType('binary80', MACHINE_FORMATS.x86_80)],
  [128, floatType('binary128', MACHINE_FORMATS.ieee_128)],
]);

export function isSubtype(inner: NumberType, outer: NumberType): boolean {
  const isCoarser = inner.precision <= outer.precision && inner.leastExponent >= outer.leastExponent;
  return isCoarser && isWithin(inner.range, outer.range);
}
