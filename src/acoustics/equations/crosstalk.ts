// What the details of one element do to the equations of others. On a smooth surface that is little, since the double
// layer vanishes in its own plane. Across an edge or a thin wall it is most of the error: it is why a duct of constant
// panels damps its wave.

import { addScaled, type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import { gather, type Panels, panelsOf } from "../../mesh/panels.js";
import { applyTerms } from "../../operators/apply.js";
import { withNearParts } from "../../operators/near.js";
import type { OperatorOptions, System } from "../../operators/operator.js";
import { addSparseProduct } from "../../operators/parts.js";
import { pointsWithin } from "../../space/near.js";
import { lowerOrder } from "../../space/projection.js";
import { selectNodes, widthOf } from "../../space/space.js";
import { panelsWhere } from "../model/model.js";
import type { Problem } from "./problem.js";
import { columnsOf, rowsOf, termsOf } from "./system.js";

/** A panel faces another if that lies within this many radii, and their normals part by more than 45°. */
const REACH = 2;
const TURNED = Math.SQRT1_2;
/** The details are small beside the solution, and so their far field may have this many times its tolerance. */
const FAR_EASE = 16;
const LARGEST_TOLERANCE = 0.02;

/** This is 1 for each panel that faces another. */
function facingPanels(panels: Panels): Uint8Array {
  const { centres, normals, radii } = panels;
  const list = pointsWithin(panels, { centres, reaches: radii.map((radius) => REACH * radius) });
  return new Uint8Array(panels.count).map((_, panel) => {
    const turns = (other: number): boolean =>
      normals[3 * panel] * normals[3 * other] +
        normals[3 * panel + 1] * normals[3 * other + 1] +
        normals[3 * panel + 2] * normals[3 * other + 2] <
      TURNED;
    return Number(list?.targets.subarray(list.starts[panel], list.starts[panel + 1]).some(turns));
  });
}

/**
 * The layers of `details` on the panels that face others, in the equations of `trial`. They are given at the nodes of
 * `test`, which is of the next order. The result is undefined if there are no such panels.
 */
export async function crosstalkOf(
  trial: Problem,
  test: Problem,
  details: ComplexArray[],
  options: OperatorOptions,
): Promise<ComplexArray[] | undefined> {
  const { discretisation } = test;
  const { layout, space } = discretisation;
  const facing = discretisation.keep("facing", () => facingPanels(panelsOf(discretisation.elements.mesh)));
  if (!facing.includes(1)) return undefined;
  const unknowns: number[] = [];
  const all = layout.regions.flatMap(({ blocks }, region) => {
    const columns = columnsOf(test, region);
    return blocks.flatMap(({ indices }, at) => {
      const own = panelsWhere(indices, (node) => facing[Math.floor(node / widthOf(space))] === 1);
      if (own.length === 0) return [];
      const { mu, sigma, offset, space: whole } = columns[at];
      const part = discretisation.keep(`facing ${region} ${at}`, () =>
        own.length < whole.count ? selectNodes(whole, own) : whole,
      );
      const layers = {
        space: part,
        offset: unknowns.length,
        mu: mu && gather(mu, 2, own),
        sigma: sigma && gather(sigma, 2, own),
      };
      for (const node of own) unknowns.push(offset + node);
      return [{ region, layers }];
    });
  });
  const vectors = details.map((each) => gather(each, 2, unknowns));
  const systemIn = (problem: Problem): System => ({
    rows: problem.discretisation.layout.unknowns,
    columns: unknowns.length,
    terms: all.flatMap(({ region, layers }) => {
      // The mean of L′ over a panel would hold the near pairs again.
      const rows = rowsOf(problem, region).map((block) => ({ ...block, gradient: false }));
      return termsOf(problem, region, rows, layers);
    }),
  });
  const { tolerance = options.backend.defaultTolerance } = options;
  // Far from its sources the field is smooth across an element, so there the nodes of `trial` are enough.
  const products = await applyTerms(systemIn(trial), vectors, {
    ...options,
    tolerance: Math.min(FAR_EASE * tolerance, LARGEST_TOLERANCE),
  });
  const near = await withNearParts(systemIn(test), options);
  for (const [index, vector] of vectors.entries()) {
    const fine = complexArray(layout.unknowns);
    for (const block of near.sparse ?? []) addSparseProduct(block, vector, fine);
    addScaled(products[index], [1, 0], lowerOrder(trial.discretisation.level.order, fine));
  }
  return products;
}
