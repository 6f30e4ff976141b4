/** Executes FPCore on terms instead of numbers: calls are inlined and loops unrolled. */
import { InputError } from '../../expression/input-error.js';
import type { Position } from '../../expression/problem.js';
import { integer } from '../../number/rational.js';
import { INTEGER, isSubtype } from '../machine/number-type.js';
import { arityError } from '../machine/operations.js';
import { Obstacle } from '../machine/program.js';
import { exactly } from '../machine/trace.js';
import { type Recursion, unwind } from '../machine/unwind.js';
import type { Branching } from './branching.js';
import { type Context, precisionOf, within } from './context.js';
import { type Binding, bindingsOf, type Core, isSymbol, partsOf, splitProperties, symbolOf } from './core.js';
import { type Datum, digitsOf, type List } from './datum.js';
import { Environment } from './environment.js';
import { merged } from './merge.js';
import { applyAt, constantAt } from './primitives.js';
import {
  asCount,
  asTensor,
  asTruth,
  isTruth,
  joined,
  negated,
  type Test,
  type Truth,
  testOf,
  type Value,
} from './value.js';

type Steps<Result = Value> = Recursion<Value, Result>;

/** Loops and calls are followed for this many evaluations of an expression. */
const WORK_LIMIT = 300_000;
/** How many undecided tests may enclose one step, or one comparison. */
const GUARD_LIMIT = 100;

export class Interpreter {
  private readonly guards: Test[] = [];

  constructor(
    private readonly cores: ReadonlyMap<string, readonly Core[]>,
    private readonly branching: Branching,
    private environment: Environment,
    /** Shared by the runs through one program's paths. */
    private readonly work: { done: number },
  ) {}

  run(expression: Datum, context: Context): Value {
    return unwind(this.evaluate(expression, context));
  }

  private *evaluate(datum: Datum, context: Context): Steps {
    const { branching } = this;
    this.work.done++;
    if (datum.kind === 'number') return branching.trace.literal(datum.value, precisionOf(context), datum.position);
    if (datum.kind === 'symbol') {
      const { text: name, position } = datum;
      return this.environment.get(name) ?? constantAt({ name, position, context, branching });
    }
    if (datum.kind !== 'list' || datum.items.length === 0)
      throw new InputError('an expression is expected here', datum.position);
    const close = this.environment.open();
    const value = yield* this.form(datum, context);
    close();
    return value;
  }

  private *form(form: List, context: Context): Steps {
    const [head, ...operands] = form.items;
    const [name, position] = [symbolOf(head), head.position];
    const isSequential = name.endsWith('*');
    switch (name) {
      case 'digits':
        return this.branching.trace.literal(digitsOf(form), precisionOf(context), position);
      case '!': {
        const [properties, rest] = splitProperties(operands);
        if (rest.length !== 1) throw new InputError('(! properties expression) is expected here', form.position);
        return yield this.evaluate(rest[0], within(context, properties));
      }
      case 'if': {
        const [test, whenTrue, whenFalse] = partsOf(form, 'test then else');
        const truth = asTruth(yield this.evaluate(test, context), test.position);
        return yield* this.choose(truth, this.evaluate(whenTrue, context), this.evaluate(whenFalse, context), position);
      }
      case 'and':
      case 'or':
        return yield* this.connect(name, operands, context);
      case 'let':
      case 'let*': {
        const [bindings, body] = partsOf(form, 'bindings body');
        yield* this.bind(bindingsOf(bindings, 'name value'), 0, isSequential, context);
        return yield this.evaluate(body, context);
      }
      case 'while':
      case 'while*': {
        const [test, state, body] = partsOf(form, 'test bindings body');
        const bindings = bindingsOf(state, 'name initial update');
        yield* this.bind(bindings, 0, isSequential, context);
        return yield this.repeat({ test, bindings, body, isSequential, position }, context);
      }
      case 'for':
      case 'for*':
      case 'tensor*':
      case 'tensor':
        return yield* this.sweep(form, name, context);
    }
    const values: Value[] = [];
    for (const operand of operands) values.push(yield this.evaluate(operand, context));
    const [callee, namesake] = this.cores.get(name) ?? [];
    if (namesake) throw new InputError(`${name} names more than one core of this file`, position);
    if (callee) return yield* this.call(callee, values, context, position);
    return applyAt({ name, position, context, branching: this.branching }, values);
  }

  /** Binds each name to its expression number `stage`: one after the other, or all at once. */
  private *bind(bindings: readonly Binding[], stage: number, isSequential: boolean, context: Context): Steps<void> {
    const delayed: [string, Value][] = [];
    for (const { name, values } of bindings) {
      const value = yield this.evaluate(values[stage], context);
      if (!isTruth(value) && !Array.isArray(value)) this.branching.trace.program.name(value, name);
      if (isSequential) this.environment.bind(name, value);
      else delayed.push([name, value]);
    }
    for (const [name, value] of delayed) this.environment.bind(name, value);
  }

  private *connect(kind: 'and' | 'or', operands: readonly Datum[], context: Context): Steps {
    const truths: Truth[] = [];
    for (const operand of operands) {
      truths.push(asTruth(yield this.evaluate(operand, context), operand.position));
      if (truths.at(-1) === (kind === 'or')) break;
    }
    const truth = joined(kind, truths);
    if (typeof truth === 'boolean' || truth.depth <= GUARD_LIMIT) return truth;
    throw new Obstacle(`this test is nested more than ${GUARD_LIMIT} deep`, operands[0].position);
  }

