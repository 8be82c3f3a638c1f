import { inheritBulges } from "./curved/inherit.js";
import { edgesOf, nextSide, sidesAround } from "./edges.js";
import { type Mesh, panelCount } from "./mesh.js";
import type { Derived } from "./subdivide.js";

export interface Cut extends Derived {
  /** The two ends of each edge that was cut, and the new vertex between them. */
  cuts: [from: number, to: number, middle: number][];
}

/**
 * Cuts each edge at the share of the way from one end to the other that `where` gives, if it gives one, and parts the
 * panels to match. Old vertices keep their numbers. The result is undefined if no edge is cut.
 */
export function cutEdges(
  mesh: Mesh,
  where: (from: number, to: number) => number | undefined,
): Cut | undefined {
  const { triangles } = mesh;
  const { ring } = edgesOf(triangles, mesh.vertices.length / 3);
  const points = Array.from(mesh.vertices);
  const middles = new Int32Array(triangles.length).fill(-1);
  const cuts: Cut["cuts"] = [];
  for (let side = 0; side < ring.length; side++) {
    const [from, to] = [triangles[side], triangles[nextSide(side)]];
    const t = ring[side] > side ? undefined : where(from, to);
    if (t === undefined) continue;
    const middle = points.length / 3;
    for (let axis = 0; axis < 3; axis++)
      points.push(points[3 * from + axis] + t * (points[3 * to + axis] - points[3 * from + axis]));
    for (const each of sidesAround(ring, ring[side])) middles[each] = middle;
    cuts.push([from, to, middle]);
  }
  if (cuts.length === 0) return undefined;

  const squared = (p: number, q: number): number =>
    [0, 1, 2].reduce((sum, axis) => sum + (points[3 * p + axis] - points[3 * q + axis]) ** 2, 0);
  const corners: number[] = [];
  const parents: number[] = [];
  for (let panel = 0; panel < panelCount(mesh); panel++) {
    const at = (step: number): number => 3 * panel + (step % 3);
    // The panel is turned so that its first side is cut, and its last is not, unless all or none are.
    const first = [0, 1, 2].find((step) => middles[at(step)] >= 0 && middles[at(step + 2)] < 0) ?? 0;
    const [a, b, c] = [0, 1, 2].map((step) => triangles[at(first + step)]);
    const [ab, bc, ca] = [0, 1, 2].map((step) => middles[at(first + step)]);
    if (ab < 0) corners.push(a, b, c);
    else if (bc < 0) corners.push(a, ab, c, ab, b, c);
    else if (ca >= 0) corners.push(a, ab, ca, b, bc, ab, c, ca, bc, ab, bc, ca);
    else if (squared(a, bc) < squared(ab, c)) corners.push(ab, b, bc, a, ab, bc, a, bc, c);
    else corners.push(ab, b, bc, a, ab, c, ab, bc, c);
    while (3 * parents.length < corners.length) parents.push(panel);
  }
  const origins = Uint32Array.from(parents);
  const flat = {
    vertices: Float64Array.from(points),
    triangles: Uint32Array.from(corners),
    panelGroups: origins.map((panel) => mesh.panelGroups[panel]),
    groups: mesh.groups,
  };
  return { mesh: inheritBulges(mesh, flat, origins), origins, cuts };
}
