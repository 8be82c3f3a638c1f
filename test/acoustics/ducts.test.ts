import { expect, test } from "vitest";
import { cutOnOf } from "../../src/acoustics/model/cut-on.js";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { abs, divide, subtract } from "../../src/linalg/complex.js";
import { vectorAt } from "../../src/linalg/vector3.js";
import { box, disc } from "../../src/mesh/shapes.js";
import { quarterOf } from "../../src/validation/revolved.js";
import { expectClose } from "../support/close.js";
import { faceted, filtered, turned } from "../support/meshes.js";
import { first } from "../support/solving.js";

const QUARTER = ["x", "y"].map((axis) => ({ axis, symmetry: true }));
const LOSSY = { type: "rigid", losses: true };
const ENDS = { in: { type: "anechoic", value: 2 }, out: { type: "anechoic" } };
const pipe = (radius, length, edge) =>
  quarterOf(
    [
      [0, 0],
      [radius, 0, "in"],
      [radius, length],
      [0, length, "out"],
    ],
    edge,
  );
const DUCT = {
  ...{ mesh: pipe(0.01, 0.06, 0.02), planes: QUARTER, domain: "interior", medium: "air", frequencies: 500 },
  ...{ boundary: ENDS, transmissionLoss: { inlet: "in", outlet: "out" } },
};
const prepared = (change) => prepare({ ...DUCT, ...change });

test("a wave passes whole through a plain pipe with anechoic ends", async () => {
  const { points, transmissionLoss, absorbedPower } = await first({
    ...DUCT,
    order: 2,
    points: [[0, 0, 0.03]],
  });
  const phase = (1000 * Math.PI * 0.03) / 343;
  expectClose(points[0], [2 * Math.cos(phase), 2 * Math.sin(phase)], 1e-3);
  expect(Math.abs(transmissionLoss)).toBeLessThan(0.005);
  expectClose([absorbedPower], [(2 * Math.PI * 1e-4) / (343 * 1.204)], 1e-3);
});

test("a step in area reflects as plane waves do, whatever drives the inlet", async () => {
  const mesh = quarterOf(
    [
      [0, 0],
      [0.01, 0, "in"],
      [0.01, 0.02],
      [0.02, 0.02],
      [0.02, 0.06],
      [0, 0.06, "out"],
    ],
    0.02,
  );
  const boundary = { ...ENDS, in: { type: "velocity", value: 1 } };
  const { transmissionLoss } = await first({ ...DUCT, mesh, boundary, frequencies: 100, order: 2 });
  expect(transmissionLoss).toBeCloseTo(10 * Math.log10(25 / 16), 1);
});

test.each([
  ["air", 0.004, 4000, 1.81e-5 / 1.204, 343, 0.4 / Math.sqrt(0.71), { method: "dense" }],
  ["water", 0.0003, 60000, 1.002e-3 / 998, 1482, 0.007 / Math.sqrt(7), { method: "fmm" }],
])(
  "the walls of a pipe of %s attenuate as Kirchhoff found",
  async (medium, radius, frequencies, nu, speed, thermal, options) => {
    const boundary = { ...ENDS, wall: LOSSY };
    const entry = await first(
      { ...DUCT, mesh: pipe(radius, 10 * radius, 2.5 * radius), medium, frequencies, boundary, order: 2 },
      options,
    );
    const alpha = (Math.sqrt(Math.PI * frequencies * nu) * (1 + thermal)) / (radius * speed);
    expectClose([entry.transmissionLoss], [(20 / Math.LN10) * alpha * 10 * radius], 0.04);
  },
);

test("a wall between two regions has a boundary layer on its back too", async () => {
  const mesh = quarterOf(
    [
      [0, 0],
      [0.005, 0, "piston"],
      [0.005, 0.04],
      [0, 0.04, "end"],
    ],
    0.012,
  );
  const common = {
    mesh,
    planes: QUARTER,
    medium: "air",
    frequencies: 3000,
    order: 1,
    points: [[0, 0, 0.03]],
  };
  const at = async (change, wall) =>
    (await first({ ...common, ...change, boundary: { piston: { type: "velocity", value: 1 }, wall } }))
      .points[0];
  const [lossy, plain] = [await at({ domain: "interior" }, LOSSY), await at({ domain: "interior" }, "rigid")];
  const behind = await at(
    { regions: [{ name: "bore", at: [0.001, 0.001, 0.02], speed: 343, density: 1.204 }] },
    LOSSY,
  );
  expect(abs(divide(subtract(behind, lossy), subtract(plain, lossy)))).toBeLessThan(0.01);
});

