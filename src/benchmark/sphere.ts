// The problem that whole solves are timed on: a rigid unit sphere in the plane wave e^{ikz}.
import type { Case } from "../case/case.js";
import { type ComplexArray, relativeError } from "../linalg/complex-array.js";
import type { Mesh } from "../mesh/mesh.js";
import { panelsOf } from "../mesh/panels.js";
import { sphereScattering } from "../reference/scattering.js";

export const SOUND_SPEED = 343;

export function sphereCase(mesh: Case["mesh"], ka: number): Case {
  return {
    mesh,
    medium: { speed: SOUND_SPEED },
    frequencies: [(ka * SOUND_SPEED) / (2 * Math.PI)],
    sources: [{ type: "plane", direction: [0, 0, 1] }],
  };
}

/** The relative L2 error of the pressure at the panels' centres, against the Mie series. */
export function mieError(mesh: Mesh, ka: number, pressure: ComplexArray): number {
  const exact = sphereScattering({ k: ka, source: { type: "plane", direction: [0, 0, 1] } });
  return relativeError(pressure, exact.surface(panelsOf(mesh).centres).pressure);
}
