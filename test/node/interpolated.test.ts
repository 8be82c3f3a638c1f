import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { helmbem } from "../support/command.js";
import { printed, QUICK, solvedBy, workspace } from "../support/sweeps.js";

const frequencies = { from: 100, to: 1660, count: 40 };

test("an interpolated sweep goes on from any stop to the same numbers, and serves field and status", () => {
  const { out, solve } = workspace({ frequencies, order: "auto", accuracy: 0.02, interpolate: true });
  const whole = solve(["--json"]);
  const { results } = printed(whole);
  const solved = solvedBy(whole);
  expect(results.filter((each) => !each.interpolated).map(({ frequency }) => frequency)).toEqual(
    solved.toSorted((a, b) => a - b),
  );
  expect(readdirSync(join(out, "coarser")).length).toBeGreaterThan(0);
  const status = printed(helmbem(["status", out, "--json"]));
  expect(status.frequencies.map((each) => each.interpolated)).toEqual(
    results.map((each) => each.interpolated),
  );
  const asked = printed(helmbem(["field", out, "--point", "0.3,0,0", "--json", ...QUICK]));
  expect(asked.results.map(({ points }) => points)).toEqual(results.map(({ points }) => points));

  // This is what a run leaves that is killed after its fifth solve.
  for (const { frequency } of results.filter((each) => !solved.slice(0, 5).includes(each.frequency)))
    for (const shelf of ["surface", "values", "coarser"])
      rmSync(join(out, shelf, `${frequency}.npz`), { force: true });
  const resumed = solve(["--json"]);
  expect(solvedBy(resumed)).toEqual(solved.slice(5));
  expect(printed(resumed).results).toEqual(results);
});

test("the flag builds on a plain sweep, a plain sweep replaces what was interpolated, and Slurm takes one task", () => {
  const { solve } = workspace({ frequencies: { ...frequencies, to: 2500, count: 61 } });
  expect(printed(solve(["--interpolate", "--slurm", "--dry-run", "--json"])).tasks).toHaveLength(1);
  solve(["--frequency", "100..2500 step 160"]);
  const fitted = solve(["--interpolate=2%"]);
  expect(fitted.stdout).toMatch(/Interpolated.* of 61 frequencies/);
  expect(fitted.stdout).not.toContain("With --interpolate");
  expect(solvedBy(fitted).length).toBeLessThan(5);
  const plain = solve();
  expect(solvedBy(plain)).toHaveLength(61 - 16 - solvedBy(fitted).length);
  expect(plain.stdout).not.toContain("Interpolated");
  expect(
    workspace({ frequencies })
      .solve()
      .stdout.match(/With --interpolate/g),
  ).toHaveLength(1);
});
