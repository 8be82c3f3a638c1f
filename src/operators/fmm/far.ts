// The far field of a term: columns → multipole expansions → local expansions → rows.
import type { Threads } from "../../backends/backend.js";
import type { Pool } from "../../backends/wasm/pool.js";
import type { Control } from "../../base/progress.js";
import type { ComplexArray } from "../../linalg/complex-array.js";
import { coefficients } from "./costs.js";
import { Image } from "./image.js";
import * as at from "./layout.js";
import { packOrders, type TermPlan } from "./plan.js";
import { Records } from "./records.js";
import { type PlacedSide, type Site, SitePlacer } from "./sites.js";
import { gatherQuads, scatterQuads } from "./slots.js";
import type { Box } from "./tree.js";

/** A task follows the links to neighbouring boxes of one level: the more, the more of its links share tables. */
const TASK_BOXES = 64;
const LEVEL_TASKS = 6;

/** Those of one tree: where each box has its own, and which task adds to it. */
interface Expansions {
  offsets: Uint32Array;
  taskOf: Uint32Array;
  tasks: number;
}

/** Links that can be followed together, as offsets in the image. */
interface Stage {
  links: number;
  ranges: number;
  tasks: number;
}

/** The links between parents and children, one list for each depth. */
function familyLinks({ translations }: TermPlan, boxes: Box[], move: "m2m" | "l2l"): Records[] {
  const depths = new Uint8Array(boxes.length);
  const lists: Records[] = [];
  for (const parent of boxes) {
    for (const child of parent.children) {
      depths[child.index] = depths[parent.index] + 1;
      if (parent.order < 0) continue;
      const [source, target] = move === "m2m" ? [child, parent] : [parent, child];
      const translation = translations.use(move, source, target, Math.max(source.order, target.order));
      const orders = packOrders(source.order, target.order, Math.min(source.order, target.order));
      lists[depths[parent.index]] ??= new Records(4);
      lists[depths[parent.index]].add(source.index, target.index, translation, orders);
    }
  }
  return lists.filter(Boolean);
}

export class FarField {
  private readonly image = new Image();
  private readonly rows: PlacedSide;
  private readonly columns: PlacedSide;
  private readonly stages: Stage[];
  /** Bytes of all expansions for one vector. */
  private stride = 0;
  private readonly work: { expansions: number; x: number; y: number; scratch: number };
  private readonly slots: { rows: Int32Array; columns: Int32Array; row: number; column: number };
  private pool?: Pool;
  private readonly blocks: number[] = [];

  /** Only lays it out, with room for `vectors` at a time. */
  constructor(plan: TermPlan, vectors: number, threads: number) {
    const { image } = this;
    const { rows, columns, translations } = plan;
    const [multipoles, locals] = [this.placeExpansions(columns.boxes), this.placeExpansions(rows.boxes)];
    const [up, down] = [familyLinks(plan, columns.boxes, "m2m"), familyLinks(plan, rows.boxes, "l2l")];
    const tables = image.add(translations.reservedBytes, (heap, address) =>
      translations.write(heap, address),
    );
    const { kinds } = translations;
    const stage = (links: Records, from: Expansions, to: Expansions) =>
      this.placeLinks(links, from, to, tables, kinds);
    this.stages = [
      ...up.reverse().map((links) => stage(links, multipoles, multipoles)),
      stage(plan.links, multipoles, locals),
      ...down.map((links) => stage(links, locals, locals)),
    ];

    const own = (box: Box, { offsets }: Expansions): Site[] =>
      box.children.length > 0 || box.order < 0
        ? []
        : [{ leaf: box, box, expansion: offsets[box.index], order: box.order }];
    const starts = plan.outside.sortBy(0, rows.boxes.length);
    const rowSites = rows.boxes.flatMap((leaf) => {
      const sites = own(leaf, locals);
      for (let record = starts[leaf.index]; record < starts[leaf.index + 1]; record++) {
        const [index, order] = plan.outside.words.subarray(3 * record + 1);
        sites.push({ leaf, box: columns.boxes[index], expansion: multipoles.offsets[index], order });
      }
      return sites;
    });
    const placer = new SitePlacer(image, plan);
    this.rows = placer.place(rows, rowSites);
    this.columns = placer.place(
      columns,
      columns.boxes.flatMap((leaf) => own(leaf, multipoles)),
    );
    this.slots = { rows: rows.slots, columns: columns.slots, row: rows.offset, column: columns.offset };
    this.work = {
      expansions: image.add(vectors * this.stride),
      x: image.add(8 * vectors * columns.slots.length),
      y: image.add(8 * vectors * rows.slots.length),
      scratch: image.add(threads * at.SCRATCH_BYTES),
    };
  }

  /** Without the bases. */
  get bytes(): number {
    return this.image.bytes;
  }

  get basisBytes(): number {
    return this.rows.channels.length * (this.rows.basisBytes + this.columns.basisBytes);
  }

