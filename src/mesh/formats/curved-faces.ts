// Turns the higher-order nodes of a file's faces into the bulges of the panels that the faces are split into.
import { counted } from "../../base/text.js";
import { BULGE_STRIDE, NODE_COUNT, NODES, withBulges } from "../curved/cubic.js";
import { areaVector, squaredDistance } from "../measure.js";
import { type Mesh, panelCount } from "../mesh.js";
import { Cells } from "./cells.js";
import { ABSENT, type Patch } from "./elements.js";
import { fileRounding } from "./rounding.js";

/** However few digits a file has, a node this far from its edge, relative to its length, is meant to be there. */
const MOST_ROUNDING = 1e-3;

/** A node that is this far from its place on its edge, relative to the edge's length, belongs to another edge… */
const STRAY = 0.4;
/** …and if this share of the faces has such a node, the program that wrote the file has muddled their order. */
const MISORDERED = 0.1;

const TRIANGLE = [
  [0, 0],
  [1, 0],
  [0, 1],
];
const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

export class CurvedFaces {
  /** The nodes of each patch in its own order: corners, edges, inside. Its group is the index of its face. */
  private readonly nodes = new Cells();
  private readonly patches: Patch[] = [];

  /** Records that the face of this index is `patch` of an element with these vertices. */
  add(face: number, patch: Patch, vertices: ArrayLike<number>): void {
    const shape = uncollapsed(patch, vertices);
    if (!shape) return;
    const { nodes } = this;
    for (const corner of shape.corners) nodes.addCorner(vertices[corner]);
    for (const edge of shape.edges) for (const node of edge) nodes.addCorner(vertices[node]);
    for (const { node } of shape.inner) nodes.addCorner(vertices[node]);
    nodes.end(face);
    this.patches.push(shape);
  }

  /** Curves a mesh that still has all the file's vertices. The panels of face i start at `firstPanels[i]`. */
  applyTo(mesh: Mesh, firstPanels: Uint32Array, warnings: Set<string>): Mesh {
    if (this.patches.length === 0) return mesh;
    const strays = this.patches.filter((patch, index) =>
      hasStrayNode(patch, this.nodes.cornersOf(index), mesh.vertices),
    );
    if (strays.length > Math.max(1, MISORDERED * this.patches.length)) {
      warnings.add(
        `The higher-order nodes were ignored: on ${counted(strays.length, "face")} they lie far from their edges, ` +
          "as if the file listed them in another order than its format prescribes. Export it in another format.",
      );
      return mesh;
    }
    const bulges = new Float64Array(BULGE_STRIDE * panelCount(mesh));
    const rounding = fileRounding(mesh.vertices);
    const tables = new Map<Patch, Float64Array[]>();
    this.patches.forEach((patch, index) => {
      const nodes = this.nodes.cornersOf(index);
      const offsets = offsetsOf(patch, nodes, mesh.vertices, rounding);
      if (!offsets) return;
      const face = this.nodes.groups[index];
      const known = tables.get(patch) ?? [];
      tables.set(patch, known);
      for (let panel = firstPanels[face]; panel < firstPanels[face + 1]; panel++) {
        const corners = Array.from(mesh.triangles.subarray(3 * panel, 3 * panel + 3), (vertex) =>
          nodes.indexOf(vertex),
        );
        if (new Set(corners).size < 3) continue;
        const key = 16 * corners[0] + 4 * corners[1] + corners[2];
        known[key] ??= weightTable(patch, corners);
        combine(known[key], offsets, bulges, BULGE_STRIDE * panel);
      }
    });
    return withBulges(mesh, bulges);
  }
}

/** A quadrangle with two corners in one is a triangle. A face that has lost more has no area. */
function uncollapsed(patch: Patch, vertices: ArrayLike<number>): Patch | undefined {
  const { corners, edges } = patch;
  const isKept = (_: unknown, i: number): boolean =>
    vertices[corners[i]] !== vertices[corners[(i + 1) % corners.length]];
  if (corners.every(isKept)) return patch;
  const kept = corners.filter(isKept);
  return kept.length < 3 ? undefined : { ...patch, corners: kept, edges: edges.filter(isKept), inner: [] };
}

function hasStrayNode({ edges }: Patch, nodes: Uint32Array, vertices: Float64Array): boolean {
  const inner = edges[0].length;
  return edges.some((_, side) => {
    const [from, to, node] = [
      nodes[side],
      nodes[(side + 1) % edges.length],
      nodes[edges.length + inner * side],
    ];
    const t = 1 / (inner + 1);
    const squared = squaredDistance(vertices, from, to);
    // Stewart's theorem gives the squared distance to the point at t along the edge.
    const miss =
      (1 - t) * squaredDistance(vertices, node, from) +
      t * squaredDistance(vertices, node, to) -
      t * (1 - t) * squared;
    return node !== ABSENT && miss > STRAY ** 2 * squared;
  });
}

function combine(table: Float64Array, offsets: Float64Array, out: Float64Array, start: number): void {
  const count = offsets.length / 3;
  for (let node = 0; node < NODE_COUNT; node++) {
    for (let term = 0; term < count; term++) {
      const weight = table[count * node + term];
      for (let axis = 0; axis < 3; axis++) out[start + 3 * node + axis] += weight * offsets[3 * term + axis];
    }
  }
}

const normal = new Float64Array(3);

