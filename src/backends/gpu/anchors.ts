// Float32 cannot hold a position and a small distance from it at once. So sources are grouped round anchors,
// and each target's offset, phase and 1/r from each anchor are formed here in float64.
import type { Complex } from "../../linalg/complex.js";
import { boundsOf, sequence } from "../../mesh/measure.js";
import { gather, type Panels } from "../../mesh/panels.js";
import { OPERATOR_NAMES, type Term } from "../term.js";
import { SOURCE_QUADS, VIEW_QUADS } from "./layout.js";
import type { Neighbours } from "./neighbours.js";

export const FLOAT32_EPSILON = 2 ** -23;

/** The decay across a group, in nepers, that float32 holds with room to spare. */
const MOST_DECAY = 20;

export interface Anchor {
  centre: number[];
  /** A distance within which all its panels lie. */
  size: number;
  members: Uint32Array;
}

/** Halves the sources until rounding within a group is below the tolerance, in panel radii and in phase. */
export function findAnchors(
  sources: Pick<Panels, "count" | "centres" | "radii">,
  k: Complex,
  tolerance: number,
): Anchor[] {
  const span = Math.max(8, tolerance / (4 * FLOAT32_EPSILON));
  const waveLimit = Math.min(span / Math.abs(k[0]), MOST_DECAY / Math.abs(k[1]));
  const anchors: Anchor[] = [];
  const pending = [sequence(sources.count)];
  for (let members = pending.pop(); members; members = pending.pop()) {
    const { low, high } = boundsOf(gather(sources.centres, 3, members));
    const sides = high.map((value, axis) => value - low[axis]);
    const centre = high.map((value, axis) => (value + low[axis]) / 2);
    const radius = Math.hypot(...sides) / 2;
    let smallest = Number.POSITIVE_INFINITY;
    let largest = 0;
    for (const source of members) {
      smallest = Math.min(smallest, sources.radii[source]);
      largest = Math.max(largest, sources.radii[source]);
    }
    const axis = sides.indexOf(Math.max(...sides));
    const isBelow = (source: number) => sources.centres[3 * source + axis] < centre[axis];
    const below = radius > Math.min(span * smallest, waveLimit) ? members.filter(isBelow) : undefined;
    if (below?.length)
      pending.push(
        below,
        members.filter((source) => !isBelow(source)),
      );
    else anchors.push({ centre, size: radius + largest, members });
  }
  return anchors;
}

/** Every target as seen from every anchor, with e^{ik(R − delay)}/σ taken into its value and slope. */
export function packViews({ targets, value, slope, k, delay = 0 }: Term, anchors: Anchor[]): Float32Array {
  const { count, centres, normals } = targets;
  const views = new Float32Array(4 * VIEW_QUADS * count * anchors.length);
  let at = 0;
  for (const { centre, size } of anchors) {
    for (let target = 0; target < count; target++, at += 4 * VIEW_QUADS) {
      const x = centres[3 * target] - centre[0];
      const y = centres[3 * target + 1] - centre[1];
      const z = centres[3 * target + 2] - centre[2];
      const R = Math.sqrt(x * x + y * y + z * z);
      const inverse = 1 / Math.max(R, size);
      views[at] = x * inverse;
      views[at + 1] = y * inverse;
      views[at + 2] = z * inverse;
      views[at + 3] = inverse;
      if (normals) for (let axis = 0; axis < 3; axis++) views[at + 4 + axis] = normals[3 * target + axis];
      views[at + 7] = R * inverse;
      const magnitude = inverse * Math.exp(-k[1] * (R - delay));
      const re = magnitude * Math.cos(k[0] * (R - delay));
      const im = magnitude * Math.sin(k[0] * (R - delay));
      for (let part = 0; part < 2; part++) {
        const factors = part === 0 ? value : slope;
        const factorRe = factors ? factors[2 * target] : 1;
        const factorIm = factors ? factors[2 * target + 1] : 0;
        views[at + 8 + 2 * part] = re * factorRe - im * factorIm;
        views[at + 9 + 2 * part] = re * factorIm + im * factorRe;
      }
    }
  }
  return views;
}

/** The sources about their anchors, with area/4π taken into their weights. */
export function packSources(
  term: Term<Panels>,
  anchors: Anchor[],
  { starts, reaches }: Neighbours,
): Float32Array {
  const { count, corners, centres, normals, areas } = term.sources;
  const weights = OPERATOR_NAMES.map((name) => term.weights[name]);
  const packed = new Float32Array(4 * SOURCE_QUADS * count);
  for (const [index, { centre, members }] of anchors.entries()) {
    for (const source of members) {
      const at = 4 * SOURCE_QUADS * source;
      for (let axis = 0; axis < 3; axis++) {
        const corner = 9 * source + axis;
        packed[at + axis] = centres[3 * source + axis] - centre[axis];
        packed[at + 4 + axis] = corners[corner + 3] - corners[corner];
        packed[at + 8 + axis] = corners[corner + 6] - corners[corner];
        packed[at + 12 + axis] = normals[3 * source + axis];
      }
      packed[at + 3] = index * term.targets.count;
      packed[at + 7] = 1.01 * reaches[source];
      packed[at + 11] = starts[source];
      packed[at + 15] = starts[source + 1];
      for (let part = 0; part < 8; part++) {
        const weight = weights[part >> 1]?.[2 * source + (part & 1)] ?? 0;
        packed[at + 16 + part] = (weight * areas[source]) / (4 * Math.PI);
      }
    }
  }
  return packed;
}
