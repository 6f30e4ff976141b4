/** The terms of annotations, on reals and unbounded integers. They have no effects, and never fork a path. */
import { toInteger } from '../model/algebra.js';
import { integerOperation, wrapped } from '../model/integers.js';
import type { State, Store } from '../model/memory.js';
import {
  asPointer,
  asScalar,
  contentOf,
  fieldOf,
  memberPlace,
  pointerArithmetic,
  toPointer,
} from '../model/pointers.js';
import { type Proposition, TRUE } from '../model/proposition.js';
import { Unmodelled } from '../model/symbols.js';
import { type Cell, lift, type Pointer, type Scalar, uniform, type Value } from '../model/value.js';
import { isOperator, OPERATIONS } from '../run/floating.js';
import { binding, blaming, type Site } from '../run/run.js';
import { lookUp, meaningOf } from '../run/variables.js';
import type { Definition, Expression, ExpressionOf } from '../syntax/tree.js';
import { BOOL, cellCount, DOUBLE, INTEGER, isNumber, REAL, type Type } from '../syntax/types.js';
import { builtinTerm } from './builtins.js';
import { isPredicate, predicateOf } from './predicates.js';

/** Where an annotation is read. */
export interface Standpoint extends Site, State {
  /** The logic definitions that are being unfolded. */
  readonly unfolding: readonly Definition[];
}

export function assuming(view: Standpoint, proposition: Proposition): Standpoint {
  return { ...view, context: view.context.with(proposition) };
}

export function termOf(view: Standpoint, expression: Expression): Value {
  return blaming(expression, () => {
    if (!isPredicate(view, expression)) return plainTerm(view, expression);
    const [yes, no] = [1, 0].map((bit) => uniform(BOOL, view.run.algebra.integer(bit)));
    return view.run.symbols.select(predicateOf(view, expression), yes, no, 'truth');
  });
}

export function scalarOf(view: Standpoint, expression: Expression): Scalar {
  return blaming(expression, () => asScalar(termOf(view, expression)));
}

function plainTerm(view: Standpoint, expression: Expression): Value {
  const { run } = view;
  const inner = transparent(view, expression);
  if (inner) {
    const value = termOf(inner.view, inner.body);
    return inner.type ? passed(view, value, inner.type) : value;
  }
  switch (expression.kind) {
    case 'number': {
      const { type, value } = expression;
      const exact = uniform(type.kind === 'integer' ? INTEGER : REAL, run.algebra.terms.constant(value));
      return type.kind === 'float' && type !== DOUBLE ? cast(view, exact, type) : exact;
    }
    case 'name': {
      if (expression.name[0] === '\\' && expression.name !== '\\result') return builtinTerm(view, expression.name, []);
      const meaning = lookUp(view, expression.name);
      if (!('kind' in meaning)) return valueAt(view, run.memory.layout.placeOf(meaning));
      return meaning.kind === 'scalar' && meaning.type.kind === 'integer'
        ? uniform(meaning.type, view.context.settled(meaning.computed))
        : meaning;
    }
    case 'index':
      return valueAt(view, placeOf(view, expression));
    case 'member':
      return member(view, expression);
    case 'unary':
      return unary(view, expression);
    case 'binary':
      if (
        /^[&|^]$/.test(expression.operator) &&
        isPredicate(view, expression.left) !== isPredicate(view, expression.right)
      ) {
        throw new Unmodelled(`'${expression.operator}' between a number and a test, which binds tighter,`);
      }
      return arithmetic(view, expression.operator, termOf(view, expression.left), termOf(view, expression.right));
    case 'conditional':
      return conditional(view, expression);
    case 'cast':
      return cast(view, termOf(view, expression.operand), expression.type);
    case 'call':
      if (expression.callee[0] !== '\\') throw new Unmodelled(`the undefined logic function '${expression.callee}'`);
      return builtinTerm(view, expression.callee, expression.operands);
    default:
      throw new Unmodelled(`a ${expression.kind} in this place`);
  }
}

/** An element of `\old(a)` is read where the array was. */
function valueAt({ run, context, store: current }: Standpoint, place: Pointer): Value {
  const [type, store] = [place.type.target, place.array?.store ?? current];
  const value = contentOf(run, { context, store }, place);
  return type.kind === 'array' ? { ...asPointer(value), array: { type, store } } : value;
}

