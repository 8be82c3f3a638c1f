import { expect } from "vitest";

/** Expects ‖actual − exact‖ ≤ tolerance · max(‖exact‖, floor), for complex numbers or arrays of them. */
export function expectClose(actual, exact, tolerance, floor = 0) {
  expect(actual.length).toBe(exact.length);
  const error = Math.hypot(...Array.from(actual, (x, i) => x - exact[i]));
  const size = Math.max(Math.hypot(...exact), floor);
  expect(error, `${actual.slice(0, 4)} against ${exact.slice(0, 4)}`).toBeLessThanOrEqual(tolerance * size);
}
