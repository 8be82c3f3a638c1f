import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { isCurvedPanel } from "../../src/mesh/curved/cubic.js";
import { isFolded } from "../../src/mesh/curved/folds.js";
import { readMesh } from "../../src/mesh/files.js";
import { loadMesh, prepareMesh } from "../../src/mesh/load.js";
import { panelCentre, sequence } from "../../src/mesh/measure.js";
import { refineMesh } from "../../src/mesh/refine.js";
import { box, cylinder, disc, sphere } from "../../src/mesh/shapes.js";
import { facetingOf } from "../../src/mesh/smooth/faceting.js";
import { smoothMesh } from "../../src/mesh/smooth/smooth.js";
import { withImage } from "../../src/validation/meshes.js";
import { arc, band, filletedBox, lofted, offFilletedBox, revolved } from "../support/bodies.js";
import { helmbem, scratchFolder } from "../support/command.js";
import {
  areaAndVolume,
  farthest,
  leastJacobian,
  offCylinder,
  offSphere,
  widestGap,
} from "../support/curved.js";
import { cadCylinder, faceted, fileOf, filtered, mapped, meshFrom, turned } from "../support/meshes.js";
import { DATA, dataTest } from "../support/shared-data.js";

const smooth = (mesh, options = {}) => smoothMesh(faceted(mesh), options).mesh;
const curvedPanels = (mesh) =>
  sequence(mesh.panelGroups.length).filter((panel) => isCurvedPanel(mesh, panel));
const asStl = async (mesh) =>
  prepareMesh(await readMesh(await fileOf(mesh, "a.stl", { binary: true }), "a.stl"), "a");
const offTorus = ([x, y, z]) => Math.hypot(Math.hypot(x, y) - 3, z) - 1;
const torus = (steps) => revolved(arc([3, 0], 1, 0, 360, steps), 2 * steps);
const graded = mapped(sphere(1, 2), ([x, y, z]) =>
  [x, y, z + 0.5].map((part) => part / Math.hypot(x, y, z + 0.5)),
);

// biome-ignore format: the rows are a table.
describe("a smoothed body is nearer to the true one than its facets are, by a factor", () => {
  test.each([
    ["a graded sphere", 1e3, graded, offSphere],
    ["a globe of uneven gores", 1e3, revolved(arc([0, 0], 1, -90, 90, 10), 20, 0.3), offSphere],
    ["a cylinder of slivers with fans for caps", 1e4, cadCylinder(12, 10), offCylinder(10)],
    ["a pipe whose rims are cut unlike", 1e3, band([24, 29], (a, rim) => [Math.cos(a), Math.sin(a), 10 * rim - 5]), offCylinder(10)],
    ["such a pipe with a slanting end", 30, band([24, 29], (a, rim) => [Math.cos(a), Math.sin(a), rim * (5 + Math.cos(a) / 2)]),
      ([x, y]) => Math.hypot(x, y) - 1],
    ["a cylinder of even panels", 1e4, cylinder(1, 2, 0.3), offCylinder(2)],
    ["an open pipe of uneven strips", 1e4, revolved([[1, -5], [1, 5]], 24, 0.3), offCylinder(10)],
    ["a tube with a wall thinner than the sag", 1e4, revolved([[0.995, -1], [1, -1], [1, 1], [0.995, 1], [0.995, -1]], 24),
      ([x, y, z]) => Math.max(Math.abs(Math.hypot(x, y) - 0.9975) - 0.0025, Math.abs(z) - 1)],
    ["a capsule", 1e4, revolved([...arc([0, -5], 1, -90, 0, 6), ...arc([0, 5], 1, 0, 90, 6)], 24), offFilletedBox([0, 0, 5], 1)],
    ["a filleted box", 1e3, filletedBox([1, 2, 3], 0.3, 4), offFilletedBox([1, 2, 3], 0.3)],
    ["a torus", 20, torus(16), offTorus],
    ["a sharp cone", 5, revolved([[0, 0], [1, 0], [0, 3]], 24), ([x, y, z]) => Math.max(-z, Math.hypot(x, y) - 1 + z / 3)],
    ["a blunt cone", 5, revolved([[0, 0], [1, 0], [0, 0.3]], 24), ([x, y, z]) => Math.max(-z, 0.3 * (Math.hypot(x, y) - 1) + z)],
  ])("%s, of %d", (_, factor, given, distance) => {
    const { mesh, warnings } = smoothMesh(faceted(given));
    expect(warnings).toEqual([]);
    expect(farthest(mesh, distance)).toBeLessThan(farthest(faceted(given), distance) / factor);
    expect(widestGap(mesh)).toBeLessThan(1e-14);
    expect(leastJacobian(mesh)).toBeGreaterThan(-1e-6);
  });
});

