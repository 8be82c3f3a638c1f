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
import { widthOf } from "../space/space.js";
import type { OperatorOptions, System } from "./operator.js";
import type { Sparse } from "./parts.js";
import { selectTerm } from "./select.js";
import { restrictBlock } from "./subspace.js";

const CLUSTER = 128;
/** The blocks need not be accurate. */
const TOLERANCE = 1e-3;

/** Halves `unknowns` across their longest extent until no part has more than `most`. Each part is in rising order. */
function clustersOf(unknowns: Uint32Array, places: Float64Array, most: number): Uint32Array[] {
  if (unknowns.length <= most) return [unknowns.sort()];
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
  const parts = Math.ceil(unknowns.length / most);
  const cut = Math.round((unknowns.length * (parts >> 1)) / parts);
  return [unknowns.subarray(0, cut), unknowns.subarray(cut)].flatMap((half) =>
    clustersOf(half, places, most),
  );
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

/** The system's entries among the unknowns `cluster`, which hold whole elements and are in rising order. */
async function blockAmong(
  system: System,
  cluster: Uint32Array,
  options: OperatorOptions,
): Promise<ComplexArray> {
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
  for (const block of system.sparse ?? []) addSparse(entries, cluster, block);
  return entries;
}

/** Adds to a cluster's `entries` those of a sparse block that lie within it. */
function addSparse(entries: ComplexArray, cluster: Uint32Array, block: Sparse): void {
  const { width, starts, rows, values } = block;
  const places = new Map(Array.from(cluster, (unknown, at) => [unknown - block.row, at]));
  for (let j = 0; j < cluster.length; j += width) {
    const group = (cluster[j] - block.column) / width;
    for (let pair = starts[group]; pair < starts[group + 1]; pair++) {
      const i = places.get(rows[pair]);
      if (i === undefined) continue;
      for (let at = 0; at < 2 * width; at++)
        entries[2 * (i * cluster.length + j) + at] += values[2 * width * pair + at];
    }
  }
}

/** A cluster of the unknowns that are solved for, and those of the system that they bear on. */
interface Cluster {
  unknowns: Uint32Array;
  support: Uint32Array;
}

function nodesOf(firsts: ArrayLike<number>, width: number): Uint32Array {
  return Uint32Array.from(
    { length: width * firsts.length },
    (_, at) => firsts[Math.floor(at / width)] + (at % width),
  );
}

/** The nodes of an element stay together. On a subspace, each unknown goes with the first element that it bears on. */
function clustersFor({ rows, terms, subspace }: System): Cluster[] {
  const places = new Float64Array(3 * rows);
  for (const { targets, sources, transposed, row = 0 } of terms)
    places.set((transposed ? sources : targets).centres, 3 * row);
  const width = widthOf(terms[0].sources);
  const firsts = Uint32Array.from({ length: rows / width }, (_, element) => width * element);
  const parts = clustersOf(firsts, places, Math.floor(CLUSTER / width)).map((members) =>
    nodesOf(members, width),
  );
  if (!subspace) return parts.map((nodes) => ({ unknowns: nodes, support: nodes }));
  const { size, starts, columns } = subspace;
  const supports = Array.from({ length: size }, () => new Set<number>());
  for (let node = 0; node < rows; node++)
    for (let at = starts[node]; at < starts[node + 1]; at++) supports[columns[at]].add(node - (node % width));
  const taken = new Uint8Array(size);
  return parts.flatMap((nodes) => {
    const met = new Set([...nodes].flatMap((node) => [...columns.subarray(starts[node], starts[node + 1])]));
    const unknowns = Uint32Array.from(met).filter((unknown) => !taken[unknown]);
    for (const unknown of unknowns) taken[unknown] = 1;
    const elements = Uint32Array.from(
      new Set([...unknowns].flatMap((unknown) => [...supports[unknown]])),
    ).sort();
    return unknowns.length > 0 ? [{ unknowns, support: nodesOf(elements, width) }] : [];
  });
}

/** For a square system. There is none if memory is short. */
export async function nearFieldInverse(
  system: System,
  options: OperatorOptions,
): Promise<LinearMap | undefined> {
  // As much again is left for the Krylov basis.
  if (2 * 16 * CLUSTER * system.rows > freeMemory(options.backend)) return undefined;
  const { subspace } = system;
  const blocks: { cluster: Uint32Array; factors: Factorisation }[] = [];
  for (const { unknowns, support } of clustersFor(system)) {
    await checkpoint({ signal: options.signal }, "solving", 0);
    const entries = await blockAmong(system, support, options);
    const factors = factorise(
      subspace ? restrictBlock(subspace, entries, support, unknowns) : entries,
      unknowns.length,
    );
    if (Number.isFinite(factors.logModulus)) blocks.push({ cluster: unknowns, factors });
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
