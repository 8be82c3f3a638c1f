import { InputError } from "../base/errors.js";
import { type Complex, divide, multiply } from "../linalg/complex.js";
import type { Fluid } from "./case.js";
import type { Spectrum } from "./spectrum.js";
import { findValue, type Reading, readSpectrum, valueAt } from "./spectrum.js";

/** A fluid, with each of its properties over frequency. */
export interface Medium {
  speed: Spectrum;
  density: Spectrum;
  /** In dB/m. */
  attenuation?: Spectrum;
}

export const AIR = { speed: 343, density: 1.204 };

const NEPERS_A_DECIBEL = Math.LN10 / 20;

/** A medium at one frequency. */
export interface Wave {
  k: Complex;
  density: Complex;
  /** iωρ, which turns a velocity into a gradient of pressure. */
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

/** Refuses a fluid that amplifies sound: that is nearly always a number in the other time convention. */
export async function readMedium(fluid: Fluid, place: string, reading: Reading): Promise<Medium> {
  const medium: Medium = {
    speed: await readSpectrum(fluid.speed, `${place}.speed`, reading),
    density: await readSpectrum(fluid.density, `${place}.density`, reading),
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
  const attenuation = await readSpectrum(fluid.attenuation, `${place}.attenuation`, reading);
  if (findValue(attenuation, reading, ([re, im]) => re < 0 || im !== 0)) {
    throw new InputError(`${place}.attenuation: it must be real and not negative. Give one column of dB/m.`);
  }
  return { ...medium, attenuation };
}
