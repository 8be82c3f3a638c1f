import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { unpackReport } from "../../src/output/report/pack.js";
import { sphereScattering } from "../../src/reference/index.js";
import { colourAt } from "../../src/web/views/colours.js";
import { scatteredAlone } from "../../src/web/views/scattered.js";
import { expectClose } from "../support/close.js";
import { browserTest } from "../support/gpu.js";
import { field, press, saved, useBrowser } from "./browser.js";
import { card, keyOf, pixelOf, pointAt, reportFile } from "./reading.js";

const visit = useBrowser();

const SPEED = 343;
const waveNumber = (frequency) => (2 * Math.PI * frequency) / SPEED;

/** This is Rayleigh's echo of a small rigid prolate spheroid along x, from its volume and Lamb's added masses. */
function smallSpheroid(frequency, heading, [a, b]) {
  const e = Math.sqrt(1 - (b / a) ** 2);
  const axial = ((1 - e ** 2) / e ** 3) * (Math.atanh(e) - e);
  const along = Math.cos((heading * Math.PI) / 180) ** 2;
  const dipole = along / (1 - axial) + (1 - along) / (1 - (1 - axial) / 2);
  return 20 * Math.log10(((waveNumber(frequency) ** 2 * a * b * b) / 3) * (1 + dipole));
}

browserTest(
  "a small spheroid's echo is Rayleigh's: against aspect, against frequency and on the map",
  async () => {
    const axes = [0.02, 0.01];
    const path = reportFile({
      mesh: { shape: "spheroid", semiLength: axes[0], radius: axes[1], edge: 0.008 },
      ...{ frequencies: [40, 80, 120], order: 1, accuracy: false, farField: "backscatter" },
      sources: [
        { type: "plane", direction: [0, 0, 1] },
        { type: "plane", direction: { type: "arc", from: 150, to: 0, count: 11 } },
      ],
    });
    const page = await visit(pathToFileURL(path).href, {
      viewport: { width: 1000, height: 1000 },
      flat: true,
    });
    const [byAspect, byFrequency, map] = ["against aspect", "against frequency", "map"].map((name) =>
      card(page, `Target strength ${name}`),
    );
    const expectEcho = async (plot, shown, frequency, heading) =>
      expect((await keyOf(plot, shown))[0]).toBeCloseTo(smallSpheroid(frequency, heading, axes), 1);

    await field(page, "Aspect").fill("6");
    await expectEcho(byAspect, "90°", 120, 90);
    await page.getByLabel(/^Total pressure, 120 Hz · heading 90°/).waitFor();
    await field(page, "Frequency of the curves").fill("0");
    await expectEcho(byFrequency, "40 Hz", 40, 90);
    await pointAt(map, [0.5, 0.2], "click");
    await expectEcho(map, "80 Hz, 30°", 80, 30);
    await expectEcho(byAspect, "At 80 Hz", 80, 30);
    await expectEcho(byFrequency, "At 30°", 80, 30);
    const [upright, level] = await Promise.all(
      [0, 1].map((at) => map.locator(".mark").nth(at).boundingBox()),
    );
    expect((upright.x - level.x) / level.width).toBeCloseTo(0.5, 2);
    expect(1 - (level.y - upright.y) / upright.height).toBeCloseTo(0.2, 2);
    expect(
      (await saved(page, "Save the plot “Target strength against aspect” as a picture")).bytes.length,
    ).toBeGreaterThan(10_000);
  },
);

browserTest(
  "the picture of the scattered field alone has the phase that cancels the wave on a small soft sphere",
  async () => {
    const path = reportFile({
      ...{ mesh: { shape: "sphere", level: 1 }, frequencies: 0.1, boundary: { default: { type: "soft" } } },
      sources: [{ type: "plane", direction: [1, 0, 0], amplitude: [0.5, Math.sqrt(0.75)] }],
    });
    const page = await visit(pathToFileURL(path).href);
    await press(page, "Phase");
    await press(page, "View: Slice");
    await press(page, "Scattered");
    await page.getByLabel(/^Scattered pressure/).waitFor();
    const pixel = await pixelOf(page, await saved(page, "Save the 3D view as a picture"), [0.4, 0.25]);
    expectClose(
      pixel,
      colourAt("phase", (60 - 180 + 180) / 360).map((part) => 255 * part),
      0.02,
    );
  },
);

