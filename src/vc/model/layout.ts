/** Where cells lie: pointer arithmetic, and the conditions under which regions are valid, disjoint or nested. */
import type { Term } from '../../expression/term.js';
import { cellCount, cellTypes, INTEGER, isSameType, pointerTo, type Type } from '../syntax/types.js';
import type { Context } from './context.js';
import { all, FALSE, type Proposition, some, TRUE } from './proposition.js';
import { type Block, mayOverlap, mayReach, type Region, type Stretch } from './region.js';
import { type Symbols, Unmodelled } from './symbols.js';
import type { Pointer } from './value.js';

/** Beyond any offset, for a range with an open end. */
export const FAR = 2n ** 80n;

/** Whether an object of one type may be reached through the other, though they differ. A union may hold anything. */
export function isPunned(a: Type, b: Type): boolean {
  const isRaw = (type: Type) => type.kind === 'foreign' || (type.kind === 'integer' && type.bits === 8);
  return (
    !isSameType(a, b) && (isRaw(a) || isRaw(b) || (a.kind === 'integer' && b.kind === 'integer' && a.bits === b.bits))
  );
}

export class Layout {
  /** What a null pointer points to. */
  readonly nowhere: Block;
  /** Stands for all outer memory, where a call may change any of it. */
  readonly everywhere: Block;
  private count = 0;
  private readonly addresses = new Map<Block, Term>();
  private readonly kinds = new Map<Block, readonly Type[]>();

  constructor(private readonly symbols: Symbols) {
    const { zero } = symbols.algebra;
    this.nowhere = this.block({ name: 'null', type: { kind: 'void' }, size: zero, home: 'constant', isGhost: false });
    this.everywhere = this.givenPointer(this.nowhere.type, 'memory').block;
    this.addresses.set(this.nowhere, zero);
  }

  /** Later blocks have this id or a greater one. */
  get mark(): number {
    return this.count;
  }

  block(properties: Omit<Block, 'id'>): Block {
    return { ...properties, id: this.count++ };
  }

  placeOf(block: Block, type = block.type): Pointer {
    return { kind: 'pointer', type: pointerTo(type), block, offset: this.symbols.algebra.zero, enclosures: [] };
  }

  /** A pointer that comes from outside. */
  givenPointer(target: Type, name: string): Pointer {
    return this.placeOf(this.block({ name, type: target, size: undefined, home: 'outer', isGhost: false }));
  }

  shifted(pointer: Pointer, count: Term): Pointer {
    const { algebra } = this.symbols;
    return { ...pointer, offset: algebra.add(pointer.offset, algebra.mul(this.stride(pointer), count)) };
  }

  stride({ type: { target } }: Pointer): Term {
    if (target.kind === 'foreign') throw new Unmodelled(target.name);
    if (target.kind === 'void' || cellCount(target) === 0) throw new Unmodelled('an object of unknown size');
    return this.symbols.algebra.integer(cellCount(target));
  }

  /** The place of the type that starts some cells further on. */
  inside(place: Pointer, type: Type, cells: number): Pointer {
    return { ...place, type: pointerTo(type), offset: this.symbols.algebra.plus(place.offset, cells) };
  }

  /** The same place, which pointer arithmetic may then not leave. */
  enclosed(place: Pointer): Pointer {
    const { target } = place.type;
    const isWhole = target === place.block.type && place.block.size !== undefined;
    if (isWhole || (target.kind === 'array' && target.length === undefined)) return place;
    return { ...place, enclosures: [...place.enclosures, this.regionOf(place)] };
  }

  regionOf(place: Pointer, lastPlace = place): Region {
    const { algebra } = this.symbols;
    const last = algebra.plus(algebra.add(lastPlace.offset, this.stride(place)), -1);
    return { block: place.block, first: place.offset, last };
  }

  whole(block: Block): Region {
    const { algebra } = this.symbols;
    if (block.size) return { block, first: algebra.zero, last: algebra.plus(block.size, -1) };
    return this.endless(block);
  }

  endless(block: Block): Region {
    const { algebra } = this.symbols;
    return { block, first: algebra.integer(-FAR), last: algebra.integer(FAR) };
  }

  isEmpty({ first, last }: Stretch): Proposition {
    return this.symbols.logic.compare(first, '>', last);
  }

  covers(outer: Stretch, inner: Stretch): Proposition {
    const { logic, algebra } = this.symbols;
    const isFar = (end: Term) => end.op === 'constant' && algebra.abs(end) === algebra.integer(FAR);
    return all([
      isFar(outer.first) ? TRUE : logic.compare(inner.first, '>=', outer.first),
      isFar(outer.last) ? TRUE : logic.compare(inner.last, '<=', outer.last),
    ]);
  }

