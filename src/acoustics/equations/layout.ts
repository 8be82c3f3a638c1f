// The order of the unknowns, and the nodes of each block of the matrix. None of it depends on frequency.

import { type Condition, hasLosses, isDriven } from "../../case/conditions.js";
import { sortByKey } from "../../mesh/edges.js";
import { type Space, selectNodes } from "../../space/space.js";
import { liesInRigidPlane, type Model, NO_BODY, NO_FLUID, panelsWhere, Role } from "../model/model.js";
import type { NodeData } from "./discretisation.js";

/**
 * What an unknown stands for:
 * - wall: the one value that a boundary condition leaves open;
 * - odd, even: the part of the field that changes sign across a sheet or a plane, or the part that does not;
 * - pressure, gradient: p and ∂p/∂n in front of a face between two fluids.
 */
export type Part = "wall" | "odd" | "even" | "pressure" | "gradient";

/** Unknowns that have the same coefficients. */
export interface Family {
  part: Part;
  role: number;
  group: number;
  /** The region and the body in front, and those behind a partition or a passage. */
  region: number;
  body: number;
  backRegion: number;
  backBody: number;
  /** Its equation is that of the region behind. */
  back: boolean;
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
  /** The region lies behind the nodes. */
  back: boolean;
  /** Unknowns between two fluids have a block in each region. Their jumps go with the one that is not borrowed. */
  borrowed: boolean;
  /** The offset of the other unknowns of the same nodes, if they have two. */
  partner?: number;
  /** Its equations are those for the gradient across a fluid body's surface. */
  gradient: boolean;
}

export interface RegionLayout {
  blocks: Block[];
  /** The part of its walls that vibrates. */
  driven?: Patch & Pick<Block, "families">;
  /** Every node that it touches, once. */
  boundary: Patch;
}

export interface Layout {
  unknowns: number;
  families: Family[];
  regions: RegionLayout[];
}

/** The body that a family's nodes are part of, as the region in front or the one behind sees them. */
export function bodySeen({ role, body, backBody }: Family, back: boolean): number {
  return back && role !== Role.interface ? backBody : body;
}

/** Every unknown is in just one of these. */
export function ownBlocks({ regions }: Layout): Block[] {
  return regions.flatMap(({ blocks }) => blocks.filter(({ borrowed }) => !borrowed));
}

export function layoutOf(model: Model, space: Space, nodes: NodeData): Layout {
  return new Builder(model, space, nodes).layout;
}

