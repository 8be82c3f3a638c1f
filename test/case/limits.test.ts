// What is far too large or too coarse is refused at once, and in little memory.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { checkCase } from "../../src/case/check-case.js";
import { withOverrides } from "../../src/case/overrides.js";
import { checkSection } from "../../src/planar/schema.js";
import { helmbem, scratchFolder } from "../support/command.js";

const BALL = { mesh: { shape: "sphere", radius: 0.5, level: 2 }, frequencies: 100 };
const PULSING = { ...BALL, boundary: { default: { type: "velocity", value: 1 } } };
const json = (keys) => JSON.stringify({ ...PULSING, ...keys });
const GRID = { type: "plane", origin: [1, 0, 0], u: [1, 0, 0], v: [0, 1, 0], count: [1e5, 1e5] };

test.each([
  ["3,000 nested objects", () => `${'{"a":'.repeat(3000)}1${"}".repeat(3000)}`, /limit is 32 levels/],
  ["a million open brackets", () => "[".repeat(1e6), /limit is 32 levels/],
  ["a range of ten million", () => json({ frequencies: { from: 1, to: 2, count: 1e7 } }), /100,000 freq/],
  [
    "a list of ten million",
    () => json({ frequencies: [7] }).replace("[7", `[${"1,".repeat(1e7)}7`),
    /100,000 freq/,
  ],
  ["a grid of ten billion", () => json({ points: GRID }), /10 million points/],
  [
    "ten million sources",
    () => json({ sources: [{ type: "plane", direction: { type: "arc", count: 1e7 } }] }),
    /100,000 sources/,
  ],
  [
    "panels four wavelengths across",
    () => json({ frequencies: 8000, medium: { attenuation: 2000 } }),
    /span 3.8 wavelengths.*"units".*"maxEdge".*--allow-coarse/,
  ],
])("the command refuses %s within 5 s and 128 MB", (_, text, message) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "case.json"), text());
  const env = { ...process.env, NODE_OPTIONS: "--max-old-space-size=128" };
  const { status, stderr } = helmbem(["solve", "case.json"], { cwd, env, timeout: 5000 });
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});

test("every form of a huge count is refused before it is made", () => {
  for (const frequencies of [
    "1..1M step 1e-3",
    { from: 1, to: 1e300, step: 1e-300 },
    { from: 1, to: 2, perOctave: 1e9 },
    Array(200).fill({ from: 1, to: 2, count: 1000 }),
    new Float32Array(1e7),
    "100, ".repeat(1e6),
  ])
    expect(() => checkCase({ ...BALL, frequencies })).toThrow(/frequencies: .*limit is 100,000/);
  const sources = [{ type: "plane", direction: { type: "sphere", step: 0.1 } }];
  expect(() => checkCase({ ...BALL, sources })).toThrow(/6,476,402 sources/);
  const arc = { type: "plane", direction: { type: "arc", count: 60_000 } };
  expect(() => checkSection({ circle: { radius: 1 }, frequencies: 1, sources: [arc, arc] })).toThrow(
    /120,000/,
  );
});

test("a slip in every item of a long list is told from its first items", () => {
  const sources = Array(50_000).fill({ type: "point", pos: [2, 0, 0] });
  expect(() => checkCase({ ...BALL, sources })).toThrow(/Did you mean "position".*at least 1,995 more/s);
  const points = [...Array(2000).fill([2, 0, 0]), [2, 0]];
  expect(() => checkCase({ ...BALL, points })).toThrow(/^points\[2000\]/);
});

test("the limits admit a long FFT and a sphere of waves a degree apart", () => {
  const sources = [{ type: "plane", direction: { type: "sphere", step: 1 } }];
  expect(checkCase({ ...BALL, frequencies: "1..65536 step 1", sources }).frequencies).toHaveLength(65_536);
});

// The ball's edges are 0.14 to 0.16 m long, which is one wavelength at about 2.2 kHz.
test("coarse panels are refused only where no answer would be of use", async () => {
  const warnings = async (keys) => (await prepare({ ...PULSING, ...keys })).warnings.join();
  await expect(warnings({ frequencies: 6200 })).rejects.toThrow(/far too large for 6200 Hz/);
  await expect(warnings({ frequencies: [100, 8000] })).rejects.toThrow(/far too large for 8000 Hz/);
  await expect(warnings({ frequencies: 4000 })).resolves.toBeTypeOf("string");
  await expect(warnings({ frequencies: [100, 6200] })).resolves.toBeTypeOf("string");
  await expect(warnings(withOverrides({ frequencies: 8000 }, { allowCoarse: true }))).resolves.toBeTypeOf(
    "string",
  );
  const bubble = { default: { type: "fluid", speed: 20, density: 0.01 } };
  await expect(warnings({ frequencies: 500, boundary: bubble })).resolves.toBeTypeOf("string");
});
