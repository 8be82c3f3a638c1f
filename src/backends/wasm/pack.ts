// Writes a term into shared memory, as layout.ts describes.

import { InputError } from "../../base/errors.js";
import { remembered } from "../../base/remembered.js";
import { FRAME_BASE, FRAME_LENGTH, FRAME_X } from "../../integrals/frame-layout.js";
import { panelFrames } from "../../integrals/frames.js";
import type { IntegrationOptions } from "../../integrals/options.js";
import { FLOAT32, PanelQuadrature, SERIES_RADII } from "../../integrals/panel-rules.js";
import { triangleRule } from "../../integrals/rules.js";
import { abs, type Complex, expI, scale } from "../../linalg/complex.js";
import type { Vector3 } from "../../linalg/vector3.js";
import { boundsOf } from "../../mesh/measure.js";
import type { Panels } from "../../mesh/panels.js";
import { boundsOfSpace } from "../../space/space.js";
import { OPERATOR_NAMES, type Term } from "../term.js";
import type { Heap } from "./heap.js";
import * as at from "./layout.js";

export interface PackOptions extends IntegrationOptions {
  /** Empty lanes before the first source, which bring it into line with its column's quad. */
  lead?: number;
  /** No pair that will be asked for is farther apart than this. Default: the size of the whole term. */
  farthest?: number;
}

/** Empty lanes hold a weightless point this far away. */
const NOWHERE = 1e12;
/** The error of a float32 phase, for each radian of it. */
const PHASE_ERROR = 3e-7;
/** Pieces of a split panel go to the last rule once |k|ρ is below this. */
const PIECE_PHASE = 2;
/** The rules have 131 points in all. */
const RULE_BYTES = 131 * 48;

/** The packed geometry of more panels than this is not kept, since its time no longer shows beside that of its use. */
const MOST_KEPT = 2 ** 16;

export function packedBytes(targets: number, sources: number): number {
  const groups = Math.ceil((sources + 3) / 4);
  return (
    at.TERM_BYTES +
    RULE_BYTES +
    targets * at.TARGET_BYTES +
    groups * at.GROUP_BYTES +
    sources * 8 * FRAME_LENGTH
  );
}

const largestOf = remembered((radii: Float64Array): number => radii.reduce((a, b) => Math.max(a, b), 0));
const hasNaN = remembered((values: Float64Array): boolean => values.includes(Number.NaN));

/** The middle of the sources, and the diagonal of the box around sources and targets. */
export function extentOf({ sources, targets }: Term): { origin: Vector3; diagonal: number } {
  const own = boundsOfSpace(sources);
  const others = boundsOf(targets.centres);
  const origin = [0, 1, 2].map((axis) => (own.low[axis] + own.high[axis]) / 2) as Vector3;
  let squared = 0;
  for (let axis = 0; axis < 3; axis++)
    squared += (Math.max(own.high[axis], others.high[axis]) - Math.min(own.low[axis], others.low[axis])) ** 2;
  if (!(squared < 1e36) || hasNaN(sources.centres) || hasNaN(targets.centres))
    throw new InputError("A coordinate is not finite, or points lie over 1e18 apart.");
  return { origin, diagonal: Math.sqrt(squared) };
}

/** The tolerance that `options` ask for, once it is known that float32 can meet it. */
export function toleranceOf(k: Complex, options: IntegrationOptions): number {
  return new PanelQuadrature(k, FLOAT32, options).tolerance;
}

/** Whether a term's phases must be formed in float64. */
export function hasLongPhases({ k, delay }: Term, farthest: number, tolerance: number): boolean {
  return k[1] !== 0 || Boolean(delay) || abs(k) * farthest * PHASE_ERROR > tolerance;
}

