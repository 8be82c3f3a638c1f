// Lays out one side of a term for the kernels: its items, and where they meet expansions.
import type { Heap } from "../../backends/wasm/heap.js";
import { FLOAT32, Ladder } from "../../integrals/ladder.js";
import { triangleRule } from "../../integrals/rules.js";
import type { Factors, Side } from "./channels.js";
import { basisCost, coefficients } from "./costs.js";
import type { Image } from "./image.js";
import * as at from "./layout.js";
import type { TermPlan } from "./plan.js";
import { RECURRENCE_BYTES, writeLevel, writeRecurrence } from "./scales.js";
import { itemsIn } from "./slots.js";
import type { Box, Tree } from "./tree.js";

/** Nanoseconds of working out bases that make one task. */
const TASK_COST = 100_000;

/** The items of `leaf`, and the expansion of `box` at the offset `expansion`. */
export interface Site {
  leaf: Box;
  box: Box;
  expansion: number;
  order: number;
}

/** Offsets in an image. */
export interface PlacedSide {
  sites: number;
  ranges: number;
  tasks: number;
  /** A record for each channel. */
  channels: number[];
  /** What the bases of one channel take if they are stored. */
  basisBytes: number;
}

function writeShapes(out: Float32Array, { slots, points, panels }: Side & Tree): void {
  const doubles = new Float64Array(out.buffer, out.byteOffset, out.length / 2);
  const { centres, normals } = points;
  const corners = panels?.corners;
  const items = itemsIn(slots);
  for (let slot = 0; slot < items.length; slot++) {
    const i = items[slot];
    const shape = ((slot >> 2) * at.SHAPE_BYTES) / 4;
    for (let axis = 0, lane = slot & 3; axis < 3; axis++, lane += 4) {
      doubles[shape / 2 + at.SHAPE_CENTRES / 8 + lane] = centres[3 * i + axis];
      out[shape + at.SHAPE_NORMALS / 4 + lane] = normals ? normals[3 * i + axis] : 0;
      const corner = 9 * i + axis;
      out[shape + at.SHAPE_EDGES / 4 + lane] = corners ? corners[corner + 3] - corners[corner] : 0;
      out[shape + at.SHAPE_EDGES / 4 + 12 + lane] = corners ? corners[corner + 6] - corners[corner] : 0;
    }
  }
}

function writeWeights(out: Float32Array, { slots, panels }: Side & Tree, { value, slope }: Factors): void {
  out.fill(0);
  for (const [index, factors] of [value, slope].entries()) {
    for (let slot = 0; factors && slot < slots.length; slot++) {
      const i = slots[slot];
      if (i < 0) continue;
      const to = ((slot >> 2) * at.WEIGHT_BYTES) / 4 + 8 * index + (slot & 3);
      const area = panels ? panels.areas[i] : 1;
      out[to] = area * factors[2 * i];
      out[to + 4] = area * factors[2 * i + 1];
    }
  }
}

/** Places the sides of one plan, which share their levels and rules. */
export class SitePlacer {
  private readonly levels = new Map<number, number>();
  private readonly rules: number[] = [];
  private readonly recurrence: number;
  private readonly ladder: Ladder;

  constructor(
    private readonly image: Image,
    private readonly plan: TermPlan,
  ) {
    this.recurrence = image.addSingles(RECURRENCE_BYTES, writeRecurrence);
    this.ladder = new Ladder(plan.k, FLOAT32, { tolerance: plan.tolerance, integrator: "quadrature" });
  }

