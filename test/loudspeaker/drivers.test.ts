import { describe, expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { baffledPiston } from "../../src/reference/radiation.js";
import { quarterOf, unfolded } from "../../src/validation/revolved.js";
import { expectClose } from "../support/close.js";
import { shifted } from "../support/meshes.js";
import { run } from "../support/solving.js";

const MOTOR = { Re: 5.6, Le: 4e-4, Bl: 6.5, Mmd: 0.009, Cms: 9e-4, Rms: 1.1 };
const RADIATOR = { Mmd: 0.03, Cms: 1e-3, Rms: 0.8 };
const QUARTER = ["x", "y"].map((axis) => ({ axis, symmetry: true }));
const UP = [0, 0, 1];
const DISC = { mesh: { shape: "disc", radius: 0.065, rings: 2 }, planes: [{ axis: "z" }], frequencies: 300 };

const inAir = (input, options) => run({ medium: "air", ...input }, options);
const size = (z) => Math.hypot(...z);
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];

test("the closed forms of pistons match tabulated values, and a sum of point sources", () => {
  const piston = baffledPiston({ k: 1, characteristicImpedance: 1 / Math.PI });
  // J₁(2) = 0.576724808 and H₁(2) = 0.646763728.
  expectClose(piston.impedance(), [1 - 0.576724808, -0.646763728], 1e-8);
  const cells = Array.from({ length: 20 * 16 }, (_, at) => {
    const [r, angle] = [Math.sqrt(((at >> 4) + 0.5) / 20), (at * Math.PI) / 8];
    return [r * Math.cos(angle), r * Math.sin(angle)];
  });
  const sum = [0, 0];
  for (const [x, y] of cells) {
    for (const [u, v] of cells) {
      const r = Math.hypot(x - u + 2.5, y - v);
      sum[0] += Math.sin(r) / r / (2 * cells.length ** 2);
      sum[1] -= Math.cos(r) / r / (2 * cells.length ** 2);
    }
  }
  expectClose(piston.mutualImpedance(2.5), sum, 1e-3);
});

test("a motor in a baffle takes the power that it spends, in either time convention, and is silent behind", async () => {
  const input = {
    ...DISC,
    drivers: [{ groups: ["disc"], ...MOTOR }],
    speaker: { ports: [{ at: [0, 0, 0.01] }] },
    order: 1,
  };
  const [minus] = (await inAir(input)).results;
  const [plus] = (await inAir({ ...input, timeConvention: "+iwt" })).results;
  const { impedance, velocity, excursion } = plus.driver;
  const current = 2.83 / size(impedance);
  const lost = current ** 2 * MOTOR.Re + (MOTOR.Rms * size(velocity) ** 2) / 2;
  expect((current ** 2 * impedance[0] - lost) / plus.radiatedPower).toBeCloseTo(1, 3);
  expectClose(times(excursion, [0, 2 * Math.PI * 300]), velocity, 1e-12);
  const complexOf = ({ driver: { estimatedError, ...state }, polars }) =>
    [...Object.values(state), polars.vertical].flat(2);
  expectClose(
    complexOf(minus)
      .filter((part) => part !== null)
      .map((part, at) => (at % 2 ? -part : part)),
    complexOf(plus).filter((part) => part !== null),
    1e-12,
  );
  expect(plus.polars.vertical.filter(Boolean).length).toBe(37);
  const k = (2 * Math.PI * 300) / 343;
  const exact = baffledPiston({ k, radius: 0.065, velocity: minus.driver.velocity });
  const flight = [2 * Math.cos(2 * k), -2 * Math.sin(2 * k)];
  expectClose(minus.polars.horizontal[35], times(exact.pressure(2), flight), 1e-3);
  const step = exact.pressure(0.01001).map((part, at) => (part - exact.pressure(0.00999)[at]) / 2e-5);
  expect((plus.portSpeeds[0] * 1.204 * 343 * k) / size(step)).toBeCloseTo(1, 2);
  // The sound power is a mean over the whole sphere, of which half is silent.
  const power = (4 * Math.PI * (20e-6 * 10 ** (plus.spinorama.soundPower / 20)) ** 2) / (1.204 * 343);
  expect(power / plus.radiatedPower).toBeCloseTo(1, 2);
});

test("the surface values of an entry are those of all its moving drivers, and a held one stands still", async () => {
  // biome-ignore format: a profile is one line
  const mesh = quarterOf([[0, 0], [0.02, 0, "inner"], [0.04, 0, "middle"], [0.06, 0, "outer"]], 0.02);
  const drivers = [
    { groups: ["inner"], ...MOTOR, voltage: -1 },
    { groups: ["middle"], ...MOTOR },
    { groups: ["outer"] },
  ];
  const planes = [...QUARTER, { axis: "z", facing: "+" }];
  const { results } = await inAir({ mesh, planes, drivers, frequencies: 60 });
  for (const { driver, surface, source } of results) {
    const moving = driver.excursions.map((x) => times(x, [0, -2 * Math.PI * 60]));
    expectClose(
      surface.velocity.flat(),
      [...mesh.panelGroups].flatMap((group) => moving[group]),
      1e-9,
    );
    expect(size(moving[2])).toBeCloseTo(source === 2 ? 1 : 0, 12);
    expect(Math.min(size(moving[0]), size(moving[1]))).toBeGreaterThan(0);
  }
  // Near the resonance the velocity follows the voltage.
  expect(results.map(({ driver }) => Math.sign(driver.velocity[0]))).toEqual([-1, 1, 1]);
});

