import { boundsOf } from "../measure.js";

const SAMPLES = 600;
/** The digits that float32 holds, and the most with which it is printed. */
const [SINGLE, SINGLE_PRINTED] = [7, 9];

/** How far rounding may have moved the points of a file, to judge by the digits that its coordinates have. */
export function fileRounding(vertices: Float64Array): number {
  const { low, high } = boundsOf(vertices);
  const largest = Math.max(...low.map(Math.abs), ...high.map(Math.abs));
  // The stride is no multiple of three, so that every axis is sampled.
  const stride = 3 * Math.floor(vertices.length / (3 * SAMPLES)) + 1;
  let digits = 1;
  for (let at = 0; at < vertices.length; at += stride) {
    const value = vertices[at];
    const shown = Math.abs(value)
      .toExponential()
      .replace(/\.|e.*/g, "").length;
    digits = Math.max(
      digits,
      shown <= SINGLE_PRINTED || Math.fround(value) === value ? Math.min(shown, SINGLE) : shown,
    );
  }
  // A fixed field gives a digit less to a negative number.
  const step = 10 ** (Math.floor(Math.log10(largest)) + 2 - digits);
  return Math.max(step, 1e-7 * Math.hypot(high[0] - low[0], high[1] - low[1], high[2] - low[2]));
}