test.for([
  ["a cut of its own", undefined],
  [
    "the case's plane of points",
    { type: "plane", origin: [-2, -2, 0], u: [4, 0, 0], v: [0, 4, 0], count: [15, 15] },
  ],
] as const)("a weak scatterer's field is the series less the wave, on the body and on %s", ([, points]) => {
  const k = waveNumber(60);
  const source = { type: "plane", direction: [0.6, 0.8, 0] } as const;
  const path = reportFile({
    ...{ mesh: { shape: "sphere", level: 1 }, frequencies: 60, order: 2, accuracy: false, points },
    ...{ medium: { speed: SPEED, density: 1 }, sources: [source], timeConvention: "+iwt" },
    boundary: { default: { type: "fluid", speed: 1.1 * SPEED, density: 1.1 } },
  });
  const { scene, pictures } = unpackReport(/id="report">(.*?)<\/script>/.exec(readFileSync(path, "utf8"))[1]);
  const series = sphereScattering({
    k,
    source,
    boundary: { type: "fluid", speedRatio: 1.1, densityRatio: 1.1 },
  });
  const lessWave = ([re, im], [x, y]) => [
    re - Math.cos(k * (0.6 * x + 0.8 * y)),
    im - Math.sin(k * (0.6 * x + 0.8 * y)),
  ];

  const [{ origin, u, v, shape, scattered }] = pictures[0].slices;
  const grid = Array.from({ length: shape[0] * shape[1] }, (_, index) => {
    const [s, t] = [(index % shape[0]) / (shape[0] - 1), Math.floor(index / shape[0]) / (shape[1] - 1)];
    const place = origin.map((value, axis) => value + s * u[axis] + t * v[axis]);
    return {
      index,
      place,
      radius: Math.hypot(...place),
      value: [...scattered.subarray(2 * index, 2 * index + 2)],
    };
  }).filter((_, index, all) => all.length < 1000 || index % 23 === 0);
  const [outside, inside] = [
    grid.filter(({ radius }) => radius > 1.02),
    grid.filter(({ radius }) => radius < 0.9),
  ];
  expect(inside.length).toBeGreaterThan(10);
  expectClose(
    outside.flatMap(({ value }) => value),
    outside.flatMap(({ place }) => lessWave(series.pressure(place), place)),
    0.02,
  );
  expectClose(
    inside.flatMap(({ value }) => value),
    series.pressure(inside.flatMap(({ place }) => place)),
    0.02,
  );

  // The whole field within is drawn only if the body is hidden, or it would show as a fringe round the skin.
  const [covered, bare] = [true, false].map((hides) => scatteredAlone(pictures[0], hides).slices[0].values);
  expect(bare).toEqual(scattered);
  expect(inside.filter(({ index }) => !Number.isNaN(covered[2 * index]))).toEqual([]);
  expect(outside.filter(({ index, value }) => covered[2 * index] !== value[0])).toEqual([]);

  const onBody = Array.from({ length: scene.triangles.length / 3 }, (_, triangle) => {
    const corners = [...scene.triangles.subarray(3 * triangle, 3 * triangle + 3)];
    const centre = [0, 1, 2].map((axis) =>
      corners.reduce((sum, at) => sum + scene.vertices[3 * at + axis], 0),
    );
    const place = centre.map((part) => part / Math.hypot(...centre));
    return lessWave(series.surface(place).pressure, place);
  });
  expectClose(pictures[0].scattered, onBody.flat(), 0.02);
});
