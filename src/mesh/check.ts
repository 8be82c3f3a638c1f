import { InputError } from "../base/errors.js";
import { counted } from "../base/text.js";
import { BULGE_STRIDE } from "./curved/cubic.js";
import { panelOf } from "./edges.js";
import { checkPanelCount } from "./limits.js";
import type { Mesh } from "./mesh.js";

/** Fourth powers of lengths must not overflow. */
export const MAX_COORDINATE = 1e30;

/** Refuses a mesh whose arrays contradict each other, as one built by hand may. */
export function checkMesh({ vertices, triangles, panelGroups, groups, bulges }: Mesh): void {
  const count = triangles.length / 3;
  if (vertices.length % 3 !== 0 || !Number.isInteger(count) || panelGroups.length !== count) {
    throw new InputError(
      "A mesh needs three coordinates a vertex, and three vertex indices and one group a panel.",
    );
  }
  if (count === 0) throw new InputError("The mesh has no panels.");
  checkPanelCount(count, "The mesh", "Coarsen it.");
  for (let at = 0; at < vertices.length; at++) {
    if (Math.abs(vertices[at]) <= MAX_COORDINATE) continue;
    throw new InputError(`Vertex ${Math.floor(at / 3)} of the mesh has the coordinate ${vertices[at]}.`);
  }
  const vertexCount = vertices.length / 3;
  for (let side = 0; side < triangles.length; side++) {
    if (triangles[side] < vertexCount) continue;
    throw new InputError(
      `Panel ${panelOf(side)} uses vertex ${triangles[side]}, but the last is ${vertexCount - 1}.`,
    );
  }
  for (let panel = 0; panel < count; panel++) {
    if (panelGroups[panel] < groups.length) continue;
    throw new InputError(
      `Panel ${panel} is in group ${panelGroups[panel]}, but the last is ${groups.length - 1}.`,
    );
  }
  if (bulges) checkBulges(bulges, count);
}

function checkBulges(bulges: Float64Array, count: number): void {
  if (!(bulges instanceof Float64Array) || bulges.length !== BULGE_STRIDE * count) {
    throw new InputError(
      `The bulges of ${counted(count, "panel")} must be a Float64Array of ${BULGE_STRIDE * count} numbers, ${BULGE_STRIDE} a panel. ` +
        "If you changed the panels of a curved mesh, change its bulges too, or delete them.",
    );
  }
  for (let at = 0; at < bulges.length; at++) {
    if (Math.abs(bulges[at]) <= MAX_COORDINATE) continue;
    throw new InputError(`Panel ${Math.floor(at / BULGE_STRIDE)} of the mesh has the bulge ${bulges[at]}.`);
  }
}
