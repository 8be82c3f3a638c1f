// From a surface solution to the entries of a result.

import { ComputationError } from "../../base/errors.js";
import { portion } from "../../base/progress.js";
import { isDriven } from "../../case/conditions.js";
import { decibels } from "../../case/entries.js";
import { isLossless } from "../../case/media.js";
import type { Entry, SurfaceValues } from "../../case/result.js";
import { convert, valueAt } from "../../case/spectrum.js";
import { abs, type Complex, divide, expI, multiply, scale } from "../../linalg/complex.js";
import { type ComplexArray, entry, setEntry, toPairs } from "../../linalg/complex-array.js";
import { length, minus, type Vector3, vectorAt } from "../../linalg/vector3.js";
import type { Method, OperatorOptions } from "../../operators/operator.js";
import type { Discretisations } from "../equations/discretisation.js";
import type { Problem } from "../equations/problem.js";
import { partsOf, type SurfaceField, type SurfaceSolution } from "../equations/surface.js";
import { type Excitation, type Model, Role } from "../model/model.js";
import type { Outputs } from "../model/outputs.js";
import { type DrivenPart, drive, impedanceError } from "./drivers.js";
import { errorsOf, errorWarnings } from "./error.js";
import { directionsFor, farFieldsAt, pressuresAt } from "./fields.js";
import { intensityOf, outgoingField, type Power, powersOf } from "./power.js";
import { speakerEntries } from "./speaker.js";
import { transmissionOf } from "./transmission.js";

export interface EvaluateOptions extends OperatorOptions {
  /** Whether each entry carries the pressure and the velocity of every panel. */
  surface?: boolean;
}

/** The panels damp a room a little. Near a resonance that shows as lost power, and as an error at least as large. */
const LARGEST_IMBALANCE = 0.02;
const UNBALANCED =
  "The power that enters the room is not what is absorbed in it, so the mesh's own error rules the result. " +
  "That happens close to a resonance with little damping: give the walls an admittance, or refine the mesh.";
const FORCED =
  "One integrator is forced, so the results may be far off: the series fails far from a panel, and quadrature close to it.";

/** One entry for each source. Nothing is solved. */
export async function evaluate(
  spaces: Discretisations,
  solution: SurfaceSolution,
  outputs: Outputs,
  options: EvaluateOptions,
): Promise<Entry[]> {
  const entries: Entry[] = [];
  const parts = partsOf(spaces, solution).map((part) => drive(spaces, part));
  for (const [index, part] of parts.entries()) {
    const control = { ...options, ...portion(options, index / parts.length, (index + 1) / parts.length) };
    for (const entry of await entriesOf(part, { spaces, method: solution.method, outputs }, control))
      entries[entry.source] = entry;
  }
  return entries;
}

async function entriesOf(
  part: DrivenPart,
  { spaces, method, outputs }: { spaces: Discretisations; method: Method; outputs: Outputs },
  options: EvaluateOptions,
): Promise<Entry[]> {
  const { problem, fields, values, states } = part;
  const { model, frequency, discretisation } = problem;
  const errors = await errorsOf(spaces, part, outputs, { ...options, onProgress: undefined });
  const step = (from: number, to: number): OperatorOptions => ({ ...options, ...portion(options, from, to) });
  const pressures = await pressuresAt(problem, values, outputs, step(0, 0.6));
  const farFields = await farFieldsAt(problem, values, outputs, step(0.6, 0.8));
  if (fields.some(({ converged }, index) => converged && !farFields[index].every(Number.isFinite)))
    throw new ComputationError(
      `At ${frequency} Hz the far field is not finite. A forced integrator can cause that.`,
    );
  const powers = await powersOf(problem, values, {
    ...step(0.8, 1),
    pattern: outputs.directions.sets.length > 0,
  });
  const speaker = await speakerEntries(problem, values, outputs, { ...options, onProgress: undefined });
  return fields.map((field, index): Entry => {
    const { converged, iterations, residual, interpolation } = field;
    const own = errors[index];
    const error = own === undefined ? own : own + (interpolation?.error ?? 0);
    const unbalanced = converged && error === undefined && (powers[index].imbalance ?? 0) > LARGEST_IMBALANCE;
    const transmission = outputs.ends && transmissionOf(problem, values[index], outputs.ends);
    const warnings = [
      ...(transmission?.warnings ?? []),
      ...(field.warnings ?? []),
      ...(converged ? errorWarnings(model, field, error) : []),
      ...(converged ? errorWarnings(model, field, impedanceError(states?.[index])) : []).map(
        (text) => `For the impedance, ${text[0].toLowerCase()}${text.slice(1)}`,
      ),
      ...(unbalanced ? [UNBALANCED] : []),
      ...((options.integrator ?? "auto") === "auto" ? [] : [FORCED]),
    ];
    const source = problem.sources[index];
    const points = pairsOf(model, pressures[index]);
    const directions = directionsFor(outputs, problem.chosen[index]);
    return {
      ...{
        frequency,
        source: problem.chosen[index],
        method: field.method ?? method,
        converged,
        iterations,
        residual,
      },
      order: discretisation.level.order,
      unknowns: discretisation.unknowns,
      ...(discretisation.elements.mesh !== model.mesh && {
        elements: discretisation.elements.origins.length,
      }),
      ...(error !== undefined && { estimatedError: error }),
      ...(interpolation && { interpolated: true, interpolationError: interpolation.error }),
      ...(warnings.length > 0 && { warnings }),
      points,
      soundPressureLevel: points.map((p) => p && decibels(abs(p) / Math.SQRT2 / outputs.referencePressure)),
      ...(model.headCentre && {
        hrtf: pairsOf(model, overFreeField(problem, index, pressures[index], outputs)),
      }),
      farField: toPairs(convert(farFields[index].slice(), model.timeConvention)),
      ...targetStrengthOf(problem, source, farFields[index]),
      ...directivityOf(
        outgoingField(problem, source, { layers: farFields[index], directions }),
        powers[index],
      ),
      ...powerEntries(problem, source, powers[index]),
      ...(states && { driver: states[index] }),
      ...speaker[index],
      ...(transmission && { transmissionLoss: decibels(1 / abs(transmission.factor)) }),
      ...(options.surface && { surface: surfaceOf(model, field) }),
    };
  });
}

