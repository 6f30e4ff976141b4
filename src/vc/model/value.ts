/** The values that a symbolic run computes with. */
import type { Term } from '../../expression/term.js';
import type { NumberType, PointerType, Type } from '../syntax/types.js';
import type { Store } from './memory.js';
import type { Block, Stretch } from './region.js';

/** A number as it is computed, as it would be without rounding, and as the user's model has it. */
export const VIEWS = ['computed', 'exact', 'model'] as const;
export type Views = Readonly<Record<(typeof VIEWS)[number], Term>>;

export interface Scalar extends Views {
  readonly kind: 'scalar';
  readonly type: NumberType;
  /** It is in an x87 register, and not yet rounded to its type. */
  readonly isWide?: boolean;
  /** It is this product, rounded, and a sum may be fused with it; a fusion that is not certain may also not happen. */
  readonly product?: { readonly term: Term; readonly isCertain: boolean } | undefined;
}

/** Also stands for the place that it points to. */
export interface Pointer {
  readonly kind: 'pointer';
  readonly type: PointerType;
  readonly block: Block;
  readonly offset: Term;
  /** The arrays and members that it was derived from, and must not leave. */
  readonly enclosures: readonly Stretch[];
  /** In an annotation, an array is a value: it keeps its type, and the contents that it had where it was named. */
  readonly array?: { readonly type: Type; readonly store: Store } | undefined;
}

export type Cell = Scalar | Pointer;

/** A struct, the contents of an array, or with no cells, the result of a `void` function. */
export interface Aggregate {
  readonly kind: 'aggregate';
  readonly type: Type;
  readonly cells: readonly Cell[];
}

export type Value = Cell | Aggregate;

export const NOTHING: Aggregate = { kind: 'aggregate', type: { kind: 'void' }, cells: [] };

export function uniform(type: NumberType, term: Term): Scalar {
  return { kind: 'scalar', type, computed: term, exact: term, model: term };
}

/** Applies one operation to each view of the operands. An integer has only one. */
export function lift(type: NumberType, operands: readonly Views[], operate: (...terms: Term[]) => Term): Scalar {
  const inView = (view: keyof Views) => operate(...operands.map((operand) => operand[view]));
  const computed = inView('computed');
  if (type.kind === 'integer') return uniform(type, computed);
  return { kind: 'scalar', type, computed, exact: inView('exact'), model: inView('model') };
}

export function cellsOf(value: Value): readonly Cell[] {
  return value.kind === 'aggregate' ? value.cells : [value];
}

export function termsOfCell(cell: Cell): Term[] {
  if (cell.kind === 'pointer') return [cell.offset];
  return cell.type.kind === 'integer' ? [cell.computed] : VIEWS.map((view) => cell[view]);
}

/** The inverse of `termsOfCell`. */
export function withTerms(cell: Cell, [first, exact = first, model = first]: readonly Term[]): Cell {
  return cell.kind === 'pointer' ? { ...cell, offset: first } : { ...cell, computed: first, exact, model };
}
