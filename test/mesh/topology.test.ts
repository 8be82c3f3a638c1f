import { expect, test } from "vitest";
import { vectorAt } from "../../src/linalg/vector3.js";
import { closestPoint, nearestPanel, shellAround, shellsAround } from "../../src/mesh/contains.js";
import { orient } from "../../src/mesh/orient.js";
import { panelsOf } from "../../src/mesh/panels.js";
import { disc, sphere } from "../../src/mesh/shapes.js";
import { topologyOf } from "../../src/mesh/topology.js";
import {
  cube,
  filtered,
  flipped,
  joined,
  meshFrom,
  shifted,
  signedVolume,
  turned,
} from "../support/meshes.js";

/** The vertices, the middles of the edges and the centres of the panels. */
function pointsOn(mesh) {
  const { corners, centres, count } = panelsOf(mesh);
  return Array.from({ length: count }, (_, panel) => {
    const [a, b] = [vectorAt(corners, 3 * panel), vectorAt(corners, 3 * panel + 1)];
    return [a, a.map((part, axis) => (part + b[axis]) / 2), vectorAt(centres, panel)];
  }).flat();
}

test.each([
  ["sphere", sphere(1, 3), 0],
  ["cube", cube(4), 0],
  ["turned cube", turned(cube(3)), 0],
  ["distant sphere", sphere(1, 2), 2000],
])("inside and outside of a %s are told apart 1e-9 from faces, edges and vertices", (_, mesh, far) => {
  const topology = topologyOf(shifted(mesh, [far, far, far]));
  const sides = (factor) =>
    new Set(
      pointsOn(mesh).map((point) =>
        shellAround(
          topology,
          point.map((part) => far + part * factor),
        ),
      ),
    );
  expect([sides(1 - 1e-9), sides(1 + 1e-9)]).toEqual([new Set([0]), new Set([-1])]);
});

test("a ray through a vertex is cast again", () => {
  const topology = topologyOf(shifted(cube(2, 2), [0.2718281828459045, 0.1732050807568877, 0]));
  expect(shellAround(topology, [0, 0, 0])).toBe(0);
});

test("nesting does not depend on the order or the winding of the shells", () => {
  const mesh = joined(flipped(cube(1, 1)), cube(1, 5), cube(1, 3), shifted(cube(), [9, 0, 0]), disc(0.2, 1));
  const topology = topologyOf(mesh);
  expect(topology.shells.map(({ parent, depth }) => [parent, depth])).toEqual([
    [2, 2],
    [-1, 0],
    [1, 1],
    [-1, 0],
    [0, 3],
  ]);
  expect(shellsAround(topology, [1, 0, 0])).toEqual([2, 1]);
  expect(signedVolume(orient(topology, () => false).mesh)).toBeCloseTo(1 + 125 + 27 + 1, 10);
});

test.each([[[0, 0, 1]], [[0, 0, -1]], [[-1, 1, 0]], [[1, -1, -1]]])(
  "mirrors close the part of a cube on the sides %j",
  (sides) => {
    const centre = [3, -2, 1];
    const part = filtered(cube(2), (point) => point.every((value, axis) => value * sides[axis] >= 0));
    const mirrors = [0, 1, 2].filter((axis) => sides[axis]).map((axis) => ({ axis, at: centre[axis] }));
    const mesh = shifted(flipped(part), centre);
    expect(topologyOf(mesh).shells[0].closed).toBe(false);
    const topology = topologyOf(mesh, { mirrors });
    expect(topology.holes).toEqual([]);
    expect(topology.shells).toMatchObject([
      { closed: true, mirrored: true, volume: expect.closeTo(0.5 ** mirrors.length, 12) },
    ]);
    expect(orient(topology).mesh.triangles).toEqual(part.triangles);
    const steps = [-0.7, -0.2, 0, 0.4, 0.6];
    for (const point of steps.flatMap((x) => steps.flatMap((y) => steps.map((z) => [x, y, z])))) {
      const inside = point.every((value) => Math.abs(value) < 0.5);
      expect(
        shellAround(
          topology,
          point.map((value, axis) => value + centre[axis]),
        ),
      ).toBe(inside ? 0 : -1);
    }
  },
);

test("a piston in a baffle faces the side that is modelled", () => {
  const facing = (side) =>
    panelsOf(orient(topologyOf(flipped(disc(1, 2)), { mirrors: [{ axis: 2, at: 0, side }] })).mesh)
      .normals[2];
  expect([facing(undefined), facing(1), facing(-1)]).toEqual([1, 1, -1]);
});

test("the distance to a cube, off a face, an edge and a corner", () => {
  const topology = topologyOf(cube(3));
  const distance = (point, within = 10) => nearestPanel(topology, point, within)?.distance;
  expect(distance([0.1, 0.2, 0.4])).toBeCloseTo(0.1, 14);
  expect(distance([0.8, 0.9, 0.1])).toBeCloseTo(0.5, 14);
  expect(distance([1.5, -2.5, 2.5])).toBeCloseTo(3, 14);
  expect(distance([0.8, 0.9, 0.1], 0.49)).toBeUndefined();
});

test("the closest point of a panel is inside it, on an edge or at a corner", () => {
  const panel = meshFrom([0, 0, 0, 2, 0, 0, 0, 2, 0], [0, 1, 2]);
  const points = [
    [0.5, 0.25, -3],
    [2, 2, 1],
    [-1, -1, 0],
    [5, -1, 1],
  ];
  expect(points.map((point) => closestPoint(panel, 0, point))).toEqual([
    [0.5, 0.25, 0],
    [1, 1, 0],
    [0, 0, 0],
    [2, 0, 0],
  ]);
});
