// No command replaces a file of its user's, and no lock costs what is solved.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkResultsFolder, ResultWriter } from "../../src/node/results.js";
import { helmbem, scratchFolder } from "../support/command.js";
import { contentsOf, printed, solvedBy, withFault, workspace } from "../support/sweeps.js";

const MINE = "frequency_hz,source,source_name,my own column\n";
const RESULT = '{"format":1,"dimension":2}';
const SECTION = {
  circle: { radius: 0.1 },
  frequencies: 100,
  sources: [{ type: "plane", direction: [1, 0] }],
  points: [[1, 0]],
};

function folderWith(files) {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "out"));
  writeFileSync(join(cwd, "section.json"), JSON.stringify(SECTION));
  writeFileSync(join(cwd, "modes.json"), '{ "polygon": [[0, 0], [1, 0], [0, 1]], "below": 8 }');
  writeFileSync(
    join(cwd, "t.obj"),
    "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n",
  );
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, "out", name), text);
  return { cwd, out: join(cwd, "out") };
}

test.each([
  ["points.csv", ["solve", "section.json", "--out", "out"]],
  ["result.json", ["modes", "modes.json", "--out", "out"]],
  ["M.npy", ["assemble", "t.obj", "--k", "1", "--out", "out"]],
  ["notes.json", ["bench", "--out", "out/notes.json"]],
])("a user's %s stops %j, and stays", (name, args) => {
  const { cwd, out } = folderWith({ [name]: MINE });
  const { status, stderr } = helmbem(args, { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining(name)]);
  expect(contentsOf(out)).toEqual({ [name]: MINE });
});

/** Returns the warnings. */
function write(folder, files) {
  const warnings = [];
  const writer = new ResultWriter(folder, (more) => warnings.push(...more));
  for (const [name, text] of Object.entries(files)) writer.write(name, [text]);
  writer.finish();
  return warnings;
}

test("earlier results are replaced or removed, but what the user has written over them is kept", () => {
  const folder = scratchFolder();
  write(folder, { "result.json": RESULT, "points.csv": MINE, "far-field.csv": MINE, "results.csv": MINE });
  const own = {
    "points.csv": "Hz;dB",
    "results.csv": "Hz;W",
    "points.edited-1.csv": "older",
    "surface.csv": MINE,
  };
  for (const [name, text] of Object.entries(own)) writeFileSync(join(folder, name), text);
  expect(() => checkResultsFolder(folder, () => true, ["surface.csv"])).toThrow(
    /surface\.csv: helmbem did not write/,
  );
  expect(write(folder, { "points.csv": MINE, "result.json": `${RESULT}\n` })).toEqual([
    expect.stringContaining("kept as points.edited-2.csv"),
  ]);
  expect(contentsOf(folder)).toEqual({
    ...own,
    "result.json": `${RESULT}\n`,
    "points.csv": MINE,
    "points.edited-2.csv": "Hz;dB",
    [join(".helmbem", "written")]: "points.csv\nresult.json",
  });
});

test("results that have no list, as an earlier release left them, are known by their content", () => {
  const { cwd, out } = folderWith({ "result.json": RESULT, "points.csv": MINE, "far-field.csv": MINE });
  const result = printed(helmbem(["solve", "section.json", "--out", "out", "--json"], { cwd }));
  expect(JSON.parse(readFileSync(join(out, "result.json"), "utf8"))).toEqual(result);
  expect(readdirSync(out).sort()).toEqual([".helmbem", "points.csv", "report.html", "result.json"]);
});

test("a user's file in a sweep's own folder stays, and the sweep is kept", () => {
  const { out, solve, edit } = workspace({ frequencies: 100, points: [] });
  solve();
  writeFileSync(join(out, "points.csv"), MINE);
  edit({ frequencies: [100, 200], points: [[1, 0, 0]] });
  const stopped = solve();
  expect([stopped.status, solvedBy(stopped), readFileSync(join(out, "points.csv"), "utf8")]).toEqual([
    2,
    [200],
    MINE,
  ]);
  rmSync(join(out, "points.csv"));
  const again = solve();
  expect([again.status, solvedBy(again)]).toEqual([0, []]);
});

test("a locked file is tried again; if it stays locked, its frequency and the other results are kept", () => {
  const patient = workspace({ frequencies: [100, 200] });
  expect(patient.solve([], withFault({ locked: ".", tries: 3 })).status).toBe(0);

  const { out, solve } = workspace({ frequencies: [100, 200] });
  const locked = solve([], withFault({ locked: "100\\.npz$|points\\.csv$" }));
  expect([locked.status, solvedBy(locked)]).toEqual([2, [100, 200]]);
  expect(locked.stderr).toMatch(/100\.npz\.spare holds.*points\.csv: it is locked.*Close the program/s);
  for (const name of ["result.json", "far-field.csv"])
    expect(readFileSync(join(out, name), "utf8")).toBe(readFileSync(join(patient.out, name), "utf8"));

  const freed = solve();
  expect([freed.status, solvedBy(freed)]).toEqual([0, []]);
  expect(contentsOf(out)).toEqual(contentsOf(patient.out));
});

test("assemble replaces its own matrices all together or not at all", () => {
  const { cwd, out } = folderWith({ "notes.txt": MINE });
  const assemble = (k, options = {}) =>
    helmbem(["assemble", "t.obj", "--backend=js", "--k", k, "--out", "out"], { cwd, ...options }).status;
  expect(assemble("1")).toBe(0);
  const before = contentsOf(out);
  expect([assemble("2", withFault({ locked: "Lp\\.npy$" })), contentsOf(out)]).toEqual([2, before]);
  expect(assemble("2")).toBe(0);
  expect(Object.keys(contentsOf(out))).toEqual(Object.keys(before));
  expect(contentsOf(out)["L.npy"]).not.toBe(before["L.npy"]);
  expect(existsSync(join(out, "notes.txt"))).toBe(true);
});
