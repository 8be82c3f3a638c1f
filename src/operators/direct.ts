// The direct solver: the LU factors of the whole system in float32. GMRES takes them as its preconditioner, which
// refines their answer against the system itself, in one step as a rule.
import type { DenseMatrix, Threads } from "../backends/backend.js";
import { Factors } from "../backends/wasm/factors.js";
import { type Control, checkpoint } from "../base/progress.js";
import { addScaled, type ComplexArray, entry, setEntry } from "../linalg/complex-array.js";
import { mapped, mappedBack, transposed } from "../linalg/sparse-map.js";
import type { Inverse, System } from "./operator.js";
import { addConstant, type Sparse } from "./parts.js";
import type { Subspace } from "./subspace.js";

/** Entries that are read from the matrix at a time. They stay in the cache. */
const BAND_ENTRIES = 2 ** 16;
/** A device is waited for at each reading, so its bands are larger. */
const DEVICE_BANDS = 64;

type AddRow = (row: number, entries: ComplexArray) => void;

/** Gives the way to add a sparse block to the entries of a row. */
function byRows({ row, column, width, starts, rows, values }: Sparse, count: number): AddRow {
  const firsts = new Int32Array(count).fill(-1);
  const [nexts, groups] = [new Int32Array(rows.length), new Uint32Array(rows.length)];
  for (let group = 0; group < starts.length - 1; group++) {
    for (let pair = starts[group]; pair < starts[group + 1]; pair++) {
      groups[pair] = group;
      nexts[pair] = firsts[row + rows[pair]];
      firsts[row + rows[pair]] = pair;
    }
  }
  return (i, entries) => {
    for (let pair = firsts[i]; pair >= 0; pair = nexts[pair]) {
      const first = 2 * (column + groups[pair] * width);
      for (let at = 0; at < 2 * width; at++) entries[first + at] += values[2 * width * pair + at];
    }
  };
}

/**
 * Gives the way to turn a row of the terms into one of the whole system. Float32 would lose the product with a constant
 * mode among its columns. So the mode itself becomes the unknown of its first column, and the others count from it.
 */
function completion(system: System): AddRow {
  const { diagonals = [], sparse = [], rankOne = [], constantModes = [], derived } = system;
  const addSparse = sparse.map((block) => byRows(block, system.rows));
  const members = rankOne.map(({ rows }) => new Set(rows));
  return (i, entries) => {
    for (const { row, column, values } of diagonals)
      if (i >= row && 2 * (i - row) < values.length)
        addConstant(entries, [column + i - row], entry(values, i - row));
    for (const add of addSparse) add(i, entries);
    for (const [index, { columns, weights }] of rankOne.entries()) {
      if (!members[index].has(i)) continue;
      for (let at = 0; at < weights.length; at++) entries[2 * columns[at >> 1] + (at & 1)] += weights[at];
    }
    if (derived) {
      const tail = entries.subarray(2 * system.rows);
      addScaled(
        entries,
        [1, 0],
        derived.reduceRight((vector, map) => mappedBack(map, vector), tail),
      );
    }
    for (const { columns, product } of constantModes) {
      let [re, im] = entry(product, i);
      for (const column of columns) {
        re -= entries[2 * column];
        im -= entries[2 * column + 1];
      }
      addConstant(entries, columns, [re / columns.length, im / columns.length]);
      setEntry(entries, columns[0], entry(product, i));
    }
  };
}

/** Gives the way to add a row of A to the rows of S Pᵀ W A P that it bears on. */
function restriction(subspace: Subspace, factors: Factors): AddRow {
  const { starts, columns, values, weights, scales } = subspace;
  const back = transposed(subspace);
  return (i, entries) => {
    const restricted = mapped(back, entries);
    for (let at = starts[i]; at < starts[i + 1]; at++)
      factors.addToRow(0, columns[at], restricted, scales[columns[at]] * values[at] * weights[i]);
  };
}

/** `matrix` holds the terms of a square system, whose sparse parts include its near ones. */
export async function directInverse(
  system: System,
  matrix: DenseMatrix,
  simd: Threads,
  control: Control,
): Promise<Inverse> {
  const { rows, columns, subspace, constantModes = [] } = system;
  const factors = new Factors(simd, [subspace?.size ?? rows]);
  try {
    const complete = completion(system);
    const add: AddRow = subspace ? restriction(subspace, factors) : (i, row) => factors.addToRow(0, i, row);
    const band = Math.ceil(Math.max(BAND_ENTRIES / rows, rows / DEVICE_BANDS));
    for (let first = 0; first < rows; first += band) {
      await checkpoint(control, "factorising", 0);
      const entries = await matrix.readRows(first, Math.min(band, rows - first));
      for (let i = first, at = 0; at < entries.length; i++, at += 2 * columns) {
        const row = entries.subarray(at, at + 2 * columns);
        complete(i, row);
        add(i, row);
      }
    }
    await factors.factorise(control);
  } catch (error) {
    factors.dispose();
    throw error;
  }
  // The nodes of a body are unknowns of the subspace too.
  const modes = constantModes.map(({ columns }) =>
    subspace ? columns.map((node) => subspace.columns[subspace.starts[node]]) : columns,
  );
  return {
    async apply(vectors) {
      const solutions = await factors.solve(vectors);
      for (const x of solutions)
        for (const mode of modes) addConstant(x, mode.subarray(1), entry(x, mode[0]));
      return solutions;
    },
    dispose: () => factors.dispose(),
  };
}
