import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { solve as solveInMemory } from "../../src/acoustics/solve.js";
import { helmbem } from "../support/command.js";
import { contentsOf, printed, QUICK, SMALL, solvedBy, workspace } from "../support/sweeps.js";

test("a sweep equals the plain solve, and only added frequencies are solved later", async () => {
  const changes = {
    timeConvention: "+iwt",
    boundary: {
      default: {
        type: "impedance",
        value: {
          table: [
            [100, 400, 50],
            [200, 800, -90],
          ],
        },
      },
    },
    frequencies: [200, 100, 200],
    sources: [...SMALL.sources, { type: "point", position: [0, 0, 1] }],
    points: [
      [0.3, 0, 0],
      [0, 0, 0],
    ],
  };
  const { out, edit, solve } = workspace(changes);
  const plain = async (more) =>
    JSON.stringify(
      await solveInMemory({ ...SMALL, ...changes, ...more }, { backend: "wasm", threads: 1, surface: true }),
    );
  const first = solve(["--json", "--surface"]);
  expect(solvedBy(first)).toEqual([200, 100]);
  expect(first.stdout).toBe(`${await plain({})}\n`);
  expect(readFileSync(join(out, "result.json"), "utf8")).toBe(first.stdout.trim());

  // The table grows with the band, and the outputs change; neither bears on what is solved.
  const table = [...changes.boundary.default.value.table, [300, 100, 0]];
  const later = {
    boundary: { default: { type: "impedance", value: { table } } },
    frequencies: [100, 150, 300],
    points: undefined,
    farField: [[0, 1, 0]],
  };
  edit(later);
  writeFileSync(join(out, "notes.csv"), "mine");
  const second = solve(["--json", "--surface"]);
  expect(solvedBy(second)).toEqual([150, 300]);
  expect(second.stdout).toBe(`${await plain(later)}\n`);
  const shown = Object.keys(contentsOf(out)).filter((name) => /(csv|200Hz\.vtu)$/.test(name));
  expect(shown.sort()).toEqual(["far-field.csv", "notes.csv", "results.csv", "surface.csv"]);
});

test("a folder of another case, or of something else, is refused and left as it is", () => {
  const { folder, path, out, edit, solve } = workspace({ frequencies: [100] });
  expect(solve().status).toBe(0);
  const before = contentsOf(out);
  edit({ medium: { speed: 343.001 } });
  expect(solve()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/out: .* other fluids\. Nothing was changed/),
  });
  expect(contentsOf(out)).toEqual(before);

  // Without its index, the pieces still tell.
  rmSync(join(out, "helmbem.json"));
  expect(solve()).toMatchObject({ status: 2, stderr: expect.stringContaining("no sweep of this case") });

  const thesis = join(folder, "thesis");
  mkdirSync(thesis);
  writeFileSync(join(thesis, "result.json"), "mine");
  for (const place of [thesis, join(thesis, "result.json")]) {
    const refused = helmbem(["solve", path, "--out", place, ...QUICK]);
    expect([refused.status, refused.stderr.split("\n").length]).toEqual([2, 2]);
  }
  expect(contentsOf(thesis)).toEqual({ "result.json": "mine" });
  expect(readdirSync(thesis)).toHaveLength(1);
});

test("damaged pieces, and only they, are solved again", () => {
  const { out, solve } = workspace({ frequencies: [100, 200, 300, 400, 500] });
  solve();
  const whole = contentsOf(out);
  const flip = (name) => {
    const bytes = readFileSync(join(out, name));
    bytes[bytes.length >> 1] ^= 1;
    writeFileSync(join(out, name), bytes);
  };
  flip("surface/100.npz");
  truncateSync(join(out, "surface/200.npz"), 1000);
  flip("values/400.npz");
  expect(printed(helmbem(["status", out, "--json"])).counts).toMatchObject({ done: 3, damaged: 2 });
  flip("model.npz");
  flip("helmbem.json");
  rmSync(join(out, "surface/100.npz"));
  const mended = solve();
  expect(solvedBy(mended)).toEqual([100, 200]);
  expect(mended.stderr).toMatch(/warning: .*damaged.* 200 Hz/);
  expect(contentsOf(out)).toEqual(whole);

  copyFileSync(join(out, "surface/500.npz"), join(out, "surface/300.npz"));
  expect(solvedBy(solve())).toEqual([300]);
  expect(contentsOf(out)).toEqual(whole);
});

test("a frequency that does not converge is marked, the rest go on, and other settings try it again", () => {
  const { out, solve } = workspace({ frequencies: [3000, 10] });
  const limited = solve(["--max-iterations=6", "--json"]);
  const { results, warnings } = JSON.parse(limited.stdout);
  expect([limited.status, ...results.map(({ converged }) => converged)]).toEqual([1, false, true]);
  expect(warnings.join()).toContain("At 3000 Hz, the solve did not converge");
  expect(readFileSync(join(out, "points.csv"), "utf8")).toContain("\n3000,0,,false,");
  expect(printed(helmbem(["status", out, "--json"])).counts).toMatchObject({ done: 1, unconverged: 1 });

  const same = solve(["--max-iterations=6"]);
  expect([same.status, solvedBy(same)]).toEqual([1, []]);
  const freed = solve();
  expect([freed.status, solvedBy(freed)]).toEqual([0, [3000]]);
});

test("what is less exact than is asked is solved again; a change of back end alone is told", () => {
  const { solve, edit } = workspace({ frequencies: [100] });
  solve(["--residual=1e-2"]);
  edit({ frequencies: [100, 200] });
  expect(solvedBy(solve(["--residual=1e-6"]))).toEqual([100, 200]);
  edit({ frequencies: [100, 200, 300] });
  const mixed = solve(["--backend=js", "--json"]);
  expect(solvedBy(mixed)).toEqual([300]);
  expect(printed(mixed)).toMatchObject({ backend: "wasm", warnings: ["At 300 Hz, the back end was js."] });
});
