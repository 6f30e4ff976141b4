/** FPTaylor's rounding operators: the IEEE ones, and error models for library functions. */
import { atom } from '../../expression/formula.js';
import { InputError } from '../../expression/input-error.js';
import type { Position } from '../../expression/problem.js';
import { bounded } from '../../expression/property.js';
import { fail, positionOf, type Token } from '../../expression/syntax.js';
import type { Term } from '../../expression/term.js';
import { symmetric } from '../../number/interval.js';
import { EXPONENT_LIMIT } from '../../number/literal.js';
import {
  approximate,
  compare,
  equals,
  exactText,
  isInteger,
  ONE,
  type Rational,
  scale,
} from '../../number/rational.js';
import { type Direction, isNearest } from '../../number/rounding.js';
import { BINARY_TYPES, customFloatType, type NumberType, type Precision } from '../machine/number-type.js';
import type { Quantity, Trace } from '../machine/trace.js';
import type { Expression, RoundingOperator } from './tree.js';

export const ROUNDING_NAME = /^(?:no_rnd|rnd(?:(16|32|64|128)(?:_(up|down|0))?)?)$/;

const BITS_EXPECTED = 'the number of bits must be 16, 32, 64 or 128';

const DIRECTIONS: ReadonlyMap<string, Direction> = new Map([
  ['ne', 'ne'],
  ['up', 'up'],
  ['down', 'dn'],
  ['zero', 'zr'],
  ['0', 'zr'],
]);

/** `rnd[bits, mode, scale, eps, delta]`. An exponent is absent where it is the format's own, and 0 for no such error. */
export interface RoundingModel extends Precision {
  readonly factor: Rational;
  readonly relativeExponent?: number | undefined;
  readonly absoluteExponent?: number | undefined;
}

/** `<32>` is binary32, and so is `<24, 8>`: bits of precision, and of exponent. */
export function typeOfFormat(format: Token): NumberType {
  const [bits, exponentBits] = format.text.slice(1, -1).split(',').map(Number);
  if (exponentBits === undefined) return BINARY_TYPES.get(bits) ?? fail(BITS_EXPECTED, format);
  if (bits < 2 || exponentBits < 2) fail('a format needs at least 2 bits of precision and 2 of exponent', format);
  return customFloatType(`float<${bits}, ${exponentBits}>`, bits, exponentBits, positionOf(format));
}

/** Undefined for `no_rnd`. */
export function modelOf(
  { name, format, parameters, position }: RoundingOperator,
  defaultName: string,
  constantOf: (expression: Expression) => Rational,
): RoundingModel | undefined {
  if (format && name === 'rnd' && parameters.length === 0)
    return { type: typeOfFormat(format), direction: 'ne', factor: ONE };
  if (!format && parameters.length === 0) {
    const match = ROUNDING_NAME.exec(name === 'rnd' ? defaultName : name);
    if (!match || match[0] === 'rnd')
      throw new InputError(`the default rounding ${defaultName} is not known`, position);
    const type = BINARY_TYPES.get(Number(match[1]));
    return type && { type, direction: DIRECTIONS.get(match[2]) ?? 'ne', factor: ONE };
  }
  const [mode, multiplier, ...exponents] = parameters.slice(format ? 0 : 1);
  if (name !== 'rnd' || !mode || exponents.length > 2) {
    throw new InputError('rnd[bits, mode, scale, eps, delta] is expected here; the last three are optional', position);
  }
  const type = format ? typeOfFormat(format) : BINARY_TYPES.get(approximate(constantOf(parameters[0])));
  if (!type) throw new InputError(BITS_EXPECTED, parameters[0].position);
  const direction = mode.kind === 'name' ? DIRECTIONS.get(mode.name) : undefined;
  if (!direction) throw new InputError('the mode must be ne, up, down or zero', mode.position);
  const factor = multiplier ? constantOf(multiplier) : ONE;
  if (factor.sign < 0) throw new InputError('the scale cannot be negative', multiplier.position);
  const [eps, delta] = exponents.map((exponent) => {
    const value = constantOf(exponent);
    if (isInteger(value) && Math.abs(approximate(value)) <= EXPONENT_LIMIT) return approximate(value);
    throw new InputError('this exponent must be an integer within ±10,000,000', exponent.position);
  });
  const relativeExponent = eps === -type.precision ? undefined : eps;
  const isUnderflowCovered = relativeExponent === undefined && (delta === 0 || delta < type.leastExponent);
  return { type, direction, factor, relativeExponent, absoluteExponent: isUnderflowCovered ? undefined : delta };
}

export class Rounder {
  /** A library function is a function: under the same model, the same argument meets the same error. */
  private readonly errors = new Map<string, Term>();

  constructor(private readonly trace: Trace) {}

  /** A model's result is its operand plus errors that are free within their bounds. It is a number of the type. */
  apply(model: RoundingModel, quantity: Quantity, position: Position): Quantity {
    const { type, direction, factor, relativeExponent, absoluteExponent } = model;
    const isPlain = equals(factor, ONE) && relativeExponent === undefined;
    if (isPlain && absoluteExponent === undefined) return this.trace.round(quantity, model, position);
    const { terms, realisations } = this.trace.program;
    const operand = quantity.computed;
    const site = `${operand.id} ${type.name} ${direction} ${relativeExponent} ${absoluteExponent}`;
    const error = (kind: string, exponent: number) =>
      this.error(`${kind} ${site}`, scale(factor, exponent + (isNearest(direction) ? 0 : 1)));
    let computed = operand;
    if (relativeExponent === undefined) {
      computed = terms.add(operand, terms.mul(error('ulps', -1), terms.ulp(type, operand)));
    } else if (relativeExponent !== 0) {
      computed = terms.add(operand, terms.mul(error('relative', relativeExponent), operand));
    }
    const floor = absoluteExponent ?? (relativeExponent === undefined ? 0 : type.leastExponent - 1);
    if (floor !== 0) computed = terms.add(computed, error('absolute', floor));
    const allowsCorrectRounding = compare(factor, ONE) >= 0 && relativeExponent === undefined;
    if (allowsCorrectRounding) realisations.set(computed, terms.round({ ...type, direction }, operand));
    // A model that is finer than its type does not describe numbers of that type.
    const stored = this.trace.stored({ computed, exact: quantity.exact, type }, position);
    return allowsCorrectRounding ? stored : { computed, exact: quantity.exact };
  }

  private error(site: string, radius: Rational): Term {
    const key = `${site} ${exactText(radius)}`;
    const known = this.errors.get(key);
    if (known) return known;
    const variable = this.trace.program.auxiliary('error');
    this.trace.program.suppose(atom(bounded(variable, symmetric(radius))));
    this.errors.set(key, variable);
    return variable;
  }
}
