import { type ComplexArray, complexArray, setEntry } from "../linalg/complex-array.js";
import { sumOfProducts } from "./dense.js";
import {
  type Element,
  gaussRule,
  lagrangeBasis,
  offBoundary,
  type Site,
  sitesOf,
  type Target,
} from "./elements.js";
import type { Green } from "./green.js";
import { aim, type Kernel, type Mix, mixedKernel } from "./kernels.js";
import type { Point } from "./polygon.js";
import { singularRule } from "./singular-rule.js";

/** The measure of `stretch` at which an n-point Gauss rule is good to 1e-11: its error falls as ρ^−2n. */
function clearStretch(count: number): number {
  const rho = 10 ** (5.5 / count);
  return (rho + 1 / rho) / 2;
}

const NEAR_POINTS = 16;
const NEAR_STRETCH = 1.6;
const SHORTEST = 1e-13;

/**
 * Discontinuous polynomials on elements, each held by its values at the same `nodes`, and the integrals of a
 * kernel against them: by Gauss's rule far from the target, by bisection near it, and across it by `singularRule`.
 */
export class Space {
  readonly order: number;
  readonly size: number;
  readonly basis: (t: number, out: Float64Array) => Float64Array;
  /** The Gauss points of all elements. With 4 nodes or more they are the nodes. */
  readonly sites: Site[];
  private readonly siteCount: number;
  private readonly siteValues?: Float64Array[];
  private readonly ends: Float64Array[][];
  private readonly farStretch: number;
  private readonly values: Float64Array;
  private readonly source = new Float64Array(4);
  private readonly scratch = new Float64Array(4);
  private readonly value = new Float64Array(2);

  /** `nodes` are on [0, 1]; a number stands for that many Gauss nodes. */
  constructor(
    readonly elements: readonly Element[],
    nodes: number | Float64Array,
  ) {
    const given = typeof nodes === "number" ? gaussRule(nodes).nodes : nodes;
    const nodal = typeof nodes === "number" && nodes >= 4;
    this.order = given.length;
    this.size = this.order * elements.length;
    this.basis = lagrangeBasis(given);
    this.values = new Float64Array(this.order);
    this.siteCount = nodal ? this.order : 6;
    this.farStretch = clearStretch(this.siteCount);
    const rule = gaussRule(this.siteCount);
    this.sites = sitesOf(elements, rule);
    if (!nodal) this.siteValues = Array.from(rule.nodes, (t) => this.basis(t, new Float64Array(this.order)));
    this.ends = elements.map((element) => [0, 1].map((t) => traced(element, t)));
  }

  /**
   * The integrator of a mix of operators: it adds, to entry j of `row`, the mix applied to basis function j at
   * the target. On the boundary that is the principal value or the finite part. Elements before `first` are left out.
   */
  integrator(green: Green, mix: Mix): (target: Target, row: ComplexArray, first?: number) => void {
    const kernel = mixedKernel(green, mix);
    const flatVanishes = !mix.L && !mix.Mp;
    return (target, row, first = 0) => {
      const { on } = target;
      for (let index = first; index < this.elements.length; index++) {
        if (flatVanishes && on && on.edge >= 0 && on.edge === this.elements[index].edge) continue;
        const [from, to] = this.ends[index];
        if (index !== on?.element && stretch(target, from, to) >= this.farStretch)
          this.far(kernel, target, row, index);
        else this.near({ kernel, target, row, index, own: index === on?.element ? on.t : undefined });
      }
    };
  }

  /** The potential of a density at points off the boundary. */
  potential(green: Green, mix: Mix, density: ComplexArray, points: readonly Point[]): ComplexArray {
    const integrate = this.integrator(green, mix);
    const row = complexArray(this.size);
    const out = complexArray(points.length);
    points.forEach((point, i) => {
      integrate(offBoundary(point), row.fill(0));
      setEntry(out, i, sumOfProducts(row, density));
    });
    return out;
  }