// The layers on its two faces displace the volume (1 + i)δ/2 times its area each, which is a dipole.
test.each([1, 3])(
  "a sheet that slides in its own plane drags its boundary layers along, at order %i",
  async (order) => {
    const [radius, omega] = [0.2, 200 * Math.PI];
    const { farField } = await first({
      ...{
        mesh: faceted(disc(radius, 1)),
        medium: { speed: 3430, density: 1.204, viscosity: 1.81e-5, specificHeatRatio: 1, prandtlNumber: 1 },
      },
      ...{ frequencies: 100, order, farField: [[1, 0, 0]] },
      boundary: {
        default: { type: "velocity", thin: true, losses: true, motion: { translation: [1, 0, 0] } },
      },
    });
    const volume = 1.5 * Math.sqrt(3) * radius ** 2 * Math.sqrt((2 * 1.81e-5) / (1.204 * omega));
    const size = (-1.204 * omega ** 2 * volume) / (4 * Math.PI * 3430);
    expectClose(farField[0], [size, size], 0.02);
  },
);

test("both faces of a sheet lose heat and momentum to a wave that runs along it", async () => {
  const [radius, frequency] = [0.1, 500];
  const { absorbedPower } = await first({
    ...{ mesh: disc(radius, 2), medium: "air", frequencies: frequency, order: 2 },
    boundary: { default: { ...LOSSY, thin: true } },
    sources: [{ type: "plane", direction: [1, 0, 0] }],
  });
  const omega = 2 * Math.PI * frequency;
  const depth = Math.sqrt((2 * 1.81e-5) / (1.204 * omega)) * (1 + 0.4 / Math.sqrt(0.71));
  expectClose([absorbedPower], [(2 * Math.PI * radius ** 2 * omega * depth) / (4 * 1.204 * 343 ** 2)], 0.02);
});

test("a pipe that is a sheet has the losses of a solid one", async () => {
  const at = async (change, wall) => {
    const mesh = quarterOf(
      [
        [0, 0],
        [0.01, 0, "piston"],
        [0.01, 0.04],
        [0, 0.04, "end"],
      ],
      0.012,
    );
    const boundary = { default: { type: "rigid", ...change.sheet }, wall: { ...wall, ...change.sheet } };
    const common = { mesh, planes: QUARTER, medium: "air", frequencies: 2500, order: 2, boundary };
    const sources = [{ type: "point", position: [0, 0, 0.005] }];
    return (await first({ ...common, domain: change.domain, sources })).absorbedPower;
  };
  expectClose([await at({ sheet: { thin: true } }, LOSSY)], [await at({ domain: "interior" }, LOSSY)], 0.05);
});

test("the cut-on of a circle and of a rectangle, however they lie", () => {
  const cutOn = ({ vertices, triangles }) =>
    cutOnOf(
      Array.from({ length: triangles.length / 3 }, (_, at) =>
        [0, 1, 2].map((corner) => vectorAt(vertices, triangles[3 * at + corner])),
      ),
    );
  expectClose([cutOn(turned(disc(2, 8)))], [1.8412 / 2], 3e-3);
  expectClose(
    [cutOn(turned(filtered(box([0.05, 3, 1], [1, 1, 1]), ([, , z]) => z > 0.49)))],
    [Math.PI / 3],
    1e-3,
  );
});

test.each([
  [{ frequencies: [500, 11000] }, /cut-on at 10[01]00 Hz, the duct at "(in|out)"/],
  [
    {
      mesh: quarterOf(
        [
          [0, 0],
          [0.01, 0, "in"],
          [0.02, 0.02],
          [0, 0.02, "out"],
        ],
        0.02,
      ),
    },
    /not a flat cut square/,
  ],
  [
    { frequencies: 2, boundary: { ...ENDS, wall: LOSSY }, mesh: pipe(0.005, 0.02, 0.01) },
    /is 9.9 mm across.*over 10% off below 4.\d Hz/,
  ],
])("duct %# is warned of: $1", async (change, message) => {
  const { warnings } = await prepared({ ...change });
  expect(warnings.filter((warning) => message.test(warning))).not.toEqual([]);
  expect((await prepared({})).warnings.filter((warning) => message.test(warning))).toEqual([]);
});

test.each([
  [{ domain: "exterior" }, /does not close a duct.*"domain": "interior"/],
  [{ boundary: { in: ENDS.in } }, /outlet: "out" must only let sound out/],
  [{ transmissionLoss: { inlet: "out", outlet: "in" } }, /inlet: "out" sends in no sound/],
  [{ transmissionLoss: { inlet: "in", outlet: "ot" } }, /no group "ot"/],
  [{ boundary: { ...ENDS, wall: { type: "velocity", value: 1 } } }, /so does "wall"/],
  [{ sources: [{ type: "point", position: [0, 0, 0.03] }] }, /Remove "sources"/],
])("the transmission loss with %j is refused", async (change, message) => {
  await expect(prepared(change)).rejects.toThrow(message);
});
