// Two solves that must agree: a half against its whole, and a source swapped with its receiver.
import { relativeError } from "../linalg/complex-array.js";
import { times, unit, type Vector3, vectorAt } from "../linalg/vector3.js";
import { panelCentre } from "../mesh/measure.js";
import { sphere } from "../mesh/shapes.js";
import { hemisphere, withImage } from "./meshes.js";
import { RESONANT_BAND } from "./mie.js";
import type { Row, Suite, SuiteContext } from "./row.js";
import { ALONG_X, allRound, solved, valuesOf } from "./solved.js";

const RECEIVERS: Vector3[] = [
  [0, 0, 3],
  [2, 1, -1],
  [-1, 1.7, 0],
  [1, -1.7, 0],
];

async function halfRow(context: SuiteContext): Promise<Row> {
  const frequencies = context.full ? RESONANT_BAND : [3.15, 3.154, 3.158];
  const common = { frequencies, sources: [ALONG_X], farField: allRound() };
  const mesh = hemisphere(1, 3);
  const half = await solved(context, { ...common, mesh, planes: [{ axis: "z", symmetry: true }] });
  const whole = await solved(context, { ...common, mesh: withImage(mesh, 2) });
  const errors = half.entries.flatMap(({ surface, farField }, index) => {
    const other = whole.entries[index];
    const upper = other.surface?.pressure.slice(0, surface?.pressure.length);
    return [
      relativeError(valuesOf(surface?.pressure), valuesOf(upper)),
      relativeError(valuesOf(farField), valuesOf(other.farField)),
    ];
  });
  const band = [frequencies[0], frequencies[frequencies.length - 1]].map((k) => k.toFixed(3)).join(" to ");
  return {
    name: `half sphere on a plane against the whole, ka = ${band}, ${whole.mesh}: worst`,
    error: Math.max(...errors),
    limit: 0.001,
  };
}

async function swapRow(context: SuiteContext, over: "a vertex" | "a panel's centre"): Promise<Row> {
  const mesh = sphere(1, 3);
  const near = times(
    unit(over === "a vertex" ? vectorAt(mesh.vertices, 300) : panelCentre(mesh, 100)),
    1.001,
  );
  const between = (from: Vector3[], points: Vector3[]) =>
    solved(context, {
      mesh,
      frequencies: 2,
      sources: from.map((position) => ({ type: "point", position })),
      points,
    });
  const [outward] = (await between([near], RECEIVERS)).entries;
  const inward = await between(RECEIVERS, [near]);
  const errors = inward.entries.map(({ points }, index) =>
    relativeError(valuesOf([outward.points[index]]), valuesOf(points)),
  );
  return {
    name: `source and receiver swapped, one 0.001 radii over ${over}, ka = 2, ${inward.mesh}`,
    error: Math.max(...errors),
    limit: 0.02,
  };
}

async function* rows(context: SuiteContext): AsyncIterable<Row> {
  yield halfRow(context);
  yield swapRow(context, "a panel's centre");
  yield swapRow(context, "a vertex");
}

export const symmetrySuite: Suite = { name: "symmetry", perBackend: false, run: rows };
