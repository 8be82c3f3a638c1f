import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { findModes } from "../../src/planar/modes/index.js";
import { cornersOf, DRUMS, L_SHAPE, L_SHAPE_LOWEST } from "../../src/validation/modes.js";
import { expectClose } from "../support/close.js";
import { helmbem, scratchFolder } from "../support/command.js";

const { PI, SQRT2, cos, hypot, sin } = Math;
const SQUARE = cornersOf(0, 0, 1, 0, 1, 1, 0, 1);
const wavenumbers = ({ modes }) => modes.map(({ k }) => k);

test("the unit square has 8 modes below 12, and their shapes are orthonormal", async () => {
  const points = cornersOf(0.3, 0.4, 0.01, 0.02, 1, 0.5, 1.5, 0.5);
  const { modes } = await findModes({ polygon: SQUARE, below: 12, points });
  const indices = cornersOf(1, 1, 1, 2, 2, 2, 1, 3, 2, 3);
  expect(modes.map(({ multiplicity }) => multiplicity)).toEqual([1, 2, 1, 2, 2]);
  indices.forEach(([m, n], i) => {
    const { k, shapes } = modes[i];
    expectClose([k], [PI * hypot(m, n)], 1e-9);
    // Σ u(x) u(y) over an orthonormal basis does not depend on the basis.
    const basis = (m === n ? [[m, n]] : cornersOf(m, n, n, m)).map(([a, b]) =>
      points.map(([x, y]) => 2 * sin(a * PI * x) * sin(b * PI * y)),
    );
    const kernel = (all) => [0, 1, 2].map((j) => all.reduce((sum, u) => sum + u[0] * u[j], 0));
    expectClose(kernel(shapes), kernel(basis), 1e-5);
    expect(shapes[0][3]).toBeNull();
  });
});

test("a tiny, distant, clockwise rigid rectangle has its constant, and two modes 1e-5 apart", async () => {
  const [a, b] = [1e-3, 1.00001e-3];
  const polygon = cornersOf(0, 0, 0, b / 2, 0, b, a, b, a, 0, 0, 0).map(([x, y]) => [x + 7, y - 5]);
  const found = await findModes({
    polygon,
    boundary: "rigid",
    below: 3500,
    tolerance: 1e-6,
    points: [[7, -5]],
  });
  expectClose(wavenumbers(found), [0, PI / b, PI / a], 1e-6);
  const atCorner = found.modes.map(({ shapes }) => Math.abs(shapes[0][0]) * Math.sqrt(a * b));
  expectClose(atCorner, [1, SQRT2 * cos(0), SQRT2 * cos(0)], 1e-3);
});

test("the L-shape has Fox, Henrici and Moler's modes, and no false one", async () => {
  const found = await findModes({ polygon: L_SHAPE, below: 4.5 });
  expectClose(wavenumbers(found), [L_SHAPE_LOWEST, 15.197251927, 2 * PI * PI].map(Math.sqrt), 1e-9);
});

test("the resonance of a pocket outside a rigid polygon is no mode", async () => {
  // A U whose slot, 1 by 3, rings near k = 3.3. The expected values are from bilinear finite elements of side 1/160.
  const polygon = cornersOf(0, 0, 3.2, 0, 3.2, 0.2, 0.2, 0.2, 0.2, 1.2, 3.2, 1.2, 3.2, 1.4, 0, 1.4);
  const found = await findModes({ polygon, boundary: "rigid", below: 3.4, tolerance: 1e-4 });
  const elements = [0, 0.43434, 0.85377, 1.29017, 1.72644, 2.12586, 2.60814, 2.97117];
  expectClose(wavenumbers(found), elements, 2e-4);
});

test("a bound below the first mode gives none", async () => {
  expect((await findModes({ polygon: SQUARE, below: 4.44, tolerance: 1e-4 })).modes).toEqual([]);
});

test.each([
  [{ polygon: cornersOf(0, 0, 1, 1, 1, 0, 0, 1) }, /crosses the edge from polygon\[2\].* at \(0.5, 0.5\)/],
  [{ polygon: cornersOf(0, 0, 1, 0, 2, 0) }, /lies on the edge/],
  [{ polygon: cornersOf(0, 0, 1, 0, 1, 0, 0, 1) }, /polygon\[2\] repeats polygon\[1\]/],
  [{ polygon: cornersOf(0, 0, 1, 0) }, /at least 3 corners/],
  [{ polygon: [...SQUARE, [1, 2, 3]] }, /polygon\[4\].*two numbers/],
  [{ boundary: "hard" }, /one of "soft", "rigid"/],
  [{ below: -1 }, /below.*above 0/],
  [{ below: 1000 }, /modes lie below it/],
])("%j is refused", async (change, message) => {
  const error = await findModes({ polygon: SQUARE, below: 5, ...change }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("the command prints the modes and writes their shapes, but not over other files", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "case.json"), JSON.stringify({ polygon: SQUARE, below: 5, tolerance: 1e-4 }));
  const { status, stdout } = helmbem(["modes", "case.json", "--json", "--out", "out"], { cwd });
  expect(status).toBe(0);
  expect(JSON.parse(stdout).modes).toEqual([{ k: expect.closeTo(SQRT2 * PI, 3), multiplicity: 1 }]);
  const [, , x, y, value] = readFileSync(join(cwd, "out/shapes.csv"), "utf8").split("\n")[1500].split(",");
  expect(Number(value)).toBeCloseTo(2 * sin(PI * x) * sin(PI * y), 2);
  expect(readdirSync(join(cwd, "out"))).toContain("shapes.svg");
  const refused = helmbem(["modes", "case.json", "--out", "."], { cwd });
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining("holds other files")]);
});

test("the second of the isospectral drums has the lowest eigenvalues that Driscoll (1997) gives for both", async () => {
  const { modes } = await findModes({ polygon: DRUMS[1], below: 2 });
  expectClose(
    modes.map(({ k }) => k * k),
    [2.5379439998, 3.65550971352],
    2e-8,
  );
});
