import { afterAll } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { solveJob } from "../../src/acoustics/solve.js";
import { openBackend } from "../../src/backends/open.js";
import { sphere } from "../../src/mesh/shapes.js";
import { UNIT_MEDIUM } from "../../src/validation/solved.js";
import { shifted } from "./meshes.js";

export const { backend } = await openBackend({ backend: "wasm", threads: 1 });
afterAll(() => backend.close());

/** Solves a case whose frequencies are wavenumbers and whose ρc is 1, unless it names a medium. The order is 0 unless it names one. */
export async function run(input, { files = {}, ...options } = {}) {
  const readFile = async (path) => Buffer.from(files[path]);
  const job = await prepare(
    { medium: UNIT_MEDIUM, frequencies: 2, order: 0, accuracy: false, ...input },
    { readFile },
  );
  const result = await solveJob(job, { backend, surface: true, ...options });
  if (result.results.some(({ converged }) => !converged)) throw new Error(result.warnings.join("\n"));
  return result;
}

export async function first(input, options = {}) {
  return (await run(input, options)).results[0];
}

export function ball(radius = 1, centre = [0, 0, 0], level = 2) {
  return shifted(sphere(radius, level), centre);
}

/** A fluid body, by its ratios to the unit medium. */
export function fluid(speedRatio, densityRatio) {
  const times = (ratio, unit) => (Array.isArray(ratio) ? ratio.map((part) => part * unit) : ratio * unit);
  return {
    type: "fluid",
    speed: times(speedRatio, UNIT_MEDIUM.speed),
    density: times(densityRatio, UNIT_MEDIUM.density),
  };
}

export const pointAt = (position, amplitude = 1) => ({ type: "point", position, amplitude });

export const planeAlong = (direction, amplitude = 1) => ({ type: "plane", direction, amplitude });

/** e^{ikr}/r between two points. */
export function monopole(k, from, to) {
  const [re, im = 0] = [k].flat();
  const r = Math.hypot(...to.map((value, axis) => value - from[axis]));
  return [Math.cos(re * r), Math.sin(re * r)].map((part) => (part * Math.exp(-im * r)) / r);
}

/** Σ factor · values, for lists of complex numbers. Flat. */
export function combined(...parts) {
  const lists = parts.map(([factor, values]) => values.flat().map((value) => factor * value));
  return lists.reduce((sum, list) => sum.map((value, at) => value + list[at]));
}
