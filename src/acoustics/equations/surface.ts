// Solves one frequency, as far as the values on the surface.
import type { Term } from "../../backends/term.js";
import { divide, scale } from "../../linalg/complex.js";
import { addProducts, addScaled, type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import { gather, selectPanels } from "../../mesh/panels.js";
import { applyOnce } from "../../operators/apply.js";
import type { Method, OperatorOptions } from "../../operators/operator.js";
import { planOperator } from "../../operators/plan.js";
import type { SystemOptions } from "../../operators/solve.js";
import { type Model, panelsWhere, Role } from "../model/model.js";
import { layersOf } from "../results/layers.js";
import { spread, spreadDriven, systemOf } from "./equations.js";
import { incidentOn } from "./incident.js";
import { solveUnknowns } from "./iterate.js";
import { type Law, type Setting, settingAt } from "./laws.js";
import { sheetParts } from "./layout.js";

/** All that a solve yields at one frequency. Every output follows from it and the model, with no new solve. */
export interface SurfaceSolution {
  frequency: number;
  method: Method;
  /** One for each source, or a single one if there is none. */
  fields: SurfaceField[];
}

/** One value for each panel of the model, with the time factor e^{−iωt} whatever the case's convention. */
export interface SurfaceField {
  converged: boolean;
  iterations: number;
  residual: number;
  /** Doubts about its accuracy. */
  warnings?: string[];
  /** In front of the panel; zero where it is dry. */
  pressure: ComplexArray;
  /** Along the normal. */
  velocity: ComplexArray;
  /** Present if there are sheets: the value in front less that behind, and zero on other panels. */
  pressureJump?: ComplexArray;
  velocityJump?: ComplexArray;
}

export interface Estimate {
  method: Method;
  unknowns: number;
  /** The peak memory of the process. */
  bytes: number;
  /** Grows as the time does; good for comparing one frequency with another. */
  cost: number;
}

/** Throws an InputError if the frequency cannot be solved in the memory that there is. */
export async function estimateFrequency(
  model: Model,
  frequency: number,
  options: OperatorOptions,
): Promise<Estimate> {
  const setting = settingAt(model, frequency);
  const system = systemOf(setting);
  const vectors = Math.max(1, model.sources.length);
  const plan = await planOperator(system, { ...options, vectors });
  const sizes = system.terms.map(({ targets, sources }) => [targets.count, sources.count]);
  const assembly = sizes.reduce(
    (sum, [rows, columns]) => sum + (plan.method === "dense" ? rows * columns : 2000 * (rows + columns)),
    0,
  );
  const iterations = 8 + Math.hypot(...setting.waves[0].k) * model.size;
  return {
    method: plan.method,
    unknowns: system.rows,
    bytes: plan.bytes,
    cost: assembly * (1 + (iterations * vectors) / 20),
  };
}

/** One assembly serves all the sources. A field that does not converge is marked, and is no error. */
export async function solveFrequency(
  model: Model,
  frequency: number,
  options: SystemOptions,
): Promise<SurfaceSolution> {
  const setting = settingAt(model, frequency);
  const { method, solutions } = await solveUnknowns(setting, options);
  const fields = solutions.map(({ x, ...report }) => ({ ...report, ...valuesOf(setting, x) }));
  await completeSheets(setting, fields, { ...options, onProgress: undefined });
  return { frequency, method, fields };
}

type Values = Pick<SurfaceField, "pressure" | "velocity" | "pressureJump" | "velocityJump">;

/** The traces that the unknowns and the known values stand for. On a sheet, the part without a layer is still to come. */
function valuesOf(setting: Setting, x: ComplexArray): Values {
  const { model, layout, waves } = setting;
  const count = layout.panels.count;
  const sheets = model.roles.includes(Role.sheet);
  const values: Values = { pressure: complexArray(count), velocity: complexArray(count) };
  if (sheets) Object.assign(values, { pressureJump: complexArray(count), velocityJump: complexArray(count) });
  layout.regions.forEach(({ blocks }, region) => {
    for (const block of blocks.filter(({ back }) => !back)) {
      const { indices, families, offset } = block;
      const scatter = (
        into: ComplexArray | undefined,
        pick: (trace: Law["known"], law: Law) => [number, number],
      ): void => {
        if (!into) return;
        const part =
          spreadDriven(setting, block, (law) => pick(law.known, law)) ?? complexArray(indices.length);
        addProducts(
          part,
          spread(setting, families, (law) => pick(law.unknown, law)) ?? complexArray(0),
          x.subarray(2 * offset),
        );
        for (let at = 0; at < part.length; at++) into[2 * indices[at >> 1] + (at & 1)] += part[at];
      };
      const { inertia } = waves[region];
      scatter(values.pressure, ({ p }) => p);
      scatter(values.velocity, ({ q }) => divide(q, inertia));
      scatter(values.pressureJump, ({ p }, { layers }) => scale(p, layers[0] === 2 ? 2 : 0));
      scatter(values.velocityJump, ({ q }, { layers }) => scale(divide(q, inertia), layers[1] === 2 ? 2 : 0));
    }
  });
  return values;
}

/** Adds the mean pressure on sheets whose velocity is given, and the mean velocity on those whose pressure is. */
async function completeSheets(
  setting: Setting,
  fields: SurfaceField[],
  options: OperatorOptions,
): Promise<void> {
  const { model, layout, waves } = setting;
  if (!fields[0].pressureJump) return;
  for (const [region, { k, inertia }] of waves.entries()) {
    for (const missing of ["even", "odd"] as const) {
      const indices = panelsWhere(
        model.roles,
        (role, panel) =>
          role === Role.sheet && model.fronts[panel] === region && !sheetParts(model, panel)[missing],
      );
      if (indices.length === 0) continue;
      const targets = selectPanels(layout.panels, indices);
      const { layers, vectors, columns } = layersOf(setting, fields, region);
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
        const source = model.sources[index];
        if (source?.region === region)
          addScaled(
            means[index],
            [1, 0],
            gather(incidentOn(setting, source)[missing === "even" ? "p" : "q"], 2, indices),
          );
        const part = complexArray(indices.length);
        addScaled(part, missing === "even" ? [1, 0] : divide([1, 0], inertia), means[index]);
        const into = missing === "even" ? field.pressure : field.velocity;
        for (let at = 0; at < part.length; at++) into[2 * indices[at >> 1] + (at & 1)] += part[at];
      });
    }
  }
}
