import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { readMesh2Hrtf } from "../../src/hrtf/mesh2hrtf/project.js";
import { panelArea } from "../../src/mesh/measure.js";
import { sphereScattering } from "../../src/reference/scattering.js";
import { expectClose } from "../support/close.js";
import { helmbem, scratchFolder } from "../support/command.js";
import { EARS, earLines, GRIDS, LAST, projectFiles, RADIUS } from "../support/mesh2hrtf.js";
import { monopole, run } from "../support/solving.js";

const POINTS = Object.values(GRIDS).flat();
const k = (2 * Math.PI * 400) / 340;
const DECK = "NumCalc/source_1/NC.inp";
const CURVES = ["2 2", "1 2", "200 0.2 0.0", "600 0.6 0.0", "2 2", "300 -0.5 0.0", "350 0.4 0.0"];

function read(files, path = "head") {
  const readFile = async (name) =>
    Buffer.from(files[name.replace("head/", "")] ?? (await Promise.reject(new Error("absent."))));
  return readMesh2Hrtf(path, { readFile });
}

const alone = (deck, rest = {}) => projectFiles({ decks: [deck], frequencies: [400], ...rest });
const solved = async (files) => run({ ...(await read(files)).case, accuracy: false });
const exact = (source, boundary?) =>
  sphereScattering({ k, radius: RADIUS, source, boundary }).pressure(POINTS);
const over = ([a, b], [c, d]) => [a * c + b * d, b * c - a * d].map((part) => part / (c * c + d * d));

test("the ears vibrate one at a time, left first, and give a sphere's pressures and transfer functions", async () => {
  const files = projectFiles({ frequencies: [400] });
  const { case: input, warnings } = await read(files);
  const result = await solved(files);
  expect(warnings).toEqual([]);
  expect(result.panels).toBe(2 * (LAST + 1));
  expect(result.sources.map(({ name }) => name)).toEqual(["left", "right"]);
  expect(result.pointSets.map(({ name, count }) => [name, count])).toEqual([
    ["Near", 3],
    ["Ring", 4],
  ]);
  const area = 2 * panelArea(input.mesh.data, 2 * EARS[0]);
  // A volume velocity Q makes the field −iωρQ·e^{ikr}/4πr.
  const amplitude = [0, (-2 * Math.PI * 400 * 1.2 * 0.1 * area) / (4 * Math.PI)];
  for (const [ear, y] of [RADIUS, -RADIUS].entries()) {
    // By reciprocity, the pressure at the ear from a source at each point is the same.
    const heard = POINTS.map((position) => [
      ...sphereScattering({ k, radius: RADIUS, source: { type: "point", position } }).surface([[0, y, 0]])
        .pressure,
    ]);
    const { points, hrtf } = result.results[ear];
    expectClose(
      points.flatMap((p) => over(p, amplitude)),
      heard.flat(),
      0.02,
    );
    expectClose(
      hrtf.flat(),
      heard.flatMap((p, at) => over(p, monopole(k, [0, 0, 0], POINTS[at]))),
      0.02,
    );
  }
});

test("a plane wave meets an admittance whose curves are interpolated, and level beyond their ends", async () => {
  const boundary = [`ELEM 0 TO ${LAST} ADMI 1.0 1 2.0 2`];
  const { results } = await solved(alone({ boundary, curves: CURVES, plane: ["0 0 -2 0 0.1 -1 0.05 -1"] }));
  const wall = { type: "impedance", impedanceRatio: over([1, 0], [0.4, 0.8]) };
  expectClose(
    results[0].points.flat(),
    exact({ type: "plane", direction: [0, -1, 0], amplitude: [0.1, 0.05] }, wall),
    0.005,
  );
});

test("a point source has the factor 1/4π, and the sign −1 stands for e^{+iωt}", async () => {
  const deck = {
    sign: -1,
    boundary: [`ELEM 0 TO ${LAST} IMPE 1.0 -1 0.7 -1`],
    point: ["0 0.2 0.1 0 0.1 -1 0.05 -1"],
  };
  const { results } = await solved(alone(deck));
  const source = {
    type: "point",
    position: [0.2, 0.1, 0],
    amplitude: [0.1, -0.05].map((part) => part / (4 * Math.PI)),
  };
  expectClose(
    results[0].points.flatMap(([re, im]) => [re, -im]),
    exact(source, { type: "impedance", impedanceRatio: [1, -0.7] }),
    0.01,
  );
});

