import { abs, type Complex } from "../linalg/complex.js";

/**
 * The hypersingular equation is only first-order accurate on constant panels, so it gets a tenth of the
 * usual weight: enough to remove the false resonances, and GMRES converges sooner too.
 */
const STRENGTH = 0.1;

/**
 * α of Burton and Miller's sum D + αN, for a body of about `size` in radius: i·s/k, capped as k → 0.
 * `size` counts the images that close the body, so a half model and its whole get the same α.
 */
export function coupling(k: Complex, size: number): Complex {
  return [0, STRENGTH / Math.max(abs(k), 1 / size)];
}
