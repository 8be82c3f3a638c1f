import { ComputationError, InputError } from "../../base/errors.js";
import { type Control, checkpoint } from "../../base/progress.js";
import type { IntegrationOptions } from "../../integrals/options.js";
import { FLOAT32, PanelQuadrature } from "../../integrals/panel-rules.js";
import type { Complex } from "../../linalg/complex.js";
import { type ComplexArray, complexArray, multiplyRows } from "../../linalg/complex-array.js";
import { widthOf } from "../../space/space.js";
import { type DenseMatrix, timed } from "../backend.js";
import { type Block, cutBlock, type TermSum } from "../term.js";
import { assembleTile, tileShape } from "./assemble.js";
import { type Grid, OutOfDeviceMemory, type Scratch, type Shape, withScratch } from "./device.js";
import type { Engine } from "./engine.js";
import { CHUNK } from "./layout.js";

/** Vectors in one pass over the matrix. */
const BATCH = 16;
/** Entries that are read back at a time for a product on the host. */
const BAND_ENTRIES = 2 ** 22;

interface Tile extends Block {
  /** On the device, or else on the host and sent over for each product. */
  entries: Grid | Float32Array;
}

/** A matrix in tiles. Those that no term touches are left out. */
export class GpuMatrix implements DenseMatrix {
  readonly rows: number;
  readonly columns: number;
  private tiles: Tile[] | undefined = [];
  private budget: number;

  constructor(
    private readonly engine: Engine,
    { rows, columns }: TermSum,
  ) {
    this.rows = rows;
    this.columns = columns;
    this.budget = engine.tuning.memory;
  }

  async fill(sum: TermSum, options: IntegrationOptions & Control): Promise<void> {
    const quadratures = new Map<string, PanelQuadrature>();
    const quadratureFor = (k: Complex) => {
      const quadrature = quadratures.get(String(k)) ?? new PanelQuadrature(k, FLOAT32, options);
      quadratures.set(String(k), quadrature);
      return quadrature;
    };
    const total = sum.terms.reduce((count, term) => count + term.targets.count * term.sources.count, 0);
    let done = 0;
    const passed = (entries: number) => {
      done += entries;
      return checkpoint(options, "assembling", Math.min(1, done / total || 0));
    };
    await passed(0);
    const side = this.engine.tuning.tileSide;
    const nodes = Math.max(1, ...sum.terms.map(({ sources }) => widthOf(sources)));
    const width = 2 * nodes * Math.floor(side / (2 * nodes));
    for (let row = 0; row < this.rows; row += side) {
      for (let column = 0; column < this.columns; column += width) {
        const rows = Math.min(side, this.rows - row);
        const block = { row, rows, column, columns: Math.min(width, this.columns - column) };
        await this.makingRoom(async () => {
          await this.evict();
          const entries = await assembleTile(this.engine, cutBlock(sum, block), { quadratureFor, passed });
          if (entries) this.live().push({ ...block, entries });
        });
      }
    }
    await this.makingRoom(() => this.evict());
  }

  async multiply(vectors: readonly ComplexArray[], precisely = false): Promise<ComplexArray[]> {
    const wrong = vectors.find((x) => x.length !== 2 * this.columns);
    if (wrong) throw new RangeError(`A vector has ${wrong.length / 2} entries for ${this.columns} columns.`);
    if (precisely) return this.multiplyOnHost(vectors);
    const products: ComplexArray[] = [];
    for (let first = 0; first < vectors.length; first += BATCH) {
      const batch = vectors.slice(first, first + BATCH);
      products.push(
        ...(await this.makingRoom(() => withScratch((scratch) => this.multiplyBatch(batch, scratch)))),
      );
    }
    return products;
  }

  async readRows(first: number, count: number): Promise<ComplexArray> {
    const entries = complexArray(count * this.columns);
    for (const tile of this.live()) {
      const from = Math.max(first, tile.row) - tile.row;
      const to = Math.min(first + count - tile.row, tile.rows);
      if (from >= to) continue;
      const firstPair = from >> 1;
      const width = Math.ceil(to / 2) - firstPair;
      const part = await this.makingRoom(() => this.readPairs(tile, firstPair, width));
      for (let row = from; row < to; row++) {
        let at = 2 * ((tile.row + row - first) * this.columns + tile.column);
        for (
          let column = 0, read = 2 * (row - 2 * firstPair);
          column < tile.columns;
          column++, read += 4 * width
        ) {
          entries[at++] = part[read];
          entries[at++] = part[read + 1];
        }
      }
    }
    return finite(entries);
  }

  dispose(): void {
    for (const { entries } of this.tiles ?? []) if (!(entries instanceof Float32Array)) entries.release();
    this.tiles = undefined;
  }

  /** Shaders have no float64, so the rows are read back. */
  private async multiplyOnHost(vectors: readonly ComplexArray[]): Promise<ComplexArray[]> {
    const products = vectors.map(() => complexArray(this.rows));
    const band = Math.ceil(BAND_ENTRIES / this.columns);
    for (let row = 0; row < this.rows; row += band) {
      const entries = await this.readRows(row, Math.min(band, this.rows - row));
      for (const [v, x] of vectors.entries()) multiplyRows(entries, x, products[v].subarray(2 * row));
    }
    return products;
  }

