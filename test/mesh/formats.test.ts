import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readMesh } from "../../src/mesh/files.js";
import { inspectMesh } from "../../src/mesh/inspect.js";
import { totalArea } from "../../src/mesh/measure.js";
import { panelsOf } from "../../src/mesh/panels.js";
import { ROOT } from "../support/command.js";
import { cube, fileOf, readText, signedVolume } from "../support/meshes.js";

const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
const corners = (mesh) => [...panelsOf(mesh).corners];
const groupsOf = (mesh) => Array.from(mesh.panelGroups, (group) => mesh.groups[group].name);

describe("STL", () => {
  test.each(["solid block", "ply\n", "<html>", ""])("a binary header may begin with %j", async (header) => {
    const bytes = (await fileOf(cube(), "a.stl", { binary: true })).fill(0, 0, 80);
    bytes.write(header);
    expect(corners(await readMesh(bytes, "a.STL"))).toEqual(corners(cube()));
  });

  test("solids are groups, and keywords come in any case and layout", async () => {
    const facet =
      "FACET NORMAL nan nan nan OUTER LOOP VERTEX 0 0 0 VERTEX 1,5 0 0 VERTEX 0 1D0 0 ENDLOOP END FACET\n";
    const mesh = await readText(
      `SOLID left ear\n${facet}ENDSOLID left ear\nsolid\n${facet}endsolid`,
      "a.stl",
    );
    expect(groupsOf(mesh)).toEqual(["left ear", "default"]);
    expect(totalArea(mesh)).toBe(1.5);
    expect(mesh.warnings.join()).toMatch(/decimal points/);
  });
});

describe("OBJ", () => {
  test("indices may be negative, carry slashes, come early and run over lines", async () => {
    const mesh = await readText(
      `f 1/1 2//2 3/3/3 # early\n${TRIANGLE}f -3 \\\n -2 -1\nl 1 2\nv 9 9 9 1 1 1\n`,
      "a.obj",
    );
    expect(mesh).toMatchObject({ triangles: Uint32Array.of(0, 1, 2, 0, 1, 2), warnings: [] });
  });

  test("groups come from g and o, or else from materials", async () => {
    const face = "f 1 2 3\n";
    const named = await readText(
      `${TRIANGLE}usemtl m\n${face}o box\n${face}g lid#2 # note\nusemtl n\n${face}g\n${face}`,
      "a.obj",
    );
    expect(groupsOf(named)).toEqual(["default", "box", "lid#2", "box"]);
    expect(groupsOf(await readText(`${TRIANGLE}usemtl m\n${face}usemtl n\n${face}`, "a.obj"))).toEqual([
      "m",
      "n",
    ]);
  });

  test("names lose padding, and one in a foreign code page is reported", async () => {
    const read = (name) => readText(Buffer.from(`${TRIANGLE}g ${name}\nf 1 2 3`, "latin1"), "a.obj");
    expect(await read("Größe\xa02\0\0")).toMatchObject({ groups: [{ name: "Größe 2" }], warnings: [] });
    expect((await read("\xd0\xe8\xe3\xf3")).warnings.join()).toMatch(/Windows-1252.*UTF-8/);
  });

  test("a concave polygon keeps its area and winding, whichever corner is first", async () => {
    const outline = [
      [0, 0],
      [3, 0],
      [3, 3],
      [2, 3],
      [2, 1],
      [1, 1],
      [1, 3],
      [0, 3],
      [0, 1],
    ];
    const vertices = outline.map(([x, y]) => `v ${x} 5 ${y}\n`).join("");
    for (let first = 0; first < 9; first++) {
      const order = outline.map((_, i) => ((first + i) % 9) + 1);
      for (const facing of [-1, 1]) {
        const mesh = await readText(
          `${vertices}f ${(facing < 0 ? order : order.toReversed()).join(" ")}`,
          "a.obj",
        );
        expect(totalArea(mesh)).toBeCloseTo(7, 12);
        expect(signedVolume(mesh)).toBeCloseTo((facing * 35) / 3, 12);
      }
    }
  });
});

test("big-endian PLY, with faces first and other properties and elements", async () => {
  const header = `ply\r\nformat binary_big_endian 1.0\r\ncomment é\r\nelement face 1\r\nproperty list uchar short uv\r\nproperty list ushort uint vertex_index\r
element vertex 3\r\nproperty uchar red\r\nproperty double z\r\nproperty float y\r\nproperty int16 x\r\nelement edge 1\r\nproperty int a\r\nend_header\r\n`;
  const face = "01 0007 0003 00000000 00000001 00000002";
  const vertices =
    "ff 3fb999999999999a 00000000 0000  ff 0000000000000000 3fc00000 0000  ff 0000000000000000 00000000 fffe";
  const body = Buffer.from(`${face}${vertices}00000001`.replaceAll(" ", ""), "hex");
  expect(corners(await readMesh(Buffer.concat([Buffer.from(header), body]), "a.ply"))).toEqual([
    0, 0, 0.1, 0, 1.5, 0, -2, 0, 0,
  ]);
});

