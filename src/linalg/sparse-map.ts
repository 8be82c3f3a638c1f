// A real sparse matrix, stored by rows, that acts on complex vectors.
import { type ComplexArray, complexArray } from "./complex-array.js";

export interface SparseMap {
  /** The number of its columns. */
  size: number;
  /** Row i has the `values` in `columns`, from `starts[i]` up to `starts[i + 1]`. Entries in one place add up. */
  starts: Uint32Array;
  columns: Uint32Array;
  values: Float64Array;
}

/** Returns P y. */
export function mapped({ starts, columns, values }: SparseMap, y: ComplexArray): ComplexArray {
  const x = complexArray(starts.length - 1);
  for (let i = 0; i < starts.length - 1; i++) {
    let re = 0;
    let im = 0;
    for (let at = starts[i], end = starts[i + 1]; at < end; at++) {
      re += values[at] * y[2 * columns[at]];
      im += values[at] * y[2 * columns[at] + 1];
    }
    x[2 * i] = re;
    x[2 * i + 1] = im;
  }
  return x;
}

/** Returns Pᵀ x. */
export function mappedBack({ size, starts, columns, values }: SparseMap, x: ComplexArray): ComplexArray {
  const y = complexArray(size);
  for (let i = 0; i < starts.length - 1; i++) {
    for (let at = starts[i]; at < starts[i + 1]; at++) {
      y[2 * columns[at]] += values[at] * x[2 * i];
      y[2 * columns[at] + 1] += values[at] * x[2 * i + 1];
    }
  }
  return y;
}

/** Returns the map with these rows, each of which gives its values by their columns. */
export function sparseMapOf(size: number, rows: readonly ReadonlyMap<number, number>[]): SparseMap {
  const starts = new Uint32Array(rows.length + 1);
  for (const [i, row] of rows.entries()) starts[i + 1] = starts[i] + row.size;
  const [columns, values] = [new Uint32Array(starts[rows.length]), new Float64Array(starts[rows.length])];
  for (const [i, row] of rows.entries()) {
    columns.set([...row.keys()], starts[i]);
    values.set([...row.values()], starts[i]);
  }
  return { size, starts, columns, values };
}

/** Returns Pᵀ, with which `mapped` is faster than `mappedBack` is with P. */
export function transposed({ size, starts, columns, values }: SparseMap): SparseMap {
  const rows = Array.from({ length: size }, () => new Map<number, number>());
  for (let i = 0; i < starts.length - 1; i++) {
    for (let at = starts[i]; at < starts[i + 1]; at++)
      rows[columns[at]].set(i, (rows[columns[at]].get(i) ?? 0) + values[at]);
  }
  return sparseMapOf(starts.length - 1, rows);
}