  /** Bases are kept as far as `basisBytes` and one memory allow. The rest are worked out in each product. */
  async build(backend: Threads, basisBytes: number, control: Control): Promise<void> {
    const { image } = this;
    const pool = backend.poolWithRoom(image.bytes + Math.min(basisBytes, this.basisBytes) + 1024);
    const { heap } = pool;
    this.pool = pool;
    image.write(heap);
    this.blocks.push(image.base);
    let allowed = basisBytes;
    for (const side of [this.columns, this.rows]) {
      for (const channel of side.channels) {
        if (side.basisBytes > Math.min(allowed, heap.room - 64)) continue;
        allowed -= side.basisBytes;
        const bases = heap.allocate(side.basisBytes);
        this.blocks.push(bases);
        heap.u32(image.base + channel + at.SIDE_BASES, 1)[0] = bases;
        const args = [side.sites, side.ranges, channel, this.work.scratch].map(
          (offset) => image.base + offset,
        );
        await pool.run({ ...control, kernel: "storeBases", tasks: side.tasks, args, stage: "assembling" });
      }
    }
  }

  async addProducts(
    vectors: readonly ComplexArray[],
    products: ComplexArray[],
    control: Control,
  ): Promise<void> {
    const { rows, columns, slots, stride } = this;
    const { base } = this.image;
    const pool = this.pool as Pool;
    const { heap } = pool;
    const [x, y, expansions] = [base + this.work.x, base + this.work.y, base + this.work.expansions];
    const [xStride, yStride] = [8 * slots.columns.length, 8 * slots.rows.length];
    const run = (kernel: string, tasks: number, ...args: number[]) =>
      pool.run({
        ...control,
        kernel,
        tasks,
        args: [...args, expansions, stride, vectors.length, base + this.work.scratch],
      });
    const runSites = (kernel: string, side: PlacedSide, channel: number, ...args: number[]) =>
      run(kernel, side.tasks, base + side.sites, base + side.ranges, base + side.channels[channel], ...args);

    for (const [v, vector] of vectors.entries())
      gatherQuads(vector, slots.column, slots.columns, heap.f32(x + v * xStride, xStride / 4));
    heap.f32(y, (vectors.length * yStride) / 4).fill(0);
    for (const channel of rows.channels.keys()) {
      heap.f32(expansions, (vectors.length * stride) / 4).fill(0);
      await runSites("expandColumns", columns, channel, x, xStride);
      for (const { links, ranges, tasks } of this.stages)
        await run("followLinks", tasks, base + links, base + ranges);
      await runSites("evaluateRows", rows, channel, y, yStride);
    }
    for (const [v, product] of products.entries())
      scatterQuads(heap.f32(y + v * yStride, yStride / 4), slots.rows, slots.row, product);
  }

  dispose(): void {
    for (const block of this.blocks.splice(0)) this.pool?.heap.free(block);
  }

  private placeExpansions(boxes: Box[]): Expansions {
    const offsets = Uint32Array.from(boxes, ({ order }) => {
      const offset = this.stride;
      this.stride += at.COEFFICIENT_BYTES * coefficients(order);
      return offset;
    });
    const taskOf = new Uint32Array(boxes.length);
    const levels: Box[][] = [];
    for (const box of boxes) {
      levels[box.level - boxes[0].level] ??= [];
      if (box.order >= 0) levels[box.level - boxes[0].level].push(box);
    }
    let tasks = 0;
    for (const level of levels) {
      const together = Math.min(TASK_BOXES, Math.ceil(level.length / LEVEL_TASKS));
      for (const [place, { index }] of level.entries())
        taskOf[index] = place % together ? tasks - 1 : tasks++;
    }
    return { offsets, taskOf, tasks };
  }

  private placeLinks(
    links: Records,
    from: Expansions,
    to: Expansions,
    tables: number,
    kinds: Uint32Array,
  ): Stage {
    const { image } = this;
    const ranges = image.add(4 * (to.tasks + 1));
    const offset = image.add(links.count * at.LINK_BYTES, (heap, address) => {
      links.sortBy(3, at.MOST_ORDER + 1, (orders) => orders & 255);
      links.sortBy(2, kinds.length, (translation) => kinds[translation]);
      heap.u32(image.base + ranges, to.tasks + 1).set(links.sortBy(1, to.tasks, (box) => to.taskOf[box]));
      const { words } = links;
      const out = heap.u32(address, words.length);
      for (let link = 0; link < words.length; link += 4) {
        out[link + at.LINK_SOURCE / 4] = from.offsets[words[link]];
        out[link + at.LINK_TARGET / 4] = to.offsets[words[link + 1]];
        out[link + at.LINK_TRANSLATION / 4] = image.base + tables + words[link + 2] * at.TRANSLATION_BYTES;
        out[link + at.LINK_ORDERS / 4] = words[link + 3];
      }
    });
    return { links: offset, ranges, tasks: to.tasks };
  }
}
