// A case may be typed in many ways, and each becomes the one canonical Case or is refused with its cure.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { InputError } from "../../src/base/errors.js";
import { checkCase } from "../../src/case/check-case.js";
import { listFrequencies } from "../../src/case/frequencies.js";
import { boundaryOf } from "../../src/case/groups.js";
import { parseCase } from "../../src/case/parse-case.js";
import { box } from "../../src/mesh/shapes.js";
import { checkSection } from "../../src/planar/schema.js";
import { solveSection } from "../../src/planar/section/index.js";
import { helmbem, scratchFolder } from "../support/command.js";

const BASE = { mesh: "a.stl", frequencies: 100 };

describe("frequencies", () => {
  test.each([
    ["1k", [1000]],
    ["1 kHz", [1000]],
    ["1.1KHZ", [1100]],
    [" 440\u00a0Hz ", [440]],
    ["2 MHz", [2e6]],
    ["+1e3", [1000]],
    [".5", [0.5]],
    ["100,200", [100, 200]],
    ["63,125", [63, 125]],
    ["10,100,1000", [10, 100, 1000]],
    ["1,2,3", [1, 2, 3]],
    ["500,1k,2k", [500, 1000, 2000]],
    ["[500, 1 kHz; 2000 4000]", [500, 1000, 2000, 4000]],
    ["1, 500", [1, 500]],
    ["100..300 step 100", [100, 200, 300]],
    ["100:300:100", [100, 200, 300]],
    ["100:100:300", [100, 200, 300]],
    ["100 Hz to 0.35 kHz by 100 Hz", [100, 200, 300]],
    ["300-100 step 100", [300, 200, 100]],
    ["125-1k 1/octave, 3k", [125, 250, 500, 1000, 3000]],
    ["100..200 1/2 octave", [100, 141.421356237, 200]],
    ["10..1000 3 points log", [10, 100, 1000]],
    [{ from: 0.1, to: 0.3, step: 0.1 }, [0.1, 0.2, 0.3]],
    [{ from: "1k", to: "2.1 kHz", step: "500" }, [1000, 1500, 2000]],
    [{ from: 100, to: 450, perOctave: 1 }, [100, 200, 400]],
    [
      [50, "1k", { from: 1, to: 2, count: 2 }],
      [50, 1000, 1, 2],
    ],
    [Float64Array.of(1, 2), [1, 2]],
  ])("%j", (frequencies, right) => {
    expect(listFrequencies(checkCase({ ...BASE, frequencies }).frequencies)).toEqual(right);
  });

  test.each([
    ...["1,500", "1,000", "12,500", "1 000", "1 500", "31,5", "2,5k", "0,5", "25,31,5,40", "1,000,000"].map(
      (text) => [text, /one number or two/],
    ),
    ["1, 2, 4 kHz", /Write 2k or 2Hz/],
    ["1-4k step 100", /1 has no unit/],
    ["5 mHz", /milli/],
    ["100-1000", /needs a step/],
    ["0", /above 0 Hz/],
    ["-5", /"-5" is not a frequency/],
    ["100, 2 kPa", /is not a frequency/],
    ["", /no frequency/],
    [{ from: 1, to: 2 }, /needs "count", "step" or "perOctave"/],
    [{ from: 1, to: 2, count: 2, step: 1 }, /not both/],
    [{ from: 1, to: 2, step: 1, spacing: "log" }, /cannot go with/],
    [{ from: 1, to: 2, step: 5 }, /passes 2 Hz/],
    [{ from: 1, to: 2, pointsPerOctave: 3 }, /Did you mean "perOctave"/],
  ])("%j is refused", (frequencies, message) => {
    expect(() => checkCase({ ...BASE, frequencies })).toThrow(InputError);
    expect(() => checkCase({ ...BASE, frequencies })).toThrow(message);
  });

  test("that are refused are placed in their file", () => {
    expect(() => parseCase('{ "mesh": "a.stl",\n"frequencies": "1,500" }', "a.json")).toThrow(
      /^a.json, line 2, column 1: frequencies: "1,500"/,
    );
  });
});

