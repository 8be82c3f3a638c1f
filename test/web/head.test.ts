import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { sectionOf, shellsOf, vectorOf } from "../../src/hrtf/directions.js";
import { timeDifferences } from "../../src/hrtf/interaural.js";
import { sphere } from "../../src/mesh/shapes.js";
import { sphereScattering } from "../../src/reference/index.js";
import { browserTest } from "../support/gpu.js";
import { fileOf } from "../support/meshes.js";
import { field, file, open, press, saved, served, useBrowser } from "./browser.js";
import { card, keyOf, pointAt, reportFile } from "./reading.js";

const visit = useBrowser();

const [RADIUS, DISTANCE, SPEED] = [0.0875, 1.2, 343];
/** The left ear is turned up and back, so that no mix-up of front and back or of up and down can pass. */
const EARS = [
  { azimuth: 110, elevation: 20 },
  { azimuth: -90, elevation: 0 },
].map((direction) => vectorOf(direction).map((part) => RADIUS * part));

/** Returns the series' level at each ear over the free field, and its lag behind that in seconds. */
function exact(frequency, azimuth, elevation, ears = EARS) {
  const k = (2 * Math.PI * frequency) / SPEED;
  const position = vectorOf({ azimuth, elevation }).map((part) => DISTANCE * part);
  const amplitude = [DISTANCE * Math.cos(k * DISTANCE), -DISTANCE * Math.sin(k * DISTANCE)];
  const series = sphereScattering({ k, radius: RADIUS, source: { type: "point", position, amplitude } });
  const pairs = ears.map((ear) => series.surface(ear).pressure);
  return {
    levels: pairs.map(([re, im]) => 20 * Math.log10(Math.hypot(re, im))),
    lags: pairs.map(([re, im]) => Math.atan2(im, re) / (2 * Math.PI * frequency)),
  };
}

function expectWithin(actual, wanted, limit) {
  expect(actual).toHaveLength(wanted.length);
  for (const [at, value] of wanted.entries())
    expect(Math.abs(actual[at] - value), `${actual} against ${wanted}`).toBeLessThan(limit);
}

browserTest(
  "a report's views of a spherical head show the series' values for the picked direction",
  async () => {
    const frequencies = [300, 600, 900, 1200];
    const path = reportFile({
      ...{ mesh: { shape: "sphere", radius: RADIUS, level: 1 }, frequencies, order: 2, accuracy: false },
      hrtf: { left: EARS[0], right: EARS[1], centre: [0, 0, 0] },
      points: { type: "sphere", radius: DISTANCE, step: 30 },
    });
    const page = await visit(pathToFileURL(path).href, {
      viewport: { width: 1000, height: 1400 },
      flat: true,
    });
    const [hrtf, time, level, impulse] = [
      "HRTF",
      "Interaural time difference",
      "Interaural level difference",
      "Impulse response",
    ].map((name) => card(page, name));

    await field(page, "Azimuth (°)").fill("305");
    await field(page, "Elevation (°)").fill("28");
    expectWithin(await keyOf(hrtf, "azimuth −60°, elevation 30°"), exact(1200, -60, 30).levels, 0.1);

    // The response at a time is the sum of the spectrum's cosines, with the level of 300 Hz at 0 Hz.
    const responseAt = (seconds, ear) =>
      frequencies.reduce((sum, frequency, bin) => {
        const { levels, lags } = exact(frequency, -60, 30);
        const wave = 2 * Math.cos(2 * Math.PI * frequency * (seconds - lags[ear])) + Number(bin === 0);
        // The last bin is faded by a raised cosine, which runs from 1080 Hz to 1500 Hz.
        const fade = bin < 3 ? 1 : Math.sin((Math.PI / 2) * (300 / 420)) ** 2;
        return sum + (300 / 19_200) * fade * 10 ** (levels[ear] / 20) * wave;
      }, 0);
    const { width } = await impulse.locator(".u-over").boundingBox();
    for (const [sample, text] of [
      [12, "−0.20833 ms"],
      [22, "0.3125 ms"],
    ] as const) {
      await impulse.locator(".u-over").hover({ position: { x: (width * sample) / 63, y: 50 }, force: true });
      expectWithin(
        await keyOf(impulse, text),
        [0, 1].map((ear) => responseAt((sample - 16) / 19_200, ear)),
        0.002,
      );
    }

    const horizontal = card(page, "Horizontal plane");
    await pointAt(horizontal, [2 / 3, 1 / 6]);
    expectWithin(await keyOf(horizontal, "900 Hz, −120°"), [exact(900, -120, 0).levels[0]], 0.1);
    await field(horizontal, "Map").selectOption({ label: "right ear" });
    await pointAt(horizontal, [1 / 3, 2 / 3], "click");
    const { levels, lags } = exact(600, 60, 0);
    expectWithin(await keyOf(horizontal, "600 Hz, 60°"), [levels[1]], 0.1);
    expectWithin(await keyOf(hrtf, "azimuth 60°, elevation 0°"), levels, 0.1);
    expectWithin((await keyOf(time, "At 600 Hz")).slice(0, 1), [1e6 * (lags[1] - lags[0])], 3);
    const [left, right] = [0, 1].map((ear) =>
      frequencies.reduce((sum, frequency) => sum + 10 ** (exact(frequency, 60, 0).levels[ear] / 10), 0),
    );
    expectWithin(
      await keyOf(level, "At 600 Hz"),
      [levels[0] - levels[1], 10 * Math.log10(left / right)],
      0.1,
    );

    const median = card(page, "Median plane");
    await pointAt(median, [0.99, 2 / 3], "click");
    expectWithin(await keyOf(median, "1200 Hz, 150°"), [exact(1200, 180, 30).levels[0]], 0.1);
    await hrtf.getByText(/azimuth −?180°, elevation 30°/).waitFor();
  },
);

