/** The array if it is that long already, and otherwise a copy with room for twice as much. */
export function withRoom<Flat extends Uint8Array | Int32Array | Float64Array>(array: Flat, length: number): Flat {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => Flat)(2 * length);
  larger.set(array);
  return larger;
}
