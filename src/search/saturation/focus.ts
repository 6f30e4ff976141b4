import { withRoom } from '../../expression/flat-array.js';
import type { Node } from './instances.js';

/** A growing set of nodes, to which saturation can be confined. */
export class Focus {
  size = 0;
  private members = new Uint8Array(0);

  has(id: number): boolean {
    return id < this.members.length && this.members[id] === 1;
  }

  add({ id }: Node): void {
    this.members = withRoom(this.members, id + 1);
    this.size += 1 - this.members[id];
    this.members[id] = 1;
  }
}