browserTest(
  "two clicks set the ears of a head that lies off the origin, and it has a sphere's time difference",
  async () => {
    const page = await visit(await served(), { viewport: { width: 1280, height: 800 } });
    const head = sphere(1000 * RADIUS, 2);
    const vertices = head.vertices.map((value, at) => value + [300, 200, 1700][at % 3]);
    await open(page, file("head.stl", await fileOf({ ...head, vertices }, "a.stl")));
    await field(page, "Units").selectOption({ label: "mm" });
    await field(page, "Order").selectOption({ label: "0, constant" });
    await field(page, "Accuracy").selectOption({ label: "No estimate" });
    await page.getByText("0.175 × 0.175 × 0.175 m").waitFor();
    await press(page, "+ Pick the ears on the model");
    const stage = page.locator(".model-panel canvas[tabindex]");
    for (const side of ["left", "right"]) {
      await page.getByText(`Click the ${side} ear`).waitFor();
      await page.evaluate(
        () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
      );
      // The legend's margin puts the middle of the model a little off that of the frame.
      const { width, height } = await stage.boundingBox();
      await stage.click({ position: { x: width / 2 - 18, y: height / 2 - 6 }, force: true });
    }
    const earAt = async (name) => (await field(page, name).inputValue()).split(",").map(Number);
    expectWithin(await earAt("Left ear (m)"), [0.3, 0.2 + RADIUS, 1.7], 0.002);
    expectWithin(await earAt("Right ear (m)"), [0.3, 0.2 - RADIUS, 1.7], 0.002);

    await field(page, "To (Hz)").fill("400");
    await field(page, "Count").fill("2");
    await field(page, "Step (°)").fill("45");
    await field(page, "Compute on").selectOption({ index: 3 });
    await press(page, "Solve");
    const { lags } = exact(400, 45, 0, [
      [0, RADIUS, 0],
      [0, -RADIUS, 0],
    ]);
    const [delay] = await keyOf(card(page, "Interaural time difference"), "At 400 Hz");
    expect(Math.abs(delay / (1e6 * (lags[1] - lags[0])) - 1)).toBeLessThan(0.03);
    expect(String((await saved(page, /as a SOFA file/)).bytes)).toContain("SimpleFreeFieldHRIR");
  },
);

test("a time difference is followed through whole turns, and is withheld where the steps are too wide to count them", () => {
  const delayed = (frequencies) => {
    const phases = [...frequencies.map(() => 0), ...frequencies.map((f) => -2 * Math.PI * f * 7e-4)];
    return timeDifferences(
      { frequencies, re: Float64Array.from(phases, Math.cos), im: Float64Array.from(phases, Math.sin) },
      1e-3,
    );
  };
  const known = expect.closeTo(7e-4, 9);
  expect(delayed([400, 1300, 2200, 3100, 4200])).toEqual([known, known, known, known, Number.NaN]);
  expect(delayed([1000, 1100])).toEqual([Number.NaN, Number.NaN]);
});

test("a plane takes the points of one distance that lie near it, and has a gap where there are none", () => {
  const ring = (distance, elevation, azimuths) =>
    azimuths.map((azimuth) => vectorOf({ azimuth, elevation }).map((part) => distance * part));
  const places = [...ring(2, 4, [0, 20, 40, 140, 160]), ...ring(2, 40, [90]), ...ring(1, 0, [90, 100])];
  const [outer, inner] = shellsOf(places);
  expect(inner.toSorted()).toEqual([6, 7]);
  expect(sectionOf("horizontal", places, outer)).toEqual({
    ...{ angles: [0, 20, 40, 90, 140, 160], rows: [0, 1, 2, -1, 3, 4] },
    ...{ count: 5, offset: expect.closeTo(4, 6) },
  });
});
