// The power that a room's lossy medium turns into heat: Im(k²)/2ωρ ∫ |p|² dV, for a real density.
import type { Vector3 } from "../../linalg/vector3.js";
import { boundsOf } from "../../mesh/measure.js";
import type { OperatorOptions } from "../../operators/operator.js";
import type { BoundaryValues } from "../equations/boundary-values.js";
import type { Problem } from "../equations/problem.js";
import type { Model } from "../model/model.js";
import { type Outputs, prepareOutputs } from "../model/outputs.js";
import { pressuresAt } from "./fields.js";

const SAMPLES = 1000;
/** With fewer samples in the room, as in a thin pipe that lies aslant, nothing can be said. */
const LEAST_INSIDE = 30;
/** Steps by the powers of the root of x⁴ = x + 1 fill a cube evenly (Roberts). */
const STEPS = [1, 2, 3].map((power) => 1.2207440846057596 ** -power);

export interface Dissipation {
  power: number;
  /** Twice the standard error of as many random samples, which is more than these have. */
  doubt: number;
}

function samplesIn(model: Model): { samples: Outputs; volume: number } {
  const { low, high } = boundsOf(model.mesh.vertices);
  const spans = high.map((end, axis) => end - low[axis]);
  const points = Array.from(
    { length: SAMPLES },
    (_, i) => STEPS.map((step, axis) => low[axis] + spans[axis] * ((0.5 + i * step) % 1)) as Vector3,
  );
  return { samples: prepareOutputs(model, { points }), volume: spans[0] * spans[1] * spans[2] };
}

/** For each field, and for the mesh alone, without its images. */
export async function dissipationOf(
  problem: Problem,
  fields: BoundaryValues[],
  options: OperatorOptions,
): Promise<Dissipation[]> {
  const { model } = problem;
  const { k, inertia } = problem.waves[0];
  if (k[1] === 0) return fields.map(() => ({ power: 0, doubt: 0 }));
  const { samples, volume } = problem.discretisation.keep("samples", () => samplesIn(model));
  const inside = [...samples.regions.keys()].filter((i) => samples.regions[i] === 0);
  if (inside.length < LEAST_INSIDE) return fields.map(() => ({ power: 0, doubt: Number.POSITIVE_INFINITY }));
  const factor = (k[0] * k[1] * volume) / (inertia[1] * SAMPLES);
  return (await pressuresAt(problem, fields, samples, options)).map((p) => {
    const parts = inside.map((i) => factor * (p[2 * i] ** 2 + p[2 * i + 1] ** 2));
    const power = parts.reduce((sum, part) => sum + part);
    const spread = parts.reduce((sum, part) => sum + part * part, 0) - power ** 2 / SAMPLES;
    return { power, doubt: 2 * Math.sqrt(Math.max(0, spread)) };
  });
}
