import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { InputError } from "../../src/base/errors.js";
import { readMesh } from "../../src/mesh/files.js";
import { inspectMesh } from "../../src/mesh/inspect.js";
import { openMesh, prepareMesh } from "../../src/mesh/load.js";
import { boundsOf, panelCentre } from "../../src/mesh/measure.js";
import { repairMesh } from "../../src/mesh/repair.js";
import { helmbem, ROOT, scratchFolder } from "../support/command.js";
import { areaAndVolume, pointOf } from "../support/curved.js";
import {
  ASSEMBLY_INP,
  appendedVtp,
  archive3mf,
  GLTF_BUFFER,
  glb,
  gltf,
  MESH_XML,
  MODEL_XML,
  MPHTXT,
  POINTS,
} from "../support/mesh-files.js";
import { readText, signedVolume } from "../support/meshes.js";

const data = (path) => readFileSync(join(ROOT, "test/data", path));
const groupsOf = (mesh) => inspectMesh(mesh).groups;
const near = (values) => values.map((value) => expect.closeTo(value, 12));
const readerOf = (files) => async (path) => {
  if (!(path in files)) throw new InputError(`${path}: no such file.`);
  return Buffer.from(files[path]);
};
const open = (files) => openMesh(Object.keys(files)[0], readerOf(files));

describe("the bend, as Gmsh and meshio write it", () => {
  const named = { inlet: 2, wall: 10 };
  test.each([
    ...["unv", "inp", "vtk"].flatMap((extension) => [
      ...[4, 8].map((cells) => [
        `gmsh/bend-shell-${cells}.${extension}`,
        extension === "vtk" ? { 7: 2, 8: 10 } : named,
      ]),
      ...[4, 6, 8].map((cells) => [
        `gmsh/bend-skin-${cells}.${extension}`,
        { [extension === "vtk" ? 1 : "air"]: 12 },
      ]),
    ]),
    ["gmsh/bend-binary.vtk", { 7: 2, 8: 10 }],
    ...readdirSync(join(ROOT, "test/data/meshio"))
      .filter((name) => /^(?!lzma).*\.(vt.|inp)$/.test(name))
      .map((name) => [`meshio/${name}`, { 7: 2, 8: 10 }]),
  ])("%s has its groups and its curved walls", async (path: string, groups) => {
    const mesh = prepareMesh(await readMesh(data(path), path), path);
    expect(inspectMesh(mesh)).toMatchObject({ closed: true, curved: true, faults: [] });
    expect(groupsOf(mesh)).toEqual(groups);
    // The flat panels hold 0.719.
    expect(areaAndVolume(mesh).volume).toBeCloseTo(0.75, 3);
    expect((await readMesh(data(path), "no-extension")).triangles.length).toBe(36);
  });
});

describe("VTK", () => {
  const legacy = (text) => readText(`# vtk DataFile Version 3.0\nASCII\nASCII\nDATASET ${text}\n`, "a.vtk");

  test.each([false, true].flatMap((base64) => [false, true].map((compressed) => ({ base64, compressed }))))(
    "appended data, %j",
    async (form) => {
      const mesh = await readMesh(appendedVtp(form), "a.vtp");
      expect(signedVolume(mesh)).toBeCloseTo(1 / 6, 12);
      expect(groupsOf(mesh)).toEqual({ 1: 1, 2: 3 });
    },
  );

  test("strips, metadata and attributes of no interest", async () => {
    const mesh = await legacy(
      `POLYDATA\nPOINTS 4 float\n${POINTS.join(" ")}\nMETADATA\nINFORMATION 0\n\nTRIANGLE_STRIPS 1 7\n6 0 2 1 3 0 2\n` +
        "CELL_DATA 1\nSCALARS level float\nLOOKUP_TABLE default\nnan\nNORMALS n float\n0 0 1",
    );
    expect(inspectMesh(mesh)).toMatchObject({ closed: true, groups: { default: 4 } });
    expect(signedVolume(mesh)).toBeCloseTo(1 / 6, 12);
  });

  test("a Lagrange quadrilateral reproduces a cubic", async () => {
    const places = "00 30 33 03 10 20 31 32 13 23 01 02 11 21 12 22"
      .split(" ")
      .map((pair) => Array.from(pair, Number));
    const height = (x, y) => (x * x * y + x ** 3) / 100;
    const mesh = await legacy(
      `UNSTRUCTURED_GRID\nPOINTS 16 double\n${places.map(([x, y]) => `${x} ${y} ${height(x, y)}`).join("\n")}\n` +
        `CELLS 1 17\n16 ${[...places.keys()].join(" ")}\nCELL_TYPES 1\n70`,
    );
    for (const [x, y, z] of [0, 1].map((panel) => pointOf(mesh, panel, 0.2, 0.45)))
      expect(z).toBeCloseTo(height(x, y), 12);
  });
});

