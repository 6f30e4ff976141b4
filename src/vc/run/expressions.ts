/** Runs C's expressions, left to right. Each takes one path, and gives a value on each path that comes out of it. */
import { asPointer, asScalar, compareValues, isTrue, memberPlace, pointerArithmetic } from '../model/pointers.js';
import { FALSE, type Proposition, TRUE } from '../model/proposition.js';
import { Unmodelled } from '../model/symbols.js';
import { NOTHING, type Pointer, uniform, type Value } from '../model/value.js';
import { type Span, textOf } from '../source/token.js';
import type { Expression, ExpressionOf } from '../syntax/tree.js';
import { INT, INTEGER, isNumber, promoted, sizeOf, UNSIGNED_LONG } from '../syntax/types.js';
import { convert, convertNumber, convertOperands, convertToStore, integerResult, operate } from './arithmetic.js';
import { call } from './calls.js';
import { floatLiteral, floatOpposite } from './floating.js';
import { joinPaths, joinResults } from './join.js';
import { Operands } from './order.js';
import { blaming, type Path, type Result, type Site } from './run.js';
import { used } from './spills.js';
import { COMPARISONS, typeOf } from './typing.js';
import { assign, checkReach, declare, declareWith, load, lookUp, TEMPORARY } from './variables.js';

export type Branches = [yes: Path[], no: Path[]];

export function evaluate(site: Site, path: Path, expression: Expression): Result[] {
  return blaming(expression, () => joinResults(site.run, resultsOf(site, path, expression)));
}

/** The operands of the operator or the call at `span`, which may be evaluated in any order. */
export function evaluateAll(site: Site, path: Path, expressions: readonly Expression[], span: Span): [Path, Value[]][] {
  let results: [Path, Value[]][] = [[path, []]];
  const operands = new Operands(site, path);
  for (const expression of expressions) {
    results = results.flatMap(([before, values]) =>
      evaluate(site, before, expression).map(([after, value]): [Path, Value[]] => [after, [...values, value]]),
    );
    operands.next();
  }
  operands.demandApart(operands.close(), span);
  return results;
}

function resultsOf(site: Site, path: Path, expression: Expression): Result[] {
  const { run } = site;
  const loaded = () =>
    placesOf(site, path, expression).map(([next, place]): Result => {
      if (expression.kind === 'index' && place.type.target.kind === 'array') checkReach(site, next, place, expression);
      return [next, load(site, next, place, expression)];
    });
  switch (expression.kind) {
    case 'number': {
      const { type, value } = expression;
      if (type === INTEGER && !site.isGhost) throw new Unmodelled('an integer too large for any type');
      if (type.kind === 'float') return [[path, floatLiteral(site, path, value, type, expression)]];
      return [[path, uniform(type, run.algebra.terms.constant(value))]];
    }
    case 'name': {
      const meaning = lookUp(site, expression.name);
      return 'kind' in meaning ? [[path, meaning]] : loaded();
    }
    case 'index':
    case 'member':
      return loaded();
    case 'unary':
      if (expression.operator === '*') return loaded();
      if (expression.operator === '&') {
        return placesOf(site, path, expression.operand).map(([next, place]) => [
          next,
          checkReach(site, next, place, expression),
        ]);
      }
      if (expression.operator === '!') return truthValues(site, path, expression);
      return evaluate(site, path, expression.operand).map(([next, value]) => [
        next,
        signed(site, next, value, expression),
      ]);
    case 'binary': {
      const { operator, left, right } = expression;
      if (COMPARISONS.has(operator) || operator === '&&' || operator === '||')
        return truthValues(site, path, expression);
      if (operator === ',') {
        const results = evaluate(site, path, left).flatMap(([next]) => evaluate(site, next, right));
        return results.map(([next, value]) => [next, uncertain(value)]);
      }
      return evaluateAll(site, path, [left, right], expression).flatMap(([next, [a, b]]) =>
        operate(site, next, operator, a, b, expression),
      );
    }
    case 'conditional':
      return conditional(site, path, expression);
    case 'cast':
      if (expression.operand.kind === 'list') return loaded();
      return evaluate(site, path, expression.operand).map(([next, value]) => [
        next,
        convert(site, next, value, expression.type, expression),
      ]);
    case 'assignment':
      return assignment(site, path, expression);
    case 'call':
      return call(site, path, expression);
    case 'sizeof': {
      const size = sizeOf(typeOf(site, expression.operand));
      if (typeof size === 'string') throw new Unmodelled(size);
      return [[path, uniform(UNSIGNED_LONG, run.algebra.integer(size))]];
    }
    case 'string':
      return [[path, NOTHING]];
    default:
      throw new Unmodelled(`a ${expression.kind} in this place`);
  }
}

/** A product that passes through another operator may be fused or not. */
function uncertain(value: Value): Value {
  return value.kind === 'scalar' && value.product
    ? { ...value, product: { ...value.product, isCertain: false } }
    : value;
}

function signed(site: Site, path: Path, operand: Value, expression: ExpressionOf<'unary'>): Value {
  const { algebra } = site.run;
  const value = asScalar(operand);
  const type = promoted(value.type);
  if (expression.operator === '+') return { ...value, type };
  if (type.kind !== 'integer') {
    if (expression.operator === '~') throw new Unmodelled("'~' on a number that is not an integer");
    return floatOpposite(site, value);
  }
  const opposite = algebra.neg(value.computed);
  return integerResult(
    site,
    path,
    expression.operator === '~' ? algebra.plus(opposite, -1) : opposite,
    type,
    expression,
  );
}

function truthValues(site: Site, path: Path, expression: Expression): Result[] {
  return branch(site, path, expression).flatMap((paths, index) =>
    paths.map((next): Result => [next, uniform(INT, site.run.algebra.integer(1 - index))]),
  );
}

