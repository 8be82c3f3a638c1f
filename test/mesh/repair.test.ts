import fc from "fast-check";
import { expect, test } from "vitest";
import { inspectMesh } from "../../src/mesh/inspect.js";
import { panelsOf } from "../../src/mesh/panels.js";
import { repairMesh } from "../../src/mesh/repair.js";
import { disc, sphere } from "../../src/mesh/shapes.js";
import {
  cube,
  filtered,
  flipped,
  joined,
  mapped,
  meshFrom,
  shifted,
  signedVolume,
  turned,
  unwelded,
} from "../support/meshes.js";

const ball = sphere(1, 2);
const corners = (mesh) => panelsOf(mesh).corners;

test("whichever panels are flipped, the clean sphere comes back", () => {
  const chosen = fc.array(fc.boolean(), { minLength: 320, maxLength: 320 });
  fc.assert(
    fc.property(chosen, (flips) => {
      const { mesh, repairs } = repairMesh(flipped(ball, (panel) => flips[panel]));
      expect(mesh.triangles).toEqual(ball.triangles);
      expect(repairs.join()).toContain(`Flipped ${flips.filter(Boolean).length} panels`);
    }),
    { seed: 1, numRuns: 20, examples: [[new Array(320).fill(true)]] },
  );
});

test.each([0, 1e-12, 1e-6])("seams that gape by %s are welded", (gap) => {
  const loose = mapped(unwelded(ball), (point, vertex) =>
    point.map((value, axis) => value + gap * Math.sin(vertex * (7 + axis))),
  );
  const { mesh, repairs } = repairMesh(loose);
  expect(repairs).toEqual(["Welded seams by merging 798 repeated vertices."]);
  expect(inspectMesh(mesh)).toMatchObject({ closed: true, panels: 320, vertices: 162 });
});

test("a small body beside a large one, and a narrow slit, are not welded away", () => {
  const tiny = unwelded(shifted(sphere(1e-6, 1), [2, 0, 0]));
  expect(inspectMesh(repairMesh(joined(ball, tiny)).mesh)).toMatchObject({ closed: true, panels: 400 });
  const sheets = joined(disc(1, 3), shifted(disc(1, 3), [0, 0, 1e-4]));
  expect(repairMesh(sheets).repairs).toEqual([]);
});

test("zero-area and duplicate panels go, and the rest remember where they were", () => {
  const { vertices, triangles } = cube();
  const dirty = meshFrom(
    [...vertices],
    [0, 0, 1, ...triangles.subarray(0, 6), ...triangles.slice(0, 3).reverse(), ...triangles.subarray(6)],
  );
  const { mesh, origins, repairs } = repairMesh(dirty);
  expect(corners(mesh)).toEqual(corners(cube()));
  expect([...origins]).toEqual([1, 2, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13]);
  expect(repairs).toEqual(["Dropped 1 zero-area panel.", "Dropped 1 duplicate panel."]);
});

test.each([
  ["a flat cap", 0.5, true],
  ["a needle", 1e-9, true],
  ["a T-junction", 0.3, false],
])("%s leaves no crack", (_, along, filled) => {
  const points = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
    [along, 0, 0],
  ];
  const faces = [[0, 2, 1], [0, 4, 3], [4, 1, 3], [1, 2, 3], [0, 3, 2], ...(filled ? [[0, 1, 4]] : [])];
  const { mesh } = repairMesh(turned(meshFrom(points, faces)));
  expect(inspectMesh(mesh)).toMatchObject({ closed: true, warnings: [] });
  expect(signedVolume(mesh)).toBeCloseTo(1 / 6, 12);
});

test("faces meshed at different sizes are stitched together", () => {
  const top = ([, , z]) => z > 0.499;
  const { mesh, origins } = repairMesh(
    joined(
      filtered(cube(1), (centre) => !top(centre)),
      filtered(cube(5), top),
    ),
  );
  expect(inspectMesh(mesh)).toMatchObject({ closed: true, warnings: [], groups: { 0: 26, 1: 50 } });
  expect(origins).toEqual(origins.toSorted());
  expect(signedVolume(mesh)).toBeCloseTo(1, 12);
});

test("a cavity faces inward, and a body in the cavity outward again", () => {
  const nested = joined(
    cube(1, 2),
    flipped(cube(2, 3)),
    flipped(cube(1, 1)),
    shifted(flipped(cube()), [5, 0, 0]),
  );
  const { mesh } = repairMesh(nested);
  expect(signedVolume(mesh)).toBeCloseTo(27 - 8 + 1 + 1, 12);
  expect(inspectMesh(mesh)).toMatchObject({
    volume: expect.closeTo(21, 12),
    bodies: 4,
    cavities: 1,
    warnings: [],
  });
});

test("solids lose the walls that they share", () => {
  const blocks = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [1, 1, 0],
  ].map((offset) => shifted(cube(2), offset));
  const { mesh, repairs } = repairMesh(joined(...blocks));
  expect(repairs.join()).toMatch(/Joined solids that touch.*64 duplicate panels/);
  expect(inspectMesh(mesh)).toMatchObject({ closed: true, bodies: 1, area: 16, warnings: [] });
  expect(signedVolume(mesh)).toBeCloseTo(4, 12);
});

test("a double-sided body or sheet keeps one side", () => {
  for (const single of [ball, disc(1, 3)]) {
    expect(corners(repairMesh(joined(single, flipped(single))).mesh)).toEqual(corners(single));
  }
});

test("an open sheet follows most of its area", () => {
  const { mesh } = repairMesh(flipped(disc(1, 4), (panel) => panel < 10));
  expect(mesh.triangles).toEqual(disc(1, 4).triangles);
});

test("a mesh built by hand is checked", () => {
  expect(() => repairMesh(meshFrom([0, 0, 0, 1, 0, 0, 0, Number.NaN, 0], [0, 1, 2]))).toThrow(
    /Vertex 2.*NaN/,
  );
  expect(() => repairMesh(meshFrom([0, 0, 0], [0, 1, 2]))).toThrow(/Panel 0 uses vertex 1/);
  expect(() => repairMesh(meshFrom([0, 0, 0, 1, 0, 0, 2, 0, 0], [0, 1, 2]))).toThrow(/zero area/);
  expect(() => repairMesh(meshFrom([], []))).toThrow(/no panels/);
});

test("a body inside another keeps either winding if the caller will settle it", () => {
  const repairsOf = (inner, options) => repairMesh(joined(sphere(1, 1), inner), options).repairs.join();
  const inner = sphere(0.5, 1);
  expect(repairsOf(inner)).toMatch(/Flipped 80 panels/);
  for (const wound of [inner, flipped(inner)]) expect(repairsOf(wound, { keepNested: true })).toBe("");
  expect(
    repairsOf(
      flipped(inner, (panel) => panel > 0),
      { keepNested: true },
    ),
  ).toMatch(/Flipped 1 panel/);
});
