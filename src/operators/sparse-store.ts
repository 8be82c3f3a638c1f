import type { Threads } from "../backends/backend.js";
import { HEAP_BYTES, SPARE_BYTES } from "../backends/wasm/heap.js";
import type { Pool } from "../backends/wasm/pool.js";
import { addScaled, type ComplexArray, complexArray } from "../linalg/complex-array.js";
import { addSparseProduct, type Sparse } from "./parts.js";

/** The tasks of a product. Their number does not follow the threads', and so neither does the rounding. */
const SHARES = 8;

/** Where a block's entries, its `starts` and its `rows` lie. */
interface Place {
  pool: Pool;
  values: number;
  starts: number;
  rows: number;
  height: number;
}

/** Keeps sparse blocks in the memory of the SIMD threads, which then share their products. */
export class SparseStore {
  private readonly places = new Map<ComplexArray, Place>();

  constructor(private readonly simd: Threads) {}

  /** Gives the array for the entries of a block, which the caller fills. One that no memory can hold stays outside. */
  allocate({ width, starts, rows }: Pick<Sparse, "width" | "starts" | "rows">): ComplexArray {
    const entries = width * rows.length;
    const bytes = 16 * entries + starts.byteLength + rows.byteLength;
    if (bytes > HEAP_BYTES - 2 * SPARE_BYTES) return complexArray(entries);
    const pool = this.simd.poolWithRoom(bytes + SPARE_BYTES);
    const values = pool.heap.allocate(bytes);
    const [startsAt, rowsAt] = [values + 16 * entries, values + 16 * entries + starts.byteLength];
    pool.heap.u32(startsAt, starts.length).set(starts);
    pool.heap.u32(rowsAt, rows.length).set(rows);
    let last = 0;
    for (let pair = 0; pair < rows.length; pair++) last = Math.max(last, rows[pair]);
    const array = pool.heap.f64(values, 2 * entries);
    this.places.set(array, { pool, values, starts: startsAt, rows: rowsAt, height: last + 1 });
    return array;
  }

  /** Adds to y the product of any block with x. */
  async addProduct(block: Sparse, x: ComplexArray, y: ComplexArray): Promise<void> {
    const place = this.places.get(block.values);
    const { row, column, width } = block;
    const groups = block.starts.length - 1;
    const bytes = 16 * (width * groups + SHARES * (place?.height ?? 0));
    if (!place || place.pool.heap.room < bytes) return addSparseProduct(block, x, y);
    const { pool, values, starts, rows, height } = place;
    const own = pool.heap.allocate(bytes);
    const sums = own + 16 * width * groups;
    try {
      pool.heap.f64(own, 2 * width * groups).set(x.subarray(2 * column, 2 * (column + width * groups)));
      const args = [starts, rows, values, groups, width, own, sums, height, SHARES];
      await pool.run({ kernel: "multiplySparse", tasks: SHARES, args });
      await pool.run({ kernel: "addShares", tasks: SHARES, args: [sums, height, SHARES] });
      addScaled(y.subarray(2 * row), [1, 0], pool.heap.f64(sums, 2 * height));
    } finally {
      pool.heap.free(own);
    }
  }

  dispose(): void {
    for (const { pool, values } of this.places.values()) pool.heap.free(values);
    this.places.clear();
  }
}
