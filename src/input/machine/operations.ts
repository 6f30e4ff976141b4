/** The operations of FPCore and FPTaylor, as real functions. */
import { InputError } from '../../expression/input-error.js';
import type { Position } from '../../expression/problem.js';
import { FUNCTION_ARITIES, type FunctionName, type Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';
import { approximate, isInteger } from '../../number/rational.js';
import type { Direction } from '../../number/rounding.js';
import { INTEGER, isSubtype, type NumberType } from './number-type.js';

type Operands = readonly { readonly type?: NumberType | undefined }[];

export interface Operation {
  readonly arity: number;
  readonly build: (terms: TermStore, ...operands: Term[]) => Term;
  /** A type that holds the exact result, so that rounding to it changes nothing. */
  readonly resultType?: (operands: Operands) => NumberType | undefined;
}

export function arityError(name: string, expected: number, given: number, position: Position): InputError {
  return new InputError(`${name} takes ${expected} argument${expected === 1 ? '' : 's'}, not ${given}`, position);
}

/** Larger integer powers are left to the `pow` function. */
const LARGEST_EXPANDED_POWER = 1024;

/** For an operation that returns one of its operands. */
export function widestType([first, second = first]: Operands): NumberType | undefined {
  if (!first.type || !second.type) return undefined;
  if (isSubtype(first.type, second.type)) return second.type;
  return isSubtype(second.type, first.type) ? first.type : undefined;
}

/** The opposite of the least number of a fixed-point type is outside it. */
function signedType([{ type }]: Operands): NumberType | undefined {
  return type && (type === INTEGER || type.precision !== Infinity) ? type : undefined;
}

function integerType(operands: Operands): NumberType | undefined {
  return operands.every(({ type }) => type === INTEGER) ? INTEGER : undefined;
}

function toInteger(terms: TermStore, direction: Direction, x: Term): Term {
  return terms.round({ precision: Infinity, leastExponent: 0, direction }, x);
}

function remainder(direction: Direction): Operation {
  return { arity: 2, build: (t, x, y) => t.sub(x, t.mul(y, toInteger(t, direction, t.div(x, y)))) };
}

/** An integer power is a product, which needs no positive base. */
function power(terms: TermStore, base: Term, exponent: Term): Term {
  const n = exponent.op === 'constant' && isInteger(exponent.value) ? approximate(exponent.value) : Infinity;
  if (Math.abs(n) > LARGEST_EXPANDED_POWER) return terms.call('pow', [base, exponent]);
  if (n === 0) return terms.integer(1);
  let result = base;
  for (const bit of Math.abs(n).toString(2).slice(1)) {
    result = terms.mul(result, result);
    if (bit === '1') result = terms.mul(result, base);
  }
  return n < 0 ? terms.div(terms.integer(1), result) : result;
}

function call(callee: FunctionName): Operation {
  return { arity: FUNCTION_ARITIES[callee], build: (t, ...operands) => t.call(callee, operands) };
}

const log = (t: TermStore, x: Term) => t.call('log', [x]);
const { pi: _, ...FUNCTIONS } = FUNCTION_ARITIES;

/** By their names in C. */
export const OPERATIONS = {
  ...(Object.fromEntries(Object.keys(FUNCTIONS).map((name) => [name, call(name as FunctionName)])) as Record<
    keyof typeof FUNCTIONS,
    Operation
  >),
  '+': { arity: 2, build: (t, x, y) => t.add(x, y), resultType: integerType },
  '-': { arity: 2, build: (t, x, y) => t.sub(x, y), resultType: integerType },
  '*': { arity: 2, build: (t, x, y) => t.mul(x, y), resultType: integerType },
  '/': { arity: 2, build: (t, x, y) => t.div(x, y) },
  fabs: { arity: 1, build: (t, x) => t.abs(x), resultType: signedType },
  sqrt: { arity: 1, build: (t, x) => t.sqrt(x) },
  fma: { arity: 3, build: (t, x, y, z) => t.add(t.mul(x, y), z) },
  pow: { arity: 2, build: power },
  min: { ...call('min'), resultType: widestType },
  max: { ...call('max'), resultType: widestType },
  fdim: { arity: 2, build: (t, x, y) => t.call('max', [t.sub(x, y), t.integer(0)]) },
  // A real zero has no sign, so the quotient's domain excludes it.
  copysign: { arity: 2, build: (t, x, y) => t.mul(t.abs(x), t.div(y, t.abs(y))), resultType: signedType },
  fmod: remainder('zr'),
  remainder: remainder('ne'),
  asinh: { arity: 1, build: (t, x) => log(t, t.add(x, t.sqrt(t.add(t.mul(x, x), t.integer(1))))) },
  acosh: { arity: 1, build: (t, x) => log(t, t.add(x, t.sqrt(t.sub(t.mul(x, x), t.integer(1))))) },
  atanh: { arity: 1, build: (t, x) => t.div(t.sub(t.call('log1p', [x]), t.call('log1p', [t.neg(x)])), t.integer(2)) },
} satisfies Record<string, Operation>;

export const NEGATION: Operation = { arity: 1, build: (t, x) => t.neg(x), resultType: signedType };
export const RECIPROCAL: Operation = { arity: 1, build: (t, x) => t.div(t.integer(1), x) };

/** Whether IEEE 754 requires the operation to be correctly rounded, so that every math library agrees on it. */
export function isBasic(name: string): boolean {
  return !(name in FUNCTIONS || /^a(sin|cos|tan)h$/.test(name));
}

/** `floor` and its kin. They stay within a type of floats, provided that its largest is an integer. */
export function integerPart(direction: Direction): Operation {
  const resultType = (operands: Operands) => {
    const type = signedType(operands);
    return type?.range.upper && !isInteger(type.range.upper) ? undefined : type;
  };
  return { arity: 1, build: (t, x) => toInteger(t, direction, x), resultType };
}