/**
 * The steps from the straight-sided face to its edge nodes and its inner nodes, and last the twist of its corners.
 * An edge that is straight but for rounding has none, and a face with nothing else gives undefined.
 */
function offsetsOf(
  { corners: { length: sides }, edges, inner, lattice }: Patch,
  nodes: Uint32Array,
  vertices: Float64Array,
  rounding: number,
): Float64Array | undefined {
  const offsets = new Float64Array(3 * (nodes.length - sides + 1));
  const order = edges[0].length + 1;
  let curved = false;
  let at = 0;
  let next = sides;
  for (let side = 0; side < sides; side++) {
    const [from, to] = [nodes[side], nodes[(side + 1) % sides]];
    const length = Math.sqrt(squaredDistance(vertices, from, to));
    const start = at;
    let bowed = false;
    for (let step = 1; step < order; step++, at += 3) {
      const node = nodes[next++];
      if (node === ABSENT) continue;
      bowed ||=
        areaVector(vertices, from, to, node, normal) / length > Math.min(rounding, MOST_ROUNDING * length);
      for (let axis = 0; axis < 3; axis++) {
        const base = vertices[3 * from + axis];
        offsets[at + axis] =
          vertices[3 * node + axis] - base - (step / order) * (vertices[3 * to + axis] - base);
      }
    }
    if (!bowed) offsets.fill(0, start, at);
    curved ||= bowed;
  }
  const [a, b, c, d] = [3 * nodes[0], 3 * nodes[1], 3 * nodes[2], 3 * nodes[sides - 1]];
  const twist = offsets.subarray(-3);
  for (let axis = 0; axis < 3 && sides === 4; axis++)
    twist[axis] = vertices[a + axis] - vertices[b + axis] + vertices[c + axis] - vertices[d + axis];
  const twiceArea = areaVector(vertices, nodes[0], nodes[1], nodes[sides - 1], normal);
  for (const { i, j } of inner) {
    const [x, y, node] = [i / lattice, j / lattice, 3 * nodes[next++]];
    let height = 0;
    for (let axis = 0; axis < 3; axis++, at++) {
      const base = vertices[a + axis];
      const straight =
        x * (vertices[b + axis] - base) + y * (vertices[d + axis] - base) + x * y * twist[axis];
      offsets[at] = vertices[node + axis] - base - straight;
      height += (offsets[at] * normal[axis]) / twiceArea;
    }
    curved ||= Math.abs(height) > Math.min(rounding, MOST_ROUNDING * Math.sqrt(twiceArea));
  }
  return curved ? offsets : undefined;
}

/** For each node of the panel on these three corners of a patch, the weight that each of `offsetsOf` has there. */
function weightTable(patch: Patch, corners: number[]): Float64Array {
  const { inner, lattice } = patch;
  const isSquare = patch.corners.length === 4;
  const [a, b, c] = corners.map((corner) => (isSquare ? SQUARE : TRIANGLE)[corner]);
  const edgesAtInner = inner.map(({ i, j }) => edgeWeights(patch, i / lattice, j / lattice));
  const rows = Array.from({ length: NODE_COUNT }, (_, node) => {
    const [u, v] = NODES.subarray(2 * node);
    const mix = (value: (place: number[]) => number): number =>
      value(a) + u * (value(b) - value(a)) + v * (value(c) - value(a));
    const [x, y] = [mix(([x]) => x), mix(([, y]) => y)];
    const inside = inner.map(({ i, j }) =>
      isSquare
        ? lagrange(i, lattice * x, 0, lattice) * lagrange(j, lattice * y, 0, lattice)
        : lagrange(i, lattice * x, 0, i) *
          lagrange(j, lattice * y, 0, j) *
          lagrange(lattice - i - j, lattice * (1 - x - y), 0, lattice - i - j),
    );
    // The inner nodes take back what the edges alone would put at their places.
    const along = edgeWeights(patch, x, y).map((weight, term) =>
      inside.reduce((rest, share, m) => rest - share * edgesAtInner[m][term], weight),
    );
    return [...along, ...inside, x * y - mix(([x, y]) => x * y)];
  });
  // Zeros must be exact, so that a straight edge gets no bulge.
  return Float64Array.from(rows.flat(), (weight) => (Math.abs(weight) < 1e-12 ? 0 : weight));
}

/** The weights of the edge nodes at (x, y), when each edge's curve is blended into the face and fades at the others. */
function edgeWeights({ edges }: Patch, x: number, y: number): number[] {
  const order = edges[0].length + 1;
  const w = 1 - x - y;
  // Each edge has a place t along it, and a factor that is t(1 − t) on it and zero on the others.
  const blends =
    edges.length === 3
      ? [
          [w, x],
          [x, y],
          [y, w],
        ].map(([from, to]) => [(1 + to - from) / 2, from * to])
      : [
          [x, 1 - y],
          [y, x],
          [1 - x, y],
          [1 - y, 1 - x],
        ].map(([t, near]) => [t, near * t * (1 - t)]);
  return blends.flatMap(([t, factor]) =>
    edges[0].map(
      (_, i) =>
        (factor * lagrange(i + 1, order * t, 1, order - 1) * order ** 2) / ((i + 1) * (order - i - 1)),
    ),
  );
}

/** The polynomial in x that is 1 at `node` and 0 at the other whole numbers from `first` to `last`. */
function lagrange(node: number, x: number, first: number, last: number): number {
  let product = 1;
  for (let other = first; other <= last; other++) if (other !== node) product *= (x - other) / (node - other);
  return product;
}
