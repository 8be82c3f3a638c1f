// The pressure and the velocity at the nodes, from the unknowns.
import type { Term } from "../../backends/term.js";
import { divide } from "../../linalg/complex.js";
import { addProducts, addScaled, type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import { gather } from "../../mesh/panels.js";
import { applyOnce } from "../../operators/apply.js";
import type { OperatorOptions } from "../../operators/operator.js";
import { selectNodes } from "../../space/space.js";
import { hasJumps, panelsWhere, Role } from "../model/model.js";
import { incidentOn } from "./incident.js";
import { layersOf } from "./layers.js";
import { ownBlocks, sheetParts } from "./layout.js";
import type { Problem } from "./problem.js";
import { spread, spreadDriven } from "./system.js";
import { addViscousFlow } from "./wall-losses.js";

/** One value for each node, with the time factor e^{−iωt} whatever the case's convention. */
export interface BoundaryValues {
  /** The pressure in front of the surface is zero where that is dry. */
  pressure: ComplexArray;
  /** The velocity is along the normal. */
  velocity: ComplexArray;
  /** The jumps are present if any face has two sides that differ: the value in front less that behind, and zero elsewhere. */
  pressureJump?: ComplexArray;
  velocityJump?: ComplexArray;
}

export const TRACES = ["pressure", "velocity", "pressureJump", "velocityJump"] as const;

/** The same values, each array of them changed alike. */
export function mapValues(
  values: BoundaryValues,
  change: (array: ComplexArray) => ComplexArray,
): BoundaryValues {
  const { pressure, velocity, pressureJump, velocityJump } = values;
  const jumps = pressureJump &&
    velocityJump && { pressureJump: change(pressureJump), velocityJump: change(velocityJump) };
  return { pressure: change(pressure), velocity: change(velocity), ...jumps };
}

/** The traces that the unknowns and the known values stand for. On a sheet, the part without a layer is still to come. */
export function valuesOf(problem: Problem, x: ComplexArray): BoundaryValues {
  const { layout, space } = problem.discretisation;
  const { count } = space;
  const values: BoundaryValues = { pressure: complexArray(count), velocity: complexArray(count) };
  if (layout.families.some(({ role, group }) => hasJumps(role, problem.model.conditions[group])))
    Object.assign(values, { pressureJump: complexArray(count), velocityJump: complexArray(count) });
  for (const block of ownBlocks(layout)) {
    const { indices, families, offset } = block;
    for (const name of TRACES) {
      const into = values[name];
      if (!into) continue;
      const part =
        spreadDriven(problem, block, (own) => own.valuesOf(own.known)[name] ?? [0, 0]) ??
        complexArray(indices.length);
      const factors = spread(problem, families, (own) => own.valuesOf(own.unknown)[name] ?? [0, 0]);
      if (factors) addProducts(part, factors, x.subarray(2 * offset));
      for (let at = 0; at < part.length; at++) into[2 * indices[at >> 1] + (at & 1)] += part[at];
    }
  }
  addViscousFlow(problem, x, values);
  return values;
}

/** Adds the mean pressure on sheets whose velocity is given, and the mean velocity on those whose pressure is. */
export async function completeSheets(
  problem: Problem,
  fields: BoundaryValues[],
  options: OperatorOptions,
): Promise<void> {
  const { model, discretisation, waves } = problem;
  const { roles, fronts, groups, space } = discretisation;
  if (!fields[0].pressureJump) return;
  for (const [region, { k, inertia }] of waves.entries()) {
    for (const missing of ["even", "odd"] as const) {
      const indices = panelsWhere(
        roles,
        (role, node) =>
          role === Role.sheet &&
          fronts[node] === region &&
          !sheetParts(model.conditions[groups[node]])[missing],
      );
      if (indices.length === 0) continue;
      const targets = discretisation.keep(`sheets ${region} ${missing}`, () => selectNodes(space, indices));
      const { layers, vectors, columns } = layersOf(problem, fields, region);
      const terms = layers.map(
        ({ weights, ...layer }): Term => ({
          ...layer,
          k,
          targets,
          weights:
            missing === "even"
              ? weights
              : { ...(weights.L && { Lp: weights.L }), ...(weights.M && { Mp: weights.M }) },
        }),
      );
      const means = await applyOnce({ rows: indices.length, columns, terms }, vectors, options);
      fields.forEach((field, index) => {
        const source = problem.sources[index];
        if (source?.region === region)
          addScaled(
            means[index],
            [1, 0],
            gather(incidentOn(problem, source)[missing === "even" ? "p" : "q"], 2, indices),
          );
        const part = complexArray(indices.length);
        addScaled(part, missing === "even" ? [1, 0] : divide([1, 0], inertia), means[index]);
        const into = missing === "even" ? field.pressure : field.velocity;
        for (let at = 0; at < part.length; at++) into[2 * indices[at >> 1] + (at & 1)] += part[at];
      });
    }
  }
}