test.each(["OFF\n# note\n3 1 0", "COFF 3 1 3", "OFF3 1 0", "3 1"])(
  "OFF may begin with %j",
  async (header) => {
    expect(
      totalArea(
        await readText(`${header}\n0 0 0 9 9 9\n\n1 0 0\n0 1 0#note\n3 0 1 2 0.5 0.5 0.5\n`, "a.off"),
      ),
    ).toBe(0.5);
  },
);

describe("files written by Gmsh", () => {
  const physical = { "piston é": 2, "all walls": 8, 9: 2 };
  const entities = { 1: 2, 2: 2, 3: 2, 4: 2, 5: 2, 6: 2 };
  const flavours = ["text", "binary", "parametric-order2", "partitioned"].flatMap((name) => [
    `${name}-22.msh`,
    `${name}-41.msh`,
  ]);
  const read = (name) => readMesh(readFileSync(join(ROOT, "test/data/gmsh", name)), name);

  test.each([
    ...flavours.map((name) => [name, physical]),
    ["all-41.msh", { "piston é": 2, default: 10 }],
    ["part-skin.msh", { "piston é": 2, air: 10 }],
    ...["all-22.msh", "no-groups.msh", "field-0.bdf", "field-1.bdf", "field-2.bdf"].map((name) => [
      name,
      entities,
    ]),
    ...[4, 5, 6, 8].flatMap((cells) => [
      [`skin-${cells}.msh`, { air: cells === 6 ? 20 : 12 }],
      [`skin-${cells}.bdf`, { 1: cells === 6 ? 20 : 12 }],
    ]),
  ])("%s is the block", async (name, groups) => {
    const mesh = await read(name);
    expect(inspectMesh(mesh)).toMatchObject({ closed: true, area: expect.closeTo(22, 9), faults: [] });
    expect(inspectMesh(mesh).groups).toEqual(groups);
    expect(signedVolume(mesh)).toBeCloseTo(6, 9);
  });

  test("groups keep their numbers, and what could mislead is said", async () => {
    const { groups, warnings } = await read("text-41.msh");
    expect(groups).toContainEqual({ name: "piston é", number: 7 });
    expect(warnings).toEqual(['Panels in both "piston é" and "all walls" are counted in "piston é" only.']);
    expect((await read("part-skin.msh")).groups).toContainEqual({ name: "air" });
    expect((await read("all-22.msh")).warnings.join()).toMatch(/Mesh.SaveAll/);
  });
});

describe("Nastran", () => {
  const deck = (...cards) =>
    readText(
      ["SOL 101", "CEND", "GRID = ALL", "BEGIN BULK", ...cards, "ENDDATA", "GRID,x"].join("\n"),
      "a.nas",
    );
  const closeTo = (values) => values.map((value) => expect.closeTo(value, 12));

  test("small, large and free field mix, with tabs, touching fields and bare exponents", async () => {
    const mesh = await deck(
      "ctria3\t1\t12\t10\t20\t30 $ note, with a comma",
      "GRID          10        -1.25-101.000000-2.50+01",
      "GRID*                 20                          1.5D+0              2.*A",
      "$ between",
      "*A                    3.",
      "GRID*,30,,4.,,+B",
      "*B,6.",
    );
    expect(corners(mesh)).toEqual([-1.25e-10, 1, -25, 1.5, 2, 3, 4, 0, 6]);
    expect(mesh.groups).toEqual([{ name: "12", number: 12 }]);
  });

  test("properties take the names that preprocessors leave in comments, unless two share one", async () => {
    const { groups } = await deck(
      "$ Femap with NX Nastran Property 1 : cone $1",
      '$HMNAME PROP                   2"dust cap" 4',
      '$ Pset: "PORT" will be imported as: "pshell.3"',
      "$ANSA_NAME_COMMENT;4;PSHELL;baffle;;NO;NO;NO;NO;",
      ...["$ Femap Property 5 : plate", "$ Femap Property 6 : plate", "$ Femap Property 7 : 5"],
      "$ Femap Material 8 : steel",
      ...["GRID,1,,0,0,0", "GRID,2,,1,0,0", "GRID,3,,0,1,0"],
      ...[1, 2, 3, 4, 5, 6, 7, 8].map((property) => `CTRIA3,${property},${property},1,2,3`),
    );
    const names = ["cone $1", "dust cap", "PORT", "baffle", "5", "6", "7", "8"];
    expect(groups).toEqual(names.map((name, index) => ({ name, number: index + 1 })));
  });

  test("local systems nest, and may be cylindrical, spherical or set on grids", async () => {
    const mesh = await deck(
      "GRDSET,,2",
      "GRID,1,,2.,90.,3.",
      "GRID,2,3,2.,90.,180.",
      "GRID,3,4,1.,2.,3.",
      "CTRIA3,1,1,1,2,3",
      // System 1 has its origin at (10, 0, 0) and its x, y, z along the basic y, z, x.
      "CORD2R,1,,10.,0.,0.,11.,0.,0.,+",
      "+,10.,5.,0.",
      "CORD2C,2,1,0.,0.,0.,0.,0.,1.",
      ",1.,0.,0.",
      "CORD2S,3,1,0.,0.,1.,0.,0.,2.,1.,0.,1.",
      "CORD1R,4,7,8,9",
      "GRID,7,0,0.,0.,1.",
      "GRID,8,0,0.,0.,-1.",
      "GRID,9,0,1.,0.,0.",
    );
    expect(corners(mesh)).toEqual(closeTo([13, 0, 2, 11, -2, 0, 1, -2, -2]));
  });

  test.each([
    [["GRID 1 0 0. 0. 0."], /line 5: GRID .*out of their columns/],
    [["GRID,1,,0.,0.,0.", "GRID,1,,1.,0.,0."], /line 6: GRID 1 is defined twice/],
    [["GRID,1,5,0.,0.,0."], /line 5: coordinate system 5 is not defined/],
    [["GRID,1,5", "CORD2R,5,5"], /line 6: CORD2R 5 is defined in terms of itself/],
    [["GRID,1,5", "CORD2R,5"], /three points in a line/],
    [["GRID*,1,,0.,0."], /continuation/],
    [["GRID,1,,0.,0.,0.", "=,*1"], /replicated/],
    [["GRID,1,,NaN,0.,0."], /line 5: GRID 1 has "NaN"/],
    [["INCLUDE 'grids.bdf'", "CTRIA3,1,1,1,2,3"], /line 6: grid 1 is out of range.*INCLUDE/],
  ])("%j is refused", async (cards, message) => {
    await expect(deck(...cards)).rejects.toThrow(message);
  });
});