test("an STL sphere of 320 facets comes within 1e-6 radii", async () => {
  expect(farthest(smooth(await asStl(sphere(1, 2))), offSphere)).toBeLessThan(1e-6);
});

test("a torus converges at the third order or better", () => {
  const [coarse, fine] = [14, 28].map((steps) => farthest(smooth(torus(steps)), offTorus));
  expect(coarse / fine).toBeGreaterThan(8);
});

test("a prism that was cut aslant after it was tessellated gets no wrinkles", () => {
  // The cut crosses each strip's diagonal close to its corner, at a point that is on the chord and not on the cylinder.
  const corner = (i) => [Math.cos((i * Math.PI) / 18), Math.sin((i * Math.PI) / 18)];
  const lower = ([x, y]) => [x, y, y / 4];
  const points = Array.from({ length: 36 }, (_, i) => {
    const crossing = corner(i).map((value, axis) => 0.9 * value + 0.1 * corner(i + 1)[axis]);
    return [lower(corner(i)), lower(crossing), [...corner(i), 3]];
  });
  const triangles = points.map((_, i) => [0, 1, 2, 1, 5, 2, 1, 3, 5].map((step) => (3 * i + step) % 108));
  const given = meshFrom(points.flat(), triangles);
  const off = ([x, y]) => Math.hypot(x, y) - 1;
  expect(farthest(smooth(given), off)).toBeLessThan(farthest(given, off));
  expect(areaAndVolume(smooth(given)).area / (6 * Math.PI)).toBeCloseTo(1, 2);
});

test.each([12, 16])(
  "refinement keeps a smoothed CAD cylinder round, though it flips its slivers (%d)",
  (facets) => {
    const { mesh } = refineMesh(smooth(cadCylinder(facets, 3)), 0.2);
    expect(farthest(mesh, offCylinder(3))).toBeLessThan(1e-4);
    expect(areaAndVolume(mesh).area / (8 * Math.PI)).toBeCloseTo(1, 4);
    expect(curvedPanels(mesh).some((panel) => isFolded(mesh, panel))).toBe(false);
  },
);

describe("what stays as it is", () => {
  test("flat faces, in float32 and beside fillets", async () => {
    expect(smooth(await asStl(turned(box([1, 2, 3], [3, 2, 1]))))).not.toHaveProperty("bulges");
    const mesh = smooth(await asStl(turned(filletedBox([1, 2, 3], 0.3, 4))));
    expect(mesh.panelGroups.length - curvedPanels(mesh).length).toBe(12);
  });

  test("a shallow cone's kink with the flat face round it", () => {
    const mesh = smooth(
      revolved(
        [
          [0, -0.25],
          [1, 0],
          [2, 0],
          [3, 0],
        ],
        24,
      ),
    );
    const off = ([x, y, z]) => z - Math.min(0, (Math.hypot(x, y) - 1) / 4);
    expect(farthest(mesh, off)).toBeLessThan(farthest(faceted(mesh), off) / 5);
  });

  test("corners and straight stretches of a rim, whose arcs become round", () => {
    expect(areaAndVolume(smooth(disc(1, 4))).area).toBeCloseTo(Math.PI, 6);
    const outline = [...arc([4, 0], 1, -90, 90, 8), [0, 1], [0, -1]].map((point) => [...point, 0]);
    expect(areaAndVolume(smooth(lofted([outline.map(() => [2, 0, 0]), outline]))).area).toBeCloseTo(
      8 + Math.PI / 2,
      5,
    );
  });

  test("the border of a group, on a flat face or a curved one", () => {
    const grouped = (mesh, isIn) => ({
      ...mesh,
      groups: [{ name: "rest" }, { name: "piston" }],
      panelGroups: mesh.panelGroups.map((_, panel) => Number(isIn(panelCentre(mesh, panel)))),
    });
    const baffle = smooth(grouped(disc(1, 6), ([x, y]) => Math.hypot(x, y) < 0.5));
    expect(curvedPanels(baffle).some((panel) => baffle.panelGroups[panel] === 1)).toBe(false);
    expect(smooth(grouped(sphere(1, 2), ([x]) => x > 0.6)).bulges).toEqual(smooth(sphere(1, 2)).bulges);
  });

  test("creases above the angle given", () => {
    expect(smooth(cadCylinder(8, 1))).not.toHaveProperty("bulges");
    expect(farthest(smooth(cadCylinder(8, 1), { crease: 50 }), offCylinder(1))).toBeLessThan(1e-5);
  });
});

