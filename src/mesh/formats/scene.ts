// Files for graphics and printing hold a tree of placed copies of their meshes.
import type { MeshBuilder } from "./builder.js";

/** An affine map, as the images of the three axes and then of the origin. */
export type Transform = readonly number[];

export const IDENTITY: Transform = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];

/** A tree this deep has a loop, and one with this many copies is a mistake. */
export const [DEEPEST_TREE, MOST_COPIES] = [200, 1_000_000];

/** The map that applies `inner` and then `outer`. */
export function compose(outer: Transform, inner: Transform): Transform {
  return IDENTITY.map((_, at) => {
    const [column, axis] = [at - (at % 3), at % 3];
    const linear =
      outer[axis] * inner[column] + outer[3 + axis] * inner[column + 1] + outer[6 + axis] * inner[column + 2];
    return at < 9 ? linear : linear + outer[9 + axis];
  });
}

/** Adds the points under a transform, and returns the way to add a triangle of them. A mirror keeps it facing out. */
export function placePoints(
  builder: MeshBuilder,
  points: ArrayLike<number>,
  transform: Transform,
): (a: number, b: number, c: number, group: number) => void {
  const placed = new Float64Array(points.length).map((_, at) => {
    const [point, axis] = [at - (at % 3), at % 3];
    return (
      transform[axis] * points[point] +
      transform[3 + axis] * points[point + 1] +
      transform[6 + axis] * points[point + 2] +
      transform[9 + axis]
    );
  });
  const first = builder.addVertices(placed);
  const [a, b, c, d, e, f, g, h, i] = transform;
  const mirrors = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g) < 0;
  return (p, q, r, group) => {
    builder.faces.addCorner(first + p);
    builder.faces.addCorner(first + (mirrors ? r : q));
    builder.faces.addCorner(first + (mirrors ? q : r));
    builder.endFace(group);
  };
}
