import { expect, test } from "vitest";
import { length, minus, vectorAt } from "../../src/linalg/vector3.js";
import { closestPoint } from "../../src/mesh/contains.js";
import { inspectMesh } from "../../src/mesh/inspect.js";
import { longestEdge, panelArea } from "../../src/mesh/measure.js";
import { panelsOf } from "../../src/mesh/panels.js";
import { refinedCount, refineMesh } from "../../src/mesh/refine.js";
import { repairMesh } from "../../src/mesh/repair.js";
import { box, disc, sphere } from "../../src/mesh/shapes.js";
import { subdivide } from "../../src/mesh/subdivide.js";
import { topologyOf } from "../../src/mesh/topology.js";
import { cadCylinder, cube, joined, meshFrom, signedVolume, turned } from "../support/meshes.js";

function areasBy(mesh, labels) {
  const sums = [];
  labels.forEach((label, panel) => {
    sums[label] = (sums[label] ?? 0) + panelArea(mesh, panel);
  });
  return sums;
}

const closeTo = (values) => values.map((value) => expect.closeTo(value, 10));

test.each([
  ["cube", cube(), 0.2],
  ["plank", turned(box([10, 0.2, 3], [1, 1, 1])), 0.5],
  ["CAD cylinder", cadCylinder(64, 3), 0.4],
  ["sphere", sphere(1, 1), 0.3],
])("a refined %s is the same closed surface, in well-shaped panels", (_, coarse, maxEdge) => {
  const { mesh, origins } = refineMesh(coarse, maxEdge);
  const report = inspectMesh(mesh);
  expect(report).toMatchObject({ closed: true, warnings: [] });
  expect(repairMesh(mesh).repairs).toEqual([]);
  expect(report.longestEdge).toBeLessThanOrEqual(maxEdge * (1 + 1e-9));
  expect(signedVolume(mesh)).toBeCloseTo(signedVolume(coarse), 10);
  expect(areasBy(mesh, mesh.panelGroups)).toEqual(closeTo(areasBy(coarse, coarse.panelGroups)));
  expect(origins).toEqual(origins.toSorted());
  expect(Math.abs(Math.log2(report.panels / refinedCount(coarse, maxEdge)))).toBeLessThan(1);
  expect(
    Math.max(
      ...Array.from(origins, (_, panel) => longestEdge(mesh, panel) ** 2 / (2 * panelArea(mesh, panel))),
    ),
  ).toBeLessThan(6);
});

test("with keepPanels, the pieces of a panel fill it exactly", () => {
  const coarse = cadCylinder(12, 3);
  const { mesh, origins } = refineMesh(coarse, 0.6, { keepPanels: true });
  expect(areasBy(mesh, origins)).toEqual(closeTo([...panelsOf(coarse).areas]));
  const { corners } = panelsOf(mesh);
  const gaps = Array.from(mesh.triangles, (_, side) => {
    const corner = vectorAt(corners, side);
    return length(minus(corner, closestPoint(coarse, origins[Math.floor(side / 3)], corner)));
  });
  expect(Math.max(...gaps)).toBeLessThan(1e-14);
});

test("the border between two groups in one plane stays", () => {
  const coarse = disc(1, 2);
  coarse.groups.push({ name: "odd" });
  coarse.panelGroups = coarse.panelGroups.map((_, panel) => panel % 2);
  const { mesh } = refineMesh(coarse, 0.11);
  expect(areasBy(mesh, mesh.panelGroups)).toEqual(closeTo(areasBy(coarse, coarse.panelGroups)));
});

test("a fin stays joined to its body", () => {
  const fin = meshFrom([-0.5, -0.5, 0.5, 0.5, -0.5, 0.5, 0, -1, 1], [0, 1, 2]);
  const { junctions, shells } = topologyOf(refineMesh(repairMesh(joined(cube(), fin)).mesh, 0.3).mesh);
  expect(junctions).toMatchObject([{ edges: 4, length: 1 }]);
  expect(shells.map(({ closed }) => closed)).toEqual([true, false]);
});

test("a mesh that is fine enough is left alone, and an absurd request is refused", () => {
  const mesh = sphere(1, 2);
  expect(refineMesh(mesh, 0.4).mesh).toBe(mesh);
  expect(() => refineMesh(mesh, 1e-5)).toThrow(/about 6[\d,]{14} panels.*units/);
  expect(() => refineMesh(mesh, 1e-300)).toThrow(/over 10\^15/);
  expect(() => refineMesh(mesh, 0)).toThrow(/positive/);
});

test("subdivision makes four equal panels of each, the last about the same centre", () => {
  const coarse = turned(cube());
  const { mesh, origins } = subdivide(coarse);
  expect(inspectMesh(mesh)).toMatchObject({ closed: true, panels: 48, warnings: [] });
  expect(signedVolume(mesh)).toBeCloseTo(1, 12);
  expect(origins[23]).toBe(5);
  expect(vectorAt(panelsOf(mesh).centres, 23)).toEqual(closeTo(vectorAt(panelsOf(coarse).centres, 5)));
});
