// Overlapping clusters of neighbouring unknowns, for the block preconditioner.
import { factorsBytes } from "../backends/wasm/factors.js";
import { BoxTree, meet } from "../mesh/box-tree.js";
import { boundsOf, sequence } from "../mesh/measure.js";
import { gather } from "../mesh/panels.js";
import { widthOf } from "../space/space.js";
import type { System } from "./operator.js";
import type { Subspace } from "./subspace.js";

/** The most nodes in the core of a cluster, and in the rim that it shares with its neighbours. */
const CORE = 128;
const RIM = 64;

export interface Cluster {
  /** The unknowns that are solved for, of which the first `owned` belong to this cluster alone. */
  unknowns: Uint32Array;
  owned: number;
  /** The nodes that they bear on: whole elements, in rising order. */
  support: Uint32Array;
}

/** The elements of a cluster. */
interface Part {
  core: Uint32Array;
  rim: number[];
}

/** The memory that the factors of all clusters take. */
export function blocksBytes({ rows }: System): number {
  return Math.ceil(rows / CORE) * factorsBytes(Math.min(rows, CORE + RIM));
}

/** Halves `elements` across their longest extent until no part has more than `most`. Each part is in rising order. */
function coresOf(elements: Uint32Array, places: Float64Array, most: number): Uint32Array[] {
  if (elements.length <= most) return [elements.sort()];
  const { low, high } = boundsOf(gather(places, 3, elements));
  const extents = high.map((end, axis) => end - low[axis]);
  const axis = extents.indexOf(Math.max(...extents));
  elements.sort((a, b) => places[3 * a + axis] - places[3 * b + axis]);
  const parts = Math.ceil(elements.length / most);
  const cut = Math.round((elements.length * (parts >> 1)) / parts);
  return [elements.subarray(0, cut), elements.subarray(cut)].flatMap((half) => coresOf(half, places, most));
}

function nodesOf(elements: ArrayLike<number>, width: number): Uint32Array {
  return Uint32Array.from(
    { length: width * elements.length },
    (_, at) => width * elements[Math.floor(at / width)] + (at % width),
  );
}

/** The elements that are nearest to a `core`, up to `most` of them. `tree` holds the `places` of all. */
function rimOf(core: Uint32Array, places: Float64Array, tree: BoxTree, most: number): number[] {
  const { low, high } = boundsOf(gather(places, 3, core));
  const box = Float64Array.of(...low, ...high);
  const margin = Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]) / 3;
  const reach = box.map((bound, at) => bound + (at < 3 ? -margin : margin));
  const own = new Set(core);
  const found: { element: number; squared: number }[] = [];
  tree.search(
    (boxes, at) => meet(boxes, at, reach, 0),
    (element) => {
      if (own.has(element)) return;
      let squared = Infinity;
      for (let at = 0; at < core.length; at++) {
        const x = places[3 * element] - places[3 * core[at]];
        const y = places[3 * element + 1] - places[3 * core[at] + 1];
        const z = places[3 * element + 2] - places[3 * core[at] + 2];
        squared = Math.min(squared, x * x + y * y + z * z);
      }
      found.push({ element, squared });
    },
  );
  found.sort((a, b) => a.squared - b.squared);
  return found.slice(0, most).map(({ element }) => element);
}

/** Each unknown goes with the first core that it bears on. A rim has the others that bear on its cluster alone. */
function onSubspace({ size, starts, columns }: Subspace, width: number, parts: Part[]): Cluster[] {
  const supports = Array.from({ length: size }, () => new Set<number>());
  for (let node = 0; node < starts.length - 1; node++)
    for (let at = starts[node]; at < starts[node + 1]; at++)
      supports[columns[at]].add(Math.floor(node / width));
  const unknownsOn = (elements: Iterable<number>): number[] => [
    ...new Set(
      [...elements].flatMap((each) => [
        ...columns.subarray(starts[width * each], starts[width * (each + 1)]),
      ]),
    ),
  ];
  const owners = new Int32Array(size).fill(-1);
  return parts.flatMap(({ core, rim }, index) => {
    const owned = unknownsOn(core).filter((unknown) => owners[unknown] < 0);
    if (owned.length === 0) return [];
    for (const unknown of owned) owners[unknown] = index;
    const elements = new Set([...core, ...rim, ...owned.flatMap((unknown) => [...supports[unknown]])]);
    const shared = unknownsOn(elements).filter(
      (unknown) => owners[unknown] !== index && [...supports[unknown]].every((each) => elements.has(each)),
    );
    const support = nodesOf(Uint32Array.from(elements).sort(), width);
    return { unknowns: Uint32Array.from([...owned, ...shared]), owned: owned.length, support };
  });
}

/** The nodes of an element stay together. */
export function clustersOf({ rows, terms, subspace }: System): Cluster[] {
  const width = widthOf(terms[0].sources);
  const places = new Float64Array((3 * rows) / width);
  const centres = new Float64Array(3 * rows);
  for (const { targets, sources, transposed, row = 0 } of terms)
    centres.set((transposed ? sources : targets).centres, 3 * row);
  for (let at = 0; at < centres.length; at++)
    places[3 * Math.floor(at / (3 * width)) + (at % 3)] += centres[at] / width;
  const tree = new BoxTree(
    new Float64Array(2 * places.length).map((_, at) => places[3 * Math.floor(at / 6) + (at % 3)]),
  );
  const parts = coresOf(sequence(rows / width), places, Math.floor(CORE / width)).map((core) => ({
    core,
    rim: rimOf(core, places, tree, Math.floor(RIM / width)),
  }));
  if (subspace) return onSubspace(subspace, width, parts);
  return parts.map(({ core, rim }) => {
    const unknowns = nodesOf([...core, ...rim], width);
    return { unknowns, owned: width * core.length, support: unknowns.toSorted() };
  });
}
