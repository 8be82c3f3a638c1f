// A duct with hard walls carries only plane waves below its cut-on. That wavenumber is the root of the least eigenvalue
// above zero of −Δ on its cross-section, which Ritz's method finds with cubics to a few parts in a thousand.
import { productRule } from "../../integrals/rules.js";
import { complexArray, fromReals } from "../../linalg/complex-array.js";
import { factorise } from "../../linalg/lu.js";
import { cross, inner, length, minus, plus, times, unit, type Vector3 } from "../../linalg/vector3.js";

const POWERS = [1, 2, 3].flatMap((degree) => Array.from({ length: degree + 1 }, (_, j) => [degree - j, j]));
const STEPS = 100;

/** Returns the cut-on wavenumber of a flat cross-section, given the three corners of each of its triangles. */
export function cutOnOf(triangles: Vector3[][]): number {
  const { points } = productRule(4);
  const samples = triangles.flatMap(([p, q, r]) => {
    const [u, v] = [minus(q, p), minus(r, p)];
    return Array.from({ length: points.length / 3 }, (_, at) => ({
      place: plus(p, plus(times(u, points[3 * at] + 1 / 3), times(v, points[3 * at + 1] + 1 / 3))),
      area: length(cross(u, v)) * points[3 * at + 2],
    }));
  });
  const total = samples.reduce((sum, { area }) => sum + area, 0);
  const centre = samples.reduce<Vector3>(
    (sum, { place, area }) => plus(sum, times(place, area / total)),
    [0, 0, 0],
  );
  const [p, q, r] = triangles[0];
  const along = unit(minus(q, p));
  const axes = [along, unit(cross(cross(along, minus(r, p)), along))];
  const size = POWERS.length;
  const [stiffness, mass, means] = [size * size, size * size, size].map((count) => new Float64Array(count));
  for (const { place, area } of samples) {
    const [x, y] = axes.map((axis) => inner(minus(place, centre), axis) / Math.sqrt(total));
    const terms = POWERS.map(([i, j]) => [
      x ** i * y ** j,
      i && i * x ** (i - 1) * y ** j,
      j && j * x ** i * y ** (j - 1),
    ]);
    for (const [i, a] of terms.entries()) {
      means[i] += (a[0] * area) / total;
      for (const [j, b] of terms.entries()) {
        mass[size * i + j] += (a[0] * b[0] * area) / total;
        stiffness[size * i + j] += ((a[1] * b[1] + a[2] * b[2]) * area) / total;
      }
    }
  }
  // Inverse iteration runs among the functions of zero mean.
  const { solve } = factorise(fromReals(stiffness), size);
  let mode = complexArray(size).map((_, at) => (at & 1 ? 0 : Math.cos(at)));
  let growth = 1;
  for (let step = 0; step < STEPS; step++) {
    const load = means.map((mean, i) =>
      means.reduce((sum, other, j) => sum + (mass[size * i + j] - mean * other) * mode[2 * j], 0),
    );
    const next = solve(fromReals(load));
    growth = Math.hypot(...next);
    mode = next.map((part) => part / growth);
  }
  return 1 / Math.sqrt(growth * total);
}
