import { type Estimate, estimateFrequency } from "../../acoustics/equations/surface.js";
import type { Model } from "../../acoustics/model/model.js";
import type { OperatorOptions } from "../../operators/operator.js";

/** Planning a large frequency takes seconds, so only this many are estimated. */
const SAMPLES = 5;

export interface Workload {
  /** Different from each other. */
  frequencies: number[];
  /** Of the frequency that needs the most memory. */
  peak: Estimate;
  /** Grows as the time does. */
  costOf(frequency: number): number;
}

/** Of one frequency or more. Throws an InputError if they cannot all fit. */
export async function workloadOf(
  model: Model,
  frequencies: number[],
  options: OperatorOptions,
): Promise<Workload> {
  const sorted = frequencies.toSorted((a, b) => a - b);
  const rankOf = (sample: number): number => Math.round((sample * (sorted.length - 1)) / (SAMPLES - 1));
  const knots = [...new Set(Array.from({ length: SAMPLES }, (_, sample) => sorted[rankOf(sample)]))];
  const estimates: Estimate[] = [];
  for (const frequency of knots) estimates.push(await estimateFrequency(model, frequency, options));
  return {
    frequencies,
    peak: estimates.reduce((most, each) => (each.bytes >= most.bytes ? each : most)),
    costOf(frequency) {
      const above = knots.findIndex((knot) => knot >= frequency);
      if (above === 0) return estimates[0].cost;
      const t = (frequency - knots[above - 1]) / (knots[above] - knots[above - 1]);
      return (1 - t) * estimates[above - 1].cost + t * estimates[above].cost;
    },
  };
}