function packTargets(heap: Heap, address: number, { targets, value, slope }: Term, origin: Vector3): void {
  const { count, centres, normals } = targets;
  const singles = heap.f32(address, (count * at.TARGET_BYTES) / 4);
  const doubles = heap.f64(address, singles.length / 2);
  for (let i = 0, start = 0; i < count; i++, start += at.TARGET_BYTES / 4) {
    for (let axis = 0; axis < 3; axis++) {
      const position = centres[3 * i + axis] - origin[axis];
      doubles[start / 2 + at.TARGET_POSITION / 8 + axis] = centres[3 * i + axis];
      singles[start + at.TARGET_HIGH / 4 + axis] = position;
      singles[start + at.TARGET_LOW / 4 + axis] = position - Math.fround(position);
      singles[start + at.TARGET_NORMAL / 4 + axis] = normals ? normals[3 * i + axis] : 0;
    }
    for (let part = 0; part < 2; part++) {
      singles[start + at.TARGET_VALUE / 4 + part] = value ? value[2 * i + part] : 1 - part;
      singles[start + at.TARGET_SLOPE / 4 + part] = slope ? slope[2 * i + part] : 1 - part;
    }
  }
}

/** Where source `index` has its first number, in float32 from the first group. */
function laneOf(index: number): number {
  return (index >> 2) * (at.GROUP_BYTES / 4) + (index & 3);
}

function packGeometry(groups: Float32Array, frames: Float64Array, lead: number, origin: Vector3): void {
  const count = frames.length / FRAME_LENGTH;
  for (let index = 0; laneOf(index) < groups.length; index++) {
    const lane = laneOf(index);
    const frame = FRAME_LENGTH * (index - lead);
    if (index < lead || index >= lead + count) {
      groups[lane + at.GROUP_HIGH / 4] = NOWHERE;
      groups[lane + at.GROUP_AXES / 4] = 1;
      continue;
    }
    for (let axis = 0; axis < 3; axis++) {
      const position = frames[frame + axis] - origin[axis];
      groups[lane + at.GROUP_HIGH / 4 + 4 * axis] = position;
      groups[lane + at.GROUP_LOW / 4 + 4 * axis] = position - Math.fround(position);
      groups[lane + at.GROUP_SHAPE / 4 + 4 * axis] = frames[frame + FRAME_BASE + axis];
    }
    for (let i = 0; i < 9; i++) groups[lane + at.GROUP_AXES / 4 + 4 * i] = frames[frame + FRAME_X + i];
  }
}

/** For some panels: their groups and frames as they were last packed, or the lead alone if that has happened only once. */
const packedBefore = new WeakMap<Panels, { lead: number; words?: Uint32Array }>();

/**
 * Fills `words` with the groups of the panels, which are zero but for their geometry, and with their frames. A sweep
 * packs the same panels several times at each frequency, so the second time they are kept.
 */
function packPanels(words: Uint32Array, sources: Panels, lead: number, origin: Vector3): void {
  const before = packedBefore.get(sources);
  if (before?.lead === lead && before.words) {
    words.set(before.words);
    return;
  }
  const { buffer, byteOffset, length } = words;
  const groups = new Float32Array(buffer, byteOffset, length - 2 * FRAME_LENGTH * sources.count).fill(0);
  const frames = new Float64Array(buffer, byteOffset + groups.byteLength, FRAME_LENGTH * sources.count);
  packGeometry(groups, panelFrames(sources, frames), lead, origin);
  const keeps = before?.lead === lead && sources.count <= MOST_KEPT;
  packedBefore.set(sources, { lead, words: keeps ? words.slice() : undefined });
}

function packWeights(groups: Float32Array, { sources, weights }: Term, lead: number): void {
  for (const [operator, name] of OPERATOR_NAMES.entries()) {
    const weight = weights[name];
    for (let j = 0; weight && j < sources.count; j++) {
      const start = laneOf(j + lead) + at.GROUP_WEIGHTS / 4 + 8 * operator;
      groups[start] = (weight[2 * j] * sources.areas[j]) / (4 * Math.PI);
      groups[start + 4] = (weight[2 * j + 1] * sources.areas[j]) / (4 * Math.PI);
    }
  }
}

