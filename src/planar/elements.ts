import { gaussLegendre, type LineRule } from "../integrals/gauss.js";
import type { Point } from "./polygon.js";

/** A piece of a boundary, with the enclosed region on its left. */
export interface Element {
  /** Writes x, y and their derivatives at t, from 0 to 1. */
  trace(t: number, out: Float64Array): void;
  /** The straight edge that it is part of; −1 if it is curved. */
  edge: number;
}

export function segment(from: Point, to: Point, edge: number): Element {
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  return {
    edge,
    trace(t, out) {
      out[0] = from[0] + t * dx;
      out[1] = from[1] + t * dy;
      out[2] = dx;
      out[3] = dy;
    },
  };
}

/** The part of an element between two values of its parameter. */
export function portionOf(whole: Element, from: number, to: number): Element {
  return {
    edge: whole.edge,
    trace(t, out) {
      whole.trace(from + t * (to - from), out);
      out[2] *= to - from;
      out[3] *= to - from;
    },
  };
}

/** Where a kernel is evaluated. On the boundary it also has its element, its parameter and its edge. */
export interface Target {
  x: number;
  y: number;
  nx: number;
  ny: number;
  on?: Place;
}

interface Place {
  element: number;
  t: number;
  edge: number;
}

/** A point of a quadrature rule on the boundary, with the outward normal and its share of the length. */
export interface Site extends Target {
  on: Place;
  weight: number;
}

export function offBoundary([x, y]: Point): Target {
  return { x, y, nx: 0, ny: 0 };
}

export function sitesOf(elements: readonly Element[], { nodes, weights }: LineRule): Site[] {
  const out = new Float64Array(4);
  return elements.flatMap(({ trace, edge }, element) =>
    Array.from(nodes, (t, j) => {
      trace(t, out);
      const speed = Math.hypot(out[2], out[3]);
      const on = { element, t, edge };
      return {
        x: out[0],
        y: out[1],
        nx: out[3] / speed,
        ny: -out[2] / speed,
        on,
        weight: weights[j] * speed,
      };
    }),
  );
}

const rules = new Map<number, LineRule>();

/** `gaussLegendre`, remembered. */
export function gaussRule(count: number): LineRule {
  if (!rules.has(count)) rules.set(count, gaussLegendre(count));
  return rules.get(count) as LineRule;
}

/** The Lagrange polynomials of the nodes, as a function that writes their values at t. */
export function lagrangeBasis(nodes: Float64Array): (t: number, out: Float64Array) => Float64Array {
  const scales = nodes.map(
    (a, i) => 1 / nodes.reduce((product, b, j) => (i === j ? product : product * (a - b)), 1),
  );
  return (t, out) => {
    let product = 1;
    for (let j = 0; j < nodes.length; j++) {
      out[j] = scales[j] * product;
      product *= t - nodes[j];
    }
    product = 1;
    for (let j = nodes.length - 1; j >= 0; j--) {
      out[j] *= product;
      product *= t - nodes[j];
    }
    return out;
  };
}