  private *choose(truth: Truth, whenTrue: Steps, whenFalse: Steps, position: Position): Steps {
    if (typeof truth === 'boolean') return yield truth ? whenTrue : whenFalse;
    if (this.guards.length === GUARD_LIMIT) throw unbounded(position);
    const first = yield* this.guarded(truth, whenTrue);
    const second = yield* this.guarded(negated(truth) as Test, whenFalse);
    return merged(this.branching.trace.program, truth, first, second, position);
  }

  private *guarded(guard: Test, steps: Steps): Steps {
    const { trace } = this.branching;
    const outer = trace.guard;
    const close = this.environment.open();
    this.guards.push(guard);
    trace.guard = testOf((run) => ({ kind: 'and', parts: this.guards.map((test) => test[run]) }));
    const value = yield steps;
    this.guards.pop();
    trace.guard = outer;
    close();
    return value;
  }

  private *repeat(loop: Loop, context: Context): Steps {
    if (this.work.done > WORK_LIMIT) throw unbounded(loop.position);
    if (isSymbol(loop.test, 'TRUE') && !this.environment.get('TRUE'))
      throw new Obstacle('this loop never ends', loop.position);
    const truth = asTruth(yield this.evaluate(loop.test, context), loop.test.position);
    return yield* this.choose(truth, this.advance(loop, context), this.evaluate(loop.body, context), loop.position);
  }

  private *advance(loop: Loop, context: Context): Steps {
    yield* this.bind(loop.bindings, 1, loop.isSequential, context);
    return yield this.repeat(loop, context);
  }

  /** `for` and `tensor`, which run through every combination of their indices, the last one fastest. */
  private *sweep(form: List, name: string, context: Context): Steps {
    const parts = partsOf(form, name === 'tensor' ? 'indices body' : 'indices bindings body');
    const indices = bindingsOf(parts[0], 'name count');
    const state = name === 'tensor' ? [] : bindingsOf(parts[1], 'name initial update');
    const [body, isSequential, collects] = [parts[parts.length - 1], name.endsWith('*'), name.startsWith('tensor')];
    const counts: number[] = [];
    for (const { values } of indices) counts.push(asCount(yield this.evaluate(values[0], context), values[0].position));
    yield* this.bind(state, 0, isSequential, context);
    const total = counts.reduce((product, count) => product * count, 1);
    let elements: Value[] = [];
    for (let trip = 0; trip < total; trip++) {
      if (++this.work.done > WORK_LIMIT) throw unbounded(form.position);
      let stride = total;
      for (const [axis, index] of indices.entries()) {
        stride /= counts[axis];
        this.environment.bind(index.name, this.count(Math.floor(trip / stride) % counts[axis]));
      }
      yield* this.bind(state, 1, isSequential, context);
      if (collects) elements.push(yield this.evaluate(body, context));
    }
    if (!collects) {
      // As in the `while` that it stands for, an index ends one past its last trip.
      for (const [axis, index] of indices.entries()) this.environment.bind(index.name, this.count(counts[axis]));
      return yield this.evaluate(body, context);
    }
    for (const count of counts.slice(1).reverse()) {
      const flat = elements;
      elements = Array.from({ length: flat.length / count }, (_, i) => flat.slice(i * count, (i + 1) * count));
    }
    return elements;
  }

  /** The callee inherits the caller's context where it sets none. Its arguments are rounded as its inputs. */
  private *call(core: Core, values: readonly Value[], context: Context, position: Position): Steps {
    if (this.work.done > WORK_LIMIT) throw new Obstacle('this recursion is too deep to unroll', position);
    if (values.length !== core.parameters.length) {
      throw arityError(`${core.identifier}`, core.parameters.length, values.length, position);
    }
    const caller = this.environment;
    this.environment = new Environment();
    const inner = within(context, core.properties);
    for (const [i, { name, dimensions, properties }] of core.parameters.entries()) {
      this.environment.bind(name, this.entered(values[i], within(inner, properties), position));
      let slice = values[i];
      for (const dimension of dimensions) {
        const tensor = asTensor(slice, position);
        if (dimension.kind === 'symbol') this.environment.bind(dimension.text, this.count(tensor.length));
        slice = tensor[0] ?? [];
      }
    }
    const result = yield this.evaluate(core.body, inner);
    this.environment = caller;
    const { type } = context;
    const isWider = (value: Value): boolean =>
      Array.isArray(value)
        ? value.some(isWider)
        : !isTruth(value) && !!type && !(value.type && isSubtype(value.type, type));
    if (isWider(result)) {
      const message = `the result of ${core.identifier} is not rounded to ${type?.name}; if it should be, write a cast`;
      this.branching.trace.program.warn('unrounded-call', message, position);
    }
    return result;
  }

  private entered(value: Value, context: Context, position: Position): Value {
    if (Array.isArray(value)) return value.map((slice) => this.entered(slice, context, position));
    return isTruth(value) ? value : this.branching.trace.round(value, precisionOf(context), position);
  }

  private count(n: number): Value {
    return exactly(this.branching.trace.program.terms.constant(integer(n)), INTEGER);
  }
}

interface Loop {
  readonly test: Datum;
  readonly bindings: readonly Binding[];
  readonly body: Datum;
  readonly isSequential: boolean;
  readonly position: Position;
}

function unbounded(position: Position): Obstacle {
  return new Obstacle('this loop or nest of tests has no bound small enough to unroll it', position);
}
