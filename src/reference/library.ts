// These are the exact solutions that take options, each with the table of what it takes.
import { type OptionTable, withOptions } from "../base/options.js";
import * as disc from "./disc.js";
import * as layers from "./layers.js";
import * as maxwell from "./maxwell.js";
import * as radiation from "./radiation.js";
import * as scattering from "./scattering.js";

const PLACED = { radius: "value", centre: "list" } as const;
const SCATTERING: OptionTable<scattering.ScatteringOptions> = {
  k: "list",
  source: "value",
  boundary: "value",
  ...PLACED,
};
const VIBRATION: OptionTable<radiation.VibrationOptions> = {
  k: "list",
  velocity: "list",
  characteristicImpedance: "list",
};
const SPHERE: OptionTable<radiation.VibratingSphereOptions> = { ...VIBRATION, ...PLACED };
const OSCILLATION = { ...SPHERE, direction: "list" } as const;
const PISTON = { ...VIBRATION, radius: "value" } as const;
const DUCT: OptionTable<radiation.DuctOptions> = { ...VIBRATION, length: "value", end: "value" };
const HARMONIC: OptionTable<layers.HarmonicOptions> = { order: "value", k: "list", radius: "value" };
const LAYER: OptionTable<layers.LayerPotentialOptions> = { ...HARMONIC, distance: "value" };
const DISC: OptionTable<disc.SmallDiscOptions> = {
  k: "list",
  type: "keyword",
  radius: "value",
  incidence: "value",
  angle: "value",
};

export const sphereScattering = withOptions("sphereScattering", scattering.sphereScattering, 0, SCATTERING);
export const circleScattering = withOptions("circleScattering", scattering.circleScattering, 0, SCATTERING);
export const pulsatingSphere = withOptions("pulsatingSphere", radiation.pulsatingSphere, 0, SPHERE);
export const oscillatingSphere = withOptions(
  "oscillatingSphere",
  radiation.oscillatingSphere,
  0,
  OSCILLATION,
);
export const baffledPiston = withOptions("baffledPiston", radiation.baffledPiston, 0, PISTON);
export const pistonDuct = withOptions("pistonDuct", radiation.pistonDuct, 0, DUCT);
export const sphereEigenvalues = withOptions("sphereEigenvalues", layers.sphereEigenvalues, 0, HARMONIC);
export const circleEigenvalues = withOptions("circleEigenvalues", layers.circleEigenvalues, 0, HARMONIC);
export const sphereLayerPotentials = withOptions(
  "sphereLayerPotentials",
  layers.sphereLayerPotentials,
  0,
  LAYER,
);
export const circleLayerPotentials = withOptions(
  "circleLayerPotentials",
  layers.circleLayerPotentials,
  0,
  LAYER,
);
export const sphereMaxwellValues = withOptions(
  "sphereMaxwellValues",
  maxwell.sphereMaxwellValues,
  0,
  HARMONIC,
);
export const smallDiscFarField = withOptions("smallDiscFarField", disc.smallDiscFarField, 0, DISC);
