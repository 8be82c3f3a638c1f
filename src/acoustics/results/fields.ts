// Pressures at points and far fields, from the values on the surface.
import { portion } from "../../base/progress.js";
import { addScaled, type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import { gather } from "../../mesh/panels.js";
import { applyOnce } from "../../operators/apply.js";
import { farField } from "../../operators/far-field.js";
import type { OperatorOptions } from "../../operators/operator.js";
import { incidentAt } from "../equations/incident.js";
import type { Setting } from "../equations/laws.js";
import type { SurfaceField } from "../equations/surface.js";
import { panelsWhere } from "../model/model.js";
import type { Outputs } from "../model/outputs.js";
import { layersOf } from "./layers.js";

/** Each source has its own direction of backscatter; this many share a pass, which bounds the waste. */
const BACKSCATTER_BATCH = 16;

/** The total pressure at the points, for each field. Where there is none it is not finite. */
export async function pressuresAt(
  setting: Setting,
  fields: SurfaceField[],
  outputs: Outputs,
  options: OperatorOptions,
): Promise<ComplexArray[]> {
  const { regions, places, signs } = outputs;
  const pressures = fields.map(() => complexArray(regions.length).fill(Number.NaN));
  let done = 0;
  for (const region of new Set(regions)) {
    if (region < 0) continue;
    const indices = panelsWhere(regions, (each) => each === region);
    const targets = { count: indices.length, centres: gather(places, 3, indices) };
    const { layers, vectors, columns } = layersOf(setting, fields, region);
    const terms = layers.map((layer) => ({ ...layer, k: setting.waves[region].k, targets }));
    const control = portion(options, done / regions.length, (done + indices.length) / regions.length);
    const values = await applyOnce({ rows: targets.count, columns, terms }, vectors, {
      ...options,
      ...control,
    });
    values.forEach((value, index) => {
      const source = setting.model.sources[index];
      if (source?.region === region) addScaled(value, [1, 0], incidentAt(setting, source, targets).p);
      for (let at = 0; at < value.length; at++)
        pressures[index][2 * indices[at >> 1] + (at & 1)] = signs[indices[at >> 1]] * value[at];
    });
    done += indices.length;
  }
  return pressures;
}

/** The f of the layers alone, for the fields of the sources `chosen`. */
export async function farFieldsOf(
  setting: Setting,
  { fields, chosen, directions }: { fields: SurfaceField[]; chosen: number[]; directions: Float64Array },
  options: OperatorOptions,
): Promise<ComplexArray[]> {
  if (directions.length === 0) return chosen.map(() => complexArray(0));
  const sources = chosen.map((index) => setting.model.sources[index]);
  const { layers, vectors } = layersOf(
    setting,
    chosen.map((index) => fields[index]),
    0,
    sources,
  );
  return farField(setting.waves[0].k, layers, directions, vectors, options);
}

export function directionsFor({ directions, backscatter }: Outputs, source: number): Float64Array {
  return backscatter ? directions.coordinates.subarray(3 * source, 3 * source + 3) : directions.coordinates;
}

/** The far field that the case asks for, for each field. */
export async function farFieldsAt(
  setting: Setting,
  fields: SurfaceField[],
  outputs: Outputs,
  options: OperatorOptions,
): Promise<ComplexArray[]> {
  const all = fields.map((_, index) => index);
  const { coordinates } = outputs.directions;
  if (!outputs.backscatter)
    return farFieldsOf(setting, { fields, chosen: all, directions: coordinates }, options);
  const values: ComplexArray[] = [];
  for (let first = 0; first < fields.length; first += BACKSCATTER_BATCH) {
    const chosen = all.slice(first, first + BACKSCATTER_BATCH);
    const directions = coordinates.subarray(3 * first, 3 * (first + chosen.length));
    const batch = await farFieldsOf(
      setting,
      { fields, chosen, directions },
      { ...options, onProgress: undefined },
    );
    values.push(...batch.map((value, index) => value.slice(2 * index, 2 * index + 2)));
  }
  return values;
}
