import { InputError } from "../base/errors.js";
import { counted } from "../base/text.js";
import { vectorAt } from "../linalg/vector3.js";
import { BoxTree, boxesOf } from "./box-tree.js";
import { formatPoint } from "./describe.js";
import { type Edges, nextSide } from "./edges.js";
import { compact, replacePanels } from "./edit.js";
import { areaVector, roundingDistance, squaredDistance } from "./measure.js";
import { type Mesh, panelCount } from "./mesh.js";
import { firstEquals, Sets } from "./sets.js";
import type { Derived } from "./subdivide.js";

/** A seam may gape by this fraction of the mesh's diagonal… */
export const SEAM = 1e-5;
/** …and by this fraction of the open edges beside it, so that no small feature is lost. */
export const LOCAL_SEAM = 0.05;

/**
 * The search for T-junctions may test this many boxes for each open edge, and these to spare. An edge of a surface
 * passes few other vertices, however ragged the surface is; one that runs through a cloud of them passes many.
 */
const BOXES_A_SIDE = 200;
const SPARE_BOXES = 10e6;

/** Merges vertices with equal coordinates, and drops the vertices and groups that no panel uses. */
export function weldEqual(given: Mesh): { mesh: Mesh; merged: number } {
  const used = compact(given);
  const plain = new Float64Array(used.vertices.length);
  // Adding zero turns −0 into 0.
  for (let at = 0; at < plain.length; at++) plain[at] = used.vertices[at] + 0;
  const firsts = firstEquals(new Uint32Array(plain.buffer), 6);
  if (firsts.every((first, vertex) => first === vertex)) return { mesh: used, merged: 0 };
  const mesh = compact({
    ...used,
    vertices: plain,
    triangles: used.triangles.map((vertex) => firsts[vertex]),
  });
  return { mesh, merged: firsts.length - mesh.vertices.length / 3 };
}

export function mergeVertices(mesh: Mesh, sets: Sets): Mesh {
  return { ...mesh, triangles: mesh.triangles.map((vertex) => sets.find(vertex)) };
}

/** The sides that no other panel shares. */
export function openSides({ ring, irregular }: Edges): number[] {
  return irregular.filter((side) => ring[side] === side);
}

/** The ends of some sides, and for each vertex of the mesh the length of the shortest of them that it is on. */
function endsOf(
  { vertices, triangles }: Mesh,
  sides: number[],
): { ends: Uint32Array; shortest: Float64Array } {
  const shortest = new Float64Array(vertices.length / 3).fill(Infinity);
  const ends = new Uint32Array(shortest.length);
  let count = 0;
  for (const side of sides) {
    const from = triangles[side];
    const to = triangles[nextSide(side)];
    const length = Math.sqrt(squaredDistance(vertices, from, to));
    if (shortest[from] === Infinity) ends[count++] = from;
    if (shortest[to] === Infinity) ends[count++] = to;
    shortest[from] = Math.min(shortest[from], length);
    shortest[to] = Math.min(shortest[to], length);
  }
  return { ends: ends.subarray(0, count), shortest };
}

/** Merges the ends of open sides that differ by little more than rounding. */
export function weldSeams(mesh: Mesh, open: number[]): { mesh: Mesh; merged: number } {
  const { vertices } = mesh;
  const { ends, shortest } = endsOf(mesh, open);
  const tolerance = roundingDistance(vertices, SEAM);
  const reach = (item: number): number => Math.min(tolerance, LOCAL_SEAM * shortest[ends[item]]);
  const sets = new Sets(vertices.length / 3);
  let merged = 0;
  new BoxTree(boxesOf(vertices, ends, 1, (item) => reach(item) / 2)).pairs(
    (a, b) => {
      const near = squaredDistance(vertices, ends[a], ends[b]) <= Math.min(reach(a), reach(b)) ** 2;
      if (near && sets.join(ends[a], ends[b])) merged++;
    },
    50 * ends.length + 1e7,
  );
  return { mesh: merged > 0 ? mergeVertices(mesh, sets) : mesh, merged };
}

/** Closes T-junctions: splits a panel wherever the end of an open side lies on an open side of its own. */
export function stitchSeams(derived: Derived, open: number[]): { derived: Derived; stitched: number } {
  const split = splitSides(derived, verticesOnSides(derived.mesh, open));
  return { derived: split, stitched: panelCount(split.mesh) - panelCount(derived.mesh) };
}

