// The error estimate, and what the order "auto" does with it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { Sweep } from "../../src/acoustics/sweep.js";
import { withBackend } from "../../src/backends/open.js";
import { relativeError } from "../../src/linalg/complex-array.js";
import { box, disc } from "../../src/mesh/shapes.js";
import { smallDiscFarField } from "../../src/reference/index.js";
import { UNIT_MEDIUM } from "../../src/validation/solved.js";
import { SPHERES } from "../../src/validation/spheres.js";
import { ROOT } from "../support/command.js";
import { filtered, joined } from "../support/meshes.js";
import { first, monopole, planeAlong, pointAt, run } from "../support/solving.js";

const AUTO = { order: "auto", accuracy: 0.05 };
const THIN = { default: { type: "rigid", thin: true } };
const icosphere = (level) => ({ shape: "sphere", level });

test.each([
  ["thin-wall-horn", 500, 85.16],
  ["sheet-cabinet", 42, 59.54],
])("%s is right with no option", async (name, frequencies, level) => {
  const folder = join(ROOT, "test/data/cases", name);
  const input = JSON.parse(readFileSync(join(folder, "case.json"), "utf8"));
  const files = { [input.mesh]: readFileSync(join(folder, input.mesh)) };
  const { results, warnings } = await run({ ...input, ...AUTO, medium: {}, frequencies }, { files });
  expect(Math.abs(results[0].soundPressureLevel[0] - level)).toBeLessThan(0.7);
  expect(warnings).toEqual([]);
});

test("the order rises until the accuracy is met, and a fixed order that misses it is warned of", async () => {
  const { input, farField } = SPHERES.rigid(2);
  const orders = [];
  for (const accuracy of [0.5, 0.05, 5e-4]) {
    const entry = await first({ ...input, mesh: icosphere(1), order: "auto", accuracy });
    expect(relativeError(entry.farField.flat(), farField)).toBeLessThan(accuracy);
    expect(entry.surface.pressure).toHaveLength(80);
    orders.push([entry.order, entry.unknowns]);
  }
  expect(orders).toEqual([
    [0, 80],
    [1, 240],
    [2, 480],
  ]);
  const { warnings } = await run({ ...input, mesh: icosphere(1), order: 0, accuracy: 0.05 });
  expect(warnings.join()).toMatch(/estimated error is .*above the accuracy of 5%/);
  expect(await first({ ...input, mesh: icosphere(1), order: "auto", accuracy: false })).not.toHaveProperty(
    "estimatedError",
  );
});

test("an accuracy that cannot be had gives the best that was found, and says so", async () => {
  const { input, farField } = SPHERES.rigid(1);
  const entry = await first({ ...input, mesh: icosphere(0), order: "auto", accuracy: 1e-9 });
  expect(entry.warnings.join()).toMatch(/Finer elements did not mend it/);
  expect(relativeError(entry.farField.flat(), farField)).toBeLessThan(0.005);
});

test("a rim is graded until a disc is right to 1%", async () => {
  const scene = {
    mesh: disc(1, 2),
    boundary: THIN,
    sources: [planeAlong([0, 0, 1])],
    farField: "backscatter",
  };
  const entry = await first({ ...scene, frequencies: 0.01, order: "auto", accuracy: 0.01 });
  expect(entry.elements).toBeGreaterThan(24);
  expect(relativeError(entry.farField[0], smallDiscFarField({ k: 0.01, type: "rigid" }))).toBeLessThan(0.01);
});

test("a source a tenth of a panel from a room's corner gives the sum of its images", async () => {
  const [size, position, point, k] = [
    [2, 1.6, 1.2],
    [0.04, 0.04, 0.04],
    [1.3, 1, 0.7],
    [2, 0.8],
  ];
  const sum = [0, 0];
  for (let index = 0; index < 22 ** 3; index++) {
    const steps = [index % 22, Math.floor(index / 22) % 22, Math.floor(index / 484)];
    const image = steps.map(
      (step, axis) => 2 * ((step >> 1) - 5) * size[axis] + (step & 1 ? -1 : 1) * position[axis],
    );
    for (const [part, value] of monopole(k, image, point).entries()) sum[part] += value;
  }
  const { points } = await first({
    ...{ ...AUTO, domain: "interior", sources: [pointAt(position)], points: [point] },
    mesh: { shape: "box", size, divisions: [5, 4, 3], centre: [1, 0.8, 0.6] },
    medium: { ...UNIT_MEDIUM, attenuation: (20 * k[1]) / Math.LN10 },
  });
  expect(relativeError(points[0], sum)).toBeLessThan(0.01);
});

