import { expect, test } from "vitest";
import { solve } from "../../src/acoustics/solve.js";
import { relativeError } from "../../src/linalg/complex-array.js";
import { box, cylinder, disc, sphere } from "../../src/mesh/shapes.js";
import { sphereScattering } from "../../src/reference/index.js";
import { everything } from "../support/everything.js";
import { gradedSphere } from "../support/graded-sphere.js";
import { ball, first, fluid, planeAlong, pointAt, run } from "../support/solving.js";

const LIT = { sources: [planeAlong([1, 0, 1])], farField: { type: "arc", count: 12, axis: [0, 1, 0] } };
const all = (boundary) => ({ default: boundary });
const MOVING = all({ type: "velocity", motion: { translation: [0, 0, 1] } });
const ROD = cylinder(0.03, 2, 0.025);
const BALL = sphere(1, 3);

const whole = everything(1);

test.each([
  ["a case with every key", { ...whole.input, mesh: { data: whole.input.mesh, maxEdge: 0.15 } }],
  ["a small rigid sphere", { ...LIT, mesh: sphere(1, 4), frequencies: 1e-3 }],
  ["a small vibrating sphere", { mesh: BALL, frequencies: 1e-3, boundary: MOVING, farField: [[0, 0, 1]] }],
  ["a soft sphere, graded 100 to 1", { ...LIT, mesh: gradedSphere(3, 100), boundary: all({ type: "soft" }) }],
  ["a rigid rod", { ...LIT, mesh: ROD, frequencies: [0.01, 20] }],
  ["a thin plate", { ...LIT, mesh: box([1, 1, 0.02], [24, 24, 1]), frequencies: [0.01, 8] }],
  ["a bubble", { ...LIT, mesh: BALL, frequencies: [0.005, 0.1], boundary: all(fluid(0.23, 0.0012)) }],
  [
    "a body much like water",
    { ...LIT, mesh: BALL, frequencies: [0.05, 2], boundary: all(fluid(1.002, 1.002)) },
  ],
  [
    "a rigid sheet",
    { ...LIT, mesh: disc(1, 20), frequencies: [0.01, 5], boundary: all({ type: "rigid", thin: true }) },
  ],
  ["a soft sheet", { ...LIT, mesh: disc(1, 15), boundary: all({ type: "soft", thin: true }) }],
  [
    "a ball in a corner",
    {
      ...LIT,
      mesh: ball(1, [1.1, 1.1, 1.1], 3),
      planes: [{ axis: "x" }, { axis: "y" }, { axis: "z", type: "soft" }],
    },
  ],
  [
    "a lined room",
    {
      mesh: box([2, 1.5, 1], [16, 12, 8]),
      domain: "interior",
      frequencies: [0.01, 4],
      boundary: { zmax: { type: "admittance", value: 0.1, normalised: true } },
      sources: [pointAt([0.3, 0.2, 0.1])],
      points: [[-0.5, 0.1, 0.2]],
    },
  ],
])("%s is solved as by the dense method", async (_, input) => {
  const options = { files: whole.files };
  const dense = await run(input, { ...options, method: "dense" });
  const fmm = await run(input, { ...options, method: "fmm" });
  for (const [index, entry] of fmm.results.entries()) {
    expect(entry.method).toBe("fmm");
    const outputs = [entry, dense.results[index]].map(({ points, farField, surface }) =>
      [points, farField, surface.pressure, surface.velocity].map((values) => values.flat().map(Number)),
    );
    const errors = outputs[1].map((exact, at) =>
      exact.some(Boolean) ? relativeError(outputs[0][at], exact) : 0,
    );
    expect(Math.max(...errors)).toBeLessThan(1e-3);
  }
});

test("a large case takes it unasked, for the surface, for many points and for many directions", async () => {
  const [k, source] = [12, planeAlong([1, 0, 0])];
  const around = { type: "sphere", step: 3 };
  const input = { mesh: sphere(1, 5), frequencies: k, sources: [source], farField: around };
  const { results, positions, directions } = await run(
    { ...input, points: { ...around, radius: 1.2 } },
    { tolerance: 1e-3, residual: 1e-3 },
  );
  const exact = sphereScattering({ k, source });
  expect(results[0].method).toBe("fmm");
  expect(relativeError(results[0].points.flat(), exact.pressure(positions))).toBeLessThan(5e-3);
  expect(relativeError(results[0].farField.flat(), exact.farField(directions))).toBeLessThan(5e-3);
});

test("a small case stays dense, and another back end is not replaced", async () => {
  const input = { ...LIT, mesh: ball(), frequencies: 2 };
  expect((await first(input)).method).toBe("dense");
  await expect(solve(input, { backend: "js", method: "fmm" })).rejects.toThrow("runs on the wasm back end");
});