/** Splits panels at more vertices, which `inserts` lists in order along each side that has any. */
export function splitSides(derived: Derived, inserts: Map<number, number[]>): Derived {
  const { mesh } = derived;
  if (inserts.size === 0) return derived;
  const triangles: number[] = [];
  const parents: number[] = [];
  for (let panel = 0; panel < panelCount(mesh); panel++) {
    const sides = [3 * panel, 3 * panel + 1, 3 * panel + 2];
    splitAlong(
      sides.map((side) => [mesh.triangles[side], ...(inserts.get(side) ?? [])]),
      triangles,
    );
    while (3 * parents.length < triangles.length) parents.push(panel);
  }
  return replacePanels(derived, Uint32Array.from(triangles), Uint32Array.from(parents));
}

/** For each open side that has any, the ends of others that lie on it, in order along it. */
function verticesOnSides(mesh: Mesh, open: number[]): Map<number, number[]> {
  const { vertices, triangles } = mesh;
  const { ends, shortest } = endsOf(mesh, open);
  const tolerance = roundingDistance(vertices, SEAM);
  const tree = new BoxTree(boxesOf(vertices, ends, 1, () => 0));
  const inserts = new Map<number, number[]>();
  const segment = new Segment();
  const isNear = (boxes: Float64Array, at: number): boolean => segment.passes(boxes, at);
  let budget = SPARE_BOXES;
  for (const side of open) {
    const from = triangles[side];
    const to = triangles[nextSide(side)];
    const length = Math.sqrt(squaredDistance(vertices, from, to));
    const off = (vertex: number): number => areaVector(vertices, from, to, vertex, normal) / length;
    // Staying well below the panel's height keeps its pieces from folding over.
    const reach = Math.min(tolerance, LOCAL_SEAM * off(triangles[nextSide(nextSide(side))]));
    segment.set(vertices, from, to, reach);
    const found: number[] = [];
    tree.search(isNear, (item) => {
      const vertex = ends[item];
      if (vertex === from || vertex === to || off(vertex) > Math.min(reach, LOCAL_SEAM * shortest[vertex]))
        return;
      const place = along(vertices, from, to, vertex);
      if (place > 1e-6 && place < 1 - 1e-6) found.push(vertex);
    });
    budget += BOXES_A_SIDE;
    if (segment.tests > budget) {
      throw new InputError(
        `This is a heap of loose triangles rather than a surface: ${counted(open.length, "open edge")} run through each other, ` +
          `as at ${formatPoint(vectorAt(vertices, from))}. Export it again with its vertices joined, or remesh it.`,
      );
    }
    if (found.length === 0) continue;
    found.sort((a, b) => along(vertices, from, to, a) - along(vertices, from, to, b));
    inserts.set(side, found);
  }
  return inserts;
}

/** An edge, widened by a reach, that counts the boxes it is tested against. */
class Segment {
  tests = 0;
  private readonly start = new Float64Array(3);
  private readonly perStep = new Float64Array(3);
  private reach = 0;

  set(vertices: Float64Array, from: number, to: number, reach: number): void {
    this.reach = reach;
    for (let axis = 0; axis < 3; axis++) {
      this.start[axis] = vertices[3 * from + axis];
      this.perStep[axis] = 1 / (vertices[3 * to + axis] - vertices[3 * from + axis] || 1e-300);
    }
  }

  passes(boxes: Float64Array, at: number): boolean {
    this.tests++;
    let enter = 0;
    let leave = 1;
    for (let axis = 0; axis < 3; axis++) {
      const low = (boxes[at + axis] - this.reach - this.start[axis]) * this.perStep[axis];
      const high = (boxes[at + axis + 3] + this.reach - this.start[axis]) * this.perStep[axis];
      enter = Math.max(enter, Math.min(low, high));
      leave = Math.min(leave, Math.max(low, high));
    }
    return enter <= leave;
  }
}

const normal = new Float64Array(3);

/** A vertex's place along the line from `from` (0) to `to` (1). */
function along(vertices: Float64Array, from: number, to: number, vertex: number): number {
  const difference = squaredDistance(vertices, from, vertex) - squaredDistance(vertices, to, vertex);
  return (1 + difference / squaredDistance(vertices, from, to)) / 2;
}

/** Triangulates a triangle with extra vertices on its sides. Each side lists its corner, then those. */
function splitAlong(sides: number[][], out: number[]): void {
  const crowded = sides.findIndex((side) => side.length > 1);
  if (crowded < 0) {
    out.push(sides[0][0], sides[1][0], sides[2][0]);
    return;
  }
  const [base, right, left] = [sides[crowded], sides[(crowded + 1) % 3], sides[(crowded + 2) % 3]];
  const middle = base.length >> 1;
  splitAlong([base.slice(0, middle), [base[middle]], left], out);
  splitAlong([base.slice(middle), right, [left[0]]], out);
}
