import { expect, test } from "vitest";
import { circlePoints, placeSpeaker } from "../../src/loudspeaker/circles.js";
import { completeParameters } from "../../src/loudspeaker/parameters.js";
import { beamwidthOf } from "../../src/loudspeaker/spinorama.js";
import { fileNamesOf } from "../../src/output/crossover.js";
import { expectClose } from "../support/close.js";

const SI = { Re: 5.6, Le: 4e-4, Bl: 6.5, Mmd: 0.009, Cms: 9e-4, Rms: 1.1 };
const Sd = Math.PI * 0.065 ** 2;
const Mms = SI.Mmd + (16 / 3) * 1.204 * 0.065 ** 3;
const omega = 1 / Math.sqrt(Mms * SI.Cms);
const [Qms, Qes] = [(omega * Mms) / SI.Rms, (omega * Mms * SI.Re) / SI.Bl ** 2];
const ALL = {
  ...{ ...SI, Sd, Mms, Qms, Qes },
  Fs: omega / (2 * Math.PI),
  Qts: (Qms * Qes) / (Qms + Qes),
  Vas: 1.204 * 343 ** 2 * Sd ** 2 * SI.Cms,
};

function completed(given, inLiquid = false) {
  const warnings = [];
  return {
    values: completeParameters(given, { place: "drivers[0]", area: Sd, inLiquid, warnings }),
    warnings,
  };
}

const picked = (names) => Object.fromEntries(names.split(" ").map((name) => [name, ALL[name]]));

test.each([
  "Re Le Bl Mmd Cms Rms",
  "Re Le Fs Qms Qes Vas Sd",
  "Re Le Fs Qts Qes Mms",
  "Re Le Fs Qts Qms Bl Cms",
  "Re Le Fs Qes Qms Bl",
  "Le Fs Qes Bl Vas Rms",
  Object.keys(ALL).join(" "),
])("%s give all the others", (names) => {
  const { values, warnings } = completed(picked(names));
  expect([Object.keys(values).sort(), warnings]).toEqual([Object.keys(ALL).sort(), []]);
  for (const [name, value] of Object.entries(ALL)) expect(values[name] / value, name).toBeCloseTo(1, 10);
});

test("a suspension may have no resistance", () => {
  const { values } = completed({ ...SI, Rms: 0 });
  expect([values.Rms, values.Qms, values.Qts]).toEqual([0, undefined, expect.closeTo(Qes, 10)]);
});

test.each([
  [{ ...SI, Mmd: 9 }, /Mmd: 9 looks like grams.*give 0\.009/],
  [{ ...SI, Mmd: 9, Sd: 133 }, /Sd: 133 looks like cm².*\n.*Mmd: 9 looks like grams/],
  [{ ...SI, Le: 0.05 }, /Le: 0.05 looks like millihenries/],
  [{ ...SI, Cms: 0.9 }, /Cms: 0.9 looks like mm\/N/],
  [{ ...SI, Cms: 900 }, /Cms: 900 looks like µm\/N.*give 0\.0009/],
  [{ ...picked("Re Fs Qms Qes"), Vas: 22 }, /Vas: 22 looks like litres/],
  [picked("Fs Qms Qes Vas"), /Re does not follow from Qes, Fs, Qms and Vas/],
  [picked("Re Bl Mmd Cms"), /Give "Rms" or "Qms"/],
  [{ ...picked("Re Fs Vas Qes"), Qts: 0.9 }, /Qts and Qes would make Qms -/],
  [{ ...picked("Re Bl Cms Rms"), Mms: 0.001 }, /The air alone weighs 0\.00176/],
])("%j is refused", (given, message) => {
  expect(() => completed(given)).toThrow(message);
});

test("a heavy transducer in a liquid is only warned of", () => {
  expect(completed({ ...SI, Mmd: 9 }, true).warnings).toEqual([expect.stringMatching(/grams/)]);
});

test.each(Object.keys(ALL).filter((name) => name !== "Le"))(
  "a full sheet with a wrong %s names it",
  (name) => {
    const { warnings } = completed({ ...ALL, [name]: 1.4 * ALL[name] });
    expect(warnings.join()).toMatch(new RegExp(`contradict.*\\b${name}\\b`));
  },
);

test("positive angles are upwards, and to the right of a listener", () => {
  const speaker = placeSpeaker({ origin: [1, 0, 0], up: [0, 2, 5], step: 10 });
  const points = circlePoints(speaker);
  const at = speaker.angles.indexOf(90);
  expectClose([...points[at], ...points[36 + at]], [3, 0, 0, 1, 2, 0], 1e-15);
});

test("the beamwidth of cos θ is twice the angle at which it is 6 dB down, and a baffle ends it", () => {
  const { angles } = placeSpeaker({});
  const cosine = angles.map((angle) => Math.abs(Math.cos((angle * Math.PI) / 180)));
  expect(beamwidthOf(angles, cosine)).toBeCloseTo((Math.acos(10 ** -0.3) * 360) / Math.PI, 1);
  const [baffled, free] = [90, 180].map((most) => angles.map((angle) => (Math.abs(angle) > most ? null : 1)));
  expect([beamwidthOf(angles, baffled), beamwidthOf(angles, free)]).toEqual([180, 360]);
});

test("a name becomes one plain and distinct part of a path", () => {
  const names = ["../a/b", "Mid", "mid", "CON", " ", "-rf\n*", "Höchtöner 1"].map((name) => ({ name }));
  expect(fileNamesOf(names)).toEqual(["___a_b", "Mid", "mid_", "CON_", "source4", "_rf__", "Höchtöner 1"]);
});
