/** Memory as a history of changes. A read walks back through it, and gives a scalar: arrays never reach the prover. */
import type { Term } from '../../expression/term.js';
import { cellTypes, isNumber, isSameType, type Type } from '../syntax/types.js';
import { wholeValue } from './algebra.js';
import type { Context } from './context.js';
import { Layout } from './layout.js';
import { all, FALSE, type Proposition, TRUE } from './proposition.js';
import type { Block, Region } from './region.js';
import { type Symbols, Unmodelled } from './symbols.js';
import { type Cell, cellsOf, type Pointer, termsOfCell, uniform, type Value } from './value.js';

export type History =
  /** `given` cells are the caller's, `unset` ones were never written, and `unknown` ones were forgotten. */
  | { readonly kind: 'given' | 'unset' | 'unknown' | 'zeros'; readonly id: number }
  | { readonly kind: 'write'; readonly region: Region; readonly cell: Cell; readonly before: History }
  | { readonly kind: 'forget'; readonly region: Region; readonly after: History; readonly before: History }
  | { readonly kind: 'join'; readonly branches: readonly (readonly [Proposition, History])[] };

/** Each local block has a history of its own. All outer blocks share one, since they may overlap. */
export type Store = ReadonlyMap<Block | 'outer', History>;

export interface State {
  readonly context: Context;
  readonly store: Store;
}

/** A read or a change of memory. One that a called function makes is never interleaved with its caller's. */
export interface Access {
  readonly kind: 'read' | 'write' | 'forget';
  readonly region: Region;
  isInCall?: boolean;
}

/** Hears when a cell that is read was never written. */
export type UnsetListener = (condition: Proposition) => void;

export function homeOf(block: Block): Block | 'outer' {
  return block.home === 'outer' ? 'outer' : block;
}

export class Memory {
  readonly layout: Layout;
  /** The contents of the blocks that never change. */
  readonly constants = new Map<Block, History>();
  /** The accesses since the first of the present listeners came, and the number of changes that were ever heard. */
  readonly log = { listeners: 0, accesses: [] as Access[], changes: 0 };
  private origins = 0;
  private readonly unknowns = new Map<string, Cell>();

  constructor(
    private readonly symbols: Symbols,
    /** Whether the floats that are given, and those that are forgotten, have no more bits than their types. */
    private readonly isStored: { readonly given: boolean; readonly unknown: boolean },
  ) {
    this.layout = new Layout(symbols);
    this.constants.set(this.layout.nowhere, this.origin('given'));
  }

  origin(kind: 'given' | 'unset' | 'unknown' | 'zeros'): History {
    return { kind, id: this.origins++ };
  }

  /** A struct may be copied with members unset, so `onUnset` hears only of single cells. */
  load(state: State, place: Pointer, onUnset?: UnsetListener): Value {
    const type = place.type.target;
    const history = this.historyOf(state.store, place.block);
    const read = (cell: Pointer, listener?: UnsetListener) => this.read(state.context, history, cell, listener);
    const region = this.layout.regionOf(place);
    if (!this.constants.has(place.block)) this.note('read', region);
    if (type.kind !== 'struct' && type.kind !== 'array') return read(place, onUnset);
    const cells = cellTypes(type).map((inner, index) => read(this.layout.inside(place, inner, index)));
    return { kind: 'aggregate', type, cells };
  }

  write(store: Store, { block, offset }: Pointer, value: Value): Store {
    if (this.constants.has(block)) return store;
    let history = this.historyOf(store, block);
    for (const [index, cell] of cellsOf(value).entries()) {
      const first = this.symbols.algebra.plus(offset, index);
      const region = { block, first, last: first };
      this.note('write', region);
      const replaces = history.kind === 'write' && history.region.block === block && history.region.first === first;
      history = {
        kind: 'write',
        region,
        cell,
        before: replaces && history.kind === 'write' ? history.before : history,
      };
    }
    return new Map(store).set(homeOf(block), history);
  }

  forget(store: Store, region: Region): Store {
    if (this.constants.has(region.block)) return store;
    this.note('forget', region);
    const before = this.historyOf(store, region.block);
    return new Map(store).set(homeOf(region.block), { kind: 'forget', region, after: this.origin('unknown'), before });
  }

  /** A place that holds the value for ever. */
  constant(name: string, value: Value): Pointer {
    const size = this.symbols.algebra.integer(cellsOf(value).length);
    const block = this.layout.block({ name, type: value.type, size, home: 'constant', isGhost: true });
    const place = this.layout.placeOf(block);
    this.constants.set(
      block,
      this.write(new Map([[block, this.origin('unknown')]]), place, value).get(block) as History,
    );
    return place;
  }

  /** A value about which only its type is known. */
  unknown(type: Type, name: string, kind: 'given' | 'unknown'): Value {
    if (type.kind !== 'struct') return this.unknownCell(type, name, kind);
    const cells = type.fields.flatMap((field) =>
      cellTypes(field.type).map((cell) => this.unknownCell(cell, `${name}_${field.name}`, kind)),
    );
    return { kind: 'aggregate', type, cells };
  }

  private note(kind: Access['kind'], region: Region): void {
    if (this.log.listeners === 0) return;
    this.log.accesses.push({ kind, region });
    if (kind !== 'read') this.log.changes++;
  }

