// The derived columns of a system, as a small block of it sees them.
import { type ComplexArray, complexArray } from "../linalg/complex-array.js";
import { type SparseMap, transposed } from "../linalg/sparse-map.js";
import type { System } from "./operator.js";

/** A block among some unknowns takes more columns at first, and is then folded back into a square. */
export interface Widened {
  /** These are the unknowns, and then the derived columns that depend on them, in rising order. */
  columns: Uint32Array;
  fold(entries: ComplexArray): ComplexArray;
}

/** Returns the product with one column of the identity, given the transpose of each map. */
function imageOf(unknown: number, maps: readonly SparseMap[]): Map<number, number> {
  let vector = new Map([[unknown, 1]]);
  for (const { starts, columns, values } of maps) {
    const next = new Map<number, number>();
    for (const [j, factor] of vector)
      for (let at = starts[j]; at < starts[j + 1]; at++)
        next.set(columns[at], (next.get(columns[at]) ?? 0) + factor * values[at]);
    vector = next;
  }
  return vector;
}

export function widenerOf({ rows, derived }: System): (unknowns: Uint32Array) => Widened {
  if (!derived) return (columns) => ({ columns, fold: (entries) => entries });
  const maps = derived.map(transposed);
  return (unknowns) => {
    const images = Array.from(unknowns, (unknown) => imageOf(unknown, maps));
    const tail = Uint32Array.from(new Set(images.flatMap((image) => [...image.keys()]))).sort();
    const size = unknowns.length;
    const places = new Map(Array.from(tail, (column, at) => [column, size + at]));
    const width = size + tail.length;
    return {
      columns: Uint32Array.of(...unknowns, ...tail.map((column) => rows + column)),
      fold(entries) {
        const square = complexArray(size * size);
        for (const [j, image] of images.entries()) {
          const from = Uint32Array.of(
            j,
            ...Array.from(image.keys(), (column) => places.get(column) as number),
          );
          const factors = Float64Array.of(1, ...image.values());
          for (let i = 0; i < size; i++) {
            for (let at = 0; at < from.length; at++) {
              square[2 * (i * size + j)] += factors[at] * entries[2 * (i * width + from[at])];
              square[2 * (i * size + j) + 1] += factors[at] * entries[2 * (i * width + from[at]) + 1];
            }
          }
        }
        return square;
      },
    };
  };
}
