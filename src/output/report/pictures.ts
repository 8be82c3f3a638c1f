import { Discretisations } from "../../acoustics/equations/discretisation.js";
import { partsOf, type SurfaceSolution } from "../../acoustics/equations/surface.js";
import { Role } from "../../acoustics/model/model.js";
import { prepareOutputs } from "../../acoustics/model/outputs.js";
import type { Job } from "../../acoustics/model/prepare.js";
import { pressuresAt } from "../../acoustics/results/fields.js";
import { samplerOf } from "../../acoustics/results/samples.js";
import type { Case } from "../../case/case.js";
import type { Entry } from "../../case/result.js";
import { gather } from "../../mesh/panels.js";
import type { OperatorOptions } from "../../operators/operator.js";
import type { Picture, Polar, Slice } from "./data.js";
import type { Facets } from "./facets.js";
import { planePolars, requestedPolars } from "./polars.js";
import { type Cut, gridFor, isPlane, pointsOf, sliceOfSet } from "./slice.js";

export interface PictureRequest {
  input: Case;
  job: Job;
  solution: SurfaceSolution;
  /** Of the same frequency. */
  entries: Entry[];
  sources: number[];
  /** The triangles of the scene. */
  facets: Facets;
  /** By default the field is cut only if the case has no plane of points. */
  cut?: Cut;
}

export const MOST_PLANES = 3;
/** Of the integrals: finer than any colour map shows. */
const TOLERANCE = 1e-3;

/** One for each of the sources asked for. Nothing is solved. */
export async function picturesOf(request: PictureRequest, options: OperatorOptions): Promise<Picture[]> {
  const { job, solution, entries, sources, facets, cut } = request;
  const { frequency } = solution;
  const { points, referencePressure } = job.outputs;
  const { model } = job;
  const planes = cut?.axis === undefined ? points.sets.filter(isPlane).slice(0, MOST_PLANES) : [];
  const slices: Slice[][] = sources.map((source) =>
    planes.map((set) => sliceOfSet(model, set, { entry: entries[source], coordinates: points.coordinates })),
  );
  const grid = planes.length === 0 ? gridFor(model, frequency, cut) : undefined;
  const outputs = grid && prepareOutputs(model, { points: pointsOf(grid) });
  const polars: Polar[][] = [];
  const { panels } = facets;
  const surfaces: Float64Array[] = [];
  for (const { problem, fields, values } of partsOf(new Discretisations(model), solution, sources)) {
    const places = problem.chosen.map((source) => sources.indexOf(source));
    const pressures = outputs
      ? await pressuresAt(problem, values, outputs, { ...options, tolerance: TOLERANCE })
      : [];
    const own = await planePolars(problem, values, { ...options, onProgress: undefined, referencePressure });
    const sample = facets.points && samplerOf(problem.discretisation, { points: facets.points, panels });
    for (const [at, place] of places.entries()) {
      surfaces[place] = sample ? sample(values[at].pressure) : gather(fields[at].pressure, 2, panels);
      if (grid) slices[place].push({ ...grid, values: Float32Array.from(pressures[at]) });
      polars[place] = own[at];
    }
  }
  return sources
    .map((source) => solution.fields[source])
    .map(({ converged }, index) => ({
      frequency,
      source: sources[index],
      converged,
      surface: Float32Array.from(surfaces[index], (value, at) =>
        model.roles[panels[at >> 1]] === Role.dry ? Number.NaN : value,
      ),
      slices: slices[index],
      polars: [...requestedPolars(request, entries, sources[index]), ...polars[index]],
    }));
}
