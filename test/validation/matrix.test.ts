import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { realParts } from "../../src/linalg/complex-array.js";
import { writeMesh } from "../../src/mesh/files.js";
import { box, sphere } from "../../src/mesh/shapes.js";
import { assemble } from "../../src/operators/assemble.js";
import { encodeNpy } from "../../src/output/npy.js";
import { transpose } from "../../src/planar/dense.js";
import { gradeMatrix } from "../../src/validation/matrix.js";
import { passes } from "../../src/validation/row.js";
import { helmbem, scratchFolder } from "../support/command.js";

const ball = sphere(2, 1);
const mesh = { ...ball, vertices: ball.vertices.map((part) => part + 3) };
const options = { name: "M.npy", operator: "M", k: [0.5, 0], limit: 1e-3, threads: 1 };
const { size, data } = await assemble(mesh, { ...options, backend: "js" });
const grade = (entries) => gradeMatrix(mesh, { shape: [size, size], complex: true, data: entries }, options);

test("a right matrix passes, on a sphere of any radius and centre by its eigenvalues too", async () => {
  const { rows, hints } = await grade(data);
  expect(rows.map(passes)).toEqual(Array(6).fill(true));
  expect(rows[2].name).toContain("radius 2, l = 0");
  expect(hints).toEqual([]);
});

test.each([
  ["is -1 times the operator.", data.map((part) => -part)],
  ["is the conjugate of the operator", data.map((part, at) => (at % 2 ? -part : part))],
  ["is the transpose of the operator.", transpose(data)],
  ["plus 0.5 times the identity", data.map((part, at) => part + (at % (2 * size + 2) ? 0 : 0.5))],
])("a miss is explained: %s", async (hint, entries) => {
  const { rows, hints } = await grade(entries);
  expect(passes(rows[0])).toBe(false);
  expect(hints).toEqual([expect.stringContaining(hint)]);
});

test("one wrong entry is found", async () => {
  const { rows } = await grade(data.with(2 * (7 * size + 30), 0));
  expect([rows[1].name, passes(rows[1])]).toEqual([expect.stringContaining("entry (7, 30)"), false]);
});

test("the command reads a real matrix, and exits 0, 1 or 2", async () => {
  const cwd = scratchFolder();
  const cube = box([1, 1, 1], [1, 1, 1]);
  const laplace = await assemble(cube, { operator: "L", k: 0, backend: "js" });
  writeFileSync(join(cwd, "cube.obj"), Buffer.concat(await writeMesh(cube, "cube.obj")));
  writeFileSync(join(cwd, "L.npy"), encodeNpy(realParts(laplace.data), "float32", [12, 12]));
  writeFileSync(join(cwd, "flat.npy"), encodeNpy(laplace.data, "complex128", [144]));
  const run = (file, k) =>
    helmbem(
      ["validate", "--matrix", file, "--mesh", "cube.obj", "--operator", "L", "--k", k, "--backend", "js"],
      { cwd },
    );
  expect(run("L.npy", "0")).toMatchObject({ status: 0, stdout: expect.stringContaining("2 of 2") });
  expect(run("L.npy", "0.1").status).toBe(1);
  expect(run("flat.npy", "0")).toMatchObject({ status: 2, stderr: expect.stringContaining("has 12 panels") });
});
