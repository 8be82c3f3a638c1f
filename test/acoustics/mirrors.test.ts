// A mirror plane against the mirrored bodies and sources themselves.
import { describe, expect, test } from "vitest";
import { box, disc } from "../../src/mesh/shapes.js";
import { baffledPiston } from "../../src/reference/index.js";
import { hemisphere, withImage } from "../../src/validation/meshes.js";
import { expectClose } from "../support/close.js";
import { filtered, flipped, joined, mapped, shifted, turned } from "../support/meshes.js";
import { ball, combined, first, fluid, planeAlong, pointAt, run } from "../support/solving.js";

const upright = (mesh) => mapped(mesh, ([x, y, z]) => [z, x, y]);
const halfBox = (size, cells) => filtered(box(size, cells), ([, , z]) => z > 0);
const LINED = { type: "impedance", value: [1.2, -0.7] };

const SCENES = {
  "a rigid body cut by it": { mesh: hemisphere(0.8, 1) },
  "a soft body cut by it": { mesh: hemisphere(0.8, 1), boundary: { default: { type: "soft" } } },
  "a lined body above it": { mesh: ball(0.4, [0, 0, 0.6], 1), boundary: { default: LINED } },
  "a lossy fluid body cut by it, round a bubble and a rigid core": {
    mesh: joined(hemisphere(0.9, 1), shifted(hemisphere(0.2, 1), [0.4, 0, 0]), ball(0.15, [-0.3, 0, 0.3], 0)),
    boundary: { 0: fluid([1.2, -0.1], 1.5), 1: fluid(0.4, 0.02) },
    inside: [
      [0, 0.4, 0.2],
      [0.4, 0, 0.1],
    ],
  },
  "a fluid body above it, round a soft core": {
    mesh: joined(ball(0.5, [0, 0, 0.7], 1), ball(0.2, [0, 0, 0.7], 0)),
    boundary: { 0: fluid(0.8, 2), 1: { type: "soft" } },
    inside: [[0.3, 0, 0.7]],
  },
  "a rigid sheet standing on it, beside a body and a lined sheet": {
    mesh: joined(
      filtered(upright(disc(0.7, 3)), ([, , z]) => z > 0),
      ball(0.3, [0.6, 0, 0.5], 1),
      shifted(turned(disc(0.3, 2)), [-0.7, 0, 0.6]),
    ),
    boundary: { 0: { type: "rigid", thin: true }, 2: { ...LINED, thin: true } },
  },
  "a room cut by it, with a lined wall and a fluid body": {
    mesh: joined(halfBox([5, 4, 5], [4, 4, 4]), hemisphere(0.5, 1)),
    domain: "interior",
    frequencies: 0.8,
    boundary: { 0: LINED, 1: fluid(0.7, 3) },
  },
  "a small bubble cut by it": {
    mesh: hemisphere(0.5, 1),
    frequencies: 0.02,
    boundary: { default: fluid(0.23, 0.0012) },
  },
};

describe.each([
  ["rigid", 1],
  ["soft", -1],
])("a %s plane", (type, sign) => {
  test.each(Object.entries(SCENES))("%s", async (_, { mesh, inside = [], ...scene }) => {
    const open = scene.domain !== "interior";
    const common = {
      ...scene,
      points: [[1.5, 0.4, 1], [-1, 1, -1.4], ...inside],
      farField: open
        ? [
            [1, 2, 1],
            [-1, 0, -2],
          ]
        : [],
    };
    const places = [[1, -1, 1.2], ...inside.map(([x, y, z]) => [x, y + 0.05, z])];
    const sources = (side) => [
      ...places.map(([x, y, z]) => pointAt([x, y, side * z])),
      ...(open ? [planeAlong([1, 0.5, -side])] : []),
    ];
    const half = (await run({ ...common, mesh, planes: [{ axis: "z", type }], sources: sources(1) })).results;
    const whole = (
      await run({ ...common, mesh: withImage(mesh, 2), sources: [...sources(1), ...sources(-1)] })
    ).results;
    for (const [index, entry] of half.entries()) {
      const [own, image] = [whole[index], whole[index + half.length]];
      for (const output of ["points", "farField"]) {
        const floor = 0.02 * Math.hypot(...own[output].flat());
        expectClose(entry[output].flat(), combined([1, own[output]], [sign, image[output]]), 2e-3, floor);
      }
    }
  });
});

