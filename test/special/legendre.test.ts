import { expect, test } from "vitest";
import { dot, entry } from "../../src/linalg/complex-array.js";
import { inner, unit } from "../../src/linalg/vector3.js";
import { harmonicIndex, legendre, sphericalHarmonics } from "../../src/special/legendre.js";
import { expectClose } from "../support/close.js";

test("Legendre polynomials have their closed forms", () => {
  const x = 0.3;
  expectClose(legendre(x, new Float64Array(4)), [1, x, (3 * x * x - 1) / 2, (5 * x ** 3 - 3 * x) / 2], 1e-15);
});

test("spherical harmonics carry the Condon–Shortley phase", () => {
  const [x, y, z] = unit([1, 2, -2]);
  const Y = sphericalHarmonics(2, [1, 2, -2]);
  const c = Math.sqrt(15 / (8 * Math.PI));
  expectClose(entry(Y, harmonicIndex(2, 1)), [-c * z * x, -c * z * y], 1e-15);
  expectClose(entry(Y, harmonicIndex(2, -1)), [c * z * x, -c * z * y], 1e-15);
});

test.each([[[0.3, -0.5, 0.8]], [[1e-9, 0, 1]], [[0, 0, -1]]])(
  "the addition theorem holds to degree 200 at %j",
  (a) => {
    const b = unit([-1, 0.2, 0.4]);
    const [Ya, Yb] = [a, b].map((direction) => sphericalHarmonics(200, direction));
    const P = legendre(inner(unit(a), b), new Float64Array(201));
    for (const l of [0, 1, 7, 100, 200]) {
      const [re, im] = dot(...[Ya, Yb].map((Y) => Y.subarray(2 * l * l, 2 * (l + 1) ** 2)));
      expect(Math.hypot(re - ((2 * l + 1) / (4 * Math.PI)) * P[l], im)).toBeLessThan(1e-11);
    }
  },
);
