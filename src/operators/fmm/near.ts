// The exact entries of a term, in strips of rows. A strip packs only the panels that it meets, and may lie in
// any memory, so the whole is not bound by the 4 GiB of one.

import type { Threads } from "../../backends/backend.js";
import { isOverElements, type Term } from "../../backends/term.js";
import { QUAD_BYTES } from "../../backends/wasm/layout.js";
import { type PackOptions, packedBytes, packTerm } from "../../backends/wasm/pack.js";
import { packElementTerm } from "../../backends/wasm/pack-elements.js";
import type { Job, Pool } from "../../backends/wasm/pool.js";
import type { Control } from "../../base/progress.js";
import type { IntegrationOptions } from "../../integrals/options.js";
import type { ComplexArray } from "../../linalg/complex-array.js";
import type { Panels } from "../../mesh/panels.js";
import type { Elements } from "../../space/elements.js";
import { widthOf } from "../../space/space.js";
import { selectTerm } from "../select.js";
import * as at from "./layout.js";
import type { Couple } from "./plan.js";
import { gatherQuads, itemsIn } from "./slots.js";

/** Rows, as slots, and the ranges of quads of columns that they meet: a first and an end each. */
export interface Block {
  first: number;
  rows: number;
  runs: number[];
  /** In quads. */
  width: number;
}

function blockBytes({ rows, width }: Block): number {
  return rows * width * QUAD_BYTES;
}

/** What a strip takes, with room for `vectors`. It meets about twice as many columns as it has rows. */
export function stripBytes(blocks: Block[], vectors: number): number {
  return blocks.reduce(
    (sum, block) => sum + blockBytes(block) + 12 * block.width + 40 * vectors * block.rows,
    0,
  );
}

/** The blocks of a couple, in strips whose entries take about `bytes`. */
export function stripsOf({ near, rows, columns }: Couple, bytes: number): Block[][] {
  near.sortBy(1, columns.boxes.length);
  const starts = near.sortBy(0, rows.boxes.length);
  const strips: Block[][] = [];
  let room = 0;
  for (const leaf of rows.boxes) {
    const runs: number[] = [];
    let width = 0;
    for (let record = starts[leaf.index]; record < starts[leaf.index + 1]; record++) {
      const { first, end } = columns.boxes[near.words[2 * record + 1]];
      if (runs[runs.length - 1] === first) runs[runs.length - 1] = end;
      else runs.push(first, end);
      width += end - first;
    }
    const most = 4 * Math.max(1, Math.floor(Math.min(at.MOST_BLOCK_ROWS, bytes / (width * QUAD_BYTES)) / 4));
    for (let done = 0; width > 0 && done < leaf.count; done += most) {
      const block = { first: 4 * leaf.first + done, rows: Math.min(most, leaf.count - done), runs, width };
      if (blockBytes(block) > room) {
        strips.push([]);
        room = bytes;
      }
      strips[strips.length - 1].push(block);
      room -= blockBytes(block);
    }
  }
  return strips;
}

/** The slots that some blocks meet, and the place among them of each quad of the tree. */
function columnsOf(blocks: Block[], slots: Int32Array): { columns: Int32Array; places: Int32Array } {
  const places = new Int32Array(slots.length / 4);
  for (const { runs } of blocks)
    for (let run = 0; run < runs.length; run += 2) places.fill(1, runs[run], runs[run + 1]);
  const columns = new Int32Array(4 * places.reduce((sum, met) => sum + met, 0));
  for (let quad = 0, place = 0; quad < places.length; quad++) {
    if (!places[quad]) continue;
    for (let lane = 0; lane < 4; lane++) columns[4 * place + lane] = slots[4 * quad + lane];
    places[quad] = place++;
  }
  return { columns, places };
}

export class Strip {
  private readonly pool: Pool;
  private readonly address: number;
  private readonly rows: Int32Array;
  private readonly columns: Int32Array;
  private readonly count: number;
  private readonly records: number;
  private readonly x: number;
  private readonly y: number;
  private readonly offsets: { row: number; column: number };

