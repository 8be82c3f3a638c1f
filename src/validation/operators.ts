// The four matrices against the spherical harmonics, which they have as eigenfunctions on the sphere.
import { OPERATOR_NAMES, type OperatorName } from "../backends/term.js";
import { type Complex, divide, multiply } from "../linalg/complex.js";
import { type ComplexArray, dot, fromPairs, relativeError, toPairs } from "../linalg/complex-array.js";
import { inner, vectorAt } from "../linalg/vector3.js";
import { type Panels, type Points, panelsOf } from "../mesh/panels.js";
import { sphere } from "../mesh/shapes.js";
import { applyOnce } from "../operators/apply.js";
import { collocationTerm } from "../operators/assemble.js";
import { sphereEigenvalues, sphereLayerPotentials, sphericalHarmonic } from "../reference/index.js";
import { orderOf, type Row, type Suite, type SuiteContext } from "./row.js";

const SYMBOLS: Record<OperatorName, string> = { L: "L", M: "M", Lp: "L′", Mp: "M′" };
const ORDERS = [0, 2];
const K: Complex = [2, 0];
const LOSSY_K: Complex = [2, 0.5];
/** Far below the error of the flat panels, and the same work for every back end. */
const TOLERANCE = 1e-4;

/** The flat panels' own errors on Y₀ and Y₂, at 1,280 and at 5,120 panels, from an independent float64 code. */
// biome-ignore format: a table
const PANEL_ERRORS: Record<OperatorName, number[][]> = {
  L: [[8.4e-3, 2.1e-3], [6.8e-3, 1.7e-3]],
  M: [[8.6e-3, 2.2e-3], [2.4e-2, 6.1e-3]],
  Lp: [[2.0e-2, 1.2e-2], [0.16, 0.079]],
  Mp: [[5.7e-3, 1.4e-3], [4.1e-3, 1.2e-3]],
};
const MARGIN = 1.25;

/** Tells second order from first. L′ has only first: a flat panel lacks the curvature's share of it. */
const SECOND_ORDER = 1.5;

const HARMONIC = { order: 1, m: 1 };
const POTENTIAL = { order: HARMONIC.order, k: LOSSY_K };

function applyOperator(
  context: SuiteContext,
  { panels, name, k, targets = panels }: { panels: Panels; name: OperatorName; k: Complex; targets?: Points },
  densities: ComplexArray[],
): Promise<ComplexArray[]> {
  const terms = [{ ...collocationTerm(panels, k, name), targets }];
  const options = { ...context, method: "dense", tolerance: TOLERANCE } as const;
  return applyOnce({ rows: targets.count, columns: panels.count, terms }, densities, options);
}

/** The errors of the Rayleigh quotients, weighted by area, for each of ORDERS. */
async function eigenvalueErrors(
  context: SuiteContext,
  panels: Panels,
  name: OperatorName,
): Promise<number[]> {
  const harmonics = ORDERS.map((order) => sphericalHarmonic({ order }, panels.centres));
  const images = await applyOperator(context, { panels, name, k: K }, harmonics);
  return ORDERS.map((order, index) => {
    const weighted = harmonics[index].map((part, at) => part * panels.areas[at >> 1]);
    const quotient = divide(dot(weighted, images[index]), dot(weighted, harmonics[index]));
    return relativeError(quotient, sphereEigenvalues({ order, k: K })[name]);
  });
}

async function potentialError(
  context: SuiteContext,
  panels: Panels,
  name: OperatorName,
  distance: number,
): Promise<number> {
  const directions = sphere(1, 0).vertices;
  const targets = { count: directions.length / 3, centres: directions.map((part) => part * distance) };
  const density = sphericalHarmonic(HARMONIC, panels.centres);
  const [field] = await applyOperator(context, { panels, name, k: LOSSY_K, targets }, [density]);
  const factor = sphereLayerPotentials({ ...POTENTIAL, distance })[name];
  return relativeError(
    field,
    fromPairs(toPairs(sphericalHarmonic(HARMONIC, directions)).map((Y) => multiply(factor, Y))),
  );
}

/** The panels lie between the sphere and the one inscribed in them. The limit is how far those two differ. */
function potentialLimit({ centres, normals, count }: Panels, name: OperatorName, distance: number): number {
  let radius = 1;
  for (let i = 0; i < count; i++)
    radius = Math.min(radius, inner(vectorAt(centres, i), vectorAt(normals, i)));
  const options = { ...POTENTIAL, distance };
  return relativeError(
    sphereLayerPotentials({ ...options, radius })[name],
    sphereLayerPotentials(options)[name],
  );
}

async function* rows(context: SuiteContext): AsyncIterable<Row> {
  const level = context.full ? 4 : 3;
  const [coarse, fine] = [level - 1, level].map((each) => panelsOf(sphere(1, each)));
  const mesh = `${fine.count.toLocaleString("en")} panels`;
  for (const name of OPERATOR_NAMES) {
    const before = await eigenvalueErrors(context, coarse, name);
    const after = await eigenvalueErrors(context, fine, name);
    const leastOrder = name === "Lp" ? 0 : SECOND_ORDER;
    for (const [index, order] of ORDERS.entries()) {
      yield {
        name: `eigenvalue of ${SYMBOLS[name]}, l = ${order}, ka = 2, ${mesh}`,
        error: after[index],
        limit: MARGIN * PANEL_ERRORS[name][index][level - 3],
        order: orderOf(before[index], after[index]),
        leastOrder,
      };
    }
  }
  for (const name of ["L", "M"] as const) {
    for (const distance of [0.5, 2]) {
      const before = await potentialError(context, coarse, name, distance);
      const error = await potentialError(context, fine, name, distance);
      yield {
        name: `potential ${name} ${distance < 1 ? "inside" : "outside"}, l = 1, ka = 2 + 0.5i, ${mesh}`,
        error,
        limit: potentialLimit(fine, name, distance),
        order: orderOf(before, error),
        leastOrder: SECOND_ORDER,
      };
    }
  }
}

export const operatorSuite: Suite = { name: "operators", perBackend: true, run: rows };
