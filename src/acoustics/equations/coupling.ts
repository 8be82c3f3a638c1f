// α of Burton and Miller's sum D + αN, panel by panel. Any positive α/i removes the false resonances.
//
// N is hypersingular, and only first-order accurate on constant panels. With α in proportion to the panel's width,
// αN is as large as D and no larger: the error falls, and GMRES needs as few steps on a fine or graded mesh as on a
// coarse one. It is a diagonal preconditioner of N alone.

import type { Wave } from "../../case/media.js";
import { abs } from "../../linalg/complex.js";
import type { Panels } from "../../mesh/panels.js";
import { type Model, Role } from "../model/model.js";

/** α/i over the panel's area/radius. From 0.2 to 0.6 the steps and the error hardly change. */
const PER_WIDTH = 0.3;
/** At a false resonance, errors grow by 1/|αk|. So a body's mean |αk| stays above this, however fine its mesh. */
const LEAST = 0.02;

/** α/i for each panel of a closed wall, and 1 for the others. */
export function couplings(
  model: Model,
  { areas, radii, count }: Panels,
  waves: readonly Wave[],
): Float64Array {
  const { bodies, roles, panelBodies, fronts } = model;
  const values = new Float64Array(count).fill(1);
  const bodyAreas = new Float64Array(bodies.length);
  const integrals = new Float64Array(bodies.length);
  for (let panel = 0; panel < count; panel++) {
    if (roles[panel] !== Role.wall) continue;
    values[panel] = (PER_WIDTH * areas[panel]) / radii[panel];
    bodyAreas[panelBodies[panel]] += areas[panel];
    integrals[panelBodies[panel]] += areas[panel] * values[panel];
  }
  const wavenumbers = waves.map(({ k }) => abs(k));
  for (let panel = 0; panel < count; panel++) {
    if (roles[panel] !== Role.wall) continue;
    const body = panelBodies[panel];
    // A body's size counts the images that close it, so a half model and its whole get the same α.
    const least = LEAST / Math.max(wavenumbers[fronts[panel]], 1 / bodies[body].size);
    values[panel] *= Math.max(1, (least * bodyAreas[body]) / integrals[body]);
  }
  return values;
}
