// Block Jacobi on the near field: the exact inverse of the system within each small cluster of neighbouring
// unknowns. It halves the steps, or better, on sheets, thin bodies and graded rims, whose equations are of the
// first kind, or nearly.
import { blockOf } from "../backends/term.js";
import { freeMemory } from "../base/memory.js";
import { checkpoint } from "../base/progress.js";
import type { ComplexArray } from "../linalg/complex-array.js";
import type { LinearMap } from "../linalg/gmres.js";
import { type Factorisation, factorise } from "../linalg/lu.js";
import { gather } from "../mesh/panels.js";
import type { OperatorOptions, System } from "./operator.js";
import { selectTerm } from "./select.js";

const CLUSTER = 128;
/** The blocks need not be accurate. */
const TOLERANCE = 1e-3;

/** Halves `unknowns` across their longest extent until the parts are small enough. Each part is in rising order. */
function clustersOf(unknowns: Uint32Array, places: Float64Array): Uint32Array[] {
  if (unknowns.length <= CLUSTER) return [unknowns.sort()];
  const extents = [0, 1, 2].map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (const i of unknowns) {
      low = Math.min(low, places[3 * i + axis]);
      high = Math.max(high, places[3 * i + axis]);
    }
    return high - low;
  });
  const axis = extents.indexOf(Math.max(...extents));
  unknowns.sort((a, b) => places[3 * a + axis] - places[3 * b + axis]);
  const parts = Math.ceil(unknowns.length / CLUSTER);
  const cut = Math.round((unknowns.length * (parts >> 1)) / parts);
  return [unknowns.subarray(0, cut), unknowns.subarray(cut)].flatMap((half) => clustersOf(half, places));
}

/** Those of a cluster that lie in a range, counted from its start, and how many of the cluster come before. */
function within(
  cluster: Uint32Array,
  first: number,
  count: number,
): { indices: Uint32Array; before: number } {
  return {
    indices: cluster.filter((i) => i >= first && i < first + count).map((i) => i - first),
    before: cluster.filter((i) => i < first).length,
  };
}

async function factoriseBlock(
  system: System,
  cluster: Uint32Array,
  options: OperatorOptions,
): Promise<Factorisation> {
  const size = cluster.length;
  const terms = system.terms.flatMap((term) => {
    const block = blockOf(term);
    const rows = within(cluster, block.row, block.rows);
    const columns = within(cluster, block.column, block.columns);
    if (rows.indices.length * columns.indices.length === 0) return [];
    return [{ ...selectTerm(term, rows.indices, columns.indices), row: rows.before, column: columns.before }];
  });
  const matrix = await options.backend.assemble(
    { rows: size, columns: size, terms },
    { tolerance: TOLERANCE },
  );
  const entries = await matrix.readRows(0, size).finally(() => matrix.dispose());
  for (const { row, column, values } of system.diagonals ?? []) {
    for (const [i, unknown] of cluster.entries()) {
      const along = unknown - row;
      const j = cluster.indexOf(column + along);
      if (j < 0 || along < 0 || 2 * along >= values.length) continue;
      for (const part of [0, 1]) entries[2 * (i * size + j) + part] += values[2 * along + part];
    }
  }
  return factorise(entries, size);
}

/** For a square system. There is none if memory is short. */
export async function nearFieldInverse(
  system: System,
  options: OperatorOptions,
): Promise<LinearMap | undefined> {
  // As much again is left for the Krylov basis.
  if (2 * 16 * CLUSTER * system.rows > freeMemory(options.backend)) return undefined;
  const places = new Float64Array(3 * system.rows);
  for (const { targets, sources, transposed, row = 0 } of system.terms)
    places.set((transposed ? sources : targets).centres, 3 * row);
  const blocks: { cluster: Uint32Array; factors: Factorisation }[] = [];
  for (const cluster of clustersOf(
    Uint32Array.from({ length: system.rows }, (_, i) => i),
    places,
  )) {
    await checkpoint({ signal: options.signal }, "solving", 0);
    const factors = await factoriseBlock(system, cluster, options);
    if (Number.isFinite(factors.logModulus)) blocks.push({ cluster, factors });
  }
  const solve = (vector: ComplexArray): ComplexArray => {
    const result = vector.slice();
    for (const { cluster, factors } of blocks) {
      const part = factors.solve(gather(vector, 2, cluster));
      for (let at = 0; at < part.length; at++) result[2 * cluster[at >> 1] + (at & 1)] = part[at];
    }
    return result;
  };
  return { apply: async (vectors) => vectors.map(solve) };
}