test("keywords may have any letter case, and names and paths keep theirs", () => {
  const typed = {
    mesh: { file: "Auto.STL", units: "MM", maxEdge: "Auto" },
    title: "RIGID",
    domain: "Exterior",
    frequencies: { from: "1k", to: 2000, count: 2, spacing: "LOG" },
    boundary: { Cabinet: "Rigid", Cone: { type: "VELOCITY", value: 1 } },
    sources: [{ type: "Plane", direction: { type: "Arc", count: 2 }, name: "Plane" }],
    planes: [{ axis: "Z", type: "Soft" }],
    farField: "BackScatter",
    timeConvention: "+iωt",
    order: "AUTO",
  };
  const before = structuredClone(typed);
  expect(checkCase(typed)).toEqual({
    mesh: { file: "Auto.STL", units: "mm", maxEdge: "auto" },
    title: "RIGID",
    domain: "exterior",
    frequencies: { from: 1000, to: 2000, count: 2, spacing: "log" },
    boundary: { Cabinet: { type: "rigid" }, Cone: { type: "velocity", value: 1 } },
    sources: [{ type: "plane", direction: { type: "arc", count: 2 }, name: "Plane" }],
    planes: [{ axis: "z", type: "soft" }],
    farField: "backscatter",
    timeConvention: "+iwt",
    order: "auto",
  });
  expect(typed).toEqual(before);
  expect(checkCase({ ...BASE, mesh: { shape: "Sphere" }, boundary: "Soft" })).toMatchObject({
    mesh: { shape: "sphere" },
    boundary: { default: { type: "soft" } },
  });
});

test("typed arrays serve as lists, and as runs of points", () => {
  const value = { table: [Float64Array.of(100, 1, 2)] };
  const typed = {
    points: Float32Array.of(1, 2, 3, 4, 5, 6),
    sources: [{ type: "point", position: Int32Array.of(1, 0, 0), amplitude: value }],
    farField: [Float64Array.of(0, 0, 1)],
  };
  expect(checkCase({ ...BASE, ...typed })).toMatchObject({
    points: [
      [1, 2, 3],
      [4, 5, 6],
    ],
    sources: [{ position: [1, 0, 0], amplitude: { table: [[100, 1, 2]] } }],
    farField: [[0, 0, 1]],
  });
  expect(() => checkCase({ ...BASE, points: new Float64Array(4) })).toThrow(/points\[1\]/);
  expect(checkSection({ polygon: Float64Array.of(0, 0, 1, 0, 0, 1), frequencies: 1 }).polygon).toHaveLength(
    3,
  );
});

describe("a group", () => {
  const named = (...names) => {
    const mesh = box([1, 1, 1], [1, 1, 1]);
    return { ...mesh, groups: mesh.groups.map((group, at) => ({ ...group, name: names[at] ?? group.name })) };
  };
  const kinds = async (mesh, boundary) => {
    const input = checkCase({ mesh, frequencies: 10, boundary });
    const { model } = await prepare(input);
    const solved = model.conditions.map(({ type }) => type);
    expect(mesh.groups.map((group) => boundaryOf(input, mesh.groups, group).type)).toEqual(solved);
    return solved.map((type) => type[0]).join("");
  };

  test("is found in any letter case, and the workbench agrees", async () => {
    expect(await kinds(named("Cone", "Cone"), { CONE: "soft" })).toBe("ssrrrr");
    expect(await kinds(named("Cone", "cone"), { cone: "soft" })).toBe("rsrrrr");
    expect(await kinds(named("Cone"), { Default: "soft", cone: "rigid" })).toBe("rsssss");
    expect(await kinds(named("Default"), { Default: "soft" })).toBe("srrrrr");
  });

  test("is refused where the letter case would decide, or where it is named twice", async () => {
    await expect(kinds(named("Cone", "cone"), { CONE: "soft" })).rejects.toThrow(/may mean "Cone" or "cone"/);
    await expect(kinds(named("Cone"), { cone: "soft", Cone: "rigid" })).rejects.toThrow(/the same group/);
    await expect(kinds(named(), { default: "soft", DEFAULT: "rigid" })).rejects.toThrow(/the same group/);
  });
});