test("in a room a velocity points out of the fluid", async () => {
  const deck = { interior: 1, boundary: [`ELEM 0 TO ${LAST} VELO 0.1 -1 0.0 -1`] };
  const { results } = await solved(
    alone(deck, {
      grids: {
        Centre: [
          [0, 0, 0],
          [0, 0, 1e-3],
          [0, 1e-3, 0],
        ],
      },
    }),
  );
  // With p = A·j₀(kr), the radial velocity is iA·j₁(kr)/ρc.
  const x = k * RADIUS;
  expectClose(results[0].points[0], [0, (-0.1 * 1.2 * 340) / (Math.sin(x) / x ** 2 - Math.cos(x) / x)], 0.02);
});

test("materials, planes and exact frequencies carry over, and one source may be read alone", async () => {
  const frequencies = [172.265625, 344.53125];
  const materials = {
    Hair: { index_start: 0, index_end: 48 },
    Skin: { index_start: 49, index_end: LAST },
    "Right ear": {},
  };
  const shared = ["ELEM 0 TO 48 ADMI 0.3 -1 0.0 -1", "ELEM 40 TO 48 PRES 0.0 -1 0.0 -1"];
  const decks = [0, 1].map((ear) => ({
    boundary: [earLines(ear)[1], ...shared],
    symmetry: ["0 0 4", "0 0 -0.2"],
  }));
  const files = projectFiles({ decks, frequencies, parameters: { frequencies, materials } });
  const { case: input, warnings } = await read(files);
  expect(warnings).toEqual([]);
  expect(input).toMatchObject({
    ...{ title: "A round head", frequencies, medium: { speed: 340, density: 1.2 } },
    planes: [{ axis: "z", at: -0.2, type: "soft" }],
    boundary: { Hair: { type: "admittance", value: [0.3, 0], normalised: true }, "Hair 2": { type: "soft" } },
  });
  files["parameters.json"] = '{ "sourceType": "Both ears" }';
  for (const path of ["head/NumCalc/source_2/", "head/NumCalc/source_2/NC.inp"])
    expect((await read(files, path)).case.hrtf).toEqual({ right: "Right ear", centre: [0, 0, 0] });
  const right = alone({ boundary: [earLines(1)[1]] }, { parameters: { sourceType: "Right ear" } });
  expect(Object.keys((await read(right)).case.hrtf)).toEqual(["right", "centre"]);
});

test("files from Windows, with tabs and a byte-order mark, are the same project", async () => {
  const files = projectFiles();
  const saved = Object.entries(files).map(([path, text]) => [
    path,
    `\ufeff${text
      .replaceAll("\n", " \r\n")
      .replace(/(?<=\d) /g, "\t")
      .replaceAll("/", "\\")}`,
  ]);
  expect((await read(Object.fromEntries(saved))).case).toEqual((await read(files)).case);
});

test.each([
  [projectFiles({ parameters: { reference: false } }), /"reference": false/],
  [projectFiles({ parameters: { reference: true, computeHRIRs: false } }), /"computeHRIRs": false/],
  [projectFiles({ parameters: { speedOfSound: 343 } }), /differ in the speed of sound/],
  [projectFiles({ parameters: { frequencies: [200, 401] } }), /differ in the frequencies/],
  [
    projectFiles({
      parameters: { reference: true },
      grids: {
        Line: [
          [1, 0, 0],
          [2, 0, 0],
          [3, 0, 0],
        ],
      },
    }),
    /"Line" lie at several distances/,
  ],
  [alone({ point: ["0 1 0 0 0.1 -1 0 -1"] }, { parameters: { reference: true } }), /asks for "reference"/],
  [
    alone({ boundary: ["ELEM 0 TO 9 PRES 1.0 1 1.0 2"], curves: CURVES }),
    /line 22: this PRES follows its curves/,
  ],
  [
    alone({ boundary: [...earLines(0), `ELEM 0 TO ${LAST} ADMI 0.1 -1 0 -1`] }),
    /covers the left ear.* 2 panels/,
  ],
])("a setting with another effect here is named: %#", async (files, warning) => {
  expect((await read(files)).warnings).toEqual([expect.stringMatching(warning)]);
});

