import type { LineRule } from "../integrals/gauss.js";
import { complexArray } from "../linalg/complex-array.js";
import { factorise } from "../linalg/lu.js";
import { gaussRule } from "./elements.js";

const POWERS = 5;
let rule: LineRule | undefined;

/**
 * A rule on (0, 1) that is exact for u^2m and u^2m·ln u, m < 5, and for the finite part of 1/u². Applied to
 * f(u) + f(−u), it integrates each of the four kernels across its singularity.
 */
export function singularRule(): LineRule {
  if (rule) return rule;
  const count = 2 * POWERS + 1;
  const nodes = gaussRule(count).nodes.map((t) => t ** 1.5);
  const moments = [{ integrand: (u: number) => 1 / (u * u), integral: -1 }];
  for (let power = 0; power < 2 * POWERS; power += 2) {
    moments.push(
      { integrand: (u) => u ** power, integral: 1 / (power + 1) },
      { integrand: (u) => u ** power * Math.log(u), integral: -1 / (power + 1) ** 2 },
    );
  }
  const matrix = complexArray(count * count);
  const integrals = complexArray(count);
  moments.forEach(({ integrand, integral }, i) => {
    integrals[2 * i] = integral;
    for (let j = 0; j < count; j++) matrix[2 * (i * count + j)] = integrand(nodes[j]);
  });
  const weights = factorise(matrix, count).solve(integrals);
  rule = { nodes, weights: weights.filter((_, i) => i % 2 === 0) };
  return rule;
}
