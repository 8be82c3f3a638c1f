// The basis of four items: their weighted values and normal derivatives of every wave function of a site.
import { SAMPLE_BYTES } from "../../../src/backends/wasm/element-layout";
import {
  BASIS_BYTES,
  LEVEL_DELAY,
  LEVEL_INVERSE_SIDE,
  LEVEL_K,
  MOST_ORDER,
  NODE_BYTES,
  NODE_HANDEDNESS,
  NODE_POLYNOMIAL,
  NODE_SHAPE,
  SHAPE_BYTES,
  SHAPE_CENTRES,
  SHAPE_EDGES,
  SHAPE_NORMALS,
  SIDE_OF_NODES,
  SIDE_RECURRENCE,
  SIDE_SHAPES,
  SIDE_WEIGHTS,
  SITE_CENTRE,
  SITE_LEVEL,
  SITE_ORDER,
  SITE_RULE,
  SITE_RULE_POINTS,
  WEIGHT_BYTES,
} from "../../../src/operators/fmm/layout";
import { sampleQuad } from "../elements/sample";
import { add, demote, div, mul, mulAdd, mulSub, splat } from "../lanes";
import { outgoingFactors, RADIAL_BYTES, regularFactors } from "./radial";

/** Scratch that `findBasis` needs, for the radial factors and one point of an element. */
export const WORK_BYTES: usize = RADIAL_BYTES * (MOST_ORDER + 1) + SAMPLE_BYTES;

// @inline
export function basisBytes(order: u32): usize {
  return (BASIS_BYTES / 2) * (order + 1) * (order + 2);
}

/**
 * Adds gₙ S + hₙ n·∇S for the solid harmonics S = Qₙᵐ (x + iy)ᵐ, where Qₙᵐ = α z Qₙ₋₁ᵐ − β r² Qₙ₋₂ᵐ.
 * A name with a d in front is a derivative along the normal.
 */
// biome-ignore format: the arguments form vectors
export function addHarmonics(
  recurrence: usize, order: u32, radial: usize,
  x: v128, y: v128, z: v128, dx: v128, dy: v128, dz: v128, out: usize,
): void {
  const r2 = mulAdd(x, x, mulAdd(y, y, mul(z, z)));
  const along = mulAdd(x, dx, mulAdd(y, dy, mul(z, dz)));
  const dr2 = add(along, along);
  const end = radial + (order + 1) * RADIAL_BYTES;
  let cos = splat(1);
  let sin = splat(0);
  let dCos = splat(0);
  let dSin = splat(0);
  for (let m: u32 = 0; m <= order; m++) {
    let factors = recurrence + 8 * (MOST_ORDER + 2) * m;
    let Q = v128.load32_splat(factors);
    let dQ = splat(0);
    let before = splat(0);
    let dBefore = splat(0);
    let to = out + (BASIS_BYTES / 2) * m * (m + 3);
    let step: usize = BASIS_BYTES * m;
    for (let at = radial + m * RADIAL_BYTES; at < end; at += RADIAL_BYTES) {
      const hRe = v128.load(at, 32);
      const plainRe = mulAdd(hRe, dQ, mul(v128.load(at), Q));
      const slopeRe = mul(hRe, Q);
      v128.store(to, add(v128.load(to), mulAdd(plainRe, cos, mul(slopeRe, dCos))));
      v128.store(to, add(v128.load(to, 16), mulAdd(plainRe, sin, mul(slopeRe, dSin))), 16);
      const hIm = v128.load(at, 48);
      const plainIm = mulAdd(hIm, dQ, mul(v128.load(at, 16), Q));
      const slopeIm = mul(hIm, Q);
      v128.store(to, add(v128.load(to, 32), mulAdd(plainIm, cos, mul(slopeIm, dCos))), 32);
      v128.store(to, add(v128.load(to, 48), mulAdd(plainIm, sin, mul(slopeIm, dSin))), 48);
      step += BASIS_BYTES;
      to += step;
      factors += 8;
      const alpha = v128.load32_splat(factors);
      const beta = v128.load32_splat(factors, 4);
      const dNext = mulSub(beta, mulAdd(dr2, before, mul(r2, dBefore)), mul(alpha, mulAdd(z, dQ, mul(dz, Q))));
      const next = mulSub(mul(beta, r2), before, mul(mul(alpha, z), Q));
      before = Q;
      dBefore = dQ;
      Q = next;
      dQ = dNext;
    }
    const count = splat(<f32>(m + 1));
    dCos = mul(count, mulSub(dy, sin, mul(dx, cos)));
    dSin = mul(count, mulAdd(dy, cos, mul(dx, sin)));
    const nextCos = mulSub(y, sin, mul(x, cos));
    sin = mulAdd(y, cos, mul(x, sin));
    cos = nextCos;
  }
}

