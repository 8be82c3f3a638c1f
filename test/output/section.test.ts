import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { unpackReport } from "../../src/output/report/pack.js";
import { circleScattering } from "../../src/reference/index.js";
import { expectClose } from "../support/close.js";
import { helmbem, scratchFolder } from "../support/command.js";
import { browserTest } from "../support/gpu.js";
import { MARKUP, useBrowser } from "../web/browser.js";

const visit = useBrowser();
const circle = { radius: 1, centre: [3, 1] };
const CASE = {
  circle,
  medium: { speed: 2 * Math.PI, density: 1 },
  frequencies: [2, 1],
  timeConvention: "+iwt",
  sources: [{ type: "plane", direction: { type: "arc", from: 90, to: 270, count: 3 } }],
  farField: "backscatter",
};

function solveInto(cwd, input, ...flags) {
  writeFileSync(join(cwd, "case.json"), JSON.stringify(input));
  const { status, stdout, stderr } = helmbem(["solve", "case.json", "--out", "out", ...flags], { cwd });
  expect(status, stderr).toBe(0);
  return stdout;
}

test("what the report of a circle draws is its series, and the command says where it is", () => {
  const cwd = scratchFolder();
  const file = join("out", "report.html");
  expect(solveInto(cwd, CASE)).toContain(`The results are in out. Open ${file} to see them.`);
  const report = unpackReport(/id="report">(.*?)<\/script>/.exec(readFileSync(join(cwd, file), "utf8"))[1]);
  expect(report.frequencies).toEqual([1, 2]);
  const { slices, polars } = report.pictures.find(({ frequency, source }) => frequency === 2 && source === 2);
  const exact = circleScattering({ ...circle, k: 2, source: { type: "plane", direction: [0, -1] } });

  const [{ origin, u, v, shape, values }] = slices;
  const [points, drawn] = [[], []];
  for (let at = 0; at < shape[0] * shape[1]; at += 7) {
    const x = origin[0] + (u[0] * (at % shape[0])) / (shape[0] - 1);
    const y = origin[1] + (v[1] * Math.floor(at / shape[0])) / (shape[1] - 1);
    expect(Number.isNaN(values[2 * at])).toBe(Math.hypot(x - 3, y - 1) < 1);
    if (Number.isNaN(values[2 * at])) continue;
    points.push([x, y]);
    drawn.push(values[2 * at], values[2 * at + 1]);
  }
  expectClose(drawn, exact.pressure(points), 1e-5);

  const levelTo = (direction) =>
    20 * Math.log10(Math.hypot(...exact.farField([direction])) / Math.SQRT2 / 20e-6);
  const [echoes, pattern] = polars;
  expect([...echoes.angles]).toEqual([90, 180, 270]);
  expect(echoes.levels[2]).toBeCloseTo(levelTo([0, 1]), 3);
  expect(pattern.levels[pattern.angles.indexOf(270)]).toBeCloseTo(levelTo([0, -1]), 3);
  expect(report.samples.at(-1).values[1][0]).toBeCloseTo(levelTo([0, 1]), 3);
  expect(readFileSync(join(cwd, "out/far-field.csv"), "utf8")).toMatch(/backscatter,[^,]*,1,0,270,/);

  expect(solveInto(cwd, CASE, "--no-report")).toContain("The results are in out.\n");
  expect(existsSync(join(cwd, file))).toBe(false);
});

browserTest("the report of a duct's cross-section opens, and its title stays text", async () => {
  const cwd = scratchFolder();
  solveInto(cwd, {
    ...{ title: MARKUP, circle, domain: "interior", frequencies: [40, 50] },
    boundary: { default: { type: "velocity", value: 1 } },
    points: { type: "plane", name: "middle", origin: [2.5, 0.5], u: [1, 0], v: [0, 1], count: [3, 2] },
  });
  const page = await visit(pathToFileURL(join(cwd, "out/report.html")).href);
  expect(await page.locator("h1").textContent()).toBe(MARKUP);
  await page.getByLabel(/50 Hz · middle/).waitFor();
});
