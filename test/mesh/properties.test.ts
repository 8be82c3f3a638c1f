import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { readMesh } from "../../src/mesh/files.js";
import { inspectMesh } from "../../src/mesh/inspect.js";
import { prepareMesh } from "../../src/mesh/load.js";
import { panelsOf } from "../../src/mesh/panels.js";
import { ROOT } from "../support/command.js";
import { ASSEMBLY_INP, appendedVtp, archive3mf, glb, gltf, MPHTXT } from "../support/mesh-files.js";
import { cube, fileOf, mapped, meshFrom, readText, turned } from "../support/meshes.js";

const same = (value) => value;
/** The file's name, whether it is binary, what it does to a coordinate, and what it keeps of a group. */
const FORMS = [
  ["a.stl", false, same, "name"],
  ["a.stl", true, Math.fround],
  ["a.obj", false, same, "name"],
  ["a.ply", false, same],
  ["a.ply", true, same],
  ["a.off", false, same],
  ["a.msh", false, same, "name"],
  ["a.bdf", false, undefined, "name"],
];

const coordinate = fc.oneof(
  fc.double({ min: -1e9, max: 1e9, noNaN: true }),
  fc.integer().map((value) => value / 1000),
);
const groupName = fc.stringMatching(/^[a-zé音$,<=][a-z0-9 é音$,<=]{0,8}[a-z]$/);
const meshes = fc
  .record({
    points: fc.array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 3, maxLength: 12 }),
    faces: fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(), fc.nat()), { minLength: 1, maxLength: 12 }),
    names: fc.uniqueArray(groupName, { minLength: 1, maxLength: 3 }),
  })
  .map(({ points, faces, names }) => ({
    ...meshFrom(
      points,
      faces.map((face) => face.slice(1).map((index) => index % points.length)),
    ),
    panelGroups: Uint32Array.from(faces, ([group]) => group % names.length),
    groups: names.map((name, index) => ({ name, number: 10 * index + 3 })),
  }));

test.each(FORMS)("%s (binary: %s) reads back as it was written", async (name, binary, round, kept) => {
  const property = fc.asyncProperty(meshes, async (mesh) => {
    const read = await readMesh(await fileOf(mesh, name, { binary }), name);
    const found = panelsOf(read).corners;
    const agrees = (value, at) =>
      round ? round(value) === found[at] : Math.abs(value - found[at]) <= 1e-8 * Math.abs(value);
    expect(found).toHaveLength(3 * mesh.triangles.length);
    expect(panelsOf(mesh).corners.every(agrees)).toBe(true);
    const labels = ({ panelGroups, groups }) => Array.from(panelGroups, (group) => groups[group][kept]);
    if (kept) expect(labels(read)).toEqual(labels(mesh));
  });
  await fc.assert(property, { seed: 3, numRuns: 40 });
});

test("every decimal is read as the nearest float64", async () => {
  const digits = fc
    .stringMatching(/^-?\d{1,12}\.\d{0,12}(e[+-]?1?\d)?$/)
    .filter((text) => Math.abs(Number(text)) < 1e30);
  const full = Array.from({ length: 3000 }, (_, i) =>
    (Math.tan(i) * 10 ** ((i % 9) - 6)).toPrecision(16 + (i % 7)),
  );
  const ties = [
    "9007199254740993",
    "4503599627370496.5",
    "4503599627370497.5",
    "4503599627370496.50000000000000001",
  ];
  const texts = [...fc.sample(digits, { seed: 4, numRuns: 500 }), ...full, ...ties];
  const faces = texts.map((text) => `v ${text} 0 0\nf -1 -1 -1\n`);
  const { vertices } = await readText(faces.join(""), "a.obj");
  expect(texts.filter((text, i) => vertices[3 * i] !== Number(text))).toEqual([]);
});

