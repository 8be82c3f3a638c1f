import { InputError } from "../../base/errors.js";
import { host } from "../../base/host.js";
import { type Control, portion } from "../../base/progress.js";
import { WASM_BASE64 } from "../../generated/wasm.js";
import type { IntegrationOptions } from "../../integrals/options.js";
import { FLOAT32 } from "../../integrals/panel-rules.js";
import { complexArray } from "../../linalg/complex-array.js";
import { type Backend, type DenseMatrix, noTimings, type Timings, timed } from "../backend.js";
import { cutBlock, type TermSum } from "../term.js";
import { HEAP_BYTES } from "./heap.js";
import { packedBytes } from "./pack.js";
import { Pool } from "./pool.js";
import { MOST_VECTORS, rowBytes, Slab } from "./slab.js";

const MOST_THREADS = 1024;

let compiled: Promise<WebAssembly.Module> | undefined;

function compile(): Promise<WebAssembly.Module> {
  const text = atob(WASM_BASE64);
  const binary = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
  return WebAssembly.compile(binary);
}

/** Float32 SIMD kernels on threads. A memory ends at 4 GiB, so a larger matrix spreads over several pools. */
export class WasmBackend implements Backend {
  readonly name = "wasm";
  readonly device: string;
  readonly software = false;
  readonly multipoles = true;
  readonly entryBytes = 8;
  readonly defaultTolerance: number = FLOAT32.defaultTolerance;
  private readonly pools: Pool[] = [];

  constructor(
    private readonly module: WebAssembly.Module,
    readonly threads: number,
    readonly timings: Timings,
    /** The most bytes of a matrix in one memory. */
    private readonly slabBytes: number,
  ) {
    this.device = `${threads} SIMD thread${threads > 1 ? "s" : ""}`;
  }

  get idleBytes(): number {
    return this.pools.reduce((sum, { heap }) => sum + heap.idle, 0);
  }

  async simd(): Promise<this> {
    return this;
  }

  poolWithRoom(bytes: number): Pool {
    let pool = this.pools.find(({ heap }) => heap.room >= bytes);
    if (!pool) {
      pool = new Pool(this.module, this.threads);
      this.pools.push(pool);
    }
    return pool;
  }

  async assemble(sum: TermSum, options: IntegrationOptions & Control = {}): Promise<DenseMatrix> {
    const { rows, columns } = sum;
    const stride = rowBytes(columns);
    const longest = Math.max(rows, columns);
    const workspace =
      2 ** 25 + Math.max(packedBytes(longest, longest), MOST_VECTORS * (2 * stride + 16 * rows));
    const slabRows = Math.max(
      4,
      4 * Math.floor(Math.min(this.slabBytes, HEAP_BYTES - workspace) / (4 * stride)),
    );
    const slabs: Slab[] = [];
    const dispose = (): void => {
      for (const slab of slabs.splice(0)) slab.dispose();
    };
    try {
      for (let row = 0; row < rows; row += slabRows) {
        const block = cutBlock(sum, { row, rows: Math.min(slabRows, rows - row), column: 0, columns });
        const slab = new Slab(
          this.poolWithRoom(block.rows * stride + workspace),
          this.timings,
          block.rows,
          columns,
        );
        slabs.push(slab);
        await slab.fill(block, { ...options, ...portion(options, row / rows, (row + block.rows) / rows) });
      }
    } catch (error) {
      dispose();
      throw error;
    }
    return {
      rows,
      columns,
      async multiply(vectors, precisely = false) {
        const products = vectors.map(() => complexArray(rows));
        for (let from = 0; from < vectors.length; from += MOST_VECTORS) {
          for (const [index, slab] of slabs.entries()) {
            const to = from + MOST_VECTORS;
            await slab.multiply(
              vectors.slice(from, to),
              products.slice(from, to),
              index * slabRows,
              precisely,
            );
          }
        }
        return products;
      },
      readRows: (first, count) =>
        timed(this.timings, "readback", () => {
          const entries = complexArray(count * columns);
          for (let row = first, at = 0; row < first + count; row++, at += 2 * columns) {
            slabs[Math.floor(row / slabRows)].readRow(row % slabRows, entries.subarray(at, at + 2 * columns));
          }
          return entries;
        }),
      dispose,
    };
  }

  async close(): Promise<void> {
    await Promise.all(this.pools.splice(0).map((pool) => pool.close()));
  }
}

export async function openWasmBackend(
  options: { threads?: number; slabBytes?: number } = {},
): Promise<WasmBackend> {
  const { threads = host.threads(), slabBytes = HEAP_BYTES } = options;
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    throw new InputError(
      `The number of threads must be a whole number from 1 to ${MOST_THREADS}, but is ${threads}.`,
    );
  }
  const timings = noTimings();
  compiled ??= compile();
  const module = await timed(timings, "compile", () => compiled as Promise<WebAssembly.Module>);
  // A page without isolation headers cannot share memory.
  return new WasmBackend(module, typeof SharedArrayBuffer === "undefined" ? 1 : threads, timings, slabBytes);
}