test("three planes, away from the origin and of both kinds, make eight of a vibrating corner", async () => {
  const corner = filtered(box([1, 0.8, 0.6], [4, 4, 4]), (centre) => centre.every((value) => value > 0));
  const offset = [3, -2, 1];
  const points = [
    [1, 0.7, 0.9],
    [-1, 0.7, -0.9],
  ];
  const boundary = { default: { type: "velocity", motion: { translation: [1, 0, 0] } } };
  const whole = await first({
    mesh: [0, 1, 2].reduce(withImage, corner),
    boundary,
    points,
    farField: [[1, 1, 1]],
  });
  const eighth = await first({
    mesh: shifted(corner, offset),
    boundary,
    planes: ["x", "y", "z"].map((axis, at) => ({
      axis,
      at: offset[at],
      type: at ? "rigid" : "soft",
      symmetry: true,
    })),
    points: points.map((point) => point.map((value, axis) => value + offset[axis])),
    farField: [[1, 1, 1]],
  });
  expectClose(eighth.points.flat(), whole.points.flat(), 1e-4);
  expectClose(
    [eighth.radiatedPower, eighth.directivity[0]],
    [whole.radiatedPower, whole.directivity[0]],
    1e-4,
  );
  expect(eighth.radiatedPower / whole.radiatedPower).toBeCloseTo(1, 3);
});

test("a body that stands on the ground is the same with its floor as without, on either side of it", async () => {
  const answer = async (mesh, side) => {
    const input = { planes: [{ axis: "z" }], sources: [planeAlong([1, 0, -side])], points: [[1, 1, side]] };
    const { results, warnings } = await run({ ...input, frequencies: 1, mesh });
    expect(warnings).toEqual([]);
    return results[0].points[0];
  };
  const standing = shifted(box([1, 1, 1], [3, 3, 3]), [0, 0, 0.5]);
  const open = await answer(
    filtered(standing, ([, , z]) => z > 0),
    1,
  );
  expectClose(await answer(standing, 1), open, 1e-4);
  expectClose(await answer(flipped(mapped(standing, ([x, y, z]) => [x, y, -z])), -1), open, 1e-4);
});

test("a baffled piston has Rayleigh's power, directivity and far field, in half of space", async () => {
  const entry = await first({
    mesh: disc(1, 8),
    planes: [{ axis: "z" }],
    boundary: { default: { type: "velocity", value: 1 } },
    farField: [
      [0, 0, 1],
      [1, 0, 1],
    ],
  });
  const piston = baffledPiston({ k: 2, characteristicImpedance: 1 });
  const J1of4 = -0.06604332802;
  const resistance = 1 - J1of4 / 2;
  expectClose(entry.farField.flat(), [...piston.farField(0), ...piston.farField(Math.PI / 4)], 0.005);
  expectClose([entry.radiatedPower], [(Math.PI * resistance) / 2], 0.005);
  expectClose([entry.directivity[0]], [4 / resistance], 0.005);
});

test("by Babinet's principle, a soft patch of a rigid plane is a soft sheet, and a rigid patch of a soft plane a rigid one", async () => {
  for (const [plane, patch] of [
    ["rigid", "soft"],
    ["soft", "rigid"],
  ]) {
    const common = {
      mesh: disc(1, 5),
      sources: [planeAlong([1, 0, -2])],
      farField: [
        [0, 1, 1],
        [-1, 0, 3],
      ],
    };
    const inPlane = await first({
      ...common,
      planes: [{ axis: "z", type: plane }],
      boundary: { default: { type: patch } },
    });
    const sheet = await first({ ...common, boundary: { default: { type: patch, thin: true } } });
    expectClose(inPlane.farField.flat(), combined([2, sheet.farField]), 1e-4);
  }
});

test("an absorbing patch of the ground is the limit of a thin mat", async () => {
  const common = {
    planes: [{ axis: "z" }],
    sources: [pointAt([0.2, 0, 1])],
    farField: [
      [1, 0, 1],
      [0, -1, 2],
    ],
  };
  const mat = shifted(box([1.5, 1.5, 0.004], [10, 10, 1]), [0, 0, 0.002]);
  const raised = await first({ ...common, mesh: mat, boundary: { zmax: LINED } });
  const flat = mapped(
    filtered(mat, ([, , z]) => z > 0.003),
    ([x, y]) => [x, y, 0],
  );
  const patch = await first({ ...common, mesh: flat, boundary: { default: LINED } });
  expectClose(patch.farField.flat(), raised.farField.flat(), 0.03);
  expectClose([patch.absorbedPower], [raised.absorbedPower], 0.02);
});
