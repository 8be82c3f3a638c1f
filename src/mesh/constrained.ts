// Delaunay's triangulation of points in a plane, bent to keep some given edges.
import Constrainautor from "@kninnug/constrainautor";
import Delaunator from "delaunator";

/** Sides are numbered as in `Edges`. The triangles run anticlockwise about the first coordinate crossed with the second. */
export interface Triangulation {
  triangles: Uint32Array;
  /** For each side, the other on its edge, or −1 on the convex hull. */
  twins: Int32Array;
}

/** `points` has two coordinates each. The result is the first of `edges` that cannot be kept, if there is one. */
export function triangulateWith(
  points: ArrayLike<number>,
  edges: Iterable<readonly [number, number]>,
): Triangulation | { crossed: readonly [number, number] } {
  // Delaunator winds the other way, so it is given the mirror image.
  const mesh = new Delaunator(Float64Array.from(points, (value, at) => (at % 2 ? -value : value)));
  const constraints = new Constrainautor(mesh);
  for (const edge of edges) {
    try {
      constraints.constrainOne(edge[0], edge[1]);
    } catch {
      return { crossed: edge };
    }
  }
  return { triangles: mesh.triangles, twins: mesh.halfedges };
}
