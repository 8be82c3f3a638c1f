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
  SCRATCH_GROUPS,
  SCRATCH_POINTS,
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
import { gatherPoints, placePoints, pointBytes, wavePoints } from "./quadrature";
import { scratch } from "./scratch";
import { entryIm, entryRe } from "./weigh";

// What is noted of a group between placing its points and gathering them.
const HEIGHT = 0;
const NORMALS_PRODUCT = 16;
/** Masks of the lanes that are left to the series, and of all that no rule serves. */
const NEAR = 32;
const LEFT = 48;
const POINTS_END = 64;
const NOTE_BYTES = 80;

/** A batch ends at this many groups, or once it has this many points; a last rule may add 64 more. */
const BATCH_GROUPS = 32;
const BATCH_POINTS = 96;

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

/** Hands on the lanes that a group's note leaves to the series, or to be split. */
function addNearLanes(term: usize, target: usize, index: u32, note: usize, out: usize): void {
  const group = load<usize>(term, TERM_GROUPS) + index * GROUP_BYTES;
  for (let lanes = i32x4.bitmask(v128.load(note, LEFT)); lanes; lanes &= lanes - 1) {
    const lane = ctz(lanes);
    const frame = load<usize>(term, TERM_FRAMES) + (4 * index + lane) * 8 * FRAME_LENGTH;
    addNearPair(
      term,
      target,
      group + 4 * lane,
      frame,
      load<i32>(note + 4 * lane, NEAR) !== 0,
      out + 4 * lane,
    );
  }
}

/** Chooses a group's rule, lists its points from `points` on, and writes its note. Returns where the points end. */
// @inline
function placeGroup(
  variant: i32,
  term: usize,
  target: usize,
  group: usize,
  note: usize,
  points: usize,
): usize {
  const dx = offset(target, group, 0);
  const dy = offset(target, group, 1);
  const dz = offset(target, group, 2);
  const r2 = mulAdd(dx, dx, mulAdd(dy, dy, mul(dz, dz)));
  const near = f32x4.lt(r2, v128.load(group, GROUP_SERIES_REACH));
  let rule = load<i32>(term, TERM_FIRST_RULE);
  let large = near;
  for (; ; rule++) {
    large = v128.andnot(f32x4.lt(r2, v128.load(group + 16 * rule, GROUP_RULE_REACHES)), near);
    if (!v128.any_true(large)) break;
    if (rule === RULES - 1) break;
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
  const ny = v128.load32_splat(target, TARGET_NORMAL + 4);
  const nz = v128.load32_splat(target, TARGET_NORMAL + 8);
  const h = along(group, 2, dx, dy, dz);
  const nh = along(group, 2, nx, ny, nz);
  v128.store(note, h, HEIGHT);
  v128.store(note, nh, NORMALS_PRODUCT);
  v128.store(note, near, NEAR);
  v128.store(note, v128.or(near, large), LEFT);
  // biome-ignore format: the arguments form vectors
  const end = placePoints(
    variant, term, rule, points,
    along(group, 0, dx, dy, dz), along(group, 1, dx, dy, dz), h,
    along(group, 0, nx, ny, nz), along(group, 1, nx, ny, nz), nh,
    v128.load(group, GROUP_SHAPE), splat(0), v128.load(group, GROUP_SHAPE + 16), v128.load(group, GROUP_SHAPE + 32),
    turns, octaves,
  );
  store<usize>(note, end, POINTS_END);
  return end;
}

// @inline
function sweep(variant: i32, term: usize, target: usize, first: u32, end: u32, start: usize): void {
  const notes = scratch + SCRATCH_GROUPS;
  const points = scratch + SCRATCH_POINTS;
  const kRe = splat(<f32>load<f64>(term, TERM_K));
  const kIm = splat(<f32>load<f64>(term, TERM_K + 8));
  for (let index = first, count: u32 = 0; index < end; index += count) {
    const groups = load<usize>(term, TERM_GROUPS) + index * GROUP_BYTES;
    const quads = start + (index - first) * QUAD_BYTES;
    const most = min<u32>(BATCH_GROUPS, end - index);
    let point = points;
    count = 0;
    do {
      point = placeGroup(
        variant,
        term,
        target,
        groups + count * GROUP_BYTES,
        notes + count * NOTE_BYTES,
        point,
      );
    } while (++count < most && point < points + BATCH_POINTS * pointBytes(variant));

    wavePoints(variant, term, points, point);

    let unfinished = 0;
    point = points;
    for (let i: u32 = 0; i < count; i++) {
      const note = notes + i * NOTE_BYTES;
      const out = quads + i * QUAD_BYTES;
      const next = load<usize>(note, POINTS_END);
      // biome-ignore format: the arguments form groups
      gatherPoints(
        variant, target, groups + i * GROUP_BYTES, point, next,
        kRe, kIm, v128.load(note, HEIGHT), v128.load(note, NORMALS_PRODUCT),
      );
      point = next;
      const left = v128.load(note, LEFT);
      v128.store(out, add(v128.load(out), v128.andnot(entryRe, left)));
      v128.store(out, add(v128.load(out, 16), v128.andnot(entryIm, left)), 16);
      unfinished |= (<i32>v128.any_true(left)) << i;
    }
    for (; unfinished; unfinished &= unfinished - 1) {
      const i = ctz(unfinished);
      addNearLanes(term, target, index + i, notes + i * NOTE_BYTES, quads + i * QUAD_BYTES);
    }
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
