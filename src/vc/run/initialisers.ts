/** Initialiser lists, with designators and with inner braces left out. */
import type { Pointer } from '../model/value.js';
import { Unsupported } from '../source/token.js';
import type { Expression, ExpressionOf } from '../syntax/tree.js';
import { cellCount, fieldIndex, partOf, type Type } from '../syntax/types.js';
import { convertToStore } from './arithmetic.js';
import { evaluate } from './expressions.js';
import { joinPaths } from './join.js';
import { Operands } from './order.js';
import type { Path, Site } from './run.js';
import { typeOf } from './typing.js';
import { put } from './variables.js';

interface Item {
  readonly type: Type;
  readonly offset: number;
  readonly value: Expression;
}

function isComposite({ kind }: Type): boolean {
  return kind === 'array' || kind === 'struct';
}

/** What each item of the list initialises. `isWhole` tells whether an expression gives a whole struct. */
function itemsOf(type: Type, list: ExpressionOf<'list'>, isWhole: (value: Expression, type: Type) => boolean): Item[] {
  if (!isComposite(type)) return list.items.slice(0, 1).map(({ value }) => ({ type, offset: 0, value }));
  // The objects that are being filled, outermost first, each with the index of its next part.
  const open = [{ type, offset: 0, index: 0 }];
  const current = (value: Expression) => {
    const { type: outer, offset, index } = open[open.length - 1];
    const part = index >= 0 ? partOf(outer, index) : undefined;
    if (!part) throw new Unsupported('an initialiser with no place to go', value);
    return { type: part[0], offset: offset + part[1], index: 0 };
  };
  return list.items.map(({ designators, value }) => {
    if (designators.length > 0) open.length = 1;
    for (const [depth, designator] of designators.entries()) {
      if (depth > 0) open.push(current(value));
      open[depth].index = typeof designator === 'number' ? designator : fieldIndex(open[depth].type, designator);
    }
    while (open.length > 1 && !partOf(open[open.length - 1].type, open[open.length - 1].index)) {
      open.pop();
      open[open.length - 1].index++;
    }
    let part = current(value);
    for (; value.kind !== 'list' && isComposite(part.type) && !isWhole(value, part.type); part = current(value))
      open.push(part);
    open[open.length - 1].index++;
    return { ...part, value };
  });
}

/** An array whose length is left out takes it from its initialiser. */
export function withLength(site: Site, type: Type, initialiser: Expression | undefined): Type {
  if (type.kind !== 'array' || type.length !== undefined || initialiser?.kind !== 'list') return type;
  const items = itemsOf(type, initialiser, (value, wanted) => typeOf(site, value) === wanted);
  if (items.length === 0) throw new Unsupported('an array of no elements', initialiser);
  const last = items.reduce((furthest, { offset }) => Math.max(furthest, offset), 0);
  return { ...type, length: Math.floor(last / cellCount(type.element)) + 1 };
}

/** The cells that a list leaves out must be zero already. */
export function initialise(site: Site, path: Path, place: Pointer, value: Expression): Path[] {
  const type = place.type.target;
  if (value.kind !== 'list') {
    return evaluate(site, path, value).map(([next, result]) => {
      put(site, next, place, convertToStore(site, next, result, type, value));
      return next;
    });
  }
  const items = itemsOf(type, value, (inner, wanted) => typeOf(site, inner) === wanted);
  checkDisjoint(items);
  let paths = [path];
  const operands = new Operands(site, path, place.block.id);
  for (const item of items) {
    const part = site.run.memory.layout.inside(place, item.type, item.offset);
    paths = joinPaths(
      site.run,
      paths.flatMap((each) => initialise(site, each, part, item.value)),
    );
    operands.next();
  }
  operands.demandApart(operands.close(), value);
  return paths;
}

/** Compilers differ on what is left of an item that a later one overrides, and on whether it is evaluated. */
function checkDisjoint(items: readonly Item[]): void {
  let end = 0;
  for (const { type, offset, value } of items.toSorted((a, b) => a.offset - b.offset)) {
    if (offset < end) throw new Unsupported('an initialiser that overrides another', value);
    end = offset + cellCount(type);
  }
}
