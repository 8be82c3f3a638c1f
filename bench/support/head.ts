import type { Vector3 } from "../../src/linalg/vector3.js";
import { panelCentre } from "../../src/mesh/measure.js";
import type { Mesh } from "../../src/mesh/mesh.js";

export function centresOf(mesh: Mesh): Vector3[] {
  return Array.from(mesh.panelGroups, (_, panel) => panelCentre(mesh, panel));
}

/** The left and the right ear of a head whose ear canals lie on the y axis: the centres of the panels nearest to that. */
export function earsOf(head: Mesh): Vector3[] {
  return [1, -1].map((side) =>
    centresOf(head)
      .filter(([, y]) => y * side > 0)
      .reduce((a, b) => (Math.hypot(b[0], b[2]) < Math.hypot(a[0], a[2]) ? b : a)),
  );
}
