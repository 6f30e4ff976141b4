/** Variables: finding them, declaring them, and reading and writing their places safely. */
import { interval } from '../../number/interval.js';
import { ONE } from '../../number/rational.js';
import { type History, homeOf } from '../model/memory.js';
import { asScalar, contentOf } from '../model/pointers.js';
import { all, type Proposition, some, TRUE } from '../model/proposition.js';
import { type Block, type Region, regionKey } from '../model/region.js';
import { Unmodelled } from '../model/symbols.js';
import { cellsOf, type Pointer, uniform, type Value } from '../model/value.js';
import { type Span, Unsupported } from '../source/token.js';
import type { Declaration } from '../syntax/tree.js';
import { cellCount, INT, type Type } from '../syntax/types.js';
import { evaluate } from './expressions.js';
import { initialise, withLength } from './initialisers.js';
import { binding, ensureSafe, labelAt, type Path, type Run, type Site } from './run.js';
import { used } from './spills.js';

/** The name of a struct that is only a value, such as a call's result. It ends with its expression. */
export const TEMPORARY = 'a temporary';

const NOT_FINITE = /^(INFINITY|NAN|HUGE_VAL[FL]?)$/;

/** Real code does not see ghost variables. */
export function meaningOf(site: Site, name: string): Block | Value | undefined {
  const { run, isGhost } = site;
  for (let scope = site.scope; scope; scope = scope.outer) {
    if (scope.name === name && (isGhost || 'kind' in scope.meaning || !scope.meaning.isGhost)) return scope.meaning;
  }
  const enumerator = run.program.enumerators.get(name);
  if (enumerator !== undefined) return uniform(INT, run.algebra.integer(enumerator));
  const global = run.program.globals.get(name);
  return global && (isGhost || !global.isGhost) ? staticBlock({ ...site, scope: undefined }, global) : undefined;
}

export function lookUp(site: Site, name: string): Block | Value {
  const meaning = meaningOf(site, name);
  if (meaning) return meaning;
  throw new Unmodelled(NOT_FINITE.test(name) ? `${name}, which is not finite,` : `the undeclared name '${name}'`);
}

export function emptyPath(run: Run): Path {
  const store = new Map([['outer' as const, run.memory.origin('given')]]);
  return { context: run.symbols.root, store, labels: new Map(), writes: undefined };
}

function newBlock(run: Run, name: string, type: Type, home: Block['home'], isGhost: boolean): Block {
  const size = type.kind === 'array' && type.length === undefined ? undefined : run.algebra.integer(cellCount(type));
  return run.memory.layout.block({ name, type, size, home, isGhost });
}

/** A constant has the value that the compiler gives it. Any other may have changed before the function is called. */
function staticBlock(site: Site, declaration: Declaration): Block {
  const { run } = site;
  const known = run.statics.get(declaration);
  if (known) return known;
  const { name, initialiser, isConstant, isGhost } = declaration;
  const type = withLength(site, declaration.type, initialiser);
  const block = newBlock(run, name, type, isConstant ? 'constant' : 'outer', isGhost);
  run.statics.set(declaration, block);
  if (!isConstant) return block;
  const start = { ...emptyPath(run), store: new Map([[block, run.memory.origin(initialiser ? 'zeros' : 'given')]]) };
  const target = declaration.target ?? site.settings.target;
  const atTranslation: Site = { ...site, isGhost, settings: { target, direction: 'ne' } };
  const mark = run.obligations.length;
  const place = run.memory.layout.placeOf(block);
  const [path, other] = initialiser ? initialise(atTranslation, start, place, initialiser) : [start];
  if (other) throw new Unsupported('a constant that may have several values', declaration);
  // The constant is computed once, so its conditions cannot belong to the path that happens to use it first.
  const conditions = run.obligations.splice(mark).flatMap((each) => ('goal' in each ? each.goal : []));
  if (run.symbols.root.simplify(all(conditions)) !== TRUE) {
    throw new Unsupported('a constant that may overflow or be undefined', declaration);
  }
  run.memory.constants.set(block, path.store.get(block) as History);
  return block;
}

export function declareWith(site: Site, path: Path, name: string, value: Value): Site {
  const { run } = site;
  const block = newBlock(run, name, value.type, 'local', site.isGhost);
  path.store = new Map(path.store).set(block, run.memory.origin('unset'));
  put(site, path, run.memory.layout.placeOf(block), value);
  return binding(site, name, block);
}

