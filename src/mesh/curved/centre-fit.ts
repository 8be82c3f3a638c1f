import { longestEdge, panelArea } from "../measure.js";
import type { Mesh } from "../mesh.js";
import { BULGE_STRIDE, CENTRE_NODE, edgeAt, surfaceFrame } from "./cubic.js";

/** u and v of the middle of each side, and the step in u and v from there to the opposite corner. */
const MEDIANS = Float64Array.of(0.5, 0, -0.5, 1, 0.5, 0.5, -0.5, -0.5, 0, 0.5, 1, -0.5);
/** The slope of the centre node's polynomial along such a step. */
const SLOPE = 27 / 4;
/** The node slides by no more than this fraction of the panel's least height, which changes the Jacobian by a fifth. */
const MOST_SLIDE = 0.03;
/** It lifts by no more than this share of its edges' bulge. Normals that ask for more would put a wrinkle in a sliver. */
const MOST_LIFT = 0.5;

const frame = new Float64Array(9);
const mean = new Float64Array(3);
const move = new Float64Array(3);
/** How steeply the surface leaves the wanted tangent plane at the middle of each side. */
const rises = new Float64Array(3);
/** The normal equations, in three rows of four. */
const system = new Float64Array(12);

/**
 * Moves a panel's centre node so that the surface has the three unit `normals` at the middles of its sides, by damped
 * least squares. A move along the normal corrects the mean height. A slide along the surface tilts the patch, which
 * on a sphere removes the rest of the error of fourth order.
 */
export function fitCentre(mesh: Mesh & { bulges: Float64Array }, panel: number, normals: Float64Array): void {
  const { bulges } = mesh;
  const centre = BULGE_STRIDE * panel + 3 * CENTRE_NODE;
  const height = (2 * panelArea(mesh, panel)) / longestEdge(mesh, panel);
  const damping =
    (bulges[centre] ** 2 + bulges[centre + 1] ** 2 + bulges[centre + 2] ** 2) / height ** 2 + 1e-10;
  for (let axis = 0; axis < 3; axis++) mean[axis] = normals[axis] + normals[3 + axis] + normals[6 + axis];
  const squared = mean[0] ** 2 + mean[1] ** 2 + mean[2] ** 2;
  for (let row = 0; row < 3; row++) {
    for (let column = 0; column < 3; column++)
      system[4 * row + column] = damping * ((row === column ? 1 : 0) - (mean[row] * mean[column]) / squared);
    system[4 * row + 3] = 0;
  }
  for (let side = 0; side < 3; side++) {
    surfaceFrame(mesh, panel, MEDIANS[4 * side], MEDIANS[4 * side + 1], frame);
    let rise = 0;
    for (let axis = 0; axis < 3; axis++)
      rise +=
        normals[3 * side + axis] *
        (MEDIANS[4 * side + 2] * frame[axis] + MEDIANS[4 * side + 3] * frame[3 + axis]);
    rises[side] = rise;
    for (let row = 0; row < 3; row++) {
      const weight = SLOPE * normals[3 * side + row];
      for (let column = 0; column < 3; column++)
        system[4 * row + column] += weight * SLOPE * normals[3 * side + column];
      system[4 * row + 3] -= weight * rise;
    }
  }
  if (!solve()) return;
  const lift = (move[0] * mean[0] + move[1] * mean[1] + move[2] * mean[2]) / squared;
  const slide = Math.sqrt(Math.max(0, move[0] ** 2 + move[1] ** 2 + move[2] ** 2 - lift * lift * squared));
  const share = slide > MOST_SLIDE * height ? (MOST_SLIDE * height) / slide : 1;
  for (let axis = 0; axis < 3; axis++) move[axis] = share * (move[axis] - lift * mean[axis]);
  // The lift is fitted anew, since part of it made up for the slide that was not allowed.
  const most = MOST_LIFT * Math.sqrt(greatestBow(bulges, panel) / squared);
  const refitted = Math.max(-most, Math.min(most, liftAfterSlide(normals)));
  for (let axis = 0; axis < 3; axis++) bulges[centre + axis] += move[axis] + refitted * mean[axis];
}

/** The square of the longest bulge on a panel's edges. */
function greatestBow(bulges: Float64Array, panel: number): number {
  let most = 0;
  for (let at = edgeAt(3 * panel), end = at + 18; at < end; at += 3)
    most = Math.max(most, bulges[at] ** 2 + bulges[at + 1] ** 2 + bulges[at + 2] ** 2);
  return most;
}

/** The multiple of `mean` that best cancels `rises`, once the node has moved by `move`. */
function liftAfterSlide(normals: Float64Array): number {
  let pull = 0;
  let stiffness = 0;
  for (let at = 0; at < 9; at += 3) {
    const facing = normals[at] * mean[0] + normals[at + 1] * mean[1] + normals[at + 2] * mean[2];
    pull -=
      facing *
      (rises[at / 3] / SLOPE + normals[at] * move[0] + normals[at + 1] * move[1] + normals[at + 2] * move[2]);
    stiffness += facing * facing;
  }
  return pull / stiffness;
}

/** Solves `system` for `move`, by Gauss and Jordan. Returns false if it is not positive definite. */
function solve(): boolean {
  for (let pivot = 0; pivot < 3; pivot++) {
    if (!(system[5 * pivot] > 0)) return false;
    for (let row = 0; row < 3; row++) {
      if (row === pivot) continue;
      const factor = system[4 * row + pivot] / system[5 * pivot];
      for (let column = pivot; column < 4; column++)
        system[4 * row + column] -= factor * system[4 * pivot + column];
    }
  }
  for (let axis = 0; axis < 3; axis++) move[axis] = system[4 * axis + 3] / system[5 * axis];
  return true;
}
