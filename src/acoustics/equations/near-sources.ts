// A point source close to the surface, whose field varies greatly over a panel.
import { integratePanel } from "../../integrals/panel.js";
import { inner, minus, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { formatPoint } from "../../mesh/describe.js";
import type { Panels } from "../../mesh/panels.js";
import { type Model, Role } from "../model/model.js";

/** Distances from a panel's centre, in its radii: a source that touches it, lies beside it, or is near it. */
const TOUCHING = 1.5;
const BESIDE = 5;
const NEAR = 8;

/** The cosine of the angle by which two walls must turn towards each other to make a corner. */
const CORNER = 0.5;

/** The share of a body's panels that may do without the normal derivative. The rest keep the solution unique. */
const MOST_BESIDE = 0.5;

/** By panel: the mean of 1/r. */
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

/** The peak of a source in a corner falls on two walls at once, and its strength comes out wrong. */
export function cornerWarnings({ sources, roles, fronts }: Model, panels: Panels): string[] {
  const turnsTo = (a: number, b: number): boolean => {
    const [n, m] = [vectorAt(panels.normals, a), vectorAt(panels.normals, b)];
    const apart = minus(vectorAt(panels.centres, b), vectorAt(panels.centres, a));
    return inner(n, m) < CORNER && inner(n, apart) > 0 && inner(m, apart) < 0;
  };
  const cornered = sources.flatMap((source) => {
    if (source.type !== "point") return [];
    const touched = panelsWithin(TOUCHING, source.images[0].origin, panels).filter(
      (panel) => roles[panel] === Role.wall && fronts[panel] === source.region,
    );
    return touched.some((a) => touched.some((b) => turnsTo(a, b))) ? [source.position] : [];
  });
  if (cornered.length === 0) return [];
  const others = cornered.length > 1 ? `, like ${cornered.length - 1} more,` : "";
  return [
    `The source at ${formatPoint(cornered[0])}${others} lies within a panel of a corner, so its field may be 5 to 20% off. ` +
      'Make the panels there smaller than its distance from the walls, or give those walls as "planes". ' +
      "Or swap it with the field point, which may lie in a corner.",
  ];
}
