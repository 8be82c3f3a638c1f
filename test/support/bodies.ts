// Curved bodies as CAD programs tessellate them.
import { repairMesh } from "../../src/mesh/repair.js";
import { meshFrom } from "./meshes.js";

/** Quadrangles between rows of points, welded and wound outward. Points that repeat make triangles. */
export function lofted(rows, { closed = true } = {}) {
  const width = rows[0].length;
  const triangles = rows.slice(1).flatMap((_, row) =>
    rows[0].slice(closed ? 0 : 1).map((_, i) => {
      const [a, b] = [row * width + i, row * width + ((i + 1) % width)];
      return [a, b, b + width, a, b + width, a + width];
    }),
  );
  const points = rows.flat().map((point) => point.map((value) => Math.round(value * 1e12) / 1e12));
  return repairMesh(meshFrom(points, triangles)).mesh;
}

/** `steps` + 1 points [r, z] on an arc between two angles in degrees. */
export function arc([r, z], radius, from, to, steps) {
  return Array.from({ length: steps + 1 }, (_, i) => {
    const angle = ((from + ((to - from) * i) / steps) * Math.PI) / 180;
    return [r + radius * Math.cos(angle), z + radius * Math.sin(angle)];
  });
}

/** A profile of points [r, z], turned about z. `uneven` varies the widths of the facets. */
export function revolved(profile, facets, uneven = 0) {
  const angles = Array.from(
    { length: facets },
    (_, i) => (2 * Math.PI * (i + uneven * Math.sin(7 * i * i))) / facets,
  );
  return lofted(
    profile.map(([r, z]) => angles.map((angle) => [r * Math.cos(angle), r * Math.sin(angle), z])),
  );
}

/** The points within `radius` of a box of half sizes [a, b, c], with `steps` facets on each quarter turn. */
export function filletedBox([a, b, c], radius, steps) {
  const quarters = [
    [a, b],
    [-a, b],
    [-a, -b],
    [a, -b],
  ];
  const profile = [...arc([0, -c], radius, -90, 0, steps), ...arc([0, c], radius, 0, 90, steps)];
  const rows = profile.map(([r, z]) =>
    quarters.flatMap(([x, y], i) => arc([x, y], r, 90 * i, 90 * i + 90, steps).map((point) => [...point, z])),
  );
  // Each flat end is two triangles on its first corner.
  const end = (row) => row.map(() => row[0]);
  return lofted([end(rows[0]), ...rows, end(rows.at(-1))]);
}

export const offFilletedBox = (halves, radius) => (point) =>
  Math.hypot(...point.map((value, axis) => Math.max(0, Math.abs(value) - halves[axis]))) - radius;

/** One band of triangles between two rims of `counts` uneven points, each given by `place(angle, rim)`. */
export function band(counts, place) {
  const [lower, upper] = counts.map((count, rim) =>
    Array.from(
      { length: count + 1 },
      (_, i) => (2 * Math.PI * (i + 0.2 * Math.sin(5 * (i % count) ** 2 + rim))) / count,
    ),
  );
  const points = [lower, upper].flatMap((angles, rim) =>
    angles.slice(0, -1).map((angle) => place(angle, rim)),
  );
  const [below, above] = [(i) => i % counts[0], (j) => counts[0] + (j % counts[1])];
  const triangles = [];
  for (let i = 0, j = 0; i < counts[0] || j < counts[1]; ) {
    if (j === counts[1] || lower[i + 1] < upper[j + 1]) triangles.push([below(i), below(++i), above(j)]);
    else triangles.push([above(j), below(i), above(++j)]);
  }
  return meshFrom(points, triangles);
}
