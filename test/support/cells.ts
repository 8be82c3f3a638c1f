// Meshes whose cells touch.
import { repairMesh } from "../../src/mesh/repair.js";

/** A mesh from the triangles of each group, which are lists of three points. Equal points are welded. */
export function soup(byGroup, repair = true) {
  const entries = Object.entries(byGroup);
  const all = entries.flatMap(([, triangles]) => triangles);
  const mesh = {
    vertices: Float64Array.from(all.flat(2), (value) => Math.round(value * 1e12) / 1e12),
    triangles: Uint32Array.from(all.flat(), (_, at) => at),
    panelGroups: Uint32Array.from(entries.flatMap(([, triangles], group) => triangles.map(() => group))),
    groups: entries.map(([name]) => ({ name })),
  };
  return repair ? repairMesh(mesh).mesh : mesh;
}

/** Two triangles for each cell of a grid of points. With `other`, they take the other diagonal. */
export function quilt(rows, other = false) {
  return rows.slice(1).flatMap((next, i) =>
    next.slice(1).flatMap((c, j) => {
      const [a, b, d] = [rows[i][j], rows[i][j + 1], next[j]];
      const halves = other
        ? [
            [a, b, d],
            [b, c, d],
          ]
        : [
            [a, b, c],
            [a, c, d],
          ];
      return halves.filter((corners) => new Set(corners.map(String)).size === 3);
    }),
  );
}

export const steps = (from, to, count) =>
  Array.from({ length: count + 1 }, (_, i) => from + ((to - from) * i) / count);

/** The rectangle between two corners that share one coordinate, in squares of about `edge`. */
export function rectangle(low, high, edge, other = false) {
  const [u, v] = [0, 1, 2].filter((axis) => low[axis] !== high[axis]);
  const along = (axis) =>
    steps(low[axis], high[axis], Math.max(1, Math.round((high[axis] - low[axis]) / edge)));
  return quilt(
    along(u).map((a) => along(v).map((b) => low.with(u, a).with(v, b))),
    other,
  );
}

/** The faces of a box that `names` lists, such as "x- x+ z-". */
export function faces(low, high, edge, names = "x- x+ y- y+ z- z+", other = false) {
  return names.split(" ").flatMap(([name, sign]) => {
    const axis = "xyz".indexOf(name);
    const at = (sign === "-" ? low : high)[axis];
    return rectangle(low.with(axis, at), high.with(axis, at), edge, other);
  });
}
