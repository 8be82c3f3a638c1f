// The two methods that sample a periodic parametrisation at equal steps and integrate by the trapezoid rule.
import { OPERATOR_NAMES } from "../backends/term.js";
import { add, type Complex, divide, multiply, scale, subtract } from "../linalg/complex.js";
import {
  addScaled,
  type ComplexArray,
  complexArray,
  entry,
  fromPairs,
  setEntry,
} from "../linalg/complex-array.js";
import { cylindricalBessel } from "../special/bessel.js";
import { EULER_GAMMA } from "../special/hankel-start.js";
import { combine, rowsOf, sumOfProducts } from "./dense.js";
import { type Element, gaussRule, offBoundary, type Site, sitesOf, type Target } from "./elements.js";
import type { Green } from "./green.js";
import { aim, type Kernel, type Mix, mixedKernel } from "./kernels.js";
import { splitEvenly } from "./outline.js";
import type { Scheme } from "./scheme.js";
import { Space } from "./space.js";

/** Writes the kernel times the weight of each site into `row`. */
function sampleRow(kernel: Kernel, target: Target, sites: Site[], row: ComplexArray): ComplexArray {
  const source = new Float64Array(4);
  const value = new Float64Array(2);
  sites.forEach((site, j) => {
    if (site === target) return;
    kernel(target, aim(source, target, site), value);
    row[2 * j] = site.weight * value[0];
    row[2 * j + 1] = site.weight * value[1];
  });
  return row;
}

/**
 * Sayas's quadrature method: point sources at the middle of each element, observed a sixth of a step to either
 * side. There the trapezoid rule's first error term on a logarithm, ln(2 sin π/6), vanishes; the order is 3.
 */
export function offsetQuadrature(elements: Element[]): Scheme {
  const size = elements.length;
  const sites = sitesOf(elements, gaussRule(1));
  const observers = sitesOf(elements, {
    nodes: Float64Array.of(1 / 3, 2 / 3),
    weights: Float64Array.of(1, 1),
  });
  return {
    size,
    hypersingular: false,
    integrals: Float64Array.from(sites, (site) => site.weight),
    matrix(green, mix, jump) {
      const kernel = mixedKernel(green, mix);
      const matrix = complexArray(size * size);
      const row = complexArray(size);
      rowsOf(matrix).forEach((out, i) => {
        // The mean of the density at the two observers, to the same order.
        for (const step of [-1, 0, 1])
          setEntry(out, (i + step + size) % size, scale(jump, step ? 1 / 72 : 70 / 72));
        for (const side of [0, 1])
          addScaled(out, [0.5, 0], sampleRow(kernel, observers[2 * i + side], sites, row));
      });
      return matrix;
    },
    test: (data) =>
      fromPairs(sites.map((_, i) => scale(add(data(observers[2 * i]), data(observers[2 * i + 1])), 0.5))),
    potential(green, mix, density, points) {
      const kernel = mixedKernel(green, mix);
      const row = complexArray(size);
      return fromPairs(
        points.map((point) => sumOfProducts(sampleRow(kernel, offBoundary(point), sites, row), density)),
      );
    },
  };
}

/**
 * Nyström's method on a smooth loop, with Kress's weights for the logarithm in each kernel, and M′ in Maue's form.
 * It converges exponentially. The size is odd, so that every harmonic has a derivative.
 */
export function trapezoidNystrom(loop: Element, count: number): Scheme {
  const size = count | 1;
  const sites = sitesOf(splitEvenly(loop, size), gaussRule(1));
  return {
    size,
    hypersingular: true,
    integrals: Float64Array.from(sites, (site) => site.weight),
    matrix(green, { Mp, ...weak }, jump) {
      const matrix = kressMatrix(sites, green, weak);
      if (Mp) addScaled(matrix, Mp, maueMatrix(sites, green));
      for (let i = 0; i < size; i++)
        setEntry(matrix, i * (size + 1), add(entry(matrix, i * (size + 1)), jump));
      return matrix;
    },
    test: (data) => fromPairs(sites.map(data)),
    potential(green, mix, density, points) {
      // The trigonometric interpolant, moved to elements, can be integrated right up to the boundary.
      const panels = Math.ceil(size / 3);
      const space = new Space(splitEvenly(loop, panels), 16);
      const values = space.sites.map(({ on }) => {
        const steps = ((on.element + on.t) / panels) * size - 0.5;
        const weights = sites.map((_, j): Complex => [dirichletKernel(steps - j, size), 0]);
        return sumOfProducts(fromPairs(weights), density);
      });
      return space.potential(green, mix, fromPairs(values), points);
    },
  };
}