  private async multiplyBatch(vectors: ComplexArray[], scratch: Scratch): Promise<ComplexArray[]> {
    const { engine } = this;
    const { device } = engine;
    // Each vector is scaled to 1 at most, so that float32 neither overflows nor flushes it to zero.
    const scales = vectors.map((x) => x.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1);
    const parts = new Map<number, Grid>();
    const zeros = await timed(engine.timings, "upload", () => {
      for (const tile of this.live()) {
        if (parts.has(tile.column)) continue;
        parts.set(tile.column, scratch.add(device.upload(packVectors(vectors, scales, tile))));
      }
      return scratch.add(device.upload(new Float32Array(2 * engine.tuning.tileSide * vectors.length)));
    });

    const sums = new Map<number, Grid>();
    // A browser may end a wait only on a slow timer, so the reading is the only one, and is timed with the kernels.
    const bands = await timed(engine.timings, "kernel", async () => {
      for (const tile of this.live()) {
        const [width, height] = tileShape(tile);
        const part = parts.get(tile.column) as Grid;
        await withScratch(async (brief) => {
          const inputs = [this.onDevice(tile, brief), part];
          const chunkShape: Shape = [width, vectors.length * Math.ceil(height / CHUNK)];
          const chunks = brief.add(device.run("multiplyChunks", chunkShape, inputs));
          const earlier = sums.get(tile.row) ?? zeros;
          sums.set(
            tile.row,
            scratch.add(device.run("sumChunks", [width, vectors.length], [chunks, part, earlier])),
          );
          // Tiles from the host must not pile up in the queue.
          if (tile.entries instanceof Float32Array) await device.drain();
        });
      }
      return device.read([...sums.values()]);
    });

    const products = vectors.map(() => complexArray(this.rows));
    for (const [band, row] of [...sums.keys()].entries()) {
      const rows = Math.min(engine.tuning.tileSide, this.rows - row);
      for (const [v, y] of products.entries()) {
        const start = 4 * v * Math.ceil(rows / 2);
        for (let at = 0; at < 2 * rows; at++) y[2 * row + at] = scales[v] * bands[band][start + at];
      }
    }
    return products.map(finite);
  }

  private readPairs(tile: Tile, first: number, count: number): Promise<Float32Array> {
    const { device, timings } = this.engine;
    const [width, height] = tileShape(tile);
    return withScratch((scratch) =>
      timed(timings, "readback", async () => {
        const inputs = [
          scratch.add(device.upload(Float32Array.of(first, width, 0, 0))),
          this.onDevice(tile, scratch),
        ];
        return (await device.read([scratch.add(device.run("copyRows", [count, height], inputs))]))[0];
      }),
    );
  }

  private onDevice({ entries }: Tile, scratch: Scratch): Grid {
    return entries instanceof Float32Array ? scratch.add(this.engine.device.upload(entries)) : entries;
  }

  /** No device tells its memory. When it runs out, tiles move to the host and the work starts again. */
  private async makingRoom<T>(work: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await work();
      } catch (error) {
        if (!(error instanceof OutOfDeviceMemory)) throw error;
        const held = this.residentBytes();
        if (held === 0) {
          throw new InputError(
            `The GPU is out of memory (${error.what}). Free some, or use the back end "wasm".`,
          );
        }
        this.budget = 0.8 * held;
        await this.evict();
      }
    }
  }

  /** Moves the latest tiles to the host until the rest are within the budget. */
  private async evict(): Promise<void> {
    const { device, timings } = this.engine;
    while (this.budget < Number.POSITIVE_INFINITY && this.residentBytes() > this.budget) {
      const tile = this.live().findLast(isResident) as Tile;
      const grid = tile.entries as Grid;
      [tile.entries] = await timed(timings, "readback", () => device.read([grid]));
      grid.release();
    }
  }

  private residentBytes(): number {
    return this.live().reduce(
      (bytes, tile) => bytes + (isResident(tile) ? 8 * tile.rows * tile.columns : 0),
      0,
    );
  }

  private live(): Tile[] {
    if (!this.tiles) throw new Error("This matrix has been disposed of.");
    return this.tiles;
  }
}

function isResident({ entries }: Tile): boolean {
  return !(entries instanceof Float32Array);
}

/** The parts of the vectors that meet a tile, after a quad that gives their number and length. */
function packVectors(vectors: ComplexArray[], scales: number[], { column, columns }: Tile): Float32Array {
  const quads = Math.ceil(columns / 2);
  const packed = new Float32Array(4 * (1 + vectors.length * quads));
  packed.set([vectors.length, quads]);
  for (const [v, x] of vectors.entries()) {
    for (let at = 0; at < 2 * columns; at++)
      packed[4 * (1 + v * quads) + at] = x[2 * column + at] / scales[v];
  }
  return packed;
}

function finite(values: ComplexArray): ComplexArray {
  if (values.every(Number.isFinite)) return values;
  throw new ComputationError(
    'The GPU gave numbers that are not finite: some are beyond float32. Check the units, or use the back end "js".',
  );
}
