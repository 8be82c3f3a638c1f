// The warnings, the sizes of panels and the pictures follow the order.
import { expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { Sweep } from "../../src/acoustics/sweep.js";
import { withBackend } from "../../src/backends/open.js";
import { entryWarnings, excessInWords } from "../../src/case/entries.js";
import { box, sphere } from "../../src/mesh/shapes.js";
import { writeWhole } from "../../src/node/disk.js";
import { surfaceReaders } from "../../src/output/elements.js";
import { elementsGrid } from "../../src/output/grids.js";
import { picturesOf } from "../../src/output/report/pictures.js";
import { sceneOf } from "../../src/output/report/scene.js";
import { vtuChunks } from "../../src/output/vtu.js";
import { sphereScattering } from "../../src/reference/index.js";
import { expectClose } from "../support/close.js";
import { scratchFolder } from "../support/command.js";
import { testNeeding } from "../support/needs.js";
import { python } from "../support/sweeps.js";

const source = { type: "plane", direction: [1, 0, 0] };
const warningsOf = async (input) => (await prepare({ sources: [source], ...input })).warnings.join("\n");

test("errors that differ from frequency to frequency make one warning, with the worst", () => {
  const entries = [0.07, 0.2, 0.11].map((estimatedError, at) => ({
    ...{ frequency: 100 * (at + 1), converged: true, estimatedError },
    warnings: [`${excessInWords(estimatedError, 0.05)} Refine.`],
  }));
  expect(entryWarnings(entries)).toEqual([
    "At 100, 200, 300 Hz, the estimated error is 20% (1.9 dB) at worst, at 200 Hz, above the accuracy of 5%. Refine.",
  ]);
});

test('the resolution warning and "maxEdge": "auto" follow the order', async () => {
  // The longest edge is a quarter of √2, so there are 2.4 to a wavelength.
  const input = { mesh: box([1, 1, 1], [4, 4, 4]), frequencies: 400 };
  expect(await warningsOf({ ...input, order: 1 })).toMatch(
    /only 2.4 panels a wavelength, where 3 are needed at order 1.* 323 Hz/,
  );
  expect(await warningsOf({ ...input, order: 2 })).toBe("");
  const panelsAt = async (order) => {
    const { model, warnings } = await prepare({
      mesh: { data: box([1, 1, 1], [1, 1, 1]), maxEdge: "auto" },
      frequencies: 400,
      sources: [source],
      order,
    });
    expect(warnings).toEqual([]);
    return model.roles.length;
  };
  const [auto, ...fixed] = await Promise.all(["auto", 0, 1, 2, 3].map(panelsAt));
  expect(auto).toBe(fixed[0]);
  expect(fixed[1]).toBe(fixed[0] / 4);
  expect(fixed[3]).toBeLessThanOrEqual(fixed[0] / 16);
});

test('"smooth" is suggested where flat facets cost more than the accuracy', async () => {
  const faceted = (level, more = {}) => ({ data: { ...sphere(1, level), bulges: undefined }, ...more });
  expect(await warningsOf({ mesh: faceted(2), frequencies: 330 })).toMatch(
    /flat facets lie about 0\.01\d m.*"smooth": true/,
  );
  expect(await warningsOf({ mesh: faceted(2), frequencies: 20, accuracy: 0.01 })).toContain("smooth");
  for (const quiet of [
    { mesh: faceted(2), frequencies: 20 },
    { mesh: faceted(3), frequencies: 330 },
    { mesh: faceted(2, { smooth: true }), frequencies: 330 },
    { mesh: faceted(2, { smooth: false }), frequencies: 330 },
    { mesh: box([1, 2, 3], [2, 2, 2]), frequencies: 330, accuracy: 1e-4 },
  ])
    expect(await warningsOf(quiet)).toBe("");
});

// One value a panel would be 15% off in both pictures.
const input = {
  mesh: { shape: "sphere", level: 1 },
  frequencies: 110,
  sources: [source],
  order: 2,
  accuracy: false,
};
const exact = sphereScattering({ k: (2 * Math.PI * 110) / 343, source });
const job = await prepare({
  ...input,
  points: { type: "plane", origin: [2, 0, 0], u: [1, 0, 0], v: [0, 1, 0], count: [2, 2] },
});
const { scene, facets } = sceneOf(job.model, undefined, { order: 2 });
const { solution, entries, picture } = await withBackend({ backend: "wasm", threads: 1 }, async (backend) => {
  const sweep = new Sweep(job, { backend });
  const solution = await sweep.solve(110, {});
  const entries = await sweep.evaluate(solution, {});
  const [picture] = await picturesOf({ input, job, solution, entries, sources: [0], facets }, { backend });
  return { solution, entries, picture };
});

function expectOnSphere(points) {
  for (let at = 0; at < points.length; at += 3)
    expect(Math.hypot(...points.slice(at, at + 3))).toBeCloseTo(1, 2);
}

test("a page draws curved elements curved, with the field varying over each and only the panels outlined", () => {
  const { vertices, triangles, seams } = scene;
  expectOnSphere(vertices);
  const centres = Array.from(triangles, (_, at) =>
    [0, 1, 2].reduce(
      (sum, corner) => sum + vertices[3 * triangles[at - (at % 3) + corner] + (at % 3)] / 3,
      0,
    ),
  );
  expectClose(picture.surface, exact.surface(centres).pressure, 0.01);
  expect([triangles.length / 3, seams.filter((seam) => !seam).length]).toEqual([16 * 80, 4 * 3 * 80]);
});

const withMeshio = python("meshio");

testNeeding(withMeshio, "python3-meshio")(
  "ParaView's elements are cubic triangles with values at their nodes",
  () => {
    const folder = scratchFolder();
    const solved = {
      result: { sources: [source], referencePressure: 1 },
      ...surfaceReaders(job.model, () => solution.fields[0]),
    };
    writeWhole(folder, "a.vtu", vtuChunks(elementsGrid(solved, entries)));
    const { cells, points, pressure } = withMeshio(
      `import json, meshio, numpy as np
grid = meshio.read("a.vtu")
print(json.dumps(dict(cells=[(c.type, *c.data.shape) for c in grid.cells], points=grid.points.ravel().tolist(),
  pressure=np.c_[grid.point_data["pressure_re"], grid.point_data["pressure_im"]].ravel().tolist())))`,
      folder,
    );
    expect(cells).toEqual([["VTK_LAGRANGE_TRIANGLE", 80, 10]]);
    expectOnSphere(points);
    expectClose(pressure, exact.surface(points).pressure, 0.02);
    expect(elementsGrid(solved, [{ ...entries[0], order: 0 }])).toBeUndefined();
  },
);