test.each(FORMS.filter(([, binary]) => !binary))("%s reads the same however it was saved", async (name) => {
  const mesh = mapped(cube(), (point) => point.map((value) => value * 1e-7));
  mesh.groups[0].name = "Tieftöner";
  const text = (await fileOf(mesh, name)).toString();
  const wide = Buffer.from(`\ufeff${text}`, "utf16le");
  const forms = [
    `\ufeff${text}`,
    wide,
    wide.subarray(2),
    Buffer.from(wide).swap16(),
    Buffer.from(text, "latin1"),
    text.replaceAll("\n", "\r\n"),
    text.replaceAll("\n", "\r"),
    text.replaceAll("\n", " \n\n"),
    text.trimEnd(),
    text.replace(/(?<=\d)e(?=-)/gi, "D"),
    name === "a.bdf" ? text.replace(/^(\S+) {2,7}(?= {4})(?<=^.{8})/gm, "$1\t") : text.replaceAll(" ", "\t"),
  ];
  const clean = await readText(text, name);
  for (const form of forms) expect(await readText(form, name.toUpperCase())).toEqual(clean);
  if (name !== "a.bdf") expect(await readText(text, "no-extension")).toEqual(clean);
});

const samples = [
  ...(await Promise.all(
    FORMS.map(async ([name, binary]) => [name, await fileOf(turned(cube()), name, { binary })]),
  )),
  ...["text-41.msh", "binary-22.msh", "partitioned-41.msh", "skin-8.msh", "field-0.bdf"].map((name) => [
    name,
    readFileSync(join(ROOT, "test/data/gmsh", name)),
  ]),
  ...[
    "gmsh/bend-shell-8.unv",
    "gmsh/bend-skin-6.inp",
    "gmsh/bend-skin-8.vtk",
    "meshio/binary-5.1.vtk",
    "meshio/text.vtu",
    "meshio/zlib.vtu",
  ].map((name) => [name, readFileSync(join(ROOT, "test/data", name))]),
  ["a.vtp", appendedVtp({ compressed: true })],
  ["a.inp", Buffer.from(ASSEMBLY_INP)],
  ["a.mphtxt", Buffer.from(MPHTXT)],
  ["a.3mf", archive3mf()],
  ["stored.3mf", archive3mf(undefined, {}, 0)],
  ["a.gltf", Buffer.from(gltf())],
  ["a.glb", glb()],
];

/** The report on a file, or undefined if it is refused properly. */
async function outcome(bytes, name) {
  try {
    return inspectMesh(prepareMesh(await readMesh(bytes, name), name));
  } catch (error) {
    if (!(error instanceof InputError && error.message.startsWith(name) && !/\p{Cc}/u.test(error.message)))
      throw error;
    return undefined;
  }
}

test.each(samples)("a cut %s is refused, or is whole, or is seen to be open (%#)", async (name, bytes) => {
  const { area } = await outcome(bytes, name);
  for (
    let length = bytes.length - 1;
    length >= 0;
    length -= length > bytes.length - 40 ? 1 : 1 + (bytes.length >> 6)
  ) {
    const report = await outcome(bytes.subarray(0, length), name);
    if (!report || report.area === area) continue;
    // OBJ has no counts and no last line, Nastran need have none, and STL may end after any solid.
    expect(/obj|bdf/.test(name) || /endsolid.*\n?$/.test(bytes.toString("latin1", 0, length))).toBe(true);
    expect(report.closed).toBe(false);
  }
});

test.each(samples)("a mutated %s gives a mesh or a clear error (%#)", async (name, bytes) => {
  const patch = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc
      .constantFrom("-1", "0", "7", "4294967296", "1e308", "nan", "\n", " ", ",", "$", "#", "\\\n")
      .map((text) => Buffer.from(text)),
  );
  const edit = fc.tuple(fc.noBias(fc.nat(bytes.length)), fc.boolean(), patch);
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
    const mutated = edits.reduce(
      (file, [at, inserts, piece]) =>
        Buffer.concat([
          file.subarray(0, at),
          piece,
          file.subarray(inserts ? at : at + Math.max(1, piece.length)),
        ]),
      bytes,
    );
    const report = await outcome(mutated, name);
    return report === undefined || (report.area > 0 && Number.isFinite(report.area + report.volume));
  });
  await fc.assert(property, { seed: 5, numRuns: Number(process.env.HELMBEM_MUTATIONS ?? 120) });
});
