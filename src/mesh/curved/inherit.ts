// Keeps the curved surface where it is while the flat panels under it are cut up or moved.
import { BoxTree, boxesOf, meet } from "../box-tree.js";
import { longestEdge } from "../measure.js";
import { type Mesh, panelCount } from "../mesh.js";
import {
  addBulges,
  BULGE_STRIDE,
  cornerAt,
  cubicWeights,
  flatPoint,
  NODE_COUNT,
  NODES,
  withBulges,
} from "./cubic.js";

/** A barycentric coordinate this small is zero, so that the panel beside a straight edge stays exactly flat. */
const ON_EDGE = 1e-9;
/** A point may lie off the parent's panels by this fraction of their size: flips join panels that are only nearly coplanar. */
const OFF_PANEL = 1e-3;

/**
 * Gives `child` the curved surface of `parent`. Its panels cover the same facets, and panel i comes from the panel
 * `parents[i]`. One that lies inside its parent takes that cubic exactly. One that a flip has laid across several
 * takes each node's bulge from the panel under that node.
 */
export function inheritBulges(parent: Mesh, child: Mesh, parents: Uint32Array): Mesh {
  const source = parent.bulges;
  if (!source) return child;
  const bulges = new Float64Array(BULGE_STRIDE * panelCount(child));
  const finder = new FacetFinder(parent);
  const { place } = finder;
  const weights = new Float64Array(NODE_COUNT);
  const point = new Float64Array(3);
  for (let panel = 0; panel < parents.length; panel++) {
    const from = parents[panel];
    if (hasSameCorners(parent, from, child, panel)) {
      bulges.set(source.subarray(BULGE_STRIDE * from, BULGE_STRIDE * (from + 1)), BULGE_STRIDE * panel);
      continue;
    }
    for (let node = 0; node < NODE_COUNT; node++) {
      const under = finder.find(flatPoint(child, panel, NODES[2 * node], NODES[2 * node + 1], point), from);
      cubicWeights(place[0], place[1], place[2], weights);
      addBulges(source, under, weights, bulges, BULGE_STRIDE * panel + 3 * node);
    }
  }
  return withBulges(child, bulges);
}

function hasSameCorners(first: Mesh, p: number, second: Mesh, q: number): boolean {
  const [a, b] = [first.triangles, second.triangles];
  return a[3 * p] === b[3 * q] && a[3 * p + 1] === b[3 * q + 1] && a[3 * p + 2] === b[3 * q + 2];
}

/** The mesh on other vertices, with bulges that make up for the move. */
export function withVerticesMoved(mesh: Mesh, vertices: Float64Array): Mesh {
  if (!mesh.bulges) return { ...mesh, vertices };
  const bulges = mesh.bulges.slice();
  const moves = { ...mesh, vertices: vertices.map((value, at) => value - mesh.vertices[at]) };
  const move = new Float64Array(3);
  for (let panel = 0; panel < panelCount(mesh); panel++) {
    for (let node = 0; node < NODE_COUNT; node++) {
      flatPoint(moves, panel, NODES[2 * node], NODES[2 * node + 1], move);
      for (let axis = 0; axis < 3; axis++) bulges[BULGE_STRIDE * panel + 3 * node + axis] -= move[axis];
    }
  }
  return withBulges({ ...mesh, vertices }, bulges);
}

/** Refinement leaves new vertices on the old facets. This moves them onto the curved surface. */
export function withVerticesOnSurface(mesh: Mesh): Mesh {
  const { bulges, triangles } = mesh;
  if (!bulges) return mesh;
  const vertices = mesh.vertices.slice();
  for (let side = 0; side < triangles.length; side++) {
    for (let axis = 0, at = 3 * triangles[side]; axis < 3; axis++, at++)
      vertices[at] = mesh.vertices[at] + bulges[cornerAt(side) + axis];
  }
  return withVerticesMoved(mesh, vertices);
}

/** Finds the flat panel that holds a point. */
class FacetFinder {
  /** The barycentric coordinates of the last point found. */
  readonly place = new Float64Array(3);
  private tree?: BoxTree;
  private last = 0;

  constructor(private readonly mesh: Mesh) {}

  /** The panel is `likely`, or else another of its group. */
  find(point: Float64Array, likely: number): number {
    if (this.miss(likely, point) <= ON_EDGE) return this.settle(likely);
    const { mesh } = this;
    const group = mesh.panelGroups[likely];
    if (mesh.panelGroups[this.last] === group && this.miss(this.last, point) <= ON_EDGE)
      return this.settle(this.last);
    this.tree ??= new BoxTree(
      boxesOf(mesh.vertices, mesh.triangles, 3, (panel) => OFF_PANEL * longestEdge(mesh, panel)),
    );
    const box = Float64Array.of(...point, ...point);
    let best = likely;
    let least = this.miss(likely, point);
    this.tree.search(
      (boxes, at) => least > ON_EDGE && meet(boxes, at, box, 0),
      (panel) => {
        const miss = mesh.panelGroups[panel] === group ? this.miss(panel, point) : Infinity;
        if (miss >= least) return;
        best = panel;
        least = miss;
      },
    );
    this.last = best;
    this.miss(best, point);
    return this.settle(best);
  }

  /** Sets `place`, and returns how far the point lies beside or above the panel, relative to the panel's size. */
  private miss(panel: number, point: Float64Array): number {
    const { vertices, triangles } = this.mesh;
    const a = 3 * triangles[3 * panel];
    const b = 3 * triangles[3 * panel + 1];
    const c = 3 * triangles[3 * panel + 2];
    const ux = vertices[b] - vertices[a];
    const uy = vertices[b + 1] - vertices[a + 1];
    const uz = vertices[b + 2] - vertices[a + 2];
    const vx = vertices[c] - vertices[a];
    const vy = vertices[c + 1] - vertices[a + 1];
    const vz = vertices[c + 2] - vertices[a + 2];
    const x = point[0] - vertices[a];
    const y = point[1] - vertices[a + 1];
    const z = point[2] - vertices[a + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const squared = nx * nx + ny * ny + nz * nz;
    const u = (nx * (y * vz - z * vy) + ny * (z * vx - x * vz) + nz * (x * vy - y * vx)) / squared;
    const v = (nx * (uy * z - uz * y) + ny * (uz * x - ux * z) + nz * (ux * y - uy * x)) / squared;
    this.place[0] = 1 - u - v;
    this.place[1] = u;
    this.place[2] = v;
    const size = ux * ux + uy * uy + uz * uz + vx * vx + vy * vy + vz * vz;
    const height = Math.abs(nx * x + ny * y + nz * z) / Math.sqrt(squared * size);
    return squared > 0 ? Math.max(u + v - 1, -u, -v, height - OFF_PANEL) : Infinity;
  }

  /** Brings `place` onto the panel. */
  private settle(panel: number): number {
    const { place } = this;
    for (let i = 0; i < 3; i++) if (!(place[i] > ON_EDGE)) place[i] = 0;
    const sum = place[0] + place[1] + place[2];
    for (let i = 0; i < 3; i++) place[i] = sum > 0 ? place[i] / sum : 1 / 3;
    return panel;
  }
}
