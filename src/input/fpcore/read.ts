/** FPCore 2: each core of a file becomes one problem. */
import type { Formula } from '../../expression/formula.js';
import { InputError } from '../../expression/input-error.js';
import type { Problem } from '../../expression/problem.js';
import { isFixedPoint } from '../../number/rounding.js';
import { type Execution, machineProblem, type Path } from '../machine/claims.js';
import type { MachineOptions } from '../machine/options.js';
import { type Input, Obstacle, type Program } from '../machine/program.js';
import { exactly, Trace } from '../machine/trace.js';
import { type Branching, Describing, everyPath, Merging, TooManyPaths } from './branching.js';
import { type Context, DEFAULT_CONTEXT, precisionOf, REAL_CONTEXT, within } from './context.js';
import { type Argument, type Core, coreOf, isSymbol } from './core.js';
import type { Datum } from './datum.js';
import { Environment } from './environment.js';
import { Interpreter } from './interpreter.js';
import { parseData } from './parse.js';
import { asCount, asTruth, componentsOf, formulaOf, type Value } from './value.js';

const MOST_ELEMENTS = 10_000;

export function readFpcore(text: string, options: MachineOptions = {}): Problem[] {
  const cores = parseData(text).map(coreOf);
  if (cores.length === 0) throw new InputError('the file holds no core', { line: 1, column: 1 });
  const callable = new Map<string, Core[]>();
  for (const core of cores) {
    if (core.identifier) callable.set(core.identifier, [...(callable.get(core.identifier) ?? []), core]);
  }
  return cores.map((core, index) => {
    const label = core.properties.get(':name');
    const name = label?.kind === 'string' ? label.text : (core.identifier ?? `core ${index + 1}`);
    const execute = (program: Program) => new CoreReader(core, callable, program, options).execute();
    return machineProblem({ name, position: core.position }, options, execute);
  });
}

/** One input, or an array of them. */
type Inputs = Input | Inputs[];

class CoreReader {
  private readonly context: Context;
  private readonly inputs = new Map<Argument, Inputs>();
  private readonly work = { done: 0 };
  private readonly declared: Input[] = [];

  constructor(
    private readonly core: Core,
    private readonly callable: ReadonlyMap<string, readonly Core[]>,
    private readonly program: Program,
    private readonly options: MachineOptions,
  ) {
    this.context = within(DEFAULT_CONTEXT, core.properties);
  }

  execute(): Execution {
    const { core, program } = this;
    for (const parameter of core.parameters) this.inputs.set(parameter, this.declare(parameter, parameter.name, 0));
    const precondition = core.properties.get(':pre');
    if (precondition) this.suppose(precondition);
    for (const input of this.declared) program.settle(input);
    const specification = core.properties.get(':spec');
    return { paths: this.paths(), specification: specification && this.merged(specification, REAL_CONTEXT) };
  }

  private declare(parameter: Argument, name: string, axis: number): Inputs {
    const { properties, dimensions, position } = parameter;
    const dimension = dimensions.at(axis);
    if (this.declared.length > MOST_ELEMENTS) throw new Obstacle(`${parameter.name} has too many elements`, position);
    if (!dimension) {
      const { type } = within(this.context, properties);
      const isReal = this.options.realInputs && type && !(isFixedPoint(type) && type.leastExponent === 0);
      const input = this.program.declare(name, isReal ? undefined : type, position);
      this.declared.push(input);
      return input;
    }
    if (dimension.kind !== 'number') throw new Obstacle(`the size of the input ${name} is not fixed`, position);
    const length = Math.min(
      asCount(exactly(this.program.terms.constant(dimension.value)), position),
      MOST_ELEMENTS + 2,
    );
    return Array.from({ length }, (_, i) => this.declare(parameter, `${name}[${i}]`, axis + 1));
  }

  /**
   * A precondition is read on the reals, unless it sets a precision itself.
   * A part that cannot be read is left out, which can only widen the bounds.
   */
  private suppose(precondition: Datum): void {
    const { program } = this;
    const isConjunction = precondition.kind === 'list' && isSymbol(precondition.items[0], 'and');
    const partial: [formula: Formula, conditions: Formula[]][] = [];
    for (const part of isConjunction ? precondition.items.slice(1) : [precondition]) {
      try {
        const trace = new Trace(program);
        const formula = formulaOf(
          asTruth(this.run(part, REAL_CONTEXT, new Describing(trace)), part.position),
          'computed',
        );
        const conditions = trace.conditions.computed.map((condition) => condition.formula);
        if (conditions.length === 0) program.suppose(formula);
        else partial.push([formula, conditions]);
      } catch (error) {
        if (!(error instanceof Obstacle)) throw error;
        program.warn(
          'ignored-precondition',
          `this part of the precondition is ignored: ${error.message}`,
          part.position,
        );
      }
    }
    // With an infinity or a NaN in it a test may hold where its formula does not, so it says nothing of such inputs.
    for (const [formula, conditions] of partial) {
      const ranges = program.evaluation();
      const parts = conditions.filter((condition) => ranges.holds(condition) !== true);
      program.suppose(parts.length === 0 ? formula : { kind: 'implies', parts: [{ kind: 'and', parts }, formula] });
    }
  }

  private paths(): Path[] {
    const { body } = this.core;
    try {
      const follow = (branching: Branching) => componentsOf(this.run(body, this.context, branching), body.position);
      return everyPath(() => new Trace(this.program), follow);
    } catch (error) {
      if (!(error instanceof TooManyPaths)) throw error;
      this.work.done = 0;
      return [this.merged(body, this.context)];
    }
  }

  private merged(expression: Datum, context: Context): Path {
    const trace = new Trace(this.program);
    const results = componentsOf(this.run(expression, context, new Merging(trace)), expression.position);
    return { results, choices: { computed: [], exact: [] }, conditions: trace.conditions };
  }

  private run(expression: Datum, context: Context, branching: Branching): Value {
    const environment = new Environment();
    for (const [{ name, properties }, inputs] of this.inputs) {
      const precision = context === REAL_CONTEXT ? undefined : precisionOf(within(context, properties));
      const enter = (entry: Inputs): Value =>
        Array.isArray(entry)
          ? entry.map(enter)
          : branching.trace.round(exactly(entry.variable, entry.type), precision, entry.position);
      environment.bind(name, enter(inputs));
    }
    return new Interpreter(this.callable, branching, environment, this.work).run(expression, context);
  }
}
