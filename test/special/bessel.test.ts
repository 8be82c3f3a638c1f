import fc from "fast-check";
import { expect, test } from "vitest";
import { multiply, scale, subtract } from "../../src/linalg/complex.js";
import { complexArray, entry } from "../../src/linalg/complex-array.js";
import {
  cylindricalBessel,
  cylindricalHankel,
  sphericalBessel,
  sphericalHankel,
} from "../../src/special/bessel.js";
import { besselLadder, createLadder, hankelLadder, valueAt } from "../../src/special/ladder.js";
import { narrow, wideProduct } from "../../src/special/wide.js";
import table from "../data/bessel.json" with { type: "json" };
import { expectClose } from "../support/close.js";

const FUNCTIONS = [cylindricalBessel, cylindricalHankel, sphericalBessel, sphericalHankel];

test.each(table.rows)("z = %j, order %i agrees with mpmath", (z, n, ...exact) => {
  FUNCTIONS.forEach((evaluate, which) => {
    // At a zero, a Bessel function is accurate against its envelope.
    const floor = z[0] === Math.PI ? 0.1 : 0;
    expectClose(entry(evaluate(z, complexArray(n + 1)), n), exact[which], 2e-13, floor);
  });
});

test("derivatives agree with central differences", () => {
  const point = fc.tuple(fc.integer({ min: 10, max: 400 }), fc.integer({ min: -30, max: 30 }));
  fc.assert(
    fc.property(point, fc.constantFrom(...FUNCTIONS), ([x, y], evaluate) => {
      const derivatives = complexArray(9);
      evaluate([x / 10, y / 10], complexArray(9), derivatives);
      const [ahead, behind] = [1e-5, -1e-5].map((h) => evaluate([x / 10 + h, y / 10], complexArray(9)));
      for (let n = 0; n < 9; n++) {
        expectClose(
          entry(derivatives, n),
          scale(subtract(entry(ahead, n), entry(behind, n)), 5e4),
          1e-8,
          0.1,
        );
      }
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("at the origin only order 0 has a value, and only order 1 a slope", () => {
  const derivatives = complexArray(3);
  expect([...sphericalBessel([0, 0], complexArray(3), derivatives)]).toEqual([1, 0, 0, 0, 0, 0]);
  expect([...derivatives]).toEqual([0, 0, 1 / 3, 0, 0, 0]);
});

test.each([
  [[1e-40, 0], 200],
  [[1e-3, 1e-3], 5000],
])("the scaled form holds where float64 cannot: z = %j, order %i", (z, n) => {
  const j = valueAt(besselLadder(3, z, createLadder(n)), n);
  const h = valueAt(hankelLadder(3, z, createLadder(n)), n);
  expect(narrow(j).map(Math.abs)).toEqual([0, 0]);
  expectClose(multiply(z, narrow(wideProduct(j, h))), [0, -1 / (2 * n + 1)], 1e-11);
});

test("a large imaginary argument does not overflow: j₀(ix)·h₀(ix) = −(1 − e^{−2x})/2x²", () => {
  const [j, h] = [besselLadder, hankelLadder].map((fill) => valueAt(fill(3, [0, 2000], createLadder(0)), 0));
  expectClose(narrow(wideProduct(j, h)), [-1 / 8e6, 0], 1e-13);
});
