/** Loops. One with an invariant is proved by induction; any other is unrolled, if it is short enough. */
import { demand, standpoint, suppose } from '../logic/clauses.js';
import { regionsOf } from '../logic/locations.js';
import { termOf } from '../logic/terms.js';
import { homeOf } from '../model/memory.js';
import { asScalar } from '../model/pointers.js';
import { all, TRUE } from '../model/proposition.js';
import { type Block, type Region, regionKey } from '../model/region.js';
import { isAlike } from '../model/symbols.js';
import type { Cell } from '../model/value.js';
import { type Span, textOf, Unsupported } from '../source/token.js';
import type { Loop } from '../syntax/tree.js';
import { INTEGER } from '../syntax/types.js';
import { branch, evaluate } from './expressions.js';
import { joinPaths } from './join.js';
import { labelAt, type Path, type Result, release, type Site } from './run.js';
import { type Exits, execute } from './statements.js';

const ITERATION_LIMIT = 10_000;
/** Of the iterations after which the loop may or may not end. */
const OPEN_ITERATION_LIMIT = 128;
const TERM_LIMIT = 1_000_000;

type LoopAt = Loop & Span;

/** The paths that have left the loop. */
interface Departures {
  readonly break: Path[];
  readonly return: Result[];
}

export function runLoop(outer: Site, entry: Path, loop: LoopAt, exits: Exits): Path[] {
  const site = labelled(outer, 'LoopEntry', entry);
  const isUnrollable = loop.invariants.length === 0 && !site.run.longLoops.has(loop);
  const departures = (isUnrollable && unroll(site, entry, loop)) || induct(site, entry, loop);
  if (departures.return.length > 0 && !exits.return) throw new Unsupported('a jump out of ghost code', loop);
  exits.return?.push(...departures.return);
  return departures.break;
}

function labelled(site: Site, name: string, { store }: Path): Site {
  return { ...site, labels: new Map(site.labels).set(name, store) };
}

function unroll(site: Site, entry: Path, loop: LoopAt): Departures | undefined {
  const { run } = site;
  const mark = run.obligations.length;
  const departures: Departures = { break: [], return: [] };
  const departed = () => departures.break.length + departures.return.length;
  let paths = [{ ...entry, writes: loop.assigns ? new Map() : entry.writes }];
  for (let [count, open] = [0, 0]; paths.length > 0; count++) {
    if (count > ITERATION_LIMIT || open > OPEN_ITERATION_LIMIT || run.algebra.terms.size > TERM_LIMIT) {
      run.obligations.length = mark;
      run.longLoops.add(loop);
      run.warn(
        'loop-invariant',
        'this loop is too long to unroll, and has no invariant: all that it writes is forgotten',
        loop,
      );
      return undefined;
    }
    const before = departed();
    paths = joinPaths(
      run,
      paths.flatMap((path) => iterate(site, path, loop, departures)),
    );
    if (departed() > before) open++;
  }
  return loop.assigns ? resumed(entry, departures) : departures;
}

/** Tells the loop around this one what was written in it. */
function resumed(entry: Path, departures: Departures): Departures {
  for (const path of [...departures.break, ...departures.return.map(([left]) => left)]) {
    path.writes = entry.writes && new Map([...entry.writes, ...(path.writes ?? [])]);
  }
  return departures;
}

/** One round from the loop's head. Gives the paths that come back to it. */
function iterate(outer: Site, head: Path, loop: LoopAt, departures: Departures): Path[] {
  const site = labelled(outer, 'LoopCurrent', head);
  const start = { ...head };
  const { condition, update } = loop;
  const test = (paths: Path[]) =>
    paths.flatMap((path) => {
      const [yes, no] = condition ? branch(site, path, condition) : [[path], []];
      departures.break.push(...no);
      return yes;
    });
  const continued: Path[] = [];
  const { mark } = site.run.memory.layout;
  const ends = execute(site, loop.testsFirst ? test([head]) : [head], loop.body, {
    ...departures,
    continue: continued,
  });
  for (const path of [...ends, ...continued]) release(path, mark);
  let paths = joinPaths(site.run, [...ends, ...continued]);
  if (update) paths = paths.flatMap((path) => evaluate(site, path, update)).map(([path]) => path);
  if (!loop.testsFirst) paths = test(paths);
  for (const path of paths) {
    checkVariant(site, start, path, loop);
    checkAssigns(site, start, path, loop);
  }
  return paths;
}

function checkVariant(site: Site, start: Path, end: Path, { variant }: Loop): void {
  if (!variant) return;
  const { algebra, logic, obligations } = site.run;
  const [before, after] = [start, end].map((path) => asScalar(termOf(standpoint(site, path), variant)).computed);
  const goals = {
    'is not negative': logic.compare(before, '>=', algebra.zero),
    decreases: logic.compare(after, '<=', algebra.plus(before, -1)),
  };
  for (const [words, goal] of Object.entries(goals)) {
    obligations.push({
      ...labelAt(site, 'variant', variant, `${textOf(variant)} ${words}`),
      context: end.context,
      goal,
    });
  }
}

/** The writes to what exists outside the loop. */
function lastingWrites(start: Path, end: Path): Region[] {
  return [...(end.writes?.values() ?? [])].filter(({ block }) => start.store.has(homeOf(block)));
}

function allowedRegions(site: Site, path: Path, { assigns = [] }: Loop): Region[] {
  return assigns.flatMap((location) => regionsOf(standpoint(site, path), location));
}

