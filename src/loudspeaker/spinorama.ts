// The curves of CTA-2034 and the beamwidth, from the pressures on the two circles.
import { decibels } from "../case/entries.js";
import type { Circles, Spinorama } from "../case/loudspeaker.js";

/** The r.m.s. pressure over that of 0 dB at each angle. It is null where there is no fluid. */
export type Amplitudes = readonly (number | null)[];

function span(from: number, to: number): number[] {
  return Array.from({ length: (to - from) / 10 + 1 }, (_, index) => from + 10 * index);
}

function bothSides(from: number, to: number): number[] {
  return span(from, to).flatMap((angle) => [angle, -angle]);
}

const FRONT = [0, ...bothSides(10, 30)];
const WINDOW: Circles<number[]> = { horizontal: FRONT, vertical: [10, -10] };

/** The early reflections come from the floor, the ceiling, and the front, side and rear walls. */
const REFLECTIONS: Circles<number[]>[] = [
  { horizontal: [], vertical: span(-40, -20) },
  { horizontal: [], vertical: span(40, 60) },
  { horizontal: FRONT, vertical: [] },
  { horizontal: bothSides(40, 80), vertical: [] },
  { horizontal: [...bothSides(90, 170), 180], vertical: [] },
];

/** The two circles share their points at 0° and 180°. */
const SPHERE: Circles<number[]> = { horizontal: span(-170, 180), vertical: bothSides(10, 170) };

/** The standard gives a point this share of the sphere, from 0° to 90° in steps of 10°, and alike behind. */
export const POWER_WEIGHTS = [
  0.000604486, 0.004730189, 0.008955027, 0.012387354, 0.014989611, 0.016868154, 0.018165962, 0.019006744,
  0.019477787, 0.019629373,
];

const CIRCLES = ["horizontal", "vertical"] as const;

/**
 * A direction without fluid counts as silent. `shares` tells how much of the solid angle round each point is fluid:
 * a half in a baffle. Only the sound power, which is an integral, takes notice of it.
 */
export function spinoramaOf(
  angles: readonly number[],
  amplitudes: Circles<Amplitudes>,
  shares: Circles<readonly number[]>,
): Spinorama {
  const meanSquare = (directions: Circles<number[]>, overSphere = false): number => {
    let [sum, weights] = [0, 0];
    for (const circle of CIRCLES) {
      for (const angle of directions[circle]) {
        const at = angles.indexOf(angle);
        const weight = overSphere ? POWER_WEIGHTS[9 - Math.abs(9 - Math.abs(angle) / 10)] : 1;
        sum += weight * (overSphere ? shares[circle][at] : 1) * (amplitudes[circle][at] ?? 0) ** 2;
        weights += weight;
      }
    }
    return sum / weights;
  };
  const window = meanSquare(WINDOW);
  const early = REFLECTIONS.reduce((sum, directions) => sum + meanSquare(directions), 0) / REFLECTIONS.length;
  const power = meanSquare(SPHERE, true);
  const level = (square: number): number | null => decibels(Math.sqrt(square));
  return {
    onAxis: level(meanSquare({ horizontal: [0], vertical: [] })),
    listeningWindow: level(window),
    earlyReflections: level(early),
    soundPower: level(power),
    inRoom: level(0.12 * window + 0.44 * early + 0.44 * power),
    soundPowerDI: level(window / power),
    earlyReflectionsDI: level(window / early),
  };
}

const SIX_DECIBELS = 10 ** (-6 / 20);

/** Returns the degrees between the first angles on each side at which the level is 6 dB down, or the fluid ends. */
export function beamwidthOf(angles: readonly number[], amplitudes: Amplitudes): number | null {
  const [axis, count] = [angles.indexOf(0), angles.length];
  const edge = SIX_DECIBELS * (amplitudes[axis] ?? 0);
  if (!(edge > 0)) return null;
  const stepsTo = (side: number): number => {
    const at = (steps: number): number | null => amplitudes[(axis + side * steps + count) % count];
    for (let steps = 0; steps < count / 2; steps++) {
      const [here, next] = [at(steps) as number, at(steps + 1)];
      if (next === null) return steps;
      if (next < edge) return steps + (here - edge) / (here - next);
    }
    return count / 2;
  };
  return ((stepsTo(1) + stepsTo(-1)) * 360) / count;
}
