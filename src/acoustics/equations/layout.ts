// The order of the unknowns, and the panels of each block of the matrix. None of it depends on frequency.

import { isDriven } from "../../case/conditions.js";
import { sortByKey } from "../../mesh/edges.js";
import { mirrorPanels, type Panels, panelsOf, selectPanels } from "../../mesh/panels.js";
import { withImages } from "../model/mirrors.js";
import { type Model, NO_FLUID, panelsWhere, Role } from "../model/model.js";
import { besideSources } from "./near-sources.js";

/**
 * What an unknown stands for:
 * - wall: the one value that a boundary condition leaves open;
 * - odd, even: the part of the field that changes sign across a sheet or a plane, or the part that does not;
 * - pressure, gradient: p and ∂p/∂n outside a fluid body.
 */
export type Part = "wall" | "odd" | "even" | "pressure" | "gradient";

/** Unknowns that obey the same law. */
export interface Family {
  part: Part;
  role: number;
  group: number;
  region: number;
  body: number;
  /** It lies beside a point source, where its equation leaves out the normal derivative. */
  besideSource: boolean;
}

/** Some panels of the model, by their indices in it. */
export interface Patch {
  indices: Uint32Array;
  panels: Panels;
}

/** Successive unknowns, and their equations, as one region sees them. */
export interface Block extends Patch {
  offset: number;
  /** The family of each. */
  families: Uint32Array;
  /** The region lies behind the panels: it is the inside of their fluid body. */
  back: boolean;
  /** Its equations are those for the gradient across a fluid body's surface. */
  gradient: boolean;
}

export interface RegionLayout {
  blocks: Block[];
  /** The part of its first block that vibrates. */
  driven?: Patch & Pick<Block, "families">;
  /** Every panel that it touches, once. */
  boundary: Patch;
}

export interface Layout {
  panels: Panels;
  unknowns: number;
  families: Family[];
  regions: RegionLayout[];
}

const layouts = new WeakMap<Model, Layout>();

/** Made once for each model. */
export function layoutOf(model: Model): Layout {
  const layout = layouts.get(model) ?? new Builder(model).layout;
  layouts.set(model, layout);
  return layout;
}

/** Some panels, or an image of them whose densities have the factor `sign`. */
export interface Image {
  panels: Panels;
  sign: number;
}

const images = new WeakMap<Panels, Map<number, Image[]>>();

/** The panels and their images in the planes that bound a region: the same objects at every call. */
export function imagesOf(model: Model, region: number, panels: Panels): Image[] {
  const known = images.get(panels) ?? new Map<number, Image[]>();
  images.set(panels, known);
  const mirrors = model.regions[region].mirrors.map((index) => model.mirrors[index]);
  const all =
    known.get(region) ??
    withImages({ panels, sign: 1 }, mirrors, (image, { axis, at, sign }) => ({
      panels: mirrorPanels(image.panels, axis, at),
      sign: image.sign * sign,
    }));
  known.set(region, all);
  return all;
}

/** The parts of the field on a sheet that its condition leaves unknown. The other has no layer. */
export function sheetParts({ conditions, mesh }: Model, panel: number): { odd: boolean; even: boolean } {
  const { type } = conditions[mesh.panelGroups[panel]];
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
  private readonly besideSources: Uint8Array;

  constructor(private readonly model: Model) {
    const panels = panelsOf(model.mesh);
    this.besideSources = besideSources(model, panels);
    const blocks: Block[][] = model.regions.map(() => []);
    this.layout = { panels, unknowns: 0, families: [], regions: [] };
    const slots = Uint32Array.from(model.fronts).map((front) => (front + 1) >>> 0);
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
    const { model } = this;
    const { roles, conditions, mesh } = model;
    const single = this.those(facing, (panel) => roles[panel] !== Role.interface);
    if (single.length === 0) return undefined;
    const twice = this.those(
      single,
      (panel) => roles[panel] === Role.sheet && sheetParts(model, panel) === BOTH,
    );
    const block = this.block(this.patch(joined(single, twice)), (panel, index) => {
      if (roles[panel] === Role.sheet)
        return index < single.length && sheetParts(model, panel).odd ? "odd" : "even";
      return roles[panel] === Role.wall ? "wall" : roles[panel] === Role.inRigidPlane ? "even" : "odd";
    });
    blocks.push(block);
    const moving = panelsWhere(block.indices, (panel) => isDriven(conditions[mesh.panelGroups[panel]]));
    if (moving.length === 0) return undefined;
    if (moving.length === block.indices.length) return block;
    return {
      ...this.patch(moving.map((at) => block.indices[at])),
      families: moving.map((at) => block.families[at]),
    };
  }

  private addInterfaces(facing: Uint32Array, region: number, blocks: Block[][]): void {
    const { roles, panelBodies, bodies } = this.model;
    const mixed = this.those(facing, (panel) => roles[panel] === Role.interface);
    if (mixed.length === 0) return;
    const { order, starts } = sortByKey(
      mixed.map((panel) => panelBodies[panel]),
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

  private those(panels: Uint32Array, test: (panel: number) => boolean): Uint32Array {
    return panelsWhere(panels, test).map((at) => panels[at]);
  }

  private patch(indices: Uint32Array): Patch {
    const all = this.layout.panels;
    const whole = indices.length === all.count && indices.every((panel, at) => panel === at);
    return { indices, panels: whole ? all : selectPanels(all, indices) };
  }

  private block(patch: Patch, partOf: (panel: number, index: number) => Part): Block {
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

  private family(panel: number, part: Part): number {
    const { mesh, roles, fronts, panelBodies, bodies } = this.model;
    // A body's panels all face one region, so the two share a digit of the key.
    const owner = panelBodies[panel] >= 0 ? panelBodies[panel] : bodies.length + fronts[panel];
    const kind = 16 * roles[panel] + 2 * PARTS.indexOf(part) + this.besideSources[panel];
    const key = 128 * (owner * mesh.groups.length + mesh.panelGroups[panel]) + kind;
    let index = this.familyKeys.get(key);
    if (index === undefined) {
      const family = {
        part,
        role: roles[panel],
        group: mesh.panelGroups[panel],
        region: fronts[panel],
        body: panelBodies[panel],
        besideSource: this.besideSources[panel] === 1,
      };
      index = this.layout.families.push(family) - 1;
      this.familyKeys.set(key, index);
    }
    return index;
  }
}
