// A Gauss rule on four panels at once; the float32 twin of src/integrals/quadrature.ts.
import { GENERAL, MONOPOLES, SLOPES, TERM_K, TERM_RULES } from "../../src/backends/wasm/layout";
import { cosPi, exp2, sinPi } from "./elementary";
import { add, div, mul, mulAdd, mulSub, splat, sub } from "./lanes";
import { weigh } from "./weigh";

/**
 * Leaves the weighted entries in `entryRe` and `entryIm`. The target (x, y, h) and its normal are in each
 * panel's frame, from its centroid; a and b are its edges from the first corner. The GENERAL variant takes
 * the phase in turns and the gain in octaves at the centroid from float64, and works out only how they vary.
 */
// @inline
// biome-ignore format: the arguments form vectors
export function integrateByRule(
  variant: i32, term: usize, rule: i32, target: usize, group: usize,
  x: v128, y: v128, h: v128, nx: v128, ny: v128, nh: v128,
  ax: v128, ay: v128, bx: v128, by: v128, turns: v128, octaves: v128,
): void {
  const kRe = splat(<f32>load<f64>(term, TERM_K));
  const kIm = splat(<f32>load<f64>(term + 8, TERM_K));
  const turnRate = mul(kRe, splat(<f32>(0.5 / Math.PI)));
  const k2Re = variant & GENERAL ? mulSub(kIm, kIm, mul(kRe, kRe)) : mul(kRe, kRe);
  const k2Im = mul(add(kRe, kRe), kIm);
  const h2 = mul(h, h);
  const nhh = mul(nh, h);
  const centreDistance = f32x4.sqrt(mulAdd(x, x, mulAdd(y, y, h2)));

  // Means of G, F₁, (n·d) F₁ and (n·d) F₂, without their 1/4π.
  let LRe = splat(0);
  let LIm = splat(0);
  let F1SumRe = splat(0);
  let F1SumIm = splat(0);
  let LpRe = splat(0);
  let LpIm = splat(0);
  let F2SumRe = splat(0);
  let F2SumIm = splat(0);
  let at = load<usize>(term + 4 * rule, TERM_RULES);
  const end = load<usize>(term + 4 * rule + 4, TERM_RULES);
  do {
    const a = v128.load32_splat(at);
    const b = v128.load32_splat(at, 4);
    const px = mulAdd(a, ax, mul(b, bx));
    const py = variant & GENERAL ? mulAdd(a, ay, mul(b, by)) : mul(b, by);
    const dx = sub(x, px);
    const dy = sub(y, py);
    const r = f32x4.sqrt(mulAdd(dx, dx, mulAdd(dy, dy, h2)));
    const inverse = div(splat(1), r);
    let size = mul(v128.load32_splat(at, 8), inverse);
    let phase = mul(r, turnRate);
    if (variant & GENERAL) {
      const nearer = div(mulAdd(px, add(x, dx), mul(py, add(y, dy))), add(r, centreDistance));
      phase = mulSub(nearer, turnRate, turns);
      size = mul(size, exp2(mulAdd(nearer, mul(kIm, splat(<f32>Math.LOG2E)), octaves)));
    }
    // The double angle of πf, f being the phase's distance from a whole turn.
    const f = sub(phase, f32x4.nearest(phase));
    const sine = sinPi(f);
    const twice = mul(add(size, size), sine);
    const GRe = mulSub(twice, sine, size);
    const GIm = mul(twice, cosPi(f));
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
      const nd = mulAdd(nx, dx, mulAdd(ny, dy, nhh));
      const factor = mul(mul(nd, inverse), inverse);
      let F2Re = mulSub(k2Re, GRe, mul(splat(3), F1Re));
      let F2Im = mulSub(k2Re, GIm, mul(splat(3), F1Im));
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
    at += 12;
  } while (at < end);

  const MpRe = mulSub(h, F2SumRe, mul(nh, F1SumRe));
  const MpIm = mulSub(h, F2SumIm, mul(nh, F1SumIm));
  weigh(variant, target, group, false, LRe, LIm, mul(h, F1SumRe), mul(h, F1SumIm), LpRe, LpIm, MpRe, MpIm);
}