  private far(kernel: Kernel, target: Target, row: ComplexArray, index: number): void {
    const { value, siteValues } = this;
    for (let j = 0; j < this.siteCount; j++) {
      const at = index * this.siteCount + j;
      const site = this.sites[at];
      kernel(target, aim(this.source, target, site), value);
      if (siteValues) this.spread(row, index, siteValues[j], site.weight);
      else {
        row[2 * at] += site.weight * value[0];
        row[2 * at + 1] += site.weight * value[1];
      }
    }
  }

  private near(pair: Pair): void {
    const { own } = pair;
    if (own === undefined) {
      this.bisect(pair, 0, 1);
      return;
    }
    const reach = Math.min(own, 1 - own, 0.2 / Math.max(this.order, 2));
    const { nodes, weights } = singularRule();
    for (let j = 0; j < nodes.length; j++) {
      this.addPoint(pair, -reach * nodes[j], reach * weights[j]);
      this.addPoint(pair, reach * nodes[j], reach * weights[j]);
    }
    if (reach < own) this.bisect(pair, -own, -reach);
    if (reach < 1 - own) this.bisect(pair, reach, 1 - own);
  }

  private bisect(pair: Pair, from: number, to: number): void {
    const element = this.elements[pair.index];
    const start = traced(element, from + (pair.own ?? 0), this.source);
    const measure = stretch(pair.target, start, traced(element, to + (pair.own ?? 0), this.scratch));
    if (measure < NEAR_STRETCH && to - from > SHORTEST) {
      this.bisect(pair, from, (from + to) / 2);
      this.bisect(pair, (from + to) / 2, to);
      return;
    }
    const { nodes, weights } = gaussRule(NEAR_POINTS);
    for (let j = 0; j < NEAR_POINTS; j++)
      this.addPoint(pair, from + (to - from) * nodes[j], (to - from) * weights[j]);
  }

  private addPoint({ kernel, target, row, index, own }: Pair, offset: number, weight: number): void {
    const t = offset + (own ?? 0);
    const { source, scratch } = this;
    const { trace } = this.elements[index];
    trace(t, scratch);
    const speed = Math.sqrt(scratch[2] * scratch[2] + scratch[3] * scratch[3]);
    source[0] = target.x - scratch[0];
    source[1] = target.y - scratch[1];
    source[2] = scratch[3] / speed;
    source[3] = -scratch[2] / speed;
    if (own !== undefined && Math.abs(offset) < 0.005) {
      // So close to the target the difference of two positions has few digits; the integral of the tangent has all.
      source[0] = 0;
      source[1] = 0;
      for (const node of gaussRule(2).nodes) {
        trace(own + offset * node, scratch);
        source[0] -= (offset * scratch[2]) / 2;
        source[1] -= (offset * scratch[3]) / 2;
      }
    }
    kernel(target, source, this.value);
    this.spread(row, index, this.basis(t, this.values), weight * speed);
  }

  private spread(row: ComplexArray, index: number, values: Float64Array, weight: number): void {
    const re = weight * this.value[0];
    const im = weight * this.value[1];
    for (let j = 0, at = 2 * index * this.order; j < this.order; j++, at += 2) {
      row[at] += re * values[j];
      row[at + 1] += im * values[j];
    }
  }
}

interface Pair {
  kernel: Kernel;
  target: Target;
  row: ComplexArray;
  index: number;
  /** Where the target is, if it is on this element. Parameters are then offsets from it, which keeps their digits. */
  own?: number;
}

export function traced(element: Element, t: number, out: Float64Array = new Float64Array(4)): Float64Array {
  element.trace(t, out);
  return out;
}

/** The way from a to b through the target over the straight way: (ρ + 1/ρ)/2 of the Bernstein ellipse through it. */
export function stretch(
  { x, y }: { x: number; y: number },
  a: ArrayLike<number>,
  b: ArrayLike<number>,
): number {
  const way = Math.sqrt((x - a[0]) ** 2 + (y - a[1]) ** 2) + Math.sqrt((x - b[0]) ** 2 + (y - b[1]) ** 2);
  return way / Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}
