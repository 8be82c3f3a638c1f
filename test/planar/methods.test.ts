import { expect, test } from "vitest";
import { norm } from "../../src/linalg/complex-array.js";
import { apply, rowsOf } from "../../src/planar/dense.js";
import { greenFunction } from "../../src/planar/green.js";
import { schemeOf } from "../../src/planar/methods.js";
import { contourOf } from "../../src/planar/outline.js";
import { logarithmicCapacity, solvePlanar } from "../../src/planar/problems.js";
import { cornersOf } from "../../src/validation/modes.js";
import { planarSuite } from "../../src/validation/planar.js";
import { passes } from "../../src/validation/row.js";
import { expectClose } from "../support/close.js";

const ELLIPSE = { curve: (t) => [Math.cos(2 * Math.PI * t), -0.7 * Math.sin(2 * Math.PI * t)] };
const TRIANGLE = { polygon: cornersOf(-1, -0.6, 1, -0.6, 0, 1) };
const CIRCLE = { circle: { radius: 1 } };

test("every row of the planar suite passes", async () => {
  const rows = [];
  for await (const row of planarSuite.run({ full: false })) rows.push(row);
  expect(rows.length).toBe(19);
  expect(rows.filter((row) => !passes(row))).toEqual([]);
});

/** Harmonic functions, with their gradients: x·y inside, and the dipole x/r² outside. */
const HARMONIC = {
  interior: {
    u: ([x, y]) => x * y,
    gradient: ([x, y]) => [y, x],
    points: cornersOf(0, 0, 0.2, -0.3, -0.3, -0.4),
  },
  exterior: {
    u: ([x, y]) => x / (x * x + y * y),
    gradient: ([x, y]) => [y * y - x * x, -2 * x * y].map((part) => part / (x * x + y * y) ** 2),
    points: cornersOf(2, 1, -1.5, 0, 0.4, 2),
  },
};

test.each(
  ["interior", "exterior"].flatMap((domain) =>
    ["dirichlet", "neumann"].flatMap((condition) =>
      ["single", "double"].map((layer) => [domain, condition, layer]),
    ),
  ),
)("Laplace's %s %s problem by a %s layer", (domain, condition, layer) => {
  const { u, gradient, points } = HARMONIC[domain];
  const data = condition === "dirichlet" ? u : (x, n) => gradient(x)[0] * n[0] + gradient(x)[1] * n[1];
  const floating = domain === "interior" && condition === "neumann";
  for (const [options, limit] of [
    [{ outline: ELLIPSE, size: 80 }, 1e-9],
    [{ outline: TRIANGLE, method: "galerkin-linear", size: 48 }, 5e-3],
  ]) {
    const values = solvePlanar({ ...options, domain, condition, layer, data })
      .field(points)
      .map(([re]) => re);
    expectClose(
      values.map((value) => value - (floating ? values[0] : 0)),
      points.map(u),
      limit,
    );
  }
});

test("an ellipse's capacity is the mean of its semi-axes", () => {
  expect(logarithmicCapacity({ outline: ELLIPSE, size: 40 })).toBeCloseTo(0.85, 12);
});

test("the single layer is singular on a curve of capacity one, and the Dirichlet problem is solved all the same", () => {
  const scheme = schemeOf(contourOf(CIRCLE), { method: "nystrom", size: 21 });
  const single = rowsOf(scheme.matrix(greenFunction([0, 0]), { L: [1, 0] }, [0, 0]));
  expect(
    norm(
      apply(
        single,
        scheme.test(() => [1, 0]),
      ),
    ),
  ).toBeLessThan(1e-14);
  const { field, constant } = solvePlanar({
    outline: CIRCLE,
    size: 21,
    condition: "dirichlet",
    data: ([x]) => 3 + x,
  });
  expectClose([...constant, ...field([[2, 0]])[0]], [3, 0, 3.5, 0], 1e-12);
});

test.each([
  [{ condition: "neumann", domain: "interior" }, /must integrate to 0/],
  [{ method: "spectral" }, /method must be "nystrom" or/],
  [{ k: [1, -1] }, /no negative part/],
  [{ k: 2, condition: "neumann", method: "quadrature" }, /cannot differentiate a double layer/],
  [{ outline: { curve: (t) => [Math.sin(4 * Math.PI * t), Math.sin(2 * Math.PI * t)] } }, /crossing itself/],
])("%j is refused", (change, message) => {
  expect(() => solvePlanar({ outline: CIRCLE, condition: "dirichlet", data: () => 1, ...change })).toThrow(
    message,
  );
});
