// What a solve yields: the values on the surface.
import { panelCentre, sequence } from "../../mesh/measure.js";
import { type Mesh, panelCount } from "../../mesh/mesh.js";
import type { Method } from "../../operators/operator.js";
import { type BoundaryValues, mapValues } from "./boundary-values.js";
import { type Discretisation, type Discretisations, keyOf, type Level } from "./discretisation.js";
import { type Problem, problemAt } from "./problem.js";
import { type Samples, samplerOf } from "./samples.js";

/** All that a solve yields at one frequency. Every output follows from it and the model, with no new solve. */
export interface SurfaceSolution {
  frequency: number;
  /** The method of the first field. */
  method: Method;
  /** One for each source, or a single one if there is none. */
  fields: SurfaceField[];
  /** These are the fields at the levels that "auto" passed through. They are kept only for interpolation. */
  coarser?: (SurfaceField & { source: number })[];
}

/** As `BoundaryValues` it has one value for each panel of the model, that at its centre. */
export interface SurfaceField extends BoundaryValues {
  converged: boolean;
  iterations: number;
  residual: number;
  /** Doubts about its accuracy. */
  warnings?: string[];
  method?: Method;
  /** How it was discretised. A field without a level is of order 0. */
  level?: Level;
  /** The values at the nodes, unless those are the centres of the panels. */
  nodal?: BoundaryValues;
  /** A better solution, and its level. Its distance from this one estimates the error. */
  corrected?: BoundaryValues;
  correctedLevel?: Level;
  /** Why "auto" went no further, if it stopped short of the accuracy. */
  limit?: "memory" | "levels";
  /** It is present if the field was not solved, and gives the estimated relative error of the fit and the error allowed. */
  interpolation?: { error: number; tolerance: number };
}

/** Fields of one solution that share their discretisation. */
export interface Part {
  problem: Problem;
  fields: SurfaceField[];
  /** The values of each at the nodes. */
  values: BoundaryValues[];
}

/** The fields of a solution, or the `chosen` ones, by their discretisation. */
export function partsOf(
  spaces: Discretisations,
  { frequency, fields }: SurfaceSolution,
  chosen: number[] = [...fields.keys()],
): Part[] {
  return groupByLevel(chosen, (index) => fields[index].level ?? { order: 0 }).map(({ level, indices }) => ({
    problem: problemAt(spaces.at(level), frequency, indices),
    fields: indices.map((index) => fields[index]),
    values: indices.map((index) => fields[index].nodal ?? fields[index]),
  }));
}

export function groupByLevel(
  indices: number[],
  levelOf: (index: number) => Level,
): { level: Level; indices: number[] }[] {
  const groups = new Map<string, { level: Level; indices: number[] }>();
  for (const index of indices) {
    const level = levelOf(index);
    const group = groups.get(keyOf(level)) ?? { level, indices: [] };
    groups.set(keyOf(level), group);
    group.indices.push(index);
  }
  return [...groups.values()];
}

function centresOf(mesh: Mesh): Samples {
  const panels = sequence(panelCount(mesh));
  const points = new Float64Array(3 * panels.length);
  for (const panel of panels) points.set(panelCentre(mesh, panel), 3 * panel);
  return { points, panels };
}

/** The values at the centres of the model's panels. */
export function atPanelCentres(discretisation: Discretisation, nodal: BoundaryValues): BoundaryValues {
  const { mesh } = discretisation.model;
  return mapValues(
    nodal,
    discretisation.keep("centres", () => samplerOf(discretisation, centresOf(mesh))),
  );
}
