/** Objects in memory, and stretches of their cells. */
import type { Term } from '../../expression/term.js';
import type { Type } from '../syntax/types.js';

/** A variable, or everything that one pointer given to the function can reach. */
export interface Block {
  /** The order of creation. */
  readonly id: number;
  readonly name: string;
  readonly type: Type;
  /** In cells. Undefined for what a given pointer reaches, where only `\valid` tells. */
  readonly size: Term | undefined;
  /** `outer` memory belongs to the caller; there, what a given pointer reaches may overlap any other block. */
  readonly home: 'local' | 'outer' | 'constant';
  readonly isGhost: boolean;
  /** For a local variable, that it is `const`. */
  readonly isReadOnly?: boolean;
}

/** The cells from `first` to `last`; none if `first` is the greater. */
export interface Stretch {
  readonly first: Term;
  readonly last: Term;
}

export interface Region extends Stretch {
  readonly block: Block;
}

export type Permission =
  | { readonly kind: 'read' | 'write'; readonly region: Region }
  | { readonly kind: 'separated'; readonly region: Region; readonly other: Region };

export function regionKey({ block, first, last }: Region): string {
  return `${block.id} ${first.id} ${last.id}`;
}

/** Whether two different blocks may share cells. */
export function mayOverlap(a: Block, b: Block): boolean {
  return a.home === 'outer' && b.home === 'outer' && !(a.size && b.size) && !a.isGhost && !b.isGhost;
}

/** Whether a given pointer may point into the constant. No write can tell, but `\separated` does. */
export function mayReach(given: Block, constant: Block): boolean {
  return given.home === 'outer' && !given.size && constant.home === 'constant' && !constant.isGhost;
}
