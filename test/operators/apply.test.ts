import { describe, expect, test } from "vitest";
import { withBackend } from "../../src/backends/open.js";
import { divide, expI, multiply, scale, subtract } from "../../src/linalg/complex.js";
import { complexArray, fromPairs, relativeError } from "../../src/linalg/complex-array.js";
import { panelsFromCorners, panelsOf } from "../../src/mesh/panels.js";
import { sphere } from "../../src/mesh/shapes.js";
import { applyOnce } from "../../src/operators/apply.js";
import { farField } from "../../src/operators/far-field.js";

test("Gauss's law holds across tiles: (M + ½) 1 = 0 on a closed surface, at k = 0", async () => {
  const panels = panelsOf(sphere(1, 4));
  const { count } = panels;
  const ones = complexArray(count, [1, 0]);
  const system = {
    rows: count,
    columns: count,
    terms: [{ k: [0, 0], targets: panels, sources: panels, weights: { M: ones } }],
    diagonals: [{ row: 0, column: 0, values: complexArray(count, [0.5, 0]) }],
  };
  const [sums] = await withBackend({ backend: "wasm" }, (backend) =>
    applyOnce(system, [ones], { backend, method: "dense" }),
  );
  expect(Math.max(...sums.map(Math.abs))).toBeLessThan(1e-4);
});

describe.each([
  ["js", 1e-6],
  ["wasm", 1e-4],
])("the far field of a rectangle on %s", (name, limit) => {
  test.each([
    [3, 0],
    [3, 0.02],
    [0, 0],
    [60, 0],
  ])("is the product of two sincs at k = %s + %si", async (...k) => {
    const [x0, x1, y0, y1, z] = [100, 101, -0.2, 0.3, 7];
    const corners = [x0, y0, z, x1, y0, z, x1, y1, z, x0, y0, z, x1, y1, z, x0, y1, z];
    const sources = panelsFromCorners(Float64Array.from(corners));
    const d = [2 / 7, -3 / 7, 6 / 7];
    const minusIk = [k[1], -k[0]];
    const wave = (u) => expI(scale(k, -u));
    const across = (a, b, u) =>
      k[0] ? divide(subtract(wave(u * b), wave(u * a)), scale(minusIk, u)) : [b - a, 0];
    const L = scale(
      multiply(multiply(across(x0, x1, d[0]), across(y0, y1, d[1])), wave(d[2] * z)),
      1 / (4 * Math.PI),
    );
    const exact = multiply(L, [1 + minusIk[0] * d[2], minusIk[1] * d[2]]);
    const ones = complexArray(2, [1, 0]);
    const [f] = await withBackend({ backend: name }, (backend) =>
      farField(k, [{ sources, weights: { L: ones, M: ones } }], Float64Array.from(d), [ones], { backend }),
    );
    expect(relativeError(f, fromPairs([exact]))).toBeLessThan(limit * (1 + k[0] / 3));
  });
});
