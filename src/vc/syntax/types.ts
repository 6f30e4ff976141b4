/** The types of C on LP64, and those of the logic. Memory is counted in cells, one for each scalar. */
import { type Interval, interval, symmetric } from '../../number/interval.js';
import { integer } from '../../number/rational.js';
import { type Format, largestFinite, MACHINE_FORMATS } from '../../number/rounding.js';

export interface IntegerType {
  readonly kind: 'integer';
  readonly name: string;
  readonly bits: number;
  readonly isSigned: boolean;
}

export interface FloatType {
  readonly kind: 'float';
  readonly name: string;
  readonly bytes: number;
  readonly format: Format & { readonly overflowExponent: number };
}

export interface PointerType {
  readonly kind: 'pointer';
  readonly target: Type;
}

export interface Field {
  readonly name: string;
  readonly type: Type;
}

export type NumberType = IntegerType | FloatType | typeof REAL;

export type Type =
  | NumberType
  | PointerType
  | { readonly kind: 'void' }
  /** The length is unknown until the declaration runs when it is left out or is not a constant. */
  | { readonly kind: 'array'; readonly element: Type; readonly length: number | undefined }
  /** `isPacked` says that the file sets packing or alignment, so that the usual layout may not hold. */
  | { readonly kind: 'struct'; readonly fields: Field[]; readonly isPacked?: boolean }
  /** A type that is named only to say that it is not supported. */
  | { readonly kind: 'foreign'; readonly name: string };

function integerType(name: string, bits: number): IntegerType {
  return { kind: 'integer', name, bits, isSigned: !name.startsWith('unsigned') && bits > 1 };
}

export const VOID = { kind: 'void' } as const;
export const REAL = { kind: 'real' } as const;
export const INTEGER = integerType('integer', Infinity);
export const BOOL = integerType('_Bool', 1);
export const INT = integerType('int', 32);
export const LONG = integerType('long', 64);
export const UNSIGNED = integerType('unsigned int', 32);
export const UNSIGNED_LONG = integerType('unsigned long', 64);
export const FLOAT: FloatType = { kind: 'float', name: 'float', bytes: 4, format: MACHINE_FORMATS.ieee_32 };
export const DOUBLE: FloatType = { kind: 'float', name: 'double', bytes: 8, format: MACHINE_FORMATS.ieee_64 };
export const LONG_DOUBLE: FloatType = { kind: 'float', name: 'long double', bytes: 16, format: MACHINE_FORMATS.x86_80 };

/** By their keywords other than `int` and `signed`, sorted. */
const BASIC_TYPES = new Map<string, Type>(
  Object.entries({
    ...{ '': INT, unsigned: UNSIGNED, long: LONG, 'long long': LONG },
    ...{ 'long unsigned': UNSIGNED_LONG, 'long long unsigned': UNSIGNED_LONG },
    ...{ char: integerType('char', 8), 'char unsigned': integerType('unsigned char', 8) },
    ...{ short: integerType('short', 16), 'short unsigned': integerType('unsigned short', 16) },
    ...{ float: FLOAT, double: DOUBLE, 'double long': LONG_DOUBLE, void: VOID, _Bool: BOOL, bool: BOOL },
  }),
);

export const TYPE_KEYWORDS = new Set('int signed unsigned long short char float double void _Bool'.split(' '));
export const LOGIC_TYPES = new Map<string, Type>(Object.entries({ real: REAL, integer: INTEGER, boolean: BOOL }));

export function basicType(words: readonly string[]): Type | undefined {
  const telling = words.filter((word) => word !== 'int' && word !== 'signed');
  return BASIC_TYPES.get(telling.sort().join(' '));
}

export function isNumber(type: Type): type is NumberType {
  return type.kind === 'integer' || type.kind === 'float' || type.kind === 'real';
}

export function pointerTo(target: Type): PointerType {
  return { kind: 'pointer', target };
}

