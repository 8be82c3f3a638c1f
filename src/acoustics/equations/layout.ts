// The order of the unknowns, and the nodes of each block of the matrix. None of it depends on frequency.

import { type Condition, isDriven } from "../../case/conditions.js";
import { sortByKey } from "../../mesh/edges.js";
import { type Space, selectNodes } from "../../space/space.js";
import { type Model, NO_FLUID, panelsWhere, Role } from "../model/model.js";
import type { NodeData } from "./discretisation.js";

/**
 * What an unknown stands for:
 * - wall: the one value that a boundary condition leaves open;
 * - odd, even: the part of the field that changes sign across a sheet or a plane, or the part that does not;
 * - pressure, gradient: p and ∂p/∂n outside a fluid body.
 */
export type Part = "wall" | "odd" | "even" | "pressure" | "gradient";

/** Unknowns that have the same coefficients. */
export interface Family {
  part: Part;
  role: number;
  group: number;
  region: number;
  body: number;
}

/** Some nodes of the model, by their indices in it. */
export interface Patch {
  indices: Uint32Array;
  space: Space;
}

/** Successive unknowns, and their equations, as one region sees them. */
export interface Block extends Patch {
  offset: number;
  /** The family of each. */
  families: Uint32Array;
  /** The region lies behind the nodes: it is the inside of their fluid body. */
  back: boolean;
  /** Its equations are those for the gradient across a fluid body's surface. */
  gradient: boolean;
}

export interface RegionLayout {
  blocks: Block[];
  /** The part of its first block that vibrates. */
  driven?: Patch & Pick<Block, "families">;
  /** Every node that it touches, once. */
  boundary: Patch;
}

export interface Layout {
  unknowns: number;
  families: Family[];
  regions: RegionLayout[];
}

export function layoutOf(model: Model, space: Space, nodes: NodeData): Layout {
  return new Builder(model, space, nodes).layout;
}

/** The parts of the field on a sheet that its condition leaves unknown. The other has no layer. */
export function sheetParts({ type }: Condition): { odd: boolean; even: boolean } {
  return type === "rigid" || type === "velocity" ? ODD : type === "soft" || type === "pressure" ? EVEN : BOTH;
}

const ODD = { odd: true, even: false };
const EVEN = { odd: false, even: true };
const BOTH = { odd: true, even: true };
const PARTS: Part[] = ["wall", "odd", "even", "pressure", "gradient"];

function joined(...lists: Uint32Array[]): Uint32Array {
  const all = new Uint32Array(lists.reduce((sum, list) => sum + list.length, 0));
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return all;
}

/**
 * Region by region: walls, sheets and patches, a lined sheet coming a second time for its even part; then the
 * pressures on the fluid bodies in it, body by body; then their gradients.
 */
class Builder {
  readonly layout: Layout;
  private readonly familyKeys = new Map<number, number>();

  constructor(
    private readonly model: Model,
    private readonly space: Space,
    private readonly nodes: NodeData,
  ) {
    const blocks: Block[][] = model.regions.map(() => []);
    this.layout = { unknowns: 0, families: [], regions: [] };
    const slots = Uint32Array.from(nodes.fronts).map((front) => (front + 1) >>> 0);
    const { order, starts } = sortByKey(slots, model.regions.length + 1);
    // A fluid body's region comes after the one round it, which has given it its own surface by then.
    for (const region of model.regions.keys()) {
      const facing = order.subarray(starts[region - NO_FLUID], starts[region - NO_FLUID + 1]);
      const surface = blocks[region][0]?.indices ?? new Uint32Array();
      const driven = this.addWalls(facing, blocks[region]);
      this.addInterfaces(facing, region, blocks);
      const boundary = this.patch(joined(facing, surface));
      this.layout.regions.push({ blocks: blocks[region], driven, boundary });
    }
  }

  private addWalls(facing: Uint32Array, blocks: Block[]): RegionLayout["driven"] {
    const { conditions } = this.model;
    const { roles, groups } = this.nodes;
    const single = this.those(facing, (node) => roles[node] !== Role.interface);
    if (single.length === 0) return undefined;
    const twice = this.those(
      single,
      (node) => roles[node] === Role.sheet && sheetParts(conditions[groups[node]]) === BOTH,
    );
    const block = this.block(this.patch(joined(single, twice)), (node, index) => {
      if (roles[node] === Role.sheet)
        return index < single.length && sheetParts(conditions[groups[node]]).odd ? "odd" : "even";
      return roles[node] === Role.wall ? "wall" : roles[node] === Role.inRigidPlane ? "even" : "odd";
    });
    blocks.push(block);
    const moving = panelsWhere(block.indices, (node) => isDriven(conditions[groups[node]]));
    if (moving.length === 0) return undefined;
    if (moving.length === block.indices.length) return block;
    return {
      ...this.patch(moving.map((at) => block.indices[at])),
      families: moving.map((at) => block.families[at]),
    };
  }

  private addInterfaces(facing: Uint32Array, region: number, blocks: Block[][]): void {
    const { bodies } = this.model;
    const { roles, bodies: owners } = this.nodes;
    const mixed = this.those(facing, (node) => roles[node] === Role.interface);
    if (mixed.length === 0) return;
    const { order, starts } = sortByKey(
      mixed.map((node) => owners[node]),
      bodies.length,
    );
    const patch = this.patch(order.map((at) => mixed[at]));
    const fronts = [this.block(patch, () => "pressure"), this.block(patch, () => "gradient")];
    blocks[region].push(...fronts);
    bodies.forEach(({ inside }, body) => {
      const [first, end] = [starts[body], starts[body + 1]];
      if (first === end) return;
      const own = end - first === mixed.length ? patch : this.patch(patch.indices.subarray(first, end));
      for (const { offset, families, gradient } of fronts) {
        blocks[inside].push({
          ...own,
          offset: offset + first,
          families: families.subarray(first, end),
          back: true,
          gradient,
        });
      }
    });
  }

  private those(nodes: Uint32Array, test: (node: number) => boolean): Uint32Array {
    return panelsWhere(nodes, test).map((at) => nodes[at]);
  }

  private patch(indices: Uint32Array): Patch {
    const all = this.space;
    const whole = indices.length === all.count && indices.every((node, at) => node === at);
    return { indices, space: whole ? all : selectNodes(all, indices) };
  }

  private block(patch: Patch, partOf: (node: number, index: number) => Part): Block {
    const families = new Uint32Array(patch.indices.length);
    for (let index = 0; index < families.length; index++)
      families[index] = this.family(patch.indices[index], partOf(patch.indices[index], index));
    const offset = this.layout.unknowns;
    this.layout.unknowns += families.length;
    return {
      ...patch,
      offset,
      families,
      back: false,
      gradient: this.layout.families[families[0]].part === "gradient",
    };
  }

  private family(node: number, part: Part): number {
    const { mesh, bodies } = this.model;
    const { roles, fronts, groups, bodies: owners } = this.nodes;
    // A body's nodes all face one region, so the two share a digit of the key.
    const owner = owners[node] >= 0 ? owners[node] : bodies.length + fronts[node];
    const kind = 16 * roles[node] + PARTS.indexOf(part);
    const key = 128 * (owner * mesh.groups.length + groups[node]) + kind;
    let index = this.familyKeys.get(key);
    if (index === undefined) {
      const family = {
        part,
        role: roles[node],
        group: groups[node],
        region: fronts[node],
        body: owners[node],
      };
      index = this.layout.families.push(family) - 1;
      this.familyKeys.set(key, index);
    }
    return index;
  }
}
