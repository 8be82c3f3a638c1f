// Pressures at points and far fields, from the values on the surface.
import { portion } from "../../base/progress.js";
import { addScaled, type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import { gather } from "../../mesh/panels.js";
import { applyOnce } from "../../operators/apply.js";
import { farField } from "../../operators/far-field.js";
import type { OperatorOptions } from "../../operators/operator.js";
import type { BoundaryValues } from "../equations/boundary-values.js";
import { incidentAt } from "../equations/incident.js";
import { layersOf } from "../equations/layers.js";
import { narrowed, type Problem } from "../equations/problem.js";
import { panelsWhere } from "../model/model.js";
import type { Located, Outputs } from "../model/outputs.js";

/** Each source has its own direction of backscatter; this many share a pass, which bounds the waste. */
const BACKSCATTER_BATCH = 16;

/** The total pressure at the points, for each field. Where there is none it is not finite. */
export async function pressuresAt(
  problem: Problem,
  fields: BoundaryValues[],
  outputs: Located,
  options: OperatorOptions,
): Promise<ComplexArray[]> {
  const { regions, signs } = outputs;
  const places = (problem.discretisation.curved && outputs.curvedPlaces) || outputs.places;
  const pressures = fields.map(() => complexArray(regions.length).fill(Number.NaN));
  let done = 0;
  for (const region of new Set(regions)) {
    if (region < 0) continue;
    const indices = panelsWhere(regions, (each) => each === region);
    const targets = { count: indices.length, centres: gather(places, 3, indices) };
    const { layers, vectors, columns } = layersOf(problem, fields, region);
    const terms = layers.map((layer) => ({ ...layer, k: problem.waves[region].k, targets }));
    const control = portion(options, done / regions.length, (done + indices.length) / regions.length);
    const values = await applyOnce({ rows: targets.count, columns, terms }, vectors, {
      ...options,
      ...control,
    });
    values.forEach((value, index) => {
      const source = problem.sources[index];
      if (source?.region === region) addScaled(value, [1, 0], incidentAt(problem, source, targets).p);
      for (let at = 0; at < value.length; at++)
        pressures[index][2 * indices[at >> 1] + (at & 1)] = signs[indices[at >> 1]] * value[at];
    });
    done += indices.length;
  }
  return pressures;
}

/** The f of the layers alone, for each field. */
export async function farFieldsOf(
  problem: Problem,
  fields: BoundaryValues[],
  directions: Float64Array,
  options: OperatorOptions,
): Promise<ComplexArray[]> {
  if (directions.length === 0) return fields.map(() => complexArray(0));
  const { layers, vectors } = layersOf(problem, fields, 0);
  return farField(problem.waves[0].k, layers, directions, vectors, options);
}

export function directionsFor({ directions, backscatter }: Outputs, source: number): Float64Array {
  return backscatter ? directions.coordinates.subarray(3 * source, 3 * source + 3) : directions.coordinates;
}

/** The far field that the case asks for, for each field. */
export async function farFieldsAt(
  problem: Problem,
  fields: BoundaryValues[],
  outputs: Outputs,
  options: OperatorOptions,
): Promise<ComplexArray[]> {
  const { coordinates } = outputs.directions;
  if (!outputs.backscatter) return farFieldsOf(problem, fields, coordinates, options);
  const values: ComplexArray[] = [];
  for (let first = 0; first < fields.length; first += BACKSCATTER_BATCH) {
    const places = [...fields.keys()].slice(first, first + BACKSCATTER_BATCH);
    const some = narrowed(problem, places);
    const own = places.map((at) => fields[at]);
    const batch = await farFieldsOf(some, own, gather(coordinates, 3, some.chosen), {
      ...options,
      onProgress: undefined,
    });
    values.push(...batch.map((value, index) => value.slice(2 * index, 2 * index + 2)));
  }
  return values;
}
