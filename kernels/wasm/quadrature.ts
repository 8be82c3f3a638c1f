// A Gauss rule on four panels at once; the float32 twin of src/integrals/quadrature.ts.
//
// From a point's position to its share of an entry is a chain of over a hundred cycles, longer than a processor
// can look ahead. So the work is three short loops over a list of points in scratch memory: place, wave, gather.
import { GENERAL, MONOPOLES, SLOPES, TERM_K, TERM_RULES } from "../../src/backends/wasm/layout";
import { cosPi, exp2, sinPi } from "./elementary";
import { add, div, mul, mulAdd, mulSub, splat, sub } from "./lanes";
import { weigh } from "./weigh";

// A point's record. `wavePoints` turns the first two into G and 1/r.
const R_SQUARED = 0;
const WEIGHT = 16;
const G_RE = 0;
const G_IM = 16;
const INVERSE = 32;
/** n·d, d being the vector from the point to the target. */
const ALONG_NORMAL = 48;
// Only in the GENERAL variant: the centroid's distance, how far its square exceeds the point's, and its wave.
const CENTRE_DISTANCE = 64;
const EXCESS = 80;
const TURNS = 96;
const OCTAVES = 112;

// @inline
export function pointBytes(variant: i32): usize {
  return variant & GENERAL ? 128 : 64;
}

/**
 * Lists a rule's points from `start` on, and returns where they end. The target (x, y, h) and its normal are in
 * each panel's frame, from its centroid; a and b are its edges from the first corner. The GENERAL variant takes
 * the phase in turns and the gain in octaves at the centroid from float64, and works out only how they vary.
 */
// @inline
// biome-ignore format: the arguments form vectors
export function placePoints(
  variant: i32, term: usize, rule: i32, start: usize,
  x: v128, y: v128, h: v128, nx: v128, ny: v128, nh: v128,
  ax: v128, ay: v128, bx: v128, by: v128, turns: v128, octaves: v128,
): usize {
  const h2 = mul(h, h);
  const nhh = mul(nh, h);
  const centreDistance = f32x4.sqrt(mulAdd(x, x, mulAdd(y, y, h2)));
  let point = start;
  let at = load<usize>(term + 4 * rule, TERM_RULES);
  const end = load<usize>(term + 4 * rule, TERM_RULES + 4);
  do {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const px = mulAdd(a, ax, mul(b, bx));
    const py = variant & GENERAL ? mulAdd(a, ay, mul(b, by)) : mul(b, by);
    const dx = sub(x, px);
    const dy = sub(y, py);
    v128.store(point, mulAdd(dx, dx, mulAdd(dy, dy, h2)), R_SQUARED);
    v128.store(point, v128.load(at, 32), WEIGHT);
    if (variant & SLOPES) v128.store(point, mulAdd(nx, dx, mulAdd(ny, dy, nhh)), ALONG_NORMAL);
    if (variant & GENERAL) {
      v128.store(point, centreDistance, CENTRE_DISTANCE);
      v128.store(point, mulAdd(px, add(x, dx), mul(py, add(y, dy))), EXCESS);
      v128.store(point, turns, TURNS);
      v128.store(point, octaves, OCTAVES);
    }
    point += pointBytes(variant);
    at += 48;
  } while (at < end);
  return point;
}

/** The weighted Green function, without its 1/4π, at each point of a list. */
// @inline
export function wavePoints(variant: i32, term: usize, start: usize, end: usize): void {
  const turnRate = splat(<f32>(load<f64>(term, TERM_K) * (0.5 / Math.PI)));
  const octaveRate = splat(<f32>(load<f64>(term, TERM_K + 8) * Math.LOG2E));
  let point = start;
  do {
    const r = f32x4.sqrt(v128.load(point, R_SQUARED));
    const inverse = div(splat(1), r);
    let size = mul(v128.load(point, WEIGHT), inverse);
    let phase = mul(r, turnRate);
    if (variant & GENERAL) {
      const nearer = div(v128.load(point, EXCESS), add(r, v128.load(point, CENTRE_DISTANCE)));
      phase = mulSub(nearer, turnRate, v128.load(point, TURNS));
      size = mul(size, exp2(mulAdd(nearer, octaveRate, v128.load(point, OCTAVES))));
    }
    // The double angle of πf, f being the phase's distance from a whole turn.
    const f = sub(phase, f32x4.nearest(phase));
    const sine = sinPi(f);
    const twice = mul(add(size, size), sine);
    v128.store(point, mulSub(twice, sine, size), G_RE);
    v128.store(point, mul(twice, cosPi(f)), G_IM);
    v128.store(point, inverse, INVERSE);
    point += pointBytes(variant);
  } while (point < end);
}

/** Sums one rule's points, and leaves the weighted entries in `entryRe` and `entryIm`. */
// @inline
// biome-ignore format: the arguments form groups
export function gatherPoints(
  variant: i32, target: usize, group: usize, start: usize, end: usize,
  kRe: v128, kIm: v128, h: v128, nh: v128,
): void {
  const k2Re = variant & GENERAL ? mulSub(kIm, kIm, mul(kRe, kRe)) : mul(kRe, kRe);
  const k2Im = mul(add(kRe, kRe), kIm);
  const three = splat(3);
  // Sums of G, F₁, −(n·d) F₁ and (n·d) F₂.
  let LRe = splat(0);
  let LIm = splat(0);
  let F1SumRe = splat(0);
  let F1SumIm = splat(0);
  let LpRe = splat(0);
  let LpIm = splat(0);
  let F2SumRe = splat(0);
  let F2SumIm = splat(0);
  let point = start;
  do {
    const GRe = v128.load(point, G_RE);
    const GIm = v128.load(point, G_IM);
    const inverse = v128.load(point, INVERSE);
    const decay = variant & GENERAL ? add(inverse, kIm) : inverse;
    const F1Re = mul(mulAdd(GIm, kRe, mul(GRe, decay)), inverse);
    const F1Im = mul(mulSub(GRe, kRe, mul(GIm, decay)), inverse);
    F1SumRe = add(F1SumRe, F1Re);
    F1SumIm = add(F1SumIm, F1Im);
    if (variant & MONOPOLES) {
      LRe = add(LRe, GRe);
      LIm = add(LIm, GIm);
    }
    if (variant & SLOPES) {
      const nd = v128.load(point, ALONG_NORMAL);
      const factor = mul(mul(nd, inverse), inverse);
      let F2Re = mulSub(k2Re, GRe, mul(three, F1Re));
      let F2Im = mulSub(k2Re, GIm, mul(three, F1Im));
      if (variant & GENERAL) {
        F2Re = mulAdd(k2Im, GIm, F2Re);
        F2Im = mulSub(k2Im, GRe, F2Im);
      }
      F2SumRe = mulAdd(factor, F2Re, F2SumRe);
      F2SumIm = mulAdd(factor, F2Im, F2SumIm);
      if (variant & MONOPOLES) {
        LpRe = mulSub(nd, F1Re, LpRe);
        LpIm = mulSub(nd, F1Im, LpIm);
      }
    }
    point += pointBytes(variant);
  } while (point < end);

  const MpRe = mulSub(h, F2SumRe, mul(nh, F1SumRe));
  const MpIm = mulSub(h, F2SumIm, mul(nh, F1SumIm));
  weigh(variant, target, group, false, LRe, LIm, mul(h, F1SumRe), mul(h, F1SumIm), LpRe, LpIm, MpRe, MpIm);
}