/** Returns the cheapest rule that is of use within `farthest`. */
function packReaches(
  groups: Float32Array,
  radii: Float64Array,
  quadrature: PanelQuadrature,
  lead: number,
  farthest: number,
): number {
  let firstRule = at.RULES - 1;
  for (let j = 0; j < radii.length; j++) {
    const lane = laneOf(j + lead);
    const reaches = quadrature.reaches(radii[j]);
    groups[lane + at.GROUP_SERIES_REACH / 4] = quadrature.seriesReach(radii[j]) ** 2;
    for (let rule = 0; rule < at.RULES; rule++) {
      const reach = reaches[rule] * radii[j];
      groups[lane + at.GROUP_RULE_REACHES / 4 + 4 * rule] = reach * reach;
      if (rule < firstRule && reach < farthest) firstRule = rule;
    }
  }
  return firstRule;
}

function packRules(heap: Heap, term: number): void {
  const starts = heap.u32(term + at.TERM_RULES, at.RULES + 1);
  starts[0] = term + at.TERM_BYTES;
  for (let rule = 0; rule < at.RULES; rule++) {
    const { points } = triangleRule(rule);
    const vectors = heap.f32(starts[rule], 4 * points.length);
    for (let i = 0; i < vectors.length; i++) vectors[i] = points[i >> 2];
    starts[rule + 1] = starts[rule] + vectors.byteLength;
  }
}

/** Returns the address of the packed term, one block that the caller frees. `row`, `column` and `transposed` play no part. */
export function packTerm(heap: Heap, term: Term<Panels>, options: PackOptions): number {
  const { k, targets, sources, weights, delay = 0 } = term;
  const quadrature = new PanelQuadrature(k, FLOAT32, options);
  const { origin, diagonal } = extentOf(term);
  const { lead = 0, farthest = diagonal } = options;
  const groupCount = Math.ceil((lead + sources.count) / 4);

  const address = heap.allocate(packedBytes(targets.count, sources.count));
  const targetsAt = address + at.TERM_BYTES + RULE_BYTES;
  const groupsAt = targetsAt + targets.count * at.TARGET_BYTES;
  const framesAt = groupsAt + groupCount * at.GROUP_BYTES;
  const groups = heap.f32(groupsAt, (groupCount * at.GROUP_BYTES) / 4);
  let firstRule: number;
  try {
    packPanels(heap.u32(groupsAt, groups.length + 2 * FRAME_LENGTH * sources.count), sources, lead, origin);
    firstRule = packReaches(groups, sources.radii, quadrature, lead, farthest);
  } catch (error) {
    heap.free(address);
    throw error;
  }
  packWeights(groups, term, lead);
  packTargets(heap, targetsAt, term, origin);
  packRules(heap, address);

  const general = hasLongPhases(term, farthest, quadrature.tolerance);
  const words = heap.u32(address, at.TERM_RULES / 4);
  words[at.TERM_TARGETS / 4] = targetsAt;
  words[at.TERM_TARGET_COUNT / 4] = targets.count;
  words[at.TERM_GROUPS / 4] = groupsAt;
  words[at.TERM_GROUP_COUNT / 4] = groupCount;
  words[at.TERM_FRAMES / 4] = framesAt - 8 * FRAME_LENGTH * lead;
  words[at.TERM_FIRST_RULE / 4] = firstRule;
  words[at.TERM_VARIANT / 4] =
    (weights.L || weights.Lp ? at.MONOPOLES : 0) |
    (weights.Lp || weights.Mp ? at.SLOPES : 0) |
    (general ? at.GENERAL : 0);

  const pieceRadius = Math.min(PIECE_PHASE / abs(k), largestOf(sources.radii));
  const numbers = heap.f64(address, at.TERM_BYTES / 8);
  numbers.set(k, at.TERM_K / 8);
  numbers.set(expI(scale(k, -delay)), at.TERM_ADVANCE / 8);
  numbers.set(origin, at.TERM_ORIGIN / 8);
  numbers[at.TERM_DELAY / 8] = delay;
  numbers[at.TERM_TOLERANCE / 8] = quadrature.tolerance;
  numbers[at.TERM_SERIES_RADII / 8] = SERIES_RADII;
  numbers[at.TERM_SERIES_RANGE / 8] = quadrature.seriesRange;
  numbers[at.TERM_PIECE_REACH / 8] = quadrature.reaches(pieceRadius)[at.RULES - 1];
  numbers[at.TERM_PIECE_RADIUS / 8] = pieceRadius;
  return address;
}
