// Bulges that lay panels on a spheroid or a cylinder. Edges are the cubics nearest to arcs, whose error falls as the
// sixth power of their length, and each centre node is fitted to the surface.
import type { Vector3 } from "../../linalg/vector3.js";
import { nextSide } from "../edges.js";
import { type Mesh, panelCount } from "../mesh.js";
import { fitCentre } from "./centre-fit.js";
import { BULGE_STRIDE, blendCentre, edgeAt, withBulges } from "./cubic.js";

/** A shape of more panels stays flat: it is true to a few millionths already, and its bulges would take gigabytes. */
const MOST_CURVED = 1_000_000;

/**
 * Curves each edge whose ends lie on the quadric with these semi-axes about the origin. An infinite semi-axis makes
 * it a cylinder. The panels of the groups `caps` lie across that axis, and only their rims are curved.
 */
export function curvedOnto(mesh: Mesh, semiAxes: Readonly<Vector3>, caps: number[] = []): Mesh {
  if (panelCount(mesh) > MOST_CURVED) return mesh;
  const { triangles, panelGroups } = mesh;
  // The work is done on the image in which the quadric is a unit sphere or a unit cylinder.
  const round = semiAxes.map((length) => (Number.isFinite(length) ? 1 : 0));
  const scales = semiAxes.map((length) => (Number.isFinite(length) ? length : 1));
  const vertices = mesh.vertices.map((value, at) => (round[at % 3] * value) / scales[at % 3]);
  const bulges = new Float64Array(BULGE_STRIDE * panelCount(mesh));
  const isOn = (vertex: number): boolean =>
    vertices[3 * vertex] ** 2 + vertices[3 * vertex + 1] ** 2 + vertices[3 * vertex + 2] ** 2 > 1 - 1e-9;
  // An edge of a slender body bows along the true normal, since a great circle of the image may cross the next ring.
  const lean = Math.min(1, (scales[1] / scales[0]) ** 2);
  const image = { ...mesh, vertices, bulges };
  const normals = new Float64Array(9);
  for (let panel = 0; panel < panelCount(mesh); panel++) {
    for (let side = 3 * panel; side < 3 * panel + 3; side++) {
      const from = triangles[side];
      const to = triangles[nextSide(side)];
      if (!isOn(from) || !isOn(to)) continue;
      setArc(vertices, 3 * from, 3 * to, lean, bulges, edgeAt(side));
      // The middle of the arc is also the unit normal there.
      for (let axis = 0; axis < 3; axis++) normals[3 * (side % 3) + axis] = middle[axis];
    }
    blendCentre(bulges, panel);
    if (!caps.includes(panelGroups[panel])) fitCentre(image, panel, normals);
  }
  for (let at = 0; at < bulges.length; at += 3)
    for (let axis = 0; axis < 3; axis++) bulges[at + axis] *= scales[axis];
  return withBulges(mesh, bulges);
}

const chord = new Float64Array(3);
const middle = new Float64Array(3);
const sag = new Float64Array(3);

/**
 * Writes the two inner nodes of an arc of the unit sphere. It bows away from the origin, with x weighted by `lean`.
 * Its middle is left in `middle`.
 */
function setArc(
  vertices: Float64Array,
  a: number,
  b: number,
  lean: number,
  out: Float64Array,
  at: number,
): void {
  for (let axis = 0; axis < 3; axis++) {
    chord[axis] = vertices[b + axis] - vertices[a + axis];
    sag[axis] = middle[axis] = (vertices[a + axis] + vertices[b + axis]) / 2;
  }
  sag[0] *= lean;
  const squared = inner(chord, chord);
  const along = inner(sag, chord) / squared;
  for (let axis = 0; axis < 3; axis++) sag[axis] -= along * chord[axis];
  // The arc's middle is at middle + height·sag, where that has unit length.
  const outward = inner(sag, middle);
  const steep = inner(sag, sag);
  const height = squared / 4 / (outward + Math.sqrt(outward * outward + (steep * squared) / 4));
  const slide = (steep * height * height) / squared;
  for (let axis = 0; axis < 3; axis++) {
    out[at + axis] = (8 / 9) * (height * sag[axis] - (slide * chord[axis]) / 3);
    out[at + 3 + axis] = (8 / 9) * (height * sag[axis] + (slide * chord[axis]) / 3);
    middle[axis] += height * sag[axis];
  }
}

function inner(a: Float64Array, b: Float64Array): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
