import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { expect, test } from "vitest";
import { registerSolve } from "../../src/cli/commands/solve.js";
import { registerSweeps } from "../../src/cli/commands/sweeps.js";
import { CLI, helmbem, ROOT } from "../support/command.js";
import { testNeeding } from "../support/needs.js";
import { printed, QUICK, solvedBy, workspace } from "../support/sweeps.js";

/** A soft sphere far below its first resonance scatters f = −a in every direction. */
const SOFT = {
  mesh: { shape: "sphere", radius: 0.1, level: 2 },
  boundary: { default: { type: "soft" } },
  frequencies: 1,
};

test("--json prints one value, tells the memory first, and loads neither the report nor gpu.js", () => {
  const { path } = workspace(SOFT);
  const run = helmbem(["solve", path, "--json", "--surface", "--backend=wasm"], {
    env: { ...process.env, NODE_DEBUG: "module" },
  });
  const { panels, results } = printed(run);
  expect([panels, results[0].surface.velocity.length]).toEqual([320, 320]);
  expect(results[0].targetStrength[0]).toBeCloseTo(-20, 0.5);
  expect(run.stderr).toMatch(/Method dense: 320 unknowns, about \d+ MiB of memory/);
  expect([...new Set(run.stderr.match(/(launch|report|gpu)\.cjs/g))]).toEqual(["launch.cjs"]);
});

test("a mesh alone is a rigid body in a plane wave, in the units given", () => {
  const { folder } = workspace();
  const path = join(folder, "ball.stl");
  helmbem(["mesh", "sphere", "--radius", "100", "--level", "2", "--out", path]);
  const { status, stdout, stderr } = helmbem([
    "solve",
    path,
    "--frequency",
    "20",
    "--units",
    "mm",
    "--threads=1",
  ]);
  // A busy machine adds signs of life.
  expect([status, stderr.replace(/^After .*\n/gm, "")]).toEqual([0, ""]);
  // Rayleigh: |f| = 5k²a³/6.
  const strength = 20 * Math.log10((5 / 6) * ((2 * Math.PI * 20) / 343) ** 2 * 0.1 ** 3);
  const [, shown] =
    /^Hz +order +unknowns +iterations +residual +TS dB.*\n.*\n20 +\d +\d+ +\d+ +\S+ +(\S+)/m.exec(stdout);
  expect(Math.abs(shown - strength)).toBeLessThan(0.5);
  expect(stdout).toContain("cannot see how far flat facets lie from a curved body");
});

test("a solve that does not converge says so and exits 1; a long summary stays short", () => {
  const { path } = workspace({ frequencies: { from: 100, to: 400, count: 25 } });
  const { status, stdout, stderr } = helmbem(["solve", path, "--max-iterations=1", ...QUICK]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^400 .*NOT CONVERGED\nThese are 13 of 25 entries/m);
  expect(stderr).toMatch(/^warning: At 100, .* did not converge/m);
});

test.each([
  [["test/data/open.obj", "--frequency=1"], /^helmbem: test\/data\/open\.obj: The surface is open/],
  [["meshes/barrier.msh"], /a mesh needs a frequency/],
  [["meshes/barrier.msh", "--frequency=1", "--units=furlong"], /furlong/],
  [["examples/room.json", "--slurm"], /needs --out/],
  [["examples/room.json", "examples/head.json"], /one argument too many/],
])("bad input exits 2 in one line: %j", (args, message) => {
  const { status, stdout, stderr } = helmbem(["solve", ...args, "--json"], { cwd: ROOT });
  expect([status, stdout, stderr.split("\n").length]).toEqual([2, "", 2]);
  expect(stderr).toMatch(message);
});

test("a job that cannot fit exits 2 before its folder is made", () => {
  const { out, solve } = workspace({ mesh: { shape: "sphere", level: 3 }, frequencies: [10] });
  const { status, stderr } = solve(["--memory", "20M"]);
  expect([status, existsSync(out)]).toEqual([2, false]);
  expect(stderr).toMatch(/needs about \d+ MiB, and 20 MiB are allowed/);
});

test("--check tells how far the outputs moved, and with --out is saved too", () => {
  const { path, out, solve } = workspace({ ...SOFT, mesh: { ...SOFT.mesh, level: 1 } });
  const { check } = printed(helmbem(["solve", path, "--check", "--json", ...QUICK]));
  expect(check).toMatchObject({ panels: 320, converged: true });
  const { largest } = check.changes.find(({ output }) => output === "targetStrength");
  expect(largest).toBeGreaterThan(0);
  expect(solve(["--check"]).stdout).toMatch(
    new RegExp(`320 panels:.*target strength +${largest.toFixed(3)} dB`, "s"),
  );
  expect(JSON.parse(readFileSync(join(out, "result.json"), "utf8")).check).toEqual(check);
  expect(solvedBy(solve(["--check"]))).toEqual([]);
});

testNeeding(
  process.platform === "linux" && existsSync("/usr/bin/script"),
  "util-linux's script, for a terminal",
)("on a terminal, a bar shows the frequency and the time left, and is wiped", () => {
  const { folder, args } = workspace();
  // A clock that gains a second whenever it is read.
  const clock = join(folder, "clock.cjs");
  writeFileSync(clock, "let now = 0; performance.now = () => (now += 1000);");
  const line = [process.execPath, "-r", clock, CLI, ...args].map((word) => `'${word}'`).join(" ");
  const { status, stdout } = spawnSync("script", ["-qec", line, "/dev/null"], { encoding: "utf8" });
  expect(status).toBe(0);
  expect(stdout).toMatch(/\r█+░+ \d+% 300 Hz, [a-z ]+, [\d a-z.]+ left/);
  expect(stdout.split("\r\x1b[K").at(-1)).toMatch(/^[^█░]*TS dB/);
});

test("the help of each command has an example", () => {
  let help = "";
  const program = new Command("helmbem").configureOutput({ writeOut: (text) => (help += text) });
  registerSolve(program);
  registerSweeps(program);
  for (const command of program.commands) command.outputHelp();
  const examples = [...help.matchAll(/Examples?:\n {2}helmbem (\w+) /g)].map(([, name]) => name);
  expect(examples).toEqual(program.commands.map((command) => command.name()));
});
