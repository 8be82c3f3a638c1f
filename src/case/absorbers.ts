// Walls that absorb are given as people know them, and each comes to an admittance. All of them react locally.
import { add, type Complex, divide, expI, multiply, scale, subtract } from "../linalg/complex.js";
import type { Incidence } from "./case.js";
import { type Medium, type Wave, waveIn } from "./media.js";

/** A lining is a porous layer on a rigid wall, with a `gap` of air between the two. */
export interface Lining {
  porous: Medium;
  thickness: number;
  gap: number;
}

/** Returns 1/ρc, the admittance that a plane wave meets in the fluid. */
export function characteristicAdmittance({ k, inertia }: Wave): Complex {
  return divide(multiply([0, 1], k), inertia);
}

/** Returns the admittance at the face of a layer of fluid, from that `behind` it. */
function throughLayer(wave: Wave, thickness: number, behind: Complex): Complex {
  const own = characteristicAdmittance(wave);
  const echo = multiply(divide(subtract(own, behind), add(own, behind)), expI(scale(wave.k, 2 * thickness)));
  return multiply(own, divide(subtract([1, 0], echo), add([1, 0], echo)));
}

/** Returns the admittance of a lining at normal incidence, in m/(Pa·s). */
export function liningAdmittance({ porous, thickness, gap }: Lining, frequency: number): Complex {
  const air = waveIn({ ...porous, flowResistivity: undefined }, frequency);
  return throughLayer(waveIn(porous, frequency), thickness, throughLayer(air, gap, [0, 0]));
}

/** Paris's formula gives the absorption in a diffuse field of a wall with the real admittance β, in units of 1/ρc. */
function diffuseAbsorption(beta: number): number {
  return 8 * beta * (1 + beta / (1 + beta) - 2 * beta * Math.log1p(1 / beta));
}

/** No wall that reacts locally absorbs more of a diffuse field than one with this admittance. */
const BEST_ADMITTANCE = 0.6382;
export const MOST_DIFFUSE_ABSORPTION = diffuseAbsorption(BEST_ADMITTANCE);

/** Returns the real admittance, in units of 1/ρc, that absorbs the share α. Of the two that do, it is the harder wall's. */
export function absorbingAdmittance(alpha: number, incidence: Incidence): number {
  if (incidence === "normal") return alpha / (1 + Math.sqrt(Math.max(0, 1 - alpha))) ** 2;
  let [low, high] = [0, BEST_ADMITTANCE];
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (diffuseAbsorption(middle) < alpha) low = middle;
    else high = middle;
  }
  return low;
}