/** The parts of the field on a sheet that its condition leaves unknown. The other has no layer. */
export function sheetParts(condition: Condition): { odd: boolean; even: boolean } {
  const { type } = condition;
  if (hasLosses(condition)) return BOTH;
  if (type === "rigid" || type === "velocity" || type === "transfer") return ODD;
  return type === "soft" || type === "pressure" ? EVEN : BOTH;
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
 * Region by region: walls, sheets and patches, a lined sheet coming a second time for its even part; then the backs of
 * partitions; then the pressures on the fluid bodies in it, body by body, and their gradients; then the same for the
 * passages to each later region.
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
    const [fronts, backs] = [nodes.fronts, nodes.backs ?? new Int32Array()].map((regions) => {
      const slots = Uint32Array.from(regions).map((region) => (region + 1) >>> 0);
      const { order, starts } = sortByKey(slots, model.regions.length + 1);
      return (region: number) => order.subarray(starts[region - NO_FLUID], starts[region - NO_FLUID + 1]);
    });
    const { roles } = nodes;
    // A fluid body's region comes after the one round it, which has given it its own surface by then.
    for (const region of model.regions.keys()) {
      const facing = fronts(region);
      const behind = backs(region).filter((node) => roles[node] >= Role.partition);
      const surface = blocks[region].find(({ gradient }) => gradient)?.indices ?? new Uint32Array();
      const driven = this.drivenIn(this.addWalls(facing, behind, blocks[region]));
      this.addInterfaces(facing, region, blocks);
      this.addPassages(facing, region, blocks);
      const boundary = this.patch(joined(facing, surface, behind));
      this.layout.regions.push({ blocks: blocks[region], driven, boundary });
    }
  }

  private addWalls(facing: Uint32Array, behind: Uint32Array, blocks: Block[]): Block[] {
    const { conditions } = this.model;
    const { roles, groups } = this.nodes;
    const single = this.those(facing, (node) => roles[node] !== Role.interface && !this.passes(node));
    const twice = this.those(
      single,
      (node) => roles[node] === Role.sheet && sheetParts(conditions[groups[node]]) === BOTH,
    );
    const partOf = (node: number, index: number): Part => {
      if (roles[node] === Role.sheet)
        return index < single.length && sheetParts(conditions[groups[node]]).odd ? "odd" : "even";
      return liesInRigidPlane(roles[node]) ? "even" : roles[node] === Role.inSoftPlane ? "odd" : "wall";
    };
    const rear = this.those(behind, (node) => !this.passes(node));
    const walls = [
      ...(single.length > 0 ? [this.block(this.patch(joined(single, twice)), partOf)] : []),
      ...(rear.length > 0 ? [this.block(this.patch(rear), () => "wall", true)] : []),
    ];
    blocks.push(...walls);
    return walls;
  }

  private drivenIn(walls: Block[]): RegionLayout["driven"] {
    const { conditions } = this.model;
    const [indices, families] = (["indices", "families"] as const).map((key) =>
      joined(...walls.map((block) => block[key])),
    );
    const moving = panelsWhere(indices, (node) => isDriven(conditions[this.nodes.groups[node]]));
    if (moving.length === 0) return undefined;
    if (moving.length === indices.length && walls.length === 1) return walls[0];
    return { ...this.patch(moving.map((at) => indices[at])), families: moving.map((at) => families[at]) };
  }

  private passes(node: number): boolean {
    return this.nodes.roles[node] === Role.passage || this.nodes.roles[node] === Role.mouth;
  }

  /** The region in front has the equations of the pressures, and the one behind those of the gradients. */
  private addPassages(facing: Uint32Array, region: number, blocks: Block[][]): void {
    const { backs } = this.nodes;
    if (!backs) return;
    const passing = this.those(facing, (node) => this.passes(node));
    for (const behind of new Set(passing.map((node) => backs[node]))) {
      const patch = this.patch(this.those(passing, (node) => backs[node] === behind));
      const [pressure, gradient] = [
        this.block(patch, () => "pressure"),
        this.block(patch, () => "gradient", true),
      ];
      [pressure.partner, gradient.partner] = [gradient.offset, pressure.offset];
      blocks[region].push(pressure, { ...gradient, back: false, borrowed: true });
      blocks[behind].push({ ...pressure, back: true, borrowed: true }, gradient);
    }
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
    Object.assign(fronts[1], { gradient: true, partner: fronts[0].offset });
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
          borrowed: true,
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

  private block(patch: Patch, partOf: (node: number, index: number) => Part, back = false): Block {
    const families = new Uint32Array(patch.indices.length);
    for (let index = 0; index < families.length; index++)
      families[index] = this.family(patch.indices[index], partOf(patch.indices[index], index), back);
    const offset = this.layout.unknowns;
    this.layout.unknowns += families.length;
    return { ...patch, offset, families, back, borrowed: false, gradient: false };
  }

  private family(node: number, part: Part, back: boolean): number {
    const { mesh, bodies } = this.model;
    const { roles, fronts, groups, bodies: owners, backs, backBodies } = this.nodes;
    const backBody = backBodies ? backBodies[node] : NO_BODY;
    // A body's nodes all face one region, so the two share a digit of the key.
    const owner = owners[node] >= 0 ? owners[node] : bodies.length + fronts[node];
    const pair = backBodies ? owner * (bodies.length + 1) + backBody - NO_BODY : owner;
    const kind = 16 * roles[node] + 2 * PARTS.indexOf(part) + Number(back);
    const key = 256 * (pair * mesh.groups.length + groups[node]) + kind;
    let index = this.familyKeys.get(key);
    if (index === undefined) {
      const family = {
        part,
        role: roles[node],
        group: groups[node],
        region: fronts[node],
        body: owners[node],
        backRegion: backs ? backs[node] : NO_FLUID,
        backBody,
        back,
      };
      index = this.layout.families.push(family) - 1;
      this.familyKeys.set(key, index);
    }
    return index;
  }
}
