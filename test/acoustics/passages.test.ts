// The equations of regions that touch, against closed forms and against each other.
import { expect, test } from "vitest";
import { prepareOutputs } from "../../src/acoustics/model/outputs.js";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { solve } from "../../src/acoustics/solve.js";
import { add, divide, multiply, scale, subtract } from "../../src/linalg/complex.js";
import { physicsOf } from "../../src/node/sweep/physics.js";
import { modelMembers, modelOf } from "../../src/node/sweep/saved-model.js";
import { oscillatingSphere } from "../../src/reference/index.js";
import { cutSphere, foamOnBlock, linedDuct, quartersOf } from "../../src/validation/region-cases.js";
import { expectClose } from "../support/close.js";
import { ball, first, monopole, planeAlong, pointAt, run } from "../support/solving.js";

const QUARTER = ["x", "y"].map((axis) => ({ axis, symmetry: true }));
const CLOTH = { type: "transfer", value: [1.5, 0.5] };

test("a fluid sphere that a disc cuts in two scatters as a whole one, at its irregular frequency too", async () => {
  const { input, exact } = cutSphere(1, Math.PI, 1.4, 2);
  expectClose((await first({ ...input, order: 1 })).farField.flat(), exact, 5e-3);
});

test.each([2, 900])(
  "a duct that ends in a cloth and foam has its closed form at %d Hz, and loses no power",
  async (frequency) => {
    const { input, exact } = linedDuct(frequency, 0.03);
    const { points, radiatedPower, absorbedPower } = await first({ ...input, order: 1 });
    expectClose(points.flat(), exact, 5e-3);
    expect(absorbedPower / radiatedPower).toBeCloseTo(1, 2);
  },
);

test("dense products, multipoles and float64 agree on it, with the cloth given as a table in the other convention", async () => {
  const { input } = linedDuct(900, 0.03);
  const withCloth = (value) => ({
    ...input,
    order: 0,
    accuracy: false,
    boundary: { ...input.boundary, cloth: { type: "transfer", value } },
  });
  const { points } = await first(withCloth([250, 100]));
  expectClose((await first(withCloth([250, 100]), { method: "fmm" })).points.flat(), points.flat(), 2e-3);
  const conjugated = {
    ...withCloth({
      table: [
        [800, 200, -50],
        [1000, 300, -150],
      ],
    }),
    regions: [{ ...input.regions[0], speed: [200, 50], density: [2, -1] }],
    timeConvention: "+iwt",
  };
  const [entry] = (await solve(conjugated, { backend: "js" })).results;
  expectClose(
    entry.points.flatMap(([re, im]) => [re, -im]),
    points.flat(),
    2e-3,
  );
});

test("what foam on a block takes from a plane wave is scattered or absorbed", async () => {
  const { farField, scatteringCrossSection, absorbedPower } = await first({
    ...foamOnBlock(0.025),
    order: 1,
  });
  const extinction = (4 * Math.PI * farField[0][1]) / ((2 * Math.PI * 500) / 343);
  expect((scatteringCrossSection + absorbedPower * 2 * 343 * 1.204) / extinction).toBeCloseTo(1, 1.7);
});

test("a source within a sphere of cloth has its closed form on both sides", async () => {
  const k = 2;
  const points = [
    [0, 0.3, 0.4],
    [0, 3, 0],
  ];
  const entry = await first({
    mesh: ball(1, [0, 0, 0], 1),
    order: 1,
    boundary: { default: CLOTH },
    sources: [pointAt([0, 0, 0])],
    points,
  });
  // With h = e^{ikr}/r and j = sin(kr)/r, the field is h + Aj within and Bh without, and ρc = 1.
  const [h, j, slopeOfJ] = [monopole(k, [0, 0, 0], [1, 0, 0]), Math.sin(k), k * Math.cos(k) - Math.sin(k)];
  const slopeOfH = multiply(h, [-1, k]);
  const drop = divide(multiply(CLOTH.value, slopeOfH), [0, k]);
  const A = divide(drop, subtract([j, 0], divide(scale(add(h, drop), slopeOfJ), slopeOfH)));
  const B = add([1, 0], divide(scale(A, slopeOfJ), slopeOfH));
  const inside = add(monopole(k, [0, 0, 0], points[0]), scale(A, 2 * Math.sin(k / 2)));
  expectClose(entry.points.flat(), [...inside, ...multiply(B, monopole(k, [0, 0, 0], points[1]))], 5e-3);
  expectClose(entry.surface.pressureJump[0], scale(multiply(B, drop), -1), 2e-2);
});

test("a disc of cloth is the same as a sheet and as the lid of an open cell", async () => {
  const disc = [
    [0, 0],
    [1, 0, "cloth"],
  ];
  const common = {
    order: "auto",
    accuracy: 0.02,
    frequencies: 1.5,
    planes: QUARTER,
    sources: [planeAlong([0, 0, 1])],
    farField: [
      [0, 0, 1],
      [0.6, 0, -0.8],
    ],
  };
  const sheet = await first({ ...common, mesh: quartersOf([disc], 0.3), boundary: { cloth: CLOTH } });
  const cell = await first({
    ...common,
    mesh: quartersOf(
      [
        disc,
        [
          [1, 0],
          [0, 0.8],
        ],
      ],
      0.4,
    ),
    boundary: { cloth: CLOTH, wall: { type: "open" } },
  });
  expectClose(cell.farField.flat(), sheet.farField.flat(), 3e-2);
  expect(cell.absorbedPower / sheet.absorbedPower).toBeCloseTo(1, 1);
});

test("a shell that moves as a whole drives the fluid on each side of it", async () => {
  const [k, inner] = [2, 1.25];
  const boundary = { default: { type: "velocity", motion: { translation: [0, 0, 1] } } };
  const regions = [{ at: [0, 0, 0], speed: (2 * Math.PI * k) / inner, density: 3 / (2 * Math.PI) }];
  const points = [
    [0, 0, 2],
    [0, 0, 0.5],
    [0, 0, 1],
  ];
  const { results, warnings } = await run({
    mesh: ball(1, [0, 0, 0], 1),
    order: 1,
    boundary,
    regions,
    points,
  });
  const j1 = (x) => Math.sin(x) / x ** 2 - Math.cos(x) / x;
  const slope = Math.sin(inner) - 2 * j1(inner);
  const outside = oscillatingSphere({ k, characteristicImpedance: 1, direction: [0, 0, 1] }).pressure([
    points[0],
  ]);
  expectClose(results[0].points[0], outside, 5e-3);
  expectClose(results[0].points[1], [0, (3 * k * j1(inner / 2)) / slope], 5e-3);
  expect(results[0].points[2]).toBeNull();
  expect(warnings).toContainEqual(expect.stringMatching(/two sides differ/));
});

test("a saved model places points in its regions, and its fingerprint tells how its walls move", async () => {
  const { input } = linedDuct(900, 0.03);
  const { model } = await prepare(input);
  const members = Object.entries(modelMembers(model)).map(([name, parts]) => [
    name,
    Buffer.concat(parts.map((part) => Buffer.from(part.buffer, part.byteOffset, part.byteLength))),
  ]);
  const saved = modelOf(new Map(members));
  expect([...prepareOutputs(saved, input).regions]).toEqual([0, 0, 1]);
  expect(physicsOf(saved, [900])).toEqual(physicsOf(model, [900]));
  expect(physicsOf({ ...model, diaphragms: [0] }, [900])).not.toEqual(physicsOf(model, [900]));
});
