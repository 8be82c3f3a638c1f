// A Neumann problem for Laplace's equation fixes u only up to a constant in each bounded part of its domain.
import { InputError } from "../base/errors.js";
import { formatNumber } from "../mesh/describe.js";
import { type Boundary, UNBOUNDED } from "./boundary.js";

/** The mean of some values over the boundary of each bounded part. */
export function meansOf(
  { panels, parts }: Boundary,
  valueAt: (panel: number) => number,
): Map<number, number> {
  const sums = new Map<number, [sum: number, area: number]>();
  parts.forEach((part, panel) => {
    if (part === UNBOUNDED) return;
    const [sum, area] = sums.get(part) ?? [0, 0];
    sums.set(part, [sum + panels.areas[panel] * valueAt(panel), area + panels.areas[panel]]);
  });
  return new Map([...sums].map(([part, [sum, area]]) => [part, sum / area]));
}

/** The imbalance that sampling a balanced flux on a coarse mesh may leave. */
const IMBALANCE = 0.02;

/** The flux with its rounding and sampling errors spread evenly, so that none is left over. */
export function balanced(boundary: Boundary, flux: Float64Array): Float64Array {
  const means = meansOf(boundary, (panel) => flux[panel]);
  const sizes = meansOf(boundary, (panel) => Math.abs(flux[panel]));
  for (const [part, mean] of means) {
    if (Math.abs(mean) <= IMBALANCE * (sizes.get(part) as number)) continue;
    throw new InputError(
      `data must integrate to 0 round a bounded domain in Laplace's Neumann problem, but its mean is ${formatNumber(mean, 3)}.`,
    );
  }
  return flux.map((value, panel) => value - (means.get(boundary.parts[panel]) ?? 0));
}
