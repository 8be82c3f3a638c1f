import { dot, norm } from "../../linalg/complex-array.js";
import { combine, orthonormalise } from "../dense.js";
import { gaussRule } from "../elements.js";
import { crossings, type Point, type Polygon } from "../polygon.js";
import type { Root } from "./polish.js";

/** Gauss's rule between two numbers, for the square of a wave of wavenumber k. */
function lineRule(from: number, to: number, k: number): [place: number, weight: number][] {
  const { nodes, weights } = gaussRule(Math.ceil(8 + 0.7 * k * (to - from)));
  return Array.from(nodes, (t, j) => [from + t * (to - from), weights[j] * (to - from)]);
}

/** A rule over the area, in the upright strips between the corners. */
function areaRule(polygon: Polygon, k: number): { point: Point; weight: number }[] {
  const stops = polygon.map(([x]) => x).sort((a, b) => a - b);
  return stops.slice(1).flatMap((right, i) => {
    const left = stops[i];
    if (right - left < 1e-9) return [];
    // Along a steep edge the wave turns faster than across the strip.
    const [first, last] = [0.01, 0.99].map((t) => crossings(polygon, left + t * (right - left)));
    const slope = Math.max(...first.map((y, j) => Math.abs(last[j] - y))) / (right - left);
    return lineRule(left, right, k * Math.hypot(1, slope)).flatMap(([x, width]) => {
      const heights = crossings(polygon, x);
      return heights
        .flatMap((y, j) => (j % 2 ? lineRule(heights[j - 1], y, k) : []))
        .map(([y, height]) => ({ point: [x, y] as const, weight: width * height }));
    });
  });
}

/** The values at interior points of a real basis of the root's modes, orthonormal over the polygon. */
export function shapesOf(polygon: Polygon, { k, vectors, assembled }: Root, points: Point[]): number[][] {
  const rule = areaRule(polygon, k[0]);
  const everywhere = [...rule.map(({ point }) => point), ...points];
  // The real and the imaginary part of each complex mode are real modes.
  const parts = vectors.flatMap((vector) => {
    const field = assembled.field(vector, everywhere);
    return [0, 1].map((part) => field.map((_, at) => (at % 2 ? 0 : field[at + part])));
  });
  const weighted = parts.map((values) =>
    values.subarray(0, 2 * rule.length).map((value, at) => value * Math.sqrt(rule[at >> 1].weight)),
  );
  const { basis, picked } = orthonormalise(weighted);
  const shapes: Float64Array[] = [];
  for (const index of picked.slice(0, vectors.length)) {
    const shares = shapes.flatMap((_, j) => [-dot(basis[j], weighted[index])[0], 0]);
    const rest = combine(shapes, Float64Array.from(shares), parts[index].slice());
    const size = norm(
      combine(basis.slice(0, shapes.length), Float64Array.from(shares), weighted[index].slice()),
    );
    shapes.push(rest.map((value) => value / size));
  }
  return shapes.map((shape) => {
    const sign = Math.sign(shape.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most)));
    return points.map((_, i) => sign * shape[2 * (rule.length + i)]);
  });
}
