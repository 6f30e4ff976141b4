/** The rounding context, which `:precision` and `:round` set and inner expressions inherit. */
import { InputError } from '../../expression/input-error.js';
import { checkPrecision } from '../../expression/limits.js';
import { approximate, isInteger } from '../../number/rational.js';
import { type Direction, MACHINE_FORMATS } from '../../number/rounding.js';
import {
  BINARY_TYPES,
  BINARY64,
  checkExponent,
  customFloatType,
  fixedType,
  floatType,
  INTEGER,
  type NumberType,
  type Precision,
} from '../machine/number-type.js';
import { Obstacle } from '../machine/program.js';
import { isSymbol, type Properties } from './core.js';
import type { Datum } from './datum.js';

export interface Context {
  /** None for the reals. */
  readonly type: NumberType | undefined;
  readonly direction: Direction;
  /** Whether a `:math-library` computes the elementary functions, which need not round them correctly. */
  readonly hasLibrary?: boolean | undefined;
}

export const DEFAULT_CONTEXT: Context = { type: BINARY64, direction: 'ne' };
export const REAL_CONTEXT: Context = { type: undefined, direction: 'ne' };

const DIRECTIONS: ReadonlyMap<string, Direction> = new Map([
  ['nearestEven', 'ne'],
  ['nearestAway', 'na'],
  ['toPositive', 'up'],
  ['toNegative', 'dn'],
  ['toZero', 'zr'],
  ['awayZero', 'aw'],
]);

const NAMED_TYPES = [...BINARY_TYPES.values(), floatType('bfloat16', MACHINE_FORMATS.bfloat16), INTEGER];

export function precisionOf({ type, direction }: Context): Precision | undefined {
  return type && { type, direction };
}

export function within(outer: Context, properties: Properties): Context {
  const [precision, round] = [properties.get(':precision'), properties.get(':round')];
  return {
    type: precision ? typeOf(precision) : outer.type,
    direction: round ? directionOf(round) : outer.direction,
    hasLibrary: outer.hasLibrary || properties.has(':math-library'),
  };
}

function directionOf(datum: Datum): Direction {
  const direction = datum.kind === 'symbol' ? DIRECTIONS.get(datum.text) : undefined;
  if (direction) return direction;
  throw new Obstacle(`the rounding mode is none of ${[...DIRECTIONS.keys()].join(', ')}`, datum.position);
}

function typeOf(datum: Datum): NumberType | undefined {
  if (isSymbol(datum, 'real')) return undefined;
  const named = NAMED_TYPES.find(({ name }) => isSymbol(datum, name));
  if (named) return named;
  const [family, ...parameters] = datum.kind === 'list' ? datum.items : [datum];
  const isFloat = isSymbol(family, 'float');
  if (!isFloat && !isSymbol(family, 'fixed')) {
    const name = family?.kind === 'symbol' ? family.text : 'given';
    throw new Obstacle(`the precision ${name} is not supported`, datum.position);
  }
  const [first, bits] = parameters.map((p) => (p.kind === 'number' && isInteger(p.value) ? approximate(p.value) : NaN));
  const isValid = isFloat ? first >= 2 && bits >= first + 2 : bits >= 1 && !Number.isNaN(first);
  if (parameters.length !== 2 || !isValid) {
    throw new InputError(
      '(float exponent-bits total-bits) or (fixed scale total-bits) is expected here',
      datum.position,
    );
  }
  if (isFloat) return customFloatType(`(float ${first} ${bits})`, bits - first, first, datum.position);
  checkPrecision(bits, datum.position);
  checkExponent(first, datum.position);
  return fixedType(`(fixed ${first} ${bits})`, first, bits);
}
