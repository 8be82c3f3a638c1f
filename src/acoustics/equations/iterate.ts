// From the equations of a problem to their unknowns.
import { portion } from "../../base/progress.js";
import { abs, type Complex, divide, scale, subtract } from "../../linalg/complex.js";
import { addScaled, type ComplexArray, entry, norm } from "../../linalg/complex-array.js";
import type { Solved } from "../../linalg/gmres.js";
import type { Operator, OperatorOptions } from "../../operators/operator.js";
import { addConstant } from "../../operators/parts.js";
import { buildOperator } from "../../operators/plan.js";
import { DEFAULT_RESIDUAL, type SystemOptions, solveWith } from "../../operators/solve.js";
import { type Excitation, NO_FLUID } from "../model/model.js";
import { type BodyMode, constantModesOf } from "./constant-modes.js";
import { incidentAt } from "./incident.js";
import { leaksOf } from "./leaks.js";
import type { Problem } from "./problem.js";
import { rightSidesOf, systemOf, vibrationLoads } from "./system.js";

/** No default goal is finer than this, which float32 products can still show. */
const FINEST_GOAL = 1e-6;
/** The entries are rounded as a product is. That is warned of beyond this share of the right side. */
const QUIET_ROUNDING = 1e-2;

const ROUNDED =
  "The solution is so much larger than what drives it that float32 rounding may show in it. " +
  'Close to a lossless resonance, add damping; otherwise take the back end "js".';
const STALLED_MULTIPOLES =
  "The float32 sums of the multipole method leave no smaller residual than the one given. " +
  "Take the method dense, add damping near a lossless resonance, or accept a larger `residual`.";

/** Right sides of a size beyond this, or below its inverse, leave float32 on the way. */
const LARGEST_SIZE = 1e22;
const OUT_OF_RANGE =
  "The sound at the body is too loud or too faint for float32. A plane wave's amplitude holds at the origin, " +
  'so in a lossy medium keep the mesh near it. Otherwise scale the amplitude, or take the back end "js".';

export type Unknowns = Omit<Solved, "rounding" | "stalled"> & { warnings?: string[] };

/** The system of a problem, made ready to solve. It holds its memory until it is disposed of. */
export interface Equations {
  problem: Problem;
  operator: Operator;
  modes: BodyMode[];
  rightSides: ComplexArray[];
}

/** One assembly serves all the fields. */
export async function assembleEquations(problem: Problem, options: OperatorOptions): Promise<Equations> {
  const split = problem.discretisation.layout.regions.some(({ driven }) => driven) ? 0.3 : 0;
  const loads = await vibrationLoads(problem, { ...options, ...portion(options, 0, split) });
  const leaks = await leaksOf(problem, { ...options, onProgress: undefined });
  for (const load of loads) for (const leak of leaks) addConstant(load, leak.rows, scale(leak.load, -1));
  const modes = await constantModesOf(problem, { ...options, onProgress: undefined });
  const system = { ...systemOf(problem), rankOne: leaks, constantModes: modes };
  const vectors = problem.chosen.length;
  const operator = await buildOperator(system, { ...options, ...portion(options, split, 1), vectors });
  return { problem, operator, modes, rightSides: rightSidesOf(problem, loads) };
}

export async function solveUnknowns(equations: Equations, options: SystemOptions): Promise<Unknowns[]> {
  const { problem, operator, modes, rightSides } = equations;
  const starts = rightSides.map((b, index) => startOf(problem, { b, source: problem.sources[index], modes }));
  const needed = options.residual ?? DEFAULT_RESIDUAL;
  const found = await solveWith(
    operator,
    starts.map(({ rest }) => rest),
    { ...options, residual: options.residual ?? goalOf(problem), needed },
  );
  return found.map(({ rounding = 0, stalled, ...solved }, index): Unknowns => {
    const { means, rest } = starts[index];
    const loudness = norm(rightSides[index]) || 1;
    if (options.backend.name !== "js" && !(loudness < LARGEST_SIZE && loudness > 1 / LARGEST_SIZE))
      return { ...solved, converged: false, warnings: [OUT_OF_RANGE] };
    const share = norm(rest) / loudness;
    const residual = solved.residual * share;
    const converged = solved.converged || residual <= needed;
    for (const [at, mean] of means.entries()) addConstant(solved.x, modes[at].columns, mean);
    const warnings = [
      ...(rounding * share > QUIET_ROUNDING ? [ROUNDED] : []),
      ...(!converged && stalled && operator.method === "fmm" ? [STALLED_MULTIPOLES] : []),
    ];
    return { ...solved, converged, residual, ...(warnings.length > 0 && { warnings }) };
  });
}

/**
 * The pressure on a small body is nearly the incident one. Starting from that leaves a right side of the size
 * of what is scattered, to which the residual is then relative.
 */
function startOf(
  problem: Problem,
  { b, source, modes }: { b: ComplexArray; source?: Excitation; modes: BodyMode[] },
): { means: Complex[]; rest: ComplexArray } {
  if (!source || modes.length === 0) return { means: [], rest: b };
  const centres = Float64Array.from(modes.flatMap(({ centre }) => centre));
  const { p } = incidentAt(problem, source, { count: modes.length, centres });
  const means = modes.map((_, at) => entry(p, at));
  const rest = b.slice();
  for (const [at, { product }] of modes.entries()) addScaled(rest, scale(means[at], -1), product);
  return norm(rest) < norm(b) ? { means, rest } : { means: [], rest: b };
}

/**
 * A body much like the fluid round it scatters little, and a gas body's breathing leaves little trace in the
 * equations. Each needs a residual that is small beside that.
 */
function goalOf({ model, waves }: Problem): number {
  const contrast = model.bodies.reduce((least, { inside, outside }) => {
    if (inside === NO_FLUID || outside === NO_FLUID) return least;
    const differs = (key: "k" | "density"): number =>
      abs(subtract(divide(waves[inside][key], waves[outside][key]), [1, 0]));
    const lightness = abs(divide(waves[inside].density, waves[outside].density));
    return Math.min(least, differs("k") + differs("density"), lightness);
  }, 1);
  return Math.max(FINEST_GOAL, DEFAULT_RESIDUAL * Math.min(1, 10 * contrast));
}