/** One coordinate of the two items from `pair` on, measured from the site's centre, in float64. */
// @inline
function offsetPair(pair: usize, site: usize, axis: usize): v128 {
  return f64x2.sub(
    v128.load(pair + 32 * axis, SHAPE_CENTRES),
    v128.load64_splat(site + 8 * axis, SITE_CENTRE),
  );
}

// @inline
function offset(shape: usize, site: usize, axis: usize): v128 {
  return demote(offsetPair(shape, site, axis), offsetPair(shape + 16, site, axis));
}

/** The distance of two items from the centre, less the delay, in float64. */
// @inline
function pathPair(pair: usize, site: usize): v128 {
  const x = offsetPair(pair, site, 0);
  const y = offsetPair(pair, site, 1);
  const z = offsetPair(pair, site, 2);
  const distance = f64x2.sqrt(f64x2.add(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)), f64x2.mul(z, z)));
  return f64x2.sub(distance, v128.load64_splat(load<usize>(site, SITE_LEVEL), LEVEL_DELAY));
}

// @inline
function turnsOf(level: usize, path: v128): v128 {
  const turns = f64x2.mul(path, f64x2.splat(load<f64>(level, LEVEL_K) * (0.5 / Math.PI)));
  return f64x2.sub(turns, f64x2.nearest(turns));
}

/** For points outside a multipole expansion. */
function addOutgoing(side: usize, site: usize, shape: usize, weights: usize, work: usize, out: usize): void {
  const level = load<usize>(site, SITE_LEVEL);
  const order = load<u32>(site, SITE_ORDER);
  const low = pathPair(shape, site);
  const high = pathPair(shape + 16, site);
  const delay = v128.load64_splat(level, LEVEL_DELAY);
  const r = demote(f64x2.add(low, delay), f64x2.add(high, delay));
  const x = div(offset(shape, site, 0), r);
  const y = div(offset(shape, site, 1), r);
  const z = div(offset(shape, site, 2), r);
  const nx = v128.load(shape, SHAPE_NORMALS);
  const ny = v128.load(shape, SHAPE_NORMALS + 16);
  const nz = v128.load(shape, SHAPE_NORMALS + 32);
  const turns = demote(turnsOf(level, low), turnsOf(level, high));
  const octaves = mul(demote(low, high), splat(<f32>(-load<f64>(level + 8, LEVEL_K) * Math.LOG2E)));
  outgoingFactors(level, order, r, mulAdd(x, nx, mulAdd(y, ny, mul(z, nz))), turns, octaves, weights, work);
  addHarmonics(load<usize>(side, SIDE_RECURRENCE), order, work, x, y, z, nx, ny, nz, out);
}

/** One coordinate of a quadrature point, in sides of the box. */
// @inline
function coordinate(shape: usize, site: usize, axis: usize, point: usize): v128 {
  const edges = shape + 16 * axis;
  const a = mulAdd(v128.load32_splat(point), v128.load(edges, SHAPE_EDGES), offset(shape, site, axis));
  const x = mulAdd(v128.load32_splat(point, 4), v128.load(edges, SHAPE_EDGES + 48), a);
  return mul(x, v128.load32_splat(load<usize>(site, SITE_LEVEL), LEVEL_INVERSE_SIDE));
}