/** An array that is used as a pointer is read wherever the pointer is. */
function addressOf(value: Value): Value {
  return value.kind === 'pointer' ? { ...value, array: undefined } : value;
}

export function definitionOf(view: Standpoint, expression: Expression): Definition | undefined {
  if (expression.kind === 'call') return view.run.program.definitions.get(expression.callee);
  const isFree = expression.kind === 'name' && !meaningOf(view, expression.name);
  return isFree ? view.run.program.definitions.get(expression.name) : undefined;
}

/** For `\let`, `\old`, `\at` and the use of a definition: the expression that it stands for, and where to read it. */
export function transparent(
  view: Standpoint,
  expression: Expression,
): { view: Standpoint; body: Expression; type?: Type | undefined } | undefined {
  if (expression.kind === 'let')
    return { view: binding(view, expression.name, termOf(view, expression.value)), body: expression.body };
  const operands = expression.kind === 'call' ? expression.operands : [];
  if (expression.kind === 'call' && (expression.callee === '\\old' || expression.callee === '\\at')) {
    if (operands.length > (expression.callee === '\\old' ? 1 : 2)) {
      throw new Unmodelled(`'${expression.callee}' with ${operands.length} arguments`);
    }
    const label = expression.callee === '\\old' ? 'Pre' : operands[1]?.kind === 'name' ? operands[1].name : '';
    return { view: { ...view, store: storeAt(view, label) }, body: operands[0] };
  }
  const definition = definitionOf(view, expression);
  const label = expression.kind === 'call' ? expression.label : undefined;
  if (!definition && label && label !== 'Here') throw new Unmodelled(`the label '${label}' on this function`);
  if (!definition) return undefined;
  const { name, parameters, body, type } = definition;
  if (operands.length !== parameters.length)
    throw new Unmodelled(`a use of '${name}' with ${operands.length} arguments`);
  if (view.unfolding.includes(definition)) throw new Unmodelled(`recursion in the definition of '${name}'`);
  const store = label ? storeAt(view, label) : view.store;
  const labels = new Map([
    ['Here', store],
    [definition.label ?? 'Here', store],
  ]);
  let inner: Standpoint = { ...view, scope: undefined, store, labels, unfolding: [...view.unfolding, definition] };
  for (const [index, parameter] of parameters.entries()) {
    inner = binding(inner, parameter.name, passed(view, termOf(view, operands[index]), parameter.type));
  }
  return { view: inner, body, type };
}

function storeAt({ labels }: Standpoint, label: string): Store {
  const store = labels.get(label === 'Old' ? 'Pre' : label);
  if (!store) throw new Unmodelled(`the label '${label}' in this place`);
  return store;
}

/** The argument or the result of a definition. ACSL converts it only where its value stays. */
function passed(view: Standpoint, value: Value, type: Type): Value {
  if (type.kind === 'array') return toPointer(view.run, value, type.element);
  const result = cast(view, value, type);
  if (value.kind === 'scalar' && result.kind === 'scalar' && result.computed !== value.computed) {
    throw new Unmodelled('a conversion without a cast that may change the value');
  }
  return result;
}

export function placeOf(view: Standpoint, expression: Expression): Pointer {
  const { run } = view;
  return blaming(expression, () => {
    if (expression.kind === 'index') {
      return asPointer(pointerArithmetic(run, '+', termOf(view, expression.base), termOf(view, expression.index)));
    }
    if (expression.kind === 'member') return memberPlace(run, placeOf(view, expression.base), expression.field);
    if (expression.kind === 'unary' && expression.operator === '*') return asPointer(termOf(view, expression.operand));
    const meaning = expression.kind === 'name' ? lookUp(view, expression.name) : undefined;
    if (!meaning || 'kind' in meaning) throw new Unmodelled('the address of a value');
    return run.memory.layout.placeOf(meaning);
  });
}

