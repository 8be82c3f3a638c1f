import { InputError } from "../base/errors.js";
import { type Complex, divide, multiply } from "../linalg/complex.js";
import { formatNumber } from "../mesh/describe.js";
import type { FluidSpec, Material } from "./case.js";
import { miki, mikiWarning } from "./porous.js";
import { constant, findValue, type Reading, readSpectrum, type Spectrum, valueAt } from "./spectrum.js";

/** A medium is a fluid with each of its properties over frequency. */
export interface Medium extends Partial<Transport> {
  speed: Spectrum;
  density: Spectrum;
  /** The attenuation is in dB/m. */
  attenuation?: Spectrum;
  /** A porous absorber has this, in Pa·s/m². The speed and the density are then those of the air in its pores. */
  flowResistivity?: number;
}

export const TRANSPORT = ["viscosity", "specificHeatRatio", "prandtlNumber"] as const;

/** These properties set the losses at a wall. A medium that leaves them out has those of air. */
export type Transport = Record<(typeof TRANSPORT)[number], number>;

export const AIR = { speed: 343, density: 1.204 };

/** Air and fresh water are at 20 °C, and sea water is at 13 °C with 35 g/kg of salt. */
export const MATERIALS: Record<Material, typeof AIR & Partial<Transport>> = {
  air: AIR,
  water: { speed: 1482, density: 998, viscosity: 1.002e-3, specificHeatRatio: 1.007, prandtlNumber: 7 },
  seawater: { speed: 1500, density: 1026, viscosity: 1.29e-3, specificHeatRatio: 1.006, prandtlNumber: 8.7 },
};

const NEPERS_A_DECIBEL = Math.LN10 / 20;

/** A wave is a medium at one frequency. */
export interface Wave {
  k: Complex;
  density: Complex;
  /** The inertia iωρ turns a velocity into a gradient of pressure. */
  inertia: Complex;
  /** At a hard wall, this is the depth δᵥ of the viscous boundary layer, and the next is γ − 1 times the thermal one's. */
  viscousDepth: number;
  thermalDepth: number;
}

export function waveIn(medium: Medium, frequency: number): Wave {
  const { speed, density, attenuation, flowResistivity } = medium;
  const { viscosity = 1.81e-5, specificHeatRatio = 1.4, prandtlNumber = 0.71 } = medium;
  const omega = 2 * Math.PI * frequency;
  let k = divide([omega, 0], valueAt(speed, frequency));
  let rho = valueAt(density, frequency);
  if (flowResistivity) {
    const relative = miki(flowResistivity, frequency);
    k = multiply(k, relative.k);
    rho = multiply(rho, multiply(relative.k, relative.impedance));
  }
  if (attenuation) k[1] += NEPERS_A_DECIBEL * valueAt(attenuation, frequency)[0];
  // In a porous absorber the walls of the pores leave nothing for another wall to add.
  const viscousDepth = flowResistivity ? 0 : Math.sqrt((2 * viscosity) / (omega * rho[0]));
  const thermalDepth = ((specificHeatRatio - 1) * viscousDepth) / Math.sqrt(prandtlNumber);
  return { k, density: rho, inertia: multiply([0, omega], rho), viscousDepth, thermalDepth };
}

export function isLossless({ k, density }: Wave): boolean {
  return k[1] === 0 && density[1] === 0;
}

/** A speed of sound or a density within this factor of air's may be that of air, warm or cold, high or low. */
const AIRLIKE = { speed: 1.25, density: 4 };

/** Returns a value of the property, at the frequencies of the case, that air cannot have. */
function unlikeAir(medium: Medium, key: keyof typeof AIR, reading: Reading): Complex | undefined {
  return findValue(medium[key], reading, ([re]) => Math.max(re / AIR[key], AIR[key] / re) > AIRLIKE[key]);
}

export function isAirlike(medium: Medium, reading: Reading): boolean {
  return !unlikeAir(medium, "speed", reading) && !unlikeAir(medium, "density", reading);
}

