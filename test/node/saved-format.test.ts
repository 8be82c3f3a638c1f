// test/data/sweep-format-1/saved was written by helmbem 0.1.0 from the case beside it. Never write it again: every
// later release must open it. A new format gets a folder of its own.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { solve } from "../../src/acoustics/solve.js";
import { fromPairs, relativeError } from "../../src/linalg/complex-array.js";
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
