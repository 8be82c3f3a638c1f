import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expandPoints } from "../../src/case/point-sets.js";
import { diffuseField, equalised, solidAngles } from "../../src/hrtf/diffuse-field.js";
import { impulseResponses, impulseWarnings } from "../../src/hrtf/impulse.js";
import { headSpectra } from "../../src/hrtf/spectra.js";
import { vectorAt } from "../../src/linalg/vector3.js";
import { solveWithReport, toCsv, toSofa } from "../../src/node/index.js";
import { expectClose } from "../support/close.js";
import { scratchFolder } from "../support/command.js";
import { testNeeding } from "../support/needs.js";

const series = (step, count, first = 1) => Array.from({ length: count }, (_, at) => step * (first + at));
const { coordinates } = expandPoints({ type: "sphere", radius: 2, step: 15 }, "points");
const GLOBE = Array.from({ length: coordinates.length / 3 }, (_, at) => vectorAt(coordinates, at));

/** A made-up result, in which each ear hears the echoes [gain, seconds] that `echoesOf` gives. */
function resultOf(frequencies, echoesOf, { positions = [[2, 0, 0]], timeConvention = "-iwt" } = {}) {
  const sign = timeConvention === "-iwt" ? 1 : -1;
  const heard = (frequency, echoes) =>
    [Math.cos, Math.sin].map((wave) =>
      echoes.reduce((sum, [gain, t]) => sum + gain * wave(sign * 2 * Math.PI * frequency * t), 0),
    );
  return {
    ...{ timeConvention, positions, headCentre: [0, 0, 0] },
    sources: [0.09, -0.09].map((y) => ({ type: "point", position: [0, y, 0] })),
    results: frequencies.flatMap((frequency) =>
      [0, 1].map((source) => ({
        ...{ frequency, source, converged: true },
        hrtf: positions.map((point) => heard(frequency, echoesOf(point, source))),
      })),
    ),
  };
}

const pulse = (length, at, gain = 1) => Array.from({ length }, (_, n) => (n === at ? gain : 0));

test.each([
  ["an even length", 48_000, series(150, 160), "-iwt"],
  ["the other time factor", 48_000, series(150, 160), "+iwt"],
  ["an odd length, from a sweep that goes further", 44_100, series(100, 240), "-iwt"],
  ["a sweep without its lowest bins", 48_000, series(100, 238, 3), "-iwt"],
  ["uneven frequencies", 48_000, series(100, 240).filter((_, at) => at % 5 !== 2), "-iwt"],
])("an early and a late arrival each give one sample: %s", (_, rate, frequencies, timeConvention) => {
  const result = resultOf(frequencies, (_, ear) => [ear ? [0.5, 19 / rate] : [2, -12 / rate]], {
    timeConvention,
  });
  const { samples, length, delay } = impulseResponses(headSpectra(result), rate);
  expectClose(samples, [...pulse(length, delay - 12, 2), ...pulse(length, delay + 19, 0.5)], 1e-9);
  expect(impulseWarnings(frequencies, rate)).toEqual([]);
});

test("a short sweep whose step does not divide the rate keeps its gain and delay, and nothing above its end", () => {
  const frequencies = series(130, 100);
  const { samples, length, delay } = impulseResponses(
    headSpectra(resultOf(frequencies, () => [[1, 3e-4]])),
    44_100,
  );
  const spectrumAt = (f) =>
    [Math.cos, Math.sin].map((wave) =>
      samples
        .subarray(0, length)
        .reduce((sum, h, n) => sum + h * wave(2 * Math.PI * f * ((n - delay) / 44_100 - 3e-4)), 0),
    );
  for (const f of [0, 777, 5000, 11_000]) expectClose(spectrumAt(f), [1, 0], 2e-3);
  expectClose(spectrumAt(14_000), [0, 0], 2e-3, 1);
  expect(impulseWarnings(frequencies, 44_100)).toEqual([expect.stringContaining("nothing above 13000 Hz")]);
  expect(impulseWarnings(series(1000, 24), 48_000)).toEqual([expect.stringContaining("1000 Hz apart")]);
});

test("the diffuse field is weighed by solid angle: z² has the mean 1/3", () => {
  const spectra = headSpectra(resultOf([100], ([, , z]) => [[z / 2, 0]], { positions: GLOBE }));
  expect(diffuseField(spectra, solidAngles(GLOBE).shares)[0] ** 2).toBeCloseTo(1 / 3, 2);
});

test("equalisation takes out an echo that all directions share, and keeps the differences between the ears", () => {
  // The echo is weaker than the sound before it, so the pair has minimum phase, and its inverse is exact.
  const echoesOf = (_, ear) =>
    [1, 0.4].map((gain, at) => [gain * (ear ? 1 : 7), (5 * ear + 2 * at) / 48_000]);
  const spectra = headSpectra(resultOf(series(100, 240), echoesOf));
  const { samples, length, delay } = impulseResponses(equalised(spectra, [[2, 0, 0]]));
  expectClose(samples, [...pulse(length, delay, 7 / 5), ...pulse(length, delay + 5, 1 / 5)], 1e-4);
});

testNeeding(!spawnSync("mysofa2json").error, "libmysofa-utils")(
  "libmysofa reads equalised responses at 44.1 kHz",
  () => {
    const result = resultOf(series(300, 80), (_, ear) => [[3, (4 * ear) / 44_100]], {
      positions: [
        [2, 0, 0],
        [-2, 0, 0],
      ],
    });
    const { bytes, warnings } = toSofa(result, { samplingRate: 44_100, diffuseField: true });
    expect(warnings).toEqual([expect.stringContaining("° from the nearest point")]);
    const path = join(scratchFolder(), "hrtf.sofa");
    writeFileSync(path, bytes);
    const { Variables, Dimensions } = JSON.parse(
      spawnSync("mysofa2json", ["-c", path], { encoding: "utf8" }).stdout,
    );
    expect(Dimensions).toMatchObject({ M: 2, R: 2, N: 147 });
    expect(Variables["Data.SamplingRate"].Values).toEqual([44_100]);
    expectClose(Variables["Data.IR"].Values.slice(0, 294), [...pulse(147, 36), ...pulse(147, 40)], 1e-5);
    expect(() => toSofa(result, { samplingRate: 44.1 })).toThrow("such as 48000");
  },
);

test("the library writes the report and the tables of a mesh in memory", async () => {
  const { sphere } = await import("../../src/mesh/shapes.js");
  const { report, ...result } = await solveWithReport(
    {
      mesh: sphere(0.1, 1),
      frequencies: [100, 200, 100],
      boundary: { default: { type: "velocity", value: 1 } },
      points: [[1, 0, 0]],
    },
    { backend: "wasm", threads: 1, accuracy: false },
  );
  expect(report).toMatch(/^<!doctype html>[\s\S]*id="report">.{1000}/);
  const tables = toCsv(result);
  expect(Object.keys(tables)).toEqual(["results.csv", "points.csv"]);
  expect(tables["points.csv"].split("\r\n")[2]).toContain(`,1,0,0,${result.results[1].points[0]},`);
  expect(() => toSofa(result)).toThrow("no transfer functions");
});
