import type { Mirror } from "../../acoustics/model/model.js";
import type { Bounds } from "../../mesh/measure.js";

/** The box of the body with its real images. */
export function wholeBounds({ low, high }: Bounds, mirrors: Mirror[]): Bounds {
  const whole: Bounds = { low: [...low], high: [...high] };
  for (const { axis, at } of mirrors.filter(({ symmetry }) => symmetry)) {
    whole.low[axis] = Math.min(low[axis], 2 * at - high[axis]);
    whole.high[axis] = Math.max(high[axis], 2 * at - low[axis]);
  }
  return whole;
}
