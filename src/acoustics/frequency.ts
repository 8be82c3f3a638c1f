// Solves one frequency, as far as the values on the surface. With the order "auto", each field goes up the levels
// by itself until its estimated error is small enough, so that no source changes the answer for another.

import { InputError } from "../base/errors.js";
import { portion } from "../base/progress.js";
import { hasLosses } from "../case/conditions.js";
import type { Method, OperatorOptions } from "../operators/operator.js";
import { planOperator } from "../operators/plan.js";
import type { SystemOptions } from "../operators/solve.js";
import { isElements } from "../space/space.js";
import { completeSheets, valuesOf } from "./equations/boundary-values.js";
import { correct, correctionBytes } from "./equations/correction.js";
import type { Discretisations, Level } from "./equations/discretisation.js";
import { assembleEquations, solveUnknowns } from "./equations/iterate.js";
import { fieldsOf, narrowed, type Problem, problemAt } from "./equations/problem.js";
import { smallBodies } from "./equations/small-bodies.js";
import {
  atPanelCentres,
  groupByLevel,
  type Part,
  type SurfaceField,
  type SurfaceSolution,
} from "./equations/surface.js";
import { systemOf } from "./equations/system.js";
import type { Levels } from "./levels.js";
import type { Model } from "./model/model.js";
import type { Outputs } from "./model/outputs.js";
import { drive, impedanceError } from "./results/drivers.js";
import { errorsOf } from "./results/error.js";

export interface Estimate {
  method: Method;
  order: number;
  unknowns: number;
  /** The peak memory of the process. */
  bytes: number;
  /** The cost grows as the time does. It is good for comparing one frequency with another. */
  cost: number;
}

/** The order of every field, or undefined if it is to be found. A forced integrator exists only at order 0. */
export function fixedOrder(
  { order = 0, accuracy, conditions }: Model,
  { integrator = "auto" }: OperatorOptions,
): number | undefined {
  if (integrator !== "auto" && conditions.some(hasLosses))
    throw new InputError(
      `The integrator "${integrator}" can be forced only at order 0, which has no "losses".`,
    );
  if (order === "auto") return integrator === "auto" && accuracy !== undefined ? undefined : 0;
  if (order > 0 && integrator !== "auto")
    throw new InputError(
      `The integrator "${integrator}" can be forced only at order 0, and the order is ${order}.`,
    );
  return order;
}

/** Throws an InputError if the problem cannot be solved in the memory that there is. */
export async function estimateProblem(problem: Problem, options: OperatorOptions): Promise<Estimate> {
  const { model, discretisation, chosen, waves } = problem;
  const system = systemOf(problem);
  const vectors = chosen.length;
  const plan = await planOperator(system, {
    ...options,
    vectors,
    reserved: correctionBytes(problem),
    modes: smallBodies(problem).length,
  });
  const assembly = system.terms.reduce(
    (sum, { targets: { count: rows }, sources: { count: columns } }) =>
      sum + (plan.method === "dense" ? rows * columns : 2000 * (rows + columns)),
    0,
  );
  const iterations = 8 + Math.hypot(...waves[0].k) * model.size;
  const { level, unknowns } = discretisation;
  return { ...plan, order: level.order, unknowns, cost: assembly * (1 + (iterations * vectors) / 20) };
}

/** One assembly serves all the fields of a problem. One that does not converge is marked, and is no error. */
async function solveProblem(
  spaces: Discretisations,
  problem: Problem,
  options: SystemOptions,
): Promise<Part> {
  const { model, discretisation } = problem;
  const step = (from: number, to: number): SystemOptions => ({ ...options, ...portion(options, from, to) });
  const solved = model.accuracy === undefined ? 1 : 0.65;
  const equations = await assembleEquations(problem, {
    ...step(0, 0.65 * solved),
    reserved: correctionBytes(problem),
  });
  try {
    const solutions = await solveUnknowns(equations, step(0.65 * solved, solved));
    const unknowns = solutions.map(({ x }) => x);
    const estimating = solved < 1 && unknowns.every((x) => x.every(Number.isFinite));
    const corrected = estimating ? await correct(spaces, equations, unknowns, step(solved, 1)) : undefined;
    const values = unknowns.map((x, index) => valuesOf(narrowed(problem, [index]), x));
    await completeSheets(problem, values, { ...options, onProgress: undefined });
    const fields = solutions.map(({ x, ...report }, index): SurfaceField => {
      const nodal = values[index];
      return {
        ...report,
        method: equations.operator.method,
        level: discretisation.level,
        ...(isElements(discretisation.space) ? { ...atPanelCentres(discretisation, nodal), nodal } : nodal),
        ...(corrected && { corrected: corrected.values[index], correctedLevel: corrected.level }),
      };
    });
    return { problem, fields, values };
  } finally {
    equations.operator.dispose();
  }
}

