// What holds for any scene: reciprocity, the balance of power, and the two time conventions.
import { describe, expect, test } from "vitest";
import { withBackend } from "../../src/backends/open.js";
import { box, disc } from "../../src/mesh/shapes.js";
import { UNIT_MEDIUM } from "../../src/validation/solved.js";
import { expectClose } from "../support/close.js";
import { everything } from "../support/everything.js";
import { joined, shifted, turned } from "../support/meshes.js";
import { ball, first, fluid, planeAlong, pointAt, run } from "../support/solving.js";

const LINED = { type: "impedance", value: [1.2, -0.7] };
const CROWD = {
  mesh: joined(
    ball(0.6, [0, 0, 1]),
    ball(0.25, [0.1, 0, 1]),
    ball(0.4, [1.3, 0, 0.6]),
    shifted(turned(disc(0.4, 6)), [-1.2, 0, 0.7]),
  ),
  boundary: { 0: fluid(1.2, 1.6), 1: { type: "soft" }, 2: LINED, 3: { ...LINED, thin: true } },
};

test("source and receiver may swap among fluid, soft, lined and thin bodies over a ground, in a lossy medium", async () => {
  const points = [
    [0.5, 1, 1.5],
    [-1.8, -0.5, 0.4],
  ];
  const medium = { ...UNIT_MEDIUM, attenuation: 0.5 };
  const { results } = await run({
    ...CROWD,
    medium,
    planes: [{ axis: "z" }],
    points,
    sources: points.map((at) => pointAt(at)),
  });
  expectClose(results[0].points[1], results[1].points[0], 0.005);
});

test("the optical theorem: what the forward wave loses is scattered or absorbed", async () => {
  const entry = await first({ ...CROWD, sources: [planeAlong([1, 0, 1], 3)], farField: [[1, 0, 1]] });
  const extinction = ((4 * Math.PI) / 2) * (entry.farField[0][1] / 3);
  expectClose([entry.scatteringCrossSection + entry.absorbedPower / (3 ** 2 / 2)], [extinction], 0.01);
  expect(entry.targetStrength[0]).toBeCloseTo(20 * Math.log10(Math.hypot(...entry.farField[0]) / 3), 10);
});

test("in a room, the walls take what a source and a piston put in", async () => {
  const entry = await first({
    ...{
      mesh: box([1.6, 1.2, 1], [11, 8, 7]),
      domain: "interior",
      sources: [pointAt([0.3, 0.1, 0], [0, 0.2])],
    },
    boundary: { xmin: { type: "velocity", value: 1 }, zmax: LINED, ymin: { type: "admittance", value: 0.3 } },
  });
  expectClose([entry.radiatedPower], [entry.absorbedPower], 0.02);
});

test("a lossless room is warned of close to its resonance, and not where its piston meets no pressure", async () => {
  const { results, warnings } = await run({
    ...{ mesh: box([1, 0.2, 0.2], [16, 4, 4]), domain: "interior", frequencies: [Math.PI / 2, 3.14, 4] },
    boundary: { xmin: { type: "velocity", value: 1 } },
  });
  expect(results.map((entry) => "warnings" in entry)).toEqual([false, true, false]);
  expect(warnings).toEqual([expect.stringMatching(/^At 3.14 Hz, the power that enters the room/)]);
});

