import { InputError } from "../../base/errors.js";
import type { Control } from "../../base/progress.js";
import { counted } from "../../base/text.js";
import { checkShape } from "../../case/check-case.js";
import type { WithLists } from "../../case/written.js";
import { sharpness } from "../grading.js";
import { listPoints } from "../places.js";
import { checkPolygon, diameterOf, placeBeside, relativeTo, SKIN, signedArea } from "../polygon.js";
import { modesSchema } from "../schema.js";
import type { Mode, Modes, ModesCase } from "./case.js";
import { panelsOf } from "./equation.js";
import { shapesOf } from "./shapes.js";
import { type Problem, spectrum, weylCount } from "./spectrum.js";

/** Beyond these a search would take days, or its result would not fit in memory. */
const MOST_MODES = 5000;
const MOST_UNKNOWNS = 5000;
const MOST_VALUES = 5e7;

/** Every eigenvalue k of Δu + k²u = 0 in a polygon below a bound, with u = 0 (soft) or ∂u/∂n = 0 (rigid) on it. */
export async function findModes(input: WithLists<ModesCase>, control: Control = {}): Promise<Modes> {
  const { boundary = "soft", tolerance = 1e-8, ...given } = checkShape<ModesCase>(modesSchema(), input);
  const outline = checkPolygon(given.polygon).polygon;
  const unit = diameterOf(outline);
  const local = relativeTo(outline[0], unit);
  const polygon = outline.filter((_, corner) => sharpness(outline, corner) > 1e-13).map(local);
  const order = Math.ceil(-1.25 * Math.log10(tolerance) - 1e-9);
  const problem: Problem = { polygon, boundary, below: given.below * unit, unit, tolerance, order };
  const positions = listPoints(given.points).points;
  checkSize(problem, positions.length);
  const places = positions.map((point) => placeBeside(polygon, local(point), -1, SKIN));
  const inside = places.filter((place) => place !== undefined);
  const modeOf = (k: number, multiplicity: number, shapes: () => number[][]): Mode => {
    const spread = (values: number[], next = 0) =>
      places.map((place) => (place ? values[next++] / unit : null));
    return {
      k: k / unit,
      multiplicity,
      ...(given.points && { shapes: shapes().map((values) => spread(values)) }),
    };
  };
  const modes: Mode[] = [];
  if (boundary === "rigid") modes.push(modeOf(0, 1, () => [inside.map(() => signedArea(polygon) ** -0.5)]));
  for await (const root of spectrum(problem, control)) {
    modes.push(modeOf(root.k[0], root.vectors.length, () => shapesOf(polygon, root, inside)));
  }
  return { format: 1, modes, ...(given.points && { positions }) };
}

function checkSize(problem: Problem, points: number): void {
  const { polygon, below, order } = problem;
  const count = weylCount(problem, below);
  const units = 'Lower "below": it is a wavenumber, in the inverse of the unit of the polygon';
  if (!(count <= MOST_MODES)) {
    throw new InputError(
      `below: about ${count.toPrecision(2)} modes lie below it, and the limit is ${MOST_MODES}. ${units}.`,
    );
  }
  if (count * points > MOST_VALUES) {
    throw new InputError(
      `points: ${counted(points, "point")} are too many for so many modes. Ask for fewer.`,
    );
  }
  const unknowns = Math.max(2 * below, 2 * order * polygon.length);
  const size =
    unknowns > MOST_UNKNOWNS
      ? unknowns
      : order * panelsOf(polygon, { order, highest: below }).elements.length;
  if (size > MOST_UNKNOWNS) {
    throw new InputError(
      `polygon: its ${polygon.length} corners need ${counted(Math.ceil(size), "unknown")}, and the limit is ${MOST_UNKNOWNS}. ` +
        'Simplify it, lower "below" or raise "tolerance".',
    );
  }
}