export function solutionOf(frequency: number, fields: SurfaceField[]): SurfaceSolution {
  return { frequency, method: fields[0].method as Method, fields };
}

export async function solveAtLevel(
  spaces: Discretisations,
  frequency: number,
  level: Level,
  options: SystemOptions,
): Promise<SurfaceSolution> {
  const problem = problemAt(spaces.at(level), frequency, fieldsOf(spaces.model));
  return solutionOf(frequency, (await solveProblem(spaces, problem, options)).fields);
}

/** What "auto" needs besides the frequency. */
export interface Search {
  spaces: Discretisations;
  levels: Levels;
  outputs: Outputs;
  /** The step at which each field starts. */
  starts: number[];
}

/** Returns the error that "auto" holds to the accuracy, for each field. Drivers share the largest, of their impedances too. */
export async function errorsToJudge(
  spaces: Discretisations,
  part: Part,
  outputs: Outputs,
  options: OperatorOptions,
): Promise<number[]> {
  const driven = drive(spaces, part);
  const estimates = await errorsOf(spaces, driven, outputs, { ...options, onProgress: undefined });
  const errors = estimates.map((error, at) => Math.max(error ?? 0, impedanceError(driven.states?.[at])));
  return spaces.model.drivers ? errors.fill(Math.max(...errors)) : errors;
}

/** Returns the step at which each field ended too, and the fields of the levels before it. */
export async function solveToAccuracy(
  { spaces, levels, outputs, starts }: Search,
  frequency: number,
  options: SystemOptions,
): Promise<{ solution: SurfaceSolution; steps: number[] } & Pick<SurfaceSolution, "coarser">> {
  const { accuracy = Infinity } = spaces.model;
  const steps = [...starts];
  const fields: SurfaceField[] = [];
  const coarser: SurfaceSolution["coarser"] = [];
  let open = fieldsOf(spaces.model);
  // The end is not known, so each round takes half of what is left of the progress.
  for (let left = 1; open.length > 0; left /= 2) {
    const groups = groupByLevel(open, (field) => levels.at(steps[field], frequency, field));
    open = [];
    for (const [index, { level, indices }] of groups.entries()) {
      const [from, to] = [index, index + 1].map((done) => 1 - left + (left * done) / (2 * groups.length));
      const problem = problemAt(spaces.at(level), frequency, indices);
      if (indices.every((field) => fields[field]) && !(await fits(problem, options))) {
        for (const field of indices) fields[field].limit = "memory";
        continue;
      }
      const part = await solveProblem(spaces, problem, { ...options, ...portion(options, from, to) });
      const errors = await errorsToJudge(spaces, part, outputs, options);
      for (const [at, field] of indices.entries()) {
        // The fields of drivers are added up, so they go up the levels together.
        const peers = spaces.model.drivers ? [...indices.keys()] : [at];
        const converged = peers.every((peer) => part.fields[peer].converged);
        // A level that does not converge is no better than the last, and a finer one would be harder still.
        if (converged && fields[field]) coarser.push({ ...fields[field], source: field });
        if (converged || !fields[field]) fields[field] = part.fields[at];
        const met = converged && errors[at] <= accuracy;
        const next = met || !converged ? undefined : levels.after(steps[field], frequency, field);
        if (next !== undefined) open.push(field);
        else if (!met) fields[field].limit = "levels";
        steps[field] = next ?? steps[field];
      }
    }
  }
  return { solution: solutionOf(frequency, fields), steps, coarser };
}

export function fits(problem: Problem, options: OperatorOptions): Promise<boolean> {
  return estimateProblem(problem, options).then(
    () => true,
    (error) => (error instanceof InputError ? false : Promise.reject(error)),
  );
}
