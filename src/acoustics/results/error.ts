// The estimated error of an entry: how far its outputs lie from those of the corrected solution.
import { excessInWords } from "../../case/entries.js";
import { type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import { gather } from "../../mesh/panels.js";
import type { OperatorOptions } from "../../operators/operator.js";
import { isElements } from "../../space/space.js";
import type { BoundaryValues } from "../equations/boundary-values.js";
import type { Discretisations } from "../equations/discretisation.js";
import { type Problem, problemAt } from "../equations/problem.js";
import { atPanelCentres, type Part, type SurfaceField } from "../equations/surface.js";
import { type Model, panelsWhere, Role } from "../model/model.js";
import type { Located, Outputs } from "../model/outputs.js";
import { farFieldsAt, pressuresAt } from "./fields.js";
import { transmissionOf } from "./transmission.js";

/** The correction goes only part of the way to the truth. This factor centres the estimate on the errors measured. */
const MARGIN = 1.5;
/** The error is judged at this many points or directions at most, spread evenly through the list. */
const MOST_SAMPLES = 256;
const CIRCLE_SAMPLES = 34;
/** An interpolated field is judged at fewer, since that would otherwise take longer than its outputs do. */
const FIT_SAMPLES = 34;
/** An interpolated field and its corrected values are two fits, so its estimate may be this many times their error alone. */
export const FIT_NOISE: number = 2 * MARGIN;
/**
 * An echo is one number, whose correction may cancel by chance while the solution is far off. So its estimate is at least
 * this share of that of the far field along the axes.
 */
const SHARE_OF_ALL_ROUND = 1 / 3;
const AXES = Float64Array.of(1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1);

function evenly(indices: Uint32Array, most: number = MOST_SAMPLES): Uint32Array {
  if (indices.length <= most) return indices;
  // Steps of the golden ratio keep clear of the period of any grid.
  return Uint32Array.from(
    { length: most },
    (_, at) => indices[Math.floor(((at * 0.6180339887498949) % 1) * indices.length)],
  );
}

type Measure = (
  problem: Problem,
  values: BoundaryValues[],
  options: OperatorOptions,
) => Promise<ComplexArray[]>;

/** Returns the measure of some of these points, if any lies in a fluid. */
function pointMeasures(located: Located | undefined, most?: number): Measure[] {
  const points = evenly(
    panelsWhere(located?.regions ?? [], (region) => region >= 0),
    most,
  );
  if (!located || points.length === 0) return [];
  const some: Located = {
    regions: Int32Array.from(points, (point) => located.regions[point]),
    signs: Int8Array.from(points, (point) => located.signs[point]),
    places: gather(located.places, 3, points),
    curvedPlaces: located.curvedPlaces && gather(located.curvedPlaces, 3, points),
  };
  return [(problem, values, options) => pressuresAt(problem, values, some, options)];
}

/** The error is the larger of that at the points and that on a speaker's circles, if there are either. */
function measuresFor(outputs: Outputs, most?: number): Measure[] {
  const atPoints = [
    ...pointMeasures(outputs, most),
    ...pointMeasures(outputs.speaker?.circles, most ?? CIRCLE_SAMPLES),
  ];
  const measures = atPoints.length > 0 ? atPoints : [measureWithoutPoints(outputs, most)];
  const { ends } = outputs;
  // What a silencer lets through is too faint to show among the other values, so it is judged by itself too.
  if (ends)
    measures.push(async (problem, values) =>
      values.map((each) => Float64Array.from(transmissionOf(problem, each, ends).factor)),
    );
  return measures;
}

/** Without points, the error is that of the far field, or else of the surface values. */
function measureWithoutPoints(outputs: Outputs, most?: number): Measure {
  const { coordinates } = outputs.directions;
  if (coordinates.length === 0)
    return async (problem, values) => values.map((each) => surfaceValues(problem, each));
  const chosen = evenly(
    Uint32Array.from({ length: coordinates.length / 3 }, (_, at) => at),
    most,
  );
  const some = outputs.backscatter
    ? outputs
    : { ...outputs, directions: { sets: [], coordinates: gather(coordinates, 3, chosen) } };
  return (problem, values, options) => farFieldsAt(problem, values, some, options);
}

/** The pressures, and the velocities times ρc, at the centres of the panels. A sheet has its jumps. */
function surfaceValues({ model, discretisation, waves }: Problem, values: BoundaryValues): ComplexArray {
  const { roles, size } = model;
  const atCentres = isElements(discretisation.space) ? atPanelCentres(discretisation, values) : values;
  const { pressure, velocity, pressureJump = pressure, velocityJump = velocity } = atCentres;
  const impedance = Math.hypot(...waves[0].inertia) / Math.max(Math.hypot(...waves[0].k), 1 / size);
  return complexArray(2 * roles.length).map((_, at) => {
    const [panel, part] = [at >> 2, at & 1];
    const onSheet = roles[panel] === Role.sheet;
    if (at & 2) return impedance * (onSheet ? velocityJump : velocity)[2 * panel + part];
    return (onSheet ? pressureJump : pressure)[2 * panel + part];
  });
}

/** Returns the estimated relative error of some values, from those of the corrected solution. */
export function errorBetween(values: ComplexArray, better: ComplexArray): number {
  return MARGIN * relativeDistance(values, better);
}

function relativeDistance(values: ComplexArray, better: ComplexArray): number {
  let [change, size, betterSize] = [0, 0, 0];
  for (let at = 0; at < values.length; at++) {
    // A point at a source has no value.
    if (!Number.isFinite(values[at] + better[at])) continue;
    change += (values[at] - better[at]) ** 2;
    size += values[at] ** 2;
    betterSize += better[at] ** 2;
  }
  return change && Math.sqrt(change / (Math.min(size, betterSize) || Math.max(size, betterSize)));
}

/** One for each field of a part; undefined where it has no corrected solution. */
export async function errorsOf(
  spaces: Discretisations,
  { problem, fields, values }: Part,
  outputs: Outputs,
  options: OperatorOptions,
): Promise<(number | undefined)[]> {
  // The fields of one part were corrected together.
  const [{ correctedLevel, interpolation }] = fields;
  if (!correctedLevel) return fields.map(() => undefined);
  const better = problemAt(spaces.at(correctedLevel), problem.frequency, problem.chosen);
  const betterValues = fields.map((field, index) => field.corrected ?? values[index]);
  const distances = fields.map(() => 0);
  const measures = measuresFor(outputs, interpolation && FIT_SAMPLES).map((each): [Measure, number] => [
    each,
    1,
  ]);
  if (outputs.backscatter) {
    const allRound = { ...outputs, backscatter: false, directions: { sets: [], coordinates: AXES } };
    measures.push([measureWithoutPoints(allRound), SHARE_OF_ALL_ROUND]);
  }
  for (const [measure, share] of measures) {
    const own = await measure(problem, values, options);
    const corrected = await measure(better, betterValues, options);
    for (const [index, most] of distances.entries())
      distances[index] = Math.max(most, share * errorBetween(own[index], corrected[index]));
  }
  return fields.map((field, index) => field.corrected && distances[index]);
}

/** Returns how far the outputs of `others` lie from those of a part: the largest relative distance in any kind of them. */
export async function outputDistances(
  { problem, values }: Part,
  others: BoundaryValues[],
  outputs: Outputs,
  options: OperatorOptions,
): Promise<number[]> {
  const measures = measuresFor(outputs, FIT_SAMPLES);
  const hasPoints = outputs.speaker !== undefined || outputs.regions.some((region) => region >= 0);
  if (hasPoints && outputs.directions.coordinates.length > 0)
    measures.push(measureWithoutPoints(outputs, FIT_SAMPLES));
  const distances = values.map(() => 0);
  for (const measure of measures) {
    const [own, other] = [await measure(problem, values, options), await measure(problem, others, options)];
    for (const [index, most] of distances.entries())
      distances[index] = Math.max(most, relativeDistance(own[index], other[index]));
  }
  return distances;
}

/** Tells of an error beyond the accuracy that the case asks for, and of its cure. */
export function errorWarnings(
  { order, accuracy = Infinity }: Model,
  { limit, interpolation }: SurfaceField,
  error = 0,
): string[] {
  if (!(error > accuracy)) return [];
  const noise = order === "auto" && !limit ? FIT_NOISE * (interpolation?.tolerance ?? 0) : 0;
  if (interpolation && error - interpolation.error <= Math.max(accuracy, noise))
    return [`${excessInWords(error, accuracy)} The excess may be that of the fit: lower "interpolate".`];
  const cure =
    limit === "memory"
      ? "A finer solve would not fit in memory: use planes of symmetry, or give the job more."
      : limit === "levels"
        ? "Finer elements did not mend it. That happens on a peak with little damping, and in a null."
        : order === "auto"
          ? "Solve again with these outputs in the case, into a new folder."
          : 'Raise "order", set it to "auto", or refine the mesh.';
  return [`${excessInWords(error, accuracy)} ${cure}`];
}