/** What a parameter or a value of this type becomes. */
export function decayed(type: Type): Type {
  return type.kind === 'array' ? pointerTo(type.element) : type;
}

export function isSameType(a: Type, b: Type): boolean {
  if (a.kind === 'pointer' && b.kind === 'pointer') return isSameType(a.target, b.target);
  if (a.kind === 'array' && b.kind === 'array') return a.length === b.length && isSameType(a.element, b.element);
  return a === b;
}

/** The values of a machine type; undefined for the types of the logic. */
export function rangeOfType(type: NumberType): Interval | undefined {
  if (type.kind === 'float') return symmetric(largestFinite(type.format));
  if (type.kind === 'real' || type === INTEGER) return undefined;
  const bound = 2n ** BigInt(type.isSigned ? type.bits - 1 : type.bits);
  return interval(integer(type.isSigned ? -bound : 0), integer(bound - 1n));
}

export function promoted(type: NumberType): NumberType {
  return type.kind === 'integer' && type.bits < INT.bits ? INT : type;
}

/** The usual arithmetic conversions. */
export function commonType(first: NumberType, second: NumberType): NumberType {
  const [a, b] = [promoted(first), promoted(second)];
  if (a.kind === 'real' || b.kind === 'real') return REAL;
  if (a.kind === 'float') return b.kind === 'float' && b.bytes > a.bytes ? b : a;
  if (b.kind === 'float') return b;
  if (a.bits !== b.bits) return a.bits > b.bits ? a : b;
  return a.isSigned ? b : a;
}

export function cellCount(type: Type): number {
  if (type.kind === 'array') return (type.length ?? 0) * cellCount(type.element);
  return type.kind === 'struct' ? type.fields.reduce((count, field) => count + cellCount(field.type), 0) : 1;
}

/** The element or field at an index, with its offset in cells; undefined past the end, and for a scalar. */
export function partOf(type: Type, index: number): [type: Type, offset: number] | undefined {
  if (type.kind === 'array') {
    return index < (type.length ?? Infinity) ? [type.element, index * cellCount(type.element)] : undefined;
  }
  if (type.kind !== 'struct' || index >= type.fields.length) return undefined;
  return [type.fields[index].type, cellCount({ kind: 'struct', fields: type.fields.slice(0, index) })];
}

export function fieldIndex(type: Type, name: string): number {
  return type.kind === 'struct' ? type.fields.findIndex((field) => field.name === name) : -1;
}

/** The type of each cell, in order. */
export function cellTypes(type: Type): Type[] {
  if (type.kind === 'array') return Array.from({ length: type.length ?? 0 }, () => cellTypes(type.element)).flat();
  return type.kind === 'struct' ? type.fields.flatMap((field) => cellTypes(field.type)) : [type];
}

/** The size in bytes, or the name of what is not supported. */
export function sizeOf(type: Type): number | string {
  let element = type;
  while (element.kind === 'array') element = element.element;
  if (element.kind === 'struct' && element.isPacked)
    return 'the size of a struct in a file that sets packing or alignment';
  const [size] = layoutOf(type);
  return Number.isSafeInteger(size) ? size : 'the size of this type';
}

/** Size and alignment in bytes. The size is NaN when it is not known. */
function layoutOf(type: Type): [size: number, alignment: number] {
  if (type.kind === 'array') {
    const [size, alignment] = layoutOf(type.element);
    return [size * (type.length ?? NaN), alignment];
  }
  if (type.kind === 'struct') {
    let [end, widest] = [0, 1];
    for (const [size, alignment] of type.fields.map((field) => layoutOf(field.type))) {
      end = Math.ceil(end / alignment) * alignment + size;
      widest = Math.max(widest, alignment);
    }
    return [Math.ceil(end / widest) * widest || NaN, widest];
  }
  if (type.kind === 'integer') return [Math.ceil(type.bits / 8), Math.ceil(type.bits / 8)];
  const size = type.kind === 'float' ? type.bytes : type.kind === 'pointer' ? 8 : NaN;
  return [size, size];
}
