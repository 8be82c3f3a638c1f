// Between the system's vectors and quads in the order of a tree's slots. A negative slot is padding.
import type { ComplexArray } from "../../linalg/complex-array.js";

/** The item in each slot, or the one that padding repeats. */
export function itemsIn(slots: Int32Array): Int32Array {
  const items = new Int32Array(slots.length);
  for (let slot = 0; slot < slots.length; slot++) items[slot] = slots[slot] ^ (slots[slot] >> 31);
  return items;
}

/** The items are the entries of `vector` from `offset` on. Padding gets zeros. */
export function gatherQuads(
  vector: ComplexArray,
  offset: number,
  slots: Int32Array,
  quads: Float32Array,
): void {
  for (let slot = 0; slot < slots.length; slot++) {
    const item = slots[slot];
    const to = 2 * slot - (slot & 3);
    quads[to] = item < 0 ? 0 : vector[2 * (offset + item)];
    quads[to + 4] = item < 0 ? 0 : vector[2 * (offset + item) + 1];
  }
}

export function scatterQuads(
  quads: Float32Array,
  slots: Int32Array,
  offset: number,
  sums: ComplexArray,
): void {
  for (let slot = 0; slot < slots.length; slot++) {
    const item = slots[slot];
    if (item < 0) continue;
    const from = 2 * slot - (slot & 3);
    sums[2 * (offset + item)] += quads[from];
    sums[2 * (offset + item) + 1] += quads[from + 4];
  }
}