function conditional(site: Site, path: Path, expression: ExpressionOf<'conditional'>): Result[] {
  const type = typeOf(site, expression);
  const arms = [expression.consequence, expression.alternative];
  return branch(site, path, expression.condition).flatMap((paths, index) =>
    paths
      .flatMap((taken) => evaluate(site, taken, arms[index]))
      .map(([next, value]): Result => {
        if (!isNumber(type)) return [next, convert(site, next, value, type, expression)];
        return [next, uncertain(convertNumber(site, next, asScalar(value), type, expression, true))];
      }),
  );
}

function assignment(site: Site, path: Path, expression: ExpressionOf<'assignment'>): Result[] {
  const { operator, target, value, isPostfix } = expression;
  const operands = new Operands(site, path);
  const places = placesOf(site, path, target);
  operands.next();
  const sides = places.flatMap(([located, place]) =>
    evaluate(site, located, value).map(([next, right]) => [next, place, right] as const),
  );
  operands.next();
  const parts = operands.close();
  operands.demandApart(parts, expression);
  // The store comes after the operands' values and calls, but not after their own stores. In `a = b = c`, both are alike.
  const stores = parts.flat().filter(({ kind, isInCall }) => kind === 'write' && !isInCall);
  if (!operator && value.kind === 'assignment' && !value.isPostfix) stores.pop();
  if (stores.length > 0) {
    const own = sides.map(([, place]) => ({ kind: 'write' as const, region: site.run.memory.layout.regionOf(place) }));
    operands.demandApart([stores, own], expression);
  }
  return sides.flatMap(([next, place, right]) => {
    const old = operator ? load(site, next, place, target) : right;
    const results: Result[] = operator ? operate(site, next, operator, old, right, expression) : [[next, right]];
    return results.map(([last, result]): Result => {
      const stored = convertToStore(site, last, result, place.type.target, expression);
      assign(site, last, place, stored, target);
      return [last, used(site, last, isPostfix ? old : stored)];
    });
  });
}

/** The place that the expression names. A value that has none, such as a returned struct, is given one. */
export function placesOf(site: Site, path: Path, expression: Expression): [Path, Pointer][] {
  const { run } = site;
  const placeOfName = (inner: Site, name: string) => {
    const meaning = lookUp(inner, name);
    if ('kind' in meaning) throw new Unmodelled(`the address of '${name}'`);
    return run.memory.layout.placeOf(meaning);
  };
  if (expression.kind === 'name') return [[path, placeOfName(site, expression.name)]];
  if (expression.kind === 'index') {
    const operands = evaluateAll(site, path, [expression.base, expression.index], expression);
    return operands.map(([next, [a, b]]) => [next, asPointer(pointerArithmetic(run, '+', a, b))]);
  }
  if (expression.kind === 'member') {
    return placesOf(site, path, expression.base).map(([next, place]) => [
      next,
      memberPlace(run, place, expression.field),
    ]);
  }
  if (expression.kind === 'unary' && expression.operator === '*') {
    return evaluate(site, path, expression.operand).map(([next, value]) => [next, asPointer(value)]);
  }
  const name = 'a compound literal';
  if (expression.kind === 'cast' && expression.operand.kind === 'list') {
    const flags = { isConstant: false, isStatic: false, isGhost: site.isGhost };
    const [inner, paths] = declare(site, [path], {
      ...expression,
      ...flags,
      name,
      length: undefined,
      initialiser: expression.operand,
    });
    return paths.map((next) => [next, placeOfName(inner, name)]);
  }
  return evaluate(site, path, expression).map(([next, value]) => [
    next,
    placeOfName(declareWith(site, next, TEMPORARY, value), TEMPORARY),
  ]);
}

/** The paths on which the condition holds, and those on which it fails. */
export function branch(site: Site, path: Path, condition: Expression): Branches {
  const { run } = site;
  if (condition.kind === 'unary' && condition.operator === '!')
    return branch(site, path, condition.operand).reverse() as Branches;
  const gather = (all: Branches[]) =>
    [0, 1].map((side) =>
      joinPaths(
        run,
        all.flatMap((each) => each[side]),
      ),
    ) as Branches;
  if (condition.kind === 'binary' && (condition.operator === '&&' || condition.operator === '||')) {
    const [yes, no] = branch(site, path, condition.left);
    const isAnd = condition.operator === '&&';
    const further = (isAnd ? yes : no).map((next) => branch(site, next, condition.right));
    return gather([isAnd ? [[], no] : [yes, []], ...further]);
  }
  const isComparison = condition.kind === 'binary' && COMPARISONS.has(condition.operator);
  const operands = evaluateAll(site, path, isComparison ? [condition.left, condition.right] : [condition], condition);
  const test = (next: Path, [a, b]: Value[]) => {
    if (!isComparison) return isTrue(run, next, a);
    const [x, y] = a.kind === 'scalar' && b.kind === 'scalar' ? convertOperands(site, next, a, b, condition) : [a, b];
    return compareValues(run, next, x, condition.operator, y);
  };
  return blaming(condition, () =>
    gather(operands.map(([next, values]) => split(site, next, test(next, values), textOf(condition)))),
  );
}

export function split({ run }: Site, path: Path, test: Proposition, text: string): Branches {
  const verdict = path.context.simplify(test);
  if (verdict === TRUE || verdict === FALSE) return verdict === TRUE ? [[path], []] : [[], [path]];
  const yes = { ...path, context: path.context.with(test, text) };
  return [[yes], [{ ...path, context: path.context.with(run.logic.not(test), `!(${text})`) }]];
}
