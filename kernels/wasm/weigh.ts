import { GROUP_WEIGHTS, MONOPOLES, SLOPES, TARGET_SLOPE, TARGET_VALUE } from "../../src/backends/wasm/layout";
import { mul, mulAdd, mulSub } from "./lanes";

/** What `weigh` returns. Each thread has its own globals. */
export let entryRe: v128 = f32x4(0, 0, 0, 0);
export let entryIm: v128 = f32x4(0, 0, 0, 0);

// @inline
function weight(group: usize, index: usize, oneSource: bool): v128 {
  const at = group + GROUP_WEIGHTS + 16 * index;
  return oneSource ? v128.load32_splat(at) : v128.load(at);
}

/**
 * value (L wL + M wM) + slope (L′ wL′ + M′ wM′). With `oneSource`, `group` is moved on to one source's lane,
 * whose weights serve all four.
 */
// @inline
// biome-ignore format: the arguments pair up
export function weigh(
  variant: i32, target: usize, group: usize, oneSource: bool,
  LRe: v128, LIm: v128, MRe: v128, MIm: v128,
  LpRe: v128, LpIm: v128, MpRe: v128, MpIm: v128,
): void {
  let re = mulSub(MIm, weight(group, 3, oneSource), mul(MRe, weight(group, 2, oneSource)));
  let im = mulAdd(MIm, weight(group, 2, oneSource), mul(MRe, weight(group, 3, oneSource)));
  if (variant & MONOPOLES) {
    re = mulSub(LIm, weight(group, 1, oneSource), mulAdd(LRe, weight(group, 0, oneSource), re));
    im = mulAdd(LIm, weight(group, 0, oneSource), mulAdd(LRe, weight(group, 1, oneSource), im));
  }
  const valueRe = v128.load32_splat(target, TARGET_VALUE);
  const valueIm = v128.load32_splat(target + 4, TARGET_VALUE);
  let sumRe = mulSub(im, valueIm, mul(re, valueRe));
  let sumIm = mulAdd(im, valueRe, mul(re, valueIm));
  if (variant & SLOPES) {
    re = mulSub(MpIm, weight(group, 7, oneSource), mul(MpRe, weight(group, 6, oneSource)));
    im = mulAdd(MpIm, weight(group, 6, oneSource), mul(MpRe, weight(group, 7, oneSource)));
    if (variant & MONOPOLES) {
      re = mulSub(LpIm, weight(group, 5, oneSource), mulAdd(LpRe, weight(group, 4, oneSource), re));
      im = mulAdd(LpIm, weight(group, 4, oneSource), mulAdd(LpRe, weight(group, 5, oneSource), im));
    }
    const slopeRe = v128.load32_splat(target, TARGET_SLOPE);
    const slopeIm = v128.load32_splat(target + 4, TARGET_SLOPE);
    sumRe = mulSub(im, slopeIm, mulAdd(re, slopeRe, sumRe));
    sumIm = mulAdd(im, slopeRe, mulAdd(re, slopeIm, sumIm));
  }
  entryRe = sumRe;
  entryIm = sumIm;
}
