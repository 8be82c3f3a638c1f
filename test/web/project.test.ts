import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { sphere } from "../../src/mesh/shapes.js";
import { settled, withDriver, withFacePicks, withUnits } from "../../src/web/workbench/form/edits.js";
import { examine } from "../../src/web/worker/examine.js";
import { open } from "../../src/web/worker/files.js";
import { caseFiles } from "../../src/web/worker/packing.js";
import { helmbem, scratchFolder } from "../support/command.js";
import { fileOf } from "../support/meshes.js";

const opened = (files) =>
  open({ given: Object.entries(files).map(([name, content]) => new File([content as BlobPart], name)) });
const ball = async () => opened({ "ball.stl": await fileOf(sphere(100, 1), "a.stl") });

test("a group that is made to vibrate replaces the proposed plane wave, but not the user's own", async () => {
  const project = await ball();
  const boundary = { default: { type: "velocity", value: 1 } } as const;
  const input = settled(project.input, { ...project.input, boundary });
  expect(input.sources).toBeUndefined();
  expect((await examine({ ...project, input })).problem).toBeUndefined();
  const own = { ...project.input, sources: [{ type: "plane", direction: [0, 1, 0] }] } as const;
  expect(settled(own, { ...own, boundary }).sources).toEqual(own.sources);
});

test("a picked driver follows a change of units, and takes all that names it when it goes", async () => {
  const project = await ball();
  let { input } = project;
  const edit = (next) => {
    input = settled(input, next, project.carries);
  };
  edit(withFacePicks(input, [{ group: "cap", at: [1, 2, 99], radius: 60 }]));
  edit(withDriver(input, [{ name: "default" }, { name: "cap" }], { name: "cap" }, 0));
  const before = (await examine({ ...project, input })).preview;
  edit(withUnits(input, "mm"));
  const after = await examine({ ...project, input });
  expect(after.problem).toBeUndefined();
  expect(after.preview.drivers[0].area * 1e6).toBeCloseTo(before.drivers[0].area, 4);
  expect(input).toMatchObject({ speaker: { origin: "cap" }, frequencies: { from: 20, to: 900 } });
  edit(withFacePicks(input, []));
  expect(JSON.stringify(input)).not.toContain("cap");
});

test("a deck is saved with its INCLUDE files where it looks for them, and with the case's tables", async () => {
  const lines = String(await fileOf(sphere(1, 0), "a.bdf")).split("\n");
  const first = lines.findIndex((line) => line.startsWith("CTRIA3"));
  const project = await opened({
    "main.bdf": [...lines.slice(0, first), "INCLUDE '../parts/faces.bdf'", "ENDDATA"].join("\n"),
    "faces.bdf": lines.filter((line) => line.startsWith("CTRIA3")).join("\n"),
    "v.csv": "1,1\n1000,2\n",
  });
  const boundary = { default: { type: "velocity", value: { table: "tables/v.csv" } } } as const;
  const files = new Map(await caseFiles({ ...project, input: { ...project.input, boundary } }));
  expect([...files.keys()]).toEqual(["main.json", "mesh/main.bdf", "parts/faces.bdf", "v.csv"]);
  const readFile = async (path) => files.get(new URL(path, "file:///").pathname.slice(1));
  const { model } = await prepare(JSON.parse(new TextDecoder().decode(files.get("main.json"))), { readFile });
  expect(model.roles).toHaveLength(20);
});

test("a glTF file is saved with its buffer, and the command solves the saved case", async () => {
  const { vertices, triangles } = sphere(1, 0);
  const corners = Float32Array.from(
    [...triangles].flatMap((vertex) => [...vertices.subarray(3 * vertex, 3 * vertex + 3)]),
  );
  const project = await opened({
    "ball.gltf": JSON.stringify({
      ...{ asset: { version: "2.0" }, scenes: [{ nodes: [0] }], nodes: [{ mesh: 0 }] },
      meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
      accessors: [{ bufferView: 0, componentType: 5126, count: 60, type: "VEC3" }],
      bufferViews: [{ buffer: 0, byteLength: 720 }],
      buffers: [{ uri: "data%20files/the%20ball.bin", byteLength: 720 }],
    }),
    "the ball.bin": corners,
  });
  const folder = scratchFolder();
  for (const [name, bytes] of await caseFiles(project)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  const { stdout } = helmbem(["solve", "ball.json", "--order", "0", "--json"], { cwd: folder });
  expect(JSON.parse(stdout).panels).toBe(20);
});

test("ears replace the proposed wave, and they and their sphere of points follow a change of units", async () => {
  const project = await ball();
  const edit = (before, after) => settled(before, after, project.carries);
  const one = edit(project.input, { ...project.input, hrtf: { left: [0, 100, 0] } });
  const two = edit(one, { ...one, hrtf: { ...one.hrtf, right: [0, 0, 100] } });
  const input = edit(two, withUnits(two, "mm"));
  expect(input).toMatchObject({
    hrtf: { left: [0, 0.1, 0], right: [0, 0, 0.1] },
    points: [{ type: "sphere", centre: [0, 0.05, 0.05] }],
  });
  expect((await examine({ ...project, input })).problem).toBeUndefined();
});
