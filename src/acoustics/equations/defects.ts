// What an element's polynomials cannot follow. That part of the residual is too short a wave to reach beyond its own
// element, so each operator acts on it as a number: M′ as −s/2 and L as 1/2s, s being its wavenumber.
import {
  abs,
  add,
  type Complex,
  conjugate,
  divide,
  multiply,
  scale,
  subtract,
} from "../../linalg/complex.js";
import { addScaled, type ComplexArray, complexArray, entry, setEntry } from "../../linalg/complex-array.js";
import { nodesPerElement } from "../../space/basis.js";
import { lowerOrder, raiseOrder } from "../../space/projection.js";
import { ownBlocks } from "./layout.js";
import type { Problem } from "./problem.js";

/** s over the order plus one, times an element's area over its radius. It is fitted to the rigid and the soft disc. */
const SHORTEST_WAVE = 1;

export interface Defects {
  /** What the unknowns lack, at the nodes of the next order. Its nearest polynomial on each element is zero. */
  details: ComplexArray;
  /** What those details do to the unknowns themselves, as a right side. */
  load: ComplexArray;
}

/**
 * `residual` is that of the unknowns `x` at the nodes of the next order, whose areas are `areas`.
 *
 * Where the equation is of the first kind, as on sheets and soft walls, the details δ hold an energy ∫ rδ, most of it at
 * edges. The surface is too stiff by that much, so the load is one that does the same work on the unknowns.
 */
export function defectsOf(
  problem: Problem,
  x: ComplexArray,
  residual: ComplexArray,
  areas: Float64Array,
): Defects {
  const { discretisation, coefficients, couplings } = problem;
  const { space, level, layout } = discretisation;
  const [width, fineWidth] = [level.order, level.order + 1].map(nodesPerElement);
  const unresolved = residual.slice();
  addScaled(unresolved, [-1, 0], raiseOrder(level.order, lowerOrder(level.order, residual)));
  const defects = { details: complexArray(residual.length / 2), load: complexArray(x.length / 2) };
  for (const { indices, families, offset, back } of ownBlocks(layout)) {
    for (let at = 0; at < indices.length; at += width) {
      const { diagonal, unknown, [back ? "back" : "front"]: front } = coefficients[families[at]];
      const { part } = layout.families[families[at]];
      const [node, first] = [indices[at], offset + at];
      const weights = space.areas.subarray(node, node + width);
      const area = weights.reduce((sum, weight) => sum + weight);
      const s = (SHORTEST_WAVE * (level.order + 1) * space.radii[node / width]) / area;
      const hypersingular = scale(
        add(diagonal.q, scale(multiply(front.slope, front.mu), s / 2)),
        couplings[first],
      );
      const d = add(add(diagonal.p, hypersingular), scale(multiply(front.value, front.sigma), 0.5 / s));
      // A continuous jump follows less than the polynomials of each element would, and cannot take details of its own.
      const continuous = part === "odd" && level.order > 0 && abs(unknown.p) > 0;
      let energy: Complex = [0, 0];
      let size = 0;
      for (let i = 0; i < fineWidth; i++) {
        const r = entry(continuous ? residual : unresolved, (first / width) * fineWidth + i);
        const detail = divide(r, d);
        if (!continuous) setEntry(defects.details, (first / width) * fineWidth + i, detail);
        energy = add(energy, scale(multiply(r, detail), areas[(node / width) * fineWidth + i]));
        size += areas[(node / width) * fineWidth + i] * abs(detail) ** 2;
      }
      if (!continuous && (part === "gradient" || abs(unknown.p) > 0)) continue;
      // On a continuous jump the error of the outer rule works against this one. A quarter turn keeps the two from cancelling.
      if (continuous) energy = multiply(energy, [0, 1]);
      // M′ takes no notice of a constant.
      let mean: Complex = [0, 0];
      for (let i = 0; continuous && i < width; i++)
        mean = add(mean, scale(entry(x, first + i), weights[i] / area));
      const parts = Array.from(weights, (_, i) => subtract(entry(x, first + i), mean));
      size += parts.reduce((sum, each, i) => sum + weights[i] * abs(each) ** 2, 0);
      for (const [i, each] of parts.entries())
        setEntry(defects.load, first + i, scale(multiply(energy, conjugate(each)), 1 / (size || 1)));
    }
  }
  return defects;
}
