// The point of a curved surface that is nearest to a given one, and the side on which that one lies.
import {
  cross,
  inner,
  length,
  minus,
  plus,
  times,
  unit,
  type Vector3,
  vectorAt,
} from "../../linalg/vector3.js";
import { BoxTree, boxesOf } from "../box-tree.js";
import { closestPoint } from "../contains.js";
import { longestEdge } from "../measure.js";
import type { Mesh } from "../mesh.js";
import { BULGE_STRIDE, surfaceFrame, surfacePoint } from "./cubic.js";

export interface SurfacePoint {
  panel: number;
  u: number;
  v: number;
  position: Vector3;
  /** The panel's unit normal there. */
  normal: Vector3;
  /** The distance from the surface to the given point: positive on the side that the normals face. */
  distance: number;
}

/** The Lebesgue constant of the cubic triangle: no point strays from the flat panel by more than this times a bulge. */
const OVERSHOOT = 2.27;
const MOST_STEPS = 60;
/** Barycentric coordinates are settled to this. */
const SETTLED = 1e-12;
/** A point this near to an edge, in barycentric coordinates, is on it. */
const ON_EDGE = 1e-8;
/** Two panels that find points this close, relative to their size, have found the same one. */
const SAME_POINT = 1e-6;

/** No point of the curved panel is further than this from the flat one. */
export function greatestBulge({ bulges }: Mesh, panel: number): number {
  if (!bulges) return 0;
  let most = 0;
  for (let at = BULGE_STRIDE * panel, end = at + BULGE_STRIDE; at < end; at += 3)
    most = Math.max(most, bulges[at] ** 2 + bulges[at + 1] ** 2 + bulges[at + 2] ** 2);
  return OVERSHOOT * Math.sqrt(most);
}

export type NearestPoint = (
  point: Readonly<Vector3>,
  options?: { within?: number; counts?: (panel: number) => boolean },
) => SurfacePoint | undefined;

/**
 * Indexes a mesh, flat or curved, and returns the search: among the panels that `counts`, the nearest point `within`
 * that distance. Where it is on an edge or a vertex, the side is told by the normals of all the panels there, weighted
 * by their angles (Bærentzen and Aanæs, "Signed distance computation using the angle weighted pseudonormal", 2005).
 */
export function nearestPointOn(mesh: Mesh): NearestPoint {
  const tree = new BoxTree(boxesOf(mesh.vertices, mesh.triangles, 3, (panel) => greatestBulge(mesh, panel)));
  return (point, { within = Infinity, counts = () => true } = {}) => {
    const candidates: { panel: number; least: number }[] = [];
    let bound = within;
    const isNear = (boxes: Float64Array, at: number): boolean => {
      let sum = 0;
      for (let axis = 0; axis < 3; axis++)
        sum += Math.max(boxes[at + axis] - point[axis], point[axis] - boxes[at + axis + 3], 0) ** 2;
      return sum <= bound * bound;
    };
    tree.search(isNear, (panel) => {
      if (!counts(panel)) return;
      const flat = length(minus(point, closestPoint(mesh, panel, point)));
      const slack = greatestBulge(mesh, panel) + ON_EDGE * longestEdge(mesh, panel);
      bound = Math.min(bound, flat + slack);
      candidates.push({ panel, least: flat - slack });
    });
    const found: SurfacePoint[] = [];
    for (const { panel, least } of candidates.sort((a, b) => a.least - b.least)) {
      if (least > bound) break;
      found.push(nearestOnPanel(mesh, panel, point));
      bound = Math.min(bound, Math.abs(found[found.length - 1].distance));
    }
    const [best] = found.sort((a, b) => Math.abs(a.distance) - Math.abs(b.distance));
    if (!best || Math.abs(best.distance) > within) return undefined;
    const same = SAME_POINT * (longestEdge(mesh, best.panel) + Math.abs(best.distance));
    const normal = found
      .filter(({ position }) => length(minus(position, best.position)) <= same)
      .reduce<Vector3>((sum, each) => plus(sum, times(each.normal, angleAt(mesh, each))), [0, 0, 0]);
    const side = inner(normal, minus(point, best.position)) < 0 ? -1 : 1;
    return { ...best, distance: side * Math.abs(best.distance) };
  };
}

