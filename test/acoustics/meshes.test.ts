// Untidy and coarse meshes, all the way to an answer.
import { expect, test } from "vitest";
import { solve } from "../../src/acoustics/solve.js";
import { relativeError } from "../../src/linalg/complex-array.js";
import { box, disc } from "../../src/mesh/shapes.js";
import { smallDiscFarField, sphereScattering } from "../../src/reference/index.js";
import { allRound, UNIT_MEDIUM } from "../../src/validation/solved.js";
import { expectClose } from "../support/close.js";
import { cube, fileOf, filtered, flipped, mapped, unwelded } from "../support/meshes.js";
import { ball, first, planeAlong, run } from "../support/solving.js";

const sources = [planeAlong([1, 0, 0])];

test.each([
  ["half flipped", "a.obj", flipped(ball(), (panel) => panel % 2 === 0), /Flipped 160/],
  ["inside out", "a.ply", flipped(ball()), /Flipped 320/],
  ["an unwelded STL", "a.stl", unwelded(ball()), /^/],
  ["in millimetres", "a.msh", mapped(ball(), (point) => point.map((value) => 1000 * value)), /^$/, "mm"],
])("a sphere %s gives the clean one's answer", async (_, file, mesh, warning, units?) => {
  const common = {
    sources,
    boundary: { default: { type: "velocity", value: 0.5 } },
    points: [[0, 2, 0]],
    farField: "backscatter",
  };
  const clean = await first({ ...common, mesh: ball() });
  const { results, warnings } = await run(
    { ...common, mesh: { file, units } },
    { files: { [file]: await fileOf(mesh, file) } },
  );
  expect(warnings.join()).toMatch(warning);
  for (const pick of [(entry) => entry.points, (entry) => entry.farField, (entry) => entry.surface.pressure])
    expectClose(pick(results[0]).flat(), pick(clean).flat(), 1e-4);
});

test('a cube of 12 triangles warns at k = 10, and with "auto" is within 3% of a fine one', async () => {
  const common = { frequencies: 10, sources, farField: allRound() };
  expect((await run({ ...common, mesh: cube() })).warnings.join()).toMatch(
    /0.44 panels a wavelength.*"maxEdge": "auto"/,
  );
  const auto = await run({ ...common, mesh: { data: cube(), maxEdge: "auto" } });
  expect(auto.warnings).toEqual([]);
  const quarter = filtered(box([1, 1, 1], [28, 28, 28]), ([, y, z]) => y > 0 && z > 0);
  const planes = ["y", "z"].map((axis) => ({ axis, symmetry: true }));
  const fine = await first({ ...common, mesh: quarter, planes });
  expectClose(auto.results[0].farField.flat(), fine.farField.flat(), 0.03);
});

test("refinement keeps each panel's own velocity", async () => {
  const files = {
    "v.csv": Array.from({ length: 12 }, (_, panel) => (panel === 5 ? "1.0" : "0.0")).join("\n"),
  };
  const boundary = { default: { type: "velocity", file: "v.csv" } };
  const { farField } = await first(
    { mesh: { data: cube(), maxEdge: 0.4 }, frequencies: 0.01, boundary, farField: [[1, 0, 0]] },
    { files },
  );
  // A volume velocity of ½ m³/s: f = −ikρc·Q/4π.
  expectClose(farField[0], [0, (-0.01 * 0.5) / (4 * Math.PI)], 0.02);
});

test("a head 230 m wide, and a mesh too coarse for the gas in it, are warned of", async () => {
  expect((await run({ mesh: ball(115, [0, 0, 0], 0), frequencies: 1e-3, sources })).warnings.join()).toMatch(
    /wrong units.*"mm"/,
  );
  const boundary = { default: { type: "fluid", speed: 0.6, density: 1e-4 } };
  const { warnings } = await run({ mesh: ball(1, [0, 0, 0], 1), frequencies: 0.5, sources, boundary });
  expect(warnings).toEqual([expect.stringMatching(/^Inside a fluid body: .* panels a wavelength/)]);
});

test.each([
  [
    "a sphere",
    { mesh: { shape: "sphere", level: 1 }, frequencies: 1 },
    sphereScattering({ k: 1, source: sources[0] }).farField([[-1, 0, 0]]),
  ],
  [
    "a disc",
    {
      mesh: disc(1, 5),
      frequencies: 0.01,
      boundary: { default: { type: "rigid", thin: true } },
      sources: [planeAlong([0, 0, 1])],
    },
    smallDiscFarField({ k: 0.01, type: "rigid" }),
  ],
])("the check of %s finds about half or more of the true error", async (_, scene, exact) => {
  const input = { medium: UNIT_MEDIUM, order: 0, sources, farField: "backscatter", ...scene };
  const { results, panels, check } = await solve(input, { check: true, backend: "wasm", threads: 1 });
  expect(check).toMatchObject({ panels: 4 * panels, converged: true });
  const moved = Object.fromEntries(check.changes.map(({ output, largest }) => [output, largest]));
  expect(Object.keys(moved)).toEqual([
    "farField",
    "targetStrength",
    "directivityIndex",
    "scatteringCrossSection",
  ]);
  const ratio = relativeError(results[0].farField[0], exact) / moved.farField;
  expect(ratio).toBeGreaterThan(1);
  expect(ratio).toBeLessThan(2.5);
});
