import { expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { Sweep } from "../../src/acoustics/sweep.js";
import { divide } from "../../src/linalg/complex.js";
import {
  addScaled,
  complexArray,
  dot,
  entry,
  fromPairs,
  relativeError,
} from "../../src/linalg/complex-array.js";
import { rationalWeights } from "../../src/linalg/rational.js";
import { UNIT_MEDIUM } from "../../src/validation/solved.js";
import { backend, planeAlong, pointAt, run } from "../support/solving.js";

const BALL = {
  mesh: { shape: "sphere", level: 0 },
  allowCoarse: true,
  frequencies: { from: 0.2, to: 1.7, count: 31 },
};
const ARC = { type: "arc", count: 6 };

const numbersOf = (entry, key) => [entry[key] ?? []].flat(2);

/** Holds an interpolated sweep to the plain one in each of `keys`, and returns both. */
async function compared(input, keys, mostSolves) {
  const [plain, fitted] = [await run(input), await run({ ...input, interpolate: true })];
  expect(fitted.results.map(({ frequency, source }) => [frequency, source])).toEqual(
    plain.results.map(({ frequency, source }) => [frequency, source]),
  );
  for (const [at, truth] of plain.results.entries()) {
    for (const key of keys) {
      const [own, exact] = [fitted.results[at], truth].map((each) => numbersOf(each, key));
      expect(exact.length, key).toBeGreaterThan(0);
      if (exact.some(Boolean))
        expect(relativeError(own, exact), `${key} at ${truth.frequency}`).toBeLessThan(0.01);
      else expect(own.some(Boolean)).toBe(false);
    }
  }
  const solved = fitted.results.filter(({ interpolated, source }) => !interpolated && source === 0);
  expect(solved.length).toBeLessThanOrEqual(mostSolves);
  return { plain: plain.results, fitted: fitted.results };
}

test("the weights find a sharp pole from its flanks", () => {
  const poles = [
    [0.37, -1e-3],
    [2, -1],
  ];
  const at = (x) => fromPairs([[1, x], ...poles.map(([re, im]) => divide([1, 0], [x - re, -im]))]);
  const places = [-1, -0.7, -0.4, -0.1, 0.2, 0.5, 0.8, 1];
  const samples = places.map(at);
  const gram = fromPairs(samples.flatMap((u) => samples.map((v) => dot(u, v))));
  const weights = rationalWeights(gram, [Float64Array.from(places, (x) => x - 0.37)]);
  const sum = complexArray(3);
  for (const [index, u] of samples.entries()) addScaled(sum, entry(weights, index), u);
  // The peak is over a hundred times any sample.
  expect(relativeError(sum, at(0.37))).toBeLessThan(0.05);
});

test("a lossless room keeps every resonance and every null", async () => {
  const { plain } = await compared(
    {
      mesh: { shape: "box", size: [4, 3.1, 2.5], divisions: [2, 2, 2] },
      allowCoarse: true,
      domain: "interior",
      frequencies: { from: 0.4, to: 1.7, count: 53 },
      sources: [pointAt([1.2, 0.9, 0.7])],
      points: [[-1.3, -1, -0.6]],
    },
    ["points"],
    25,
  );
  const levels = plain.map(({ soundPressureLevel: [level] }) => level);
  expect(
    levels.filter((level, at) => level > levels[at - 1] && level > levels[at + 1]).length,
  ).toBeGreaterThan(3);
});

test("a notch in a table is followed, though no first solve falls in it", async () => {
  const table = [
    [0.2, 3],
    [0.6, 1, 1],
    [1.05, 2],
    [1.1, 0.2],
    [1.15, 2],
    [1.7, 5, -2],
  ];
  const boundary = { default: { type: "impedance", value: { table } } };
  const input = { ...BALL, boundary, sources: [planeAlong([1, 0, 0])], farField: ARC };
  await compared(input, ["farField", "absorbedPower", "scatteringCrossSection"], 20);
});

test("the kinks and zeros of a lone drive cost no solve, and two drives are followed too", async () => {
  const table = [
    [0.2, 0],
    [0.5, 0],
    [0.6, 1, 1],
    [1.05, 2],
    [1.1, 0.2],
    [1.15, 2],
    [1.7, 5, -2],
  ];
  const input = {
    ...BALL,
    boundary: { default: { type: "velocity", value: { table } } },
    points: [[2, 0, 0]],
  };
  await compared(input, ["points", "radiatedPower"], 8);
  await compared({ ...input, sources: [planeAlong([0, 1, 0])] }, ["points"], 24);
});

test("the flight of a wave to a distant body costs no solve, in any order of the frequencies", async () => {
  const frequencies = [...Array.from({ length: 20 }, (_, at) => 1.5 - at / 15), 1.5, 0.9];
  const sources = [planeAlong([1, 0, 0]), pointAt([0, 3, 0])];
  await compared(
    { mesh: { ...BALL.mesh, centre: [300, 0, 0] }, frequencies, sources, farField: ARC },
    ["farField"],
    12,
  );
});

test("a driver's motor acts on the interpolated field", async () => {
  const motor = { Re: 5.6, Le: 4e-4, Bl: 6.5, Mmd: 0.009, Cms: 9e-4, Rms: 1.1 };
  const { plain, fitted } = await compared(
    {
      mesh: { shape: "box", size: [0.2, 0.2, 0.2], divisions: [2, 2, 2] },
      medium: "air",
      frequencies: { from: 20, to: 300, count: 24, spacing: "log" },
      drivers: [
        { name: "front", groups: ["zmax"], axis: [0, 0, 1], ...motor },
        { name: "side", groups: ["xmax"], axis: [1, 0, 0], ...motor },
      ],
      points: [[0, 0, 1]],
    },
    ["points", "radiatedPower"],
    10,
  );
  for (const [at, { driver }] of plain.entries())
    expect(relativeError(fitted[at].driver.impedance, driver.impedance)).toBeLessThan(0.01);
});

test("with auto, the order rises where it must, and an entry's estimate covers its distance from a fine solve", async () => {
  const frequencies = { from: 0.2, to: 2.5, count: 24 };
  const input = {
    mesh: { shape: "sphere", level: 1 },
    frequencies,
    sources: [planeAlong([1, 0, 0])],
    points: [
      [3, 0, 0],
      [-3, 1, 0],
    ],
  };
  const { results } = await run({ ...input, order: "auto", accuracy: 0.02, interpolate: 0.002 });
  const unsolved = results.filter(({ interpolated }) => interpolated);
  expect(new Set(unsolved.map(({ order }) => order))).toEqual(new Set([0, 1]));
  const some = unsolved.filter((_, at) => at % 5 === 0);
  const fine = await run({ ...input, frequencies: some.map(({ frequency }) => frequency), order: 2 });
  for (const [at, { points, estimatedError, interpolationError }] of some.entries()) {
    expect(interpolationError).toBeLessThanOrEqual(0.002);
    expect(estimatedError).toBeLessThan(0.022);
    expect(relativeError(points.flat(), fine.results[at].points.flat())).toBeLessThan(2 * estimatedError);
  }
});

test("the ripple of constant panels is let go with a warning, but not while the fit still gains", async () => {
  const input = { ...BALL, frequencies: { from: 0.2, to: 6, count: 50 }, accuracy: 0.9 };
  const ear = {
    ...input,
    hrtf: { left: [0, 1, 0] },
    points: [
      [0, 9, 0],
      [9, 0, 0],
    ],
  };
  const hasRipple = ({ warnings = [] }) => warnings.some((warning) => warning.includes("ripple"));
  expect((await run({ ...ear, interpolate: 1e-3 })).results.some(hasRipple)).toBe(false);
  const unsolved = (await run({ ...ear, interpolate: 1e-7 })).results.filter(
    ({ interpolated }) => interpolated,
  );
  expect(unsolved.length).toBeGreaterThan(20);
  expect(unsolved.map(hasRipple)).toEqual(
    unsolved.map(({ interpolationError }) => interpolationError > 1e-7),
  );
  expect(unsolved.some(hasRipple)).toBe(true);
});

test.each([
  [60, 0.03, 0.02],
  [100, 0.03, 0.02],
  [20, 0.1, 0.01],
])("%i weak poles, which the fit and its rivals miss alike, are followed", async (count, height, width) => {
  const frequencies = { from: 0.1, to: 1.1, count: 200 };
  const job = await prepare({
    ...{ mesh: { shape: "sphere", level: 1 }, medium: UNIT_MEDIUM, sources: [planeAlong([1, 0, 0])] },
    ...{ frequencies, order: 0, accuracy: false, interpolate: 0.01 },
  });
  const sweep = new Sweep(job, { backend });
  const solved = await sweep.solve(1, {});
  const [field] = solved.fields;
  let seed = 1;
  const random = () => {
    seed = (seed * 16807) % 2147483647;
    return seed / 2147483647;
  };
  const poles = Array.from({ length: count }, () => [
    0.1 + random(),
    field.pressure.map(() => random() - 0.5),
  ]);
  const pressureAt = (frequency) => {
    const pressure = field.pressure.slice();
    for (const [pole, mode] of poles)
      addScaled(pressure, divide([height * width, 0], [frequency - pole, width]), mode);
    return pressure;
  };
  const errors = [];
  const store = {
    recall: (frequency) => ({
      ...solved,
      frequency,
      fields: [{ ...field, pressure: pressureAt(frequency) }],
    }),
    keep({ frequency, fields }) {
      errors.push(relativeError(fields[0].pressure, pressureAt(frequency)));
      return () => {};
    },
  };
  await sweep.run(job, store, {});
  expect(errors.length).toBeGreaterThan(150);
  expect(Math.max(...errors)).toBeLessThan(0.01);
});

test("a short list is simply solved, and an error that is no fraction is refused", async () => {
  const input = { ...BALL, sources: [planeAlong([1, 0, 0])], interpolate: true };
  for (const frequencies of [[1], [1, 1.1], [1, 1.1, 1.2]])
    expect((await run({ ...input, frequencies })).results.map(({ interpolated }) => interpolated)).toEqual(
      frequencies.map(() => undefined),
    );
  for (const interpolate of [0, 5, "yes"])
    await expect(run({ ...input, interpolate })).rejects.toThrow(/interpolate/);
});