function dirichletKernel(steps: number, size: number): number {
  return steps === 0 ? 1 : Math.sin(Math.PI * steps) / (size * Math.sin((Math.PI * steps) / size));
}

/** The derivative along the boundary of the trigonometric interpolant, row by row. */
function differentiation(sites: Site[]): ComplexArray[] {
  const size = sites.length;
  const rate = (steps: number) =>
    steps === 0 ? 0 : ((steps % 2 ? -1 : 1) * Math.PI) / (size * Math.sin((Math.PI * steps) / size));
  return sites.map(({ weight }, i) => fromPairs(sites.map((_, j) => [rate(i - j) / weight, 0])));
}

/** The factor of ln r in the Green function, as a Green function: −J₀(kr)/2π. */
function logarithmicPart({ k, kSquared }: Green): Green {
  const J = complexArray(2);
  const at = (r: number, out: Float64Array) => {
    cylindricalBessel(scale(k, r), J);
    out.set([
      ...scale(entry(J, 0), -1 / (2 * Math.PI)),
      ...scale(multiply(k, entry(J, 1)), 1 / (2 * Math.PI * r)),
    ]);
  };
  return { k, kSquared, at };
}

/** For each number of steps: what the exact weight of ln|2 sin πt| adds to the trapezoid rule's, per unit step. */
function logarithmicCorrections(size: number): number[] {
  return Array.from({ length: size }, (_, steps) => {
    let exact = 0;
    for (let m = 1; 2 * m < size; m++) exact -= Math.cos((2 * Math.PI * m * steps) / size) / m;
    return steps === 0 ? exact : exact - Math.log(2 * Math.sin((Math.PI * steps) / size));
  });
}

function kressMatrix(sites: Site[], green: Green, mix: Mix): ComplexArray {
  const size = sites.length;
  const [whole, logarithmic] = [green, logarithmicPart(green)].map((part) => mixedKernel(part, mix));
  const [L, M, Lp] = OPERATOR_NAMES.map((name): Complex => mix[name] ?? [0, 0]);
  const corrections = logarithmicCorrections(size);
  const normals = fromPairs(sites.map(({ nx, ny }) => [nx, ny]));
  const derivative = differentiation(sites);
  const matrix = complexArray(size * size);
  const factors = complexArray(size);
  rowsOf(matrix).forEach((row, i) => {
    const site = sites[i];
    sampleRow(whole, site, sites, row);
    sampleRow(logarithmic, site, sites, factors);
    for (let at = 0; at < 2 * size; at++) row[at] += factors[at] * corrections[Math.abs(i - (at >> 1))];
    const [curvature] = divide(sumOfProducts(derivative[i], normals), [-site.ny, site.nx]);
    const logarithm: Complex = [corrections[0] + Math.log((site.weight * size) / (2 * Math.PI)), 0];
    const single = multiply(L, scale(add(logarithm, regularPart(green.k)), -1 / (2 * Math.PI)));
    setEntry(row, i, scale(subtract(single, scale(add(M, Lp), curvature / (4 * Math.PI))), site.weight));
  });
  return matrix;
}

/** c, where G tends to −(ln r + c)/2π at the source. */
function regularPart([re, im]: Complex): Complex {
  if (re === 0 && im === 0) return [0, 0];
  return [Math.log(Math.hypot(re, im) / 2) + EULER_GAMMA, Math.atan2(im, re) - Math.PI / 2];
}

/** M′ = (d/ds) L (d/ds) + k² n·L n. */
function maueMatrix(sites: Site[], green: Green): ComplexArray {
  const derivative = differentiation(sites);
  const single = rowsOf(kressMatrix(sites, green, { L: [1, 0] }));
  const inner = single.map((row) => combine(derivative, row));
  const matrix = complexArray(sites.length ** 2);
  rowsOf(matrix).forEach((row, i) => {
    combine(inner, derivative[i], row);
    const cosine = (j: number) => sites[i].nx * sites[j].nx + sites[i].ny * sites[j].ny;
    addScaled(
      row,
      green.kSquared,
      single[i].map((part, at) => part * cosine(at >> 1)),
    );
  });
  return matrix;
}
