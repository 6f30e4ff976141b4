/** Annotated C to problems: one for each function that is verified on its own, and one for each lemma. */
import { type Guard, UNGUARDED } from '../expression/exhaustion.js';
import { InputError } from '../expression/input-error.js';
import type { Entry, Warning } from '../expression/problem.js';
import { positionOf } from '../expression/syntax.js';
import { problemOf } from './claims/problem.js';
import type { COptions, Target } from './options.js';
import type { Run } from './run/run.js';
import { runFunction, runLemma } from './run/verify.js';
import type { Span, Unsupported } from './source/token.js';
import { loadParser, type ParserModules } from './syntax/c-tree.js';
import { attempt, readProgram } from './syntax/read-program.js';
import type { CFunction, Program } from './syntax/tree.js';

type Failure = InputError | Unsupported;

export async function readC(
  text: string,
  name: string,
  modules: ParserModules,
  options: COptions & { readonly guard?: Guard } = {},
): Promise<Entry[]> {
  const parser = await loadParser(modules);
  try {
    const entries = (options.guard ?? UNGUARDED)(() => {
      const [program, warnings] = readProgram(parser, text, options.readHeader ?? (() => undefined));
      return entriesOf(retargeted(program, options.target), name, warnings);
    });
    if (entries.length === 0) throw new InputError('there is no function to verify', { line: 1, column: 1 });
    return entries;
  } finally {
    parser.delete();
  }
}

function retargeted(program: Program, target: Target | undefined): Program {
  if (!target) return program;
  const functions = [...program.functions].map(
    ([name, each]) => [name, { ...each, settings: { ...each.settings, target } }] as const,
  );
  const globals = [...program.globals].map(([name, each]) => [name, { ...each, target }] as const);
  return { ...program, functions: new Map(functions), globals: new Map(globals) };
}

/** Runs each function at most once. */
class Runs {
  readonly called: ReadonlySet<string>;
  private readonly known = new Map<CFunction, Run | Failure | undefined>();

  constructor(private readonly program: Program) {
    this.called = new Set([...program.functions.values()].flatMap(({ callees }) => [...callees]));
  }

  /** Undefined while the function is being run, as in a recursion. */
  of(callee: CFunction): Run | Failure | undefined {
    if (this.known.has(callee)) return this.known.get(callee);
    this.known.set(callee, undefined);
    // Where anything goes, a compiler that inlines a call may pass its arguments unrounded.
    const hasStoredInputs = callee.settings.target !== 'any' || !this.called.has(callee.name);
    const hasEffects = (other: CFunction) => {
      const run = other.body && this.of(other);
      return !run || run instanceof Error || run.hasEffects;
    };
    const run = attempt(() => runFunction(this.program, callee, { hasStoredInputs, hasEffects }), callee);
    this.known.set(callee, run);
    return run;
  }
}

/** A function without a contract is checked where it is called. It stands alone only if no verified one calls it. */
function chosenFunctions(program: Program, runs: Runs): CFunction[] {
  const defined = [...program.functions.values()].filter(({ body, contract }) => body || contract instanceof Error);
  const chosen = new Set<CFunction>();
  const covered = new Set<CFunction>();
  const choose = (callee: CFunction) => {
    chosen.add(callee);
    const run = runs.of(callee) as Run | Failure;
    const reached = new Set(run instanceof Error ? [callee] : run.inlined);
    for (const each of reached) {
      covered.add(each);
      if (run instanceof Error) for (const other of defined) if (each.callees.has(other.name)) reached.add(other);
    }
  };
  for (const each of defined) if (each.contract || (!runs.called.has(each.name) && !each.first.header)) choose(each);
  const isDead = ({ isStatic, name, callees }: CFunction) => isStatic && runs.called.has(name) && !callees.has(name);
  for (const each of defined)
    if (!chosen.has(each) && !covered.has(each) && !each.first.header && !isDead(each)) choose(each);
  return defined.filter((each) => chosen.has(each));
}

function failed(name: string, failure: Failure): Entry {
  return failure instanceof InputError
    ? { name, error: failure }
    : { name, unsupported: failure.message, position: failure.position };
}

function entriesOf(program: Program, file: string, warnings: readonly Warning[]): Entry[] {
  const runs = new Runs(program);
  const entryOf = (name: string, span: Span, run: Run | Failure): [number, Entry] => {
    const problem = run instanceof Error ? run : attempt(() => problemOf(name, run), span);
    if (problem instanceof Error) return [span.first.line, failed(name, problem)];
    const exposed =
      run instanceof Error ? [] : [...run.inlined].filter(({ isStatic, contract }) => !isStatic && !contract);
    const notes = exposed.map(({ name: callee, first }) => ({
      code: 'no-contract',
      message: `'${callee}' has no contract, so it is checked only where this file calls it`,
      position: positionOf(first),
    }));
    return [span.first.line, { ...problem, warnings: [...warnings, ...notes, ...problem.warnings] }];
  };
  const entries = [
    ...chosenFunctions(program, runs).map((each) => entryOf(each.name, each, runs.of(each) as Run | Failure)),
    ...program.lemmas.map((lemma) =>
      entryOf(
        lemma.name,
        lemma.body,
        attempt(() => runLemma(program, lemma), lemma.body),
      ),
    ),
    ...(program.failures as Failure[]).map((failure): [number, Entry] => [
      failure instanceof InputError ? failure.line : failure.position.line,
      failed(file, failure),
    ]),
  ];
  return entries.sort(([a], [b]) => a - b).map(([, entry]) => entry);
}