describe("a sealed box with a passive radiator", () => {
  const volume = Math.PI * 0.08 ** 2 * 0.16;
  const cylinder = (radius, height, top, bottom) => [
    ...[
      [0, height],
      [0.05, height, top],
      [radius, height],
    ],
    ...[
      [radius, -height],
      [0.05, -height],
      [0, -height, bottom],
    ],
  ];
  const outside = quarterOf(cylinder(0.08, 0.08, "cone", "radiator"), 0.08);
  const common = { planes: QUARTER, frequencies: 45, speaker: { front: [1, 0, 0], step: 10 }, order: 1 };
  const figuresOf = ({ results: [{ driver, polars }] }) => [
    driver.impedance,
    ...driver.excursions,
    polars.horizontal[17],
  ];
  const lumped = (axis) =>
    inAir({
      ...common,
      mesh: outside,
      drivers: [
        { groups: ["cone"], ...MOTOR, rearVolume: volume },
        { groups: ["radiator"], ...RADIATOR, sameBoxAs: "Cone", axis },
      ],
    });

  test("of thin walls, or of solid ones, is as its lumped volume has it", async () => {
    const exact = figuresOf(await lumped(UP));
    const thin = await inAir({
      ...common,
      mesh: outside,
      regions: [{ at: [0.01, 0.01, 0], material: "air" }],
      drivers: [
        { groups: ["cone"], ...MOTOR },
        { groups: ["radiator"], ...RADIATOR, axis: UP },
      ],
    });
    const shell = quarterOf(cylinder(0.09, 0.09, "front", "radiator front"), 0.09);
    const count = outside.vertices.length / 3;
    const solid = await inAir({
      ...common,
      mesh: {
        vertices: Float64Array.of(...outside.vertices, ...shell.vertices),
        triangles: Uint32Array.of(...outside.triangles, ...shell.triangles.map((vertex) => vertex + count)),
        panelGroups: Uint32Array.of(...outside.panelGroups, ...shell.panelGroups.map((group) => group + 3)),
        groups: [...outside.groups, ...shell.groups.map(({ name }) => ({ name: `outer ${name}` }))],
      },
      regions: [{ at: [0.01, 0.01, 0], material: "air" }],
      drivers: [
        { groups: ["outer front", "cone"], ...MOTOR },
        { groups: ["outer radiator front", "radiator"], ...RADIATOR, axis: UP },
      ],
    });
    // The lumped volume lacks the mass of the air in it, which is 2% of the radiator's.
    for (const meshed of [thin, solid]) {
      expect(meshed.drivers.map(({ kind, hasBack }) => `${kind} ${hasBack}`)).toEqual([
        "motor true",
        "passive true",
      ]);
      for (const [at, value] of figuresOf(meshed).entries()) expectClose(value, exact[at], 0.04);
    }
  });

  test("sounds the same whichever way the radiator's axis points", async () => {
    const [up, down] = [figuresOf(await lumped(UP)), figuresOf(await lumped(undefined))];
    expectClose(up.flat(), down.with(2, times(down[2], [-1, 0])).flat(), 1e-6);
  });
});

test("a thin disc in the open carries 8ρa³/3 of air, whole or in a soft plane", async () => {
  const input = {
    ...DISC,
    frequencies: 20,
    drivers: [{ groups: ["disc"], axis: UP }],
    order: "auto",
    accuracy: 0.03,
    points: [UP],
  };
  const [sheet] = (await inAir({ ...input, planes: [], boundary: { disc: { type: "rigid", thin: true } } }))
    .results;
  const [half] = (await inAir({ ...input, planes: [{ axis: "z", type: "soft", symmetry: true }] })).results;
  const exact = [0, -2 * Math.PI * 20 * (8 / 3) * 1.204 * 0.065 ** 3];
  expectClose(sheet.driver.radiationImpedance, exact, 0.03);
  expectClose(half.driver.radiationImpedance, sheet.driver.radiationImpedance, 1e-3);
});

test("a driver beside a plane of symmetry is one of a pair", async () => {
  // biome-ignore format: a profile is one line
  const half = unfolded(quarterOf([[0, 0], [0.05, 0, "cone"]], 0.017), 0);
  const { drivers, results } = await inAir({
    mesh: shifted(half, [0.06, 0, 0]),
    planes: [...QUARTER, { axis: "z", facing: "+" }],
    frequencies: 500,
    drivers: [{ groups: ["cone"] }],
    order: 1,
  });
  expect(drivers).toMatchObject([{ copies: 2, axis: UP, area: expect.closeTo(Math.PI * 0.05 ** 2, 8) }]);
  const piston = baffledPiston({ k: (2 * Math.PI * 500) / 343, radius: 0.05 });
  const exact = piston.impedance().map((part, at) => part + piston.mutualImpedance(0.12)[at]);
  expectClose(results[0].driver.radiationImpedance, exact, 0.005);
});

