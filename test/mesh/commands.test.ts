import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { runMesh } from "../../src/cli/mesh.js";
import { loadMesh } from "../../src/mesh/load.js";
import { helmbem, scratchFolder } from "../support/command.js";
import { cube, fileOf, filtered, flipped, signedVolume } from "../support/meshes.js";

test("inspect reports a faulty mesh after repair, in its own units, and exits 0", async () => {
  const cwd = scratchFolder();
  const open = filtered(
    flipped(cube(1, 230), (panel) => panel === 3),
    (_, panel) => panel > 0,
  );
  open.groups[1].name = "__proto__";
  writeFileSync(join(cwd, "head.OBJ"), `${await fileOf(open, "a.obj")}`.replace("zmax", "a\u001b[2J"));
  const { status, stdout, stderr } = helmbem(["inspect", "head.OBJ", "--json", "--frequency", "100"], {
    cwd,
  });
  const report = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(report).toMatchObject({
    panels: 11,
    area: 5.5 * 230 ** 2,
    closed: false,
    bodies: 1,
    groups: { xmin: 1, ymin: 2 },
  });
  expect(Object.keys(report.groups)).toContain("__proto__");
  expect(report.warnings.join("\n")).toMatch(
    /^Flipped 1 panel.*\n.*hole.*\(-115, .*\n.*230 m across.*\n.*panels a wavelength/,
  );
  expect(stderr).toContain("hole");

  const text = helmbem(["inspect", "head.OBJ", "--units", "mm"], { cwd });
  expect(text.stdout).toMatch(/230 × 230 × 230 mm.*good to 175 Hz.*\\u001b\[2J +2/s);
  expect(text.stderr).not.toContain("units");
});

test("inspect checks a case's frequencies and points against its mesh", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "a.obj"), await fileOf(cube(1, 1000), "a.obj"));
  const input = {
    mesh: { file: "a.obj", units: "mm" },
    medium: { speed: 1500, density: 1000 },
    frequencies: [100, 1000],
    order: 0,
    sources: [{ type: "plane", direction: [1, 0, 0] }],
    points: [[0.1, 0, 0]],
  };
  writeFileSync(join(cwd, "case.json"), JSON.stringify(input));
  const report = JSON.parse(helmbem(["inspect", join(cwd, "case.json"), "--json"]).stdout);
  // 1500 / (6·√2) = 176.8.
  expect(report).toMatchObject({ area: expect.closeTo(6), highestFrequency: 176 });
  expect(report.warnings.join("\n")).toMatch(/At 1000 Hz.*\n.*\(0.1, 0, 0\).*inside/);
});

test.each([
  [["sphere", "--radius", "2", "--level", "2", "--binary"], "a.stl", { panels: 320, closed: true }],
  [["spheroid", "--semi-length", "7"], "a.ply", { volume: expect.closeTo(29, 0), closed: true }],
  [["box", "--size", "1,0.2,0.2", "--edge", "0.025"], "a.msh", { panels: 2816, groups: { xmin: 128 } }],
  [
    ["cylinder", "--length", "3", "--drop", "top", "1"],
    "a.bdf",
    { area: expect.closeTo(6 * Math.PI, 1), closed: false },
  ],
  [["disc", "--rings", "3"], "new/a.off", { panels: 54 }],
])("mesh %j", async (args, out, figures) => {
  const cwd = scratchFolder();
  const report = JSON.parse(helmbem(["mesh", ...args, "--out", out, "--json"], { cwd }).stdout);
  expect(report).toMatchObject(figures);
  expect((await loadMesh(out, { base: cwd })).panelGroups).toHaveLength(report.panels);
});

test("mesh converts to metres, repairs and refines, and says what the format loses", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "a.stl"), await fileOf(flipped(cube(1, 1000)), "a.stl"));
  const { stderr } = helmbem(["mesh", "a.stl", "--units", "mm", "--max-edge", "0.4", "--out", "b.ply"], {
    cwd,
  });
  expect(stderr).toMatch(/Flipped 12 panels.*keeps no groups/s);
  const mesh = await loadMesh("b.ply", { base: cwd });
  expect(mesh).toMatchObject({ warnings: [], panelsInFile: 192 });
  expect(signedVolume(mesh)).toBeCloseTo(1, 12);
});

test("inspect exits 2 on a damaged file, with its line", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "a.obj"), "v 0 x 0\n\n");
  expect(helmbem(["inspect", "a.obj"], { cwd })).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/a.obj, line 1: .*"x"/),
  });
});

test.each([
  ["a.obj", { out: "a.obj" }, /overwrite the source/],
  ["shpere", {}, /Did you mean "sphere"/],
  ["box", { radius: 1 }, /--radius does not apply to a box/],
  ["box", { drop: ["xmaxx"] }, /Did you mean "xmax"/],
  ["box", { maxEdge: 1e-6 }, /refinement stops at/],
  ["box", { out: "b.vtk" }, /must end in/],
])("mesh %s with %j is refused and writes nothing", async (source, flags, message) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "a.obj"), "kept");
  const error = await runMesh(source === "a.obj" ? join(cwd, source) : source, {
    ...flags,
    out: `${cwd}/./${flags.out ?? "b.obj"}`,
  }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect([readdirSync(cwd), readFileSync(join(cwd, "a.obj"), "utf8")]).toEqual([["a.obj"], "kept"]);
});