/** Whether the expression names memory. A parameter in a contract, or `\result`, is only a value. */
export function hasPlace(view: Standpoint, expression: Expression): boolean {
  if (expression.kind === 'member') return hasPlace(view, expression.base);
  if (expression.kind === 'name') return !('kind' in (meaningOf(view, expression.name) ?? REAL));
  return expression.kind === 'index' || (expression.kind === 'unary' && expression.operator === '*');
}

function member(view: Standpoint, expression: ExpressionOf<'member'>): Value {
  const { run } = view;
  if (hasPlace(view, expression)) return valueAt(view, placeOf(view, expression));
  const whole = termOf(view, expression.base);
  const [type, offset] = fieldOf(whole.type, expression.field);
  const cells = whole.kind === 'aggregate' ? whole.cells.slice(offset, offset + cellCount(type)) : [];
  if (type.kind !== 'array') return type.kind === 'struct' ? { kind: 'aggregate', type, cells } : cells[0];
  return valueAt(view, run.memory.constant(expression.field, { kind: 'aggregate', type, cells }));
}

function unary(view: Standpoint, expression: ExpressionOf<'unary'>): Value {
  const { run } = view;
  const { operator, operand } = expression;
  if (operator === '*') return valueAt(view, placeOf(view, expression));
  if (operator === '&') return addressOf(placeOf(view, operand));
  const constant = (n: number) => uniform(INTEGER, run.algebra.integer(n));
  return arithmetic(view, operator === '+' ? '+' : '-', constant(operator === '~' ? -1 : 0), termOf(view, operand));
}

function arithmetic(view: Standpoint, operator: string, a: Value, b: Value): Value {
  const { run } = view;
  if (a.kind !== 'scalar' || b.kind !== 'scalar') return addressOf(pointerArithmetic(run, operator, a, b));
  if (a.type.kind === 'integer' && b.type.kind === 'integer') {
    const result = uniform(INTEGER, integerOperation(run.symbols, view.context, operator, a.computed, b.computed));
    const relation = operator === '%' ? '!=' : operator === '<<' || operator === '>>' ? '>=' : undefined;
    const isDefined = relation
      ? view.context.simplify(run.logic.compare(b.computed, relation, run.algebra.zero))
      : TRUE;
    if (isDefined === TRUE) return result;
    return run.symbols.select(isDefined, result, run.symbols.unspecified(operator, a.computed, b.computed), 'result');
  }
  if (!isOperator(operator)) throw new Unmodelled(`'${operator}' on numbers that are not integers`);
  return lift(REAL, [a, b], (x, y) => run.algebra[OPERATIONS[operator]](x, y));
}

function conditional(view: Standpoint, { condition, consequence, alternative }: ExpressionOf<'conditional'>): Value {
  const { symbols, logic } = view.run;
  const test = view.context.simplify(predicateOf(view, condition));
  const arms = [termOf(assuming(view, test), consequence), termOf(assuming(view, logic.not(test)), alternative)];
  if (arms.some((arm) => arm.kind === 'aggregate' || (arm.kind === 'pointer' && arm.array))) {
    throw new Unmodelled('a choice between structs or arrays');
  }
  const type = arms.every((arm) => arm.type.kind === 'integer') ? INTEGER : REAL;
  const [yes, no] = arms.map((arm) => (arm.kind === 'scalar' ? cast(view, arm, type) : arm) as Cell);
  return symbols.select(test, yes, no, 'choice');
}

export function cast(view: Standpoint, value: Value, type: Type): Value {
  const { run } = view;
  const { algebra } = run;
  if (type.kind === 'pointer') return toPointer(run, addressOf(value), type.target);
  if (value.type === type) return value;
  if (!isNumber(type)) throw new Unmodelled(type.kind === 'foreign' ? type.name : 'this conversion');
  const number = asScalar(value);
  if (type.kind === 'integer') {
    const whole = type === BOOL ? number.computed : algebra.round(toInteger('zr'), number.computed);
    return uniform(type, wrapped(run.symbols, view.context, whole, type));
  }
  const fits = type.kind === 'real' || (number.type.kind === 'float' && number.type.bytes <= type.bytes);
  return {
    ...number,
    type,
    computed: fits ? number.computed : algebra.round({ ...type.format, direction: 'ne' }, number.computed),
  };
}
