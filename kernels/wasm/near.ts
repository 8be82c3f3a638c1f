// Pairs that no rule serves: one at a time, placed in float64, so that a point just off a panel keeps its side.
import {
  GENERAL,
  MONOPOLES,
  RULES,
  SCRATCH_POINTS,
  SLOPES,
  TARGET_NORMAL,
  TARGET_POSITION,
  TERM_ADVANCE,
  TERM_DELAY,
  TERM_K,
  TERM_PIECE_RADIUS,
  TERM_PIECE_REACH,
  TERM_SERIES_RADII,
  TERM_SERIES_RANGE,
} from "../../src/backends/wasm/layout";
import {
  FRAME_APEX,
  FRAME_BASE,
  FRAME_CENTRE,
  FRAME_IN_PLANE,
  FRAME_NORMAL,
  FRAME_X,
  FRAME_Y,
} from "../../src/integrals/frame-layout";
import { splat } from "./lanes";
import { gatherPoints, placePoints, wavePoints } from "./quadrature";
import { scratch } from "./scratch";
import { integrateBySeries } from "./series";
import { entryIm, entryRe } from "./weigh";

// The pair in hand. `source` is its group's address, moved on to its lane.
let term: usize = 0;
let target: usize = 0;
let source: usize = 0;
let h: f64 = 0;
let nx: f32 = 0;
let ny: f32 = 0;
let nh: f32 = 0;
/** The entry so far, times the source's area. */
let sumRe: f64 = 0;
let sumIm: f64 = 0;

// @inline
function threeLanes(x: v128): f64 {
  return f32x4.extract_lane(x, 0) + f32x4.extract_lane(x, 1) + f32x4.extract_lane(x, 2);
}

// In the next three functions the corners a, b and c are given from the target's foot.

function addSeries(ax: f64, ay: f64, bx: f64, by: f64, cx: f64, cy: f64): void {
  integrateBySeries(term, target, source, ax, ay, bx, by, cx, cy, h, nx, ny, nh);
  const re = threeLanes(entryRe);
  const im = threeLanes(entryIm);
  sumRe += re * load<f64>(term, TERM_ADVANCE) - im * load<f64>(term + 8, TERM_ADVANCE);
  sumIm += im * load<f64>(term, TERM_ADVANCE) + re * load<f64>(term + 8, TERM_ADVANCE);
}

function addLastRule(ax: f64, ay: f64, bx: f64, by: f64, cx: f64, cy: f64): void {
  const x = -(ax + bx + cx) / 3;
  const y = -(ay + by + cy) / 3;
  const path = Math.sqrt(x * x + y * y + h * h) - load<f64>(term, TERM_DELAY);
  const turns = (path * load<f64>(term, TERM_K)) / (2 * Math.PI);
  const variant = MONOPOLES | SLOPES | GENERAL;
  const points = scratch + SCRATCH_POINTS;
  // biome-ignore format: the arguments form vectors
  const end = placePoints(
    variant, term, RULES - 1, points,
    splat(<f32>x), splat(<f32>y), splat(<f32>h), splat(nx), splat(ny), splat(nh),
    splat(<f32>(bx - ax)), splat(<f32>(by - ay)), splat(<f32>(cx - ax)), splat(<f32>(cy - ay)),
    splat(<f32>(turns - nearest(turns))), splat(<f32>(-path * load<f64>(term + 8, TERM_K) * Math.LOG2E)),
  );
  wavePoints(variant, term, points, end);
  const kRe = splat(<f32>load<f64>(term, TERM_K));
  const kIm = splat(<f32>load<f64>(term, TERM_K + 8));
  gatherPoints(variant, target, source, points, end, kRe, kIm, splat(<f32>h), splat(nh));
  const area = ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2;
  sumRe += area * f32x4.extract_lane(entryRe, 0);
  sumIm += area * f32x4.extract_lane(entryIm, 0);
}

// @inline
function square(x: f64, y: f64): f64 {
  return x * x + y * y;
}

