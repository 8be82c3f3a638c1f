// The listed pairs, a thread for each piece of a panel, in the panel's own frame.
// A job here holds: the number of records and of terms or points; k and k²; nothing; the rule.
import { JOB_HEAD, PAIR_QUADS, RULE_QUADS, SERIES_QUADS } from "../../src/backends/gpu/layout.js";
import { arctangent, logarithm, product } from "./elementary.js";
import { direction, inner, layers, wave } from "./green.js";
import type { Pair, Quad, Thread } from "./types.js";

/** i₋₃ and i₋₁ along an edge, in forms that neither cancel nor fail in line with it. `ends` are x₀, x₁, r₀, r₁. */
export function singularPrimitives(ends: Quad, a2: number): Pair {
  const x0 = ends[0];
  const x1 = ends[1];
  const r0 = ends[2];
  const r1 = ends[3];
  const reach0 = r0 + Math.abs(x0);
  const reach1 = r1 + Math.abs(x1);
  const beside = x0 * x1 > 0;
  const rise = beside ? (x1 - x0) * (x1 + x0) : x1 / r1 - x0 / r0;
  const run = beside ? r0 * r1 * (x1 * r0 + x0 * r1) : a2;
  const ratio = beside ? Math.max(reach0, reach1) / Math.min(reach0, reach1) : (reach0 * reach1) / a2;
  return [rise / run, logarithm(Math.max(ratio, 1))];
}

/** The analytic series, as src/integrals/series.ts arranges it. Lengths are in units of the farthest corner. */
export function integrateBySeries(this: Thread, job: Quad[], pieces: Quad[]): Quad {
  const counts = job[0];
  const index = this.thread.y * this.output.x + this.thread.x;
  if (index >= counts[0]) return [0, 0, 0, 0];
  const at = SERIES_QUADS * index;
  const head = pieces[at];
  const values = pieces[at + 4];
  const slopes = pieces[at + 5];
  const y = Math.abs(head[0]);
  const s = Math.sign(head[0]);
  const k2 = product(head[2], head[3], head[2], head[3]);
  // Sums over the edges: H and H_y; then what they do not give of L′ and M′.
  let Hs: Quad = [0, 0, 0, 0];
  let rest: Quad = [0, 0, 0, 0];

  for (let side = 1; side < 4; side++) {
    const edge = pieces[at + side];
    const z = edge[2];
    const a2 = Math.max(y * y + z * z, 1e-30);
    const r0 = Math.sqrt(edge[0] * edge[0] + a2);
    const r1 = Math.sqrt(edge[1] * edge[1] + a2);
    const singular = singularPrimitives([edge[0], edge[1], r0, r1], a2);
    const w = arctangent(z * edge[1], a2 + y * r1) - arctangent(z * edge[0], a2 + y * r0);
    // On entering turn q: i_{q−3}, i_{q−2}; D_{q−1}, D_q; x r^{q−1} at both ends; c_{q−1}.
    let I: Pair = [0, singular[1]];
    let D: Pair = [0, z * singular[1] - y * w];
    let ends: Pair = [edge[0], edge[1]];
    let c: Pair = [1, 0];
    let H: Quad = [-D[1], 0, w, 0];
    let UQ: Quad = [singular[1], 0, -singular[0], 0];
    for (let turn = 1; turn < counts[1]; turn++) {
      const q = turn;
      const nextI = (ends[1] - ends[0] + (q - 1) * a2 * I[0]) / q;
      const nextD = z * nextI + y * y * D[0];
      const toH = nextD / (q + 1);
      const toHy = y * D[0];
      const toQ = (q - 1) * I[0];
      c = product(c[0], c[1], -head[3] / q, head[2] / q);
      H = [H[0] - c[0] * toH, H[1] - c[1] * toH, H[2] - c[0] * toHy, H[3] - c[1] * toHy];
      UQ = [UQ[0] + c[0] * nextI, UQ[1] + c[1] * nextI, UQ[2] + c[0] * toQ, UQ[3] + c[1] * toQ];
      I = [I[1], nextI];
      D = [D[1], nextD];
      ends = [ends[0] * r0, ends[1] * r1];
    }
    const tilt = head[0] * edge[3] - z * head[1];
    Hs = [Hs[0] + H[0], Hs[1] + H[1], Hs[2] + H[2], Hs[3] + H[3]];
    rest = [
      rest[0] - edge[3] * UQ[0],
      rest[1] - edge[3] * UQ[1],
      rest[2] + tilt * UQ[2],
      rest[3] + tilt * UQ[3],
    ];
  }

  const k2H = product(k2[0], k2[1], Hs[0], Hs[1]);
  const L = product(values[0], values[1], Hs[0], Hs[1]);
  const M = product(values[2], values[3], -s * Hs[2], -s * Hs[3]);
  const Lp = product(slopes[0], slopes[1], rest[0] + s * head[1] * Hs[2], rest[1] + s * head[1] * Hs[3]);
  const Mp = product(slopes[2], slopes[3], rest[2] + head[1] * k2H[0], rest[3] + head[1] * k2H[1]);
  return [L[0] + M[0] + Lp[0] + Mp[0], L[1] + M[1] + Lp[1] + Mp[1], 0, 0];
}

/** A Gauss rule, with the piece's centroid as the anchor. */
export function integrateByRule(this: Thread, job: Quad[], pieces: Quad[]): Quad {
  const counts = job[0];
  const k = job[1];
  const index = this.thread.y * this.output.x + this.thread.x;
  if (index >= counts[0]) return [0, 0, 0, 0];
  const at = RULE_QUADS * index;
  const offset = pieces[at];
  const facing = pieces[at + 1];
  const edges = pieces[at + 2];
  const values = pieces[at + 3];
  const slopes = pieces[at + 4];
  let re = 0;
  let im = 0;
  for (let q = 0; q < counts[1]; q++) {
    const node = job[JOB_HEAD + q];
    const point: Quad = [
      node[0] * edges[0] + node[1] * edges[2],
      node[0] * edges[1] + node[1] * edges[3],
      0,
      0,
    ];
    const e = direction(offset, point);
    const G = wave(offset, point, [e[3], facing[3]], k);
    const angles: Quad = [e[2], inner(e, facing), facing[2], e[3] * offset[3]];
    const weighted = layers(angles, values, slopes, k);
    const term = product(G[0], G[1], weighted[0], weighted[1]);
    re += node[2] * term[0];
    im += node[2] * term[1];
  }
  return [re, im, 0, 0];
}

/** Each pair's entry, as the sum of its pieces, and its target. */
export function sumPieces(this: Thread, job: Quad[], pairs: Quad[], bySeries: Quad[], byRule: Quad[]): Quad {
  const counts = job[0];
  const index = this.thread.y * this.output.x + this.thread.x;
  if (index >= counts[0]) return [0, 0, 0, 0];
  const at = PAIR_QUADS * index;
  const head = pairs[at];
  const ranges = pairs[at + 1];
  let re = head[0];
  let im = head[1];
  for (let piece = ranges[0]; piece < ranges[1]; piece += 1) {
    const part = bySeries[piece];
    re += part[0];
    im += part[1];
  }
  for (let other = ranges[2]; other < ranges[3]; other += 1) {
    const part = byRule[other];
    re += part[0];
    im += part[1];
  }
  return [re, im, head[2], 0];
}