/** Reads the case's "medium", where air supplies what is left out. A mix of air and another fluid is warned of. */
export async function readAmbient(given: FluidSpec | undefined, reading: Reading): Promise<Medium> {
  const medium = await readMedium({ ...given, material: given?.material ?? "air" }, "medium", reading);
  reading.ambient = medium;
  for (const [key, unit, other, otherUnit] of [
    ["speed", "m/s", "density", "kg/m³"],
    ["density", "kg/m³", "speed", "m/s"],
  ] as const) {
    const odd = !given?.material && given?.[other] === undefined && unlikeAir(medium, key, reading);
    if (!odd) continue;
    reading.warnings.push(
      `medium: a ${key} of ${formatNumber(odd[0], 6)} ${unit} is not that of air, but no "${other}" is given, so air's ` +
        `${AIR[other]} ${otherUnit} is taken. Give "${other}" too; water has about 1500 m/s and 1000 kg/m³.`,
    );
  }
  return medium;
}

/** Reads any fluid. What it leaves out comes from its `material`, or in a porous one from the case's medium. */
export async function readMedium(fluid: FluidSpec, place: string, reading: Reading): Promise<Medium> {
  const { material, flowResistivity } = fluid;
  const named: FluidSpec = material ? MATERIALS[material] : {};
  const read = async (key: "speed" | "density"): Promise<Spectrum> => {
    const value = fluid[key] ?? named[key];
    if (value !== undefined) return readSpectrum(value, `${place}.${key}`, reading, { quantity: key });
    if (flowResistivity !== undefined) return reading.ambient?.[key] ?? constant(AIR[key]);
    throw new InputError(
      `${place}.${key}: this is missing. Give "speed" and "density", a "material" such as "water", or the ` +
        '"flowResistivity" of a porous absorber.',
    );
  };
  const medium: Medium = { speed: await read("speed"), density: await read("density") };
  for (const key of TRANSPORT) {
    const value = fluid[key] ?? named[key];
    if (value !== undefined) medium[key] = value;
  }
  refuseGain(medium, place, reading);
  if (flowResistivity !== undefined) {
    checkPores(medium, flowResistivity, `${place}.flowResistivity`, reading);
    medium.flowResistivity = flowResistivity;
  }
  if (fluid.attenuation === undefined) return medium;
  const attenuation = await readSpectrum(fluid.attenuation, `${place}.attenuation`, reading, {
    quantity: "attenuation",
  });
  if (findValue(attenuation, reading, ([re, im]) => re < 0 || im !== 0)) {
    throw new InputError(`${place}.attenuation: it must be real and not negative. Give one column of dB/m.`);
  }
  return { ...medium, attenuation };
}

/** Miki's model holds for air in the pores, and over a range of frequencies. */
function checkPores(pores: Medium, flowResistivity: number, place: string, reading: Reading): void {
  if (!isAirlike(pores, reading)) {
    throw new InputError(
      `${place}: Miki's model is for pores full of air, and the fluid here is not air. Give the absorber's complex ` +
        '"speed" and "density", or its "impedance", in place of a flow resistivity.',
    );
  }
  const warning = mikiWarning(flowResistivity, reading.frequencies);
  if (warning) reading.warnings.push(`${place}: ${warning}`);
}

/** Refuses a fluid that amplifies sound: that is nearly always a number in the other time convention. */
function refuseGain(medium: Medium, place: string, reading: Reading): void {
  for (const [key, lossSign] of [
    ["speed", -1],
    ["density", 1],
  ] as const) {
    if (findValue(medium[key], reading, ([re]) => re <= 0)) {
      throw new InputError(`${place}.${key}: its real part must be above zero.`);
    }
    if (findValue(medium[key], reading, ([, im]) => im * lossSign < 0)) {
      const wanted = lossSign > 0 === (reading.timeConvention === "-iwt") ? "positive" : "negative";
      throw new InputError(
        `${place}.${key}: this fluid would amplify sound. With "timeConvention": "${reading.timeConvention}", a loss makes ` +
          `the imaginary part ${wanted}. Change its sign, or the convention.`,
      );
    }
  }
}
