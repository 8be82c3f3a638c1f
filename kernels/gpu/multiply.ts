// A tile is stored by columns, two rows to a quad, so neighbouring threads read neighbouring memory.
import { CHUNK } from "../../src/backends/gpu/layout.js";
import { scaled } from "./green.js";
import type { Quad, Thread } from "./types.js";

/**
 * Two rows times one chunk of one vector. The vectors of a chunk lie in neighbouring threads, which share the
 * reading of the tile. `vectors` starts with their number and their length in quads, two entries to a quad.
 */
export function multiplyChunks(this: Thread, tile: Quad[], vectors: Quad[]): Quad {
  const head = vectors[0];
  const width = this.output.x;
  const rowPair = this.thread.x;
  const place = this.thread.y;
  const chunk = Math.floor((place + 0.5) / head[0]);
  const start = 1 + (place - chunk * head[0]) * head[1];
  const first = 0.5 * CHUNK * chunk;
  const end = Math.min(first + 0.5 * CHUNK, head[1]);
  let sum: Quad = [0, 0, 0, 0];
  for (let columnPair = first; columnPair < end; columnPair += 1) {
    const x = vectors[start + columnPair];
    const at = 2 * columnPair * width + rowPair;
    const left = tile[at];
    const right = tile[at + width];
    const a = scaled(left, x[0], x[1]);
    const b = scaled(right, x[2], x[3]);
    sum = [sum[0] + (a[0] + b[0]), sum[1] + (a[1] + b[1]), sum[2] + (a[2] + b[2]), sum[3] + (a[3] + b[3])];
  }
  return sum;
}

/** Adds up a tile's chunks, then the `earlier` tiles of its rows. Short sums at each level keep float32 accurate. */
export function sumChunks(this: Thread, chunks: Quad[], vectors: Quad[], earlier: Quad[]): Quad {
  const head = vectors[0];
  const width = this.output.x;
  const own = this.thread.y * this.output.x + this.thread.x;
  const count = Math.ceil((2 * head[1]) / CHUNK);
  let sum: Quad = [0, 0, 0, 0];
  for (let chunk = 0; chunk < count; chunk++) {
    const at = own + width * head[0] * chunk;
    const part = chunks[at];
    sum = [sum[0] + part[0], sum[1] + part[1], sum[2] + part[2], sum[3] + part[3]];
  }
  const before = earlier[own];
  return [sum[0] + before[0], sum[1] + before[1], sum[2] + before[2], sum[3] + before[3]];
}

/** Some rows of a tile. The job holds the first pair of rows, and the tile's number of them. */
export function copyRows(this: Thread, job: Quad[], tile: Quad[]): Quad {
  const range = job[0];
  const at = range[0] + range[1] * this.thread.y + this.thread.x;
  return tile[at];
}
