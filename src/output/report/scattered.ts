// The scattered field is the total less the incident one. A fluid that the source is not in has no incident field.
import { incidentAt, incidentOn } from "../../acoustics/equations/incident.js";
import type { Problem } from "../../acoustics/equations/problem.js";
import { samplerOf } from "../../acoustics/equations/samples.js";
import { type Excitation, type Model, panelsWhere } from "../../acoustics/model/model.js";
import type { Located } from "../../acoustics/model/outputs.js";
import type { ComplexArray } from "../../linalg/complex-array.js";
import { panelCentre } from "../../mesh/measure.js";
import { gather } from "../../mesh/panels.js";
import type { Slice } from "./data.js";
import type { Facets } from "./facets.js";

export function hasScatteredField({ domain, sources, drivers, headCentre }: Model): boolean {
  return domain === "exterior" && sources.length > 0 && !drivers && !headCentre;
}

/** One source of a problem. */
export interface Lighting {
  problem: Problem;
  source: Excitation;
}

/** `total` holds the pressure at each of the `chosen` points, by default at all. */
export function scatteredAt(
  { problem, source }: Lighting,
  total: ComplexArray,
  { regions, signs, places, curvedPlaces }: Located,
  chosen: Uint32Array = Uint32Array.from(regions.keys()),
): Pick<Slice, "scattered" | "within"> {
  const lit = panelsWhere(chosen, (point) => regions[point] === source.region);
  const points = lit.map((at) => chosen[at]);
  const centres = gather((problem.discretisation.curved && curvedPlaces) || places, 3, points);
  const { p } = incidentAt(problem, source, { count: points.length, centres });
  const scattered = Float32Array.from(total);
  for (let at = 0; at < p.length; at++) {
    const place = 2 * lit[at >> 1] + (at & 1);
    scattered[place] = total[place] - signs[points[at >> 1]] * p[at];
  }
  const within = Uint8Array.from(chosen, (point) => Number(regions[point] > 0));
  return source.region === 0 && within.includes(1) ? { scattered, within } : { scattered };
}

/** The incident field is sampled from the nodes as `total` was, or the steps between panels would drown a weak echo. */
export function scatteredOn(
  { problem, source }: Lighting,
  total: ComplexArray,
  facets: Facets,
): Float32Array {
  const { model, discretisation } = problem;
  const { panels } = facets;
  const points =
    facets.points ?? Float64Array.from([...panels].flatMap((panel) => [...panelCentre(model.mesh, panel)]));
  const incident = samplerOf(discretisation, { points, panels })(incidentOn(problem, source).p);
  return Float32Array.from(total, (value, at) =>
    model.fronts[panels[at >> 1]] === source.region ? value - incident[at] : value,
  );
}
