// What is known of a field's course over frequency before anything is solved. A field is smooth as a function of the
// frequency and of the tables' values together, whatever kinks the tables have. So each table is a further coordinate
// of the fit, unless it merely multiplies the field, in which case it is divided out.
import { isDriven } from "../../case/conditions.js";
import { waveIn } from "../../case/media.js";
import { type Spectrum, valueAt } from "../../case/spectrum.js";
import { abs, type Complex, divide, expI, multiply } from "../../linalg/complex.js";
import { dot, fromPairs, norm } from "../../linalg/complex-array.js";
import { inner, minus, plus, times, type Vector3 } from "../../linalg/vector3.js";
import { boundsOf } from "../../mesh/measure.js";
import { fieldsOf } from "../equations/problem.js";
import type { Excitation, Model } from "../model/model.js";

/** Each list has one value for each frequency of the sweep. */
export interface Course {
  frequencies: number[];
  /** The field is this times something smoother. Where it is zero, so is the field. */
  factors: Complex[];
  tables: TableValues[];
}

export interface TableValues {
  values: Complex[];
  /** A change of this much in the value is taken to change the field by as much as its own size. */
  scales: number[];
}

/** A table that hardly varies, such as a speed of sound, may still move a resonance. It is taken to matter this many times more. */
const MOST_SENSITIVE = 100;

/** Returns every table within some plain data. */
function tablesIn(data: unknown): Spectrum[] {
  if (typeof data !== "object" || data === null || ArrayBuffer.isView(data)) return [];
  if ("frequencies" in data && "values" in data) return [data as Spectrum];
  return Object.values(data).flatMap(tablesIn);
}

function scaled(values: Complex[]): TableValues[] {
  const largest = values.reduce((most, value) => Math.max(most, abs(value)), 0);
  const range = values.reduce(
    (most, [re, im]) => Math.max(most, abs([re - values[0][0], im - values[0][1]])),
    0,
  );
  const least = largest / MOST_SENSITIVE;
  return range > 0 ? [{ values, scales: values.map((z) => Math.max(least, Math.min(abs(z), range))) }] : [];
}

/** Tells whether one list is a multiple of another. */
function isProportional(a: Complex[], b: Complex[]): boolean {
  const [x, y] = [fromPairs(a), fromPairs(b)];
  return abs(dot(x, y)) >= (1 - 1e-13) * norm(x) * norm(y);
}

/** Returns the distance that a source's wave travels before it meets the mesh. Its phase turns fast if that is long. */
function flightOf(
  { images: [{ origin, vector }] }: Excitation,
  { low, high }: Record<string, Vector3>,
): number {
  if (vector) return inner(vector, minus(times(plus(low, high), 0.5), origin));
  return Math.hypot(...origin.map((at, axis) => Math.max(0, low[axis] - at, at - high[axis])));
}

/** Returns the course of each field. The frequencies ascend. */
export function coursesOf(model: Model, frequencies: number[]): Course[] {
  const { conditions, regions, sources } = model;
  const over = (spectrum: Spectrum): Complex[] => frequencies.map((each) => valueAt(spectrum, each));
  const driving = new Set(
    conditions.flatMap((condition) => (isDriven(condition) && "value" in condition ? [condition.value] : [])),
  );
  const passive = [...new Set(tablesIn([conditions, regions]))]
    .filter((table) => !driving.has(table))
    .flatMap((table) => scaled(over(table)));
  const vibrations = [...driving].map(over).filter((values) => values.some((value) => abs(value) > 0));
  const { low, high } = boundsOf(model.mesh.vertices);
  return fieldsOf(model).map((field): Course => {
    const source: Excitation | undefined = sources[field];
    const drives = source ? [over(source.amplitude), ...vibrations] : vibrations;
    const parts = new Set(source?.images.flatMap(({ part }) => (part ? tablesIn([part.amplitude]) : [])));
    const tables = [...passive, ...[...parts].flatMap((table) => scaled(over(table)))];
    if (drives.length === 0 || !drives.every((drive) => isProportional(drive, drives[0]))) {
      const factors = frequencies.map((): Complex => [1, 0]);
      return { frequencies, factors, tables: [...tables, ...drives.flatMap(scaled)] };
    }
    const flight = source && vibrations.length === 0 ? flightOf(source, { low, high }) : 0;
    const { medium } = regions[source?.region ?? 0];
    const largest = drives[0].reduce((most, value) => Math.max(most, abs(value)), 0) || 1;
    const factors = drives[0].map((value, at) =>
      multiply(divide(value, [largest, 0]), expI([waveIn(medium, frequencies[at]).k[0] * flight, 0])),
    );
    return { frequencies, factors, tables };
  });
}
