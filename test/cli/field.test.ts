import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { solve as solveInMemory } from "../../src/acoustics/solve.js";
import { helmbem } from "../support/command.js";
import { contentsOf, printed, QUICK, SMALL, workspace } from "../support/sweeps.js";

test("new points, grids and directions equal those of a new solve, from the folder alone", async () => {
  const changes = { frequencies: [100.123456789, 200], planes: [{ axis: "z", at: -0.2 }] };
  changes.sources = [{ type: "point", position: [0, 0.5, 0] }];
  const { folder, path, out, solve } = workspace(changes);
  solve();
  rmSync(path);
  const before = contentsOf(out);
  const field = (...args) => helmbem(["field", out, ...args, ...QUICK.slice(0, 2)]);
  const anew = (more) => solveInMemory({ ...SMALL, ...changes, ...more }, { backend: "wasm", threads: 1 });

  expect(
    printed(field("--point", "-0.3,0,1e-1", "--direction=0,0,2", "--frequency=100.1235", "--json")),
  ).toEqual(await anew({ points: [[-0.3, 0, 0.1]], farField: [[0, 0, 2]], frequencies: 100.123456789 }));

  const points = { type: "plane", origin: [-1, -1, 0], u: [2, 0, 0], v: [0, 2, 0], count: [3, 3] };
  const [request, grid] = [join(folder, "grid.json"), join(folder, "grid")];
  writeFileSync(request, JSON.stringify({ points }));
  const gridded = field(request, "--out", grid);
  expect([gridded.status, gridded.stderr]).toEqual([0, expect.stringContaining("inside a solid body")]);
  expect(JSON.parse(readFileSync(join(grid, "result.json"), "utf8"))).toEqual(
    await anew({ points, farField: undefined }),
  );
  expect(readdirSync(grid).sort()).toEqual([
    ".helmbem",
    "paraview",
    "points.csv",
    "report.html",
    "result.json",
    "results.csv",
  ]);

  writeFileSync(request, JSON.stringify({ points, medium: { speed: 1500 } }));
  for (const [args, message] of [
    [[request], /grid\.json, line 1, .*unknown key "medium"/],
    [["--frequency=190"], /no 190 Hz\. Nearest to it: 200, /],
    [["--out", out], /holds a sweep/],
  ])
    expect(field(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(contentsOf(out)).toEqual(before);
});
