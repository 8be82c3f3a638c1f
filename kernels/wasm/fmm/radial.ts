// The radial part of a basis. With Sₙᵐ the solid harmonics, an item's weighted value and normal derivative of a
// wave function are gₙ Sₙᵐ(u) + hₙ n·∇Sₙᵐ(u). These functions leave gₙ and hₙ at `out`, for four items at once.
import {
  LEVEL_DEGREE_BYTES,
  LEVEL_DEGREES,
  LEVEL_INVERSE_SIDE,
  LEVEL_K,
  LEVEL_PHASE_SQUARED,
} from "../../../src/operators/fmm/layout";
import { cosPi, exp2, sinPi } from "../elementary";
import { add, div, mul, mulAdd, mulSub, splat, sub } from "../lanes";

/** Real and imaginary parts of g, then of h. */
export const RADIAL_BYTES: usize = 64;

/** Enough for float32 while |z|² is below twice the degree. */
const SERIES_TERMS: u32 = 9;

// @inline
function reciprocal(whole: i32): v128 {
  return splat(1 / <f32>whole);
}

// @inline
function maxLane(x: v128): f32 {
  const pairs = f32x4.pmax(x, v128.shuffle<f32>(x, x, 2, 3, 0, 1));
  return max(f32x4.extract_lane(pairs, 0), f32x4.extract_lane(pairs, 1));
}

/** Stores g = a f + b slope and h = b f; `weights` holds a and b. */
// @inline
function storeFactors(
  out: usize,
  weights: usize,
  fRe: v128,
  fIm: v128,
  slopeRe: v128,
  slopeIm: v128,
  scale: v128,
): void {
  const aRe = v128.load(weights);
  const aIm = v128.load(weights, 16);
  const bRe = v128.load(weights, 32);
  const bIm = v128.load(weights, 48);
  v128.store(out, mulSub(bIm, slopeIm, mulAdd(bRe, slopeRe, mulSub(aIm, fIm, mul(aRe, fRe)))));
  v128.store(out, mulAdd(bIm, slopeRe, mulAdd(bRe, slopeIm, mulAdd(aIm, fRe, mul(aRe, fIm)))), 16);
  v128.store(out, mul(mulSub(bIm, fIm, mul(bRe, fRe)), scale), 32);
  v128.store(out, mul(mulAdd(bIm, fRe, mul(bRe, fIm)), scale), 48);
}

/**
 * For jₙ(kr)/sₙ times `share`, at u = r/H, whose square is `u2` and whose part along the normal is `along`. The
 * entire functions fₙ = (2n+1)!! jₙ(z)/zⁿ start from their series, and come down by
 * fₙ₋₁ = fₙ − z² fₙ₊₁/((2n+1)(2n+3)), which is stable and holds at z = 0.
 */