const edited = (path, from, to, files = projectFiles()) => ({
  ...files,
  [path]: files[path].replace(from, to),
});

test.each([
  [{}, /head: it is a folder, but no Mesh2HRTF project/],
  [{ ...projectFiles(), "NumCalc/source_2/NC.inp": undefined }, /source_2\/NC.inp: absent/],
  [edited(DECK, "340 ", "343 "), /differ in their medium. .*helmbem solve head\/NumCalc\/source_1/],
  [edited(DECK, "Reference/Nodes", "Left/Nodes"), /differ in their mesh/],
  [edited(DECK, "../../Obj", "https://example.invalid/Obj"), /is no path on this machine/],
  [edited(DECK, "1.2e+00", "1,2"), /NC.inp, line 13: the density should be a number, not "1,2"/],
  [edited(DECK, "VELO", "TRAD"), /line 24: "TRAD" is none of/],
  [edited(DECK, /RETU[\s\S]*/, ""), /ends where RETU should come/],
  [edited(DECK, "POST", "POINT SOURCES\n0 1 0 0 1 -1 0 -1\nPOST"), /count no such source/],
  [
    edited("ObjectMeshes/Reference/Nodes.txt", /^\d+/, "9"),
    /Nodes.txt, line 11: .* 9 nodes, but more follow/,
  ],
  [
    edited("ObjectMeshes/Reference/Elements.txt", "\n0 0 ", "\n0 999 "),
    /Elements.txt, line 2: there is no node 999/,
  ],
  [edited("parameters.json", "{", '{"reference":"yes",'), /column 2: reference is not as/],
  [alone({ boundary: ["ELEM 0 TO 9 ADMI 1.0 1 1.0 3"], curves: CURVES }), /there is no curve 3/],
  [alone({ boundary: ["ELEM 900 TO 999 ADMI 1 -1 0 -1"] }), /no element from 900 to 999/],
  [alone({ boundary: ["ELEM 0 TO 9 VELO 1 -1 0 -1", "ELEM 5 TO 20 ADMI 1 -1 0 -1"] }), /only one of the two/],
  [alone({ point: ["0 1 0 0 1 -1 0 -1", "1 2 0 0 1 -1 0 -1"] }), /sounds its sources together/],
])("a project that cannot be run as it is gets a refusal with the place: %#", async (files, refusal) => {
  await expect(read(files)).rejects.toThrow(refusal);
});

test("vibrating ears must be groups of their own, and nothing else may vibrate", async () => {
  const { case: input } = await read(projectFiles());
  await expect(run({ ...input, hrtf: { left: "Left ear" } })).rejects.toThrow("the ears are the sources");
  const boundary = { "Left ear": input.boundary["Left ear"] };
  await expect(run({ ...input, boundary })).rejects.toThrow("each must be a group of its own");
});

test("the command solves a folder, and leaves the project's files alone", () => {
  const cwd = scratchFolder();
  const files = projectFiles({ parameters: { reference: false } });
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  const solve = (out) =>
    helmbem(
      [
        "solve",
        ".",
        "--out",
        out,
        "--accuracy",
        "false",
        "--threads",
        "1",
        "--no-report",
        "--json",
        "--sampling-rate",
        "48k",
      ],
      { cwd },
    );
  expect(solve(".").stderr).toContain("Nothing was changed");
  const { status, stdout, stderr } = solve("helmbem");
  expect(status, stderr).toBe(0);
  const { results, warnings } = JSON.parse(stdout);
  expect(results.map(({ frequency, source }) => [frequency, source])).toEqual([
    [200, 0],
    [200, 1],
    [400, 0],
    [400, 1],
  ]);
  expect(warnings).toEqual([expect.stringContaining('"reference": false')]);
  expect(stderr).toContain("hold nothing above 400 Hz");
  expect(readdirSync(join(cwd, "helmbem"))).toContain("hrtf.sofa");
  for (const [path, text] of Object.entries(files)) expect(readFileSync(join(cwd, path), "utf8")).toBe(text);
});
