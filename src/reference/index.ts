// helmbem/reference: exact solutions. Nothing here imports the solver.
export type { Coordinates } from "./arguments.js";
export type { ExactField } from "./axial-field.js";
export { type SmallDiscOptions, smallDiscFarField } from "./disc.js";
export { sphericalHarmonic } from "./harmonics.js";
export {
  circleEigenvalues,
  circleLayerPotentials,
  type HarmonicOptions,
  type LayerPotentialOptions,
  type LayerValues,
  sphereEigenvalues,
  sphereLayerPotentials,
} from "./layers.js";
export { type MaxwellValues, sphereMaxwellValues } from "./maxwell.js";
export {
  type BaffledPiston,
  baffledPiston,
  type DuctOptions,
  oscillatingSphere,
  pistonDuct,
  pulsatingSphere,
  type VibratingSphereOptions,
  type VibrationOptions,
} from "./radiation.js";
export {
  circleScattering,
  type ExactBoundary,
  type ExactSource,
  type ExactWall,
  type ScatteringOptions,
  sphereScattering,
} from "./scattering.js";
