import { minus, type Vector3, vectorAt } from "../linalg/vector3.js";
import { areaVector } from "./measure.js";
import type { Mesh } from "./mesh.js";
import type { Topology } from "./topology.js";

/** Slopes dx/dz and dy/dz of the rays, which no structured mesh shares. Later ones serve if one meets an edge. */
const SLOPES = [
  [0.2718281828459045, 0.1732050807568877],
  [0.1414213562373095, 0.5772156649015329],
  [0.6180339887498949, 0.3141592653589793],
];

/** The innermost closed shell that holds `point` or its image in the mirrors, or −1. */
export function shellAround(topology: Topology, point: Readonly<Vector3>): number {
  return shellsAround(topology, point)[0] ?? -1;
}

/** All the closed shells that hold `point`, innermost first: those that a ray from it crosses an odd number of times. */
export function shellsAround(topology: Topology, point: Readonly<Vector3>): number[] {
  const { shells, shellOf } = topology;
  const odd = new Set<number>();
  for (const { face } of crossingsFrom(topology, point, (panel) => shells[shellOf[panel]].volume > 0))
    if (!odd.delete(shellOf[face >> 1])) odd.add(shellOf[face >> 1]);
  return [...odd].sort((a, b) => shells[a].volume - shells[b].volume);
}

/** A face that looks into the cell of `point`, unless a ray from there meets none. */
export function faceSeen(topology: Topology, point: Readonly<Vector3>): number | undefined {
  return crossingsFrom(topology, point).sort((a, b) => a.distance - b.distance)[0]?.face;
}

export interface Crossing {
  /** The face that the ray meets: twice the panel in front of it, and one more behind. */
  face: number;
  distance: number;
}

/** Where a ray from `point`, or from its image in the mirrors, crosses the panels that count. */
export function crossingsFrom(
  topology: Topology,
  point: Readonly<Vector3>,
  counts: (panel: number) => boolean = () => true,
): Crossing[] {
  const { mesh, panels, mirrors } = topology;
  const origin = folded(topology, point);
  const crossings: Crossing[] = [];
  for (const [slopeX, slopeY] of SLOPES) {
    // The ray leads away from every mirror, so it never leaves through a missing lid.
    const direction: Vector3 = [slopeX, slopeY, 1];
    for (const { axis, side } of mirrors) direction[axis] = side * Math.abs(direction[axis]);
    let grazed = false;
    crossings.length = 0;
    topology.tree().search(rayTest(origin, direction), (item) => {
      const crossed = counts(panels[item]) && crossing(mesh, panels[item], origin, direction);
      if (crossed === undefined) grazed = true;
      else if (crossed) crossings.push(crossed);
    });
    if (!grazed) break;
  }
  return crossings;
}

function folded({ mirrors }: Topology, point: Readonly<Vector3>): Vector3 {
  const image: Vector3 = [point[0], point[1], point[2]];
  for (const { axis, at, side } of mirrors) {
    if (side * (image[axis] - at) < 0) image[axis] = 2 * at - image[axis];
  }
  return image;
}

function rayTest([x, y, z]: Vector3, direction: Vector3): (boxes: Float64Array, at: number) => boolean {
  const [perX, perY, perZ] = [1 / direction[0], 1 / direction[1], 1 / direction[2]];
  const [nearX, nearY, nearZ] = [perX > 0 ? 0 : 3, perY > 0 ? 1 : 4, perZ > 0 ? 2 : 5];
  return (boxes, at) => {
    const enter = Math.max(
      (boxes[at + nearX] - x) * perX,
      (boxes[at + nearY] - y) * perY,
      (boxes[at + nearZ] - z) * perZ,
      0,
    );
    const leave = Math.min(
      (boxes[at + 3 - nearX] - x) * perX,
      (boxes[at + 5 - nearY] - y) * perY,
      (boxes[at + 7 - nearZ] - z) * perZ,
    );
    return enter <= leave * (1 + 1e-14);
  };
}

/**
 * Where the ray crosses the panel: false if it does not, and undefined if it meets its contour.
 * Space is sheared so that the ray is an axis.
 * Neighbours then compute the same number for their common edge, and no ray slips between them
 * (Woop, Benthin and Wald, "Watertight ray/triangle intersection", 2013).
 */