describe("a model cut by mirror planes", () => {
  test("smooths as the whole does", async () => {
    const whole = torus(16);
    const quarter = filtered(whole, ([x, , z]) => x > 0 && z > 0);
    const planes = [
      { axis: "x", type: "rigid" },
      { axis: "z", type: "rigid" },
    ] as const;
    const sources = [{ type: "point", position: [9, 0, 9] }] as const;
    const { model } = await prepare({
      mesh: { data: quarter, smooth: true },
      planes,
      sources,
      frequencies: 1,
    });
    const mirrored = withImage(withImage(quarter, 0), 2);
    const expected = smooth(prepareMesh({ ...mirrored, warnings: [] }, "whole")).bulges;
    expect(Math.max(...model.mesh.bulges.map((value, at) => Math.abs(value - expected[at])))).toBeLessThan(
      1e-12,
    );
    expect(farthest(model.mesh, ([x, , z]) => Math.min(x, z, 0))).toBeLessThan(1e-15);
  });

  test("keeps the crease that its image makes, in the plane", () => {
    const dome = revolved(arc([0, -0.5], 1, 30, 90, 5), 24);
    const mesh = smooth(dome, { planes: [{ axis: 2, at: 0 }] });
    const off = ([x, y, z]) => offSphere([x, y, z + 0.5]);
    expect(farthest(mesh, off)).toBeLessThan(farthest(dome, off) / 100);
    expect(farthest(mesh, ([, , z]) => Math.min(z, 0))).toBeLessThan(1e-15);
  });
});

test("the estimate of faceting is near the true sag, and zero for a box", () => {
  const mesh = faceted(sphere(1, 2));
  const shortfall = 1 - areaAndVolume(mesh).volume / ((4 * Math.PI) / 3);
  expect((3 * facetingOf(mesh).relativeSag) / shortfall).toBeCloseTo(1, 1);
  expect(facetingOf(turned(box([1, 2, 3], [3, 2, 1]))).sag).toBe(0);
});

test("--smooth curves a file for inspect, and mesh writes the curves", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "ball.stl"), await fileOf(sphere(1, 1), "ball.stl"));
  expect(JSON.parse(helmbem(["inspect", "ball.stl", "--smooth", "--json"], { cwd }).stdout).curved).toBe(
    true,
  );
  helmbem(["mesh", "ball.stl", "--smooth", "25", "--max-edge", "0.4", "--out", "ball.msh"], { cwd });
  expect(farthest(await loadMesh("ball.msh", { base: cwd }), offSphere)).toBeLessThan(3e-5);
});

dataTest("third-party meshes smooth with no gap or fold, and keep their area", async () => {
  for (const file of readdirSync(join(DATA, "meshes")).filter((name) => /\.(stl|msh|ply)$/i.test(name))) {
    const given = await loadMesh(join(DATA, "meshes", file));
    const mesh = smooth(given);
    expect(
      curvedPanels(mesh).some((panel) => isFolded(mesh, panel)),
      file,
    ).toBe(false);
    expect(widestGap(mesh), file).toBeLessThan(1e-12);
    expect(areaAndVolume(mesh).area / areaAndVolume(faceted(given)).area, file).toBeCloseTo(1, 1);
  }
});
