import { type Control, checkpoint } from "../../base/progress.js";
import { type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import type { Threads } from "../backend.js";
import { SPARE_BYTES } from "./heap.js";
import { FACTORS_BYTES, PACKING_BYTES, STRIP_COLUMNS, STRIP_ROW_BYTES, TILE_COLUMNS } from "./layout.js";
import type { Pool } from "./pool.js";
import { fromQuads, toQuads } from "./quads.js";

/** Vectors that share a pass over the factors, while a strip's part of each stays in the first-level cache. */
const TOGETHER = 16;

function padded(size: number): number {
  return TILE_COLUMNS * Math.ceil(size / TILE_COLUMNS);
}

function stripBytes(size: number): number {
  return Math.ceil(size / STRIP_COLUMNS) * padded(size) * STRIP_ROW_BYTES;
}

/** The memory that the factors of one matrix take: its strips, its pivots and the vectors of one thread. */
export function factorsBytes(size: number): number {
  return stripBytes(size) + padded(size) * (4 + 8 * TOGETHER) + FACTORS_BYTES;
}

/**
 * The LU factors in float32 of some square matrices, which must fit in one memory together. Their entries are added
 * row by row, and then all are factorised at once, on all threads.
 */
export class Factors {
  private readonly pool: Pool;
  private readonly address: number;
  private readonly records: number;
  private readonly vectors: number;
  private readonly blocks: { size: number; strips: number; first: number }[] = [];
  /** The bytes of one right side for each matrix. */
  private readonly stride: number;
  private readonly batch: number;

  constructor(simd: Threads, sizes: readonly number[]) {
    const { threads } = simd;
    const entries = sizes.reduce((sum, size) => sum + padded(size), 0);
    const strips = sizes.reduce((sum, size) => sum + stripBytes(size), 0);
    const bytes = threads * PACKING_BYTES + strips + 4 * entries + FACTORS_BYTES * sizes.length;
    this.stride = 8 * entries;
    this.batch = TOGETHER * Math.ceil(threads / sizes.length);
    this.pool = simd.poolWithRoom(bytes + this.batch * this.stride + SPARE_BYTES);
    const { heap } = this.pool;
    this.address = heap.allocate(bytes + this.batch * this.stride);
    this.vectors = this.address + bytes;
    let [at, first] = [this.address + threads * PACKING_BYTES, 0];
    heap.f32(at, strips / 4).fill(0);
    const pivots = at + strips;
    this.records = pivots + 4 * entries;
    for (const [index, size] of sizes.entries()) {
      heap.u32(this.records + FACTORS_BYTES * index, 4).set([padded(size), at, pivots + 4 * first, first]);
      this.blocks.push({ size, strips: at, first });
      at += stripBytes(size);
      first += padded(size);
    }
  }

  /** Adds `factor` times `entries` to a row of one matrix. */
  addToRow(matrix: number, row: number, entries: ComplexArray, factor = 1): void {
    const { size, strips } = this.blocks[matrix];
    const quads = this.pool.heap.f32(strips, stripBytes(size) / 4);
    const step = 2 * STRIP_COLUMNS;
    const apart = step * padded(size);
    for (let first = 0, start = step * row; first < 2 * size; first += step, start += apart) {
      for (let at = 0, end = Math.min(step, 2 * size - first); at < end; at += 2) {
        const to = start + at - ((at >> 1) & 3);
        quads[to] += factor * entries[first + at];
        quads[to + 4] += factor * entries[first + at + 1];
      }
    }
  }

  async factorise(control: Control): Promise<void> {
    const { blocks, records, address } = this;
    const largest = blocks.reduce((most, { size }) => Math.max(most, size), 0);
    for (let next = 0; next < largest; next += STRIP_COLUMNS) {
      await checkpoint(control, "factorising", 1 - (1 - next / largest) ** 3);
      await this.pool.run({
        kernel: "eliminateStrips",
        tasks: blocks.length * (next === 0 ? 1 : Math.ceil((largest - next) / STRIP_COLUMNS)),
        args: [records, blocks.length, next, address],
        signal: control.signal,
      });
    }
  }

  /** Each vector holds a right side for every matrix, one after another, and so does its solution. */
  async solve(vectors: readonly ComplexArray[]): Promise<ComplexArray[]> {
    const solutions: ComplexArray[] = [];
    for (let first = 0; first < vectors.length; first += this.batch)
      solutions.push(...(await this.solveBatch(vectors.slice(first, first + this.batch))));
    return solutions;
  }

  dispose(): void {
    this.pool.heap.free(this.address);
  }

  private async solveBatch(vectors: ComplexArray[]): Promise<ComplexArray[]> {
    const { pool, blocks, records, stride, vectors: x } = this;
    const eachPart = (all: ComplexArray[], copy: (part: ComplexArray, quads: Float32Array) => void): void => {
      for (const [v, vector] of all.entries()) {
        let at = 0;
        for (const { size, first } of blocks) {
          copy(
            vector.subarray(at, at + 2 * size),
            pool.heap.f32(x + v * stride + 8 * first, 2 * padded(size)),
          );
          at += 2 * size;
        }
      }
    };
    eachPart(vectors, toQuads);
    const together = Math.ceil((vectors.length * TOGETHER) / this.batch);
    await pool.run({
      kernel: "substitute",
      tasks: blocks.length * Math.ceil(vectors.length / together),
      args: [records, blocks.length, x, stride, vectors.length, together],
    });
    const solutions = vectors.map(({ length }) => complexArray(length / 2));
    eachPart(solutions, (part, quads) => fromQuads(quads, part));
    return solutions;
  }
}
