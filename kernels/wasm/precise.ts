// Products in float64, for residuals that float32 sums would bury in their rounding.
import { PRODUCT_ROWS, QUAD_BYTES } from "../../src/backends/wasm/layout";

/** Writes to `y` the product of a row of float32 quads with the float64 quads at `x`. */
export function multiplyRowPrecisely(row: usize, bytes: usize, x: usize, y: usize): void {
  let re = f64x2.splat(0);
  let im = f64x2.splat(0);
  for (let quad: usize = 0; quad < bytes; quad += QUAD_BYTES) {
    for (let at = quad; at < quad + 16; at += 8) {
      const aRe = f64x2.promote_low_f32x4(v128.load64_zero(row + at));
      const aIm = f64x2.promote_low_f32x4(v128.load64_zero(row + at, 16));
      const xRe = v128.load(x + 2 * at);
      const xIm = v128.load(x + 2 * at, 32);
      re = f64x2.add(re, f64x2.sub(f64x2.mul(aRe, xRe), f64x2.mul(aIm, xIm)));
      im = f64x2.add(im, f64x2.add(f64x2.mul(aRe, xIm), f64x2.mul(aIm, xRe)));
    }
  }
  store<f64>(y, f64x2.extract_lane(re, 0) + f64x2.extract_lane(re, 1));
  store<f64>(y, f64x2.extract_lane(im, 0) + f64x2.extract_lane(im, 1), 8);
}

/** This is `multiplyRows` for vectors of float64 quads. */
// biome-ignore format: a task's own arguments come second
export function multiplyRowsPrecisely(
  task: u32, _thread: u32,
  matrix: usize, stride: usize, rows: u32, x: usize, y: usize, count: u32,
): void {
  for (let row = task * PRODUCT_ROWS; row < min<u32>((task + 1) * PRODUCT_ROWS, rows); row++) {
    for (let vector: u32 = 0; vector < count; vector++)
      multiplyRowPrecisely(matrix + row * stride, stride, x + 2 * vector * stride, y + 16 * (vector * rows + row));
  }
}
