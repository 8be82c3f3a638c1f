// Where the series loses its digits, and where each Gauss rule takes over: the tables of docs/method.md.
// npm run bench -- bench/series.ts

import type { Backend } from "../src/backends/backend.js";
import { openJsBackend } from "../src/backends/js/index.js";
import { openWasmBackend } from "../src/backends/wasm/index.js";
import type { IntegrationOptions } from "../src/integrals/options.js";
import { FLOAT32, PanelQuadrature } from "../src/integrals/panel-rules.js";
import { triangleRule } from "../src/integrals/rules.js";
import { type ComplexArray, complexArray, relativeError } from "../src/linalg/complex-array.js";
import { panelsFromCorners, panelsOf } from "../src/mesh/panels.js";
import { sphere } from "../src/mesh/shapes.js";

const DISTANCES = [3, 10, 30, 100];
const panel = panelsFromCorners(
  Float64Array.of(1, 0, 0, -0.5, Math.sqrt(0.75), 0, -0.5, -Math.sqrt(0.75), 0),
);
const { normals, count } = panelsOf(sphere(1, 1));
const js = openJsBackend();
const wasm = await openWasmBackend({ threads: 1 });

/** L at points all round the panel. */
async function singleLayer(
  backend: Backend,
  k: number,
  distance: number,
  options: IntegrationOptions,
): Promise<ComplexArray> {
  const targets = { count, centres: normals.map((part) => part * distance) };
  const weights = { L: complexArray(1, [1, 0]) };
  const matrix = await backend.assemble(
    { rows: count, columns: 1, terms: [{ k: [k, 0], targets, sources: panel, weights }] },
    options,
  );
  return matrix.readRows(0, count).finally(() => matrix.dispose());
}

const errors: Record<string, Record<string, string>> = {};
for (const [backend, tolerance] of [
  [js, 1e-14],
  [wasm, 1e-6],
] as const) {
  for (const k of [0, 0.3]) {
    const row: Record<string, string> = {};
    for (const distance of DISTANCES) {
      const exact = await singleLayer(js, k, distance, { tolerance: 1e-14, integrator: "quadrature" });
      const series = await singleLayer(backend, k, distance, { tolerance, integrator: "series" });
      row[`${distance} radii`] = relativeError(series, exact).toExponential(0);
    }
    errors[`${backend.name}, kρ = ${k}`] = row;
  }
}
await wasm.close();
console.log("Error of L by the series alone, against quadrature in float64");
console.table(errors);

console.log("Distance in radii from which each rule is used, at a tolerance of 1e-4");
const reaches = [0.001, 0.1, 0.3, 1].map((k) => [
  `kρ = ${k}`,
  Object.fromEntries(
    Array.from(new PanelQuadrature([k, 0], FLOAT32).reaches(1), (reach, rule) => [
      `${triangleRule(rule).points.length / 3} points`,
      Number(reach.toPrecision(2)),
    ]),
  ),
]);
console.table(Object.fromEntries(reaches));
