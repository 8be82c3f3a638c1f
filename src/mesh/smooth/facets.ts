import { inner, length, minus, unit, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { type Edges, edgesOf, nextSide, panelOf } from "../edges.js";
import { areaVector, roundingDistance, squaredDistance } from "../measure.js";
import { type Mesh, panelCount } from "../mesh.js";

/** What smoothing knows of the flat panels. Sides are numbered as in `Edges`. */
export interface Facets {
  mesh: Mesh;
  edges: Edges;
  /** For each side, the one that runs against it in the only other panel on its edge; otherwise −1. */
  twins: Int32Array;
  /** The unit normal of each panel. */
  normals: Float64Array;
  areas: Float64Array;
  /** For each side, the angle between the normals of its panel and its twin's; π if it has no twin. */
  bends: Float64Array;
  /** How far rounding may have moved a vertex. */
  rounding: number;
}

export function facetsOf(mesh: Mesh): Facets {
  const { vertices, triangles } = mesh;
  const edges = edgesOf(triangles, vertices.length / 3);
  const normals = new Float64Array(triangles.length);
  const areas = new Float64Array(panelCount(mesh));
  const normal = new Float64Array(3);
  for (let at = 0; at < triangles.length; at += 3) {
    const twiceArea = areaVector(vertices, triangles[at], triangles[at + 1], triangles[at + 2], normal);
    areas[at / 3] = twiceArea / 2;
    for (let axis = 0; axis < 3; axis++) normals[at + axis] = normal[axis] / twiceArea;
  }
  const twins = new Int32Array(triangles.length).fill(-1);
  const bends = new Float64Array(triangles.length).fill(Math.PI);
  for (let side = 0; side < triangles.length; side++) {
    const twin = edges.ring[side];
    if (twin <= side || edges.ring[twin] !== side || triangles[twin] === triangles[side]) continue;
    twins[side] = twin;
    twins[twin] = side;
    bends[side] = bends[twin] = angleOfChord(
      Math.sqrt(squaredDistance(normals, panelOf(side), panelOf(twin))),
    );
  }
  return { mesh, edges, twins, normals, areas, bends, rounding: roundingDistance(vertices, 1e-6) };
}

export function previousSide(side: number): number {
  return nextSide(nextSide(side));
}

export function sideLength({ vertices, triangles }: Mesh, side: number): number {
  return Math.sqrt(squaredDistance(vertices, triangles[side], triangles[nextSide(side)]));
}

/** The step from one vertex to another. */
export function chord({ vertices }: Mesh, from: number, to: number): Vector3 {
  return minus(vectorAt(vertices, to), vectorAt(vertices, from));
}

/** The angle between two unit vectors that are this far apart. */
function angleOfChord(distance: number): number {
  return 2 * Math.asin(Math.min(1, distance / 2));
}

export function angleBetween(a: Vector3, b: Vector3): number {
  return angleOfChord(length(minus(unit(a), unit(b))));
}

/** `vector` less `share` times its part along the unit vector `direction`. A share of 2 reflects it. */
export function without(vector: Vector3, direction: Vector3, share = 1): Vector3 {
  const along = share * inner(vector, direction);
  return [
    vector[0] - along * direction[0],
    vector[1] - along * direction[1],
    vector[2] - along * direction[2],
  ];
}
