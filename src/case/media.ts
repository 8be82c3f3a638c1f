import { InputError } from "../base/errors.js";
import { type Complex, divide, multiply } from "../linalg/complex.js";
import { formatNumber } from "../mesh/describe.js";
import type { Fluid } from "./case.js";
import type { Spectrum } from "./spectrum.js";
import { findValue, type Reading, readSpectrum, valueAt } from "./spectrum.js";

/** A medium is a fluid with each of its properties over frequency. */
export interface Medium {
  speed: Spectrum;
  density: Spectrum;
  /** The attenuation is in dB/m. */
  attenuation?: Spectrum;
}

export const AIR = { speed: 343, density: 1.204 };

const NEPERS_A_DECIBEL = Math.LN10 / 20;

/** A wave is a medium at one frequency. */
export interface Wave {
  k: Complex;
  density: Complex;
  /** The inertia iωρ turns a velocity into a gradient of pressure. */
  inertia: Complex;
}

export function waveIn({ speed, density, attenuation }: Medium, frequency: number): Wave {
  const omega = 2 * Math.PI * frequency;
  const k = divide([omega, 0], valueAt(speed, frequency));
  if (attenuation) k[1] += NEPERS_A_DECIBEL * valueAt(attenuation, frequency)[0];
  const rho = valueAt(density, frequency);
  return { k, density: rho, inertia: multiply([0, omega], rho) };
}

export function isLossless({ k, density }: Wave): boolean {
  return k[1] === 0 && density[1] === 0;
}

/** A speed of sound or a density within this factor of air's may be that of air, warm or cold, high or low. */
const AIRLIKE = { speed: 1.25, density: 4 };

/** Reads the case's "medium", where air supplies what is left out. A mix of air and another fluid is warned of. */
export async function readAmbient(given: Partial<Fluid> | undefined, reading: Reading): Promise<Medium> {
  const { speed = AIR.speed, density = AIR.density, attenuation } = given ?? {};
  const medium = await readMedium({ speed, density, attenuation }, "medium", reading);
  for (const [key, unit, other, otherUnit] of [
    ["speed", "m/s", "density", "kg/m³"],
    ["density", "kg/m³", "speed", "m/s"],
  ] as const) {
    const isOdd = ([re]: Complex): boolean => Math.max(re / AIR[key], AIR[key] / re) > AIRLIKE[key];
    const odd = given?.[other] === undefined && findValue(medium[key], reading, isOdd);
    if (!odd) continue;
    reading.warnings.push(
      `medium: a ${key} of ${formatNumber(odd[0], 6)} ${unit} is not that of air, but no "${other}" is given, so air's ` +
        `${AIR[other]} ${otherUnit} is taken. Give "${other}" too; water has about 1500 m/s and 1000 kg/m³.`,
    );
  }
  return medium;
}

/** Refuses a fluid that amplifies sound: that is nearly always a number in the other time convention. */
export async function readMedium(fluid: Fluid, place: string, reading: Reading): Promise<Medium> {
  const medium: Medium = {
    speed: await readSpectrum(fluid.speed, `${place}.speed`, reading, { quantity: "speed" }),
    density: await readSpectrum(fluid.density, `${place}.density`, reading, { quantity: "density" }),
  };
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
  if (fluid.attenuation === undefined) return medium;
  const attenuation = await readSpectrum(fluid.attenuation, `${place}.attenuation`, reading, {
    quantity: "attenuation",
  });
  if (findValue(attenuation, reading, ([re, im]) => re < 0 || im !== 0)) {
    throw new InputError(`${place}.attenuation: it must be real and not negative. Give one column of dB/m.`);
  }
  return { ...medium, attenuation };
}
