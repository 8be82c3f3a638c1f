import { OPERATOR_NAMES, type OperatorName } from "../backends/term.js";
import type { Complex } from "../linalg/complex.js";
import type { Target } from "./elements.js";
import type { Green } from "./green.js";

/** A weighted sum of the four operators. */
export type Mix = Partial<Record<OperatorName, Complex>>;

/**
 * Writes the mix of kernels at a target into `out`, as re, im. `source` holds the offset from the source to the
 * target, and then the source's outward normal.
 */
export type Kernel = (target: Target, source: Float64Array, out: Float64Array) => void;

export function mixedKernel(green: Green, mix: Mix): Kernel {
  const [[lR, lI], [mR, mI], [lpR, lpI], [mpR, mpI]] = OPERATOR_NAMES.map((name) => mix[name] ?? [0, 0]);
  // Every kernel is a·G + b·G′/r, since G″ = −G′/r − k²G.
  const wavingR = mpR * green.kSquared[0] - mpI * green.kSquared[1];
  const wavingI = mpR * green.kSquared[1] + mpI * green.kSquared[0];
  const g = new Float64Array(4);
  return (target, source, out) => {
    const squared = source[0] * source[0] + source[1] * source[1];
    green.at(Math.sqrt(squared), g);
    const alongSource = source[0] * source[2] + source[1] * source[3];
    const alongTarget = source[0] * target.nx + source[1] * target.ny;
    const cosines = (alongSource * alongTarget) / squared;
    const bend = 2 * cosines - (source[2] * target.nx + source[3] * target.ny);
    const aR = lR + wavingR * cosines;
    const aI = lI + wavingI * cosines;
    const bR = lpR * alongTarget - mR * alongSource + mpR * bend;
    const bI = lpI * alongTarget - mI * alongSource + mpI * bend;
    out[0] = aR * g[0] - aI * g[1] + bR * g[2] - bI * g[3];
    out[1] = aR * g[1] + aI * g[0] + bR * g[3] + bI * g[2];
  };
}

/** Sets `source` for a kernel, from a point of the boundary. */
export function aim(source: Float64Array, target: Target, site: Target): Float64Array {
  source[0] = target.x - site.x;
  source[1] = target.y - site.y;
  source[2] = site.nx;
  source[3] = site.ny;
  return source;
}
