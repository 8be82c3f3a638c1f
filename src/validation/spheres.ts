// Spheres of each kind of boundary, with their exact far fields.
import type { Boundary, Case } from "../case/case.js";
import type { ComplexArray } from "../linalg/complex-array.js";
import {
  type ExactBoundary,
  type ExactField,
  oscillatingSphere,
  pulsatingSphere,
  sphereScattering,
} from "../reference/index.js";
import { ALONG_X, allRound, UNIT_MEDIUM } from "./solved.js";

export interface SphereJob {
  input: Omit<Case, "mesh">;
  farField: ComplexArray;
}

function job(k: number, boundary: Boundary, exact: ExactField, lit: boolean): SphereJob {
  const farField = allRound();
  const input = {
    frequencies: k,
    boundary: { default: boundary },
    farField,
    ...(lit && { sources: [ALONG_X] }),
  };
  return { input, farField: exact.farField(farField) };
}

function scatterer(boundary: Boundary, exact: ExactBoundary): (k: number) => SphereJob {
  return (k) => job(k, boundary, sphereScattering({ k, source: ALONG_X, boundary: exact }), true);
}

function fluid(speedRatio: number, densityRatio: number): (k: number) => SphereJob {
  return scatterer(
    { type: "fluid", speed: speedRatio * UNIT_MEDIUM.speed, density: densityRatio * UNIT_MEDIUM.density },
    { type: "fluid", speedRatio, densityRatio },
  );
}

/** Each gives the unit sphere at a wavenumber. */
export const SPHERES = {
  rigid: scatterer({ type: "rigid" }, { type: "rigid" }),
  soft: scatterer({ type: "soft" }, { type: "soft" }),
  impedance: scatterer(
    { type: "impedance", value: [1.5, 0.8] },
    { type: "impedance", impedanceRatio: [1.5, 0.8] },
  ),
  pulsating: (k: number) =>
    job(k, { type: "velocity", value: 1 }, pulsatingSphere({ k, characteristicImpedance: 1 }), false),
  oscillating: (k: number) =>
    job(
      k,
      { type: "velocity", motion: { translation: [0, 0, 1] } },
      oscillatingSphere({ k, characteristicImpedance: 1, direction: [0, 0, 1] }),
      false,
    ),
  gas: fluid(345 / 1477.3, 1.24 / 1026.8),
  "near-water": fluid(1480.3 / 1477.3, 1028.9 / 1026.8),
  dense: fluid(2500 / 1477.3, 2500 / 1026.8),
};
