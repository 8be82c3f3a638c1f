import { expect, test } from "vitest";
import { inspectMesh } from "../../src/mesh/inspect.js";
import { panelsOf } from "../../src/mesh/panels.js";
import { repairMesh } from "../../src/mesh/repair.js";
import { box, cylinder, disc, sphere, spheroid } from "../../src/mesh/shapes.js";
import { signedVolume } from "../support/meshes.js";

test.each([
  ["sphere", sphere(2, 3), (32 * Math.PI) / 3],
  ["prolate spheroid", spheroid(7, 1, 0.2), (28 * Math.PI) / 3],
  ["oblate spheroid", spheroid(1, 3, 0.2), 12 * Math.PI],
  ["cylinder", cylinder(1, 2, 0.2), 2 * Math.PI],
  ["box", box([1, 0.2, 0.2], [40, 8, 8]), 0.04],
])("a %s is closed, outward and even", (_, mesh, volume) => {
  expect(repairMesh(mesh).repairs).toEqual([]);
  expect(inspectMesh(mesh)).toMatchObject({ closed: true, bodies: 1, warnings: [] });
  expect(Math.abs(signedVolume(mesh) / volume - 1)).toBeLessThan(0.012);
  const { areas } = panelsOf(mesh);
  expect(Math.max(...areas) / Math.min(...areas)).toBeLessThan(2);
});

test("the faces of a box are named for where they lie", () => {
  const mesh = box([2, 4, 6], [1, 2, 3]);
  const { centres } = panelsOf(mesh);
  mesh.panelGroups.forEach((group, panel) => {
    const { name } = mesh.groups[group];
    const axis = "xyz".indexOf(name[0]);
    expect(centres[3 * panel + axis]).toBe((name.endsWith("max") ? 1 : -1) * (axis + 1));
  });
});

test("a disc has 6n² panels that face +z and fill the inscribed polygon", () => {
  const { count, normals, areas } = panelsOf(disc(1, 15));
  expect(count).toBe(1350);
  expect(normals.every((part, at) => at % 3 < 2 || part > 0.999)).toBe(true);
  expect(areas.reduce((a, b) => a + b)).toBeCloseTo(45 * Math.sin((2 * Math.PI) / 90), 12);
});

test("impossible shapes are refused before they are built", () => {
  expect(() => sphere(-1, 2)).toThrow(/radius.*positive/);
  expect(() => sphere(1, 2.5)).toThrow(/level.*whole/);
  expect(() => sphere(1, 14)).toThrow(/5,368,709,120 panels.*lower level/);
  for (const make of [
    () => spheroid(1, 1, 1e-9),
    () => cylinder(1, 1, 1e-9),
    () => disc(1, 1e6),
    () => box([1, 1, 1], [1e5, 1e5, 1]),
  ]) {
    expect(make).toThrow(/the limit is/);
  }
});
