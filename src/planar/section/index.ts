import { InputError } from "../../base/errors.js";
import { checkMemoryOption, type MemoryOptions } from "../../base/memory.js";
import { type Control, checkpoint } from "../../base/progress.js";
import { counted } from "../../base/text.js";
import {
  DEFAULT_ACCURACY,
  decibels,
  entryWarnings,
  excessInWords,
  requireRoomForEntries,
} from "../../case/entries.js";
import type { FileOptions } from "../../case/files.js";
import { startReading } from "../../case/reading.js";
import type { Entry, Result } from "../../case/result.js";
import { convert } from "../../case/spectrum.js";
import type { AsWritten } from "../../case/written.js";
import { abs, type Complex, divide, scale } from "../../linalg/complex.js";
import { fromPairs, toPairs } from "../../linalg/complex-array.js";
import { offBoundary } from "../elements.js";
import { inSpace, listDirections, listPoints, type Places } from "../places.js";
import { describePoint, distance, type Point } from "../polygon.js";
import { checkSection } from "../schema.js";
import type { SectionCase } from "./case.js";
import { solveToAccuracy } from "./error.js";
import { farFieldOf } from "./far-field.js";
import { type Location, locate } from "./figure.js";
import { type FrequencySolution, spaceFor } from "./frequency.js";
import { readSection, type Section } from "./model.js";

export interface SectionOptions extends FileOptions, MemoryOptions, Control {
  /** Whether each entry carries the pressure and the velocity at every node of the boundary. */
  surface?: boolean;
}

/** Solves every frequency and source of a cross-section. The result is that of `solve`, in the plane z = 0. */
export function solveSection(input: AsWritten<SectionCase>, options: SectionOptions = {}): Promise<Result> {
  return solveKeeping(input, options);
}

/** Does as `solveSection`, and hands each solution to `keep`, with the list of all the frequencies. */
export async function solveKeeping(
  input: AsWritten<SectionCase>,
  options: SectionOptions,
  keep?: (solution: FrequencySolution, frequencies: number[]) => void,
): Promise<Result> {
  const given = checkSection(input);
  checkMemoryOption(options);
  const { referencePressure = 20e-6, accuracy = DEFAULT_ACCURACY } = given;
  const reading = startReading(given, options);
  const { frequencies, timeConvention } = reading;
  const section = { ...(await readSection(given, reading)), memory: options.memory };
  const points = listPoints(given.points);
  const directions = directionsOf(given, section);
  const backscatter = given.farField === "backscatter";
  const nodes = spaceFor(
    section,
    frequencies.reduce((a, b) => Math.max(a, b)),
  ).size;
  const each = 10 + points.points.length + directions.points.length + (options.surface ? 3 * nodes : 0);
  requireRoomForEntries(frequencies.length * (section.sources.length || 1), each, options);
  const places = locatePoints(section, points.points, reading.warnings);
  const shown = (values: Complex[]) => toPairs(convert(fromPairs(values), timeConvention));
  const wanted = {
    places: places.filter((place) => !!place),
    directionsOf: (source: number) => (backscatter ? [directions.points[source]] : directions.points),
  };
  const results: Entry[] = [];
  for (const [index, frequency] of frequencies.entries()) {
    const breathe = () => checkpoint(options, "solving", index / frequencies.length);
    await breathe();
    const solution = solveToAccuracy(section, frequency, { ...wanted, accuracy });
    const { equations, fields, errors } = solution;
    keep?.(solution, frequencies);
    const solutions = fields.map(({ traces }) => traces);
    const pressures: (Complex[] | undefined)[] = [];
    for (const place of places) {
      await breathe();
      const values = place && equations.pressures(solutions, offBoundary(place.point), place.within);
      pressures.push(place && values && shown(values.map((p) => scale(p, place.sign))));
    }
    fields.forEach(({ traces, residual, doubt }, source) => {
      const values = pressures.map((all) => (all && Number.isFinite(abs(all[source])) ? all[source] : null));
      const error = errors?.[source] ?? 0;
      const warning =
        doubt ??
        (accuracy &&
          error > accuracy &&
          `${excessInWords(error, accuracy)} Finer panels did not mend it, or did not fit.`);
      const surface = options.surface && {
        pressure: shown(toPairs(traces.p)),
        velocity: shown(toPairs(traces.q).map((q) => divide(q, equations.wave.inertia))),
        positions: equations.space.sites.map(({ x, y }) =>
          inSpace([x + section.origin[0], y + section.origin[1]]),
        ),
      };
      results.push({
        ...{ frequency, source, method: "dense", converged: !doubt, iterations: 0, residual },
        ...(errors && { estimatedError: error }),
        ...(warning && { warnings: [warning] }),
        points: values,
        soundPressureLevel: values.map((p) => p && decibels(abs(p) / Math.SQRT2 / referencePressure)),
        farField: shown(
          wanted.directionsOf(source).map((direction) => farFieldOf(equations, traces, direction)),
        ),
        ...(surface && { surface }),
      });
    });
  }
  options.onProgress?.({ stage: "done", fraction: 1 });
  return {
    ...{ format: 1, dimension: 2, panels: nodes, backend: "js" },
    warnings: [
      ...reading.warnings,
      ...entryWarnings(results.map((entry) => ({ ...entry, converged: true }))),
    ],
    ...(reading.tables.length > 0 && { tables: reading.tables }),
    ...{ timeConvention, referencePressure, sources: section.sources.map(({ label }) => label) },
    positions: points.points.map(inSpace),
    pointSets: points.sets,
    directions: backscatter ? [] : directions.points.map(inSpace),
    directionSets: backscatter ? [] : directions.sets,
    results,
  };
}

