import { Discretisations } from "../../acoustics/equations/discretisation.js";
import { partsOf, type SurfaceSolution } from "../../acoustics/equations/surface.js";
import { Role } from "../../acoustics/model/model.js";
import { prepareOutputs } from "../../acoustics/model/outputs.js";
import type { Job } from "../../acoustics/model/prepare.js";
import { pressuresAt } from "../../acoustics/results/fields.js";
import type { Case } from "../../case/case.js";
import type { Entry } from "../../case/result.js";
import type { OperatorOptions } from "../../operators/operator.js";
import type { Picture, Polar, Slice } from "./data.js";
import { planePolars, requestedPolars } from "./polars.js";
import { type Cut, gridFor, isPlane, pointsOf, sliceOfSet } from "./slice.js";

export interface PictureRequest {
  input: Case;
  job: Job;
  solution: SurfaceSolution;
  /** Of the same frequency. */
  entries: Entry[];
  sources: number[];
  /** For each triangle of the scene, its panel. */
  panels: Uint32Array;
  /** By default the field is cut only if the case has no plane of points. */
  cut?: Cut;
}

export const MOST_PLANES = 3;
/** Of the integrals: finer than any colour map shows. */
const TOLERANCE = 1e-3;

/** One for each of the sources asked for. Nothing is solved. */
export async function picturesOf(request: PictureRequest, options: OperatorOptions): Promise<Picture[]> {
  const { job, solution, entries, sources, panels, cut } = request;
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
  for (const { problem, values } of partsOf(new Discretisations(model), solution, sources)) {
    const places = problem.chosen.map((source) => sources.indexOf(source));
    const pressures = outputs
      ? await pressuresAt(problem, values, outputs, { ...options, tolerance: TOLERANCE })
      : [];
    const own = await planePolars(problem, values, { ...options, onProgress: undefined, referencePressure });
    for (const [at, place] of places.entries()) {
      if (grid) slices[place].push({ ...grid, values: Float32Array.from(pressures[at]) });
      polars[place] = own[at];
    }
  }
  return sources
    .map((source) => solution.fields[source])
    .map(({ pressure, converged }, index) => ({
      frequency,
      source: sources[index],
      converged,
      surface: new Float32Array(2 * panels.length).map((_, at) => {
        const panel = panels[at >> 1];
        return model.roles[panel] === Role.dry ? Number.NaN : pressure[2 * panel + (at & 1)];
      }),
      slices: slices[index],
      polars: [...requestedPolars(request, entries, sources[index]), ...polars[index]],
    }));
}
