/** FPTaylor's input files: each item under `Expressions` becomes one problem. */
import { InputError } from '../../expression/input-error.js';
import type { Problem } from '../../expression/problem.js';
import { machineProblem } from '../machine/claims.js';
import type { MachineOptions } from '../machine/options.js';
import { Trace } from '../machine/trace.js';
import { Lowering, type Names } from './lowering.js';
import { parseTasks } from './parse.js';
import type { Definition, Expression, Item, Variable } from './tree.js';

export function readFptaylor(text: string, options: MachineOptions = {}): Problem[] {
  const problems = parseTasks(text).flatMap((items) => {
    const names = namesOf(items);
    const results = items.filter((item): item is Definition => item.kind === 'result');
    return results.map((result, index) => problemOf(result, index, items, names, options));
  });
  if (problems.length === 0)
    throw new InputError('there is nothing under Expressions to bound', { line: 1, column: 1 });
  return problems;
}

function problemOf(result: Definition, index: number, items: readonly Item[], names: Names, options: MachineOptions) {
  const heading = { name: result.name ?? `Expression ${index + 1}`, position: result.position };
  return machineProblem(heading, options, (program) => {
    const trace = new Trace(program);
    const lowering = new Lowering(trace, names, options);
    for (const item of items) {
      if (item.kind === 'variable') lowering.declare(item);
    }
    const results = new Map([['', lowering.valueOf(result)]]);
    const conditions = { computed: [...trace.conditions.computed], exact: [...trace.conditions.exact] };
    for (const item of items) {
      if (item.kind === 'constraint') lowering.constrain(item);
    }
    return { paths: [{ choices: { computed: [], exact: [] }, conditions, results }] };
  });
}

/** Ties each use of a name to the latest declaration before it, which there must be. */
function namesOf(items: readonly Item[]): Names {
  const declared = new Map<string, Definition | Variable>();
  const uses = new Map<Expression, Definition | Variable>();
  for (const item of items) {
    const pending = expressionsOf(item);
    for (const expression of pending) {
      if (expression.kind === 'call') pending.push(...expression.operands);
      else if (expression.kind === 'rounded') pending.push(expression.operand, ...numbersOf(expression));
      else if (expression.kind === 'name') {
        const declaration = declared.get(expression.name);
        if (!declaration) throw new InputError(`${expression.name} is not defined`, expression.position);
        uses.set(expression, declaration);
      }
    }
    if (item.kind === 'constraint' || item.name === undefined) continue;
    const earlier = declared.get(item.name);
    if (earlier && item.kind !== 'result') {
      throw new InputError(`${item.name} is already declared on line ${earlier.position.line}`, item.position);
    }
    declared.set(item.name, item);
  }
  return uses;
}

function expressionsOf(item: Item): Expression[] {
  if (item.kind === 'constraint') return [...item.sides];
  if (item.kind !== 'variable') return [item.body, ...numbersOf(item)];
  return item.uncertainty ? [...item.ends, item.uncertainty] : [...item.ends];
}

/** A rounding's parameters, apart from the mode. */
function numbersOf({ operator }: Pick<Definition, 'operator'>): Expression[] {
  return operator?.parameters.filter((_, i) => i !== (operator.format ? 0 : 1)) ?? [];
}
