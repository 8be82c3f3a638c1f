import {
  ELEMENT_QUADS,
  JOB_HEAD,
  NODE_QUADS,
  POINT_QUADS,
  VIEW_QUADS,
} from "../../src/backends/gpu/layout.js";
import { product } from "./elementary.js";
import { direction, inner, layers, scaled, wave } from "./green.js";
import type { Quad, Thread } from "./types.js";

/**
 * Adds the far part of a term over elements to a tile. A thread holds two rows of one column, and takes the cheapest
 * rule that serves. The pairs that `near` lists, by element and sorted by target, get nothing.
 * The job: the term's first and end row and column; k and k²; where the nodes and the points start in `sources`, and
 * whether there is a tile yet; then for each rule its first and end point, and where its basis values start.
 */
export function addElementTerm(
  this: Thread,
  job: Quad[],
  tile: Quad[],
  views: Quad[],
  sources: Quad[],
  near: Quad[],
): Quad {
  const block = job[0];
  const k = job[1];
  const flags = job[2];
  const rowPair = this.thread.x;
  const column = this.thread.y;
  const width = this.output.x;
  const own = column * width + rowPair;
  let sum: Quad = [0, 0, 0, 0];
  if (flags[2] > 0) sum = tile[own];
  if (column < block[2] || column >= block[3]) return sum;
  const nodeAt = flags[0] + NODE_QUADS * (column - block[2]);
  const node = sources[nodeAt];
  const weights = sources[nodeAt + 1];
  const elementAt = ELEMENT_QUADS * node[0];
  const centre = sources[elementAt];
  const lists = sources[elementAt + 1];
  const firstReaches = sources[elementAt + 2];
  const lastReaches = sources[elementAt + 3];

  for (let half = 0; half < 2; half++) {
    const row = 2 * rowPair + half;
    if (row >= block[0] && row < block[1]) {
      const target = row - block[0];
      const view = VIEW_QUADS * (centre[3] + target);
      const offset = views[view];
      const facing = views[view + 1];
      const factors = views[view + 2];
      const values = scaled(weights, factors[0], factors[1]);
      const slopes = scaled(weights, factors[2], factors[3]);
      const toCentre = direction(offset, centre);
      const distance = 1 / (toCentre[3] * offset[3]);
      const ruleAt = JOB_HEAD + countBeyond(firstReaches, distance) + countBeyond(lastReaches, distance);
      const rule = job[ruleAt];
      let points = rule[1] - rule[0];

      // This test is a little wider than the host's, and the list has the last word: rounding cannot change a pair.
      if (!(distance > lists[0])) {
        let low = lists[1];
        let high = lists[2];
        while (low < high) {
          const middle = Math.floor(0.5 * (low + high));
          const listed = near[middle];
          if (listed[0] === target) points = 0;
          if (listed[0] <= target) low = middle + 1;
          if (listed[0] >= target) high = middle;
        }
      }

      let re = 0;
      let im = 0;
      for (let q = 0; q < points; q++) {
        const pointAt = flags[1] + lists[3] + POINT_QUADS * (rule[0] + q);
        const basisAt = rule[2] + node[1] * points + q;
        const point = sources[pointAt];
        const normal = sources[pointAt + 1];
        const basis = job[basisAt];
        const e = direction(offset, point);
        const G = wave(offset, point, [e[3], facing[3]], k);
        const angles: Quad = [inner(e, normal), inner(e, facing), inner(normal, facing), e[3] * offset[3]];
        const weighted = layers(angles, values, slopes, k);
        const term = product(G[0], G[1], weighted[0], weighted[1]);
        re += point[3] * basis[0] * term[0];
        im += point[3] * basis[0] * term[1];
      }
      if (half === 0) sum = [sum[0] + re, sum[1] + im, sum[2], sum[3]];
      else sum = [sum[0], sum[1], sum[2] + re, sum[3] + im];
    }
  }
  return sum;
}

/** How many of four reaches lie beyond a distance. */
export function countBeyond(reaches: Quad, distance: number): number {
  let count = 0;
  if (reaches[0] > distance) count += 1;
  if (reaches[1] > distance) count += 1;
  if (reaches[2] > distance) count += 1;
  if (reaches[3] > distance) count += 1;
  return count;
}