test("a Universal file's unit is obeyed, unless the case gives another", async () => {
  const inUnits = (factor) =>
    `    -1\n   164\n         5mm (milli newton)            2\n ${factor} 1.0D+03 1.0D+00\n 273.15\n    -1\n${data("gmsh/bend-shell-8.unv")}`;
  const height = async (factor, units?) => {
    const mesh = prepareMesh(await readText(inUnits(factor), "a.unv"), "a", { units });
    return [
      boundsOf(mesh.vertices).high[2],
      mesh.warnings.some((warning) => /states that its unit is "mm"/.test(warning)),
    ];
  };
  expect(await height("1.0D+03")).toEqual([0.001, false]);
  expect(await height("4.0D+00")).toEqual([0.25, false]);
  expect(await height("1.0D+03", "cm")).toEqual([0.01, true]);
});

describe("Abaqus", () => {
  test("instances are moved and then turned, and surfaces name faces of solids", async () => {
    const mesh = await readText(ASSEMBLY_INP, "a.inp");
    expect(groupsOf(mesh)).toEqual({ "the cone": 1, foot: 1, Left: 3, Right: 3 });
    expect(signedVolume(mesh)).toBeCloseTo(2 / 6, 12);
    expect(panelCentre(mesh, 0)).toEqual(near([1 / 3, 1 / 3, 1 / 3]));
    expect(panelCentre(mesh, 1)).toEqual(near([-1 / 3, 3 + 1 / 3, 0]));
  });

  test("*INCLUDE and INPUT= are followed", async () => {
    const mesh = await open({
      "job/a.inp": "*NODE, INPUT=nodes.txt\n*INCLUDE, INPUT=sub\\b.inp",
      "job/nodes.txt": "1,0,0\n2,1,0\n3,0,1",
      "job/sub/b.inp": "*ELEMENT, TYPE=S3R, ELSET=skin\n1,1,2,3\n*ELEMENT, TYPE=U7\n2,1,2,3",
    });
    expect(groupsOf(mesh)).toEqual({ skin: 1 });
    expect(mesh.warnings).toEqual([expect.stringContaining('type "U7"')]);
  });
});

test("COMSOL's selections, boundaries and second-order nodes", async () => {
  const mesh = await readText(MPHTXT, "a.mphtxt");
  expect(groupsOf(mesh)).toEqual({ "cone #1": 1, 2: 1, "domain 1": 2 });
  expect(pointOf(mesh, 0, 0.5, 0.5)).toEqual(near([0.6, 0.6, 0]));
  // The bow adds the integral of its divergence, 0.4·(x + y), to the volume.
  expect(areaAndVolume(mesh).volume).toBeCloseTo(1 / 6 + 0.4 / 12, 12);
});