const PLY =
  "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\nelement face N\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n1 0 0\n0 1 0\n";
const MSH = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n";

test.each([
  ["a.stl", "", /^a.stl: the file is empty/],
  ["a.stl", "solid a\nendsolid a\n", /no faces/],
  ["a.stl", "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0", /line 4: the file ends.*truncated/],
  [
    "a.stl",
    Buffer.concat([Buffer.alloc(80), Buffer.alloc(4, 255), Buffer.alloc(50)]),
    /promises 4,294,967,295 facets/,
  ],
  [
    "a.stl",
    Buffer.concat([Buffer.alloc(80), Buffer.of(1, 0, 0, 0), Buffer.alloc(50, 255)]),
    /byte 96: .*NaN/,
  ],
  [
    "a.stl",
    Buffer.concat([Buffer.alloc(84), Buffer.alloc(100, 63)]),
    /promises 0 facets, but the file holds 2/,
  ],
  ["a.obj", "v 0 0 0\nv 1 nan 0\n", /^a.obj, line 2: expected a finite coordinate, but found "nan"/],
  ["a.obj", "v 0 1e999 0\n", /finite coordinate/],
  ["a.obj", `${TRIANGLE}f 1 2 4\n`, /line 4: vertex index 4 is out of range/],
  ["a.obj", `${TRIANGLE}f 0 1 2\n`, /index 0 is out of range/],
  ["a.obj", `${TRIANGLE}f 1 2`, /truncated/],
  ["a.obj", TRIANGLE, /vertices but no faces/],
  ["a.off", "OFF\n3 9000000000 0\n0 0 0\n1 0 0\n0 1 0\n", /promises 9,000,000,000 faces/],
  ["a.ply", `${PLY.replace("N", "5000000000")}3 0 1 2\n`, /promises 5,000,000,000 face records/],
  ["a.ply", `${PLY.replace("N", "1")}3 0 1 3\n`, /line 13: vertex index 3 is out of range/],
  ["a.ply", `${PLY.replace("N", "1")}3 0 1 2\n3 2 1 0\n`, /more data than its header declares/],
  ["a.ply", PLY.replace("property float x", "proprety float w\n$&"), /line 4: .*"proprety"/],
  ["a.msh", `${MSH}3000000000\n`, /promises 3,000,000,000 nodes/],
  [
    "a.msh",
    `${MSH}1\n1 0 0 0\n$EndNodes\n$Elements\n1\n1 2 0 1 2 3\n$EndElements\n`,
    /line 10: .*node 2.*out of range/,
  ],
  ["a.msh", "$MeshFormat\n4 0 8\n$EndMeshFormat\n", /format "4" is not supported.*msh41/],
  ["a.stl", "version https://git-lfs.github.com/spec/v1\n", /git lfs pull/],
  ["a.step", "ISO-10303-21;\n", /STEP model.*gmsh/],
  ["a.3ds", "something else", /not a mesh format.*\.stl/],
])("a bad %s is refused (%#)", async (name, content, message) => {
  await expect(readText(content, name)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});
