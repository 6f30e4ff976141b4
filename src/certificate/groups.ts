/** Interns lists of safe integers. A long proof has millions, so they lie in flat arrays under a hash table of their own. */
import { withRoom } from '../expression/flat-array.js';

const FIRST_CAPACITY = 1024;

export class Groups {
  count = 0;
  private items = new Float64Array(FIRST_CAPACITY);
  /** Where each group starts among the items; the last group ends where the next one would start. */
  private starts = new Int32Array(FIRST_CAPACITY);
  /** Open addressing. A slot holds a group's number plus one. */
  private slots = new Int32Array(FIRST_CAPACITY);

  /** The group's number, counting from 0 in the order of first use. */
  intern(items: ArrayLike<number>): number {
    const start = this.starts[this.count];
    this.items = withRoom(this.items, start + items.length);
    this.starts = withRoom(this.starts, this.count + 2);
    for (let i = 0; i < items.length; i++) this.items[start + i] = items[i];
    this.starts[this.count + 1] = start + items.length;
    const slot = this.slotOf(this.count);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    this.slots[slot] = ++this.count;
    if (2 * this.count > this.slots.length) {
      this.slots = new Int32Array(2 * this.slots.length);
      for (let group = 0; group < this.count; group++) this.slots[this.slotOf(group)] = group + 1;
    }
    return this.count - 1;
  }

  lengthOf(group: number): number {
    return this.starts[group + 1] - this.starts[group];
  }

  itemOf(group: number, place: number): number {
    return this.items[this.starts[group] + place];
  }

  /** The slot of an equal group, or else a free one. */
  private slotOf(group: number): number {
    let hash = 0;
    for (let i = this.starts[group]; i < this.starts[group + 1]; i++) {
      hash = Math.imul((hash ^ this.items[i]) + 1, 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = this.slots.length - 1;
    let slot = hash & mask;
    while (this.slots[slot] > 0 && !this.areEqual(this.slots[slot] - 1, group)) slot = (slot + 1) & mask;
    return slot;
  }

  private areEqual(a: number, b: number): boolean {
    const length = this.lengthOf(a);
    if (length !== this.lengthOf(b)) return false;
    for (let i = 0; i < length; i++) if (this.itemOf(a, i) !== this.itemOf(b, i)) return false;
    return true;
  }
}
