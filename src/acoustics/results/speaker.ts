// What "speaker" adds to an entry: the polars, the spinorama, the beamwidths, and the air's speed in ports.
import type { Circles, LoudspeakerEntry } from "../../case/loudspeaker.js";
import { convert } from "../../case/spectrum.js";
import { abs, add, type Complex, expI, multiply, scale } from "../../linalg/complex.js";
import { addScaled, type ComplexArray, complexArray, toPairs } from "../../linalg/complex-array.js";
import { beamwidthOf, spinoramaOf } from "../../loudspeaker/spinorama.js";
import { applyOnce } from "../../operators/apply.js";
import type { OperatorOptions } from "../../operators/operator.js";
import type { BoundaryValues } from "../equations/boundary-values.js";
import { incidentAt } from "../equations/incident.js";
import { layersOf } from "../equations/layers.js";
import type { Problem } from "../equations/problem.js";
import type { Located, Outputs } from "../model/outputs.js";
import { pressuresAt } from "./fields.js";

const AXES = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);

function halves<T>(values: T[]): Circles<T[]> {
  return { horizontal: values.slice(0, values.length / 2), vertical: values.slice(values.length / 2) };
}

/** Returns one for each field, which is empty if the case has no speaker. */
export async function speakerEntries(
  problem: Problem,
  fields: BoundaryValues[],
  { speaker, referencePressure }: Outputs,
  options: OperatorOptions,
): Promise<LoudspeakerEntry[]> {
  if (!speaker) return fields.map(() => ({}));
  const { angles, distance } = speaker.summary;
  const toOneMetre = scale(expI([-problem.waves[0].k[0] * distance, 0]), distance);
  const pressures = await pressuresAt(problem, fields, speaker.circles, options);
  const speeds: (number | null)[][] = [];
  for (const port of speaker.ports.regions.keys())
    speeds.push(await peakSpeeds(problem, fields, { ...speaker.ports, port }, options));
  return pressures.map((atDistance, index) => {
    const referred = complexArray(2 * angles.length);
    addScaled(referred, toOneMetre, atDistance);
    const polars = toPairs(convert(referred, problem.model.timeConvention)).map((z) =>
      Number.isFinite(z[0] + z[1]) ? z : null,
    );
    const amplitudes = halves(polars.map((z) => z && abs(z) / Math.SQRT2 / referencePressure));
    return {
      spinorama: spinoramaOf(angles, amplitudes, halves(speaker.shares)),
      beamwidth: {
        horizontal: beamwidthOf(angles, amplitudes.horizontal),
        vertical: beamwidthOf(angles, amplitudes.vertical),
      },
      ...(speeds.length > 0 && { portSpeeds: speeds.map((ofPort) => ofPort[index]) }),
      polars: halves(polars),
    };
  });
}

/** Returns, for each field, the highest speed that the fluid at one point reaches in a period. */
async function peakSpeeds(
  problem: Problem,
  fields: BoundaryValues[],
  { regions, places, port }: Located & { port: number },
  options: OperatorOptions,
): Promise<(number | null)[]> {
  const region = regions[port];
  if (region < 0) return fields.map(() => null);
  const { k, inertia } = problem.waves[region];
  const targets = { count: 3, centres: AXES.map((_, at) => places[3 * port + (at % 3)]), normals: AXES };
  const { layers, vectors, columns } = layersOf(problem, fields, region);
  const terms = layers.map(({ weights: { L, M }, ...layer }) => ({
    ...layer,
    k,
    targets,
    weights: { ...(L && { Lp: L }), ...(M && { Mp: M }) },
  }));
  const gradients = await applyOnce({ rows: 3, columns, terms }, vectors, options);
  return gradients.map((gradient, index) => {
    const source = problem.sources[index];
    if (source?.region === region) addScaled(gradient, [1, 0], incidentAt(problem, source, targets).q);
    return majorSemiAxis(gradient) / abs(inertia);
  });
}

/** A complex vector v traces an ellipse, whose longer semi-axis is √((|v|² + |v·v|)/2). */
function majorSemiAxis(vector: ComplexArray): number {
  const square = toPairs(vector).reduce<Complex>((sum, z) => add(sum, multiply(z, z)), [0, 0]);
  return Math.sqrt((Math.hypot(...vector) ** 2 + abs(square)) / 2);
}
