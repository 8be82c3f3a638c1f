// Where a model's elements are made smaller: along the edges at which the field is singular, where they are long
// beside the wave, and round a source close to the surface.
import { inner, length, minus, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { cutEdges } from "../../mesh/cut.js";
import { edgesOf, nextSide, panelOf, sidesAround } from "../../mesh/edges.js";
import { panelCentre, sequence } from "../../mesh/measure.js";
import { type Mesh, panelCount } from "../../mesh/mesh.js";
import type { Derived } from "../../mesh/subdivide.js";
import { geometryOf, sample } from "../../space/elements.js";
import { type Excitation, liesInRigidPlane, type Model, originals, Role } from "./model.js";

export interface Refinement {
  /** Layers of ever thinner elements along singular edges. */
  layers?: number;
  /** Longer edges are halved. In metres. */
  maxEdge?: number;
  /** The index of a point source, round which no edge is much longer than its distance from the source. */
  focus?: number;
}

/** Each layer has this share of the width of the last. */
const GRADING = 0.25;
/** The cosine of the turn beyond which the fluid's flow round an edge is singular enough to matter: 40°. */
const SHARP = 0.766;
/** Near a source an edge may be this many times its distance from it, and is halved at most this often. */
const FOCUS_RATIO = 1.5;
const FOCUS_STEPS = 5;

/** The middles of the three sides of an element. */
const SIDE_MIDDLES = Float64Array.of(1 / 6, -1 / 3, 0, 1 / 6, 1 / 6, 0, -1 / 3, 1 / 6, 0);

/** Undefined if nothing is asked for. The elements meet edge to edge, as the panels do. */
export function refine(model: Model, { layers = 0, maxEdge, focus }: Refinement): Derived | undefined {
  if (layers === 0 && maxEdge === undefined && focus === undefined) return undefined;
  let refined: Derived = { mesh: model.mesh, origins: sequence(panelCount(model.mesh)) };
  const singular = layers > 0 ? singularEdges(model) : new Set<string>();
  const cut = (where: (a: Vector3, b: Vector3, from: number, to: number) => number | undefined): boolean => {
    const { vertices } = refined.mesh;
    const next = cutEdges(refined.mesh, (from, to) =>
      where(vectorAt(vertices, from), vectorAt(vertices, to), from, to),
    );
    for (const [from, to, middle] of next?.cuts ?? [])
      if (singular.delete(edgeKey(from, to))) singular.add(edgeKey(from, middle)).add(edgeKey(middle, to));
    if (next) refined = { mesh: next.mesh, origins: next.origins.map((panel) => refined.origins[panel]) };
    return next !== undefined;
  };
  while (maxEdge !== undefined && cut((a, b) => (length(minus(a, b)) > maxEdge ? 0.5 : undefined)));
  for (let step = 0; focus !== undefined && step < FOCUS_STEPS; step++) {
    const isTooLong = tooLongFor(model.sources[focus]);
    cut((a, b) => (isTooLong(a, b) ? 0.5 : undefined));
  }
  const ends = new Set([...singular].flatMap((key) => key.split(" ").map(Number)));
  for (let layer = 0; layer < layers; layer++) {
    cut((_a, _b, from, to) => {
      if (ends.has(from) && ends.has(to)) return singular.has(edgeKey(from, to)) ? undefined : 0.5;
      return ends.has(from) ? GRADING : ends.has(to) ? 1 - GRADING : undefined;
    });
  }
  return refined;
}

function edgeKey(a: number, b: number): string {
  return a < b ? `${a} ${b}` : `${b} ${a}`;
}

function distanceToSegment(point: Vector3, a: Vector3, b: Vector3): number {
  const [along, to] = [minus(b, a), minus(point, a)];
  const t = Math.min(1, Math.max(0, inner(to, along) / inner(along, along)));
  return Math.hypot(to[0] - t * along[0], to[1] - t * along[1], to[2] - t * along[2]);
}

/** Returns the test of whether an edge is too long for its distance from a source. A face is no sharper than its radius. */
function tooLongFor({ images }: Excitation): (a: Vector3, b: Vector3) => boolean {
  const near = originals(images).filter(({ vector }) => !vector);
  return (a, b) =>
    near.some(
      ({ origin, face }) =>
        length(minus(a, b)) > FOCUS_RATIO * Math.max(face?.radius ?? 0, distanceToSegment(origin, a, b)),
    );
}

/** Whether a source is so close to the surface that `focus` would change the mesh. */
export function isCloseToSurface(model: Model, source: number): boolean {
  if ((model.sources[source]?.type ?? "plane") === "plane" || model.earGroups) return false;
  const { vertices, triangles } = model.mesh;
  const isTooLong = tooLongFor(model.sources[source]);
  return triangles.some((from, side) => {
    const [a, b] = [vectorAt(vertices, from), vectorAt(vertices, triangles[nextSide(side)])];
    return isTooLong(a, b);
  });
}

/** Rims, junctions, edges that stand out into a fluid, and borders between a given pressure and anything else. */
export function singularEdges({ mesh, roles, mirrors, conditions }: Model): Set<string> {
  const { vertices, triangles, panelGroups } = mesh;
  const { ring } = edgesOf(triangles, vertices.length / 3);
  const { normals } = sample(geometryOf(mesh), { points: SIDE_MIDDLES });
  const isSoft = (side: number): boolean =>
    ["soft", "pressure"].includes(conditions[panelGroups[panelOf(side)]].type);
  const isSingular = (sides: number[]): boolean => {
    const [first, second] = sides;
    const role = roles[panelOf(first)];
    const normal = vectorAt(normals, first);
    const inward = minus(panelCentre(mesh, panelOf(first)), vectorAt(vertices, triangles[first]));
    if (sides.length === 1) {
      const mirror = mirrorHolding(mesh, mirrors, first);
      if (liesInRigidPlane(role) || role === Role.inSoftPlane)
        return isSoft(first) === liesInRigidPlane(role);
      if (!mirror) return true;
      const turn = 1 - 2 * normal[mirror.axis] ** 2;
      return turn < SHARP && (role !== Role.wall || normal[mirror.axis] * mirror.side < 0);
    }
    if (sides.length > 2 || role !== roles[panelOf(second)] || isSoft(first) !== isSoft(second)) return true;
    const other = vectorAt(normals, second);
    const turn = (triangles[first] === triangles[second] ? -1 : 1) * inner(normal, other);
    return turn < SHARP && (role !== Role.wall || inner(inward, other) < 0);
  };
  const singular = new Set<string>();
  for (let side = 0; side < ring.length; side++) {
    if (ring[side] > side) continue;
    const wet = sidesAround(ring, ring[side]).filter((each) => roles[panelOf(each)] !== Role.dry);
    if (wet.length > 0 && isSingular(wet)) singular.add(edgeKey(triangles[side], triangles[nextSide(side)]));
  }
  return singular;
}

/** The mirror plane in which a side of a panel lies, if there is one. */
export function mirrorHolding(
  { vertices, triangles }: Mesh,
  mirrors: Model["mirrors"],
  side: number,
): Model["mirrors"][number] | undefined {
  const ends = [triangles[side], triangles[nextSide(side)]];
  return mirrors.find(({ axis, at }) => ends.every((vertex) => vertices[3 * vertex + axis] === at));
}