describe("3MF", () => {
  test("has a unit, objects, sets of triangles and materials", async () => {
    const mesh = prepareMesh(await readMesh(archive3mf(), "a.3mf"), "a");
    expect(inspectMesh(mesh)).toMatchObject({ groups: { base: 1, "A & B": 3 }, materials: ["wood", "felt"] });
    expect(signedVolume(mesh) * 1e6).toBeCloseTo(1 / 6, 12);
  });

  test("places components from other parts, and keeps a mirrored one facing out", async () => {
    const model = `<model><resources><object id="2" name="left"><components>
      <component p:path="/3D/b.model" objectid="1" transform="-2 0 0 0 1 0 0 0 1 5 0 0"/></components></object></resources>
      <build><item objectid="2" transform="0 1 0 -1 0 0 0 0 1 0 0 7"/></build></model>`;
    const part = `<model><resources><object id="1">${MESH_XML}</object></resources></model>`;
    const mesh = await readMesh(archive3mf(model, { "3D/B.model": part }), "a.3mf");
    expect(mesh.units).toBe("mm");
    expect(boundsOf(mesh.vertices)).toEqual({ low: near([-1, 3, 7]), high: near([0, 5, 8]) });
    expect(signedVolume(mesh)).toBeCloseTo(2 / 6, 12);
  });
});

describe("glTF", () => {
  test.each([
    { "a.gltf": gltf() },
    { "a.glb": glb() },
    {
      "dir/a.gltf": gltf({ buffers: [{ byteLength: 72, uri: "my%20data.bin" }] }),
      "dir/my data.bin": GLTF_BUFFER,
    },
  ])("holds its data inside or beside it (%#)", async (files) => {
    const mesh = await open(files);
    expect(inspectMesh(mesh)).toMatchObject({ groups: { body: 4 }, materials: ["wood"] });
    expect(signedVolume(mesh)).toBeCloseTo(1 / 6, 12);
  });

  test("places each node within its parent", async () => {
    const nodes = [
      { children: [1], matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 7, 1] },
      { mesh: 0, scale: [-2, 1, 1], rotation: [0, 0, Math.SQRT1_2, Math.SQRT1_2], translation: [0, 5, 0] },
    ];
    const mesh = await readText(gltf({ nodes }), "a.gltf");
    expect(boundsOf(mesh.vertices)).toEqual({ low: near([-1, 3, 7]), high: near([0, 5, 8]) });
    expect(signedVolume(mesh)).toBeCloseTo(2 / 6, 12);
  });
});

describe("Nastran", () => {
  const grids = "GRID,1,,0.,0.,0.\nGRID,2,,1.,0.,0.\nGRID,3,,0.,1.,0.";

  test("INCLUDE is followed, over several lines and from either folder", async () => {
    const mesh = await open({
      "job/a.bdf": "INCLUDE 'case.inc'\nBEGIN BULK\ninclude 'sub/\n   b.bdf'\nENDDATA\n",
      "job/sub/b.bdf": "INCLUDE 'grids.bdf'\nINCLUDE shells.bdf",
      "job/sub/grids.bdf": grids,
      "job/shells.bdf": "$ Property 4: skin\nCTRIA3,1,4,1,2,3",
    });
    expect(groupsOf(mesh)).toEqual({ skin: 1 });
    expect(mesh.warnings).toEqual([expect.stringContaining("INCLUDE 'case.inc' cannot be read")]);
  });

  test("a fault is placed in its own file, and a loop is refused", async () => {
    const main = "BEGIN BULK\nINCLUDE 'b.bdf'\nENDDATA\n";
    await expect(open({ "a.bdf": main, "b.bdf": `${grids}\nGRID,4,,x` })).rejects.toThrow(
      /^b.bdf, line 4: GRID 4/,
    );
    await expect(open({ "a.bdf": main, "b.bdf": "INCLUDE 'b.bdf'" })).rejects.toThrow(/must include itself/);
  });

  test.each([
    ["FORCE,1,1,,1.,0.,0.,1.\n=,=,*1,==\nENDDATA", []],
    ["SELOC,1,1,2,3,11,12,13\nENDDATA", [expect.stringContaining("SELOC was ignored")]],
    ["ENDDATA\nCTRIA3,2,1,1,2,3", [expect.stringContaining("after ENDDATA")]],
  ])("a deck that ends in %j", async (cards, warnings) => {
    expect((await readText(`${grids}\nCTRIA3,1,1,1,2,3\n${cards}\n`, "a.bdf")).warnings).toEqual(warnings);
  });
});

