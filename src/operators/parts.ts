// The parts of a system that are held as numbers, and their products. They stay in float64 on every back end.
import { type Complex, scale } from "../linalg/complex.js";
import { addProducts, addScaled, type ComplexArray } from "../linalg/complex-array.js";
import type { Product } from "../linalg/gmres.js";
import { mapped, type SparseMap } from "../linalg/sparse-map.js";

/** Entries (row + i, column + i): the jumps of the layer potentials. */
export interface Diagonal {
  row: number;
  column: number;
  values: ComplexArray;
}

/** A sparse block whose columns come in groups of `width` that share their rows. */
export interface Sparse {
  row: number;
  column: number;
  width: number;
  /** Group g has the rows from `rows[starts[g]]` up to `rows[starts[g + 1]]`, counted from `row`. */
  starts: Uint32Array;
  rows: Uint32Array;
  /** `width` entries for each of `rows`. */
  values: ComplexArray;
}

/** A matrix of rank one: each of `rows` has the same `weights` in `columns`. */
export interface RankOne {
  rows: Uint32Array;
  columns: Uint32Array;
  weights: ComplexArray;
}

/**
 * The exact product of the other parts with a 1 in each of `columns`, where float32 would lose it. The mean of a
 * vector over those columns goes through this product, and only the rest goes through the other parts.
 */
export interface ConstantMode {
  columns: Uint32Array;
  product: ComplexArray;
}

export interface Parts {
  diagonals?: Diagonal[];
  sparse?: Sparse[];
  rankOne?: RankOne[];
  constantModes?: ConstantMode[];
  /** Columns may follow those of the unknowns. These maps, in turn, give their values, and take a constant mode to 0. */
  derived?: SparseMap[];
}

export type { Product };

/** The product with a whole system, given that with its terms. */
export function wholeProduct(
  parts: Parts,
  ofTerms: Product,
  addSparse: (block: Sparse, x: ComplexArray, y: ComplexArray) => unknown = addSparseProduct,
): Product {
  const { diagonals = [], sparse = [], rankOne = [], constantModes = [] } = parts;
  return async (vectors) => {
    const split = vectors.map((x) => splitModes(x, constantModes));
    const rests = split.map(({ rest }) => withDerived(rest, parts.derived));
    const products = await ofTerms(rests);
    for (const [v, { means }] of split.entries()) {
      const [x, y] = [rests[v], products[v]];
      for (const { row, column, values } of diagonals)
        addProducts(y.subarray(2 * row), values, x.subarray(2 * column));
      for (const block of sparse) await addSparse(block, x, y);
      for (const { rows, columns, weights } of rankOne)
        addConstant(y, rows, weightedSum(x, columns, weights));
      for (const [mode, { product }] of constantModes.entries()) addScaled(y, means[mode], product);
    }
    return products;
  };
}

/** The unknowns, and after them the values of the derived columns. */
export function withDerived(x: ComplexArray, derived?: readonly SparseMap[]): ComplexArray {
  if (!derived) return x;
  const tail = derived.reduce((vector, map) => mapped(map, vector), x);
  const whole = new Float64Array(x.length + tail.length);
  whole.set(x);
  whole.set(tail, x.length);
  return whole;
}

export function addSparseProduct(
  { row, column, width, starts, rows, values }: Sparse,
  x: ComplexArray,
  y: ComplexArray,
): void {
  for (let group = 0, at = 0; group < starts.length - 1; group++) {
    const first = 2 * (column + group * width);
    const end = first + 2 * width;
    for (let pair = starts[group], last = starts[group + 1]; pair < last; pair++) {
      let re = 0;
      let im = 0;
      for (let j = first; j < end; j += 2, at += 2) {
        re += values[at] * x[j] - values[at + 1] * x[j + 1];
        im += values[at] * x[j + 1] + values[at + 1] * x[j];
      }
      const i = 2 * (row + rows[pair]);
      y[i] += re;
      y[i + 1] += im;
    }
  }
}

function weightedSum(x: ComplexArray, indices: Uint32Array, weights: ComplexArray): Complex {
  const sum: Complex = [0, 0];
  for (let at = 0; at < weights.length; at += 2) {
    const i = 2 * indices[at / 2];
    sum[0] += weights[at] * x[i] - weights[at + 1] * x[i + 1];
    sum[1] += weights[at] * x[i + 1] + weights[at + 1] * x[i];
  }
  return sum;
}

/** A vector's mean over each mode, and what is left without them. */
export function splitModes(
  x: ComplexArray,
  modes: readonly ConstantMode[],
): { means: Complex[]; rest: ComplexArray } {
  const rest = modes.length > 0 ? x.slice() : x;
  const means = modes.map(({ columns }) => {
    const sum: Complex = [0, 0];
    for (const column of columns) {
      sum[0] += x[2 * column];
      sum[1] += x[2 * column + 1];
    }
    addConstant(rest, columns, scale(sum, -1 / columns.length));
    return scale(sum, 1 / columns.length);
  });
  return { means, rest };
}

export function addConstant(x: ComplexArray, indices: Iterable<number>, [re, im]: Complex): void {
  for (const index of indices) {
    x[2 * index] += re;
    x[2 * index + 1] += im;
  }
}
