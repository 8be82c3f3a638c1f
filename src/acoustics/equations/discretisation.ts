// A model on a space: what each node is, and which unknowns it has. None of it depends on frequency.

import { hasLosses } from "../../case/conditions.js";
import type { ComplexArray } from "../../linalg/complex-array.js";
import { sequence } from "../../mesh/measure.js";
import { panelCount } from "../../mesh/mesh.js";
import type { Derived } from "../../mesh/subdivide.js";
import type { Subspace } from "../../operators/subspace.js";
import { elementsOn, geometryOf } from "../../space/elements.js";
import { mirrorSpace, type Space, spaceOf, widthOf } from "../../space/space.js";
import { profileAt } from "../model/conditions.js";
import { withImages } from "../model/mirrors.js";
import { type Model, regionBehind } from "../model/model.js";
import { type Refinement, refine } from "../model/refinement.js";
import { type Layout, layoutOf } from "./layout.js";
import { continuousJumps } from "./sheets.js";

/** How a model is discretised. With the model, these few numbers fix every node, so a saved solution needs no more. */
export interface Level extends Refinement {
  order: number;
  /** Whether the elements follow the curved surface, where that is known. By default they do from order 1 on. */
  curved?: boolean;
}

/** For each node: the `Role`, the region in front, the body and the group of its panel. */
export interface NodeData {
  roles: Uint8Array;
  fronts: Int32Array;
  bodies: Int32Array;
  groups: Uint32Array;
  /** The region and the body behind it are present if the model has partitions or passages. */
  backs?: Int32Array;
  backBodies?: Int32Array;
}

/** A space, or an image of it whose densities have the factor `sign`. */
export interface Image {
  space: Space;
  sign: number;
}

export class Discretisation implements NodeData {
  /** The mesh of the elements, and the panel of the model that each lies in. */
  readonly elements: Derived;
  readonly space: Space;
  readonly curved: boolean;
  readonly roles: Uint8Array;
  readonly fronts: Int32Array;
  readonly bodies: Int32Array;
  readonly groups: Uint32Array;
  readonly backs?: Int32Array;
  readonly backBodies?: Int32Array;
  /** For each node, the factor of its group's velocity or pressure. It is absent if they are all 1. */
  readonly profile?: ComplexArray;
  readonly layout: Layout;
  private readonly kept = new Map<string, unknown>();
  private readonly images = new Map<Space, Image[][]>();

  constructor(
    readonly model: Model,
    readonly level: Level,
  ) {
    this.elements = refine(model, level) ?? { mesh: model.mesh, origins: sequence(panelCount(model.mesh)) };
    const { mesh, origins } = this.elements;
    this.curved = mesh.bulges !== undefined && (level.curved ?? level.order > 0);
    this.space = this.curved
      ? elementsOn(geometryOf(mesh), level.order)
      : spaceOf({ ...mesh, bulges: undefined }, level.order);
    if (model.conditions.some(hasLosses)) Object.assign(this.space, { rough: true });
    const width = widthOf(this.space);
    const panels =
      width === 1 ? origins : sequence(this.space.count).map((node) => origins[Math.floor(node / width)]);
    const atNodes = <T extends Uint8Array | Int32Array | Uint32Array>(ofPanels: T, out: T): T => {
      for (let node = 0; node < panels.length; node++) out[node] = ofPanels[panels[node]];
      return out;
    };
    this.roles = atNodes(model.roles, new Uint8Array(panels.length));
    this.fronts = atNodes(model.fronts, new Int32Array(panels.length));
    this.bodies = atNodes(model.panelBodies, new Int32Array(panels.length));
    this.groups = atNodes(model.mesh.panelGroups, new Uint32Array(panels.length));
    if (model.backBodies) {
      this.backs = Int32Array.from(panels, (panel) => regionBehind(model, panel));
      this.backBodies = atNodes(model.backBodies, new Int32Array(panels.length));
    }
    this.profile = profileAt(model, this.space, panels);
    this.layout = layoutOf(model, this.space, this);
  }

  /** The unknowns that are solved for, where they are fewer than the layout's: a sheet's jump is continuous. */
  get subspace(): Subspace | undefined {
    return this.keep("subspace", () => (this.level.order > 0 ? continuousJumps(this) : undefined));
  }

  get unknowns(): number {
    return this.subspace?.size ?? this.layout.unknowns;
  }

  /** A part of the space and its images in the planes that bound a region. They are the same objects at every call. */
  imagesOf(region: number, space: Space): Image[] {
    const known = this.images.get(space) ?? [];
    this.images.set(space, known);
    known[region] ??= withImages(
      { space, sign: 1 },
      this.model.regions[region].mirrors.map((index) => this.model.mirrors[index]),
      (image, { axis, at, sign }) => ({ space: mirrorSpace(image.space, axis, at), sign: image.sign * sign }),
    );
    return known[region];
  }

  /** Whatever else holds at every frequency. It is made when it is first asked for by its name. */
  keep<T>(name: string, make: () => T): T {
    if (!this.kept.has(name)) this.kept.set(name, make());
    return this.kept.get(name) as T;
  }
}

/** The most discretisations that are kept. A sweep moves among a few, and each has a finer one for its estimate. */
const MOST_KEPT = 12;

/** The discretisations of one model, which its frequencies share. */
export class Discretisations {
  private readonly known = new Map<string, Discretisation>();

  constructor(readonly model: Model) {}

  at(level: Level): Discretisation {
    const key = keyOf(level);
    const discretisation = this.known.get(key) ?? new Discretisation(this.model, level);
    this.known.delete(key);
    this.known.set(key, discretisation);
    if (this.known.size > MOST_KEPT) this.known.delete([...this.known.keys()][0]);
    return discretisation;
  }
}

/** Equal levels have equal keys. */
export function keyOf({ order, curved = order > 0, layers = 0, maxEdge, focus }: Level): string {
  return [order, curved, layers, maxEdge, focus].join();
}
