// The far field of a pass: columns → multipole expansions → local expansions → rows.
import type { Threads } from "../../backends/backend.js";
import type { Pool } from "../../backends/wasm/pool.js";
import type { Control } from "../../base/progress.js";
import type { ComplexArray } from "../../linalg/complex-array.js";
import type { Layer } from "./channels.js";
import { Image } from "./image.js";
import * as at from "./layout.js";
import { type Expansions, placeExpansions, placeStages, type Stage } from "./links.js";
import type { Party, PassPlan } from "./plan.js";
import { type PlacedSide, type Site, SitePlacer } from "./sites.js";
import { gatherQuads, scatterQuads } from "./slots.js";
import type { Box } from "./tree.js";

/** Where a leaf meets its own expansion, if it has one. */
function ownSites({ demands, firstBox }: Party, box: Box, { offsets }: Expansions): Site[] {
  const order = demands.orders[box.index];
  return box.children.length > 0 || order < 0
    ? []
    : [{ leaf: box, box, expansion: offsets[firstBox + box.index], order }];
}

function rowSites({ couples }: PassPlan, rows: Party, multipoles: Expansions, locals: Expansions): Site[] {
  const sites = rows.boxes.map((leaf) => ownSites(rows, leaf, locals));
  for (const { columns, outside } of couples.filter((couple) => couple.rows === rows)) {
    for (let record = 0; record < 3 * outside.count; record += 3) {
      const [leaf, box, order] = outside.words.subarray(record, record + 3);
      const expansion = multipoles.offsets[columns.firstBox + box];
      sites[leaf].push({ leaf: rows.boxes[leaf], box: columns.boxes[box], expansion, order });
    }
  }
  return sites.flat();
}

export class FarField {
  private readonly image = new Image();
  private readonly rows: PlacedSide[];
  private readonly columns: PlacedSide[];
  private readonly stages: Stage[];
  private readonly channels: number;
  /** Bytes of all the expansions of one channel for one vector. */
  private readonly stride: number;
  private readonly work: { expansions: number; quads: number; scratch: number };
  private pool?: Pool;
  private readonly blocks: number[] = [];

  /** Only lays it out, with room for `vectors` at a time. */
  constructor(plan: PassPlan, vectors: number, threads: number) {
    const { image } = this;
    const multipoles = placeExpansions(plan.columns, 0);
    const locals = placeExpansions(plan.rows, multipoles.end);
    this.stride = locals.end;
    this.channels = plan.rows[0].channels.length;
    this.stages = placeStages(image, plan, multipoles, locals);
    const placer = new SitePlacer(image, plan);
    this.rows = plan.rows.map((party) => placer.place(party, rowSites(plan, party, multipoles, locals)));
    this.columns = plan.columns.map((party) =>
      placer.place(
        party,
        party.boxes.flatMap((leaf) => ownSites(party, leaf, multipoles)),
      ),
    );
    this.work = {
      expansions: image.add(this.channels * vectors * this.stride),
      quads: image.add(8 * vectors * Math.max(...this.sides.map(({ slots }) => slots.length))),
      scratch: image.add(threads * at.SCRATCH_BYTES),
    };
  }

  /** Without the bases. */
  get bytes(): number {
    return this.image.bytes;
  }

  get basisBytes(): number {
    return this.sides.reduce((sum, { layers, basisBytes }) => sum + layers.size * basisBytes, 0);
  }

  private get sides(): PlacedSide[] {
    return [...this.columns, ...this.rows];
  }

  /** Bases are kept as far as `basisBytes` and one memory allow. The rest are worked out in each product. */
  async build(backend: Threads, basisBytes: number, control: Control): Promise<void> {
    const { image } = this;
    const pool = backend.poolWithRoom(image.bytes + Math.min(basisBytes, this.basisBytes) + 1024);
    const { heap } = pool;
    this.pool = pool;
    // The threads start while the tables are written.
    pool.startThreads(pool.threads);
    image.write(heap);
    this.blocks.push(image.base);
    let allowed = basisBytes;
    for (const side of this.sides) {
      for (const layer of side.layers.values()) {
        if (side.basisBytes > Math.min(allowed, heap.room - 64)) continue;
        allowed -= side.basisBytes;
        const bases = heap.allocate(side.basisBytes);
        this.blocks.push(bases);
        heap.u32(image.base + layer + at.SIDE_BASES, 1)[0] = bases;
        const args = [side.sites, side.ranges, layer, this.work.scratch].map((offset) => image.base + offset);
        await pool.run({ ...control, kernel: "storeBases", tasks: side.tasks, args, stage: "assembling" });
      }
    }
  }

  async addProducts(
    vectors: readonly ComplexArray[],
    products: ComplexArray[],
    control: Control,
  ): Promise<void> {
    const { stride, channels, work } = this;
    const { base } = this.image;
    const pool = this.pool as Pool;
    const count = vectors.length;
    const run = (kernel: string, tasks: number, args: number[], channel: number, sets: number) =>
      pool.run({
        ...control,
        kernel,
        tasks,
        args: [...args, base + work.expansions + channel * count * stride, stride, sets, base + work.scratch],
      });
    const quadsOf = ({ slots }: PlacedSide, vector: number): Float32Array =>
      pool.heap.f32(base + work.quads + 8 * vector * slots.length, 2 * slots.length);
    const runSites = async (
      kernel: string,
      side: PlacedSide,
      layer: Layer,
      record: number,
    ): Promise<void> => {
      const args = [
        ...[side.sites, side.ranges, record, work.quads].map((offset) => base + offset),
        8 * side.slots.length,
      ];
      for (const [channel, layers] of side.channels.entries())
        for (const each of layers) if (each === layer) await run(kernel, side.tasks, args, channel, count);
    };

    pool.heap.f32(base + work.expansions, (channels * count * stride) / 4).fill(0);
    for (const side of this.columns) {
      for (const [layer, record] of side.layers) {
        for (const [v, vector] of vectors.entries())
          gatherQuads(vector, layer.offset, side.slots, quadsOf(side, v));
        await runSites("expandColumns", side, layer, record);
      }
    }
    for (const { links, ranges, tasks } of this.stages)
      await run("followLinks", tasks, [base + links, base + ranges], 0, channels * count);
    for (const side of this.rows) {
      for (const [layer, record] of side.layers) {
        for (const v of vectors.keys()) quadsOf(side, v).fill(0);
        await runSites("evaluateRows", side, layer, record);
        for (const [v, product] of products.entries())
          scatterQuads(quadsOf(side, v), side.slots, layer.offset, product);
      }
    }
  }

  dispose(): void {
    for (const block of this.blocks.splice(0)) this.pool?.heap.free(block);
  }
}
