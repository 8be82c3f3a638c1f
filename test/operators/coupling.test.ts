import { expect, test } from "vitest";
import { mieError, sphereCase } from "../../src/benchmark/sphere.js";
import { solve } from "../../src/index.js";
import { panelsOf } from "../../src/mesh/panels.js";
import { sphere } from "../../src/mesh/shapes.js";
import { gradedSphere } from "../support/graded-sphere.js";

async function solved(mesh, ka) {
  const { results } = await solve(sphereCase(mesh, ka), { backend: "wasm", method: "dense", surface: true });
  return { ...results[0], error: mieError(mesh, ka, Float64Array.from(results[0].surface.pressure.flat())) };
}

test.each([0.1, 2])(
  "a sphere graded 20 to 1 takes at most twice the steps of a uniform one at ka = %d",
  async (ka) => {
    const mesh = gradedSphere(3, 20);
    const { radii } = panelsOf(mesh);
    expect(Math.max(...radii) / Math.min(...radii)).toBeGreaterThan(19);
    const [uniform, graded] = [await solved(sphere(1, 3), ka), await solved(mesh, ka)];
    expect(graded.iterations).toBeLessThanOrEqual(2 * uniform.iterations);
    // Its largest panels are those of a sphere of 80.
    expect(graded.error).toBeLessThan(0.02);
  },
);
