import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { nearestPointOn } from "../../src/mesh/curved/nearest.js";
import { readMesh } from "../../src/mesh/files.js";
import { prepareMesh } from "../../src/mesh/load.js";
import { box, cylinder, sphere } from "../../src/mesh/shapes.js";
import { sixNodeSphere } from "../../src/validation/meshes.js";
import { ROOT } from "../support/command.js";
import { areaAndVolume, farthest, offSphere, pointOf, widestGap } from "../support/curved.js";
import { fileOf, readText } from "../support/meshes.js";

const read = (name) => readMesh(readFileSync(join(ROOT, "test/data/gmsh", name)), name);
const offBend = ([x, y, z]) =>
  Math.max(
    Math.abs(Math.hypot(x, y) - 1.5) - 0.5,
    Math.abs(z - 0.5) - 0.5,
    Math.abs(Math.atan2(y, x) - 0.25) - 0.25,
  );
const deck = (...cards) => readText(["BEGIN BULK", ...cards, "ENDDATA"].join("\n"), "a.bdf");
const grids = (...points) => points.map((point, i) => `GRID,${i + 1},,${point.join(",")}`);

// The facets are 0.06 from the outer wall. A parabola through three points of that arc is 2.4e-4 from it.
test.each([
  ...["skin-4", "skin-6", "skin-8", "shell-4", "shell-8"].flatMap((name) => [`${name}.msh`, `${name}.bdf`]),
  "hollow.msh",
])("the nodes of bend-%s give its curved walls", async (name) => {
  const file = await read(`bend-${name}`);
  expect(widestGap(file)).toBeLessThan(1e-14);
  const mesh = prepareMesh(file, name);
  expect(farthest(mesh, offBend)).toBeLessThan(3e-4);
  expect(areaAndVolume(mesh).volume).toBeCloseTo(0.75, name.endsWith("msh") ? 4 : 3);
});

test.each(["parametric-order2-41.msh", "skin-8.msh", "field-1.bdf"])(
  "the straight-sided %s is flat",
  async (name) => {
    expect(await read(name)).not.toHaveProperty("bulges");
  },
);

test("a node is on its edge if it is so to the digits of the file, or has slid along it", async () => {
  const triangle = (middle) =>
    deck(...grids([0, 0, 0], [1.33333, 0.33333, 0], [0, 1, 0], middle), "CTRIA6,1,1,1,2,3,4");
  expect(await triangle([0.66667, 0.16666, 0.00001])).not.toHaveProperty("bulges");
  expect(await triangle([0.33333, 0.08333, 0])).not.toHaveProperty("bulges");
  expect(pointOf(await triangle([0.66667, 0.16666, 0.001]), 0, 0.5, 0)[2]).toBeCloseTo(0.001, 12);
});

test("absent midside grids leave their edges straight, and a first-order neighbour follows the curve", async () => {
  const points = grids([0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [1, 0.5, 0.1], [2, 0.5, 0]);
  const mesh = prepareMesh(await deck(...points, "CQUAD8,1,1,1,2,3,4,,5", ",0,99", "CTRIA3,2,1,2,6,3"), "a");
  expect(mesh.warnings).toEqual([expect.stringContaining("lacks"), expect.stringContaining("Closed 1 edge")]);
  expect(pointOf(mesh, 0, 0.5, 0)).toEqual([0.5, 0, 0]);
  expect(pointOf(mesh, 0, 0.5, 0.5)[2]).toBeCloseTo(0.1, 14);
  expect(widestGap(mesh)).toBeLessThan(1e-15);
});

test("a quadrangle collapsed to a triangle keeps its curved edges", async () => {
  const points = grids([0, 0, 0], [1, 0, 0], [0, 1, 0], [0.5, 0, 0.1], [0.5, 0.5, 0.2], [0, 0.5, 0.3]);
  const mesh = prepareMesh(await deck(...points, "CQUAD8,1,1,1,2,3,3,4,5", ",3,6"), "a");
  const { area } = areaAndVolume(await deck(...points, "CTRIA6,1,1,1,2,3,4,5,6"));
  expect(areaAndVolume(mesh).area).toBeCloseTo(area, 3);
  expect(pointOf(mesh, 0, 1 / 3, 1 / 3)[2]).toBeCloseTo((4 / 9) * (0.1 + 0.2 + 0.3), 14);
});

test("an element that folds over is flattened, with its place", async () => {
  const points = grids([0, 0, 0], [3, 0, 0], [0, 0.3, 0], [1.5, 0.5, 0]);
  const mesh = prepareMesh(await deck(...points, "CTRIA6,1,1,1,2,3,4"), "a");
  expect(mesh).not.toHaveProperty("bulges");
  expect(mesh.warnings).toEqual([
    expect.stringContaining("1 curved panel that folded over (one at (1, 0.1, 0))"),
  ]);
});

test("nodes in a muddled order are ignored, with a warning", async () => {
  const text = readFileSync(join(ROOT, "test/data/gmsh/bend-shell-8.inp"), "utf8");
  const mesh = await readText(text.replace(/^((?:\d+, ){5})(\d+), (\d+, \d+, \d+)$/gm, "$1$3, $2"), "a.inp");
  expect(mesh).not.toHaveProperty("bulges");
  expect(mesh.warnings).toEqual([expect.stringContaining("on 6 faces they lie far from their edges")]);
});

test("a Gmsh file keeps the curves that it is written with", async () => {
  const given = sixNodeSphere(1, 1);
  const mesh = await readMesh(await fileOf(given, "a.msh"), "a.msh");
  expect(mesh.vertices).toEqual(given.vertices);
  expect(Math.max(...mesh.bulges.map((value, at) => Math.abs(value - given.bulges[at])))).toBeLessThan(1e-15);
});

test.each([
  ["sphere", sphere(1, 2), offSphere, 4e-7],
  ["cylinder", cylinder(1, 2, 0.4), ([x, y, z]) => outside([Math.hypot(x, y) - 1, Math.abs(z) - 1]), 1e-7],
  ["box", box([2, 2, 2], [1, 2, 3]), (point) => outside(point.map((x) => Math.abs(x) - 1)), 1e-14],
])("the nearest point of a %s gives the true signed distance", (_, mesh, distance, limit) => {
  const nearest = nearestPointOn(mesh);
  for (let i = 0; i < 300; i++) {
    const direction = [Math.sin(i), Math.sin(2.3 * i + 1), Math.sin(3.7 * i + 2)];
    // Half of the points lie between the facets and the curved surface.
    const radius = i % 2 ? 0.9995 : 0.5 + (i % 17) / 10;
    const [x, y, z] = direction.map((part) => (radius * part) / Math.hypot(...direction));
    const found = nearest([x, y, z]);
    expect(Math.abs(found.distance - distance([x, y, z]))).toBeLessThan(limit);
    expect(pointOf(mesh, found.panel, found.u, found.v)).toEqual(
      found.position.map((x) => expect.closeTo(x, 12)),
    );
  }
  expect(nearest([0, 0, 1.5], { within: 0.4 })).toBeUndefined();
  expect(nearest([0, 0, 1.5], { counts: (panel) => panel === 3 }).panel).toBe(3);
});

/** The signed distance from a body that is the overlap of slabs, given the distance from each. */
function outside(distances) {
  return Math.min(0, Math.max(...distances)) + Math.hypot(...distances.map((each) => Math.max(0, each)));
}
