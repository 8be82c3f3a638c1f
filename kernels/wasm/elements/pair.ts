// The near pair in hand, and points on its element in float64. Each thread has its own globals.
import {
  NEAR_HANDEDNESS,
  NEAR_NORMALS,
  NEAR_OPERATORS,
  NEAR_ORDER,
  NEAR_PAIRS,
  NEAR_POSITIONS,
  NEAR_SHAPES,
} from "../../../src/backends/wasm/element-layout";
import { both, get, minus, plus, times, timesPlus } from "./doubles";

export let job: usize = 0;
export let order: i32 = 0;
/** The number of monomials. */
export let size: i32 = 0;
export let operators: i32 = 0;
export let handedness: f64 = 1;
export let shape: usize = 0;
export let target: i32 = 0;
/** The target, from the element's centre, and its normal. */
export let X: f64 = 0;
export let Y: f64 = 0;
export let Z: f64 = 0;
export let nx: f64 = 0;
export let ny: f64 = 0;
export let nz: f64 = 0;

export function takeElement(ofJob: usize, element: i32): void {
  job = ofJob;
  order = load<i32>(job, NEAR_ORDER);
  size = ((order + 1) * (order + 2)) >> 1;
  operators = load<i32>(job, NEAR_OPERATORS);
  handedness = load<f64>(job, NEAR_HANDEDNESS);
  shape = load<usize>(job, NEAR_SHAPES) + 240 * element;
}

export function takePair(pair: i32): void {
  target = load<i32>(load<usize>(job, NEAR_PAIRS) + 4 * pair);
  const position = load<usize>(job, NEAR_POSITIONS) + 24 * target;
  const normal = load<usize>(job, NEAR_NORMALS) + 24 * target;
  moveTarget(
    get(position, 0) - get(shape, 0),
    get(position, 1) - get(shape, 1),
    get(position, 2) - get(shape, 2),
  );
  nx = get(normal, 0);
  ny = get(normal, 1);
  nz = get(normal, 2);
}

export function moveTarget(x: f64, y: f64, z: f64): void {
  X = x;
  Y = y;
  Z = z;
}

// What `evaluate` writes, as vectors x, y, z of two lanes each.
export const POSITION = 0;
export const ALONG_A = 48;
export const ALONG_B = 96;
/** ∂x/∂a × ∂x/∂b */
export const CROSS = 144;
export const POINT_BYTES = 192;

// @inline
function evaluateAxis(c: usize, a: v128, b: v128, out: usize): void {
  const ab = both(c, 12);
  const aaa = times(a, both(c, 18));
  const bbb = times(b, both(c, 27));
  const aa = timesPlus(b, both(c, 21), plus(aaa, both(c, 9)));
  const bb = timesPlus(a, both(c, 24), plus(bbb, both(c, 15)));
  const first = timesPlus(a, aa, timesPlus(b, ab, both(c, 3)));
  const second = timesPlus(b, bb, both(c, 6));
  v128.store(out, timesPlus(a, first, times(b, second)), POSITION);
  v128.store(out, timesPlus(a, plus(aa, aaa), timesPlus(times(b, b), both(c, 24), first)), ALONG_A);
  v128.store(out, timesPlus(b, plus(bb, bbb), timesPlus(a, timesPlus(a, both(c, 21), ab), second)), ALONG_B);
}

// @inline
function crossAxis(out: usize, next: usize, last: usize): v128 {
  const forward = times(v128.load(out + next, ALONG_A), v128.load(out + last, ALONG_B));
  return minus(forward, times(v128.load(out + last, ALONG_A), v128.load(out + next, ALONG_B)));
}

/** Writes two points of the element, from its centre, with their tangents. */
// @inline
export function evaluate(a: v128, b: v128, out: usize): void {
  evaluateAxis(shape, a, b, out);
  evaluateAxis(shape + 8, a, b, out + 16);
  evaluateAxis(shape + 16, a, b, out + 32);
  v128.store(out, crossAxis(out, 16, 32), CROSS);
  v128.store(out, crossAxis(out, 32, 0), CROSS + 16);
  v128.store(out, crossAxis(out, 0, 16), CROSS + 32);
}

/** Writes the monomials at two points. */
// @inline
export function writeMonomials(a: v128, b: v128, out: usize): void {
  const aa = times(a, a);
  const bb = times(b, b);
  v128.store(out, f64x2(1, 1));
  v128.store(out, a, 16);
  v128.store(out, b, 32);
  v128.store(out, aa, 48);
  v128.store(out, times(a, b), 64);
  v128.store(out, bb, 80);
  v128.store(out, times(aa, a), 96);
  v128.store(out, times(aa, b), 112);
  v128.store(out, times(bb, a), 128);
  v128.store(out, times(bb, b), 144);
}
