// A curved mesh has two surfaces: the flat panels of order 0, and the true one of the higher orders. A point in the
// sliver between them lies on different sides of the two, so each needs a place of its own for it.
import { inner, length, minus, plus, times, type Vector3, vectorAt } from "../../linalg/vector3.js";
import {
  greatestBulge,
  type NearestPoint,
  nearestOnPanel,
  nearestPointOn,
  type SurfacePoint,
} from "../../mesh/curved/nearest.js";
import { areaVector, longestEdge } from "../../mesh/measure.js";
import { type Mesh, panelCount } from "../../mesh/mesh.js";

/** A point is kept this many edges from a curved element. Its near integrals are in float64, so little will do. */
const CLEARANCE = 1e-6;
/** The cubic patches miss the body that they stand for by less than this share of `greatestBulge`. */
const FIT = 0.05;
/** Panels whose normals have a lower cosine than this are the two faces of a wall. */
const OPPOSED = -0.5;

/** One side of the surface at a point of it: 1 is the side that the normal faces. */
export interface Side {
  at: SurfacePoint;
  sign: number;
}

export class Sliver {
  /** The two surfaces are nowhere further apart than this. */
  readonly thickness: number = 0;
  private readonly searches: { flat?: NearestPoint; curved?: NearestPoint } = {};

  constructor(
    private readonly mesh: Mesh,
    private readonly isWet: (panel: number) => boolean,
  ) {
    for (let panel = 0; panel < panelCount(mesh); panel++)
      this.thickness = Math.max(this.thickness, greatestBulge(mesh, panel));
  }

  /** The nearest wetted point of one surface. With `like`, the far face of a thin wall does not count. */
  nearest(
    surface: "flat" | "curved",
    point: Readonly<Vector3>,
    { within, like }: { within?: number; like?: SurfacePoint } = {},
  ): SurfacePoint | undefined {
    const { mesh } = this;
    this.searches[surface] ??= nearestPointOn(surface === "flat" ? { ...mesh, bulges: undefined } : mesh);
    const counts = (panel: number): boolean =>
      this.isWet(panel) && (!like || inner(panelNormal(mesh, panel), like.normal) > OPPOSED);
    return this.searches[surface](point, { within, counts });
  }

  /** How far behind a curved panel a point may lie and still be on the body that the panel stands for. */
  misfit(panel: number): number {
    return FIT * greatestBulge(this.mesh, panel);
  }

  /** Whether the point whose nearest is `at` is on the wrong side by no more than the sliver explains. */
  isAstray(point: Readonly<Vector3>, { at, sign }: Side, tolerance: number): boolean {
    if (Math.abs(at.distance) <= tolerance) return true;
    // Beyond the rim of a sheet and level with it, a point is on neither side.
    const level = Math.abs(inner(minus(point, at.position), at.normal)) <= tolerance;
    const depth = -sign * at.distance;
    return depth > 0 && !level && depth <= greatestBulge(this.mesh, at.panel) + tolerance;
  }

  /** The place nearest to `point` that is on the given side of the curved surface, and clear of it. */
  curvedPlace(point: Vector3, side: Side, tolerance: number): Vector3 {
    const { at, sign } = side;
    const clearance = CLEARANCE * longestEdge(this.mesh, at.panel);
    if (sign * at.distance >= clearance || !this.isAstray(point, side, Math.max(tolerance, clearance)))
      return point;
    const normals = [at.normal];
    const note = (panel: number): boolean => {
      const { distance, normal } = nearestOnPanel(this.mesh, panel, at.position);
      if (this.isWet(panel) && Math.abs(distance) <= clearance) normals.push(normal);
      return false;
    };
    this.searches.curved?.(at.position, { within: clearance, counts: note });
    return plus(at.position, times(stepAway(normals), sign * clearance));
  }
}

const area = new Float64Array(3);

export function panelNormal({ vertices, triangles }: Mesh, panel: number): Vector3 {
  const at = 3 * panel;
  const size = areaVector(vertices, triangles[at], triangles[at + 1], triangles[at + 2], area);
  return times(vectorAt(area, 0), 1 / size);
}

/** A step that takes a point about one unit further from each of the faces that have these normals. */
export function stepAway(normals: Vector3[]): Vector3 {
  const different: Vector3[] = [];
  for (const normal of normals)
    if (different.every((other) => inner(other, normal) < 1 - 1e-6)) different.push(normal);
  const sum = different.reduce(plus);
  const least = Math.min(...different.map((normal) => inner(normal, sum)));
  return times(sum, 1 / Math.max(least, length(sum) / 3, 1e-9));
}
