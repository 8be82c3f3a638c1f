// The cubic triangle of `Mesh.bulges`. The point (u, v) of a panel with corners a, b and c is
// (1 − u − v)·a + u·b + v·c, plus the ten bulges weighted by their Lagrange polynomials.
import type { Mesh } from "../mesh.js";

export const NODE_COUNT = 10;
/** The numbers that one panel has in `Mesh.bulges`. */
export const BULGE_STRIDE = 3 * NODE_COUNT;
export const CENTRE_NODE = 9;

/** u and v of each node. */
export const NODES = Float64Array.from(
  [0, 0, 3, 0, 0, 3, 1, 0, 2, 0, 2, 1, 1, 2, 0, 2, 0, 1, 1, 1],
  (thirds) => thirds / 3,
);

/** The nodes in the order that they have once corners 1 and 2 are swapped. */
const REVERSED = [0, 2, 1, 8, 7, 6, 5, 4, 3, 9];

/** Where in `Mesh.bulges` the corner lies at which `side` starts. */
export function cornerAt(side: number): number {
  return BULGE_STRIDE * Math.floor(side / 3) + 3 * (side % 3);
}

/** Where in `Mesh.bulges` the first of the two inner nodes of `side` lies. The second follows it. */
export function edgeAt(side: number): number {
  return BULGE_STRIDE * Math.floor(side / 3) + 9 + 6 * (side % 3);
}

/** Writes the ten Lagrange polynomials at the barycentric coordinates (w, u, v) to `out`. */
export function cubicWeights(w: number, u: number, v: number, out: Float64Array): Float64Array {
  const a = 3 * w - 1;
  const b = 3 * u - 1;
  const c = 3 * v - 1;
  out[0] = 0.5 * w * a * (a - 1);
  out[1] = 0.5 * u * b * (b - 1);
  out[2] = 0.5 * v * c * (c - 1);
  out[3] = 4.5 * w * u * a;
  out[4] = 4.5 * w * u * b;
  out[5] = 4.5 * u * v * b;
  out[6] = 4.5 * u * v * c;
  out[7] = 4.5 * v * w * c;
  out[8] = 4.5 * v * w * a;
  out[9] = 27 * w * u * v;
  return out;
}

/** Writes the derivatives of the Lagrange polynomials along u and along v. */
function cubicSlopes(u: number, v: number, alongU: Float64Array, alongV: Float64Array): void {
  const w = 1 - u - v;
  alongU[0] = alongV[0] = -(13.5 * w * w - 9 * w + 1);
  alongU[1] = 13.5 * u * u - 9 * u + 1;
  alongV[2] = 13.5 * v * v - 9 * v + 1;
  alongV[1] = alongU[2] = 0;
  alongV[3] = -4.5 * u * (6 * w - 1);
  alongU[3] = alongV[3] + 4.5 * w * (3 * w - 1);
  alongV[4] = -4.5 * u * (3 * u - 1);
  alongU[4] = alongV[4] + 4.5 * w * (6 * u - 1);
  alongU[5] = 4.5 * v * (6 * u - 1);
  alongV[5] = 4.5 * u * (3 * u - 1);
  alongU[6] = 4.5 * v * (3 * v - 1);
  alongV[6] = 4.5 * u * (6 * v - 1);
  alongU[7] = -4.5 * v * (3 * v - 1);
  alongV[7] = alongU[7] + 4.5 * w * (6 * v - 1);
  alongU[8] = -4.5 * v * (6 * w - 1);
  alongV[8] = alongU[8] + 4.5 * w * (3 * w - 1);
  alongU[9] = 27 * v * (w - u);
  alongV[9] = 27 * u * (w - v);
}

/** Adds the bulges of `panel`, each times its weight, to the three numbers of `out` from `to`. */
export function addBulges(
  bulges: Float64Array,
  panel: number,
  weights: Float64Array,
  out: Float64Array,
  to = 0,
): void {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let node = 0, at = BULGE_STRIDE * panel; node < NODE_COUNT; node++, at += 3) {
    x += weights[node] * bulges[at];
    y += weights[node] * bulges[at + 1];
    z += weights[node] * bulges[at + 2];
  }
  out[to] += x;
  out[to + 1] += y;
  out[to + 2] += z;
}

