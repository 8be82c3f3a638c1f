import type { Mesh } from "../../src/mesh/mesh.js";
import { sphere } from "../../src/mesh/shapes.js";

/** A unit icosphere under a Möbius map, which keeps the panels' shapes and makes those at +x `ratio` times smaller. */
export function gradedSphere(level: number, ratio: number): Mesh {
  const mesh = sphere(1, level);
  const { vertices } = mesh;
  const beta = (ratio - 1) / (ratio + 1);
  for (let at = 0; at < vertices.length; at += 3) {
    const denominator = 1 + beta * vertices[at];
    const shrink = Math.sqrt(1 - beta * beta) / denominator;
    vertices.set(
      [(vertices[at] + beta) / denominator, vertices[at + 1] * shrink, vertices[at + 2] * shrink],
      at,
    );
  }
  return mesh;
}
