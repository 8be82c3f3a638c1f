// Galerkin's restriction of a square system to a subspace: with x = P y, the equations are S Pᵀ W (A x − b) = 0.
import { type ComplexArray, complexArray } from "../linalg/complex-array.js";
import { mapped, type SparseMap } from "../linalg/sparse-map.js";

/** As a `SparseMap` it is P, whose `size` is the number of the unknowns y. */
export interface Subspace extends SparseMap {
  /** The diagonals W and S. */
  weights: Float64Array;
  scales: Float64Array;
}

export { mapped as prolong };

/** S Pᵀ W r */
export function restrict(
  { size, starts, columns, values, weights, scales }: Subspace,
  r: ComplexArray,
): ComplexArray {
  const y = complexArray(size);
  for (let i = 0; i < starts.length - 1; i++) {
    for (let at = starts[i]; at < starts[i + 1]; at++) {
      const factor = scales[columns[at]] * values[at] * weights[i];
      y[2 * columns[at]] += factor * r[2 * i];
      y[2 * columns[at] + 1] += factor * r[2 * i + 1];
    }
  }
  return y;
}

/** The entries of S Pᵀ W A P among some `unknowns`, from those of A among all the `nodes` that they bear on. */
export function restrictBlock(
  subspace: Subspace,
  entries: ComplexArray,
  nodes: Uint32Array,
  unknowns: Uint32Array,
): ComplexArray {
  const { starts, columns, values, weights, scales } = subspace;
  const places = new Map(Array.from(unknowns, (unknown, at) => [unknown, at]));
  const links = [...nodes].flatMap((node, i) =>
    Array.from(columns.subarray(starts[node], starts[node + 1]), (column, at) => {
      const value = values[starts[node] + at];
      return { i, place: places.get(column) ?? -1, value, tested: scales[column] * value * weights[node] };
    }).filter(({ place }) => place >= 0),
  );
  const [width, size] = [2 * nodes.length, unknowns.length];
  const half = new Float64Array(size * width);
  for (const { i, place, tested } of links)
    for (let at = 0; at < width; at++) half[place * width + at] += tested * entries[i * width + at];
  const block = complexArray(size * size);
  for (let row = 0; row < size; row++) {
    for (const { i, place, value } of links) {
      block[2 * (row * size + place)] += value * half[row * width + 2 * i];
      block[2 * (row * size + place) + 1] += value * half[row * width + 2 * i + 1];
    }
  }
  return block;
}