test.each([{ order: 0 }, { order: "auto", accuracy: 0.1 }])(
  "a source on a wall leaves another's answer alone: %o",
  async (options) => {
    const scene = { ...options, mesh: icosphere(1), frequencies: 1, points: [[0, 0, -3]] };
    const alone = await first({ ...scene, sources: [planeAlong([1, 0, 0])] });
    const beside = await first({ ...scene, sources: [planeAlong([1, 0, 0]), pointAt([0.48, 0.6, 0.642])] });
    expect(beside.order).toBe(alone.order);
    expect(relativeError(beside.points[0], alone.points[0])).toBeLessThan(1e-6);
  },
);

test("a frequency's answer does not depend on which others its sweep has solved", async () => {
  const { input } = SPHERES.rigid(1);
  const job = await prepare({
    ...input,
    medium: UNIT_MEDIUM,
    mesh: icosphere(1),
    frequencies: [3, 1, 0.2],
    accuracy: 0.25,
  });
  await withBackend({ backend: "wasm", threads: 1 }, async (backend) => {
    const whole = new Sweep(job, { backend });
    const solutions = [];
    for (const frequency of job.frequencies) solutions.push(await whole.solve(frequency, {}));
    const [resumed] = (await new Sweep(job, { backend }).solve(0.2, {})).fields;
    // By itself order 0 would do, but the sweep starts where its first frequency ended.
    expect(resumed.level.order).toBe(1);
    expect(relativeError(resumed.pressure, solutions[2].fields[0].pressure)).toBeLessThan(1e-4);
  });
});

test.each([1, 2])(
  "at order %i, a fin in the plane of the flow changes nothing, however its junction is wound",
  async (order) => {
    const plate = filtered(box([2, 2, 2], [4, 4, 1]), ([, , z]) => z > 0.99);
    const fin = filtered(box([2, 2, 1], [1, 4, 2]), ([x]) => x > 0.99);
    const moved = { ...fin, vertices: fin.vertices.map((value, at) => value + [-1, 0, 1.5][at % 3]) };
    const scene = {
      order,
      boundary: THIN,
      frequencies: 1,
      sources: [planeAlong([0, 0, 1])],
      points: [[0.5, 0.3, 3]],
    };
    const [alone, finned] = [
      await first({ ...scene, mesh: plate }),
      await first({ ...scene, mesh: joined(plate, moved) }),
    ];
    expect(relativeError(finned.points[0], alone.points[0])).toBeLessThan(0.003);
  },
);

test("a sheet that stands on a plane or on a body has no rim there", async () => {
  const wall = filtered(box([2, 2, 2], [1, 4, 4]), ([x]) => x > 0.99);
  const scene = {
    order: 2,
    boundary: THIN,
    frequencies: 1,
    sources: [planeAlong([1, 0, 0])],
    points: [[2, 0.3, 0.4]],
  };
  const whole = await first({ ...scene, mesh: wall });
  const half = await first({
    ...scene,
    mesh: filtered(wall, ([, , z]) => z > 0),
    planes: [{ axis: "z", symmetry: true }],
  });
  expect(relativeError(half.points[0], whole.points[0])).toBeLessThan(1e-4);
  // A slab in the plane of symmetry lies along the wave, and is all but invisible to it.
  const slab = box([3, 3, 0.02], [6, 6, 1]);
  const parted = filtered(wall, () => true);
  parted.vertices = parted.vertices.map((value, at) => (at % 3 === 2 && value === 0 ? 0.01 : value));
  const upper = filtered(parted, ([, , z]) => z > 0);
  const lower = { ...upper, vertices: upper.vertices.map((value, at) => (at % 3 === 2 ? -value : value)) };
  const onBody = await first({
    ...scene,
    mesh: joined(slab, upper, lower),
    boundary: { ...THIN, 0: { type: "rigid" } },
  });
  expect(relativeError(onBody.points[0], whole.points[0])).toBeLessThan(0.03);
});

test("an echo's estimate does not vanish where its own correction happens to", async () => {
  const fish = JSON.parse(readFileSync(join(ROOT, "examples/fish.json"), "utf8"));
  const input = {
    ...fish,
    frequencies: 38_000,
    sources: [planeAlong([0, 0, -1])],
  };
  const files = { [fish.mesh]: readFileSync(join(ROOT, "meshes/fish.msh")) };
  const coarse = await first({ ...input, order: 0, accuracy: 0.05 }, { files });
  const fine = await first({ ...input, order: 1, accuracy: false }, { files });
  const [[a, b], [c, d]] = [coarse.farField[0], fine.farField[0]];
  const error = Math.hypot(a - c, b - d) / Math.hypot(c, d);
  expect(error).toBeGreaterThan(0.1);
  expect(coarse.estimatedError).toBeGreaterThan(error / 3);
});
