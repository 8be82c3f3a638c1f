// Bodies far smaller than the wavelength, where float32 cancels.
import { expect, test } from "vitest";
import { constantModesOf } from "../../src/acoustics/equations/constant-modes.js";
import { Discretisation } from "../../src/acoustics/equations/discretisation.js";
import { problemAt } from "../../src/acoustics/equations/problem.js";
import { systemOf } from "../../src/acoustics/equations/system.js";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { withBackend } from "../../src/backends/open.js";
import { divide } from "../../src/linalg/complex.js";
import { complexArray } from "../../src/linalg/complex-array.js";
import { box } from "../../src/mesh/shapes.js";
import { applyOnce } from "../../src/operators/apply.js";
import { addConstant } from "../../src/operators/parts.js";
import { pistonDuct, sphereScattering } from "../../src/reference/index.js";
import { UNIT_MEDIUM } from "../../src/validation/solved.js";
import { expectClose } from "../support/close.js";
import { filtered, joined, shifted } from "../support/meshes.js";
import { ball, first, fluid, planeAlong, pointAt, run } from "../support/solving.js";

const CABINET = shifted(box([1, 0.5, 0.5], [8, 4, 4]), [0.5, 0, 0]);
const PISTON = { xmin: { type: "velocity", value: 1 } };
const ALONG_X = planeAlong([1, 0, 0]);

test.each([0.7, 0.1, 0.01, 0.001])("a sealed cabinet is a spring at kL = %f, whole or halved", async (k) => {
  const input = { domain: "interior", frequencies: k, boundary: PISTON, points: [[0.7, 0, 0.1]] };
  const exact = pistonDuct({ k, length: 1, characteristicImpedance: 1 }).pressure(0.7);
  const half = { mesh: filtered(CABINET, ([, , z]) => z > 0), planes: [{ axis: "z" }] };
  for (const scene of [{ mesh: CABINET }, half])
    expectClose((await first({ ...input, ...scene })).points[0], exact, 0.012);
});

test("a cabinet with a leaky wall and a solid in it has the compliance of the air that is left", async () => {
  const [k, admittance] = [0.01, 0.005];
  const mesh = joined(CABINET, shifted(box([0.4, 0.3, 0.3], [3, 2, 2]), [0.5, 0, 0]));
  const input = {
    mesh,
    domain: "interior",
    frequencies: k,
    sources: [pointAt([0.15, 0, 0])],
    points: [[0.85, 0, 0]],
  };
  const { points } = await first({ ...input, boundary: { 0: { type: "admittance", value: admittance } } });
  const [stiffness, leak] = [-k * k * (0.25 - 0.036), -k * admittance * 2.5];
  expectClose(
    points[0],
    [stiffness, -leak].map((part) => (4 * Math.PI * part) / (stiffness ** 2 + leak ** 2)),
    0.015,
  );
});

test.each([
  ["a bubble below its resonance", 0.001, [0.2335, 0.0012]],
  ["a bubble above it", 0.03, [0.2335, 0.0012]],
  ["a near-water sphere", 0.01, [1.002, 1.002]],
  ["a drop in air", 0.001, [4.3, 830]],
  ["a rigid sphere", 1e-4, undefined],
])("%s, at ka = %f", async (_, k, ratios) => {
  const boundary = ratios && { type: "fluid", speedRatio: ratios[0], densityRatio: ratios[1] };
  const farField = [
    [-1, 0, 0],
    [0, 1, 0],
  ];
  const entry = await first({
    mesh: ball(),
    frequencies: k,
    sources: [ALONG_X],
    farField,
    boundary: ratios && { default: fluid(...ratios) },
  });
  // The panels lack 3.4% of the volume.
  expectClose(
    entry.farField.flat(),
    sphereScattering({ k, source: ALONG_X, boundary }).farField(farField),
    0.04,
  );
});

test("a bubble has Minnaert's resonance, and radiation is all that damps it", async () => {
  const resonance = 0.2335 * Math.sqrt(3 * 0.0012);
  const { results } = await run({
    ...{
      mesh: ball(),
      boundary: { default: fluid(0.2335, 0.0012) },
      sources: [ALONG_X],
      farField: "backscatter",
    },
    frequencies: [resonance, 1.02 * resonance],
  });
  // 1/f = (k₀/k)² − 1 − ik. The panels' smaller volume raises k₀ by 1%.
  const inverses = results.map(({ farField }) => divide([1, 0], farField[0]));
  expect(inverses.map(([re]) => Math.sign(re))).toEqual([1, -1]);
  for (const [at, [, im]] of inverses.entries()) expectClose([im], [-results[at].frequency], 0.03);
});

test("the product from the bodies' volumes is that of their panels in float64", async () => {
  const flesh = filtered(box([2, 1, 1], [3, 2, 2]), ([, , z]) => z > 0);
  const mesh = joined(
    flesh,
    shifted(box([0.8, 0.3, 0.2], [3, 1, 1]), [0.3, 0, 0.2]),
    ball(0.1, [-0.6, 0, 0.2], 0),
  );
  const boundary = { 0: fluid(1.05, 1.07), 1: fluid(0.23, 0.0012), 2: { type: "admittance", value: 0.1 } };
  const { model } = await prepare({
    mesh,
    boundary,
    planes: [{ axis: "z" }],
    frequencies: 1,
    medium: UNIT_MEDIUM,
  });
  const problem = problemAt(new Discretisation(model, { order: 0 }), 0.05, [0]);
  await withBackend({ backend: "js" }, async (backend) => {
    const options = { backend, tolerance: 1e-9 };
    const modes = await constantModesOf(problem, options);
    expect(modes).toHaveLength(3);
    const ones = modes.map(({ columns }) => {
      const x = complexArray(problem.discretisation.layout.unknowns);
      addConstant(x, columns, [1, 0]);
      return x;
    });
    const products = await applyOnce(systemOf(problem), ones, options);
    // What cancels is of order (ka)² = 1e-3, and is wanted to three digits.
    for (const [at, { product }] of modes.entries())
      expect(Math.max(...product.map((part, row) => Math.abs(part - products[at][row])))).toBeLessThan(1e-6);
  });
});

test("a long, narrow pipe converges, and agrees with float64", async () => {
  const input = {
    mesh: box([1, 0.02, 0.02], [16, 1, 1]),
    domain: "interior",
    frequencies: 1,
    boundary: PISTON,
    points: [[0.2, 0, 0]],
  };
  const js = await withBackend({ backend: "js" }, (backend) => first(input, { backend }));
  expectClose((await first(input)).points[0], js.points[0], 0.005);
});

test("a residual or a count of iterations that the caller sets is held to", async () => {
  const input = { mesh: ball(1, [0, 0, 0], 1), sources: [ALONG_X] };
  await expect(run(input, { residual: 1e-18 })).rejects.toThrow("did not converge");
  await expect(run(input, { maxIterations: 2 })).rejects.toThrow("did not converge");
});
