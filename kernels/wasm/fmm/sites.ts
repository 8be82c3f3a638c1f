// Between items and expansions. A task takes the sites from `ranges[task]` up to `ranges[task + 1]`.
import { QUAD_BYTES } from "../../../src/backends/wasm/layout";
import {
  BASIS_BYTES,
  COEFFICIENT_BYTES,
  SCRATCH_BYTES,
  SIDE_BASES,
  SITE_BASES,
  SITE_BYTES,
  SITE_END,
  SITE_EXPANSION,
  SITE_FIRST,
  SITE_ORDER,
  SITE_RULE_POINTS,
} from "../../../src/operators/fmm/layout";
import { add, mul, mulAdd, mulSub, splat, sub } from "../lanes";
import { basisBytes, findBasis, WORK_BYTES } from "./basis";

// @inline
function siteAt(sites: usize, ranges: usize, task: u32): usize {
  return sites + SITE_BYTES * load<u32>(ranges + 4 * task);
}

/** Where a quad's basis is kept, or 0. Only those of a box's own items ever are. */
// @inline
function storedBasis(side: usize, site: usize, quad: u32): usize {
  if (!load<usize>(side, SIDE_BASES) || !load<u32>(site, SITE_RULE_POINTS)) return 0;
  const start = load<usize>(side, SIDE_BASES) + load<usize>(site, SITE_BASES);
  return start + (quad - load<u32>(site, SITE_FIRST)) * basisBytes(load<u32>(site, SITE_ORDER));
}

// @inline
function basisOf(side: usize, site: usize, quad: u32, work: usize): usize {
  const stored = storedBasis(side, site, quad);
  if (stored) return stored;
  findBasis(side, site, quad, work, work + WORK_BYTES);
  return work + WORK_BYTES;
}

// biome-ignore format: a task's own arguments come second
export function storeBases(
  task: u32, thread: u32,
  sites: usize, ranges: usize, side: usize, scratch: usize,
): void {
  for (let site = siteAt(sites, ranges, task); site < siteAt(sites, ranges, task + 1); site += SITE_BYTES) {
    for (let quad = load<u32>(site, SITE_FIRST); quad < load<u32>(site, SITE_END); quad++) {
      const out = storedBasis(side, site, quad);
      if (out) findBasis(side, site, quad, scratch + thread * SCRATCH_BYTES, out);
    }
  }
}

/** The sums of the lanes of a and of b, as (a₀ + a₂, b₀ + b₂, a₁ + a₃, b₁ + b₃). */
// @inline
function halfSums(a: v128, b: v128): v128 {
  return add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
}

/** Adds to an expansion the share of the four items whose values are the quad at `x`. */
export function addToExpansion(basis: usize, bytes: usize, x: usize, expansion: usize): void {
  const xRe = v128.load(x);
  const xIm = v128.load(x, 16);
  for (let at = basis, to = expansion; at < basis + bytes; at += BASIS_BYTES, to += COEFFICIENT_BYTES) {
    const cosRe = v128.load(at);
    const sinRe = v128.load(at, 16);
    const cosIm = v128.load(at, 32);
    const sinIm = v128.load(at, 48);
    const re = halfSums(mulSub(cosIm, xIm, mul(cosRe, xRe)), mulSub(sinIm, xIm, mul(sinRe, xRe)));
    const im = halfSums(mulAdd(cosIm, xRe, mul(cosRe, xIm)), mulAdd(sinIm, xRe, mul(sinRe, xIm)));
    const sum = add(v128.shuffle<f64>(re, im, 0, 2), v128.shuffle<f64>(re, im, 1, 3));
    v128.store(to, add(v128.load(to), sum));
  }
}

/** Adds the columns' share to multipole expansions. The vectors at `x` are quads. */
// biome-ignore format: a task's own arguments come second
export function expandColumns(
  task: u32, thread: u32,
  sites: usize, ranges: usize, side: usize, x: usize, xStride: usize,
  expansions: usize, stride: usize, vectors: u32, scratch: usize,
): void {
  for (let site = siteAt(sites, ranges, task); site < siteAt(sites, ranges, task + 1); site += SITE_BYTES) {
    const bytes = basisBytes(load<u32>(site, SITE_ORDER));
    const expansion = expansions + load<u32>(site, SITE_EXPANSION);
    for (let quad = load<u32>(site, SITE_FIRST); quad < load<u32>(site, SITE_END); quad++) {
      const basis = basisOf(side, site, quad, scratch + thread * SCRATCH_BYTES);
      for (let v: u32 = 0; v < vectors; v++) {
        addToExpansion(basis, bytes, x + v * xStride + quad * QUAD_BYTES, expansion + v * stride);
      }
    }
  }
}

/** Adds an expansion's values at four items to the quad at `y`. */
export function addFromExpansion(basis: usize, bytes: usize, expansion: usize, y: usize): void {
  let re = splat(0);
  let im = splat(0);
  for (let at = basis, from = expansion; at < basis + bytes; at += BASIS_BYTES, from += COEFFICIENT_BYTES) {
    const cosRe = v128.load32_splat(from);
    const sinRe = v128.load32_splat(from, 4);
    const cosIm = v128.load32_splat(from, 8);
    const sinIm = v128.load32_splat(from, 12);
    const b0 = v128.load(at);
    const b1 = v128.load(at, 16);
    const b2 = v128.load(at, 32);
    const b3 = v128.load(at, 48);
    re = add(re, sub(mulAdd(b0, cosRe, mul(b1, sinRe)), mulAdd(b2, cosIm, mul(b3, sinIm))));
    im = add(im, add(mulAdd(b0, cosIm, mul(b1, sinIm)), mulAdd(b2, cosRe, mul(b3, sinRe))));
  }
  v128.store(y, add(v128.load(y), re));
  v128.store(y, add(v128.load(y, 16), im), 16);
}

/** Adds the values of expansions to the rows. The vectors at `y` are quads. */
// biome-ignore format: a task's own arguments come second
export function evaluateRows(
  task: u32, thread: u32,
  sites: usize, ranges: usize, side: usize, y: usize, yStride: usize,
  expansions: usize, stride: usize, vectors: u32, scratch: usize,
): void {
  for (let site = siteAt(sites, ranges, task); site < siteAt(sites, ranges, task + 1); site += SITE_BYTES) {
    const bytes = basisBytes(load<u32>(site, SITE_ORDER));
    const expansion = expansions + load<u32>(site, SITE_EXPANSION);
    for (let quad = load<u32>(site, SITE_FIRST); quad < load<u32>(site, SITE_END); quad++) {
      const basis = basisOf(side, site, quad, scratch + thread * SCRATCH_BYTES);
      for (let v: u32 = 0; v < vectors; v++) {
        addFromExpansion(basis, bytes, expansion + v * stride, y + v * yStride + quad * QUAD_BYTES);
      }
    }
  }
}
