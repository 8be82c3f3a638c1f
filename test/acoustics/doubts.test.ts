// Cases in which a small error of the panels grows large: each is right, or says that it may not be.
import { describe, expect, test } from "vitest";
import { box, sphere } from "../../src/mesh/shapes.js";
import { solvePotential } from "../../src/potential/solve.js";
import { expectClose } from "../support/close.js";
import { filtered, joined } from "../support/meshes.js";
import { ball, first, fluid, planeAlong, pointAt, run } from "../support/solving.js";

const GAS = fluid(0.23, 0.0012);
const named = (mesh, ...names) => ({ ...mesh, groups: names.map((name) => ({ name })) });

describe("a gas body takes no false flow", () => {
  const [near, far] = [
    [1.2, 0.03, 0.04],
    [2, 2, 3],
  ];
  const bubble = { mesh: ball(1, [0, 0, 0], 3), frequencies: 0.1, boundary: { default: GAS } };

  test("from a point source nearby, which may swap with the receiver", async () => {
    const { results } = await run({ ...bubble, sources: [pointAt(near), pointAt(far)], points: [far, near] });
    expectClose(results[0].points[0], results[1].points[1], 5e-3);
  });

  test("from a small vibrating sphere, which is such a source", async () => {
    const a = 0.01;
    const mesh = named(joined(bubble.mesh, ball(a, near, 3)), "gas", "source");
    const boundary = { gas: GAS, source: { type: "velocity", value: 1 } };
    const [found] = (await first({ ...bubble, mesh, boundary, points: [far] })).points;
    const [exact] = (await first({ ...bubble, sources: [pointAt(near, [0, -0.1 * a * a])], points: [far] }))
      .points;
    expectClose(found, exact, 0.02);
  });

  test.each([[[]], [[{ axis: "z", at: -2.05 }]]])(
    "from the skin of a body of water round it, with the planes %j",
    async (planes) => {
      const bladder = ball(1, [0.9, 0, 0]);
      const input = { frequencies: 0.04, planes, sources: [planeAlong([1, 0, -1])], farField: [[-1, 0, 0]] };
      const alone = await first({ ...input, mesh: bladder, boundary: { default: GAS } });
      const mesh = named(joined(bladder, ball(2)), "gas", "skin");
      const inside = await first({ ...input, mesh, boundary: { gas: GAS, skin: fluid(1, 1) } });
      expectClose(inside.farField[0], alone.farField[0], 0.02);
    },
  );
});

describe("a room", () => {
  const room = { mesh: box([5, 4, 3], [12, 10, 8]), domain: "interior" };
  const lossy = (attenuation) => ({ speed: 343, density: 1.2, attenuation });

  test.each([
    [0.001, [true, false]],
    [0.01, [true, false]],
    [0.5, [false, false]],
  ])(
    "with %s dB/m is warned of at its first resonance only if the mesh damps it as much",
    async (loss, warned) => {
      const sources = [pointAt([-1.5, -1.2, -0.8])];
      const { results } = await run({ ...room, medium: lossy(loss), frequencies: [34.3, 25], sources });
      expect(results.map((entry) => "warnings" in entry)).toEqual(warned);
    },
  );

  test("warns of a source in a corner, but not of one on a wall or on a body's edge", async () => {
    const warningsOf = async (input, position) =>
      (await run({ ...input, frequencies: 0.3, sources: [pointAt(position)] })).warnings.join();
    expect(await warningsOf(room, [2.5, 2, 0.1])).toMatch(
      /source at \(2.5, 2, 0.1\) lies within a panel of a corner/,
    );
    expect(await warningsOf(room, [2.5, 0.3, 0.1])).toBe("");
    expect(await warningsOf({ mesh: room.mesh }, [2.5, 2, 1.5])).toBe("");
  });
});

test("a thin shell with a hole is solved at its resonance, where float32 products alone would stall", async () => {
  const { results } = await run({
    mesh: filtered(sphere(1, 3), ([, , z]) => z < 0.95),
    boundary: { default: { type: "rigid", thin: true } },
    frequencies: [0.37, 0.41],
    sources: [planeAlong([1, 0, 0])],
    farField: [[1, 0, 0]],
  });
  expect(Math.max(...results.map(({ residual }) => residual))).toBeLessThan(1e-5);
  // The optical theorem.
  for (const { frequency: k, farField, scatteringCrossSection } of results)
    expectClose([scatteringCrossSection], [(4 * Math.PI * farField[0][1]) / k], 0.03);
});

test("an interior Neumann problem with a small decay is solved", async () => {
  const decay = 0.1;
  const problem = { condition: "neumann", domain: "interior", decay, data: () => 1, points: [[0, 0, 0]] };
  const { points } = await solvePotential(sphere(1, 3), { ...problem, backend: "wasm" });
  expectClose(points, [decay / (decay * Math.cosh(decay) - Math.sinh(decay))], 0.01);
});

test("a forced integrator is warned of, and its overflow is an error", async () => {
  const input = { mesh: ball(), frequencies: 1, sources: [planeAlong([1, 0, 0])], farField: "backscatter" };
  expect((await run(input, { integrator: "quadrature" })).warnings.join()).toMatch(/integrator is forced/);
  await expect(run(input, { integrator: "series" })).rejects.toThrow("far field is not finite");
});

test.each([-2000, 2000])("a wave that has left float32 at x = %i is marked", async (x) => {
  const medium = { speed: 343, density: 1.2, attenuation: 0.5 };
  const input = { mesh: ball(1, [x, 0, 0]), medium, frequencies: 50, sources: [planeAlong([1, 0, 0])] };
  await expect(run(input)).rejects.toThrow("too loud or too faint for float32");
});
