import { Discretisations } from "../../acoustics/equations/discretisation.js";
import { samplerOf } from "../../acoustics/equations/samples.js";
import { partsOf, type SurfaceSolution } from "../../acoustics/equations/surface.js";
import { Role } from "../../acoustics/model/model.js";
import { prepareOutputs } from "../../acoustics/model/outputs.js";
import type { Job } from "../../acoustics/model/prepare.js";
import { pressuresAt } from "../../acoustics/results/fields.js";
import type { Case } from "../../case/case.js";
import type { Entry } from "../../case/result.js";
import { gather } from "../../mesh/panels.js";
import type { OperatorOptions } from "../../operators/operator.js";
import type { Picture } from "./data.js";
import type { Facets } from "./facets.js";
import { planePolars, requestedPolars } from "./polars.js";
import { hasScatteredField, scatteredAt, scatteredOn } from "./scattered.js";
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
  const grid = planes.length === 0 ? gridFor(model, frequency, cut) : undefined;
  const outputs = grid && prepareOutputs(model, { points: pointsOf(grid) });
  const { panels } = facets;
  const pictures: Picture[] = [];
  for (const { problem, fields, values } of partsOf(new Discretisations(model), solution, sources)) {
    const pressures = outputs
      ? await pressuresAt(problem, values, outputs, { ...options, tolerance: TOLERANCE })
      : [];
    const own = await planePolars(problem, values, { ...options, onProgress: undefined, referencePressure });
    const sample = facets.points && samplerOf(problem.discretisation, { points: facets.points, panels });
    for (const [at, source] of problem.chosen.entries()) {
      const sound = problem.sources[at];
      const lighting = sound && hasScatteredField(model) ? { problem, source: sound } : undefined;
      const surface = (sample ? sample(values[at].pressure) : gather(fields[at].pressure, 2, panels)).map(
        (value, part) => (model.roles[panels[part >> 1]] === Role.dry ? Number.NaN : value),
      );
      const slices = planes.map((set) => sliceOfSet(job, set, { entry: entries[source], lighting }));
      if (grid && outputs) {
        const scattered = lighting && scatteredAt(lighting, pressures[at], outputs);
        slices.push({ ...grid, values: Float32Array.from(pressures[at]), ...scattered });
      }
      pictures[sources.indexOf(source)] = {
        ...{ frequency, source, converged: fields[at].converged, slices },
        surface: Float32Array.from(surface),
        ...(lighting && { scattered: scatteredOn(lighting, surface, facets) }),
        polars: [...requestedPolars(request, entries, source), ...own[at]],
      };
    }
  }
  return pictures;
}