export function declare(site: Site, paths: Path[], declaration: Declaration): [Site, Path[]] {
  const { run } = site;
  const { name, initialiser, isGhost } = declaration;
  if (declaration.isStatic) return [binding(site, name, staticBlock(site, declaration)), paths];
  const type = withLength(site, declaration.type, initialiser);
  let block: Block = { ...newBlock(run, name, type, 'local', isGhost), isReadOnly: declaration.isConstant };
  const { length } = declaration;
  if (length && block.type.kind === 'array' && paths.length > 0) {
    const results = paths.flatMap((path) => evaluate(site, path, length));
    const [count, other] = new Set(results.map(([, value]) => asScalar(value).computed));
    if (other || results.length !== paths.length) throw new Unsupported('a length that depends on the path', length);
    for (const path of paths)
      ensureSafe(site, path, 'array-bounds', length, run.logic.within(count, interval(ONE, undefined)));
    block = { ...block, size: run.algebra.mul(count, run.algebra.integer(cellCount(block.type.element))) };
  }
  const inner = binding(site, name, block);
  const history = run.memory.origin(initialiser?.kind === 'list' ? 'zeros' : 'unset');
  for (const path of paths) path.store = new Map(path.store).set(block, history);
  const place = run.memory.layout.placeOf(block);
  return [inner, initialiser ? paths.flatMap((path) => initialise(inner, path, place, initialiser)) : paths];
}

function checkAccess(site: Site, path: Path, place: Pointer, access: 'read' | 'write', span: Span): Region {
  const { layout } = site.run.memory;
  const region = layout.regionOf(place);
  ensureSafe(site, path, 'array-bounds', span, layout.isValid(path.context, region, access, place.enclosures));
  return region;
}

export function load(site: Site, path: Path, place: Pointer, span: Span): Value {
  if (place.type.target.kind !== 'array') checkAccess(site, path, place, 'read', span);
  const unset: Proposition[] = [];
  const value = contentOf(site.run, path, place, (condition) => unset.push(condition));
  ensureSafe(site, path, 'initialisation', span, site.run.logic.not(some(unset)));
  return used(site, path, value);
}

/** C leaves it undefined even to compute a pointer outside its array. */
export function checkReach(site: Site, { context }: Path, pointer: Pointer, span: Span): Pointer {
  const goal = site.run.memory.layout.isInReach(context, pointer);
  if (goal !== TRUE) site.run.obligations.push({ ...labelAt(site, 'pointer-arithmetic', span), context, goal });
  return pointer;
}

/** The value has the type of the place. */
export function assign(site: Site, path: Path, place: Pointer, value: Value, span: Span): void {
  noteChange(site, path, checkAccess(site, path, place, 'write', span), span);
  put(site, path, place, value);
}

/** Holds a change of memory against the `assigns` clauses of the function, and tells the loop around it. */
export function noteChange(site: Site, path: Path, region: Region, span: Span): void {
  const { run } = site;
  if (site.isGhost && !region.block.isGhost) throw new Unsupported('ghost code that changes a real variable', span);
  path.writes &&= new Map(path.writes).set(regionKey(region), region);
  if (homeOf(region.block) !== 'outer') return;
  run.hasEffects = true;
  for (const { assumption, regions } of run.frames) {
    const goal = run.logic.implies(assumption, run.memory.layout.isAmong(region, regions));
    run.obligations.push({ ...labelAt(site, 'assigns', span), context: path.context, goal });
  }
}

export function put({ run }: Site, path: Path, place: Pointer, value: Value): void {
  for (const cell of cellsOf(value)) {
    if (cell.kind === 'pointer' && cell.block.name === TEMPORARY)
      throw new Unmodelled('keeping a pointer into a temporary');
    if (cell.kind === 'pointer') run.escaped.add(cell.block);
    else if (cell.type.kind !== 'integer') {
      run.symbols.christen(cell.computed, place.block.name);
      run.symbols.christen(cell.exact, `${place.block.name}_exact`);
    }
  }
  path.store = run.memory.write(path.store, { ...place, offset: path.context.settled(place.offset) }, value);
}