test("a 2D case is typed in the same ways", async () => {
  const common = { circle: { radius: 0.1 }, points: [[1, 0]] };
  const source = (type) => [{ type, direction: [1, 0] }];
  expect(
    await solveSection({
      ...common,
      frequencies: "0.1k",
      boundary: { CIRCLE: "Soft" },
      sources: source("PLANE"),
    }),
  ).toEqual(
    await solveSection({
      ...common,
      frequencies: 100,
      boundary: { default: { type: "soft" } },
      sources: source("plane"),
    }),
  );
});

test.each([
  [{ units: "mm" }, /"units" belongs in "mesh": \{ "units": … \}/],
  [{ unit: "mm" }, /"units" belongs in "mesh"/],
  [{ speed: 1500 }, /"speed" belongs in "medium": \{ "speed": … \}/],
  [{ medium: { frequencies: 1 } }, /"frequencies" belongs at the top level/],
  [{ sources: [{ type: "point", position: [0, 0, 0], frequency: 1 }] }, /"frequencies" belongs at the top/],
  [
    { sources: [{ type: "plane", position: [0, 0, 0] }] },
    /"sources": \[\{ "type": "point", "position": … \}\]/,
  ],
  [{ boundary: { a: { type: "impedance", table: "z.csv" } } }, /"value": \{ "table": … \}/],
  [{ boundary: { points: [[1, 0, 0]] } }, /If it is no group, "points" belongs at the top level/],
  [{ boundary: { type: "rigid" } }, /"type" belongs under a group's name/],
  [{ boundary: { type: "velocity", value: 1 } }, /"value" belongs in "boundary": \{ "NAME"/],
  [{ cabinet: "rigid" }, /belongs in "boundary": \{ "cabinet": … \}/],
  [{ maxIterations: 5 }, /on the command line, as --max-iterations/],
])("%j is told where it belongs", (keys, message) => {
  expect(() => checkCase({ ...BASE, ...keys })).toThrow(message);
});

test.each([
  [String.raw`parts\\z.csv`, "parts/z.csv"],
  [String.raw`parts\z.csv`, "parts/z.csv"],
  [String.raw`parts\tank\new.csv`, "parts/tank/new.csv"],
  [String.raw`..\users\b\z.csv`, "../users/b/z.csv"],
  [String.raw`odd\\name.csv`, String.raw`odd\name.csv`],
])("the path %s finds %s", async (typed, file) => {
  const text = `{ "mesh": { "shape": "box", "size": [1, 1, 1] }, "frequencies": 10,
    "boundary": { "default": { "type": "velocity", "value": { "table": "${typed}" } } } }`;
  const readFile = async (path) => {
    if (path === file) return Buffer.from("10,3");
    throw new InputError("no such file");
  };
  const { model } = await prepare(parseCase(text), { readFile });
  expect([...model.conditions[0].value.values]).toEqual([3, 0]);
});

test("the command takes the same forms", () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "meshes"));
  const tetrahedron = "v 0 0 0\nv 9 0 0\nv 0 9 0\nv 0 0 9\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n";
  writeFileSync(join(cwd, "meshes/t.obj"), tetrahedron);
  const flags = ["--frequency", "100,200", "--frequency", "1 kHz", "--units", "MM", "--backend", "JS"];
  const { stdout, stderr } = helmbem(["solve", "meshes/t.obj", ...flags, "--order", "0", "--json"], { cwd });
  expect(stderr).toContain("from 100 to 1000 Hz");
  expect(JSON.parse(stdout).results.map(({ frequency }) => frequency)).toEqual([100, 200, 1000]);
  expect(helmbem(["solve", "meshes/t.obj", "--frequency", "1,500"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Write 1500 for one"),
  });
});

test("a medium that is only half of another fluid is warned of", async () => {
  const told = async (medium) => {
    const { warnings } = await prepare({ mesh: { shape: "sphere", level: 1 }, frequencies: 10, medium });
    return warnings.filter((warning) => warning.startsWith("medium")).join();
  };
  expect(await told({ speed: 1500 })).toMatch(/no "density" is given, so air's 1.204/);
  expect(await told({ density: 1000 })).toMatch(/no "speed" is given, so air's 343/);
  expect(await told({ speed: 1500, density: 1000 })).toBe("");
  expect(await told({ speed: [331, -2] })).toBe("");
});
