/** C's conversions and binary operators, with the safety condition of each. */
import type { Term } from '../../expression/term.js';
import { type Interval, interval, NONNEGATIVE } from '../../number/interval.js';
import { integer, ZERO } from '../../number/rational.js';
import { toInteger } from '../model/algebra.js';
import { integerOperation, wrapped } from '../model/integers.js';
import { asScalar, isTrue, pointerArithmetic, toPointer } from '../model/pointers.js';
import { Unmodelled } from '../model/symbols.js';
import { lift, NOTHING, type Scalar, uniform, type Value } from '../model/value.js';
import type { Span } from '../source/token.js';
import {
  BOOL,
  commonType,
  type IntegerType,
  isNumber,
  type NumberType,
  promoted,
  rangeOfType,
  type Type,
} from '../syntax/types.js';
import { floatOperation, isOperator, OPERATIONS, toFloat } from './floating.js';
import { ensureSafe, type Path, type Result, type Site } from './run.js';
import { checkReach } from './variables.js';

/** As by a cast. */
export function convert(site: Site, path: Path, value: Value, type: Type, span: Span): Value {
  const { run } = site;
  if (type.kind === 'void') return NOTHING;
  if (type.kind === 'pointer') return toPointer(run, value, type.target);
  if (type === BOOL && value.kind === 'pointer') {
    const [yes, no] = [1, 0].map((bit) => uniform(BOOL, run.algebra.integer(bit)));
    return run.symbols.select(isTrue(run, path, value), yes, no, 'truth');
  }
  if (isNumber(type)) return convertNumber(site, path, asScalar(value), type, span);
  if (value.type !== type) throw new Unmodelled(type.kind === 'foreign' ? type.name : 'this conversion');
  return value;
}

/** As by an assignment, after which a product can no longer be fused. */
export function convertToStore(site: Site, path: Path, value: Value, type: Type, span: Span): Value {
  const converted = convert(site, path, value, type, span);
  return converted.kind === 'scalar' ? { ...converted, product: undefined } : converted;
}

export function convertNumber(
  site: Site,
  path: Path,
  value: Scalar,
  type: NumberType,
  span: Span,
  isOperand = false,
): Scalar {
  const { symbols, algebra, logic } = site.run;
  if (type.kind === 'float') return toFloat(site, path, value, type, span, isOperand);
  if (type.kind === 'real') return lift(type, [value], (term) => term);
  if (value.type === type) return value;
  if (value.type.kind === 'integer' || type === BOOL) {
    const widens =
      value.type.kind === 'integer' && value.type.bits < type.bits && (type.isSigned || !value.type.isSigned);
    return uniform(type, widens ? value.computed : wrapped(symbols, path.context, value.computed, type));
  }
  const truncated = algebra.round(toInteger('zr'), value.computed);
  const range = rangeOfType(type);
  if (range) ensureSafe(site, path, 'conversion', span, logic.within(truncated, range));
  return uniform(type, truncated);
}

export function convertOperands(site: Site, path: Path, a: Scalar, b: Scalar, span: Span): Scalar[] {
  const type = commonType(a.type, b.type);
  return [a, b].map((operand) => convertNumber(site, path, operand, type, span, true));
}

/** A signed result must fit, and an unsigned one wraps. */
export function integerResult(site: Site, path: Path, term: Term, type: IntegerType, span: Span): Scalar {
  const { symbols, logic } = site.run;
  if (!type.isSigned) return uniform(type, wrapped(symbols, path.context, term, type));
  const range = rangeOfType(type);
  if (range) ensureSafe(site, path, 'integer-overflow', span, logic.within(term, range));
  return uniform(type, term);
}

/** Any binary operator but a comparison, `&&`, `||` and the comma. */
export function operate(site: Site, path: Path, operator: string, left: Value, right: Value, span: Span): Result[] {
  const { run } = site;
  if (left.kind !== 'scalar' || right.kind !== 'scalar') {
    const result = pointerArithmetic(run, operator, left, right);
    return [[path, result.kind === 'pointer' ? checkReach(site, path, result, span) : result]];
  }
  const isShift = operator === '<<' || operator === '>>';
  const [a, b] = isShift
    ? [{ ...left, type: promoted(left.type) }, right]
    : convertOperands(site, path, left, right, span);
  if (a.type.kind === 'integer' && b.type.kind === 'integer') {
    return [[path, machineOperation(site, path, operator, a.computed, b.computed, a.type, span)]];
  }
  if (!isOperator(operator)) throw new Unmodelled(`'${operator}' on numbers that are not integers`);
  if (a.type.kind === 'float') return floatOperation(site, path, operator, a, b, span);
  return [[path, lift(a.type, [a, b], (x, y) => run.algebra[OPERATIONS[operator]](x, y))]];
}

function machineOperation(
  site: Site,
  path: Path,
  operator: string,
  a: Term,
  b: Term,
  type: IntegerType,
  span: Span,
): Scalar {
  const { symbols, logic } = site.run;
  const apply = (name: string) => integerOperation(symbols, path.context, name, a, b);
  if (operator === '/' || operator === '%') {
    ensureSafe(site, path, 'division-by-zero', span, logic.isNonzero(b));
    // The least number divided by −1 overflows, and then its remainder is undefined too.
    if (type.isSigned && (b.op !== 'constant' || b.value.sign < 0)) integerResult(site, path, apply('/'), type, span);
  } else if (operator === '<<' || operator === '>>') {
    const counts = type.bits === Infinity ? NONNEGATIVE : interval(ZERO, integer(type.bits - 1));
    ensureSafe(site, path, 'shift', span, logic.within(b, counts));
    if (operator === '<<' && type.isSigned) ensureSafe(site, path, 'shift', span, logic.within(a, NONNEGATIVE));
  }
  const result = apply(operator);
  if (['+', '-', '*', '<<'].includes(operator)) return integerResult(site, path, result, type, span);
  if ('&|^'.includes(operator) && type.bits !== Infinity) {
    path.context = path.context.with(logic.within(result, rangeOfType(type) as Interval));
  }
  return uniform(type, result);
}