/** Splits as src/integrals/pieces.ts does, until the series or the last rule serves each piece. */
function addPieces(ax: f64, ay: f64, bx: f64, by: f64, cx: f64, cy: f64): void {
  const x = (ax + bx + cx) / 3;
  const y = (ay + by + cy) / 3;
  const radius = Math.sqrt(max(max(square(ax - x, ay - y), square(bx - x, by - y)), square(cx - x, cy - y)));
  const distance = Math.sqrt(square(x, y) + h * h);
  const first = square(bx - ax, by - ay);
  if (
    distance < min(load<f64>(term, TERM_SERIES_RADII) * radius, load<f64>(term, TERM_SERIES_RANGE) - radius)
  ) {
    addSeries(ax, ay, bx, by, cx, cy);
  } else if (
    distance >= load<f64>(term, TERM_PIECE_REACH) * radius &&
    radius <= load<f64>(term, TERM_PIECE_RADIUS)
  ) {
    addLastRule(ax, ay, bx, by, cx, cy);
  } else if (first < square(cx - bx, cy - by) || first < square(ax - cx, ay - cy)) {
    addPieces(bx, by, cx, cy, ax, ay);
  } else {
    const aim = (cx * ay - cy * ax) / (cx * (ay - by) - cy * (ax - bx));
    const t = abs(aim - 0.5) < 0.1 ? (aim < 0.5 ? 0.65 : 0.35) : 0.5;
    const cutX = ax + t * (bx - ax);
    const cutY = ay + t * (by - ay);
    addPieces(ax, ay, cutX, cutY, cx, cy);
    addPieces(cutX, cutY, bx, by, cx, cy);
  }
}

// @inline
function field(frame: usize, index: usize): f64 {
  return load<f64>(frame + 8 * index);
}

// @inline
function along(frame: usize, axis: usize, x: f64, y: f64, z: f64): f64 {
  return field(frame, axis) * x + field(frame, axis + 1) * y + field(frame, axis + 2) * z;
}

/** Adds one pair's entry to the lane at `out`, by the series if `whole`, otherwise piece by piece. */
export function addNearPair(
  ofTerm: usize,
  ofTarget: usize,
  ofSource: usize,
  frame: usize,
  whole: bool,
  out: usize,
): void {
  term = ofTerm;
  target = ofTarget;
  source = ofSource;
  const dx = load<f64>(target, TARGET_POSITION) - field(frame, FRAME_CENTRE);
  const dy = load<f64>(target + 8, TARGET_POSITION) - field(frame, FRAME_CENTRE + 1);
  const dz = load<f64>(target + 16, TARGET_POSITION) - field(frame, FRAME_CENTRE + 2);
  h = along(frame, FRAME_NORMAL, dx, dy, dz);
  if (abs(h) <= field(frame, FRAME_IN_PLANE)) h = 0;
  const normalX: f64 = load<f32>(target, TARGET_NORMAL);
  const normalY: f64 = load<f32>(target + 4, TARGET_NORMAL);
  const normalZ: f64 = load<f32>(target + 8, TARGET_NORMAL);
  nx = <f32>along(frame, FRAME_X, normalX, normalY, normalZ);
  ny = <f32>along(frame, FRAME_Y, normalX, normalY, normalZ);
  nh = <f32>along(frame, FRAME_NORMAL, normalX, normalY, normalZ);

  const base = field(frame, FRAME_BASE);
  const apexX = field(frame, FRAME_APEX);
  const apexY = field(frame, FRAME_APEX + 1);
  const x = -(base + apexX) / 3 - along(frame, FRAME_X, dx, dy, dz);
  const y = -apexY / 3 - along(frame, FRAME_Y, dx, dy, dz);
  sumRe = 0;
  sumIm = 0;
  if (whole) addSeries(x, y, x + base, y, x + apexX, y + apexY);
  else addPieces(x, y, x + base, y, x + apexX, y + apexY);
  const perArea = 2 / (base * apexY);
  store<f32>(out, load<f32>(out) + <f32>(sumRe * perArea));
  store<f32>(out, load<f32>(out, 16) + <f32>(sumIm * perArea), 16);
}
