// Collocation and Galerkin's method differ only in their test functionals: point values, or sums of point values.
import type { LineRule } from "../integrals/gauss.js";
import { add, type Complex, scale } from "../linalg/complex.js";
import { addScaled, type ComplexArray, complexArray, entry, setEntry } from "../linalg/complex-array.js";
import { rowsOf } from "./dense.js";
import { type Element, gaussRule, type Site, sitesOf } from "./elements.js";
import type { Scheme } from "./scheme.js";
import { Space } from "./space.js";

/** Collocation at `order` Gauss nodes an element. From 4 nodes up this is Nyström's method, corrected nearby. */
export function collocation(elements: Element[], order: number): Scheme {
  const space = new Space(elements, order);
  const sites = sitesOf(elements, gaussRule(order));
  const tests = sites.map((site, equation) => ({ site, shares: [{ equation, weight: 1 }] }));
  return elementScheme({ space, size: space.size, unknownOf: (local) => local, tests, hypersingular: true });
}

/** Galerkin's method with constants (degree 0) or with continuous hat functions (degree 1). */
export function galerkin(elements: Element[], degree: 0 | 1): Scheme {
  const space = new Space(elements, degree === 0 ? 1 : Float64Array.of(0, 1));
  const size = elements.length;
  const unknownOf = (local: number) => (degree === 0 ? local : ((local + 1) >> 1) % size);
  const tests = sitesOf(elements, crowdedRule()).map((site) => ({
    site,
    shares: basisAt(space, site).map(({ local, value }) => ({
      equation: unknownOf(local),
      weight: value * site.weight,
    })),
  }));
  return elementScheme({ space, size, unknownOf, tests, hypersingular: degree === 1 });
}

/** Gauss's rule with its nodes drawn to both ends, where the potential of a neighbour may have a logarithm. */
function crowdedRule(): LineRule {
  const gauss = gaussRule(12);
  const nodes = gauss.nodes.map((s) => s ** 3 * (10 - 15 * s + 6 * s * s));
  const weights = gauss.weights.map(
    (weight, j) => 30 * weight * (gauss.nodes[j] * (1 - gauss.nodes[j])) ** 2,
  );
  // A little weight moves between the outermost nodes, so that ln t and ln(1 − t) come out exactly.
  const excess = weights.reduce((sum, weight, j) => sum + weight * Math.log(nodes[j]), 1);
  const moved = excess / Math.log(nodes[1] / nodes[0]);
  for (const j of [0, nodes.length - 1]) weights[j] += moved;
  for (const j of [1, nodes.length - 2]) weights[j] -= moved;
  return { nodes, weights };
}

function basisAt(space: Space, { on }: Site): { local: number; value: number }[] {
  const values = space.basis(on.t, new Float64Array(space.order));
  return Array.from(values, (value, j) => ({ local: on.element * space.order + j, value }));
}

interface Layout {
  space: Space;
  size: number;
  /** The unknown that a coefficient of the discontinuous space stands for. */
  unknownOf(local: number): number;
  tests: { site: Site; shares: { equation: number; weight: number }[] }[];
  hypersingular: boolean;
}

function addEntry(array: ComplexArray, index: number, value: Complex): void {
  setEntry(array, index, add(entry(array, index), value));
}

function elementScheme({ space, size, unknownOf, tests, hypersingular }: Layout): Scheme {
  const integrals = new Float64Array(size);
  for (const site of space.sites) {
    for (const { local, value } of basisAt(space, site)) integrals[unknownOf(local)] += value * site.weight;
  }
  return {
    size,
    hypersingular,
    integrals,
    matrix(green, mix, jump) {
      const integrate = space.integrator(green, mix);
      const matrix = complexArray(size * size);
      const rows = rowsOf(matrix);
      const row = complexArray(space.size);
      const folded = complexArray(size);
      for (const { site, shares } of tests) {
        integrate(site, row.fill(0));
        for (const { local, value } of basisAt(space, site)) addEntry(row, local, scale(jump, value));
        folded.fill(0);
        for (let at = 0; at < row.length; at++) folded[2 * unknownOf(at >> 1) + (at & 1)] += row[at];
        for (const { equation, weight } of shares) addScaled(rows[equation], [weight, 0], folded);
      }
      return matrix;
    },
    test(data) {
      const out = complexArray(size);
      for (const { site, shares } of tests) {
        const value = data(site);
        for (const { equation, weight } of shares) addEntry(out, equation, scale(value, weight));
      }
      return out;
    },
    potential(green, mix, density, points) {
      const unfolded = complexArray(space.size).map((_, at) => density[2 * unknownOf(at >> 1) + (at & 1)]);
      return space.potential(green, mix, unfolded, points);
    },
  };
}
