// The estimated error of a cross-section: how far its outputs lie from those of a solve with fewer nodes a panel.
// The error falls exponentially with the nodes, so that is nearly the error of the lesser solve, and errs on the safe side.
import { InputError } from "../../base/errors.js";
import { abs, type Complex, scale } from "../../linalg/complex.js";
import { entry, fromPairs, relativeError } from "../../linalg/complex-array.js";
import { factorise } from "../../linalg/lu.js";
import { offBoundary } from "../elements.js";
import type { Point } from "../polygon.js";
import { Space } from "../space.js";
import { SectionEquations, type Traces } from "./equations.js";
import { farFieldOf } from "./far-field.js";
import { type FrequencySolution, MOST_REFINEMENT, solveFrequency } from "./frequency.js";
import type { Section } from "./model.js";

/** What the error is that of: the points, or else the far field, or else the pressure on the boundary. */
export interface Wanted {
  places: { point: Point; within: boolean }[];
  directionsOf(source: number): Point[];
}

/** The lesser solve has this share of the nodes, which about halves its cost. */
const SHARE = 0.75;
const MOST_SAMPLES = 64;

function some<T>(items: T[]): T[] {
  // Steps of the golden ratio keep clear of the period of any grid.
  const pick = (_: unknown, at: number): T =>
    items[Math.floor(((at * 0.6180339887498949) % 1) * items.length)];
  return items.length <= MOST_SAMPLES ? items : Array.from({ length: MOST_SAMPLES }, pick);
}

function outputsOf(equations: SectionEquations, solutions: Traces[], wanted: Wanted): Complex[][] {
  const atPoints = some(wanted.places).map(({ point, within }) =>
    equations.pressures(solutions, offBoundary(point), within),
  );
  return solutions.map((traces, source) => {
    const pressures = atPoints.map((all) => all[source]).filter((p) => Number.isFinite(abs(p)));
    if (pressures.length > 0) return pressures;
    const directions = some(wanted.directionsOf(source));
    if (directions.length > 0) return directions.map((direction) => farFieldOf(equations, traces, direction));
    return onPanels(equations, traces);
  });
}

/** The integrals of p and of q/|k| over each panel, which both solves share. */
function onPanels(
  { space: { sites, elements }, wave, section }: SectionEquations,
  { p, q }: Traces,
): Complex[] {
  const sums = Array.from({ length: 2 * elements.length }, (): Complex => [0, 0]);
  const reach = 1 / Math.max(abs(wave.k), 1 / section.diameter);
  for (const [j, { on, weight }] of sites.entries()) {
    for (const [part, value] of [entry(p, j), scale(entry(q, j), reach)].entries())
      for (const axis of [0, 1]) sums[2 * on.element + part][axis] += weight * value[axis];
  }
  return sums;
}

function errorsOf({ equations, fields }: FrequencySolution, wanted: Wanted): number[] {
  const { section, space, frequency } = equations;
  const lesser = new SectionEquations(section, new Space(space.elements, SHARE * space.order), frequency);
  const { matrix, rightSides } = lesser.assemble();
  const factors = factorise(matrix, rightSides[0].length / 2);
  const rough = outputsOf(
    lesser,
    rightSides.map((right) => lesser.tracesOf(factors.solve(right))),
    wanted,
  );
  return outputsOf(
    equations,
    fields.map(({ traces }) => traces),
    wanted,
  ).map((own, source) => relativeError(fromPairs(rough[source]), fromPairs(own)) || 0);
}

/** Halves the panels while the error is above the accuracy, that halves the error, and there is room. */
export function solveToAccuracy(
  section: Section,
  frequency: number,
  { accuracy, ...wanted }: Wanted & { accuracy: number | false },
): FrequencySolution & { errors?: number[] } {
  const first = solveFrequency(section, frequency);
  if (accuracy === false) return first;
  let best = { ...first, errors: errorsOf(first, wanted) };
  while (Math.max(...best.errors) > accuracy && best.refinement < MOST_REFINEMENT) {
    try {
      const finer = solveFrequency(section, frequency, 2 * best.refinement);
      const errors = errorsOf(finer, wanted);
      if (!(Math.max(...errors) < Math.max(...best.errors) / 2)) break;
      best = { ...finer, errors };
    } catch (error) {
      if (error instanceof InputError) break;
      throw error;
    }
  }
  return best;
}
