// A point source close to the surface, whose field varies greatly over a panel.
import { integratePanel } from "../integrals/panel.js";
import { type Vector3, vectorAt } from "../linalg/vector3.js";
import type { Panels } from "../mesh/panels.js";
import { type Model, Role } from "./model.js";

/** Distances from a panel's centre, in its radii: a source that touches it, lies beside it, or is near it. */
const TOUCHING = 1.5;
const BESIDE = 5;
const NEAR = 8;

/** The share of a body's panels that may do without the normal derivative. The rest keep the solution unique. */
const MOST_BESIDE = 0.5;

/** By panel: the means of 1/r and of its normal derivative. */
export type Means = Map<number, [number, number]>;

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
    const { L, M } = integratePanel(corners, point, 0);
    const factor = (4 * Math.PI) / panels.areas[panel];
    means.set(panel, [factor * L[0], factor * M[0]]);
  }
  return means;
}

/**
 * 1 for the panels round a source that all but touches a wall. The pressure peaks there, and the collocated M′
 * of a peak is far off. Burton and Miller's equation stays unique with α = 0 on a part of the surface.
 */
export function besideSources({ sources, roles, bodies, panelBodies }: Model, panels: Panels): Uint8Array {
  const beside = new Uint8Array(panels.count);
  const isWall = (panel: number): boolean => roles[panel] === Role.wall;
  const points = sources.flatMap(({ type, images }) => (type === "point" ? [images[0].origin] : []));
  const touching = points.filter((point) => panelsWithin(TOUCHING, point, panels).some(isWall));
  if (touching.length === 0) return beside;
  for (const point of touching) {
    for (const panel of panelsWithin(BESIDE, point, panels).filter(isWall)) beside[panel] = 1;
  }
  const spare = new Float64Array(bodies.length);
  for (let panel = 0; panel < panels.count; panel++) {
    if (isWall(panel)) spare[panelBodies[panel]] += MOST_BESIDE - beside[panel];
  }
  return beside.map((flag, panel) => (flag && spare[panelBodies[panel]] >= 0 ? 1 : 0));
}
