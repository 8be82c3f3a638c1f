// Which fluid a point lies in, and where to evaluate one that is on the surface.
import { inner, minus, plus, times, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { closestPoint, faceSeen, nearestPanel } from "../../mesh/contains.js";
import type { SurfacePoint } from "../../mesh/curved/nearest.js";
import { type Bounds, boundsOf, longestEdge } from "../../mesh/measure.js";
import { coarsestPanel } from "../../mesh/resolution.js";
import { mirrorTolerance, type Topology, topologyOf } from "../../mesh/topology.js";
import { fold, isBehind, turnedAbout } from "./mirrors.js";
import {
  hasJumps,
  isTwoSided,
  type Model,
  NO_BODY,
  NO_FLUID,
  panelsWhere,
  Role,
  regionBehind,
} from "./model.js";
import { panelNormal, Sliver, stepAway } from "./sliver.js";
import type { Survey } from "./survey.js";

/** A point is kept this many of a panel's edges away from it, so that float32 knows which side it is on. */
const CLEARANCE = 1e-3;

export interface Location {
  /** `NO_FLUID` inside a solid, outside a room, or on a sheet. */
  region: number;
  /** On the mesh's side of the mirrors, and clear of the surface. */
  point: Vector3;
  /** It takes the place of `point` on curved elements, where the two differ. */
  curved?: Vector3;
  /** The field at the given point is `sign` times that at `point`. */
  sign: number;
  /** On a sheet whose two sides differ. */
  onSheet?: boolean;
}

/** Whether the solve stays at order 0. With no accuracy to aim for, "auto" does. */
function isOnFlatPanels({ order = 0, accuracy }: Pick<Model, "order" | "accuracy">): boolean {
  return order === 0 || (order === "auto" && accuracy === undefined);
}

/** Its trees are built only if a point comes near the mesh. */
export class Locator {
  private readonly bounds: Bounds;
  /** A point this close to the surface is on it. */
  private readonly tolerance: number;
  private readonly reach: number;
  private solids?: Topology;
  private wetted?: Topology;
  /** It is absent if the mesh is flat, or if neither the solve nor its estimate uses the curved surface. */
  private readonly sliver?: Sliver;

  constructor(private readonly model: Survey & Pick<Model, "conditions" | "order" | "accuracy">) {
    this.bounds = boundsOf(model.mesh.vertices);
    this.tolerance = mirrorTolerance(model.mesh);
    this.reach = this.clearanceOf(coarsestPanel(model.mesh).panel);
    if (model.mesh.bulges && (!isOnFlatPanels(model) || model.accuracy !== undefined))
      this.sliver = new Sliver(model.mesh, (panel) => model.roles[panel] !== Role.dry);
  }

  /**
   * On a curved mesh, a point on either surface or between them is in the fluid if only one side is fluid, and
   * otherwise on its side of the true surface. At a fixed order of 0 the flat panels alone decide.
   */
  locate(given: Readonly<Vector3>): Location {
    const { sliver, tolerance, model } = this;
    const flat = this.amongFlatPanels(given);
    if (!sliver) return flat;
    const { point, sign } = fold(given, model.mirrors);
    const within = sliver.thickness + this.reach;
    const nearest = this.isBeyond(point, within) ? undefined : sliver.nearest("curved", point, { within });
    if (!nearest) return flat;
    const withCurved = (location: Location, at: SurfacePoint | undefined, side: number): Location => {
      const place = at ? sliver.curvedPlace(point, { at, sign: side }, tolerance) : point;
      const curved = fold(place, model.mirrors).point;
      return { ...location, sign, ...(String(curved) !== String(location.point) && { curved }) };
    };
    const { panel, distance } = nearest;
    const inSolid = !this.isTwoSided(panel) && distance < -Math.max(tolerance, sliver.misfit(panel));
    if (inSolid || isOnFlatPanels(model)) {
      const like = flat.region === NO_FLUID ? undefined : sliver.nearest("flat", flat.point);
      return like
        ? withCurved(flat, sliver.nearest("curved", point, { like }), Math.sign(like.distance))
        : flat;
    }
    if (Math.abs(distance) <= tolerance && this.isTwoValued(panel))
      return { region: NO_FLUID, point, sign, onSheet: true };
    const side = this.isTwoSided(panel) && distance < -tolerance ? -1 : 1;
    const at = sliver.nearest("flat", point, { like: nearest });
    if (!at || !sliver.isAstray(point, { at, sign: side }, tolerance)) return withCurved(flat, nearest, side);
    // A point on a wall is lifted off it anyway, and clear of any corner too.
    const step = this.isTwoSided(at.panel) ? side * this.clearanceOf(at.panel) : 0;
    return withCurved(this.amongFlatPanels(plus(at.position, times(at.normal, step))), nearest, side);
  }

  /** The place for curved elements at the point of the true surface that is nearest to `point`, if they are used. */
  snapToCurved(point: Readonly<Vector3>): Vector3 | undefined {
    const at = this.sliver?.nearest("curved", point);
    const place = at && this.sliver?.curvedPlace(at.position, { at: { ...at, distance: 0 }, sign: 1 }, 0);
    return place && fold(place, this.model.mirrors).point;
  }

  private amongFlatPanels(given: Readonly<Vector3>): Location {
    const { point, sign } = fold(given, this.model.mirrors);
    if (this.isBeyond(point, this.reach)) return { region: this.regionBeyond(point), point, sign };
    const nearest = nearestPanel(this.surface(), point, this.reach);
    const clearance = nearest ? this.clearanceOf(nearest.panel) : 0;
    if (!nearest || nearest.distance >= clearance) return { region: this.regionAt(point), point, sign };
    const touching = nearest.distance <= this.tolerance;
    if (!touching && this.regionAt(point) === NO_FLUID) return { region: NO_FLUID, point, sign };
    if (this.panelsNear(point, this.tolerance).some((panel) => this.isTwoValued(panel))) {
      return { region: NO_FLUID, point, sign, onSheet: true };
    }
    const lifted = fold(
      plus(point, times(this.awayFrom(point, clearance), clearance)),
      this.model.mirrors,
    ).point;
    return { region: this.regionAt(lifted), point: lifted, sign };
  }

  /** The nearest point of the wetted surface, and the length of the edges there. */
  snap(point: Readonly<Vector3>): { point: Vector3; edge: number } {
    const { mesh } = this.model;
    const panel = nearestPanel(this.surface(), point, Number.POSITIVE_INFINITY)?.panel ?? 0;
    return { point: closestPoint(mesh, panel, [...point]), edge: longestEdge(mesh, panel) };
  }

  /** Outside the box of the mesh; a body that mirrors close reaches them, so its box holds all of it. */
  private isBeyond(point: Vector3, margin: number): boolean {
    const { low, high } = this.bounds;
    return point.some((value, axis) => value < low[axis] - margin || value > high[axis] + margin);
  }

  private clearanceOf(panel: number): number {
    return Math.max(CLEARANCE * longestEdge(this.model.mesh, panel), 4 * this.tolerance);
  }

  /** The region of a point that no panel encloses. */
  private regionBeyond(point: Vector3): number {
    const { domain, mirrors } = this.model;
    return domain === "exterior" && !mirrors.some((mirror) => isBehind(point, mirror)) ? 0 : NO_FLUID;
  }

  /** A point is in the region of any face that it sees. */
  private regionAt(point: Vector3): number {
    const { mirrors, fronts, panelBodies } = this.model;
    this.solids ??= this.topologyOf(panelsWhere(panelBodies, (body) => body !== NO_BODY));
    const baffle = mirrors.find((mirror) => isBehind(point, mirror));
    const face = faceSeen(
      { ...this.solids, mirrors: baffle ? turnedAbout(mirrors, baffle) : mirrors },
      point,
    );
    if (face === undefined) return this.regionBeyond(point);
    return face & 1 ? regionBehind(this.model, face >> 1) : fronts[face >> 1];
  }

  /** A search folds its point into the topology's mirrors, which a baffle must not do. */
  private topologyOf(panels: Uint32Array): Topology {
    const { mesh, mirrors } = this.model;
    return topologyOf(mesh, { panels, mirrors: mirrors.filter(({ facing }) => !facing) });
  }

  private surface(): Topology {
    if (this.wetted) return this.wetted;
    const { roles, panelBodies } = this.model;
    this.wetted = this.topologyOf(panelsWhere(roles, (role) => role !== Role.dry));
    if (roles.every((role, panel) => (role === Role.dry) === (panelBodies[panel] === NO_BODY)))
      this.solids = this.wetted;
    return this.wetted;
  }

  private panelsNear(point: Vector3, distance: number): number[] {
    const panels: number[] = [];
    nearestPanel(this.surface(), point, distance, (panel) => panels.push(panel) < 0);
    return panels;
  }

  private isTwoSided(panel: number): boolean {
    return isTwoSided(this.model.roles[panel]);
  }

  private isTwoValued(panel: number): boolean {
    const { roles, conditions, mesh } = this.model;
    const condition = conditions[mesh.panelGroups[panel]];
    // A point on a baffle is meant to be in front of it.
    const standing = roles[panel] !== Role.lid && roles[panel] !== Role.mouth;
    return standing && hasJumps(roles[panel], condition) && !["soft", "pressure"].includes(condition.type);
  }

  /** A step that takes `point` about one unit further from each face within `distance`. */
  private awayFrom(point: Vector3, distance: number): Vector3 {
    const { mesh } = this.model;
    return stepAway(
      this.panelsNear(point, distance).map((panel) => {
        const front = panelNormal(mesh, panel);
        const height = inner(front, minus(point, vectorAt(mesh.vertices, mesh.triangles[3 * panel])));
        return this.isTwoSided(panel) && height < -this.tolerance ? times(front, -1) : front;
      }),
    );
  }
}