  private unknownCell(type: Type, name: string, kind: 'given' | 'unset' | 'unknown'): Cell {
    this.symbols.isAbstracted ||= kind !== 'given';
    if (isNumber(type)) return this.symbols.unknown(type, name, kind === 'unset' || this.isStored[kind]);
    if (type.kind !== 'pointer') throw new Unmodelled(type.kind === 'foreign' ? type.name : 'a value of this type');
    if (kind === 'unset') {
      const block = this.layout.block({ ...this.layout.nowhere, name });
      this.constants.set(block, this.origin('given'));
      return this.layout.placeOf(block, type.target);
    }
    if (kind === 'unknown') throw new Unmodelled('a pointer to an unknown object');
    return this.layout.givenPointer(type.target, name);
  }

  private historyOf(store: Store, block: Block): History {
    const history = this.constants.get(block) ?? store.get(homeOf(block));
    if (!history) throw new Unmodelled(`the use of '${block.name}' outside its lifetime`);
    return history;
  }

  private read(context: Context, latest: History, place: Pointer, onUnset?: UnsetListener): Cell {
    const { logic, algebra } = this.symbols;
    const { block } = place;
    const offset = context.settled(place.offset);
    const here: Pointer = { ...place, offset };
    const alternatives: [Proposition, Cell][] = [];
    const passed: [Region, Proposition][] = [];
    let remaining = context;
    const missesAll = () => all(passed.map(([, miss]) => miss));
    const finish = (cell: Cell) =>
      alternatives.length === 0 ? cell : this.symbols.choice([...alternatives, [missesAll(), cell]], block.name);
    for (let history = latest; ; history = history.before) {
      if (history.kind === 'join') {
        const branches = history.branches.map(([test, branch]) => {
          const listener = onUnset && ((condition: Proposition) => onUnset(all([missesAll(), test, condition])));
          return [test, this.read(remaining, branch, here, listener)] as const;
        });
        return finish(this.symbols.choice(branches, block.name));
      }
      if (history.kind !== 'write' && history.kind !== 'forget') {
        if (history.kind === 'unset') onUnset?.(missesAll());
        return finish(this.initial(history, here));
      }
      const { region } = history;
      const isConstantWrite = history.kind === 'write' && region.first.op === 'constant' && offset.op === 'constant';
      if (isConstantWrite && region.block === block && region.first !== offset) continue;
      const hit = remaining.simplify(this.reaches(remaining, history, here));
      if (hit === FALSE) continue;
      const cell = this.changed(history, here);
      if (hit === TRUE) return finish(cell);
      // Of two cells at a fixed distance, only one can be the one that is read.
      const isRival = ([other]: [Region, Proposition]) =>
        other.block !== region.block ||
        other.first !== other.last ||
        region.first !== region.last ||
        !wholeValue(algebra.sub(other.first, region.first));
      alternatives.push([all([hit, ...passed.filter(isRival).map(([, miss]) => miss)]), cell]);
      passed.push([region, logic.not(hit)]);
      remaining = remaining.with(logic.not(hit));
    }
  }

  /** When the change is to the cell at the place. */
  private reaches(
    context: Context,
    change: History & { region: Region },
    { block, offset, type }: Pointer,
  ): Proposition {
    const { layout, symbols } = this;
    const { region } = change;
    const cell = { block, first: offset, last: offset };
    const holds = ({ first, last }: Omit<Region, 'block'>, at: Term) =>
      first === last ? symbols.logic.compare(at, '==', first) : layout.covers({ first, last }, { first: at, last: at });
    if (region.block === layout.everywhere) return TRUE;
    // In an array of structs, the offsets alone may not show that two members differ.
    const isOtherType = change.kind === 'write' && !isSameType(change.cell.type, type.target);
    if (region.block === block) return isOtherType ? FALSE : holds(region, offset);
    const mayShare = symbols.logic.not(layout.areApart(context, region, cell));
    if (mayShare === FALSE || !layout.mayHold(region.block, type.target)) return FALSE;
    if (layout.mayPun(region.block, type.target)) return mayShare;
    if (isOtherType) return FALSE;
    const [first, last] = [region.first, region.last].map((end) => layout.addressOf(region.block, end));
    return all([mayShare, holds({ first, last }, layout.addressOf(block, offset))]);
  }

  private changed(change: History & { region: Region }, place: Pointer): Cell {
    if (change.kind === 'forget') return this.read(this.symbols.root, change.after, place);
    const isPunned = change.region.block !== place.block && this.layout.mayPun(change.region.block, place.type.target);
    if (change.kind === 'write' && !isPunned) return change.cell;
    return this.unknownCell(place.type.target, place.block.name, 'unknown');
  }

  private initial({ kind, id }: Extract<History, { id: number }>, { block, offset, type: { target } }: Pointer): Cell {
    const { symbols, layout } = this;
    if (kind === 'zeros') {
      if (target.kind === 'pointer') return layout.placeOf(layout.nowhere, target.target);
      return isNumber(target) ? uniform(target, symbols.algebra.zero) : this.unknownCell(target, block.name, 'unset');
    }
    const origin = `${id} ${'name' in target ? target.name : target.kind}`;
    const array = `${origin} ${block.id}`;
    const known = this.unknowns.get(`${array} ${offset.id}`);
    if (known) return known;
    const isAlone = layout.whole(block).last === symbols.algebra.zero;
    const index = symbols.names.get(offset) ?? wholeValue(offset) ?? 'element';
    const cell = this.unknownCell(target, isAlone ? block.name : `${block.name}_${index}`, kind);
    this.unknowns.set(`${array} ${offset.id}`, cell);
    if (cell.kind === 'scalar' && (!isAlone || block.home === 'outer')) {
      const base = block.home === 'outer' ? layout.addressOf(block, symbols.algebra.zero) : undefined;
      for (const term of termsOfCell(cell)) symbols.elements.set(term, { array, origin, base, offset, value: cell });
    }
    return cell;
  }
}