function directionsOf(
  { farField = [] }: SectionCase,
  { side, sources, origin, polygon = [[0, 0]] }: Section,
): Places {
  if (side < 0 && !(Array.isArray(farField) && farField.length === 0)) {
    throw new InputError('farField: an "interior" domain has no far field. Ask for "points" instead.');
  }
  if (farField !== "backscatter") return listDirections(farField, "farField");
  if (sources.length === 0) {
    throw new InputError('farField: "backscatter" needs a source to look back at. List directions instead.');
  }
  const middle = origin.map((start, axis) => {
    const extent = polygon.map((corner) => corner[axis]);
    return start + (Math.min(...extent) + Math.max(...extent)) / 2;
  });
  const back = ({ label }: Section["sources"][number]): Point =>
    label.type === "plane"
      ? [-label.direction[0], -label.direction[1]]
      : [label.position[0] - middle[0], label.position[1] - middle[1]];
  return listDirections(sources.map(back), "farField");
}

/** Finds a point in the medium, or `within` a fluid body. It is undefined where there is no fluid. */
export function placeIn(section: Section, point: Point): (Location & { within: boolean }) | undefined {
  const place = locate(section, point, section.side);
  const other = !place && section.filling ? locate(section, point, -1) : undefined;
  return place ? { ...place, within: false } : other && { ...other, within: true };
}

function locatePoints(section: Section, points: Point[], warnings: string[]) {
  const places = points.map((point) => placeIn(section, point));
  const tell = (fault: string, first: number, count: number) =>
    warnings.push(
      `${counted(count, "field point lies", "field points lie")} ${fault}, where the result is null. ` +
        `The first is point ${first}, at ${describePoint(points[first])}.`,
    );
  const atSource = (point: Point) =>
    section.sources.some(({ location }) => location && distance(location.point, point) === 0);
  const faults = {
    [section.side > 0 ? "inside the body" : "outside the duct"]: places.map((place) => !place),
    "at a point source": places.map((place) => Boolean(place && atSource(place.point))),
  };
  for (const [fault, found] of Object.entries(faults)) {
    if (found.includes(true)) tell(fault, found.indexOf(true), found.filter(Boolean).length);
  }
  return places;
}