/** For items in the site's own box. A point is a panel with a rule of one point. */
function addRegular(side: usize, site: usize, shape: usize, weights: usize, work: usize, out: usize): void {
  const order = load<u32>(site, SITE_ORDER);
  const first = load<usize>(site, SITE_RULE);
  for (let point = first; point < first + 12 * load<u32>(site, SITE_RULE_POINTS); point += 12) {
    const x = coordinate(shape, site, 0, point);
    const y = coordinate(shape, site, 1, point);
    const z = coordinate(shape, site, 2, point);
    const nx = v128.load(shape, SHAPE_NORMALS);
    const ny = v128.load(shape, SHAPE_NORMALS + 16);
    const nz = v128.load(shape, SHAPE_NORMALS + 32);
    const u2 = mulAdd(x, x, mulAdd(y, y, mul(z, z)));
    const along = mulAdd(x, nx, mulAdd(y, ny, mul(z, nz)));
    regularFactors(
      load<usize>(site, SITE_LEVEL),
      order,
      u2,
      along,
      v128.load32_splat(point, 8),
      weights,
      work,
    );
    addHarmonics(load<usize>(side, SIDE_RECURRENCE), order, work, x, y, z, nx, ny, nz, out);
  }
}

/** The polynomials of four nodes at (a, b). */
// @inline
function polynomial(at: usize, a: v128, b: v128): v128 {
  const aa = mulAdd(b, v128.load(at, 112), mulAdd(a, v128.load(at, 96), v128.load(at, 48)));
  const bb = mulAdd(b, v128.load(at, 144), mulAdd(a, v128.load(at, 128), v128.load(at, 80)));
  const first = mulAdd(a, aa, mulAdd(b, v128.load(at, 64), v128.load(at, 16)));
  return mulAdd(a, first, mulAdd(b, mulAdd(b, bb, v128.load(at, 32)), v128.load(at)));
}

/** For nodes of elements, which always lie in the site's own box. */
function addNodes(side: usize, site: usize, shape: usize, weights: usize, work: usize, out: usize): void {
  const order = load<u32>(site, SITE_ORDER);
  const level = load<usize>(site, SITE_LEVEL);
  const inverseSide = v128.load32_splat(level, LEVEL_INVERSE_SIDE);
  const sample = work + WORK_BYTES - SAMPLE_BYTES;
  const first = load<usize>(site, SITE_RULE);
  for (let point = first; point < first + 12 * load<u32>(site, SITE_RULE_POINTS); point += 12) {
    const a = v128.load32_splat(point);
    const b = v128.load32_splat(point, 4);
    sampleQuad(shape + NODE_SHAPE, true, a, b, v128.load(shape, NODE_HANDEDNESS), sample);
    const x = mul(add(offset(shape, site, 0), v128.load(sample)), inverseSide);
    const y = mul(add(offset(shape, site, 1), v128.load(sample, 16)), inverseSide);
    const z = mul(add(offset(shape, site, 2), v128.load(sample, 32)), inverseSide);
    const area = v128.load(sample, 96);
    const nx = div(v128.load(sample, 48), area);
    const ny = div(v128.load(sample, 64), area);
    const nz = div(v128.load(sample, 80), area);
    const weight = mul(mul(area, v128.load32_splat(point, 8)), polynomial(shape + NODE_POLYNOMIAL, a, b));
    const along = mulAdd(x, nx, mulAdd(y, ny, mul(z, nz)));
    regularFactors(level, order, mulAdd(x, x, mulAdd(y, y, mul(z, z))), along, weight, weights, work);
    addHarmonics(load<usize>(side, SIDE_RECURRENCE), order, work, x, y, z, nx, ny, nz, out);
  }
}

/** Writes to `out` the basis of one quad of items. */
export function findBasis(side: usize, site: usize, quad: u32, work: usize, out: usize): void {
  const ofNodes = load<u32>(side, SIDE_OF_NODES) !== 0;
  const shape = load<usize>(side, SIDE_SHAPES) + quad * (ofNodes ? NODE_BYTES : SHAPE_BYTES);
  const weights = load<usize>(side, SIDE_WEIGHTS) + quad * WEIGHT_BYTES;
  memory.fill(out, 0, basisBytes(load<u32>(site, SITE_ORDER)));
  if (ofNodes) addNodes(side, site, shape, weights, work, out);
  else if (load<u32>(site, SITE_RULE_POINTS)) addRegular(side, site, shape, weights, work, out);
  else addOutgoing(side, site, shape, weights, work, out);
}
