// Which fluid a point lies in, and where to evaluate one that is on the surface.
import { inner, length, minus, plus, times, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { closestPoint, nearestPanel, shellAround } from "../../mesh/contains.js";
import { areaVector, type Bounds, boundsOf, longestEdge } from "../../mesh/measure.js";
import { coarsestPanel } from "../../mesh/resolution.js";
import { mirrorTolerance, type Topology, topologyOf } from "../../mesh/topology.js";
import { fold } from "./mirrors.js";
import { type Model, NO_BODY, NO_FLUID, panelsWhere, Role } from "./model.js";
import { regionWithin, type Survey } from "./survey.js";

/** A point is kept this many of a panel's edges away from it, so that float32 knows which side it is on. */
const CLEARANCE = 1e-3;

export interface Location {
  /** `NO_FLUID` inside a solid, outside a room, or on a sheet. */
  region: number;
  /** On the mesh's side of the mirrors, and clear of the surface. */
  point: Vector3;
  /** The field at the given point is `sign` times that at `point`. */
  sign: number;
  /** On a sheet whose two sides differ. */
  onSheet?: boolean;
}

/** Its trees are built only if a point comes near the mesh. */
export class Locator {
  private readonly bounds: Bounds;
  /** A point this close to the surface is on it. */
  private readonly tolerance: number;
  private readonly reach: number;
  private solids?: Topology;
  private wetted?: Topology;

  constructor(private readonly model: Survey & Pick<Model, "conditions">) {
    this.bounds = boundsOf(model.mesh.vertices);
    this.tolerance = mirrorTolerance(model.mesh);
    this.reach = this.clearanceOf(coarsestPanel(model.mesh).panel);
  }

  locate(given: Readonly<Vector3>): Location {
    const { point, sign } = fold(given, this.model.mirrors);
    if (this.isBeyond(point)) return { region: regionWithin(this.model, NO_BODY), point, sign };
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
  private isBeyond(point: Vector3): boolean {
    const { low, high } = this.bounds;
    return point.some((value, axis) => value < low[axis] - this.reach || value > high[axis] + this.reach);
  }

  private clearanceOf(panel: number): number {
    return Math.max(CLEARANCE * longestEdge(this.model.mesh, panel), 4 * this.tolerance);
  }

  private regionAt(point: Vector3): number {
    const { mesh, mirrors, panelBodies } = this.model;
    this.solids ??= topologyOf(mesh, {
      panels: panelsWhere(panelBodies, (body) => body !== NO_BODY),
      mirrors,
    });
    const shell = this.solids.shells[shellAround(this.solids, point)];
    return regionWithin(this.model, shell ? panelBodies[shell.panels[0]] : NO_BODY);
  }

  private surface(): Topology {
    if (this.wetted) return this.wetted;
    const { mesh, mirrors, roles, panelBodies } = this.model;
    this.wetted = topologyOf(mesh, { panels: panelsWhere(roles, (role) => role !== Role.dry), mirrors });
    if (roles.every((role, panel) => (role === Role.dry) === (panelBodies[panel] === NO_BODY)))
      this.solids = this.wetted;
    return this.wetted;
  }

  private panelsNear(point: Vector3, distance: number): number[] {
    const panels: number[] = [];
    nearestPanel(this.surface(), point, distance, (panel) => panels.push(panel) < 0);
    return panels;
  }

  private isTwoValued(panel: number): boolean {
    const { roles, conditions, mesh } = this.model;
    const { type } = conditions[mesh.panelGroups[panel]];
    return roles[panel] === Role.sheet && type !== "soft" && type !== "pressure";
  }

  /** A step that takes `point` about one unit further from each face within `distance`. */
  private awayFrom(point: Vector3, distance: number): Vector3 {
    const { mesh, roles } = this.model;
    const { vertices, triangles } = mesh;
    const area = new Float64Array(3);
    const normals: Vector3[] = [];
    for (const panel of this.panelsNear(point, distance)) {
      const size = areaVector(
        vertices,
        triangles[3 * panel],
        triangles[3 * panel + 1],
        triangles[3 * panel + 2],
        area,
      );
      const front = times(vectorAt(area, 0), 1 / size);
      const twoSided = roles[panel] === Role.sheet || roles[panel] === Role.interface;
      const behind =
        twoSided && inner(front, minus(point, vectorAt(vertices, triangles[3 * panel]))) < -this.tolerance;
      const normal = behind ? times(front, -1) : front;
      if (normals.every((other) => inner(other, normal) < 1 - 1e-6)) normals.push(normal);
    }
    const sum = normals.reduce(plus);
    const least = Math.min(...normals.map((normal) => inner(normal, sum)));
    return times(sum, 1 / Math.max(least, length(sum) / 3, 1e-9));
  }
}
