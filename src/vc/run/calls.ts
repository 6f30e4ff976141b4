/** Calls. One uses the callee's contract if it has one, else its body, else what is known of the library. */
import { assumptionOf, contractSite, demand, resultSite, standpoint, statementOf } from '../logic/clauses.js';
import { regionsOf } from '../logic/locations.js';
import { FALSE, TRUE } from '../model/proposition.js';
import type { Region } from '../model/region.js';
import { Unmodelled } from '../model/symbols.js';
import { cellsOf, NOTHING, uniform, type Value } from '../model/value.js';
import { type Span, textOf } from '../source/token.js';
import type { CFunction, Contract, Expression, ExpressionOf, Statement } from '../syntax/tree.js';
import { INT } from '../syntax/types.js';
import { convertToStore } from './arithmetic.js';
import { branch, evaluateAll } from './expressions.js';
import { libraryFunction } from './library.js';
import { Operands } from './order.js';
import { ensureSafe, labelAt, type Path, type Result, release, type Site } from './run.js';
import { used } from './spills.js';
import { execute } from './statements.js';
import { declareWith, meaningOf, noteChange } from './variables.js';

const PRINTING = new Set(['printf', 'puts', 'putchar']);
const ENDING = new Set(['abort', 'exit']);
const RECURSION_LIMIT = 64;

export function call(site: Site, path: Path, expression: ExpressionOf<'call'>): Result[] {
  const { callee: name, operands } = expression;
  if (meaningOf(site, name)) throw new Unmodelled('a call through a pointer');
  const declared = site.run.program.functions.get(name);
  const own = declared?.contract || declared?.body ? declared : undefined;
  if (!own && name === 'assert' && operands.length === 1) return asserted(site, path, operands[0]);
  if (own?.body && (own.settings.target === 'any') !== (site.settings.target === 'any')) {
    // One side would take the other's values to have no extra bits.
    throw new Unmodelled(
      `a call from the target ${site.settings.target} to '${name}', whose target is ${own.settings.target},`,
    );
  }
  if (own?.contract && site.isGhost) throw new Unmodelled(`a ghost call of '${name}', which may not return,`);
  const library = libraryFunction(name, declared);
  const types = own?.parameters.map(({ type }) => type) ?? library?.parameters;
  return evaluateAll(site, path, operands, expression).flatMap(([next, given]): Result[] => {
    if (!types) {
      if (ENDING.has(name) && !site.isGhost) return [];
      // With `%n`, printf writes through its argument.
      const mayWrite = given.some((value) => value.kind === 'pointer' && value.type.target.kind === 'integer');
      if (PRINTING.has(name) && !mayWrite) return [[next, site.run.symbols.unknown(INT, name)]];
      throw new Unmodelled(`a call of '${name}', which has no contract and no body,`);
    }
    if (given.length !== types.length) throw new Unmodelled(`a call of '${name}' with ${given.length} arguments`);
    const values = types.map((type, index) =>
      type ? convertToStore(site, next, given[index], type, operands[index]) : given[index],
    );
    const { accesses } = site.run.memory.log;
    const start = accesses.length;
    const results = own ? enter(site, next, own, values, expression) : library?.apply(site, next, values, expression);
    for (const access of accesses.slice(start)) access.isInCall = true;
    return results ?? [];
  });
}

/** `NDEBUG` removes an assertion, so the code must do the same without it. */
function asserted(site: Site, path: Path, condition: Expression): Result[] {
  const operands = new Operands(site, path);
  const [yes, no] = branch(site, path, condition);
  operands.next();
  const [accesses = []] = operands.close();
  if (accesses.some(({ kind }) => kind !== 'read')) throw new Unmodelled('an assert that may change memory');
  for (const failing of no) ensureSafe(site, failing, 'assert', condition, FALSE);
  return yes.map((next) => [next, NOTHING]);
}

function enter(site: Site, path: Path, callee: CFunction, values: readonly Value[], span: Span): Result[] {
  const { contract } = callee;
  if (contract instanceof Error) throw contract;
  const { labels } = path;
  path.labels = new Map();
  const results = contract
    ? [byContract(site, path, callee, contract, values, span)]
    : inline(site, path, callee, values, span);
  for (const [end] of results) end.labels = labels;
  return results;
}