describe("the radiated power is that of the far field, and the directivity has a mean of 1", () => {
  const pulsating = { default: { type: "velocity", value: 1 } };
  test.each([
    ["a small radiator, whose flux is nearly all reactive", { frequencies: 0.01, boundary: pulsating }],
    ["a large one", { frequencies: 5, boundary: pulsating, mesh: ball(1, [0, 0, 0], 3) }],
    [
      "a point source far from a lined body",
      { boundary: { default: LINED }, sources: [pointAt([0, 0, 7], [1, 2])] },
    ],
    [
      "a point source inside a fluid body",
      { frequencies: 4, boundary: { default: fluid(1.5, 2) }, sources: [pointAt([0, 0, 0.4])] },
    ],
    [
      "a point source over a ground",
      { mesh: ball(1, [0, 0, 2]), planes: [{ axis: "z" }], sources: [pointAt([2, 0, 1])] },
    ],
  ])("%s", async (_, scene) => {
    const {
      results: [entry],
      directions,
    } = await run({ mesh: ball(), ...scene, farField: { type: "sphere", step: 5 } });
    const weights = directions.map(([x, y]) => Math.hypot(x, y));
    const mean = (values) =>
      values.reduce((sum, value, at) => sum + value * weights[at], 0) / weights.reduce((a, b) => a + b);
    const real = scene.planes ? 0.5 : 1;
    const k = scene.frequencies ?? 2;
    const own = scene.boundary?.default.type === "fluid" ? undefined : scene.sources?.[0];
    const intensities = entry.farField.map(([re, im], at) => {
      const f = [re, im];
      const [a, b = 0] = [own?.amplitude ?? 0].flat();
      for (const side of scene.planes ? [1, -1] : [1]) {
        const phase =
          -k *
          directions[at].reduce(
            (sum, d, axis) => sum + d * (own?.position[axis] ?? 0) * (axis === 2 ? side : 1),
            0,
          );
        f[0] += a * Math.cos(phase) - b * Math.sin(phase);
        f[1] += a * Math.sin(phase) + b * Math.cos(phase);
      }
      return (f[0] ** 2 + f[1] ** 2) / 2;
    });
    expectClose([entry.radiatedPower], [4 * Math.PI * real * mean(intensities)], 0.02);
    expectClose([real * mean(entry.directivity)], [1], 0.02);
    expect(entry.directivityIndex[9]).toBeCloseTo(10 * Math.log10(entry.directivity[9]), 10);
  });
});

test("a level is that of the r.m.s. pressure", async () => {
  const input = {
    mesh: ball(1e-3, [0, 0, 0], 0),
    sources: [planeAlong([1, 0, 0], Math.SQRT2)],
    points: [[0, 5, 0]],
  };
  expect((await first(input)).soundPressureLevel[0]).toBeCloseTo(93.979, 3);
  expect((await first({ ...input, referencePressure: 1e-6 })).soundPressureLevel[0]).toBeCloseTo(120, 3);
});

describe("a case that uses every key", () => {
  const outputsOf = ({ points, farField, surface }) => [
    points,
    farField,
    surface.pressure,
    surface.velocity,
    surface.pressureJump,
  ];
  const powersOf = ({ radiatedPower, absorbedPower, directivity }) => [
    radiatedPower ?? 0,
    absorbedPower,
    ...directivity,
  ];

  test('with "+iwt" and its inputs conjugated, gives every output conjugated', async () => {
    const [minus, plus] = [everything(1), everything(-1)];
    const [usual, turnedRound] = [await run(minus.input, minus), await run(plus.input, plus)];
    expect(turnedRound.timeConvention).toBe("+iwt");
    for (const [index, entry] of usual.results.entries()) {
      const other = turnedRound.results[index];
      const conjugated = outputsOf(other).flatMap((values) => values.flatMap(([re, im]) => [re, -im]));
      expectClose(conjugated, outputsOf(entry).flat(2), 1e-9);
      expectClose(powersOf(other), powersOf(entry), 1e-9);
    }
  });

  test("is the same on js as on wasm", async () => {
    const { input, files } = everything(1);
    const wasm = await run(input, { files });
    const js = await withBackend({ backend: "js" }, (backend) =>
      run(input, { files, backend, tolerance: 1e-5 }),
    );
    for (const [index, entry] of js.results.entries()) {
      for (const [at, values] of outputsOf(entry).entries())
        expectClose(outputsOf(wasm.results[index])[at].flat(), values.flat(), 1e-3);
    }
  });
});