  /** Sites of one leaf must follow one another, so that no two tasks write the same rows. */
  place(side: Side & Tree, sites: Site[]): PlacedSide {
    const { image, recurrence } = this;
    const quads = side.slots.length / 4;
    const shapes = image.addSingles(quads * at.SHAPE_BYTES, (out) => writeShapes(out, side));
    const channels = side.factors.map((factors) => {
      const weights = image.addSingles(quads * at.WEIGHT_BYTES, (out) => writeWeights(out, side, factors));
      return image.add(at.SIDE_BYTES, (heap, address) => {
        const words = heap.u32(address, at.SIDE_BYTES / 4).fill(0);
        words[at.SIDE_SHAPES / 4] = image.base + shapes;
        words[at.SIDE_WEIGHTS / 4] = image.base + weights;
        words[at.SIDE_RECURRENCE / 4] = image.base + recurrence;
      });
    });

    const ranges: number[] = [];
    let [work, basisBytes] = [Infinity, 0];
    const details = sites.map(({ leaf, box, order }, index) => {
      if (work > TASK_COST && leaf !== sites[index - 1]?.leaf) {
        ranges.push(index);
        work = 0;
      }
      work += 4 * (leaf.end - leaf.first) * basisCost(order);
      const bases = basisBytes;
      if (leaf === box) basisBytes += (leaf.end - leaf.first) * coefficients(order) * at.BASIS_BYTES;
      const rule = leaf === box ? this.ruleFor(leaf) : -1;
      return { bases, rule, ruleAt: rule < 0 ? 0 : this.ruleAt(rule), level: this.levelAt(box) };
    });
    return {
      sites: image.add(sites.length * at.SITE_BYTES, (heap, address) =>
        this.write(heap, address, sites, details),
      ),
      ranges: image.addWords([...ranges, sites.length]),
      tasks: ranges.length,
      channels,
      basisBytes,
    };
  }

  private write(
    heap: Heap,
    address: number,
    sites: Site[],
    details: { bases: number; rule: number; ruleAt: number; level: number }[],
  ): void {
    const { origin, unit } = this.plan.lattice;
    const words = heap.u32(address, (sites.length * at.SITE_BYTES) / 4);
    const doubles = heap.f64(address, words.length / 2);
    for (const [index, { leaf, box, expansion, order }] of sites.entries()) {
      const { bases, rule, ruleAt, level } = details[index];
      const site = (index * at.SITE_BYTES) / 4;
      doubles[site / 2 + at.SITE_CENTRE / 8] = origin[0] + unit * box.x;
      doubles[site / 2 + at.SITE_CENTRE / 8 + 1] = origin[1] + unit * box.y;
      doubles[site / 2 + at.SITE_CENTRE / 8 + 2] = origin[2] + unit * box.z;
      words[site + at.SITE_FIRST / 4] = leaf.first;
      words[site + at.SITE_END / 4] = leaf.end;
      words[site + at.SITE_EXPANSION / 4] = expansion;
      words[site + at.SITE_ORDER / 4] = order;
      words[site + at.SITE_LEVEL / 4] = this.image.base + level;
      words[site + at.SITE_RULE / 4] = this.image.base + ruleAt;
      words[site + at.SITE_RULE_POINTS / 4] = rule < 0 ? 0 : triangleRule(rule).points.length / 3;
      words[site + at.SITE_BASES / 4] = bases;
    }
  }

  /** The rule that a dense matrix would use between the leaf's largest panel and its nearest partner. */
  private ruleFor({ largest, gap }: Box): number {
    const { unit } = this.plan.lattice;
    return largest > 0 ? this.ladder.choose(unit * (gap + 2 * largest), unit * largest) : 0;
  }

  private ruleAt(rule: number): number {
    const { points } = triangleRule(rule);
    this.rules[rule] ??= this.image.addSingles(4 * points.length, (out) => out.set(points));
    return this.rules[rule];
  }

  private levelAt({ level, side }: Box): number {
    const { k, lattice, term } = this.plan;
    const offset =
      this.levels.get(level) ??
      this.image.addSingles(at.LEVEL_BYTES, (out) =>
        writeLevel(out, k, lattice.unit * side, term.delay ?? 0),
      );
    this.levels.set(level, offset);
    return offset;
  }
}
