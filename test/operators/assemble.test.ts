import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { complexNumber } from "../../src/cli/flags.js";
import { assemble, integratePanel } from "../../src/index.js";
import { scale } from "../../src/linalg/complex.js";
import { addScaled, complexArray, entry, relativeError } from "../../src/linalg/complex-array.js";
import { sphere } from "../../src/mesh/shapes.js";
import { decodeNpy } from "../../src/output/npy.js";
import { helmbem, scratchFolder } from "../support/command.js";
import { archive3mf } from "../support/mesh-files.js";

const TETRAHEDRON = "v 0 0 0\nv 1 0 0\nv 0 2 0\nv 0 0 3\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";

function meshFile() {
  const folder = scratchFolder();
  writeFileSync(join(folder, "t.obj"), TETRAHEDRON);
  return { mesh: join(folder, "t.obj"), out: join(folder, "out") };
}

test.each([
  ["js", 1e-9],
  ["wasm", 1e-4],
])("the command on %s writes point i against panel j at (i, j)", (backend, limit) => {
  const { mesh, out } = meshFile();
  const { status, stdout } = helmbem([
    "assemble",
    mesh,
    "--k",
    "2.5+0.1i",
    "--out",
    out,
    "--backend",
    backend,
    "--json",
  ]);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ panels: 4, backend });
  expect(readdirSync(out).sort()).toEqual(["L.npy", "Lp.npy", "M.npy", "Mp.npy"]);
  // The centre of the first face, whose normal is −z, against the last.
  const { L, M, gradL, gradM } = integratePanel(
    [
      [1, 0, 0],
      [0, 2, 0],
      [0, 0, 3],
    ],
    [1 / 3, 2 / 3, 0],
    [2.5, 0.1],
  );
  for (const [name, exact] of Object.entries({ L, M, Lp: scale(gradL[2], -1), Mp: scale(gradM[2], -1) })) {
    const { shape, data } = decodeNpy(readFileSync(join(out, `${name}.npy`)), name);
    expect(shape).toEqual([4, 4]);
    expect(relativeError(entry(data, 3), exact)).toBeLessThan(limit);
  }
});

test("the command takes the unit that a file states", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "t.3mf"), archive3mf());
  const [stated, metres] = [[], ["--units", "m"]].map((flags, out) => {
    helmbem(["assemble", "t.3mf", "--k", "0", "--out", `${out}`, "--backend", "js", ...flags], { cwd });
    return decodeNpy(readFileSync(join(cwd, `${out}`, "L.npy")), "L").data[0];
  });
  // The single layer of Laplace's equation grows as the body's length, and the file is in centimetres.
  expect(stated / metres).toBeCloseTo(0.01, 9);
});

test.each([
  [["--k", "two"], "2.5+0.1i"],
  [["--k", "1", "--tolerance", "1e-9", "--backend", "wasm"], "tolerance must be at least 1e-6"],
  [["--k", "1", "--units", "furlong"], "furlong"],
  [["--k", "1e7"], "wavelengths"],
])("the command refuses %j and writes nothing", (flags, message) => {
  const { mesh, out } = meshFile();
  const { status, stderr } = helmbem(["assemble", mesh, "--out", out, ...flags]);
  expect([status, existsSync(out)]).toEqual([2, false]);
  expect(stderr).toContain(message);
});

test("a weighted sum is the sum of its parts", async () => {
  const mesh = sphere(1, 1);
  const weights = { L: [1, 2], M: [-1, 0], Lp: [0, 0.3], Mp: [0.5, -0.05] };
  const sum = complexArray(80 * 80);
  for (const [operator, weight] of Object.entries(weights)) {
    addScaled(sum, weight, (await assemble(mesh, { k: 2, operator, backend: "js" })).data);
  }
  const { data, size, backend } = await assemble(mesh, { k: 2, operator: weights, backend: "wasm" });
  expect([size, backend]).toEqual([80, "wasm"]);
  expect(relativeError(data, sum)).toBeLessThan(1e-4);
  await expect(assemble(mesh, { k: 2, operator: "K" })).rejects.toThrow('no operator "K"');
  await expect(assemble(mesh, { k: 2 })).rejects.toThrow("Name an operator");
});

test("wavenumbers are read as people type them", () => {
  const typed = {
    2: [2, 0],
    "2.5+0.1i": [2.5, 0.1],
    "3i": [0, 3],
    "12i": [0, 12],
    i: [0, 1],
    "1e-3-2E+1J": [1e-3, -20],
    "(1+2j)": [1, 2],
    "1 + i": [1, 1],
  };
  for (const [text, value] of Object.entries(typed)) expect(complexNumber(text)).toEqual(value);
  for (const text of ["", "2,5", "1+2", "1 2", "1e999", "i2"])
    expect(() => complexNumber(text)).toThrow("2.5+0.1i");
});
