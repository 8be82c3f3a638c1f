// Entries of one target: each group of four sources gets the cheapest rule that serves all its far lanes.
import {
  GENERAL,
  GROUP_AXES,
  GROUP_BYTES,
  GROUP_HIGH,
  GROUP_LOW,
  GROUP_RULE_REACHES,
  GROUP_SERIES_REACH,
  GROUP_SHAPE,
  MONOPOLES,
  QUAD_BYTES,
  RULES,
  SLOPES,
  TARGET_BYTES,
  TARGET_HIGH,
  TARGET_LOW,
  TARGET_NORMAL,
  TARGET_POSITION,
  TERM_DELAY,
  TERM_FIRST_RULE,
  TERM_FRAMES,
  TERM_GROUPS,
  TERM_K,
  TERM_ORIGIN,
  TERM_TARGETS,
  TERM_VARIANT,
} from "../../src/backends/wasm/layout";
import { FRAME_LENGTH } from "../../src/integrals/frame-layout";
import { add, demote, mul, mulAdd, splat, sub } from "./lanes";
import { addNearPair } from "./near";
import { integrateByRule } from "./quadrature";
import { entryIm, entryRe } from "./weigh";

// @inline
function offset(target: usize, group: usize, axis: usize): v128 {
  const high = sub(
    v128.load32_splat(target + 4 * axis, TARGET_HIGH),
    v128.load(group + 16 * axis, GROUP_HIGH),
  );
  return add(
    high,
    sub(v128.load32_splat(target + 4 * axis, TARGET_LOW), v128.load(group + 16 * axis, GROUP_LOW)),
  );
}

// @inline
function along(group: usize, axis: usize, x: v128, y: v128, z: v128): v128 {
  const at = group + GROUP_AXES + 48 * axis;
  return mulAdd(x, v128.load(at), mulAdd(y, v128.load(at, 16), mul(z, v128.load(at, 32))));
}

// @inline
function squaredOffset(term: usize, target: usize, lanes: usize, axis: usize): v128 {
  const position = load<f64>(target + 8 * axis, TARGET_POSITION) - load<f64>(term + 8 * axis, TERM_ORIGIN);
  const high = f64x2.promote_low_f32x4(v128.load64_zero(lanes + 16 * axis, GROUP_HIGH));
  const low = f64x2.promote_low_f32x4(v128.load64_zero(lanes + 16 * axis, GROUP_LOW));
  const d = f64x2.sub(f64x2.splat(position), f64x2.add(high, low));
  return f64x2.mul(d, d);
}

/** The distance to the centroids in two lanes, less the delay, in float64. */
// @inline
function path(term: usize, target: usize, lanes: usize): v128 {
  const level = f64x2.add(squaredOffset(term, target, lanes, 0), squaredOffset(term, target, lanes, 1));
  const distance = f64x2.sqrt(f64x2.add(level, squaredOffset(term, target, lanes, 2)));
  return f64x2.sub(distance, v128.load64_splat(term, TERM_DELAY));
}

// @inline
function turnsOf(term: usize, length: v128): v128 {
  const turns = f64x2.mul(length, f64x2.splat(load<f64>(term, TERM_K) * (0.5 / Math.PI)));
  return f64x2.sub(turns, f64x2.nearest(turns));
}

/** Hands on the lanes whose bits are set: `near` ones to the series, `large` ones to be split. */
function addNearLanes(term: usize, target: usize, index: u32, near: i32, large: i32, out: usize): void {
  const group = load<usize>(term, TERM_GROUPS) + index * GROUP_BYTES;
  for (let lanes = near | large; lanes; lanes &= lanes - 1) {
    const lane = ctz(lanes);
    const frame = load<usize>(term, TERM_FRAMES) + (4 * index + lane) * 8 * FRAME_LENGTH;
    addNearPair(term, target, group + 4 * lane, frame, ((near >> lane) & 1) !== 0, out + 4 * lane);
  }
}