function inline(site: Site, path: Path, callee: CFunction, values: readonly Value[], span: Span): Result[] {
  const { run, stack, callLines } = site;
  if (callee.body instanceof Error) throw callee.body;
  const isRecursive = stack.includes(callee);
  if (isRecursive && (stack.length > RECURSION_LIMIT || run.obligations.length > 10_000)) {
    throw new Unmodelled(`recursion in '${callee.name}', which has no contract,`);
  }
  run.inlined.add(callee);
  const { mark } = run.memory.layout;
  const lines = [...callLines, span.first.line];
  const inner: Site = {
    ...site,
    scope: undefined,
    settings: callee.settings,
    stack: [...stack, callee],
    callLines: lines,
  };
  const results = runBody(inner, path, callee.body as Statement, values);
  for (const [end] of results) release(end, mark);
  return results;
}

/** Runs the innermost function of the site on its arguments. */
export function runBody(outer: Site, path: Path, body: Statement, values: readonly Value[]): Result[] {
  const { run, stack } = outer;
  const { name, parameters, result } = stack[stack.length - 1];
  const declared = values.reduce((site, value, index) => declareWith(site, path, parameters[index].name, value), outer);
  const site = { ...declared, labels: new Map([['Pre', path.store]]) };
  const results: Result[] = [];
  for (const end of execute(site, [path], body, { return: results })) {
    if (result.kind === 'void') results.push([end, NOTHING]);
    else if (name === 'main') results.push([end, uniform(INT, run.algebra.zero)]);
    else {
      const label = labelAt(site, 'return', { ...body, first: body.last }, `the end of ${name} is not reached`);
      run.obligations.push({ ...label, context: end.context, goal: FALSE });
    }
  }
  return results;
}

function byContract(
  site: Site,
  path: Path,
  callee: CFunction,
  contract: Contract,
  values: readonly Value[],
  span: Span,
): Result {
  const { run } = site;
  const inner = contractSite(site, contract, values, path.store);
  for (const cell of values.flatMap(cellsOf)) if (cell.kind === 'pointer') run.escaped.add(cell.block);
  const before = { ...path };
  const assumptions = contract.behaviours.map((behaviour) => assumptionOf(standpoint(inner, before), behaviour));
  const supposeEach = (where: Site, clauses: 'requires' | 'ensures', then?: (view: Path, index: number) => void) => {
    for (const [index, behaviour] of contract.behaviours.entries()) {
      const assumption = path.context.simplify(assumptions[index]);
      const view = { ...path, context: path.context.with(assumption) };
      if (assumption === FALSE) continue;
      then?.(view, index);
      for (const clause of behaviour[clauses]) {
        const proposition = statementOf(standpoint(where, assumption === TRUE ? path : view), clause);
        path.context = path.context.with(run.logic.implies(assumption, proposition));
      }
    }
  };
  supposeEach(inner, 'requires', (view, index) => {
    for (const clause of contract.behaviours[index].requires) {
      demand(standpoint(inner, view), clause, 'requires', { span, prefix: `${textOf(span)} needs ` });
    }
  });
  forgetEffects(site, path, callee, changesOf(inner, before, contract), span);
  const result = callee.result.kind === 'void' ? NOTHING : run.memory.unknown(callee.result, callee.name, 'unknown');
  supposeEach(resultSite(inner, result, path), 'ensures');
  return [path, used(site, path, result)];
}

/** What the contract lets the callee change; undefined when it does not say. */
function changesOf(
  site: Site,
  path: Path,
  { behaviours: [general, ...named], coverage }: Contract,
): Region[] | undefined {
  const isComplete = coverage.some(({ kind }) => kind === 'complete') && named.every(({ assigns }) => assigns);
  const locations = general.assigns ?? (isComplete ? named.flatMap(({ assigns = [] }) => assigns) : undefined);
  return locations?.flatMap((location) => regionsOf(standpoint(site, path), location));
}

function forgetEffects(site: Site, path: Path, callee: CFunction, changes: Region[] | undefined, span: Span): void {
  const { run } = site;
  const { layout } = run.memory;
  if (!changes && !run.options.hasEffects(callee)) return;
  const reachable = [...run.escaped].filter((block) => block.home === 'local' && path.store.has(block));
  for (const region of changes ?? [layout.everywhere, ...reachable].map((block) => layout.whole(block))) {
    // A loop forgets only the valid cells of what a given pointer reaches.
    if (changes && path.writes && !region.block.size)
      ensureSafe(site, path, 'array-bounds', span, layout.isValid(path.context, region, 'write', []));
    noteChange(site, path, region, span);
    path.store = run.memory.forget(path.store, region);
  }
}