function checkAssigns(site: Site, start: Path, end: Path, loop: LoopAt): void {
  if (!loop.assigns) return;
  const { memory, obligations } = site.run;
  const allowed = allowedRegions(site, end, loop);
  const writes = lastingWrites(start, end);
  for (const block of new Set(writes.map((region) => region.block))) {
    const parts = writes
      .filter((region) => region.block === block)
      .map((region) => memory.layout.isAmong(region, allowed));
    const label = labelAt(site, 'loop-assigns', loop.assigns[0] ?? loop, `the changes to ${block.name} are listed`);
    obligations.push({ ...label, context: end.context, goal: all(parts) });
  }
}

/** Runs the body with more and more forgotten, until it writes nothing else. */
function induct(site: Site, entry: Path, loop: LoopAt): Departures {
  const { run } = site;
  if (site.isGhost && !loop.variant) throw new Unsupported('a ghost loop that may not end', loop);
  const demandInvariants = (path: Path, role: string) => {
    const view = standpoint(labelled(site, 'LoopCurrent', path), path);
    for (const invariant of loop.invariants) demand(view, invariant, role);
  };
  demandInvariants(entry, 'invariant-entry');
  const mark = run.obligations.length;
  const fixed = new Map<string, Region>();
  const indexed = new Set<Block>();
  // A call early in a round may reach a variable whose address a later statement gave away in the round before.
  const extent = () => fixed.size + indexed.size + [...run.escaped].filter((block) => entry.store.has(block)).length;
  for (;;) {
    const known = extent();
    const apart = [...fixed.values()].filter(({ block }) => !indexed.has(block));
    const head = forgetting(site, entry, loop, apart, indexed);
    suppose(labelled(site, 'LoopCurrent', head), head, loop.invariants);
    const departures: Departures = { break: [], return: [] };
    const ends = iterate(site, { ...head }, loop, departures);
    for (const region of ends.flatMap((end) => lastingWrites(head, end))) {
      if (head.writes?.get(regionKey(region)) === region) continue;
      if (region.first.op === 'constant' && region.last.op === 'constant') fixed.set(regionKey(region), region);
      else indexed.add(region.block);
    }
    if (extent() > known) {
      run.obligations.length = mark;
      continue;
    }
    for (const end of ends) {
      checkPointers(site, head, end, [...[...fixed.values()].map(({ block }) => block), ...indexed], loop);
      checkPermissions(site, entry, end, loop);
      demandInvariants(end, 'invariant-step');
    }
    return resumed(entry, departures);
  }
}

function pointerIn({ run: { memory } }: Site, path: Path, block: Block): Cell | undefined {
  const isPointer = block.type.kind === 'pointer' && block.home === 'local';
  return isPointer ? (memory.load(path, memory.layout.placeOf(block)) as Cell) : undefined;
}

function checkPointers(site: Site, head: Path, end: Path, written: readonly Block[], loop: LoopAt): void {
  for (const block of written) {
    const [before, after] = [head, end].map((path) => pointerIn(site, path, block));
    if (before && after && !isAlike(before, after))
      throw new Unsupported('a loop that points a pointer elsewhere', loop);
  }
}

/** Only the cells that were valid before the loop are forgotten, so a callee's `ensures` must not grant others. */
function checkPermissions(site: Site, entry: Path, { context }: Path, loop: LoopAt): void {
  const { memory, obligations } = site.run;
  for (const { kind, region } of context.permissions.slice(entry.context.permissions.length)) {
    if (kind !== 'write' || region.block.size) continue;
    const goal = memory.layout.isValid(entry.context, region, 'write', []);
    const text = `what is valid of ${region.block.name} was valid before the loop`;
    if (context.simplify(goal) !== TRUE)
      obligations.push({ ...labelAt(site, 'array-bounds', loop, text), context, goal });
  }
}

/**
 * The state at the head after any number of rounds. Of an array with a varying index, what `loop assigns` lists is
 * forgotten, or else all of it. What is forgotten counts as written, so that the list is checked to grow with the loop.
 */
function forgetting(site: Site, entry: Path, loop: Loop, fixed: readonly Region[], indexed: ReadonlySet<Block>): Path {
  const { memory, symbols } = site.run;
  const forget = (path: Path, regions: readonly Region[]): Path => {
    let { store } = path;
    for (const region of regions) {
      const pointer = pointerIn(site, entry, region.block);
      const offset = pointer && symbols.unknown(INTEGER, region.block.name).computed;
      if (pointer?.kind !== 'pointer' || !offset) store = memory.forget(store, region);
      else store = memory.write(store, memory.layout.placeOf(region.block), { ...pointer, offset });
    }
    const writes = regions.map((region) => [regionKey(region), { ...region }] as const);
    return { ...path, store, writes: new Map([...(path.writes ?? []), ...writes]) };
  };
  const partial = forget({ ...entry, writes: undefined }, fixed);
  const listedAt = (path: Path) => allowedRegions(site, path, loop).filter(({ block }) => indexed.has(block));
  const listed = listedAt(partial);
  const unlisted = [...indexed].filter((block) => !listed.some((region) => region.block === block));
  const writable = (block: Block) => memory.layout.validRegions(entry.context, block, 'write');
  const head = forget(partial, [...listed, ...unlisted.flatMap(writable)]);
  const isStable = `${listedAt(head).map(regionKey)}` === `${listed.map(regionKey)}`;
  return isStable ? head : forget(partial, [...indexed].flatMap(writable));
}
