// Levels against angle: those that the case asked for, and the far field in the three coordinate planes.

import type { BoundaryValues } from "../../acoustics/equations/boundary-values.js";
import type { Problem } from "../../acoustics/equations/problem.js";
import type { Job } from "../../acoustics/model/prepare.js";
import { farFieldsOf } from "../../acoustics/results/fields.js";
import { outgoingField } from "../../acoustics/results/power.js";
import type { Case } from "../../case/case.js";
import { expandDirections, isTriple } from "../../case/point-sets.js";
import type { Entry, SetLayout } from "../../case/result.js";
import { valueAt } from "../../case/spectrum.js";
import { abs } from "../../linalg/complex.js";
import { entry } from "../../linalg/complex-array.js";
import type { OperatorOptions } from "../../operators/operator.js";
import { levelUnit } from "./charts.js";
import type { Polar } from "./data.js";
import { TARGET_STRENGTH } from "./echoes.js";
import { normalisedPolars } from "./loudspeaker.js";

const FEWEST_ANGLES = 3;

const PLANES = [
  { name: "xy", axis: [0, 0, 1], start: [1, 0, 0] },
  { name: "xz", axis: [0, -1, 0], start: [1, 0, 0] },
  { name: "yz", axis: [1, 0, 0], start: [0, 1, 0] },
] as const;

export function polarOf(
  set: SetLayout,
  label: string,
  levels: readonly (number | null | undefined)[],
): Polar[] {
  if (!set.angles || set.count < FEWEST_ANGLES) return [];
  const { first, count, name = `arc from ${first}` } = set;
  const values = Float32Array.from(levels.slice(first, first + count), (level) => level ?? Number.NaN);
  return [{ name, label, angles: Float32Array.from(set.angles), levels: values }];
}

/** Backscatter against the direction of travel, for each arc of plane waves. */
function monostatic({ sources = [] }: Case, entries: Entry[]): Polar[] {
  const levels = entries.map(({ targetStrength }) => targetStrength?.[0]);
  let first = 0;
  return sources.flatMap((source) => {
    if (source.type !== "plane" || isTriple(source.direction)) {
      first++;
      return [];
    }
    const [set] = expandDirections(source.direction, "").sets;
    const name = `${source.name ?? set.name ?? "backscatter"}, by the wave's heading`;
    first += set.count;
    return polarOf({ ...set, name, first: first - set.count }, TARGET_STRENGTH, levels).map((polar) => ({
      ...polar,
      monostatic: true,
    }));
  });
}

/** From the entries of one frequency, which are in the order of the sources. */
export function requestedPolars(
  { input, job }: { input: Case; job: Job },
  entries: Entry[],
  source: number,
): Polar[] {
  const { points, directions, backscatter, referencePressure } = job.outputs;
  const { targetStrength, directivityIndex = [], soundPressureLevel } = entries[source];
  const far = targetStrength ? TARGET_STRENGTH : "Directivity index (dB)";
  return [
    ...normalisedPolars(job.outputs, entries[source]),
    ...(backscatter
      ? monostatic(input, entries)
      : directions.sets.flatMap((set) => polarOf(set, far, targetStrength ?? directivityIndex))),
    ...points.sets.flatMap((set) =>
      polarOf(set, `Level (${levelUnit(referencePressure)})`, soundPressureLevel),
    ),
  ].filter(({ levels }) => levels.some(Number.isFinite));
}

/** For each field. A lobe is about π/ka wide, and gets several points. */
export async function planePolars(
  problem: Problem,
  fields: BoundaryValues[],
  options: OperatorOptions & { referencePressure: number },
): Promise<Polar[][]> {
  const { model, frequency, waves } = problem;
  if (model.domain === "interior") return fields.map(() => []);
  const count = waves[0].k[0] * model.size > 15 ? 720 : 360;
  const { coordinates: directions, sets } = expandDirections(
    PLANES.map((plane) => ({ type: "arc", count, ...plane })),
    "",
  );
  const grounds = model.mirrors.filter(({ symmetry }) => !symmetry);
  return (await farFieldsOf(problem, fields, directions, options)).map((layers, index) => {
    const source = problem.sources[index];
    const f = outgoingField(problem, source, { layers, directions });
    const [label, unit] =
      source?.type === "plane"
        ? [TARGET_STRENGTH, abs(valueAt(source.amplitude, frequency))]
        : [
            `Far-field level at 1 m (${levelUnit(options.referencePressure)})`,
            Math.SQRT2 * options.referencePressure,
          ];
    const levels = Array.from({ length: 3 * count }, (_, at) =>
      grounds.some(({ axis, side }) => side * directions[3 * at + axis] < 0)
        ? null
        : 20 * Math.log10(abs(entry(f, at)) / unit),
    );
    return PLANES.flatMap(({ name }, plane) =>
      polarOf({ ...sets[plane], name: `far field, ${name} plane` }, label, levels).map(
        (polar): Polar => ({ ...polar, axes: [`+${name[0]}`, `+${name[1]}`] }),
      ),
    );
  });
}