export function regularFactors(
  level: usize,
  order: u32,
  u2: v128,
  along: v128,
  share: v128,
  weights: usize,
  out: usize,
): void {
  const phaseRe = v128.load32_splat(level, LEVEL_PHASE_SQUARED);
  const phaseIm = v128.load32_splat(level + 4, LEVEL_PHASE_SQUARED);
  const zRe = mul(phaseRe, u2);
  const zIm = mul(phaseIm, u2);
  const top = max(order, <u32>(maxLane(add(f32x4.abs(zRe), f32x4.abs(zIm))) / 2));
  let fRe = splat(1);
  let fIm = splat(0);
  let nextRe = fRe;
  let nextIm = fIm;
  for (let s = SERIES_TERMS; s > 0; s--) {
    let step = reciprocal(2 * s * (2 * (top + s) + 1));
    let re = mulSub(zIm, fIm, mul(zRe, fRe));
    fIm = f32x4.neg(mul(step, mulAdd(zIm, fRe, mul(zRe, fIm))));
    fRe = mulSub(step, re, splat(1));
    step = reciprocal(2 * s * (2 * (top + s) + 3));
    re = mulSub(zIm, nextIm, mul(zRe, nextRe));
    nextIm = f32x4.neg(mul(step, mulAdd(zIm, nextRe, mul(zRe, nextIm))));
    nextRe = mulSub(step, re, splat(1));
  }
  const inverseSide = v128.load32_splat(level, LEVEL_INVERSE_SIDE);
  const outward = f32x4.neg(mul(along, inverseSide));
  for (let n = <i32>top; n >= 0; n--) {
    // (kH)² fₙ₊₁/(2n+3), which is −fₙ′/u.
    const third = reciprocal(2 * n + 3);
    const fallRe = mul(mulSub(phaseIm, nextIm, mul(phaseRe, nextRe)), third);
    const fallIm = mul(mulAdd(phaseIm, nextRe, mul(phaseRe, nextIm)), third);
    if (n <= <i32>order) {
      const cRe = mul(share, v128.load32_splat(level + n * LEVEL_DEGREE_BYTES, LEVEL_DEGREES));
      const cIm = mul(share, v128.load32_splat(level + n * LEVEL_DEGREE_BYTES + 4, LEVEL_DEGREES));
      // biome-ignore format: the arguments pair up
      storeFactors(
        out + n * RADIAL_BYTES, weights,
        mulSub(cIm, fIm, mul(cRe, fRe)), mulAdd(cIm, fRe, mul(cRe, fIm)),
        mul(mulSub(cIm, fallIm, mul(cRe, fallRe)), outward), mul(mulAdd(cIm, fallRe, mul(cRe, fallIm)), outward),
        inverseSide,
      );
    }
    const step = mul(u2, reciprocal(2 * n + 1));
    nextRe = fRe;
    nextIm = fIm;
    fRe = mulSub(step, fallRe, fRe);
    fIm = mulSub(step, fallIm, fIm);
  }
}

/**
 * For φₙ = ik sₙ hₙ(kr)/4π, with u a unit vector. The phase of e^{ikr} comes in turns and its size in octaves.
 * With χₙ = (2n+1) φₙ/r − τk φₙ₋₁, the recurrence is φₙ₊₁ = χₙ τ/k, and φₙ′ − nφₙ/r = −χₙ.
 */
// biome-ignore format: the arguments pair up
export function outgoingFactors(
  level: usize, order: u32, r: v128, along: v128, turns: v128, octaves: v128, weights: usize, out: usize,
): void {
  const inverse = div(splat(1), r);
  const size = mul(mul(exp2(octaves), inverse), splat(<f32>(0.25 / Math.PI)));
  const sine = sinPi(turns);
  const twice = mul(add(size, size), sine);
  let fRe = mulSub(twice, sine, size);
  let fIm = mul(twice, cosPi(turns));
  const kRe = splat(<f32>load<f64>(level, LEVEL_K));
  const kIm = splat(<f32>load<f64>(level + 8, LEVEL_K));
  let beforeRe = f32x4.neg(mulAdd(kIm, fRe, mul(kRe, fIm)));
  let beforeIm = mulSub(kIm, fIm, mul(kRe, fRe));
  const inward = f32x4.neg(along);
  for (let n: u32 = 0, at = level + LEVEL_DEGREES; n <= order; n++, at += LEVEL_DEGREE_BYTES) {
    const rate = mul(splat(2 * <f32>n + 1), inverse);
    const chiRe = sub(mul(rate, fRe), beforeRe);
    const chiIm = sub(mul(rate, fIm), beforeIm);
    storeFactors(out + n * RADIAL_BYTES, weights, fRe, fIm, mul(chiRe, inward), mul(chiIm, inward), inverse);
    beforeRe = mulSub(v128.load32_splat(at, 20), fIm, mul(v128.load32_splat(at, 16), fRe));
    beforeIm = mulAdd(v128.load32_splat(at, 20), fRe, mul(v128.load32_splat(at, 16), fIm));
    fRe = mulSub(v128.load32_splat(at, 12), chiIm, mul(v128.load32_splat(at, 8), chiRe));
    fIm = mulAdd(v128.load32_splat(at, 12), chiRe, mul(v128.load32_splat(at, 8), chiIm));
  }
}
