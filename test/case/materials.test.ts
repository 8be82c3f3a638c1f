import { expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { absorbingAdmittance, liningAdmittance } from "../../src/case/absorbers.js";
import { readAssignment } from "../../src/case/conditions.js";
import { readMedium, waveIn } from "../../src/case/media.js";
import { type Reading, valueAt } from "../../src/case/spectrum.js";
import { abs, add, divide, multiply, scale, subtract } from "../../src/linalg/complex.js";
import { solveSection } from "../../src/planar/section/index.js";
import { expectClose } from "../support/close.js";

function readingOf(frequencies = [1000], text = ""): Reading {
  return {
    readFile: async () => Buffer.from(text),
    timeConvention: "-iwt",
    frequencies,
    warnings: [],
  };
}

const BALL = { mesh: { shape: "sphere", radius: 0.01, level: 0 }, frequencies: 1000 } as const;
const WAVE = { sources: [{ type: "plane", direction: [1, 0, 0] }] } as const;
const prepared = (change) => prepare({ ...BALL, ...WAVE, ...change });

test("a porous fluid follows Miki's fit, in the form that has f/σ in m³/Mg", async () => {
  const { k, density } = waveIn(await readMedium({ flowResistivity: 10000 }, "foam", readingOf()), 1000);
  const [a, b] = [100 ** -0.632, 100 ** -0.618];
  expectClose(scale(k, 343 / (2000 * Math.PI)), [1 + 7.81 * b, 11.41 * b], 2e-3);
  expectClose(scale(divide(density, k), (2000 * Math.PI) / (343 * 1.204)), [1 + 5.5 * a, 8.43 * a], 2e-3);
});

test("far below its range a porous fluid is warned of, and neither it nor a lining gives out energy", async () => {
  const reading = readingOf([0.1, 1000]);
  const porous = await readMedium({ flowResistivity: 50000 }, "foam", reading);
  expect(reading.warnings).toEqual([
    expect.stringMatching(/from 500 to 50000 Hz, and is extrapolated below/),
  ]);
  for (const frequency of [0.1, 1, 10, 40, 60, 300]) {
    const { k, density } = waveIn(porous, frequency);
    const compliance = divide(multiply(k, k), density);
    expect(Math.min(density[1], compliance[1] / abs(compliance) + 1e-12)).toBeGreaterThan(0);
    expect(liningAdmittance({ porous, thickness: 0.001, gap: 0 }, frequency)[0]).toBeGreaterThan(0);
  }
});

test("a lining before a gap has the impedance that the layer's transfer matrix gives", async () => {
  const porous = await readMedium({ flowResistivity: 8000 }, "foam", readingOf());
  const { k, density } = waveIn(porous, 500);
  const Z = divide(scale(density, 1000 * Math.PI), k);
  const [x, y] = scale(k, 0.03);
  const tan = scale([Math.sin(2 * x), Math.sinh(2 * y)], 1 / (Math.cos(2 * x) + Math.cosh(2 * y)));
  const behind: [number, number] = [0, (343 * 1.204) / Math.tan((1000 * Math.PI * 0.05) / 343)];
  const turned = multiply([0, 1], tan);
  const front = multiply(
    Z,
    divide(subtract(behind, multiply(Z, turned)), subtract(Z, multiply(behind, turned))),
  );
  expectClose(divide([1, 0], liningAdmittance({ porous, thickness: 0.03, gap: 0.05 }, 500)), front, 1e-12);
});

test.each([0.01, 0.4, 0.95])("a wall absorbs %d of a diffuse field, summed over its angles", (alpha) => {
  const beta = absorbingAdmittance(alpha, "random");
  const cosines = Array.from({ length: 20000 }, (_, at) => (at + 0.5) / 20000);
  const sum = cosines.reduce((all, c) => all + 2 * c * (1 - ((c - beta) / (c + beta)) ** 2), 0);
  expect(sum / cosines.length).toBeCloseTo(alpha, 5);
});

test("in a tube, a wall reflects what its coefficient leaves, and a lining as its admittance says", async () => {
  const k = (1000 * Math.PI) / 343;
  const reflection = async (end) => {
    const { results } = await solveSection({
      ...{
        polygon: [
          [0, 0],
          [0.2, 0],
          [0.2, 0.1],
          [0, 0.1],
        ],
        edges: ["a", "end", "b", "piston"],
      },
      ...{ domain: "interior", medium: "air", frequencies: 500, accuracy: false },
      boundary: { end, piston: { type: "velocity", value: 1 } },
      points: [
        [0.2, 0.05],
        [0.2 - Math.PI / (2 * k), 0.05],
      ],
    });
    const [near, far] = results[0].points as [number, number][];
    const turned = multiply([0, 1], far);
    return divide(subtract(near, turned), add(near, turned));
  };
  expectClose(await reflection({ type: "absorption", value: 0.36, incidence: "normal" }), [0.8, 0], 1e-4);
  const porous = await readMedium({ flowResistivity: 9000 }, "foam", readingOf());
  const beta = scale(liningAdmittance({ porous, thickness: 0.04, gap: 0 }, 500), 343 * 1.204);
  const lined = await reflection({ type: "lining", flowResistivity: 9000, thickness: 0.04 });
  expectClose(lined, divide(subtract([1, 0], beta), add([1, 0], beta)), 1e-4);
});

test.each([
  ["f,Absorption coefficient\n500,0.2\n1500,0.4", 0.3],
  ["Frequency (Hz);α [-]\n500;0,2\n1500;0,4", 0.3],
  ["Absorption coefficient of a carpet\n500 0.2\n1500 0.4", 0.3],
  ["f,absorption (%)\n500,20\n1500,40", 0.3],
  ["f,alpha\n500,20\n1500,40", /from 0 to 1, and 30 will not do/],
  [
    "f,Z (Pa s/m)\n500,0.2\n1500,0.4",
    /holds an impedance, but the key takes an absorption coefficient, from 0 to 1/,
  ],
  ["f,Reflection factor\n500,0.2\n1500,0.4", /holds a reflection factor/],
  ["500,0.2,0.1\n1500,0.4,0.1", /has a second part/],
])("the table %j of absorption gives %s", async (text, expected) => {
  const reading = readingOf([1000], text);
  const read = readAssignment(
    { type: "absorption", value: { table: "a.csv" }, incidence: "random" },
    "wall",
    reading,
  );
  if (expected instanceof RegExp) return expect(read).rejects.toThrow(expected);
  const { condition } = await read;
  expectClose("value" in condition ? valueAt(condition.value, 1000) : [], [expected, 0], 1e-12);
  expect(reading.warnings).toEqual([]);
});

test("a fluid may be named, and what is given beside the name wins", async () => {
  const boundary = { sphere: { type: "fluid", material: "air", speed: 345 } };
  const { model } = await prepared({ medium: "Seawater", boundary });
  const waves = model.regions.map(({ medium }) => waveIn(medium, 1 / (2 * Math.PI)));
  expectClose(
    waves.flatMap(({ k, density }) => [1 / k[0], density[0]]),
    [1500, 1026, 345, 1.204],
    1e-12,
  );
  expect((await prepared({ medium: "air" })).model).toEqual((await prepared({})).model);
});

const LOSSY = { default: { type: "rigid", losses: true } };

test.each([
  [{ medium: "watr" }, /"air", "water", "seawater"/],
  [{ boundary: { sphere: { type: "fluid", speed: 300 } } }, /sphere.density: this is missing/],
  [
    { medium: "water", boundary: { sphere: { type: "lining", flowResistivity: 1e4, thickness: 0.1 } } },
    /pores full of air/,
  ],
  [
    { boundary: { sphere: { type: "absorption", value: 0.5 } } },
    /incidence: this is missing.*tube.*reverberation/,
  ],
  [{ boundary: { sphere: { type: "absorption", value: 1.05, incidence: "normal" } } }, /1.05 will not do/],
  [{ boundary: LOSSY, order: 0 }, /order 0 does not have/],
  [
    { boundary: LOSSY, medium: { speed: 1400, density: 900, viscosity: 0.1 } },
    /give its "specificHeatRatio", "prandtlNumber"/,
  ],
])("%j is refused", async (change, message) => {
  await expect(prepared(change)).rejects.toThrow(message);
});

test.each([
  [{ type: "absorption", value: 1.05, incidence: "random" }, /at most 0.951/],
  [{ type: "lining", flowResistivity: 10, thickness: 0.05 }, /extrapolated above.*kPa/],
  [{ type: "lining", flowResistivity: 1e4, thickness: 50 }, /50 m deep/],
])("%j is warned of", async (sphere, message) => {
  expect((await prepared({ boundary: { sphere } })).warnings).toEqual([expect.stringMatching(message)]);
});
