// A flat panel lies in the plane h = 0 of its own frame. Its integrals are eight complex numbers in that frame.

/** A point in a panel's frame. `h` is exactly 0 where principal values are meant. */
export interface LocalPoint {
  x: number;
  y: number;
  h: number;
}

/** Where each integral's real part is; the imaginary part follows. Gradients run x, y, h. */
export const L = 0;
export const M = 2;
export const GRAD_L = 4;
export const GRAD_M = 10;
export const SUMS_LENGTH = 16;
