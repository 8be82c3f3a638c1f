import { describe, expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { panelCentre } from "../../src/mesh/measure.js";
import { sphereScattering } from "../../src/reference/index.js";
import { expectClose } from "../support/close.js";
import { first, fluid, planeAlong, pointAt, run } from "../support/solving.js";

const mesh = { shape: "sphere", radius: 1, level: 1 };
const source = planeAlong([1, 0, 0]);
const { model } = await prepare({ mesh, frequencies: 1 });
const corner = (at) => [...model.mesh.vertices.subarray(3 * model.mesh.triangles[at])].slice(0, 3);
const atRadius = (point, radius) => [...point].map((value) => (value * radius) / Math.hypot(...point));
const centre = [...panelCentre(model.mesh, 17)];
const middle = corner(90).map((value, axis) => (value + corner(91)[axis]) / 2);
/** These lie on the sphere, on a flat panel, and between the two. */
const near = [centre, middle]
  .flatMap((foot) => [atRadius(foot, 1), foot, atRadius(foot, 0.99)])
  .concat([corner(60)]);

describe("points right up to a curved surface", () => {
  test("outside a rigid sphere, the sliver has the pressure of the surface", async () => {
    const outside = [1e-4, 1e-2].map((height) => atRadius(centre, 1 + height));
    const points = [...near, ...outside, atRadius(centre, 0.9)];
    const entry = await first({ mesh, order: 2, frequencies: 1, sources: [source], points });
    const exact = sphereScattering({ k: 1, source }).pressure([
      ...near.map((point) => atRadius(point, 1 + 1e-12)),
      ...outside,
    ]);
    expect(entry.points.pop()).toBeNull();
    for (const [at, p] of entry.points.entries()) expectClose(p, exact.subarray(2 * at, 2 * at + 2), 3e-3, 1);
  });

  test("inside a pulsating sphere, the sliver is part of the room", async () => {
    const boundary = { default: { type: "pressure", value: 1 } };
    const points = [...near, atRadius(centre, 1.02)];
    const entry = await first({ mesh, order: 2, domain: "interior", boundary, points });
    expect(entry.points.pop()).toBeNull();
    for (const [at, p] of entry.points.entries()) {
      const r = Math.hypot(...points[at]);
      expectClose(p, [Math.sin(2 * r) / (r * Math.sin(2)), 0], 3e-3);
    }
  });

  test("the true surface parts two fluids, except at a fixed order of 0", async () => {
    const input = { mesh, frequencies: 1, boundary: { default: fluid(1.4, 2) }, sources: [source] };
    const points = [centre, atRadius(centre, 0.99), atRadius(centre, 1.01)];
    const regions = async (order) => [...(await prepare({ ...input, points, order })).outputs.regions];
    expect([await regions("auto"), await regions(0)]).toEqual([
      [1, 1, 0],
      [0, 0, 0],
    ]);
    const entry = await first({ ...input, points, order: 1 });
    const boundary = { type: "fluid", speedRatio: 1.4, densityRatio: 2 };
    expectClose(entry.points.flat(), sphereScattering({ k: 1, source, boundary }).pressure(points), 0.01);
  });

  test("the estimate at order 0 is not misled by a point in the sliver", async () => {
    const input = { mesh, frequencies: 0.5, accuracy: 0.05, sources: [source], points: near };
    expect((await first(input)).estimatedError).toBeLessThan(0.05);
  });
});

test.each([
  ["a source on a flat panel", { sources: [pointAt(centre)] }],
  ["a source on the sphere", { sources: [pointAt(atRadius(centre, 1))] }],
])("%s radiates as one on the sphere", async (_, input) => {
  const points = [
    [3, 0, 0],
    [0, -3, 1],
    [-2, 2, -2],
  ];
  const { results, sources } = await run({ mesh, order: 2, frequencies: 1, points, ...input });
  // By reciprocity, it is the pressure on the sphere from a source at each point.
  const exact = points.flatMap((point) => [
    ...sphereScattering({ k: 1, source: pointAt(point) }).pressure([atRadius(centre, 1 + 1e-12)]),
  ]);
  expectClose(results[0].points.flat(), exact, 0.01);
  expect(sources).toEqual([{ type: "point", position: input.sources[0].position }]);
});

test("an ear snaps to the true surface, and keeps the position that it has at order 0", async () => {
  const input = { mesh, frequencies: 1, hrtf: { left: atRadius(centre, 1.02) }, points: [[3, 0, 0]] };
  const ear = async (more) => (await prepare({ ...input, ...more })).model.sources[0];
  const { curvedImages, ...curved } = await ear({});
  expect(curved).toEqual(await ear({ order: 0, accuracy: false }));
  expectClose(curvedImages[0].origin, atRadius(centre, 1), 2e-3);
});
