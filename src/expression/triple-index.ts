const FIELDS = 4;

/**
 * A hash table from three 32-bit integers to an index. A long program has millions of entries, which a `Map` would
 * keep as boxed keys for the collector to trace.
 */
export class TripleIndex {
  /** Each slot holds its key, then its index plus one; zero marks a free slot. */
  private slots = new Int32Array(16 * FIELDS);
  private size = 0;

  /** −1 for a key that was never set. */
  get(a: number, b: number, c: number): number {
    return this.slots[this.slotOf(a, b, c) + 3] - 1;
  }

  /** The key must be new. */
  add(a: number, b: number, c: number, index: number): void {
    if (++this.size * FIELDS * 4 > this.slots.length * 3) this.grow();
    this.place(a, b, c, index + 1);
  }

  private slotOf(a: number, b: number, c: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let hash = Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35);
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
    let slot = Math.imul(hash ^ (hash >>> 13), FIELDS) & mask;
    while (slots[slot + 3] !== 0 && (slots[slot] !== a || slots[slot + 1] !== b || slots[slot + 2] !== c)) {
      slot = (slot + FIELDS) & mask;
    }
    return slot;
  }

  private place(a: number, b: number, c: number, entry: number): void {
    const slot = this.slotOf(a, b, c);
    const { slots } = this;
    slots[slot] = a;
    slots[slot + 1] = b;
    slots[slot + 2] = c;
    slots[slot + 3] = entry;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let i = 0; i < old.length; i += FIELDS)
      if (old[i + 3] !== 0) this.place(old[i], old[i + 1], old[i + 2], old[i + 3]);
  }
}
