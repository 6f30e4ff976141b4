/** Gives FPTaylor's expressions their meaning. A definition is built when it is first used, so unused ones cost nothing. */
import { rationalValue } from '../../expression/constant.js';
import { atom } from '../../expression/formula.js';
import { InputError } from '../../expression/input-error.js';
import type { Position } from '../../expression/problem.js';
import { bounded } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { interval, symmetric } from '../../number/interval.js';
import { compare, type Rational } from '../../number/rational.js';
import { BINARY_TYPES, INTEGER, type NumberType } from '../machine/number-type.js';
import { arityError, integerPart, NEGATION, OPERATIONS, type Operation, RECIPROCAL } from '../machine/operations.js';
import type { MachineOptions } from '../machine/options.js';
import { Obstacle } from '../machine/program.js';
import { related } from '../machine/relation.js';
import { exactly, type Quantity, type Trace } from '../machine/trace.js';
import { type Recursion, unwind } from '../machine/unwind.js';
import { modelOf, Rounder, type RoundingModel, typeOfFormat } from './rounding.js';
import type { Constraint, Definition, Expression, RoundingOperator, Variable } from './tree.js';

const { fabs, pow, ...SHARED_WITH_C } = OPERATIONS;
const inverses = (names: readonly (keyof typeof OPERATIONS)[], prefixes: readonly string[]) =>
  names.flatMap((name) => prefixes.map((prefix) => [prefix + name.slice(1), OPERATIONS[name]] as const));

/** The greatest power of two that is less than |x|, with the sign of x: half of x rounded outward to one bit. */
const FLOOR_POWER2: Operation = {
  arity: 1,
  build: (t, x) => t.div(t.round({ precision: 1, leastExponent: -Infinity, direction: 'aw' }, x), t.integer(2)),
};

/** x − y, but 0 where each is within a factor 2 of the other, which is where (x − 2y)(2x − y) ≤ 0. */
const SUB2: Operation = {
  arity: 2,
  build: (t, x, y) => {
    const twice = (term: Term) => t.mul(t.integer(2), term);
    const product = t.mul(t.sub(x, twice(y)), t.sub(twice(x), y));
    const clamped = t.call('min', [t.call('max', [product, t.integer(0)]), t.integer(1)]);
    return t.mul(t.sub(x, y), integerPart('up').build(t, clamped));
  },
};

const FUNCTIONS: ReadonlyMap<string, Operation> = new Map([
  ...Object.entries(SHARED_WITH_C),
  ...inverses(['asin', 'acos', 'atan'], ['arc']),
  ...inverses(['asinh', 'acosh', 'atanh'], ['ar', 'arc', 'arg']),
  ['abs', fabs],
  ['^', pow],
  ['pow', pow],
  ['inv', RECIPROCAL],
  ['floor_power2', FLOOR_POWER2],
  ['sub2', SUB2],
  ['unary -', NEGATION],
]);

const TYPES: ReadonlyMap<string, NumberType | undefined> = new Map([
  ['real', undefined],
  ['int', INTEGER],
  ...[...BINARY_TYPES].map(([bits, type]) => [`float${bits}`, type] as const),
]);

/** What each use of a name refers to. */
export type Names = ReadonlyMap<Expression, Definition | Variable>;

export class Lowering {
  private readonly values = new Map<Definition | Variable, Quantity>();
  /** The inputs that are rounded on entry, to this type, unless the file rounds them itself. */
  private readonly entryTypes = new Map<Quantity, NumberType>();
  private readonly rounder: Rounder;

  constructor(
    private readonly trace: Trace,
    private readonly names: Names,
    private readonly options: MachineOptions,
  ) {
    this.rounder = new Rounder(trace);
  }

  declare(variable: Variable): void {
    const { program } = this.trace;
    const { name, position, uncertainty } = variable;
    const type = this.typeOf(variable);
    const isReal = this.options.realInputs && !variable.type && type !== INTEGER;
    // An uncertain input is a number of its type, but the true value that it stands for need not be one.
    const isUncertain = uncertainty !== undefined && this.options.uncertainty;
    const input = program.declare(name, isReal || isUncertain ? undefined : type, position);
    const [lower, upper] = variable.ends.map((end) => this.constantOf(end));
    if (compare(lower, upper) > 0) throw new InputError(`the range of ${name} is empty`, position);
    program.suppose(atom(bounded(input.variable, interval(lower, upper))));
    program.settle(input);
    let value = exactly(input.variable, isUncertain && !isReal ? type : input.type);
    if (uncertainty) value = this.perturbed(value, variable, uncertainty);
    if (type && !value.type) this.entryTypes.set(value, type);
    this.values.set(variable, value);
  }