const first = new Float64Array(NODE_COUNT);
const second = new Float64Array(NODE_COUNT);

/** Writes the point (u, v) of the flat panel to `out`. */
export function flatPoint(mesh: Mesh, panel: number, u: number, v: number, out: Float64Array): Float64Array {
  const { vertices, triangles } = mesh;
  const a = 3 * triangles[3 * panel];
  const b = 3 * triangles[3 * panel + 1];
  const c = 3 * triangles[3 * panel + 2];
  for (let axis = 0; axis < 3; axis++)
    out[axis] = (1 - u - v) * vertices[a + axis] + u * vertices[b + axis] + v * vertices[c + axis];
  return out;
}

/** Writes the point (u, v) of the curved panel to `out`. */
export function surfacePoint(
  mesh: Mesh,
  panel: number,
  u: number,
  v: number,
  out: Float64Array,
): Float64Array {
  flatPoint(mesh, panel, u, v, out);
  if (mesh.bulges) addBulges(mesh.bulges, panel, cubicWeights(1 - u - v, u, v, first), out);
  return out;
}

/** Writes nine numbers to `out`: the derivatives of the curved panel along u and v, and their cross product. */
export function surfaceFrame(
  mesh: Mesh,
  panel: number,
  u: number,
  v: number,
  out: Float64Array,
): Float64Array {
  const { vertices, triangles, bulges } = mesh;
  const a = 3 * triangles[3 * panel];
  for (let axis = 0; axis < 3; axis++) {
    out[axis] = vertices[3 * triangles[3 * panel + 1] + axis] - vertices[a + axis];
    out[3 + axis] = vertices[3 * triangles[3 * panel + 2] + axis] - vertices[a + axis];
  }
  if (bulges) {
    cubicSlopes(u, v, first, second);
    addBulges(bulges, panel, first, out, 0);
    addBulges(bulges, panel, second, out, 3);
  }
  out[6] = out[1] * out[5] - out[2] * out[4];
  out[7] = out[2] * out[3] - out[0] * out[5];
  out[8] = out[0] * out[4] - out[1] * out[3];
  return out;
}

/** Puts the centre node where the panel's corners and edges imply: a quadratic patch is then reproduced exactly. */
export function blendCentre(bulges: Float64Array, panel: number): void {
  for (let at = BULGE_STRIDE * panel, end = at + 3; at < end; at++) {
    let edges = 0;
    for (let node = 3; node < CENTRE_NODE; node++) edges += bulges[at + 3 * node];
    bulges[at + 3 * CENTRE_NODE] = edges / 4 - (bulges[at] + bulges[at + 3] + bulges[at + 6]) / 6;
  }
}

/** Reorders a panel's bulges in place, to suit a swap of its corners 1 and 2. */
export function reverseBulges(bulges: Float64Array, panel: number): void {
  const start = BULGE_STRIDE * panel;
  const before = bulges.slice(start, start + BULGE_STRIDE);
  for (let at = 0; at < BULGE_STRIDE; at++)
    bulges[start + at] = before[3 * REVERSED[Math.floor(at / 3)] + (at % 3)];
}

export function isCurvedPanel({ bulges }: Mesh, panel: number): boolean {
  if (!bulges) return false;
  for (let at = BULGE_STRIDE * panel, end = at + BULGE_STRIDE; at < end; at++)
    if (bulges[at] !== 0) return true;
  return false;
}

/** The mesh with these bulges in place of its own. It has none if they are all zero. */
export function withBulges<T extends Mesh>(mesh: T, bulges: Float64Array | undefined): T {
  if (bulges?.some((value) => value !== 0)) return { ...mesh, bulges };
  if (!("bulges" in mesh)) return mesh;
  const flat = { ...mesh };
  delete flat.bulges;
  return flat;
}
