// The folders in test/data/sweep-format-N were written, from the cases beside them, by the first release of that format.
// Never write them again: every later release must open them. A new format gets a folder of its own.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { solve } from "../../src/acoustics/solve.js";
import { fromPairs, relativeError } from "../../src/linalg/complex-array.js";
import { sphereScattering } from "../../src/reference/index.js";
import { helmbem, ROOT, scratchFolder } from "../support/command.js";
import { testNeeding } from "../support/needs.js";
import { printed, python, QUICK, solvedBy } from "../support/sweeps.js";

const KEPT = join(ROOT, "test/data/sweep-format-1");

test("a folder of format 1 gives new field points, and takes new frequencies at order 0", async () => {
  const cwd = scratchFolder();
  cpSync(KEPT, cwd, { recursive: true });
  const { results } = printed(helmbem(["field", "saved", "--point=0,-1,1", "--json", ...QUICK], { cwd }));
  const input = JSON.parse(readFileSync(join(KEPT, "case.json"), "utf8"));
  const anew = await solve(
    { ...input, points: [[0, -1, 1]], order: 0, accuracy: false },
    { base: KEPT, backend: "js" },
  );
  const pressures = (entries) => fromPairs(entries.map(({ points }) => points[0]));
  // Later formulations may differ from the saved one by what 80 panels leave open.
  expect(relativeError(pressures(results), pressures(anew.results))).toBeLessThan(0.01);

  const grown = ["solve", "case.json", "--out=saved", "--frequency=100,300", "--json", ...QUICK];
  const plan = helmbem([...grown, "--slurm", "--dry-run"], { cwd, env: { PATH: "" } });
  expect(printed(plan).tasks).toEqual([[300]]);
  expect(plan.stderr).not.toContain("room to go on");

  const more = helmbem(grown, { cwd });
  expect([solvedBy(more), more.stderr]).toEqual([[300], expect.stringContaining("begun in format 1")]);
  const entries = printed(more).results;
  expect(entries.map(({ order }) => order)).toEqual([0, 0, 0, 0]);
  expect(entries.map(({ estimatedError }) => estimatedError > 0)).toEqual([false, false, true, true]);
  expect(solvedBy(helmbem(grown, { cwd }))).toEqual([]);
  expect(helmbem([...grown, "--order=1"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("another order"),
  });
});

function copyOfFormat2() {
  const cwd = scratchFolder();
  cpSync(join(ROOT, "test/data/sweep-format-2"), cwd, { recursive: true });
  return cwd;
}

test("a folder of format 2 gives the field of its curved elements, and takes new frequencies", () => {
  const cwd = copyOfFormat2();
  const { sources } = JSON.parse(readFileSync(join(cwd, "echo.json"), "utf8"));
  const { results } = printed(helmbem(["field", "echo", "--point=0.2,0,-0.1", "--json", ...QUICK], { cwd }));
  expect(results.map(({ order }) => order)).toEqual([1, 1, 1, 1]);
  for (const { frequency, source, points } of results) {
    const exact = sphereScattering({
      k: (2 * Math.PI * frequency) / 343,
      radius: 0.1,
      source: sources[source],
    });
    expect(relativeError(points[0], exact.pressure([0.2, 0, -0.1]))).toBeLessThan(0.01);
  }
  const more = helmbem(["solve", "echo.json", "--out=echo", "--frequency=500,700,1000", ...QUICK], { cwd });
  expect(solvedBy(more)).toEqual([700]);
});

test("an interpolated folder of format 2 takes another coil, and solves nothing again", () => {
  const cwd = copyOfFormat2();
  const input = JSON.parse(readFileSync(join(cwd, "driver.json"), "utf8"));
  input.drivers[0].Re = 3;
  writeFileSync(join(cwd, "driver.json"), JSON.stringify(input));
  const again = helmbem(["solve", "driver.json", "--out=driver", "--json", ...QUICK], { cwd });
  const { results } = printed(again);
  expect([solvedBy(again), results.filter(({ interpolated }) => interpolated).length]).toEqual([[], 8]);
  const { Re, Bl, Mmd, Cms, Rms } = input.drivers[0];
  for (const { frequency, driver } of results) {
    // The air loads an oscillating sphere with ρcS/3 · (x⁴ − ix(2 + x²))/(4 + x⁴), where x = ka.
    const omega = 2 * Math.PI * frequency;
    const x = (0.1 * omega) / 343;
    const air = (1.204 * 343 * 4 * Math.PI * 0.01) / 3 / (4 + x ** 4);
    const [R, X] = [Rms + air * x ** 4, 1 / (omega * Cms) - omega * Mmd - air * x * (2 + x * x)];
    const coupling = Bl ** 2 / (R * R + X * X);
    expect(relativeError(driver.impedance, [Re + coupling * R, -coupling * X])).toBeLessThan(0.01);
  }
});

const withNumpy = python("numpy");

testNeeding(withNumpy, "python3-numpy")("NumPy reads it as the manual says, and finds the same field", () => {
  const [, manual] = /```python\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/sweeps.md"), "utf8"));
  // The Helmholtz integral of the point source's run, by the midpoint rule over the body and its image.
  const { integral, saved, inside } = withNumpy(
    `${manual.replaceAll("speaker/", "saved/").replaceAll("500", "100")}
omega = 2 * np.pi * about["frequency"]
k = omega / 343 + 0.5j * np.log(10) / 20
green = lambda r: np.exp(1j * k * r) / r
total = 0
for x in np.array([[1, 0, 0], [1, 0, -0.6]]):
    r = np.linalg.norm(centres - x, axis=1)
    slope = (1j * k - 1 / r) * np.sum((centres - x) * normals, axis=1) / r
    total += np.sum(areas * green(r) * (pressure[1] * slope - 1j * omega * 1.204 * velocity[1])) / (4 * np.pi)
    total += green(np.linalg.norm(x - [0, 0.5, 0]))
print(json.dumps(dict(integral=[total.real, total.imag], saved=[points[1, 0].real, points[1, 0].imag], inside=str(points[1, 1]))))`,
    KEPT,
  );
  expect(relativeError(integral, saved)).toBeLessThan(1e-3);
  expect(inside).toBe("(nan+nanj)");
});