  /** That the region is inside the union of the others. */
  isAmong(region: Region, others: readonly Region[]): Proposition {
    const { algebra } = this.symbols;
    const stretches: Stretch[] = others.filter(({ block }) => block === region.block);
    // Neighbours are joined, as in `\valid(p) && \valid(p + 1)`.
    for (const stretch of region.first === region.last ? [] : stretches) {
      const after = algebra.plus(stretch.last, 1);
      const next = others.find(
        (other) => other.block === region.block && other.first === after && this.isEmpty(other) === FALSE,
      );
      if (next) stretches.push({ first: stretch.first, last: next.last });
    }
    return some([this.isEmpty(region), ...stretches.map((stretch) => this.covers(stretch, region))]);
  }

  validRegions(context: Context, block: Block, access: 'read' | 'write'): Region[] {
    if (block.size)
      return access === 'write' && (block.home === 'constant' || block.isReadOnly) ? [] : [this.whole(block)];
    const granted = context.permissions.filter(({ kind }) => kind === 'write' || kind === access);
    return granted.map(({ region }) => region).filter((region) => region.block === block);
  }

  isValid(context: Context, region: Region, access: 'read' | 'write', enclosures: readonly Stretch[]): Proposition {
    const isEnclosed = some([this.isEmpty(region), all(enclosures.map((stretch) => this.covers(stretch, region)))]);
    return all([this.isAmong(region, this.validRegions(context, region.block, access)), isEnclosed]);
  }

  /** That the pointer is in its object, or just past it. Of a given pointer's object, only the valid cells are known. */
  isInReach(context: Context, { block, offset, enclosures }: Pointer): Proposition {
    const { algebra, logic } = this.symbols;
    const reaches = ({ first, last }: Stretch) =>
      this.covers({ first, last }, { first: offset, last: algebra.plus(offset, -1) });
    const known = this.validRegions(context, block, 'read').map((region) =>
      all([reaches(region), region.first === algebra.zero ? TRUE : logic.not(this.isEmpty(region))]),
    );
    const isUnmoved = block.size ? FALSE : logic.compare(offset, '==', algebra.zero);
    return all([some([...known, isUnmoved]), ...enclosures.map(reaches)]);
  }

  /** Implies that the regions share no cell. For one block, it is also necessary. */
  areApart(context: Context, a: Region, b: Region): Proposition {
    const { logic } = this.symbols;
    const isEitherEmpty = some([this.isEmpty(a), this.isEmpty(b)]);
    if (a.block === b.block) {
      return some([isEitherEmpty, logic.compare(a.last, '<', b.first), logic.compare(a.first, '>', b.last)]);
    }
    const mayShare = mayOverlap(a.block, b.block) || mayReach(a.block, b.block) || mayReach(b.block, a.block);
    if (!mayShare || !this.shareTypes(a.block, b.block)) return TRUE;
    const spans = (outer: Region, inner: Region) => (outer.block === inner.block ? this.covers(outer, inner) : FALSE);
    const promises = context.permissions.flatMap((permission) => {
      if (permission.kind !== 'separated') return [];
      const { region, other } = permission;
      return [all([spans(region, a), spans(other, b)]), all([spans(region, b), spans(other, a)])];
    });
    return some([isEitherEmpty, ...promises]);
  }

  /** In cells, from an origin that all blocks share. */
  addressOf(block: Block, offset: Term): Term {
    const base = this.addresses.get(block) ?? this.symbols.unknown(INTEGER, `${block.name}_address`).computed;
    this.addresses.set(block, base);
    return this.symbols.algebra.add(base, offset);
  }

  /** Whether a block may hold the bytes of a cell of this type under another type. */
  mayPun(block: Block, type: Type): boolean {
    return this.typesIn(block).some((held) => isPunned(held, type));
  }

  mayHold(block: Block, type: Type): boolean {
    return this.typesIn(block).some((held) => held.kind === 'void' || isSameType(held, type) || isPunned(held, type));
  }

  private shareTypes(a: Block, b: Block): boolean {
    return this.typesIn(a).some((type) => type.kind === 'void' || this.mayHold(b, type));
  }

  private typesIn(block: Block): readonly Type[] {
    let { type } = block;
    while (type.kind === 'array') type = type.element;
    const types = this.kinds.get(block) ?? [...new Set(cellTypes(type))];
    this.kinds.set(block, types);
    return types;
  }
}
