import { expect, test } from "vitest";
import { primitiveI, primitiveK } from "../../src/integrals/primitives.js";

function simpson(f, from, to, steps = 20_000) {
  const h = (to - from) / steps;
  let sum = f(from) + f(to);
  for (let i = 1; i < steps; i++) sum += (i % 2 ? 4 : 2) * f(from + i * h);
  return (sum * h) / 3;
}

test.each([
  { x0: -0.4, x1: 0.9, y: 0.3, z: 0.5 },
  { x0: 0.2, x1: 1.2, y: 0.7, z: -0.2 },
  { x0: -30, x1: -29, y: 1e-4, z: 1e-5 },
  { x0: -0.5, x1: 0.5, y: 0, z: -0.3 },
  { x0: 0, x1: 1, y: 0.2, z: 0.1 },
  { x0: -2, x1: -1, y: 0, z: 0 },
])("i_m and k_m equal their integrals on %o", (edge) => {
  const { x0, x1, y, z } = edge;
  for (let m = -3; m <= 12; m++) {
    const i = simpson((x) => Math.hypot(x, y, z) ** m, x0, x1);
    expect(Math.abs(primitiveI(m, edge) - i)).toBeLessThanOrEqual(1e-11 * i);
    if (m < -1) continue;
    const k = simpson((x) => (z * Math.hypot(x, y, z) ** m) / (x * x + z * z), x0, x1);
    expect(Math.abs(primitiveK(m, edge) - k)).toBeLessThanOrEqual(1e-11 * Math.abs(k));
  }
});

test("orders and edges that have no integral are refused", () => {
  const edge = { x0: -1, x1: 1, y: 0, z: 0 };
  expect(() => primitiveI(-1, edge)).toThrow("the point lies on the edge");
  expect(() => primitiveI(-4, edge)).toThrow("m must be an integer from -3 up");
  expect(() => primitiveK(0, { ...edge, x1: -2 })).toThrow("x0 < x1");
});
