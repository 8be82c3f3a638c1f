// Points on curved elements, four at a time in float32; the twin of `sample` in src/space/elements.ts.
import { SAMPLE_BYTES } from "../../../src/backends/wasm/element-layout";
import { add, mul, mulAdd, mulSub, splat } from "../lanes";

/** What `evaluateAxis` returns: one coordinate of the point and of its two tangents. */
let position: v128 = f32x4(0, 0, 0, 0);
let alongA: v128 = f32x4(0, 0, 0, 0);
let alongB: v128 = f32x4(0, 0, 0, 0);

// @inline
function coefficient(shape: usize, own: bool, index: usize): v128 {
  return own ? v128.load(shape + 16 * index) : v128.load32_splat(shape + 4 * index);
}

// @inline
function evaluateAxis(shape: usize, own: bool, axis: usize, a: v128, b: v128): void {
  const ab = coefficient(shape, own, 9 + axis);
  const aaa = mul(a, coefficient(shape, own, 15 + axis));
  const aab = coefficient(shape, own, 18 + axis);
  const abb = coefficient(shape, own, 21 + axis);
  const bbb = mul(b, coefficient(shape, own, 24 + axis));
  const aa = mulAdd(b, aab, add(aaa, coefficient(shape, own, 6 + axis)));
  const bb = mulAdd(a, abb, add(bbb, coefficient(shape, own, 12 + axis)));
  const first = coefficient(shape, own, axis);
  const second = coefficient(shape, own, 3 + axis);
  position = mulAdd(a, mulAdd(a, aa, mulAdd(b, ab, first)), mul(b, mulAdd(b, bb, second)));
  alongA = mulAdd(a, add(add(aa, aa), aaa), mulAdd(b, mulAdd(b, abb, ab), first));
  alongB = mulAdd(b, add(add(bb, bb), bbb), mulAdd(a, mulAdd(a, aab, ab), second));
}

/**
 * Writes a sample at `out`. `shape` holds the 27 coefficients of one element, or with `own` those of one in each
 * lane. The sign of `weight` is the handedness.
 */
// @inline
export function sampleQuad(shape: usize, own: bool, a: v128, b: v128, weight: v128, out: usize): void {
  evaluateAxis(shape, own, 0, a, b);
  v128.store(out, position);
  const ax = mul(alongA, weight);
  const bx = alongB;
  evaluateAxis(shape, own, 1, a, b);
  v128.store(out, position, 16);
  const ay = mul(alongA, weight);
  const by = alongB;
  evaluateAxis(shape, own, 2, a, b);
  v128.store(out, position, 32);
  const az = mul(alongA, weight);
  const x = mulSub(az, by, mul(ay, alongB));
  const y = mulSub(ax, alongB, mul(az, bx));
  const z = mulSub(ay, bx, mul(ax, by));
  v128.store(out, x, 48);
  v128.store(out, y, 64);
  v128.store(out, z, 80);
  v128.store(out, f32x4.sqrt(mulAdd(x, x, mulAdd(y, y, mul(z, z)))), 96);
}

/** The `count` points of a rule on one element. */
export function samplePoints(shape: usize, handedness: f32, places: usize, count: u32, out: usize): void {
  for (let quad: u32 = 0; quad * 4 < count; quad++) {
    const at = places + 48 * quad;
    const weight = mul(v128.load(at, 32), splat(handedness / 2));
    sampleQuad(shape, false, v128.load(at), v128.load(at, 16), weight, out + quad * SAMPLE_BYTES);
  }
}
