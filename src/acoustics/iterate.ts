// From the equations of a setting to their unknowns.
import { portion } from "../base/progress.js";
import { abs, type Complex, divide, scale, subtract } from "../linalg/complex.js";
import { addScaled, type ComplexArray, entry, norm } from "../linalg/complex-array.js";
import { MAX_ITERATIONS, type Solved } from "../linalg/gmres.js";
import type { Method } from "../operators/operator.js";
import { DEFAULT_RESIDUAL, type SystemOptions, solveSystem } from "../operators/solve.js";
import { rightSidesOf, systemOf } from "./equations.js";
import { incidentAt } from "./incident.js";
import type { Setting } from "./laws.js";
import { type Excitation, NO_FLUID } from "./model.js";
import { addUniform, splitUniform, type Uniform, uniformsOf, withUniforms } from "./uniform.js";

/** What a float32 product leaves of a residual, over the size of the vector. */
const ROUNDING = 1e-6;
/** A residual that rounding explains is accepted up to this, and beyond the first with a warning. */
const QUIET_RESIDUAL = 3e-3;
const LARGEST_RESIDUAL = 3e-2;

const ROUNDED =
  "The solution is so much larger than what drives it that float32 rounding may show in it. " +
  'Close to a lossless resonance, add damping; otherwise take the back end "js".';

export type Unknowns = Solved & { warnings?: string[] };

export async function solveUnknowns(
  setting: Setting,
  options: SystemOptions,
): Promise<{ method: Method; solutions: Unknowns[] }> {
  const { model, layout } = setting;
  const split = layout.regions.some(({ driven }) => driven) ? 0.2 : 0;
  const rightSides = await rightSidesOf(setting, { ...options, ...portion(options, 0, split) });
  const uniforms = await uniformsOf(setting, { ...options, onProgress: undefined });
  const starts = rightSides.map((b, index) =>
    startOf(setting, { b, source: model.sources[index], uniforms }),
  );
  const control = {
    ...options,
    ...portion(options, split, 1),
    residual: options.residual ?? goalOf(setting),
  };
  const rests = starts.map(({ rest }) => rest);
  const found = await solveSystem(systemOf(setting), rests, control, (map) => withUniforms(map, uniforms));
  const solutions = found.solutions.map((solved, index): Unknowns => {
    const { means, rest } = starts[index];
    const left = solved.residual * norm(rest);
    const residual = left && left / norm(rightSides[index]);
    const rounded =
      !solved.converged &&
      options.residual === undefined &&
      solved.iterations < (options.maxIterations ?? MAX_ITERATIONS) &&
      solved.residual <= LARGEST_RESIDUAL &&
      left <= ROUNDING * norm(splitUniform(solved.x, uniforms).rest);
    const converged = solved.converged || rounded || residual <= (options.residual ?? DEFAULT_RESIDUAL);
    for (const [at, mean] of means.entries()) addUniform(solved.x, uniforms[at].unknowns, mean);
    return {
      ...solved,
      converged,
      residual,
      ...(rounded && residual > QUIET_RESIDUAL && { warnings: [ROUNDED] }),
    };
  });
  return { method: found.method, solutions };
}

/**
 * The pressure on a small body is nearly the incident one. Starting from that leaves a right side of the size
 * of what is scattered, to which the residual is then relative.
 */
function startOf(
  setting: Setting,
  { b, source, uniforms }: { b: ComplexArray; source?: Excitation; uniforms: Uniform[] },
): { means: Complex[]; rest: ComplexArray } {
  if (!source || uniforms.length === 0) return { means: [], rest: b };
  const centres = Float64Array.from(uniforms.flatMap(({ centre }) => centre));
  const { p } = incidentAt(setting, source, { count: uniforms.length, centres });
  const means = uniforms.map((_, at) => entry(p, at));
  const rest = b.slice();
  for (const [at, { product }] of uniforms.entries()) addScaled(rest, scale(means[at], -1), product);
  return norm(rest) < norm(b) ? { means, rest } : { means: [], rest: b };
}

/** A body much like the fluid round it scatters little, and needs a residual that is small beside that. */
function goalOf({ model, waves }: Setting): number {
  const contrast = model.bodies.reduce((least, { inside, outside }) => {
    if (inside === NO_FLUID || outside === NO_FLUID) return least;
    const differs = (key: "k" | "density"): number =>
      abs(subtract(divide(waves[inside][key], waves[outside][key]), [1, 0]));
    return Math.min(least, differs("k") + differs("density"));
  }, 1);
  return Math.max(ROUNDING, DEFAULT_RESIDUAL * Math.min(1, 10 * contrast));
}