// @inline
function sweep(variant: i32, term: usize, target: usize, first: u32, end: u32, start: usize): void {
  const firstRule = load<i32>(term, TERM_FIRST_RULE);
  let group = load<usize>(term, TERM_GROUPS) + first * GROUP_BYTES;
  for (let index = first, out = start; index < end; index++, group += GROUP_BYTES, out += QUAD_BYTES) {
    const dx = offset(target, group, 0);
    const dy = offset(target, group, 1);
    const dz = offset(target, group, 2);
    const r2 = mulAdd(dx, dx, mulAdd(dy, dy, mul(dz, dz)));
    const near = f32x4.lt(r2, v128.load(group, GROUP_SERIES_REACH));
    let rule = firstRule;
    let large = v128.andnot(f32x4.lt(r2, v128.load(group + 16 * rule, GROUP_RULE_REACHES)), near);
    while (v128.any_true(large) && rule < RULES - 1) {
      rule++;
      large = v128.andnot(f32x4.lt(r2, v128.load(group + 16 * rule, GROUP_RULE_REACHES)), near);
    }

    let turns = splat(0);
    let octaves = splat(0);
    if (variant & GENERAL) {
      const low = path(term, target, group);
      const high = path(term, target, group + 8);
      turns = demote(turnsOf(term, low), turnsOf(term, high));
      octaves = mul(demote(low, high), splat(<f32>(-load<f64>(term + 8, TERM_K) * Math.LOG2E)));
    }
    const nx = v128.load32_splat(target, TARGET_NORMAL);
    const ny = v128.load32_splat(target + 4, TARGET_NORMAL);
    const nz = v128.load32_splat(target + 8, TARGET_NORMAL);
    // biome-ignore format: the arguments form vectors
    integrateByRule(
      variant, term, rule, target, group,
      along(group, 0, dx, dy, dz), along(group, 1, dx, dy, dz), along(group, 2, dx, dy, dz),
      along(group, 0, nx, ny, nz), along(group, 1, nx, ny, nz), along(group, 2, nx, ny, nz),
      v128.load(group, GROUP_SHAPE), splat(0), v128.load(group + 16, GROUP_SHAPE), v128.load(group + 32, GROUP_SHAPE),
      turns, octaves,
    );
    const left = v128.or(near, large);
    v128.store(out, add(v128.load(out), v128.andnot(entryRe, left)));
    v128.store(out, add(v128.load(out, 16), v128.andnot(entryIm, left)), 16);
    if (v128.any_true(left))
      addNearLanes(term, target, index, i32x4.bitmask(near), i32x4.bitmask(large), out);
  }
}

// One function for each variant, so that each is compiled with its own dead branches gone, and only if it is used.

export function sweepDipoles(term: usize, target: usize, first: u32, end: u32, out: usize): void {
  sweep(SLOPES, term, target, first, end, out);
}

export function sweepValues(term: usize, target: usize, first: u32, end: u32, out: usize): void {
  sweep(MONOPOLES, term, target, first, end, out);
}

export function sweepAll(term: usize, target: usize, first: u32, end: u32, out: usize): void {
  sweep(MONOPOLES | SLOPES, term, target, first, end, out);
}

export function sweepGeneralValues(term: usize, target: usize, first: u32, end: u32, out: usize): void {
  sweep(MONOPOLES | GENERAL, term, target, first, end, out);
}

export function sweepGeneral(term: usize, target: usize, first: u32, end: u32, out: usize): void {
  sweep(MONOPOLES | SLOPES | GENERAL, term, target, first, end, out);
}

/** Adds the entries of target `row` with the groups from `first` up to `end` to the quads at `out`. */
export function addRow(term: usize, row: u32, first: u32, end: u32, out: usize): void {
  const target = load<usize>(term, TERM_TARGETS) + row * TARGET_BYTES;
  const variant = load<i32>(term, TERM_VARIANT);
  if (variant & GENERAL) {
    if (variant & SLOPES) sweepGeneral(term, target, first, end, out);
    else sweepGeneralValues(term, target, first, end, out);
  } else if (variant === SLOPES) sweepDipoles(term, target, first, end, out);
  else if (variant & SLOPES) sweepAll(term, target, first, end, out);
  else sweepValues(term, target, first, end, out);
}
