import { describe, expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { panelCentre } from "../../src/mesh/measure.js";
import { box, disc } from "../../src/mesh/shapes.js";
import { sphereScattering } from "../../src/reference/index.js";
import { expectClose } from "../support/close.js";
import { joined, shifted } from "../support/meshes.js";
import { ball, first, fluid, planeAlong, pointAt, run } from "../support/solving.js";

const source = planeAlong([1, 0, 0]);
const scaled = (point, factor) => [...point].map((value) => value * factor);

describe("right up to the surface", () => {
  const mesh = ball(1, [0, 0, 0], 3);
  const corner = (at) => [...mesh.vertices.subarray(3 * mesh.triangles[at], 3 * mesh.triangles[at] + 3)];
  const feet = [
    panelCentre(mesh, 77),
    corner(600),
    corner(900).map((value, axis) => (value + corner(901)[axis]) / 2),
  ];
  const heights = [0, 1e-12, 1e-8, 1e-5, 1e-3, 0.02, 0.2];

  test.each([
    [{ type: "rigid" }, { type: "rigid" }],
    [{ type: "soft" }, { type: "soft" }],
    [fluid(1.4, 2), { type: "fluid", speedRatio: 1.4, densityRatio: 2 }],
  ])("over a centre, a vertex and an edge: %o", async (given, boundary) => {
    const points = feet.flatMap((foot) => heights.map((height) => scaled(foot, 1 + height)));
    const entry = await first({ mesh, boundary: { default: given }, sources: [source], points });
    const onSphere = points.map((point) => scaled(point, Math.max(1, 1 / Math.hypot(...point))));
    const exact = sphereScattering({ k: 2, source, boundary }).pressure(onSphere);
    for (const [at, p] of entry.points.entries())
      expectClose(p, exact.subarray(2 * at, 2 * at + 2), 0.025, 1);
  });

  test("in the corners and on the edges of a room, far from the origin", async () => {
    const offset = [1000, -2000, 500];
    const points = [
      [0.5, 0.15, 0.15],
      [0.2, 0.15, -0.15],
      [-0.5, -0.15, 0.15],
      [0.2, 0, 0],
    ];
    const entry = await first({
      ...{ mesh: shifted(box([1, 0.3, 0.3], [16, 5, 5]), offset), domain: "interior" },
      boundary: { xmin: { type: "velocity", value: 1 }, xmax: { type: "impedance", value: 1 } },
      points: points.map((point) => point.map((value, axis) => value + offset[axis])),
    });
    for (const [at, [x]] of points.entries())
      expectClose(entry.points[at], [Math.cos(2 * x + 1), Math.sin(2 * x + 1)], 0.04);
  });
});

test("a point where there is no one pressure gives null, and a warning with its place", async () => {
  const {
    results: [entry],
    warnings,
  } = await run({
    mesh: joined(ball(1, [0, 0, 0], 1), ball(0.3, [0, 0, 0], 0), shifted(disc(1, 2), [0, 0, 2])),
    frequencies: 0.5,
    boundary: { 0: fluid(1.1, 1.1), 2: { type: "rigid", thin: true } },
    sources: [pointAt([3, 0, 0])],
    points: [
      [0.1, 0, 0],
      [0.6, 0, 0],
      [0.2, 0, 2],
      [0.2, 0, 2.001],
      [3, 0, 0],
    ],
  });
  expect(entry.points.map(Boolean)).toEqual([false, true, false, true, false]);
  expect(entry.soundPressureLevel.map(Boolean)).toEqual([false, true, false, true, false]);
  expect(warnings).toEqual([
    "Field point 0, at (0.1, 0, 0), lies inside a solid body, and gives null.",
    "Field point 2, at (0.2, 0, 2), lies on a thin sheet, whose two sides differ, and gives null.",
    "Field point 4, at (3, 0, 0), lies at a point source, where its field is infinite, and gives null.",
  ]);
});

test("so does one outside a room, or inside the image of a body", async () => {
  const regionsOf = async (input) => [...(await prepare({ frequencies: 1, ...input })).outputs.regions];
  const points = [
    [0, 0, 2],
    [0, 0, -2],
    [0, 0, 0],
  ];
  expect(await regionsOf({ mesh: ball(1, [0, 0, 2], 0), domain: "interior", points })).toEqual([0, -1, -1]);
  expect(await regionsOf({ mesh: ball(1, [0, 0, 2], 0), planes: [{ axis: "z" }], points })).toEqual([
    -1, -1, 0,
  ]);
});

test("lists, lines, planes, arcs and spheres come in order", async () => {
  const result = await run({
    mesh: ball(0.1, [9, 9, 9], 0),
    sources: [source],
    points: [
      [1, 2, 3],
      { type: "line", from: [0, 0, 0], to: [2, 0, 0], count: 3 },
      { type: "plane", name: "=floor", origin: [0, 0, 1], u: [1, 0, 0], v: [0, 2, 0], count: [2, 2] },
      { type: "arc", centre: [0, 0, 5], radius: 2, axis: [0, -1, 0], from: 0, to: 90, count: 2 },
      { type: "sphere", radius: 3, step: 90 },
    ],
  });
  // biome-ignore format: a set a line
  expect(result.positions).toEqual([
    [1, 2, 3],
    [0, 0, 0], [1, 0, 0], [2, 0, 0],
    [0, 0, 1], [1, 0, 1], [0, 2, 1], [1, 2, 1],
    [2, 0, 5], [0, 0, 7],
    [0, 0, -3], [3, 0, 0], [0, 3, 0], [-3, 0, 0], [0, -3, 0], [0, 0, 3],
  ]);
  expect(result.pointSets.map(({ first, name }) => name ?? first)).toEqual([0, 1, "=floor", 8, 10]);
});

test("entries run through the sources at each frequency, and many directions give what each does alone", async () => {
  const common = { mesh: box([1, 0.5, 0.3], [4, 2, 2]), frequencies: [2, 1], farField: "backscatter" };
  const { results, sources } = await run({ ...common, sources: [planeAlong({ type: "arc", count: 20 })] });
  expect(results.map(({ frequency, source }) => [frequency, source]).slice(19, 22)).toEqual([
    [2, 19],
    [1, 0],
    [1, 1],
  ]);
  for (const index of [3, 17]) {
    const alone = await first({ ...common, frequencies: 1, sources: [planeAlong(sources[index].direction)] });
    expectClose(results[20 + index].farField[0], alone.farField[0], 1e-4);
  }
});