  /** It has room for products with `vectors` at a time. */
  constructor(
    backend: Threads,
    private readonly couple: Couple,
    private readonly term: Term,
    blocks: Block[],
    vectors: number,
  ) {
    const { columns, places } = columnsOf(blocks, couple.columns.slots);
    this.columns = columns;
    this.rows = new Int32Array(blocks.reduce((sum, { rows }) => sum + 4 * Math.ceil(rows / 4), 0));
    this.count = blocks.length;
    this.offsets = { row: term.row ?? 0, column: term.column ?? 0 };
    const entryBytes = blocks.reduce((sum, block) => sum + blockBytes(block), 0);
    const listBytes = blocks.reduce((sum, { width }) => sum + at.BLOCK_BYTES + 4 * width, 0);
    const [xBytes, yBytes] = [8 * vectors * columns.length, 16 * vectors * this.rows.length];
    const bytes = entryBytes + xBytes + yBytes + listBytes;
    const longest = Math.max(columns.length, this.rows.length);
    this.pool = backend.poolWithRoom(bytes + packedBytes(longest, longest) + 2 ** 16);
    this.address = this.pool.heap.allocate(bytes);
    this.x = this.address + entryBytes;
    this.y = this.x + xBytes;
    this.records = this.y + yBytes;

    const words = this.pool.heap.u32(this.records, listBytes / 4);
    let [entries, list, row] = [this.address, (this.count * at.BLOCK_BYTES) / 4, 0];
    for (const [index, block] of blocks.entries()) {
      const record = (index * at.BLOCK_BYTES) / 4;
      words[record + at.BLOCK_FIRST / 4] = row;
      words[record + at.BLOCK_ROWS / 4] = block.rows;
      words[record + at.BLOCK_QUADS / 4] = this.records + 4 * list;
      words[record + at.BLOCK_WIDTH / 4] = block.width;
      words[record + at.BLOCK_ENTRIES / 4] = entries;
      for (let run = 0; run < block.runs.length; run += 2) {
        for (let quad = block.runs[run]; quad < block.runs[run + 1]; quad++)
          words[list++] = QUAD_BYTES * places[quad];
      }
      for (let slot = 0; slot < block.rows || slot % 4; slot++)
        this.rows[row++] = couple.rows.slots[block.first + slot];
      entries += blockBytes(block);
    }
  }

  async fill(options: IntegrationOptions & Control): Promise<void> {
    const { pool, count, term } = this;
    const { farthest } = this.couple;
    const blocks: number[] = [];
    try {
      const call = isOverElements(term)
        ? this.packElements(term, { ...options, farthest }, blocks)
        : this.packPanels(term as Term<Panels>, { ...options, farthest }, blocks);
      await pool.run({
        ...options,
        ...call,
        tasks: Math.ceil(count / at.BLOCKS_PER_TASK),
        stage: "assembling",
      });
    } finally {
      for (const block of blocks) pool.heap.free(block);
    }
  }

  async addProducts(
    vectors: readonly ComplexArray[],
    products: ComplexArray[],
    control: Control,
  ): Promise<void> {
    const { pool, rows, columns, count, x, y, offsets } = this;
    const [xStride, yStride] = [8 * columns.length, 16 * rows.length];
    for (const [v, vector] of vectors.entries())
      gatherQuads(vector, offsets.column, columns, pool.heap.f32(x + v * xStride, xStride / 4));
    const sums = pool.heap.f64(y, (vectors.length * yStride) / 8).fill(0);
    await pool.run({
      ...control,
      kernel: "multiplyBlocks",
      tasks: Math.ceil(count / at.BLOCKS_PER_TASK),
      args: [this.records, count, x, xStride, y, yStride, vectors.length],
    });
    for (const [v, product] of products.entries())
      addRows(sums.subarray((v * yStride) / 8), rows, offsets.row, product);
  }

  dispose(): void {
    this.pool.heap.free(this.address);
  }

  /** Returns the call that fills the blocks. What it allocates is listed in `blocks`, for the caller to free. */
  private packPanels(
    term: Term<Panels>,
    options: PackOptions,
    blocks: number[],
  ): Pick<Job, "kernel" | "args"> {
    blocks.push(
      packTerm(this.pool.heap, selectTerm(term, itemsIn(this.rows), itemsIn(this.columns)), options),
    );
    return {
      kernel: "fillBlocks",
      args: [this.records, this.count, blocks[0], Number(term.transposed ?? false)],
    };
  }

  private packElements(
    term: Term<Elements>,
    options: PackOptions,
    blocks: number[],
  ): Pick<Job, "kernel" | "args"> {
    const { heap } = this.pool;
    const width = widthOf(term.sources);
    const nodes = this.columns.filter((node) => node >= 0);
    blocks.push(packElementTerm(heap, selectTerm(term, itemsIn(this.rows), nodes), options));
    blocks.push(heap.allocate(4 * this.columns.length));
    let element = 0;
    const owners = this.columns.map((node) => (node >= 0 && node % width === 0 ? element++ : -1));
    heap.u32(blocks[1], owners.length).set(owners);
    return { kernel: "fillElementBlocks", args: [this.records, this.count, ...blocks] };
  }
}

function addRows(sums: Float64Array, slots: Int32Array, offset: number, product: ComplexArray): void {
  for (let slot = 0; slot < slots.length; slot++) {
    if (slots[slot] < 0) continue;
    product[2 * (offset + slots[slot])] += sums[2 * slot];
    product[2 * (offset + slots[slot]) + 1] += sums[2 * slot + 1];
  }
}
