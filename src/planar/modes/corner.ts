// A corner, compressed to a few unknowns by Helsing's recursive inverse preconditioning. The density is graded
// dyadically into the corner, and each level is eliminated in turn. As in Lepore and Riddell, the parts that are even
// and odd across the bisector are independent.

import { scale } from "../../linalg/complex.js";
import { type ComplexArray, complexArray, relativeError } from "../../linalg/complex-array.js";
import { type Factorisation, factorise } from "../../linalg/lu.js";
import { apply, combine, identity, transpose, type Vectors } from "../dense.js";
import { gaussRule, type Target } from "../elements.js";
import { chain } from "../grading.js";
import { type Green, greenFunction } from "../green.js";
import { Space } from "../space.js";

/** How many of Laplace's levels are kept, for the field close to the corner. */
const STATIC_LEVELS = 10;

export interface CornerShape {
  angle: number;
  /** The length of each side that is compressed. */
  reach: number;
  /** The panels of each side. A sharp corner needs two, to keep its inner one away from what lies outside. */
  panels: number;
  order: number;
  /** The equation is (I + factor·M) density = 0. */
  factor: number;
  /** The largest wavenumber that will be asked for. */
  highest: number;
}

/** One parity of a corner at one wavenumber. Vectors run over one side, from the corner outwards. */
export interface Compressed {
  /** The rows of R, which takes the smooth unknowns to the density that the rest of the boundary sees. */
  rows: Vectors;
  /** ln|det| of all that was eliminated. */
  logModulus: number;
  /** The true density of smooth unknowns, on the panels between `Corner.breaks`. */
  expand(smooth: ComplexArray): ComplexArray;
}

export class Corner {
  /** The ends of the finest panels along a side, from 0 to the reach. */
  readonly breaks: number[];
  private readonly levels: number;
  /** One side of a level of size 1, and the nodes of the other side. */
  private readonly side: Space;
  private readonly across: Target[];
  /** The rows of P, which interpolates the innermost panel to its halves, and of the weighted adjoint of P. */
  private readonly prolong: Vectors;
  private readonly restrict: Vectors;
  private readonly innermost: Compressed[];

  constructor(private readonly shape: CornerShape) {
    const { angle, reach, panels, order, highest } = shape;
    // Below k·size = 2^−order a level is taken to be Laplace's, which errs by less than the panels do.
    this.levels = Math.max(1, Math.ceil(Math.log2(highest * reach)) + order);
    this.breaks = dyadicBreaks(reach, panels + this.levels + STATIC_LEVELS);
    const points = dyadicBreaks(1, panels + 1).map((s) => [s, 0] as const);
    this.side = new Space(chain(points, 0), order);
    this.across = this.side.sites.map(({ x }) => ({
      x: x * Math.cos(angle),
      y: x * Math.sin(angle),
      nx: 0,
      ny: 0,
    }));
    ({ prolong: this.prolong, restrict: this.restrict } = transfers(this.side, panels));
    const coupling = this.coupling(greenFunction([0, 0]));
    this.innermost = [1, -1].map((parity) => {
      let part = this.fixedPoint(coupling, parity);
      for (let level = 0; level < STATIC_LEVELS; level++) part = this.eliminate(part, coupling, parity);
      return part;
    });
  }

  /** The even and the odd part. */
  compress(green: Green): Compressed[] {
    let parts = this.innermost;
    for (let level = this.levels - 1; level >= 0; level--) {
      const coupling = this.coupling(magnified(green, this.shape.reach / 2 ** level));
      parts = parts.map((inner, odd) => this.eliminate(inner, coupling, odd ? -1 : 1));
    }
    return parts;
  }

  /** factor·M from one side to the other, less the block that the levels within have dealt with. */
  private coupling(green: Green): Vectors {
    const { panels, order, factor } = this.shape;
    const integrate = this.side.integrator(green, { M: [factor, 0] });
    return this.across.map((target, i) => {
      const row = complexArray(this.side.size);
      integrate(target, row, i < panels * order ? panels : 0);
      return row;
    });
  }

  /** R = Pᵀ Y (I + K Y)⁻¹ P, where Y is the inner R beside an identity for the outer panel. */
  private eliminate(inner: Compressed, coupling: Vectors, parity: number): Compressed {
    const size = coupling.length;
    const split = 2 * inner.rows.length;
    const timesY = (row: ComplexArray, out: ComplexArray) => {
      combine(inner.rows, row, out.subarray(0, split));
      out.set(row.subarray(split), split);
      return out;
    };
    // The transpose is factorised, so that solving for a row gives that row times the inverse.
    const transposed = complexArray(size * size);
    const row = complexArray(size);
    for (let i = 0; i < size; i++) {
      timesY(coupling[i], row.fill(0));
      for (let j = 0; j < size; j++) {
        transposed[2 * (j * size + i)] = parity * row[2 * j] + (i === j ? 1 : 0);
        transposed[2 * (j * size + i) + 1] = parity * row[2 * j + 1];
      }
    }
    const factors = factorise(transposed, size);
    const rowOfSolution = (weights: ComplexArray) => combine(this.prolong, factors.solve(weights));
    let plain: Factorisation | undefined;
    return {
      rows: this.restrict.map((weights) => rowOfSolution(timesY(weights, complexArray(size)))),
      logModulus: inner.logModulus + factors.logModulus,
      expand: (smooth) => {
        plain ??= factorise(transpose(transposed), size);
        const x = plain.solve(apply(this.prolong, smooth));
        return Float64Array.of(...inner.expand(x.subarray(0, split)), ...x.subarray(split));
      },
    };
  }

  /** Laplace's wedge is the same at every scale, so its R is a fixed point of the elimination. */
  private fixedPoint(coupling: Vectors, parity: number): Compressed {
    let rows = identity(this.restrict.length);
    const state = (): Compressed => ({ rows, logModulus: 0, expand: (smooth) => apply(rows, smooth) });
    for (let change = 1, turn = 0; change > 1e-14 && turn < 200; turn++) {
      const next = this.eliminate(state(), coupling, parity).rows;
      change = Math.max(...next.map((row, i) => relativeError(rows[i], row)));
      rows = next;
    }
    return state();
  }
}

/** 0, and then lengths that double up to `reach`. */
export function dyadicBreaks(reach: number, panels: number): number[] {
  return Array.from({ length: panels + 1 }, (_, j) => (j === 0 ? 0 : reach * 2 ** (j - panels)));
}

/** The Green function of a figure of this size, as seen on a copy of size 1. */
function magnified(green: Green, size: number): Green {
  return {
    k: scale(green.k, size),
    kSquared: scale(green.kSquared, size * size),
    at(r, out) {
      green.at(r * size, out);
      out[2] *= size * size;
      out[3] *= size * size;
    },
  };
}

function transfers(side: Space, panels: number): { prolong: Vectors; restrict: Vectors } {
  const { order, size } = side;
  const { weights } = gaussRule(order);
  const prolong = Array.from({ length: size }, () => complexArray(panels * order));
  const restrict = Array.from({ length: panels * order }, () => complexArray(size));
  side.sites.forEach(({ on }, fine) => {
    if (on.element >= 2) {
      prolong[fine][2 * (fine - order)] = 1;
      restrict[fine - order][2 * fine] = 1;
      return;
    }
    side.basis((on.element + on.t) / 2, new Float64Array(order)).forEach((value, coarse) => {
      prolong[fine][2 * coarse] = value;
      restrict[coarse][2 * fine] = (value * weights[fine % order]) / (2 * weights[coarse]);
    });
  });
  return { prolong, restrict };
}
