import { expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { plotterOf } from "../../src/output/report/charts.js";
import type { Outcome } from "../../src/output/report/data.js";
import { normalisedPolars } from "../../src/output/report/loudspeaker.js";
import { placeAmong, resample, traceContours } from "../../src/web/views/contours.js";
import { speakerMaps } from "../../src/web/views/speaker-maps.js";
import { run } from "../support/solving.js";

test("the contours of a cone are circles, and end where the values do", () => {
  const values = new Float32Array(41 * 41).map((_, at) =>
    at < 41 * 20 ? Number.NaN : Math.hypot((at % 41) - 20, Math.floor(at / 41) - 20),
  );
  let length = 0;
  traceContours({ columns: 41, rows: 41, values }, 7.5, (level, from, to) => {
    expect(Math.hypot(from[0] - 20, from[1] - 20)).toBeCloseTo(level, 1);
    if (level === 15) length += Math.hypot(from[0] - to[0], from[1] - to[1]);
  });
  expect(length).toBeCloseTo(15 * Math.PI, 1);
});

test("a grid with uneven knots is resampled linearly", () => {
  const grid = { columns: 3, rows: 2, values: Float32Array.of(1, 2, 10, 101, 102, 110) };
  const across = [1, 1.5, 4, 10].map((value) => placeAmong([1, 2, 10], value));
  expect([...resample(grid, across, [0.25, 1]).values]).toEqual([26, 26.5, 29, 35, 101, 101.5, 104, 110]);
});

test.for(["-iwt", "+iwt"] as const)(
  "what is plotted of a baffled piston is its closed form, for %s",
  async (timeConvention) => {
    const radius = 0.1;
    const frequencies = [0.1, 2].map((ka) => (343 * ka) / (2 * Math.PI * radius));
    const input = {
      medium: "air",
      ...{ mesh: { shape: "disc", radius, rings: 8 }, planes: [{ axis: "z" }], frequencies, timeConvention },
      ...{ drivers: [{ groups: ["disc"] }], speaker: { distance: 20 }, order: 0, accuracy: false },
    } as const;
    const [job, { results }] = [await prepare(input), await run(input)];
    const { sampleOf, ...plotted } = plotterOf(job);
    const samples = results.map(sampleOf);
    const low = (name: string) => samples[0].values[plotted.charts.findIndex((chart) => chart.name === name)];
    const omega = 2 * Math.PI * frequencies[0];
    // The pressure follows the acceleration, which leads the velocity, and the load is a mass.
    const level = 20 * Math.log10((1.204 * omega * radius ** 2) / 2 / Math.SQRT2 / 20e-6);
    expect(low("On axis at 1 m")).toEqual([expect.closeTo(level, 1), expect.closeTo(90, 1)]);
    expect(low("Throat")).toEqual([expect.closeTo(0.1 ** 2 / 2, 3), expect.closeTo(0.8 / (3 * Math.PI), 2)]);
    expect(low("Excursion")[0]).toBeCloseTo(1000 / omega, 3);

    // At ka = 2, the pattern 2 J₁(x)/x is J₁(2) along the baffle.
    const grazing = 20 * Math.log10(0.576725);
    const [{ angles, levels }] = speakerMaps({ ...plotted, referencePressure: 20e-6 } as Outcome, samples);
    expect([angles[0], angles.length, angles[36]]).toEqual([-90, 37, 90]);
    expect(levels[37] - levels[37 + 18]).toBeCloseTo(grazing, 1);
    const [polar] = normalisedPolars(job.outputs, results[1]);
    expect(polar.levels[polar.angles.indexOf(90)]).toBeCloseTo(grazing, 1);
  },
);
