/** Sets of memory locations, as `assigns`, `\valid` and `\separated` take them. */
import { wholeValue } from '../model/algebra.js';
import { FAR } from '../model/layout.js';
import { asPointer, contentOf, memberPlace } from '../model/pointers.js';
import type { Region, Stretch } from '../model/region.js';
import { Unmodelled } from '../model/symbols.js';
import type { Pointer } from '../model/value.js';
import { blaming } from '../run/run.js';
import type { Expression, ExpressionOf } from '../syntax/tree.js';
import { hasPlace, placeOf, type Standpoint, scalarOf, termOf } from './terms.js';

/** The places from one to the other, side by side. */
export type Row = readonly [first: Pointer, last: Pointer];

const ENUMERATION_LIMIT = 1024n;

/** An open end of a range goes as far as `whole`, by default the array that it is in. */
export function regionOfRow(
  { run }: Standpoint,
  [first, last]: Row,
  whole: Stretch = first.enclosures.at(-1) ?? run.memory.layout.whole(first.block),
): Region {
  const { layout } = run.memory;
  const region = layout.regionOf(first, last);
  const isFar = (end: Pointer) => (run.algebra.linear(end.offset)?.constant ?? 0n) ** 2n > (FAR / 2n) ** 2n;
  return { ...region, first: isFar(first) ? whole.first : region.first, last: isFar(last) ? whole.last : region.last };
}

/** A parameter in a contract is a value, and has none. */
export function regionsOf(view: Standpoint, location: Expression): Region[] {
  return blaming(location, () => {
    if (location.kind === 'name' && !hasPlace(view, location) && termOf(view, location)) return [];
    return rowsAt(view, location).map((row) => regionOfRow(view, row));
  });
}

/** The locations that a set of pointers, such as `p + (0 .. n)`, points to. */
export function rowsPointedTo(view: Standpoint, pointers: Expression): Row[] {
  if (pointers.kind === 'unary' && pointers.operator === '&') return rowsAt(view, pointers.operand);
  if (pointers.kind === 'binary' && pointers.operator === '+' && pointers.right.kind === 'range') {
    return rowsAt(view, { ...pointers, kind: 'index', base: pointers.left, index: pointers.right });
  }
  const pointer = asPointer(termOf(view, pointers));
  return [[pointer, pointer]];
}

function hasRange(location: Expression): boolean {
  if (location.kind === 'index') return location.index.kind === 'range' || hasRange(location.base);
  return location.kind === 'member'
    ? hasRange(location.base)
    : location.kind === 'unary' && location.operand.kind === 'binary' && location.operand.right.kind === 'range';
}

function rowsAt(view: Standpoint, location: Expression): Row[] {
  const { run } = view;
  const alone = (place: Pointer): Row => [place, place];
  if (!hasRange(location)) return [alone(placeOf(view, location))];
  if (location.kind === 'unary') return rowsPointedTo(view, location.operand);
  if (location.kind === 'member') {
    return placesIn(view, rowsAt(view, location.base)).map((place) => alone(memberPlace(run, place, location.field)));
  }
  const { base, index } = location as ExpressionOf<'index'>;
  const [from, to] = index.kind === 'range' ? [index.from, index.to] : [index, index];
  const ends = [from, to].map((end, side) => {
    const value = end && scalarOf(view, end);
    if (value && value.type.kind !== 'integer') throw new Unmodelled('an index that is not an integer');
    return value?.computed ?? run.algebra.integer(side ? FAR : -FAR);
  });
  const rowFrom = (start: Pointer): Row => [
    run.memory.layout.shifted(start, ends[0]),
    run.memory.layout.shifted(start, ends[1]),
  ];
  if (!hasRange(base)) return [rowFrom(asPointer(termOf(view, base)))];
  const outer = rowsAt(view, base);
  const type = outer[0]?.[0].type.target;
  const isFull =
    type?.kind === 'array' &&
    (!from || wholeValue(ends[0]) === 0n) &&
    (!to || Number(wholeValue(ends[1])) + 1 === type.length);
  if (isFull) return outer;
  if (!from || !to) throw new Unmodelled('an open range in an inner dimension');
  return placesIn(view, outer).map((place) => rowFrom(asPointer(contentOf(run, view, place))));
}

function placesIn({ run: { algebra, memory } }: Standpoint, rows: readonly Row[]): Pointer[] {
  return rows.flatMap(([first, last]) => {
    const steps = wholeValue(algebra.div(algebra.sub(last.offset, first.offset), memory.layout.stride(first)));
    if (steps === undefined || steps > ENUMERATION_LIMIT)
      throw new Unmodelled('a set of locations with gaps and no small bound');
    return Array.from({ length: Number(steps) + 1 }, (_, index) =>
      memory.layout.shifted(first, algebra.integer(index)),
    );
  });
}
