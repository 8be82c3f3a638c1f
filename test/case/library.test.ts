// The library takes options and lists as programs pass them, and its types admit the manual's programs.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { box } from "../../src/mesh/shapes.js";
import {
  inspectMesh,
  logarithmicCapacity,
  solve,
  solvePlanar,
  solvePotential,
} from "../../src/node/index.js";
import { oscillatingSphere, sphereScattering } from "../../src/reference/index.js";
import { ROOT, scratchFolder } from "../support/command.js";

const CUBE = box([1, 1, 1], [1, 1, 1]);

function consoleWarnings() {
  const spy = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return spy.mock.calls;
}

test("a misspelt option is warned of, and the call goes on without it", async () => {
  const told = consoleWarnings();
  const warning = 'inspectMesh: there is no option "unit", so it is ignored. Did you mean "units"?';
  for (const _ of [1, 2])
    expect(inspectMesh(CUBE, { unit: "mm" })).toEqual({ ...inspectMesh(CUBE), warnings: [warning] });
  expect(told).toEqual([[`helmbem: ${warning}`]]);
  const input = { mesh: CUBE, frequencies: "10 Hz", sources: [{ type: "plane", direction: [1, 0, 0] }] };
  const result = await solve(input, { backend: "JS", order: 0, maxIteration: 1 });
  expect(result).toMatchObject({ backend: "js", results: [{ converged: true }] });
  expect(result.warnings[0]).toMatch(/"maxIteration".*Did you mean "maxIterations"/);
  sphereScattering({ k: 1, source: input.sources[0], raduis: 2 });
  logarithmicCapacity({ outline: { circle: { radius: 1, center: [1, 0] } } });
  expect(told.slice(-2).join()).toMatch(/"raduis".*"radius".*in circle.*"center".*"centre"/);
});

test("typed arrays give what lists give", async () => {
  const told = consoleWarnings();
  const problem = { condition: "dirichlet", data: () => 1, backend: "js" };
  const at = async (points) => (await solvePotential(CUBE, { ...problem, points })).points;
  const listed = await at([
    [2, 0, 0],
    [0, 3, 0],
  ]);
  expect(await at(Float64Array.of(2, 0, 0, 0, 3, 0))).toEqual(listed);
  expect(await at([Float64Array.of(2, 0, 0), Int32Array.of(0, 3, 0)])).toEqual(listed);
  const planar = (polygon, points) =>
    solvePlanar({ outline: { polygon }, size: 48, k: 1, condition: "dirichlet", data: () => 1 }).field(
      points,
    );
  expect(planar(Int32Array.of(0, 0, 1, 0, 0, 1), Float64Array.of(2, 2))).toEqual(
    planar(
      [
        [0, 0],
        [1, 0],
        [0, 1],
      ],
      [[2, 2]],
    ),
  );
  const wave = (direction, point) =>
    sphereScattering({ k: 1, source: { type: "plane", direction } }).pressure([point]);
  expect(wave(Int32Array.of(1, 1, 0), Float32Array.of(2, 0, 0))).toEqual(wave([1, 1, 0], [2, 0, 0]));
  const dipole = (direction) => oscillatingSphere({ k: 1, direction }).pressure([2, 0, 0]);
  expect(dipole(Int32Array.of(1, 1, 0))).toEqual(dipole([1, 1, 0]));
  expect(told).toEqual([]);
});

const AS_TYPED = `
import { type Case, parseCase, solve, solvePotential, solveSection, loadMesh } from "helmbem";
const direction = [1, 0, 0];
const parsed: Case = parseCase("");
const kind: string | undefined = parsed.boundary?.cone.type;
await solve(parsed);
await solve({ mesh: await loadMesh("a.stl"), frequencies: new Float64Array(3), points: new Float64Array(9) });
await solve({ mesh: "a.stl", frequencies: "1k", boundary: { a: "soft" }, sources: [{ type: "plane", direction }] });
await solveSection({ polygon: new Float64Array(6), frequencies: { from: 1, to: "2k", perOctave: 3 } });
await solvePotential(await loadMesh("a.stl"), { condition: "neumann", data: () => 1, points: new Float64Array(3) });
// @ts-expect-error: the compiler still catches a slip.
await solve({ mesh: "a.stl", frequencies: 1, boundary: { a: { type: "sof" } } });
`;

test("the README's program compiles under strict TypeScript, as do the short forms", () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/helmbem"), "junction");
  const programs = [...readFileSync(join(ROOT, "README.md"), "utf8").matchAll(/^```js\r?\n([\s\S]*?)^```/gm)];
  expect(programs.length).toBeGreaterThan(0);
  const files = [AS_TYPED, ...programs.map(([, code]) => code)].map((code, index) => {
    writeFileSync(join(cwd, `${index}.mts`), code);
    return `${index}.mts`;
  });
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022"];
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const { status, stdout } = spawnSync(process.execPath, [tsc, ...flags, ...files], {
    cwd,
    encoding: "utf8",
  });
  expect([stdout, status]).toEqual(["", 0]);
});
