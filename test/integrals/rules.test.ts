import fc from "fast-check";
import { expect, test } from "vitest";
import { addQuadrature } from "../../src/integrals/quadrature.js";
import { ruleReach } from "../../src/integrals/rule-bound.js";
import { RULE_COUNT, triangleRule } from "../../src/integrals/rules.js";

const indices = Array.from({ length: RULE_COUNT }, (_, index) => index);
const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

test.each(indices)("rule %i integrates every monomial up to its degree", (index) => {
  const { degree, points } = triangleRule(index);
  for (let p = 0; p <= degree; p++) {
    for (let q = 0; p + q <= degree; q++) {
      let mean = 0;
      for (let at = 0; at < points.length; at += 3) {
        mean += points[at + 2] * (points[at] + 1 / 3) ** p * (points[at + 1] + 1 / 3) ** q;
      }
      expect((mean * factorial(p + q + 2)) / (2 * factorial(p) * factorial(q))).toBeCloseTo(1, 11);
    }
  }
});

/** The integrals by a rule on each of 4^depth pieces. */
function integrate(t, point, k, index, depth, sums = new Float64Array(16)) {
  if (depth === 0) {
    addQuadrature(Float64Array.from(t.flat()), point, triangleRule(index), { k, delay: 0 }, sums);
    return sums;
  }
  const [a, b, c] = t.map((p, i) => p.map((part, axis) => (part + t[(i + 1) % 3][axis]) / 2));
  for (const piece of [
    [t[0], a, c],
    [a, t[1], b],
    [c, b, t[2]],
    [a, b, c],
  ]) {
    integrate(piece, point, k, index, depth - 1, sums);
  }
  return sums;
}

test("at its reach a rule meets the tolerance, for any shape, direction and wavenumber", () => {
  const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((n) => min + ((max - min) * n) / 1000);
  const draw = fc.record({
    index: fc.constantFrom(...indices),
    apex: fc.tuple(between(-0.5, 1.5), between(0.02, 1.2)),
    azimuth: between(0, 2 * Math.PI),
    elevation: fc.oneof(fc.constant(0), between(0, Math.PI / 2)),
    x: between(-3, 1).map((power) => 10 ** power),
    loss: fc.constantFrom(0, 0, 0.4, Math.PI / 2),
    tolerance: between(-12, -2).map((power) => 10 ** power),
  });
  let worst = 0;
  fc.assert(
    fc.property(draw, ({ index, apex, azimuth, elevation, x, loss, tolerance }) => {
      const reach = ruleReach(triangleRule(index), x, tolerance);
      fc.pre(reach * x < 100 && reach < 1e4);
      const t = [[0, 0], [1, 0], apex].map(([px, py]) => [px - (1 + apex[0]) / 3, py - apex[1] / 3]);
      const radius = Math.max(...t.map((corner) => Math.hypot(...corner)));
      const r = reach * radius;
      const level = r * Math.cos(elevation);
      const point = {
        x: level * Math.cos(azimuth),
        y: level * Math.sin(azimuth),
        h: r * Math.sin(elevation),
      };
      const k = [(x / radius) * Math.cos(loss), (x / radius) * Math.sin(loss)];
      const exact = integrate(t, point, k, RULE_COUNT - 1, 1);
      const errors = integrate(t, point, k, index, 0).map((part, at) => part - exact[at]);
      // The sizes of G, ∇G and ∇∇G at the nearest that the panel can be, times its area.
      const size = (apex[1] / (8 * Math.PI * r)) * Math.exp(-k[1] * (r - radius));
      const rate = Math.hypot(1 / r, x / radius);
      const error = Math.max(
        Math.hypot(...errors.slice(0, 2)) / size,
        Math.hypot(...errors.slice(4, 10)) / (size * rate),
        Math.hypot(...errors.slice(10)) / (size * Math.hypot(rate ** 2, (Math.sqrt(3) * rate) / r)),
      );
      worst = Math.max(worst, error / tolerance);
      expect(error).toBeLessThan(tolerance);
    }),
    { seed: 1, numRuns: 3000 },
  );
  expect(worst).toBeGreaterThan(0.3);
});
