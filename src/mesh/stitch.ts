// Parts that were meshed one by one have rims that nearly fit. Stitching gives both rims the vertices of each, and
// joins them. A curved surface stays where it is, but for the gap itself.
import { minus, plus, times, type Vector3, vectorAt } from "../linalg/vector3.js";
import { withVerticesMoved } from "./curved/inherit.js";
import { nextSide } from "./edges.js";
import { sequence, squaredDistance } from "./measure.js";
import { type Mesh, panelCount } from "./mesh.js";
import { type Facing, facingsOf, nearestOf, type Rims, sagAt, shortestAt } from "./rims.js";
import { Sets } from "./sets.js";
import type { Derived } from "./subdivide.js";
import { type Mirror, mirrorTolerance } from "./topology.js";
import { mergeVertices, splitSides } from "./weld.js";

/** Two polygons of one curve part by no more than the sag of the coarser. This factor allows for uneven sides. */
const SAG_MARGIN = 1.25;
/** Two vertices become one if they lie within this share of their shortest side of each other, along the rim. */
const OPPOSITE = 0.2;

export interface Stitched extends Derived {
  /** These pairs were joined. Their numbers are those of the given mesh, but for the sides. */
  joined: Facing[];
}

/** Returns for each vertex the widest gap that the facets of its rim explain, with `rounding` added. */
export function facetingOf(rims: Rims, rounding: number): (vertex: number) => number {
  const sags = new Map([...rims.neighbours.keys()].map((vertex) => [vertex, sagAt(rims, vertex)]));
  return (vertex) => (sags.get(vertex) ? SAG_MARGIN * (sags.get(vertex) as number) + rounding : 0);
}

/**
 * Joins the rims that `find` gives wherever they are within `reach` of each other. A gap that `faceting` explains closes
 * on the vertices, which lie on the true curve, and any other closes halfway.
 */
export function stitchRims(
  rims: Rims,
  options: {
    find(mesh: Mesh): Rims;
    reach(vertex: number): number;
    faceting(vertex: number): number;
    planes: readonly Mirror[];
  },
): Stitched {
  const { find, planes } = options;
  const { mesh } = rims;
  const endsOf = ({ triangles }: Mesh, { side }: Facing): number[] => [
    triangles[side],
    triangles[nextSide(side)],
  ];
  const facings = facingsOf(rims, options.reach);
  const pairs = facings.flatMap((facing): [number, number][] => {
    const { vertex, place } = facing;
    const [from, to] = endsOf(mesh, facing);
    const [end, share] = place < 0.5 ? [from, place] : [to, 1 - place];
    const shortest = Math.min(shortestAt(rims, vertex), shortestAt(rims, end));
    return share * Math.sqrt(squaredDistance(mesh.vertices, from, to)) <= OPPOSITE * shortest
      ? [[vertex, end]]
      : [];
  });
  const welded = joinVertices(mesh, pairs, planes);
  // A joined vertex keeps the larger allowance.
  const [reach, faceting] = [options.reach, options.faceting].map((allowance) => {
    const shared = new Map<number, number>();
    for (const pair of pairs)
      for (const vertex of pair)
        shared.set(vertex, Math.max(shared.get(vertex) ?? 0, ...pair.map(allowance)));
    return (vertex: number): number => shared.get(vertex) ?? allowance(vertex);
  });

  const inserts = nearestOf(facingsOf(find(welded), reach).filter(({ place }) => place > 0 && place < 1));
  const exact = inserts.every(
    (facing) => facing.gap <= Math.max(...[facing.vertex, ...endsOf(welded, facing)].map(faceting)),
  );
  const vertices = new Float64Array(welded.vertices.length + 3 * inserts.length);
  vertices.set(welded.vertices);
  const onSides = new Map<number, number[]>();
  const feet = inserts
    .sort((a, b) => a.place - b.place)
    .map((facing, index): [number, number] => {
      const foot = welded.vertices.length / 3 + index;
      const [from, to] = endsOf(welded, facing).map((end) => vectorAt(vertices, end));
      vertices.set(plus(from, times(minus(to, from), facing.place)), 3 * foot);
      onSides.set(facing.side, [...(onSides.get(facing.side) ?? []), foot]);
      return [facing.vertex, foot];
    });
  const split = splitSides({ mesh: { ...welded, vertices }, origins: sequence(panelCount(mesh)) }, onSides);
  return {
    mesh: joinVertices(split.mesh, feet, planes, exact),
    origins: split.origins,
    joined: nearestOf(facings),
  };
}

/** Each set of joined vertices moves to its mean, or `onFirst` to its earliest. What lay in a plane stays in it. */
function joinVertices(
  mesh: Mesh,
  pairs: [number, number][],
  planes: readonly Mirror[],
  onFirst = false,
): Mesh {
  if (pairs.length === 0) return mesh;
  const sets = new Sets(mesh.vertices.length / 3);
  for (const [a, b] of pairs) sets.join(a, b);
  const members = new Map<number, number[]>();
  for (const vertex of new Set(pairs.flat()))
    members.set(sets.find(vertex), [...(members.get(sets.find(vertex)) ?? []), vertex]);
  const [vertices, tolerance] = [mesh.vertices.slice(), mirrorTolerance(mesh)];
  for (const [first, all] of members) {
    const points = (onFirst ? [first] : all).map((vertex) => vectorAt(mesh.vertices, vertex));
    const place: Vector3 = times(points.reduce(plus), 1 / points.length);
    for (const { axis, at } of planes)
      if (all.some((vertex) => Math.abs(mesh.vertices[3 * vertex + axis] - at) <= tolerance))
        place[axis] = at;
    for (const vertex of all) vertices.set(place, 3 * vertex);
  }
  return mergeVertices(withVerticesMoved(mesh, vertices), sets);
}
