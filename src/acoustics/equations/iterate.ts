// From the equations of a setting to their unknowns.
import { portion } from "../../base/progress.js";
import { abs, type Complex, divide, scale, subtract } from "../../linalg/complex.js";
import { addScaled, type ComplexArray, entry, norm } from "../../linalg/complex-array.js";
import type { Solved } from "../../linalg/gmres.js";
import type { Method } from "../../operators/operator.js";
import {
  DEFAULT_RESIDUAL,
  ROUNDING,
  type SystemOptions,
  solveSystem,
  stalledByRounding,
} from "../../operators/solve.js";
import { type Excitation, NO_FLUID } from "../model/model.js";
import { rightSidesOf, systemOf } from "./equations.js";
import { incidentAt } from "./incident.js";
import type { Setting } from "./laws.js";
import { leaksOf, withoutLeaks } from "./leaks.js";
import { addUniform, splitUniform, type Uniform, uniformsOf, withUniforms } from "./uniform.js";

/** A residual that rounding explains is warned of beyond this. */
const QUIET_RESIDUAL = 3e-3;

const ROUNDED =
  "The solution is so much larger than what drives it that float32 rounding may show in it. " +
  'Close to a lossless resonance, add damping; otherwise take the back end "js".';

/** Right sides of a size beyond this, or below its inverse, leave float32 on the way. */
const LARGEST_SIZE = 1e22;
const OUT_OF_RANGE =
  "The sound at the body is too loud or too faint for float32. A plane wave's amplitude holds at the origin, " +
  'so in a lossy medium keep the mesh near it. Otherwise scale the amplitude, or take the back end "js".';

export type Unknowns = Solved & { warnings?: string[] };

export async function solveUnknowns(
  setting: Setting,
  options: SystemOptions,
): Promise<{ method: Method; solutions: Unknowns[] }> {
  const { model, layout } = setting;
  const split = layout.regions.some(({ driven }) => driven) ? 0.2 : 0;
  const rightSides = await rightSidesOf(setting, { ...options, ...portion(options, 0, split) });
  const leaks = await leaksOf(setting, { ...options, onProgress: undefined });
  for (const b of rightSides) for (const { rows, load } of leaks) addUniform(b, rows, scale(load, -1));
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
  const found = await solveSystem(systemOf(setting), rests, control, (map) =>
    withUniforms(withoutLeaks(map, leaks), uniforms),
  );
  const gain = gainOf(setting);
  const solutions = found.solutions.map((solved, index): Unknowns => {
    const { means, rest } = starts[index];
    const loudness = norm(rightSides[index]) || 1;
    if (options.backend.name !== "js" && !(loudness < LARGEST_SIZE && loudness > 1 / LARGEST_SIZE))
      return { ...solved, converged: false, warnings: [OUT_OF_RANGE] };
    const left = solved.residual * norm(rest);
    const residual = left && left / norm(rightSides[index]);
    const size = gain * norm(splitUniform(solved.x, uniforms).rest);
    const rounded = stalledByRounding(solved, { left, size }, options);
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

/**
 * A body much like the fluid round it scatters little, and a gas body's breathing leaves little trace in the
 * equations. Each needs a residual that is small beside that.
 */
function goalOf({ model, waves }: Setting): number {
  const contrast = model.bodies.reduce((least, { inside, outside }) => {
    if (inside === NO_FLUID || outside === NO_FLUID) return least;
    const differs = (key: "k" | "density"): number =>
      abs(subtract(divide(waves[inside][key], waves[outside][key]), [1, 0]));
    const lightness = abs(divide(waves[inside].density, waves[outside].density));
    return Math.min(least, differs("k") + differs("density"), lightness);
  }, 1);
  return Math.max(ROUNDING, DEFAULT_RESIDUAL * Math.min(1, 10 * contrast));
}

/** The size of the largest entries. Those of a rigid sheet are M′/κ, which grow as its panels shrink. */
function gainOf({ layout, laws }: Setting): number {
  let gain = 1;
  for (const { indices, families } of layout.regions.flatMap(({ blocks }) => blocks)) {
    for (let at = 0; at < indices.length; at++) {
      if (layout.families[families[at]].part !== "odd") continue;
      gain = Math.max(gain, abs(laws[families[at]].front.slope) / layout.panels.radii[indices[at]]);
    }
  }
  return gain;
}
