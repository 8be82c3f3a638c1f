import { gaussJacobi, gaussLegendre } from "./gauss.js";

/** A rule for the mean over a triangle with corners v₀, v₁, v₂ and centroid c. */
export interface TriangleRule {
  /** Polynomials up to this degree are integrated exactly. */
  degree: number;
  /** a, b and the weight of each point c + a (v₁ − v₀) + b (v₂ − v₀). The weights add up to 1. */
  points: Float64Array;
}

/** Three points, each `fraction` of the way from the centroid to a corner. */
function orbit(fraction: number, weight: number): number[] {
  const t = fraction / 3;
  return [-t, -t, weight, 2 * t, -t, weight, -t, 2 * t, weight];
}

/** Stroud's conical product: n × n Gauss points on the square, collapsed onto the triangle. */
export function productRule(n: number): TriangleRule {
  const across = gaussJacobi(n, 1);
  const along = gaussLegendre(n);
  const points = new Float64Array(3 * n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      const a = across.nodes[i];
      const b = (1 - a) * along.nodes[j];
      points.set([a - 1 / 3, b - 1 / 3, 2 * across.weights[i] * along.weights[j]], 3 * (i * n + j));
    }
  }
  return { degree: 2 * n - 1, points };
}

/**
 * A rule with the triangle's symmetry. An orbit is a weight and up to two barycentric coordinates: with none it is the
 * centroid, with one it is three points on the medians, and with two it is six points.
 */
export function symmetricRule(degree: number, orbits: number[][]): TriangleRule {
  const points = orbits.flatMap(([weight, s, t]) => {
    if (s === undefined) return [0, 0, weight];
    if (t === undefined) return orbit(1 - 3 * s, weight);
    const thirds = [s, t, 1 - s - t].map((coordinate) => coordinate - 1 / 3);
    return thirds.flatMap((a, at) => [1, 2].flatMap((step) => [a, thirds[(at + step) % 3], weight]));
  });
  return { degree, points: Float64Array.from(points) };
}

function radonRule(): TriangleRule {
  const root = Math.sqrt(15);
  const outer = orbit((1 + root) / 7, (155 - root) / 1200);
  const inner = orbit((1 - root) / 7, (155 + root) / 1200);
  return { degree: 5, points: Float64Array.of(0, 0, 9 / 40, ...outer, ...inner) };
}

const BUILDERS: (() => TriangleRule)[] = [
  () => ({ degree: 1, points: Float64Array.of(0, 0, 1) }),
  () => ({ degree: 2, points: Float64Array.from(orbit(1 / 2, 1 / 3)) }),
  () => productRule(2),
  radonRule,
  ...[4, 6, 8, 10, 12].map((n) => () => productRule(n)),
];

/** The rules have 1, 3, 4, 7, 16, 36, 64, 100 and 144 points. */
export const RULE_COUNT: number = BUILDERS.length;

const built: TriangleRule[] = [];

export function triangleRule(index: number): TriangleRule {
  built[index] ??= BUILDERS[index]();
  return built[index];
}
