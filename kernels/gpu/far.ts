import { JOB_HEAD, SOURCE_QUADS, VIEW_QUADS } from "../../src/backends/gpu/layout.js";
import { product } from "./elementary.js";
import { direction, inner, layers, scaled, wave } from "./green.js";
import type { Quad, Thread } from "./types.js";

/**
 * Adds a term to a tile. A thread holds two rows of one column, and runs the same Gauss rule for every entry.
 * The few entries within a source's reach are then replaced from `near`, where they are sorted by target.
 * The job: the term's first and end row and column; k and k²; the points, transposed, whether there is a tile yet.
 */
export function addTerm(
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

  for (let half = 0; half < 2; half++) {
    const row = 2 * rowPair + half;
    if (row >= block[0] && row < block[1]) {
      const target = flags[1] > 0 ? column - block[2] : row - block[0];
      const source = SOURCE_QUADS * (flags[1] > 0 ? row - block[0] : column - block[2]);
      const centre = sources[source];
      const u = sources[source + 1];
      const v = sources[source + 2];
      const normal = sources[source + 3];
      const view = VIEW_QUADS * (centre[3] + target);
      const offset = views[view];
      const facing = views[view + 1];
      const factors = views[view + 2];
      const valueWeights = sources[source + 4];
      const slopeWeights = sources[source + 5];
      const values = scaled(valueWeights, factors[0], factors[1]);
      const slopes = scaled(slopeWeights, factors[2], factors[3]);
      const alignment = inner(normal, facing);

      let re = 0;
      let im = 0;
      for (let q = 0; q < flags[0]; q++) {
        const node = job[JOB_HEAD + q];
        const point: Quad = [
          centre[0] + node[0] * u[0] + node[1] * v[0],
          centre[1] + node[0] * u[1] + node[1] * v[1],
          centre[2] + node[0] * u[2] + node[1] * v[2],
          0,
        ];
        const e = direction(offset, point);
        const G = wave(offset, point, [e[3], facing[3]], k);
        const angles: Quad = [inner(e, normal), inner(e, facing), alignment, e[3] * offset[3]];
        const weighted = layers(angles, values, slopes, k);
        const term = product(G[0], G[1], weighted[0], weighted[1]);
        re += node[2] * term[0];
        im += node[2] * term[1];
      }

      // This test is a little wider than the host's, and the list has the last word: rounding cannot drop a pair.
      const apart: Quad = [
        offset[0] - centre[0] * offset[3],
        offset[1] - centre[1] * offset[3],
        offset[2] - centre[2] * offset[3],
        0,
      ];
      if (Math.sqrt(inner(apart, apart)) <= u[3] * offset[3]) {
        let low = v[3];
        let high = normal[3];
        while (low < high) {
          const middle = Math.floor(0.5 * (low + high));
          const listed = near[middle];
          if (listed[2] === target) {
            re = listed[0];
            im = listed[1];
          }
          if (listed[2] <= target) low = middle + 1;
          if (listed[2] >= target) high = middle;
        }
      }
      if (half === 0) sum = [sum[0] + re, sum[1] + im, sum[2], sum[3]];
      else sum = [sum[0], sum[1], sum[2] + re, sum[3] + im];
    }
  }
  return sum;
}
