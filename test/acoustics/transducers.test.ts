import { expect, test } from "vitest";
import { addFace, faceRule } from "../../src/acoustics/equations/face.js";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { physicsOf } from "../../src/node/sweep/physics.js";
import { farFieldCsv } from "../../src/output/csv.js";
import { hemisphere } from "../../src/validation/meshes.js";
import { ball, combined, first, monopole, planeAlong, pointAt, run } from "../support/solving.js";

const distance = (a, b) => Math.hypot(...a.map((value, at) => value - b[at])) / Math.hypot(...b);
/** A body too small to be heard. */
const SPECK = ball(1e-4, [30, 0, 40], 0);
const piston = (more = {}) => ({
  type: "piston",
  position: [0, 0, 0],
  direction: [0, 0, 1],
  radius: 1,
  ...more,
});
const bowl = (more = {}) => piston({ type: "bowl", focalLength: 2, ...more });

test("a bowl's field on its axis is O'Neil's, and a piston's is Rayleigh's", async () => {
  const [k, depth] = [40, 2 - Math.sqrt(3)];
  const heights = [0.001, 0.3, 1, 1.7, 1.999, 2.4, 6];
  const points = [...heights, 2].map((z) => [0, 0, z]);
  const { results } = await run({ mesh: SPECK, frequencies: k, sources: [bowl(), piston()], points });
  const axial = (z, rim, gain) => [
    gain * (Math.cos(k * z) - Math.cos(k * rim)),
    gain * (Math.sin(k * z) - Math.sin(k * rim)),
  ];
  for (const [at, z] of heights.entries()) {
    expect(distance(results[0].points[at], axial(z, Math.hypot(1, z - depth), 1 / (1 - z / 2)))).toBeLessThan(
      1e-6,
    );
    expect(distance(results[1].points[at], axial(z, Math.hypot(1, z), 1))).toBeLessThan(1e-6);
  }
  expect(Math.hypot(...results[0].points[heights.length])).toBeCloseTo(k * depth, 6);
});

test.each([0, 0.5, 0.95])(
  "off the axis, the rim's integral and its gradient are the face's, at curvature %d",
  (curvature) => {
    const face = { origin: [0.1, 0.2, 0.3], axis: [0.6, 0, 0.8], radius: 1, curvature } as never;
    const { centres, areas } = faceRule(face, [120, 0]);
    const k: [number, number] = [9, 0.4];
    const direct = (to) =>
      areas.reduce(
        (sum, area, at) => combined([1, sum], [area, monopole(k, centres.subarray(3 * at, 3 * at + 3), to)]),
        [0, 0],
      );
    for (const point of [
      [1, 1.2, 2],
      [0.3, 0.5, -0.4],
      [3, -1, 4],
      [0.9, 0.4, 0.9],
      [-2, 0.3, 2.2],
    ]) {
      const traces = { p: new Float64Array(2), q: new Float64Array(2) };
      const at = { count: 1, centres: Float64Array.from(point), normals: Float64Array.of(0, 1, 0) };
      addFace(traces, at, { face, k, amplitude: [1, 0] });
      const [below, above] = [-1e-5, 1e-5].map((step) => direct(point.with(1, point[1] + step)));
      expect(distance([...traces.p], direct(point))).toBeLessThan(1e-6);
      expect(distance([...traces.q], combined([5e4, above], [-5e4, below]))).toBeLessThan(1e-4);
    }
  },
);

test("a piston in a baffle is not doubled, and has Rayleigh's power and directivity", async () => {
  const entry = await first({
    mesh: SPECK,
    frequencies: 1,
    planes: [{ axis: "z" }],
    sources: [piston()],
    farField: [[0, 0, 1]],
  });
  // R = 1 − J₁(2ka)/ka.
  const resistance = 1 - 0.5767248078;
  expect(entry.radiatedPower).toBeCloseTo((Math.PI * resistance) / 2, 4);
  expect(entry.directivity[0]).toBeCloseTo(1 / resistance, 3);
});

test("a piston of a hundred wavelengths has the power of two plane waves, and Rayleigh's far field on its axis", async () => {
  const entry = await first({
    mesh: ball(1e-4, [30, 0, 4], 0),
    frequencies: 628,
    sources: [piston()],
    farField: [[0, 0, 1]],
  });
  expect(entry.radiatedPower).toBeCloseTo(Math.PI, 3);
  expect(entry.directivity[0] / (628 ** 2 / 2)).toBeCloseTo(1, 3);
});

