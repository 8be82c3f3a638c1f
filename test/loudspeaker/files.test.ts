import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { parseCase } from "../../src/case/parse-case.js";
import { crossoverFiles } from "../../src/output/crossover.js";
import { expectClose } from "../support/close.js";
import { ROOT } from "../support/command.js";
import { run } from "../support/solving.js";
import { printed, workspace } from "../support/sweeps.js";

const MOTOR = { Re: 5.6, Le: 4e-4, Bl: 6.5, Mmd: 0.009, Cms: 9e-4, Rms: 1.1 };
const BAFFLED = {
  ...{ mesh: { shape: "disc", radius: 0.065, rings: 2 }, planes: [{ axis: "z" }], medium: "air" },
  ...{ frequencies: [2000, 20, 20], sources: undefined, points: undefined, farField: undefined },
  speaker: { step: 10 },
};
const driven = (more) => ({ drivers: [{ name: "mid one", groups: ["disc"], ...MOTOR, ...more }] });

const rowsOf = (text) => text.match(/^[^*\r\n].*\d/gm).map((line) => line.split(" ").map(Number));
const textsOf = (result) =>
  Object.fromEntries([...crossoverFiles(result)].map(({ name, chunks }) => [name, [...chunks].join("")]));

test("FRD and ZMA rise in frequency, and have the phases of e^{+iωt} in either convention", async () => {
  const result = await run({ ...BAFFLED, ...driven() });
  const texts = textsOf(result);
  expect(textsOf(await run({ ...BAFFLED, ...driven(), timeConvention: "+iwt" }))).toEqual(texts);
  expect(Object.keys(texts).length).toBe(1 + 2 * 19);
  for (const text of Object.values(texts))
    expect(text).toMatch(/^(\* [ -~]+\r\n)+20 \S+ \S+\r\n2000 \S+ \S+\r\n$/);
  // The coil is inductive at the top. Below the resonance the pressure leads the voltage, by 180° in the limit.
  const [, [, ohms, degrees]] = rowsOf(texts["speaker/mid one.zma"]);
  expectClose([ohms, degrees], [Math.hypot(5.6, 4.7), (Math.atan(4.7 / 5.6) * 180) / Math.PI], 0.02);
  const [[, level, phase]] = rowsOf(texts["speaker/ver/mid one 0.frd"]);
  expect(level).toBeCloseTo(result.results[1].spinorama.onAxis, 3);
  expect(Math.abs(phase - 135)).toBeLessThan(20);

  result.results[0].converged = false;
  expect(textsOf(result)["speaker/hor/mid one -90.frd"]).toMatch(
    /converge: 2000 Hz\r\n.*\r\n20 \S+ \S+\r\n$/,
  );
});

test("another motor, voltage or name in a saved sweep solves nothing, and another cone is refused", async () => {
  const { out, edit, solve } = workspace({ ...BAFFLED, ...driven() });
  printed(solve(["--json"]));
  const stamp = () => statSync(join(out, "surface/20.npz")).mtimeMs;
  const before = stamp();
  const other = driven({ name: "low/mid", Bl: 9, voltage: 4, rearVolume: 0.004 });
  edit(other);
  const { results } = printed(solve(["--json", "--surface"]));
  expect(stamp()).toBe(before);
  const [fresh] = (await run({ ...BAFFLED, ...other })).results;
  const figuresOf = ({ driver, spinorama, surface }) => [
    driver.impedance,
    [spinorama.inRoom],
    surface.pressure.flat(),
  ];
  for (const [at, values] of figuresOf(results[0]).entries()) expectClose(values, figuresOf(fresh)[at], 1e-6);
  const names = readdirSync(join(out, "speaker"), { recursive: true }).map(String);
  expect([names.length, names.filter((name) => !name.includes("low_mid"))]).toEqual([41, ["hor", "ver"]]);
  expect(readFileSync(join(out, "drivers.csv"), "utf8")).toContain(
    `2000,0,"low/mid",true,${results[0].driver.impedance},`,
  );

  edit(driven({ axis: [0, 0, -1] }));
  expect(solve().stderr).toMatch(/with other boundary conditions/);
});

test.each([
  ["two-way", ["motor true 0.0085", "motor false 0.00053"]],
  ["waveguide", ["piston false 0.00049"]],
])("the example %s has its drivers, and no warning", async (name, drivers) => {
  const readFile = async (path) => readFileSync(join(ROOT, "examples", path));
  const { model, warnings, outputs } = await prepare(parseCase(await readFile(`${name}.json`)), { readFile });
  expect([...warnings, ...outputs.warnings]).toEqual([]);
  expect(model.drivers.map(({ kind, hasBack, area }) => `${kind} ${hasBack} ${area.toPrecision(2)}`)).toEqual(
    drivers,
  );
});
