/** Runs C's statements. Each takes the paths that reach it, and gives those that come out at its end. */
import { demand, standpoint, suppose } from '../logic/clauses.js';
import { placeOf, termOf } from '../logic/terms.js';
import { asScalar, contentOf } from '../model/pointers.js';
import { NOTHING } from '../model/value.js';
import { type Span, textOf, Unsupported } from '../source/token.js';
import type { Statement } from '../syntax/tree.js';
import { promoted } from '../syntax/types.js';
import { convertNumber, convertToStore } from './arithmetic.js';
import { branch, evaluate, split } from './expressions.js';
import { joinPaths } from './join.js';
import { runLoop } from './loops.js';
import { blaming, type Path, type Result, release, type Site } from './run.js';
import { assign, declare } from './variables.js';

/** Where the paths go that leave a statement by a jump. One that is missing cannot be taken. */
export interface Exits {
  readonly break?: Path[];
  readonly continue?: Path[];
  readonly return?: Result[];
}

export function execute(site: Site, paths: Path[], statement: Statement, exits: Exits): Path[] {
  if (paths.length === 0) return paths;
  return blaming(statement, () => joinPaths(site.run, step(site, paths, statement, exits)));
}

function step(site: Site, paths: Path[], statement: Statement, exits: Exits): Path[] {
  switch (statement.kind) {
    case 'expression':
      return paths.flatMap((path) => evaluate(site, path, statement.expression)).map(([path]) => path);
    case 'declaration':
      return sequence(site, paths, [statement], exits)[1];
    case 'block':
      return scoped(site, () => sequence(site, paths, statement.statements, exits)[1]);
    case 'if': {
      const branches = paths.map((path) => branch(site, path, statement.condition));
      return [statement.consequence, statement.alternative].flatMap((arm, side) => {
        const taken = branches.flatMap((each) => each[side]);
        return arm ? scoped(site, () => execute(site, taken, arm, exits)) : taken;
      });
    }
    case 'switch':
      return scoped(site, () => runSwitch(site, paths, statement, exits));
    case 'loop':
      return paths.flatMap((path) => runLoop(site, path, statement, exits));
    case 'break':
    case 'continue':
      available(exits[statement.kind], statement).push(...paths);
      return [];
    case 'return':
      available(exits.return, statement).push(...paths.flatMap((path) => returned(site, path, statement)));
      return [];
    case 'label':
      return paths.map((path) => ({ ...path, labels: new Map(path.labels).set(statement.name, path.store) }));
    case 'ghost':
      return execute({ ...site, isGhost: true }, paths, statement.statement, {});
    case 'assert':
    case 'check':
      for (const path of paths) {
        demand(standpoint(site, path), statement.body, statement.kind);
        if (statement.kind === 'assert') suppose(site, path, [statement.body]);
      }
      return paths;
    case 'set model':
      for (const path of paths) {
        const place = placeOf(standpoint(site, path), statement.target);
        const model = asScalar(termOf(standpoint(site, path), statement.value)).computed;
        const value = asScalar(contentOf(site.run, path, place));
        if (value.type.kind !== 'float') throw new Unsupported('a model of anything but a float', statement.target);
        assign(site, path, place, { ...value, model }, statement.target);
      }
      return paths;
  }
}

/** The variables that the work declares end with it. */
function scoped(site: Site, work: () => Path[]): Path[] {
  const { mark } = site.run.memory.layout;
  const ends = work();
  for (const path of ends) release(path, mark);
  return ends;
}

function available<Exit>(exit: Exit | undefined, span: Span): Exit {
  if (!exit) throw new Unsupported('a jump in this place', span);
  return exit;
}

/** Statements in one scope, which their declarations extend. */
function sequence(start: Site, entries: Path[], statements: readonly Statement[], exits: Exits): [Site, Path[]] {
  let [site, paths] = [start, entries];
  for (const statement of statements) {
    const inner = statement.kind === 'ghost' ? statement.statement : statement;
    if (inner.kind !== 'declaration') paths = execute(site, paths, statement, exits);
    else {
      const where = { ...site, isGhost: inner.declaration.isGhost || start.isGhost };
      const [extended, declared] = blaming(inner.declaration, () => declare(where, paths, inner.declaration));
      [site, paths] = [{ ...site, scope: extended.scope }, joinPaths(site.run, declared)];
    }
  }
  return [site, paths];
}

function returned(site: Site, path: Path, { value, ...span }: Statement & { kind: 'return' }): Result[] {
  const { result } = site.stack[site.stack.length - 1];
  const results: Result[] = value ? evaluate(site, path, value) : [[path, NOTHING]];
  return results.map(([next, given]) => [next, convertToStore(site, next, given, result, value ?? span)]);
}

function runSwitch(
  site: Site,
  paths: Path[],
  { subject, cases }: Statement & { kind: 'switch' },
  exits: Exits,
): Path[] {
  const entries = cases.map((): Path[] => []);
  const ends: Path[] = [];
  for (const [start, value] of paths.flatMap((path) => evaluate(site, path, subject))) {
    const { type, computed } = asScalar(value);
    let remaining = [start];
    for (const [index, { label }] of cases.entries()) {
      if (!label || remaining.length === 0) continue;
      const [[path, written]] = evaluate(site, remaining[0], label);
      const wanted = convertNumber(site, path, asScalar(written), promoted(type), label).computed;
      const [yes, no] = split(
        site,
        path,
        site.run.logic.compare(computed, '==', wanted),
        `${textOf(subject)} == ${textOf(label)}`,
      );
      entries[index].push(...yes);
      remaining = no;
    }
    (entries[cases.findIndex(({ label }) => !label)] ?? ends).push(...remaining);
  }
  let [inner, fallen]: [Site, Path[]] = [site, []];
  for (const [index, { statements }] of cases.entries()) {
    [inner, fallen] = sequence(inner, [...fallen, ...entries[index]], statements, { ...exits, break: ends });
  }
  return [...ends, ...fallen];
}
