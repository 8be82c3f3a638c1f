// Lays out one party of a pass for the kernels: its items, and where they meet expansions.

import type { Heap } from "../../backends/wasm/heap.js";
import { ElementQuadrature, elementRules, NEAR_RADII } from "../../integrals/element-rules.js";
import { FLOAT32, PanelQuadrature } from "../../integrals/panel-rules.js";
import { type TriangleRule, triangleRule } from "../../integrals/rules.js";
import type { Panels } from "../../mesh/panels.js";
import { basisOf } from "../../space/basis.js";
import { type Elements, SHAPE_LENGTH } from "../../space/elements.js";
import { isElements } from "../../space/space.js";
import { type Layer, layersOf } from "./channels.js";
import { basisCost, coefficients } from "./costs.js";
import type { Image } from "./image.js";
import * as at from "./layout.js";
import type { Party, PassPlan } from "./plan.js";
import { RECURRENCE_BYTES, writeLevel, writeRecurrence } from "./scales.js";
import { itemsIn } from "./slots.js";
import type { Box } from "./tree.js";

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
export interface PlacedSide extends Pick<Party, "slots" | "channels"> {
  sites: number;
  ranges: number;
  tasks: number;
  /** The record of each layer. */
  layers: Map<Layer, number>;
  /** What the bases of one layer take if they are stored. */
  basisBytes: number;
}

function writeShapes(out: Float32Array, { slots, points }: Party, panels?: Panels): void {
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

function writeNodes(out: Float32Array, slots: Int32Array, { shapes, order, handedness }: Elements): void {
  const doubles = new Float64Array(out.fill(0).buffer, out.byteOffset, out.length / 2);
  const { size, coefficients: polynomials } = basisOf(order);
  const items = itemsIn(slots);
  for (let slot = 0; slot < items.length; slot++) {
    const shape = SHAPE_LENGTH * Math.floor(items[slot] / size);
    const [quad, lane] = [((slot >> 2) * at.NODE_BYTES) / 4, slot & 3];
    for (let i = 0; i < 3; i++) doubles[quad / 2 + at.SHAPE_CENTRES / 8 + 4 * i + lane] = shapes[shape + i];
    for (let i = 3; i < SHAPE_LENGTH; i++)
      out[quad + at.NODE_SHAPE / 4 + 4 * (i - 3) + lane] = shapes[shape + i];
    for (let m = 0; m < size; m++)
      out[quad + at.NODE_POLYNOMIAL / 4 + 4 * m + lane] = polynomials[size * (items[slot] % size) + m];
    out[quad + at.NODE_HANDEDNESS / 4 + lane] = handedness / 2;
  }
}

function writeWeights(
  out: Float32Array,
  slots: Int32Array,
  panels: Panels | undefined,
  { value, slope }: Layer,
): void {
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
  private readonly rules = new Map<TriangleRule, number>();
  private readonly recurrence: number;
  private readonly quadrature: PanelQuadrature;

  constructor(
    private readonly image: Image,
    private readonly plan: PassPlan,
  ) {
    this.recurrence = image.addSingles(RECURRENCE_BYTES, writeRecurrence);
    this.quadrature = new PanelQuadrature(plan.k, FLOAT32, {
      tolerance: plan.tolerance,
      integrator: "quadrature",
    });
  }

  /** Sites of one leaf must follow one another, so that no two tasks write the same rows. */
  place(side: Party, sites: Site[]): PlacedSide {
    const { image, recurrence } = this;
    const quads = side.slots.length / 4;
    const { space } = side;
    const [elements, panels] = space && isElements(space) ? [space, undefined] : [undefined, space];
    const shapes = elements
      ? image.addSingles(quads * at.NODE_BYTES, (out) => writeNodes(out, side.slots, elements))
      : image.addSingles(quads * at.SHAPE_BYTES, (out) => writeShapes(out, side, panels));
    const ruleFor = elements
      ? this.elementRuleChoice(elements, side.slots)
      : (leaf: Box, gap: number) => this.panelRuleFor(leaf, gap);
    const records = layersOf(side).map((layer): [Layer, number] => {
      const weights = image.addSingles(quads * at.WEIGHT_BYTES, (out) =>
        writeWeights(out, side.slots, panels, layer),
      );
      const record = image.add(at.SIDE_BYTES, (heap, address) => {
        const words = heap.u32(address, at.SIDE_BYTES / 4).fill(0);
        words[at.SIDE_SHAPES / 4] = image.base + shapes;
        words[at.SIDE_WEIGHTS / 4] = image.base + weights;
        words[at.SIDE_RECURRENCE / 4] = image.base + recurrence;
        words[at.SIDE_OF_NODES / 4] = elements ? 1 : 0;
      });
      return [layer, record];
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
      const rule = leaf === box ? ruleFor(leaf, side.demands.gaps[leaf.index]) : undefined;
      return { bases, rule, ruleAt: rule ? this.ruleAt(rule) : 0, level: this.levelAt(box) };
    });
    return {
      slots: side.slots,
      channels: side.channels,
      sites: image.add(sites.length * at.SITE_BYTES, (heap, address) =>
        this.write(heap, address, sites, details),
      ),
      ranges: image.addWords([...ranges, sites.length]),
      tasks: ranges.length,
      layers: new Map(records),
      basisBytes,
    };
  }

  private write(
    heap: Heap,
    address: number,
    sites: Site[],
    details: { bases: number; rule?: TriangleRule; ruleAt: number; level: number }[],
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
      words[site + at.SITE_RULE_POINTS / 4] = rule ? rule.points.length / 3 : 0;
      words[site + at.SITE_BASES / 4] = bases;
    }
  }

  /** The rule that a dense matrix would use between the leaf's largest panel and its nearest partner. */
  private panelRuleFor({ largest }: Box, gap: number): TriangleRule {
    const { unit } = this.plan.lattice;
    return triangleRule(largest > 0 ? this.quadrature.choose(unit * (gap + 2 * largest), unit * largest) : 0);
  }

  /** The same choice for the leaves of a tree of elements, each of which counts as its most curved. */
  private elementRuleChoice(
    { order, rough, bends }: Elements,
    slots: Int32Array,
  ): (leaf: Box, gap: number) => TriangleRule {
    const { k, tolerance, lattice } = this.plan;
    const quadrature = new ElementQuadrature(k, { order, rough }, tolerance);
    const { size } = basisOf(order);
    return ({ largest, first, count }, gap) => {
      let bend = 0;
      for (let slot = 4 * first; slot < 4 * first + count; slot += size)
        bend = Math.max(bend, bends[slots[slot] / size]);
      const distance = Math.max(gap + 2 * largest, NEAR_RADII * largest);
      return elementRules()[quadrature.ruleAt(lattice.unit * distance, lattice.unit * largest, bend)];
    };
  }

  private ruleAt(rule: TriangleRule): number {
    const { points } = rule;
    const offset = this.rules.get(rule) ?? this.image.addSingles(4 * points.length, (out) => out.set(points));
    this.rules.set(rule, offset);
    return offset;
  }

  private levelAt({ level, side }: Box): number {
    const { k, lattice, delay } = this.plan;
    const offset =
      this.levels.get(level) ??
      this.image.addSingles(at.LEVEL_BYTES, (out) => writeLevel(out, k, lattice.unit * side, delay));
    this.levels.set(level, offset);
    return offset;
  }
}