  /** A constraint speaks of the inputs, so it is read without rounding and requires nothing. */
  constrain({ sides, relation }: Constraint): void {
    const { program } = this.trace;
    const [left, right] = sides.map((side) => unwind(this.evaluate(side, undefined)).exact);
    program.suppose(related(program.terms, left, relation, right));
  }

  valueOf(definition: Definition): Quantity {
    return unwind(this.define(definition));
  }

  private typeOf({ type, format, position }: Variable): NumberType | undefined {
    if (format && type?.text !== 'float') throw new InputError("only 'float' takes a format", position);
    if (format) return typeOfFormat(format);
    const name = type?.text ?? this.options.defaultVarType ?? 'float64';
    if (TYPES.has(name)) return TYPES.get(name);
    throw new InputError(`${name} is not a type: use one of ${[...TYPES.keys()].join(', ')}`, position);
  }

  private perturbed(value: Quantity, { name, position }: Variable, uncertainty: Expression): Quantity {
    const { program } = this.trace;
    const radius = this.constantOf(uncertainty);
    if (radius.sign < 0) throw new InputError('an uncertainty cannot be negative', uncertainty.position);
    if (!this.options.uncertainty) {
      const message = `the uncertainty of ${name} is ignored without --uncertainty`;
      program.warnings.push({ code: 'ignored-uncertainty', message, position });
      return value;
    }
    const offset = program.terms.variable(`${name}.uncertainty`);
    const computed = program.terms.add(value.exact, offset);
    program.suppose(atom(bounded(offset, symmetric(radius))));
    program.positions.set(computed, uncertainty.position);
    if (value.type) program.supposeTyped(computed, value.type);
    return { ...value, computed };
  }

  private constantOf(expression: Expression): Rational {
    const value = rationalValue(unwind(this.evaluate(expression, undefined)).computed);
    if (value) return value;
    throw new InputError('a rational constant is expected here', expression.position);
  }

  private modelOf(operator: RoundingOperator): RoundingModel | undefined {
    return modelOf(operator, this.options.defaultRnd ?? 'rnd64', (expression) => this.constantOf(expression));
  }

  private *define(definition: Definition): Recursion<Quantity> {
    const known = this.values.get(definition);
    if (known) return known;
    const { name, operator, body } = definition;
    const value = yield this.evaluate(body, operator && this.modelOf(operator));
    if (name !== undefined) this.trace.program.name(value, name);
    this.values.set(definition, value);
    return value;
  }

  /** The model of a `rnd=` rounds each operation, literal and name, but does not enter an explicit rounding. */
  private *evaluate(expression: Expression, model: RoundingModel | undefined): Recursion<Quantity> {
    if (expression.kind === 'rounded') {
      const explicit = this.modelOf(expression.operator);
      if (!explicit || expression.operand.kind === 'rounded') {
        return this.round(yield this.evaluate(expression.operand, undefined), explicit, expression.position);
      }
      return this.round(yield this.unrounded(expression.operand, undefined), explicit, expression.position);
    }
    return this.round(yield this.unrounded(expression, model), model, expression.position);
  }

  private *unrounded(
    expression: Exclude<Expression, { kind: 'rounded' }>,
    model: RoundingModel | undefined,
  ): Recursion<Quantity> {
    const { position } = expression;
    if (expression.kind === 'number') return this.trace.literal(expression.value, undefined, position);
    const { name } = expression;
    if (expression.kind === 'name') {
      const item = this.names.get(expression) as Definition | Variable;
      return item.kind === 'variable' ? (this.values.get(item) as Quantity) : yield this.define(item);
    }
    const operation = operationOf(name, expression.operands.length, position);
    const operands: Quantity[] = [];
    for (const [i, operand] of expression.operands.entries()) {
      const isExponent = name === '^' && i === 1;
      operands.push(yield this.evaluate(operand, isExponent ? undefined : model));
    }
    return this.trace.apply(operation, operands, model?.type, position);
  }

  private round(quantity: Quantity, model: RoundingModel | undefined, position: Position): Quantity {
    if (model) return this.rounder.apply(model, quantity, position);
    const type = this.entryTypes.get(quantity);
    return this.trace.round(quantity, type && { type, direction: 'ne' }, position);
  }
}

function operationOf(name: string, arity: number, position: Position): Operation {
  if (name === 'interval') throw new Obstacle(`${name} is not supported`, position);
  const operation = FUNCTIONS.get(name);
  if (!operation) throw new InputError(`${name} is not a function`, position);
  if (operation.arity !== arity) throw arityError(name, operation.arity, arity, position);
  return operation;
}