test('"auto" takes all drivers to one order, and the estimate sees the error of the impedance', async () => {
  // biome-ignore format: a profile is one line
  const mesh = quarterOf([[0, 0], [0.05, 0, "cone"], [0.1, 0, "ring"]], 0.05);
  const light = { ...MOTOR, Mmd: 0.001, Rms: 0.1 };
  const input = {
    ...{ mesh, planes: [...QUARTER, { axis: "z", facing: "+" }], frequencies: 140, points: [[0, 0, 1]] },
    drivers: [{ groups: ["cone"], ...light }, { groups: ["ring"] }],
  };
  const [rough] = (await inAir({ ...input, accuracy: 0.005 })).results;
  const auto = await inAir({ ...input, order: "auto", accuracy: 0.005 });
  const [exact] = (await inAir({ ...input, order: 3 })).results;
  const errorOf = ({ driver }) =>
    size(driver.impedance.map((part, at) => part - exact.driver.impedance[at])) /
    size(exact.driver.impedance);
  expect(rough.warnings).toEqual([expect.stringMatching(/^For the impedance, the estimated error/)]);
  expect(Math.abs(Math.log(rough.driver.estimatedError / errorOf(rough)))).toBeLessThan(Math.log(2));
  expect(errorOf(auto.results[0])).toBeLessThan(0.005);
  expect(new Set(auto.results.map(({ order }) => order)).size).toBe(1);
});

test("a material of Blender's may be a cone", async () => {
  const text =
    "o Plane\nv 0 0 0\nv 0.1 0 0\nv 0.1 0.1 0\nv 0 0.1 0\nusemtl wood\nf 1 2 3\nusemtl Cone\nf 1 3 4\n";
  const input = { ...DISC, mesh: "box.obj", drivers: [{ groups: ["cone"] }] };
  const { model } = await prepare(input, { readFile: async () => Buffer.from(text) });
  expect(model.drivers).toMatchObject([{ name: "Cone", area: expect.closeTo(0.005, 12) }]);
});

const cone = (more) => ({ drivers: [{ groups: ["disc"], ...more }] });
const THIN = { planes: [], boundary: { default: { type: "rigid", thin: true } } };

test.each([
  [cone({ groups: ["disk"] }), /drivers\[0\]\.groups: the mesh has no group "disk"/],
  [{ drivers: [{ groups: ["disc"] }, { groups: ["1"] }] }, /part of drivers\[0\] already/],
  [{ ...cone(), boundary: { disc: { type: "velocity", value: 1 } } }, /cannot be "velocity" too/],
  [{ ...cone(), sources: [{ type: "point", position: [0, 0, 1] }] }, /Remove "sources"/],
  [cone({ axis: [1, 0, 0] }), /axis: it lies along the cone/],
  [cone({ axis: [0, 0, 0] }), /axis: a direction cannot be/],
  [cone({ voltage: 2 }), /voltage: there is no motor/],
  [cone({ rearVolume: 0.01 }), /rearVolume: a driver with no parameters/],
  [cone({ ...RADIATOR, sameBoxAs: "woofer" }), /no driver "woofer" with a "rearVolume"/],
  [{ ...THIN, ...cone() }, /faces both ways, so give "axis"/],
  [{ ...THIN, ...cone({ ...MOTOR, axis: UP, rearVolume: 0.01 }) }, /the back of the cone is meshed/],
  [{ ...cone(), speaker: { up: [0, 0, -1] } }, /speaker\.up/],
  [{ sources: [{ type: "plane", direction: UP }], speaker: {} }, /a plane wave has no spinorama/],
])("fault %# is refused", async (changes, message) => {
  await expect(prepare({ ...DISC, ...changes })).rejects.toThrow(message);
});

// biome-ignore format: a profile is one line
const CUT = { mesh: quarterOf([[0, 0], [0.05, 0, "disc"]], 0.05), planes: [{ axis: "x" }, QUARTER[1], { axis: "z", facing: "+" }] };

test.each([
  [cone({ ...MOTOR, rearVolume: 8 }), /rearVolume: 8 looks like litres/],
  [cone({ ...MOTOR, Sd: 0.0266 }), /meshed cone has 0\.0133 m².*6 dB too low/],
  [cone(RADIATOR), /nothing drives the back/],
  [{ ...CUT, ...cone() }, /ends at the plane x = 0.*"symmetry": true/],
  [{ ...cone(), speaker: { front: [0, 0, -1] } }, /speaker\.front: it points behind a plane/],
  [
    {
      ...cone({ groups: ["sphere"], axis: UP }),
      mesh: { shape: "sphere", radius: 3, level: 0 },
      planes: [],
      frequencies: 1,
      speaker: {},
    },
    /no fluid reaches 144 of the 144/,
  ],
])("doubt %# is warned of", async (changes, message) => {
  const { warnings, outputs } = await prepare({ ...DISC, ...changes });
  expect([...warnings, ...outputs.warnings]).toEqual([expect.stringMatching(message)]);
});