function crossing(
  { vertices, triangles }: Mesh,
  panel: number,
  origin: Vector3,
  direction: Vector3,
): Crossing | false | undefined {
  const a = 3 * triangles[3 * panel];
  const b = 3 * triangles[3 * panel + 1];
  const c = 3 * triangles[3 * panel + 2];
  const az = (vertices[a + 2] - origin[2]) * direction[2];
  const bz = (vertices[b + 2] - origin[2]) * direction[2];
  const cz = (vertices[c + 2] - origin[2]) * direction[2];
  const ax = vertices[a] - origin[0] - direction[0] * az;
  const ay = vertices[a + 1] - origin[1] - direction[1] * az;
  const bx = vertices[b] - origin[0] - direction[0] * bz;
  const by = vertices[b + 1] - origin[1] - direction[1] * bz;
  const cx = vertices[c] - origin[0] - direction[0] * cz;
  const cy = vertices[c + 1] - origin[1] - direction[1] * cz;
  const u = bx * cy - by * cx;
  const v = cx * ay - cy * ax;
  const w = ax * by - ay * bx;
  if ((u < 0 || v < 0 || w < 0) && (u > 0 || v > 0 || w > 0)) return false;
  if (u === 0 || v === 0 || w === 0) return undefined;
  const distance = (u * az + v * bz + w * cz) / (u + v + w);
  return distance > 0 && { face: 2 * panel + Number(u * direction[2] > 0), distance };
}

/** The panel nearest to `point` or its image in the mirrors, if any is `within` that distance, which bounds the work. */
export function nearestPanel(
  topology: Topology,
  point: Readonly<Vector3>,
  within: number,
  counts: (panel: number) => boolean = () => true,
): { panel: number; distance: number } | undefined {
  const { mesh, panels } = topology;
  const origin = folded(topology, point);
  let least = within * within;
  let nearest = -1;
  const isNear = (boxes: Float64Array, at: number): boolean => {
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      sum += Math.max(boxes[at + axis] - origin[axis], origin[axis] - boxes[at + axis + 3], 0) ** 2;
    }
    return sum <= least;
  };
  topology.tree().search(isNear, (item) => {
    const squared = squaredDistanceToPanel(mesh, panels[item], origin);
    if (squared > least || !counts(panels[item])) return;
    least = squared;
    nearest = panels[item];
  });
  return nearest < 0 ? undefined : { panel: nearest, distance: Math.sqrt(least) };
}

export function closestPoint(mesh: Mesh, panel: number, point: Readonly<Vector3>): Vector3 {
  squaredDistanceToPanel(mesh, panel, point);
  return minus(point, vectorAt(offset, 0));
}

const normal = new Float64Array(3);
const offset = new Float64Array(3);

/** Leaves in `offset` the way from the panel's nearest point to `point`. */
function squaredDistanceToPanel(
  { vertices, triangles }: Mesh,
  panel: number,
  point: Readonly<Vector3>,
): number {
  const at = 3 * panel;
  const twiceArea = areaVector(vertices, triangles[at], triangles[at + 1], triangles[at + 2], normal);
  let least = Infinity;
  let height = 0;
  for (let corner = 0; corner < 3; corner++) {
    const from = 3 * triangles[at + corner];
    const to = 3 * triangles[at + ((corner + 1) % 3)];
    const ex = vertices[to] - vertices[from];
    const ey = vertices[to + 1] - vertices[from + 1];
    const ez = vertices[to + 2] - vertices[from + 2];
    const px = point[0] - vertices[from];
    const py = point[1] - vertices[from + 1];
    const pz = point[2] - vertices[from + 2];
    height = (px * normal[0] + py * normal[1] + pz * normal[2]) / twiceArea;
    const inward =
      normal[0] * (ey * pz - ez * py) + normal[1] * (ez * px - ex * pz) + normal[2] * (ex * py - ey * px);
    if (inward > 0) continue;
    const along = Math.min(1, Math.max(0, (px * ex + py * ey + pz * ez) / (ex * ex + ey * ey + ez * ez)));
    const squared = (px - along * ex) ** 2 + (py - along * ey) ** 2 + (pz - along * ez) ** 2;
    if (squared >= least) continue;
    least = squared;
    offset[0] = px - along * ex;
    offset[1] = py - along * ey;
    offset[2] = pz - along * ez;
  }
  if (least < Infinity) return least;
  for (let axis = 0; axis < 3; axis++) offset[axis] = (height * normal[axis]) / twiceArea;
  return height * height;
}