const frame = new Float64Array(9);
const place = new Float64Array(3);

/**
 * The nearest point of one panel. Each step goes to the nearest point of the tangent triangle, or part of the way. The
 * steps start under the point on the flat panel, and converge while the point is nearer than the radius of curvature.
 */
export function nearestOnPanel(mesh: Mesh, panel: number, point: Readonly<Vector3>): SurfacePoint {
  const gap = (u: number, v: number): Vector3 =>
    minus(point, vectorAt(surfacePoint(mesh, panel, u, v, place), 0));
  const corner = vectorAt(mesh.vertices, mesh.triangles[3 * panel]);
  surfaceFrame({ ...mesh, bulges: undefined }, panel, 0, 0, frame);
  let [u, v] = nearestInTriangle(minus(point, corner), vectorAt(frame, 0), vectorAt(frame, 1));
  let rest = gap(u, v);
  for (let step = 0, share = 1; mesh.bulges && step < MOST_STEPS; step++) {
    surfaceFrame(mesh, panel, u, v, frame);
    const [alongU, alongV] = [vectorAt(frame, 0), vectorAt(frame, 1)];
    const [toU, toV] = nearestInTriangle(
      plus(rest, plus(times(alongU, u), times(alongV, v))),
      alongU,
      alongV,
    );
    if (!(share * (Math.abs(toU - u) + Math.abs(toV - v)) > SETTLED)) break;
    const [nextU, nextV] = [u + share * (toU - u), v + share * (toV - v)];
    const next = gap(nextU, nextV);
    if (inner(next, next) < inner(rest, rest)) [u, v, rest] = [nextU, nextV, next];
    else share /= 4;
  }
  // The normal is taken a little inside, since a corner of 180° has none.
  surfaceFrame(mesh, panel, u + ON_EDGE * (1 - 3 * u), v + ON_EDGE * (1 - 3 * v), frame);
  const normal = unit(vectorAt(frame, 2));
  const distance = (inner(rest, normal) < 0 ? -1 : 1) * length(rest);
  return { panel, u, v, position: minus(point, rest), normal, distance };
}

/** The (u, v) for which u·a + v·b is nearest to `target`, with u ≥ 0, v ≥ 0 and u + v ≤ 1. */
function nearestInTriangle(target: Vector3, a: Vector3, b: Vector3): number[] {
  const normal = cross(a, b);
  const u = inner(cross(target, b), normal) / inner(normal, normal);
  const v = inner(cross(a, target), normal) / inner(normal, normal);
  if (u >= 0 && v >= 0 && u + v <= 1) return [u, v];
  const along = (from: Vector3, edge: Vector3): number =>
    Math.min(1, Math.max(0, inner(from, edge) / inner(edge, edge) || 0));
  const across = along(minus(target, a), minus(b, a));
  const miss = ([s, t]: number[]): number => length(minus(target, plus(times(a, s), times(b, t))));
  return [
    [along(target, a), 0],
    [0, along(target, b)],
    [1 - across, across],
  ].reduce((best, each) => (miss(each) < miss(best) ? each : best));
}

/** The angle that a panel fills round one of its points, taken as π on an edge or inside. */
function angleAt(mesh: Mesh, { panel, u, v }: SurfacePoint): number {
  const corner = [1 - u - v, u, v].findIndex((weight) => weight > 1 - ON_EDGE);
  if (corner < 0) return Math.PI;
  surfaceFrame(mesh, panel, u, v, frame);
  const tips: Vector3[] = [[0, 0, 0], vectorAt(frame, 0), vectorAt(frame, 1)];
  const [a, b] = [1, 2].map((step) => minus(tips[(corner + step) % 3], tips[corner]));
  return Math.atan2(length(cross(a, b)), inner(a, b));
}