describe("OBJ", () => {
  const head =
    "o Head\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nusemtl Skin\nf 1 3 2\nf 1 2 4\nusemtl Left_ear\nf 1 4 3\nusemtl Right_ear\nf 2 3 4\n";

  test.each([
    ["Head", { Head: 4 }],
    ["left_ear", { Head: 3, Left_ear: 1 }],
  ])("a case may name an object or a material: %s", async (name, groups) => {
    const input = {
      mesh: "a.obj",
      frequencies: 1,
      boundary: { [name]: { type: "velocity", value: 1 } },
    } as const;
    const { model } = await prepare(input, { readFile: readerOf({ "a.obj": head }) });
    expect(groupsOf(model.mesh)).toEqual(groups);
  });

  test("a warped pentagon whose outline crosses itself gives three triangles", async () => {
    const corners = "v 1 .8 .4\nv .4 1.6 -.1\nv -1.4 .9 .3\nv -.9 -1.1 .1\nv -1.2 -.5 .2\nv 0 0 -3\n";
    const mesh = await readText(
      `${corners}f 1 2 3 4 5\nf 2 1 6\nf 3 2 6\nf 4 3 6\nf 5 4 6\nf 1 5 6\n`,
      "a.obj",
    );
    expect(inspectMesh(mesh)).toMatchObject({ panels: 8, closed: true });
  });
});

test.each([
  ["a.msh", '(0 "Created by Fluent")\n(2 3)\n', /Ansys Fluent mesh.*meshio convert/],
  ["a.k", "$ LS-PrePost\n*KEYWORD\n*NODE\n", /LS-DYNA/],
  ["a.med", "\x89HDF\r\n\x1a\n\0", /Salome MED.*gmsh/],
  ["a.FCStd", "PK\x03\x04", /CAD model/],
  ["a.vtu", data("meshio/lzma.vtu"), /LZMA.* Save the file with zlib/],
  ["a.vtk", "# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS\n", /line 4.*Extract Surface/],
  ["a.inp", "*NODE\n1,0,0,0\n*NGEN\n1,9", /line 3: \*NGEN is not supported/],
  ["a.inp", "*NODE\n1,0,0,0\n*ELEMENT,TYPE=S3\n1,1,2,3", /line 4: element 1 uses node 2/],
  ["a.mphtxt", MPHTXT.replace("4 Mesh", "5 Geom3"), /"Geom3", which is not a mesh/],
  ["a.3mf", archive3mf(MODEL_XML.replace('v3="3"', 'v3="4"')), /line 11: the v3 of <triangle> is "4"/],
  ["a.3mf", archive3mf(MODEL_XML.replace("<model", '<model requiredextensions="b"')), /needs the extension/],
  ["a.gltf", gltf({ extensionsRequired: ["KHR_draco_mesh_compression"] }), /draco.*no compression/],
  ["a.gltf", gltf({ nodes: [{ children: [0] }] }), /holds itself/],
])("%s is refused, with its cause (%#)", async (name, bytes, message) => {
  await expect(readText(bytes, name)).rejects.toThrow(message);
});

test("a mesh's file cannot have an address read", async () => {
  const asked = [];
  const readFile = async (path) => Buffer.from(String(asked.push(path)));
  const file = Buffer.from(gltf({ buffers: [{ byteLength: 72, uri: "scheme:data.bin" }] }));
  await expect(readMesh(file, "a.gltf", { readFile })).rejects.toThrow(/not at hand/);
  expect(asked).toEqual([]);
});

test("solve asks a mesh of any name for its frequency", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "bend.dat"), data("gmsh/bend-shell-8.unv"));
  expect(helmbem(["solve", "bend.dat"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("a mesh needs a frequency"),
  });
});

test("a heap of large loose triangles is refused", () => {
  const count = 40_000;
  const vertices = new Float64Array(9 * count).map((_, at) => (Math.sin(at) * 1e5) % 1);
  const triangles = new Uint32Array(3 * count).map((_, side) => side);
  const heap = { vertices, triangles, panelGroups: new Uint32Array(count), groups: [{ name: "heap" }] };
  expect(() => repairMesh(heap)).toThrow(/heap of loose triangles .* 120,000 open edges/);
});