test("sources that sound together add up, and the power that they give a room is what its walls take", async () => {
  const parts = [
    pointAt([0.3, 0, 0.2], [0, 0.2]),
    bowl({ position: [0, 0.1, -0.3], radius: 0.3, focalLength: 0.5 }),
  ];
  const together = { type: "together", amplitude: 2, sources: [parts[0], { ...parts[1], delay: 1 / 8 }] };
  // At 2 Hz the delay is a quarter of a period.
  const sources = [parts[0], { ...parts[1], amplitude: [0, 1] }, together];
  const boundary = { default: { type: "impedance", value: 2 } };
  const input = { mesh: ball(1, [0, 0, 0], 1), domain: "interior", order: 2, boundary, sources };
  const { results, warnings } = await run({ ...input, points: [[0, -0.4, 0.3]] });
  const [a, b, both] = results;
  expect(distance(both.points[0], combined([2, a.points], [2, b.points]))).toBeLessThan(1e-3);
  for (const entry of results) expect(entry.radiatedPower / entry.absorbedPower).toBeCloseTo(1, 2);
  expect(warnings.join()).toContain("sources[1] sends sound backwards as well as forwards");
});

test("a plane of symmetry keeps the field and the power of a mixed source, which its far field carries away", async () => {
  const aimed = { position: [-2, 0, 0], direction: [1, 0.2, 0], radius: 0.7 };
  const parts = [bowl(aimed), pointAt([0, 2, 0], [0.1, 0.2]), planeAlong([0, 1, 0], 0.3)];
  const input = { order: 2, sources: [{ type: "together", sources: parts }], points: [[2, 1, 1]] };
  const whole = await first({ ...input, mesh: ball(1, [0, 0, 0], 1) });
  const half = await first({ ...input, mesh: hemisphere(1, 1), planes: [{ axis: "z", symmetry: true }] });
  expect(distance(half.points[0], whole.points[0])).toBeLessThan(5e-3);
  expect(half.radiatedPower / whole.radiatedPower).toBeCloseTo(1, 2);
  const arc = { type: "sphere", step: 10, radius: 1e4 };
  const far = await run({
    mesh: SPECK,
    sources: [{ type: "together", sources: parts.slice(0, 2) }],
    points: arc,
    farField: { type: "sphere", step: 10 },
  });
  const [{ points, directivity, radiatedPower }] = far.results;
  const intensities = points.map((p) => 2 * Math.PI * 1e8 * Math.hypot(...p) ** 2);
  expect(
    distance(
      directivity.map((factor) => factor * radiatedPower),
      intensities,
    ),
  ).toBeLessThan(2e-3);
});

test.each([
  [{ sources: [piston({ position: [0, 0, 0.9] })] }, "clear of the mesh"],
  [{ sources: [piston({ position: [1.5, 0, 0] })] }, "clear of the mesh"],
  [{ sources: [bowl({ position: [0, 0, -5], focalLength: 1 })] }, 'must exceed "radius"'],
  [{ sources: [piston({ position: [0, 0, -5], radius: 2000 })] }, "where the limit is 200"],
  [{ sources: [piston({ position: [0, 0, -5], direction: [0, 0, 0] })] }, "sources[0].direction"],
  [{ sources: [piston({ position: [-1.5, 0, -5] })], planes: [{ axis: "x", at: -2 }] }, "passes through"],
  [{ sources: [{ type: "together", sources: [pointAt([0, 0, 0])] }] }, "sources[0].sources[0]"],
  [
    { sources: [{ type: "together", sources: [planeAlong([1, 0, 0])] }], farField: "backscatter" },
    "no one direction",
  ],
])("%j is refused", async (input, message) => {
  await expect(run({ mesh: ball(1, [0, 0, 0], 1), ...input })).rejects.toThrow(message);
});

test("a saved sweep tells every figure of a source, and no name", async () => {
  const of = async (part) => {
    const { model } = await prepare({
      mesh: SPECK,
      frequencies: 1,
      sources: [{ type: "together", sources: [part] }],
    });
    return physicsOf(model, [1]).sources;
  };
  const changes = [
    {},
    { radius: 0.5 },
    { focalLength: 3 },
    { direction: [1, 0, 1] },
    { delay: 1 },
    { amplitude: 2 },
  ];
  expect(new Set(await Promise.all(changes.map((change) => of(bowl(change))))).size).toBe(changes.length);
  expect(await of(bowl({ name: "a" }))).toBe(await of(bowl()));
});

test("the CSV gives the angle of each wave", async () => {
  const sources = [
    planeAlong({ type: "arc", axis: [0, 1, 0], from: 10, to: 30, count: 2 }),
    planeAlong([0, 1, 0]),
  ];
  const rows = [...farFieldCsv(await run({ mesh: SPECK, sources, farField: "backscatter" }))].map((row) =>
    row.split(","),
  );
  expect(rows.map((row) => row[rows[0].indexOf("angle_deg")])).toEqual(["angle_deg", "10", "30", "90"]);
});
