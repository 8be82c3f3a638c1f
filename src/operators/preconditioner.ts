// Restricted additive Schwarz: the exact inverse of the system within each small cluster of neighbouring unknowns, of
// whose answer only the core's part is kept. The overlap spares the core the false edge that the cut would make.

import type { Threads } from "../backends/backend.js";
import { blockOf } from "../backends/term.js";
import { Factors } from "../backends/wasm/factors.js";
import { checkpoint } from "../base/progress.js";
import { type ComplexArray, complexArray } from "../linalg/complex-array.js";
import { gather } from "../mesh/panels.js";
import { type Cluster, clustersOf } from "./clusters.js";
import { type Widened, widenerOf } from "./derived.js";
import type { Inverse, OperatorOptions, System } from "./operator.js";
import type { Sparse } from "./parts.js";
import { selectTerm } from "./select.js";
import { restrictBlock } from "./subspace.js";

/** The blocks need not be accurate. */
const TOLERANCE = 1e-3;
/** The clusters whose factors lie in one memory. */
const GROUP = 1024;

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

/** The system's entries among the unknowns `cluster`, which hold whole elements and are in rising order. */
async function blockAmong(
  system: System,
  cluster: Uint32Array,
  wide: Widened,
  simd: Threads,
): Promise<ComplexArray> {
  const [size, width] = [cluster.length, wide.columns.length];
  const terms = system.terms.flatMap((term) => {
    const block = blockOf(term);
    const rows = within(cluster, block.row, block.rows);
    const columns = within(wide.columns, block.column, block.columns);
    if (rows.indices.length * columns.indices.length === 0) return [];
    return [{ ...selectTerm(term, rows.indices, columns.indices), row: rows.before, column: columns.before }];
  });
  const matrix = await simd.assemble({ rows: size, columns: width, terms }, { tolerance: TOLERANCE });
  const entries = await matrix.readRows(0, size).finally(() => matrix.dispose());
  for (const { row, column, values } of system.diagonals ?? []) {
    for (const [i, unknown] of cluster.entries()) {
      const along = unknown - row;
      const j = cluster.indexOf(column + along);
      if (j < 0 || along < 0 || 2 * along >= values.length) continue;
      for (const part of [0, 1]) entries[2 * (i * width + j) + part] += values[2 * along + part];
    }
  }
  for (const block of system.sparse ?? []) addSparse(entries, cluster, wide.columns, block);
  return wide.fold(entries);
}

/** Adds to a cluster's `entries` those of a sparse block that lie within it. */
function addSparse(entries: ComplexArray, cluster: Uint32Array, columns: Uint32Array, block: Sparse): void {
  const { width, starts, rows, values } = block;
  const places = new Map(Array.from(cluster, (unknown, at) => [unknown - block.row, at]));
  for (let j = 0; j < columns.length; j += width) {
    const group = (columns[j] - block.column) / width;
    for (let pair = starts[group]; pair < starts[group + 1]; pair++) {
      const i = places.get(rows[pair]);
      if (i === undefined) continue;
      for (let at = 0; at < 2 * width; at++)
        entries[2 * (i * columns.length + j) + at] += values[2 * width * pair + at];
    }
  }
}

/** Some clusters, with their factors. */
interface Group {
  factors: Factors;
  /** The unknown of each entry of the factors' vectors, and whether its cluster owns that. */
  unknowns: Uint32Array;
  owned: Uint8Array;
}

function groupOf(clusters: Cluster[], { subspace }: System, simd: Threads): Group {
  const total = clusters.reduce((sum, { unknowns }) => sum + unknowns.length, 0);
  const [unknowns, owned] = [new Uint32Array(total), new Uint8Array(total)];
  let first = 0;
  for (const cluster of clusters) {
    // Without a subspace, a block is in the order of its nodes.
    const order = subspace ? cluster.unknowns : cluster.support;
    const own = new Set(cluster.unknowns.subarray(0, cluster.owned));
    unknowns.set(order, first);
    for (const unknown of order) owned[first++] = Number(own.has(unknown));
  }
  return {
    factors: new Factors(
      simd,
      clusters.map(({ unknowns }) => unknowns.length),
    ),
    unknowns,
    owned,
  };
}

/** For a square system. */
export async function nearFieldInverse(
  system: System,
  { backend, signal }: OperatorOptions,
): Promise<Inverse> {
  const { subspace } = system;
  const simd = await backend.simd();
  const all = clustersOf(system);
  const widen = widenerOf(system);
  const groups: Group[] = [];
  const dispose = (): void => {
    for (const { factors } of groups.splice(0)) factors.dispose();
  };
  try {
    for (let first = 0; first < all.length; first += GROUP) {
      const clusters = all.slice(first, first + GROUP);
      const group = groupOf(clusters, system, simd);
      groups.push(group);
      for (const [index, { unknowns, support }] of clusters.entries()) {
        await checkpoint({ signal }, "solving", 0);
        const among = await blockAmong(system, support, widen(support), simd);
        const entries = subspace ? restrictBlock(subspace, among, support, unknowns) : among;
        for (let row = 0; row < unknowns.length; row++)
          group.factors.addToRow(index, row, entries.subarray(2 * row * unknowns.length));
      }
      await group.factors.factorise({ signal });
    }
  } catch (error) {
    dispose();
    throw error;
  }
  return {
    async apply(vectors) {
      const results = vectors.map(({ length }) => complexArray(length / 2));
      for (const { factors, unknowns, owned } of groups) {
        const solutions = await factors.solve(vectors.map((vector) => gather(vector, 2, unknowns)));
        for (const [v, solution] of solutions.entries()) {
          for (let at = 0; at < solution.length; at++)
            if (owned[at >> 1]) results[v][2 * unknowns[at >> 1] + (at & 1)] = solution[at];
        }
      }
      return results;
    },
    dispose,
  };
}
