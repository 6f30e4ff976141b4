/** The functions and constants of ACSL whose names start with a backslash. */
import type { Direction } from '../../number/rounding.js';
import { toInteger, wholeValue } from '../model/algebra.js';
import { REAL_FUNCTIONS } from '../model/functions.js';
import { Unmodelled } from '../model/symbols.js';
import { lift, type Scalar, uniform, type Value, type Views } from '../model/value.js';
import { binding } from '../run/run.js';
import type { Expression } from '../syntax/tree.js';
import { DOUBLE, FLOAT, INTEGER, REAL, VOID } from '../syntax/types.js';
import { type Standpoint, scalarOf } from './terms.js';

const MODES = new Map<string, Direction>(
  Object.entries({
    '\\NearestEven': 'ne',
    '\\NearestAway': 'na',
    '\\Up': 'up',
    '\\Down': 'dn',
    '\\ToZero': 'zr',
  } as const),
);
const TO_INTEGER = new Map<string, Direction>(Object.entries({ floor: 'dn', ceil: 'up', truncate: 'zr' } as const));
/** The view that each error is measured against. */
const ERRORS = new Map<string, keyof Views>(
  Object.entries({ round_error: 'exact', total_error: 'model', relative_error: 'exact' } as const),
);
const FOLD_LIMIT = 4096n;

export function builtinTerm(view: Standpoint, written: string, expressions: readonly Expression[]): Value {
  const { algebra, memory } = view.run;
  const name = written.slice(1);
  const [first, second] = expressions;
  if (name === 'null') return memory.layout.placeOf(memory.layout.nowhere, VOID);
  if (name === 'e') return uniform(REAL, algebra.call('exp', [algebra.integer(1)]));
  if (expressions.length === 3 && expressions[2].kind === 'lambda') return fold(view, name, expressions);
  const direction = first?.kind === 'name' ? MODES.get(first.name) : undefined;
  if (direction && second && (name === 'round_float' || name === 'round_double')) {
    const [type, value] = [name === 'round_float' ? FLOAT : DOUBLE, scalarOf(view, second)];
    return { ...value, type, computed: algebra.round({ ...type.format, direction }, value.computed) };
  }
  const real = REAL_FUNCTIONS.get(name);
  const isUnary = name === 'exact' || name === 'model' || ERRORS.has(name) || TO_INTEGER.has(name);
  if (!real && !isUnary) throw new Unmodelled(`'${written}' in this place`);
  if (expressions.length !== (real?.arity ?? 1))
    throw new Unmodelled(`'${written}' with ${expressions.length} arguments`);
  const operands = expressions.map((operand) => scalarOf(view, operand));
  if (!real) return unaryTerm(view, name, operands[0]);
  const keepsIntegers = /^(abs|min|max)$/.test(name) && operands.every(({ type }) => type.kind === 'integer');
  return lift(keepsIntegers ? INTEGER : REAL, operands, (...terms) => real.apply(algebra, terms));
}

function unaryTerm({ run: { algebra } }: Standpoint, name: string, value: Scalar): Scalar {
  if (name === 'exact' || name === 'model') return uniform(REAL, value[name]);
  const direction = TO_INTEGER.get(name);
  if (direction) return uniform(INTEGER, algebra.round(toInteger(direction), value.computed));
  const reference = value[ERRORS.get(name) as keyof Views];
  const error = algebra.sub(value.computed, reference);
  return uniform(REAL, algebra.abs(name === 'relative_error' ? algebra.div(error, reference) : error));
}

/** `\sum(a, b, \lambda integer k; …)` and its kin, between bounds that are known. */
function fold(view: Standpoint, name: string, [from, to, lambda]: readonly Expression[]): Scalar {
  const { algebra } = view.run;
  const [first, last] = [from, to].map((end) => wholeValue(scalarOf(view, end).computed));
  const isShort = first !== undefined && last !== undefined && last - first < FOLD_LIMIT;
  if (!isShort || lambda.kind !== 'lambda' || lambda.binders.length !== 1 || (name !== 'sum' && name !== 'product')) {
    throw new Unmodelled(`'\\${name}' over this range`);
  }
  if (lambda.binders[0].type !== INTEGER) throw new Unmodelled(`'\\${name}' over a type other than integer`);
  const termAt = (index: bigint) =>
    scalarOf(binding(view, lambda.binders[0].name, uniform(INTEGER, algebra.integer(index))), lambda.body);
  const type = termAt(first).type.kind === 'integer' ? INTEGER : REAL;
  let result = uniform(type, algebra.integer(name === 'sum' ? 0 : 1));
  for (let index = first; index <= last; index++) {
    result = lift(type, [result, termAt(index)], (a, b) => (name === 'sum' ? algebra.add(a, b) : algebra.mul(a, b)));
  }
  return result;
}
