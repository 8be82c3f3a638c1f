// A point source close to flat panels of order 0, whose field varies greatly over a panel.
import { integratePanel } from "../../integrals/panel.js";
import { type Vector3, vectorAt } from "../../linalg/vector3.js";
import type { Panels } from "../../mesh/panels.js";
import { Role } from "../model/model.js";

/** Within this many radii of a panel's centre, a source is near it. */
const NEAR = 8;

/** The mean of 1/r over each of some panels, by their indices. */
export type Means = Map<number, number>;

function panelsWithin(reach: number, [x, y, z]: Vector3, { count, centres, radii }: Panels): number[] {
  const found: number[] = [];
  for (let panel = 0, at = 0; panel < count; panel++, at += 3) {
    const squared = (centres[at] - x) ** 2 + (centres[at + 1] - y) ** 2 + (centres[at + 2] - z) ** 2;
    if (squared <= (reach * radii[panel]) ** 2) found.push(panel);
  }
  return found;
}

/** For the panels whose centres are poor samples of the field of a source at `point`. */
export function meansNear(point: Vector3, panels: Panels, roles: Uint8Array): Means {
  const means: Means = new Map();
  for (const panel of panelsWithin(NEAR, point, panels)) {
    if (roles[panel] === Role.dry) continue;
    const corners = [0, 1, 2].map((corner) => vectorAt(panels.corners, 3 * panel + corner));
    means.set(panel, (4 * Math.PI * integratePanel(corners, point, 0).L[0]) / panels.areas[panel]);
  }
  return means;
}

/**
 * The mean of ∂(1/r)/∂n over a panel, from its solid angle (Van Oosterom and Strackee). `height` is that of the panel
 * over the source. These means add up to the exact flow through any surface, which a gas body needs at every distance.
 */
export function meanGradient(
  { corners, areas }: Panels,
  panel: number,
  source: Vector3,
  height: number,
): number {
  const at = 9 * panel;
  const ax = corners[at] - source[0];
  const ay = corners[at + 1] - source[1];
  const az = corners[at + 2] - source[2];
  const bx = corners[at + 3] - source[0];
  const by = corners[at + 4] - source[1];
  const bz = corners[at + 5] - source[2];
  const cx = corners[at + 6] - source[0];
  const cy = corners[at + 7] - source[1];
  const cz = corners[at + 8] - source[2];
  const a = Math.sqrt(ax * ax + ay * ay + az * az);
  const b = Math.sqrt(bx * bx + by * by + bz * bz);
  const c = Math.sqrt(cx * cx + cy * cy + cz * cz);
  const ab = ax * bx + ay * by + az * bz;
  const bc = bx * cx + by * cy + bz * cz;
  const ca = cx * ax + cy * ay + cz * az;
  // In the panel's own plane, the principal value.
  if (Math.abs(height) < 1e-12 * a) return 0;
  return (-2 * Math.atan2(2 * areas[panel] * height, a * b * c + ab * c + bc * a + ca * b)) / areas[panel];
}