function pairsOf({ timeConvention }: Model, values: ComplexArray): (Complex | null)[] {
  return toPairs(convert(values.slice(), timeConvention)).map((z) =>
    Number.isFinite(z[0] + z[1]) ? z : null,
  );
}

/** Returns the A of the free field A·e^{ikr}/r that has an ear's volume velocity Q, which is −iωρQ/4π. */
function strengthOf({ model, discretisation, waves, frequency }: Problem, ear: number): Complex {
  const group = model.earGroups?.[ear];
  const condition = group === undefined ? undefined : model.conditions[group];
  if (condition?.type !== "velocity") return [1, 0];
  const { groups, space } = discretisation;
  const area = space.areas.reduce((sum, weight, node) => sum + (groups[node] === group ? weight : 0), 0);
  return scale(multiply(waves[0].inertia, valueAt(condition.value, frequency)), -area / (4 * Math.PI));
}

function overFreeField(
  problem: Problem,
  field: number,
  pressures: ComplexArray,
  { points }: Outputs,
): ComplexArray {
  const { model, waves, chosen } = problem;
  const strength = strengthOf(problem, chosen[field]);
  const ratios = pressures.slice();
  for (let index = 0; 2 * index < ratios.length; index++) {
    const r = length(minus(vectorAt(points.coordinates, index), model.headCentre as Vector3));
    setEntry(
      ratios,
      index,
      scale(divide(entry(pressures, index), multiply(strength, expI(scale(waves[0].k, r)))), r),
    );
  }
  return ratios;
}

function targetStrengthOf(
  { frequency }: Problem,
  source: Excitation | undefined,
  f: ComplexArray,
): Pick<Entry, "targetStrength"> {
  if (source?.type !== "plane") return {};
  const amplitude = abs(valueAt(source.amplitude, frequency));
  return { targetStrength: toPairs(f).map((value) => decibels(abs(value) / amplitude)) };
}

function directivityOf(f: ComplexArray, { pattern }: Power): Pick<Entry, "directivity" | "directivityIndex"> {
  if (f.length === 0 || !pattern || pattern < 0) return {};
  const directivity = toPairs(f).map((value) => (4 * Math.PI * abs(value) ** 2) / pattern);
  return { directivity, directivityIndex: directivity.map((factor) => decibels(Math.sqrt(factor))) };
}

function powerEntries(
  problem: Problem,
  source: Excitation | undefined,
  { outgoing, absorbed }: Power,
): Partial<Entry> {
  const entries: Partial<Entry> = absorbed === undefined ? {} : { absorbedPower: absorbed };
  if (outgoing === undefined) return entries;
  if (source?.type !== "plane" || problem.model.conditions.some(isDriven))
    return { radiatedPower: outgoing, ...entries };
  const intensity = intensityOf(problem, valueAt(source.amplitude, problem.frequency));
  return isLossless(problem.waves[0]) && intensity > 0
    ? { scatteringCrossSection: outgoing / intensity, ...entries }
    : entries;
}

/** The values of one field, as a result gives them. */
export function surfaceOf({ roles, timeConvention }: Model, field: SurfaceField): SurfaceValues {
  const pairs = (values: ComplexArray): Complex[] => toPairs(convert(values.slice(), timeConvention));
  const wetted = (values: ComplexArray): (Complex | null)[] =>
    pairs(values).map((z, panel) => (roles[panel] === Role.dry ? null : z));
  return {
    pressure: wetted(field.pressure),
    velocity: wetted(field.velocity),
    ...(field.pressureJump && { pressureJump: pairs(field.pressureJump) }),
  };
}
