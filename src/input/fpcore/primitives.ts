/** FPCore's constants, and its operations on values. */
import { InputError } from '../../expression/input-error.js';
import type { Position } from '../../expression/problem.js';
import type { Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';
import { integer } from '../../number/rational.js';
import { INTEGER } from '../machine/number-type.js';
import { arityError, integerPart, isBasic, NEGATION, OPERATIONS, type Operation } from '../machine/operations.js';
import { Obstacle } from '../machine/program.js';
import { type Relation, related } from '../machine/relation.js';
import { exactly, type Quantity } from '../machine/trace.js';
import type { Branching } from './branching.js';
import { type Context, precisionOf } from './context.js';
import { asCount, asQuantity, asTensor, asTruth, joined, negated, type Truth, testOf, type Value } from './value.js';

const pi = (t: TermStore) => t.call('pi', []);
const logOf = (t: TermStore, n: number) => t.call('log', [t.integer(n)]);

const CONSTANTS: ReadonlyMap<string, (t: TermStore) => Term> = new Map([
  ['E', (t) => t.call('exp', [t.integer(1)])],
  ['LOG2E', (t) => t.div(t.integer(1), logOf(t, 2))],
  ['LOG10E', (t) => t.div(t.integer(1), logOf(t, 10))],
  ['LN2', (t) => logOf(t, 2)],
  ['LN10', (t) => logOf(t, 10)],
  ['PI', pi],
  ['PI_2', (t) => t.div(pi(t), t.integer(2))],
  ['PI_4', (t) => t.div(pi(t), t.integer(4))],
  ['M_1_PI', (t) => t.div(t.integer(1), pi(t))],
  ['M_2_PI', (t) => t.div(t.integer(2), pi(t))],
  ['M_2_SQRTPI', (t) => t.div(t.integer(2), t.sqrt(pi(t)))],
  ['SQRT2', (t) => t.sqrt(t.integer(2))],
  ['SQRT1_2', (t) => t.div(t.sqrt(t.integer(2)), t.integer(2))],
]);

const { min, max, ...SHARED_WITH_C } = OPERATIONS;
const NUMERIC: ReadonlyMap<string, Operation> = new Map([
  ...Object.entries(SHARED_WITH_C),
  ['fmin', min],
  ['fmax', max],
  ['floor', integerPart('dn')],
  ['ceil', integerPart('up')],
  ['trunc', integerPart('zr')],
  ['round', integerPart('na')],
]);

const RELATIONS: readonly string[] = ['<', '<=', '>', '>=', '==', '!='] satisfies Relation[];
const UNSUPPORTED = ['erf', 'erfc', 'tgamma', 'lgamma', 'signbit', 'isnormal'];

/** Where an operation or a constant is written. */
export interface Site {
  readonly name: string;
  readonly position: Position;
  readonly context: Context;
  readonly branching: Branching;
}

export function constantAt({ name, position, context, branching: { trace } }: Site): Value {
  if (name === 'TRUE' || name === 'FALSE') return name === 'TRUE';
  if (name === 'INFINITY' || name === 'NAN') throw new Obstacle(`${name} is not a real number`, position);
  const build = CONSTANTS.get(name);
  if (!build) throw new InputError(`${name} is not defined`, position);
  return trace.round(exactly(build(trace.program.terms)), precisionOf(context), position);
}

export function applyAt(site: Site, operands: readonly Value[]): Value {
  const { name, position, context, branching } = site;
  const { trace } = branching;
  const expect = (count: number) => {
    if (operands.length !== count) throw arityError(name, count, operands.length, position);
  };
  const numbers = () => operands.map((operand) => asQuantity(operand, position));
  const count = (n: number) => trace.literal(integer(n), { type: INTEGER, direction: 'ne' }, position);
  const operation = numericOperation(site, operands.length);
  if (operation) {
    if (context.hasLibrary && context.type && !isBasic(name)) {
      throw new Obstacle(`the error of ${name} in the :math-library is not known`, position);
    }
    const operate = (...given: Quantity[]) =>
      trace.round(trace.apply(operation, given, context.type, position), precisionOf(context), position);
    // Sums and products of several terms are no part of the standard, but other tools accept them.
    if (operands.length > 2 && '+-*/'.includes(name)) {
      return numbers().reduce((left, right) => operate(left, right));
    }
    expect(operation.arity);
    return operate(...numbers());
  }
  if (RELATIONS.includes(name)) return compareAll(site, name as Relation, numbers());
  switch (name) {
    case 'cast':
      expect(1);
      return trace.round(numbers()[0], precisionOf(context), position);
    case 'not':
      expect(1);
      return negated(asTruth(operands[0], position));
    // Every value is proved finite.
    case 'isfinite':
    case 'isinf':
    case 'isnan':
      expect(1);
      return name === 'isfinite';
    case 'array':
      return [...operands];
    case 'dim':
      expect(1);
      return count(shapeOf(operands[0]).length);
    case 'size':
      expect(2);
      return count(element(shapeOf(operands[0]), operands[1], position));
    case 'ref':
      if (operands.length < 2) expect(2);
      return operands.reduce((tensor, index) => element(asTensor(tensor, position), index, position));
    default:
      if (UNSUPPORTED.includes(name)) throw new Obstacle(`${name} is not supported`, position);
      throw new InputError(`${name} is neither an operation nor a core of this file`, position);
  }
}

function numericOperation({ name, context }: Site, arity: number): Operation | undefined {
  if (name === '-' && arity === 1) return NEGATION;
  return name === 'nearbyint' ? integerPart(context.direction) : NUMERIC.get(name);
}

/** `!=` relates every pair of its operands; the others relate neighbours. */
function compareAll({ branching, position, name }: Site, relation: Relation, operands: readonly Quantity[]): Truth {
  if (operands.length < 2) throw new InputError(`${name} takes at least 2 arguments`, position);
  const { terms } = branching.trace.program;
  const truths: Truth[] = [];
  for (const [i, left] of operands.entries()) {
    for (const right of operands.slice(i + 1, relation === '!=' ? undefined : i + 2)) {
      const test = testOf((run) => related(terms, left[run], relation, right[run]));
      const truth = branching.decide(test, position);
      if (truth === false) return false;
      truths.push(truth);
    }
  }
  return joined('and', truths);
}

function shapeOf(value: Value): number[] {
  const shape: number[] = [];
  for (let slice = value; Array.isArray(slice); slice = slice[0]) shape.push(slice.length);
  return shape;
}

function element<Item>(items: readonly Item[], index: Value, position: Position): Item {
  const i = asCount(index, position);
  if (i >= items.length) throw new Obstacle(`the index ${i} is out of range`, position);
  return items[i];
}
