// helmbem/reference: exact solutions. Nothing here imports the solver.
export type { Coordinates } from "./arguments.js";
export type { ExactField } from "./axial-field.js";
export type { SmallDiscOptions } from "./disc.js";
export { sphericalHarmonic } from "./harmonics.js";
export type { HarmonicOptions, LayerPotentialOptions, LayerValues } from "./layers.js";
export * from "./library.js";
export type { MaxwellValues } from "./maxwell.js";
export type { BaffledPiston, DuctOptions, VibratingSphereOptions, VibrationOptions } from "./radiation.js";
export type { ExactBoundary, ExactSource, ExactWall, ScatteringOptions } from "./scattering.js";
