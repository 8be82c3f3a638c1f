import { plus, times, type Vector3 } from "../linalg/vector3.js";
import { type Mesh, panelCount } from "./mesh.js";

export interface Bounds {
  low: Vector3;
  high: Vector3;
}

export function boundsOf(vertices: Float64Array): Bounds {
  const box = Float64Array.of(Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity);
  for (let at = 0; at < vertices.length; at++) {
    const axis = at % 3;
    if (vertices[at] < box[axis]) box[axis] = vertices[at];
    if (vertices[at] > box[axis + 3]) box[axis + 3] = vertices[at];
  }
  return { low: [box[0], box[1], box[2]], high: [box[3], box[4], box[5]] };
}

/**
 * The distance by which two copies of a point may differ through rounding alone:
 * `fraction` of the mesh's diagonal, plus two float32 steps of its largest coordinate.
 */
export function roundingDistance(vertices: Float64Array, fraction: number): number {
  const { low, high } = boundsOf(vertices);
  const diagonal = Math.hypot(high[0] - low[0], high[1] - low[1], high[2] - low[2]);
  const float32 = 2 ** -22 * Math.max(...low.map(Math.abs), ...high.map(Math.abs));
  return fraction * diagonal + Math.min(float32, 1e-3 * diagonal);
}

export function squaredDistance(vertices: ArrayLike<number>, a: number, b: number): number {
  const x = vertices[3 * a] - vertices[3 * b];
  const y = vertices[3 * a + 1] - vertices[3 * b + 1];
  const z = vertices[3 * a + 2] - vertices[3 * b + 2];
  return x * x + y * y + z * z;
}

/** Writes the normal of the triangle a, b, c, as long as twice its area, to `out`; returns that length. */
export function areaVector(
  vertices: Float64Array,
  a: number,
  b: number,
  c: number,
  out: Float64Array,
): number {
  const ux = vertices[3 * b] - vertices[3 * a];
  const uy = vertices[3 * b + 1] - vertices[3 * a + 1];
  const uz = vertices[3 * b + 2] - vertices[3 * a + 2];
  const vx = vertices[3 * c] - vertices[3 * a];
  const vy = vertices[3 * c + 1] - vertices[3 * a + 1];
  const vz = vertices[3 * c + 2] - vertices[3 * a + 2];
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  out[0] = x;
  out[1] = y;
  out[2] = z;
  return Math.sqrt(x * x + y * y + z * z);
}

const scratch = new Float64Array(3);

export function panelArea({ vertices, triangles }: Mesh, panel: number): number {
  const at = 3 * panel;
  return areaVector(vertices, triangles[at], triangles[at + 1], triangles[at + 2], scratch) / 2;
}

export function longestEdge({ vertices, triangles }: Mesh, panel: number): number {
  const a = triangles[3 * panel];
  const b = triangles[3 * panel + 1];
  const c = triangles[3 * panel + 2];
  return Math.sqrt(
    Math.max(
      squaredDistance(vertices, a, b),
      squaredDistance(vertices, b, c),
      squaredDistance(vertices, c, a),
    ),
  );
}

/** A panel lower than this fraction of its longest edge has no area: float32 cannot tell which way it faces. */
export const DEGENERATE = 1e-6;

export function isDegenerate(mesh: Mesh, panel: number): boolean {
  return 2 * panelArea(mesh, panel) <= DEGENERATE * longestEdge(mesh, panel) ** 2;
}

export function totalArea(mesh: Mesh): number {
  let area = 0;
  for (let panel = 0; panel < panelCount(mesh); panel++) area += panelArea(mesh, panel);
  return area;
}

export function panelCentre({ vertices, triangles }: Mesh, panel: number): Vector3 {
  const [a, b, c] = [3 * triangles[3 * panel], 3 * triangles[3 * panel + 1], 3 * triangles[3 * panel + 2]];
  const mean = (axis: number): number => (vertices[a + axis] + vertices[b + axis] + vertices[c + axis]) / 3;
  return [mean(0), mean(1), mean(2)];
}

/** 0, 1, … count − 1. */
export function sequence(count: number): Uint32Array {
  const indices = new Uint32Array(count);
  for (let i = 0; i < count; i++) indices[i] = i;
  return indices;
}

/** The centre of a group's area. */
export function middleOfGroup(mesh: Mesh, group: number): Vector3 {
  let sum: Vector3 = [0, 0, 0];
  let area = 0;
  for (let panel = 0; panel < mesh.panelGroups.length; panel++) {
    if (mesh.panelGroups[panel] !== group) continue;
    sum = plus(sum, times(panelCentre(mesh, panel), panelArea(mesh, panel)));
    area += panelArea(mesh, panel);
  }
  return times(sum, 1 / area);
}
