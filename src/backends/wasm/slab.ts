import { type Control, portion } from "../../base/progress.js";
import type { IntegrationOptions } from "../../integrals/options.js";
import type { ComplexArray } from "../../linalg/complex-array.js";
import type { Panels } from "../../mesh/panels.js";
import type { Elements } from "../../space/elements.js";
import { type Timings, timed } from "../backend.js";
import { blockOf, isOverElements, isOverPanels, type Term, type TermSum } from "../term.js";
import { FAR_TILE } from "./element-layout.js";
import { PRODUCT_ROWS, QUAD_BYTES, TILE_TARGETS } from "./layout.js";
import { packTerm } from "./pack.js";
import { packElementTerm } from "./pack-elements.js";
import type { Job, Pool } from "./pool.js";
import { fromQuads, toQuads } from "./quads.js";

/** Vectors in one pass over the matrix. */
export const MOST_VECTORS = 64;

export function rowBytes(columns: number): number {
  return QUAD_BYTES * Math.ceil(columns / 4);
}

/** Rows of a dense matrix that lie in one pool's memory. */
export class Slab {
  private readonly stride: number;
  /** Products take rows four at a time. The spare ones are never read back. */
  private readonly paddedRows: number;
  private readonly address: number;

  constructor(
    private readonly pool: Pool,
    private readonly timings: Timings,
    readonly rows: number,
    columns: number,
  ) {
    this.stride = rowBytes(columns);
    this.paddedRows = 4 * Math.ceil(rows / 4);
    this.address = pool.heap.allocate(this.paddedRows * this.stride);
  }

  async fill({ terms }: TermSum, options: IntegrationOptions & Control): Promise<void> {
    const { pool, address, stride, rows } = this;
    // A first term that covers every row clears each as it comes to it, which saves a pass over the memory.
    const clearing =
      terms.length > 0 && isOverPanels(terms[0]) && !terms[0].transposed && terms[0].targets.count === rows;
    if (!clearing) {
      await pool.run({
        kernel: "clearRows",
        tasks: Math.ceil(rows / TILE_TARGETS),
        args: [address, stride, rows],
      });
    }
    for (const [index, term] of terms.entries()) {
      const control = portion(options, index / terms.length, (index + 1) / terms.length);
      if (isOverElements(term)) await this.addElements(term, { ...options, ...control });
      else if (isOverPanels(term))
        await this.addPanels(term, clearing && index === 0, { ...options, ...control });
    }
  }

  /** Writes the products with `vectors` into `products`, from entry `row` on. */
  async multiply(
    vectors: readonly ComplexArray[],
    products: ComplexArray[],
    row: number,
    precisely: boolean,
  ): Promise<void> {
    const { pool, address, stride, paddedRows, timings } = this;
    const { heap } = pool;
    const bytes = precisely ? 2 * stride : stride;
    const x = heap.allocate(vectors.length * (bytes + 16 * paddedRows));
    const y = x + vectors.length * bytes;
    const kernel = precisely ? "multiplyRowsPrecisely" : "multiplyRows";
    try {
      await timed(timings, "upload", () => {
        for (const [v, vector] of vectors.entries())
          toQuads(vector, heap[precisely ? "f64" : "f32"](x + v * bytes, stride / 4));
        heap.f64(y, 2 * paddedRows * vectors.length).fill(0);
      });
      const args = [address, stride, paddedRows, x, y, vectors.length];
      await timed(timings, "kernel", () =>
        pool.run({ kernel, tasks: Math.ceil(paddedRows / PRODUCT_ROWS), args }),
      );
      await timed(timings, "readback", () => {
        for (const [v, product] of products.entries())
          product.set(heap.f64(y + 16 * paddedRows * v, 2 * this.rows), 2 * row);
      });
    } finally {
      heap.free(x);
    }
  }

  readRow(row: number, entries: ComplexArray): void {
    fromQuads(this.pool.heap.f32(this.address + row * this.stride, this.stride / 4), entries);
  }

  dispose(): void {
    this.pool.heap.free(this.address);
  }

  private async addPanels(
    term: Term<Panels>,
    clear: boolean,
    options: IntegrationOptions & Control,
  ): Promise<void> {
    const { pool, stride, timings } = this;
    const { row, rows, column } = blockOf(term);
    const lead = term.transposed ? 0 : column % 4;
    const packed = await timed(timings, "upload", () => packTerm(pool.heap, term, { ...options, lead }));
    const start = this.address + row * stride;
    const call = term.transposed
      ? { kernel: "addTransposedBlock", args: [packed, start, stride, column, rows] }
      : { kernel: "addBlock", args: [packed, start, stride, rowBytes(column - lead), Number(clear)] };
    await this.assemble(packed, { ...options, ...call, tasks: Math.ceil(term.targets.count / TILE_TARGETS) });
  }

  private async addElements(term: Term<Elements>, options: IntegrationOptions & Control): Promise<void> {
    const { pool, stride, timings } = this;
    const { row, rows, column } = blockOf(term);
    const packed = await timed(timings, "upload", () => packElementTerm(pool.heap, term, options));
    const args = [packed, this.address + row * stride, stride, column];
    await this.assemble(packed, {
      ...options,
      kernel: "addElementBlock",
      args,
      tasks: Math.ceil(rows / FAR_TILE),
    });
  }

  /** Runs the job of a packed term, and frees that. */
  private async assemble(packed: number, job: Job): Promise<void> {
    try {
      await timed(this.timings, "kernel", () => this.pool.run({ ...job, stage: "assembling" }));
    } finally {
      this.pool.heap.free(packed);
    }
  }
}
