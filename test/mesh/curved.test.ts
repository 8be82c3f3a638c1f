import { describe, expect, test } from "vitest";
import { loadCaseMesh, rounded } from "../../src/case/case-mesh.js";
import type { Reading } from "../../src/case/spectrum.js";
import { isCurvedPanel } from "../../src/mesh/curved/cubic.js";
import { panelCentre } from "../../src/mesh/measure.js";
import { refineMesh } from "../../src/mesh/refine.js";
import { repairMesh } from "../../src/mesh/repair.js";
import { box, cylinder, disc, sphere, spheroid } from "../../src/mesh/shapes.js";
import { subdivide } from "../../src/mesh/subdivide.js";
import { hemisphere, sixNodeSphere, withImage } from "../../src/validation/meshes.js";
import {
  areaAndVolume,
  farthest,
  leastJacobian,
  offCylinder,
  offSphere,
  widestGap,
} from "../support/curved.js";
import { faceted, filtered, flipped, unwelded } from "../support/meshes.js";

const reading = () => ({ warnings: [] }) as unknown as Reading;

describe("built-in shapes", () => {
  test.each([
    ["sphere", sphere(1, 2), offSphere, 4e-7, (4 * Math.PI) / 3],
    ["spheroid", spheroid(7, 1, 0.5), ([x, y, z]) => offSphere([x / 7, y, z]), 1e-4, (28 * Math.PI) / 3],
    [
      "oblate spheroid",
      spheroid(0.2, 1, 0.3),
      ([x, y, z]) => offSphere([x / 0.2, y, z]),
      1e-5,
      (0.8 * Math.PI) / 3,
    ],
    ["cylinder", cylinder(1, 2, 0.3), offCylinder(2), 1e-7, 2 * Math.PI],
  ])("a %s lies on its true surface, with no gap or fold", (_, mesh, distance, limit, volume) => {
    expect(farthest(mesh, distance)).toBeLessThan(limit);
    expect(Math.abs(areaAndVolume(mesh).volume / volume - 1)).toBeLessThan(limit);
    expect(widestGap(mesh)).toBeLessThan(1e-14);
    expect(leastJacobian(mesh)).toBeGreaterThan(0.2);
  });

  test("a disc is curved only at its rim, and a box nowhere", () => {
    const mesh = disc(1, 4);
    expect(areaAndVolume(mesh).area).toBeCloseTo(Math.PI, 7);
    expect(farthest(mesh, ([, , z]) => z)).toBe(0);
    expect(mesh.panelGroups.filter((_, panel) => isCurvedPanel(mesh, panel)).length).toBe(24);
    expect(box([1, 2, 3], [2, 2, 2])).not.toHaveProperty("bulges");
  });

  test("the six-node sphere converges at the fourth order", () => {
    const [coarse, fine] = [2, 3].map((level) => farthest(sixNodeSphere(1, level), offSphere));
    expect(Math.log2(coarse / fine)).toBeCloseTo(4, 0);
  });
});

describe("the surface stays where it is", () => {
  test("when it is scaled and moved", async () => {
    const spec = { shape: "sphere", radius: 1000, level: 2, centre: [2000, 0, 0], units: "mm" } as const;
    const { mesh } = await loadCaseMesh(spec, reading());
    expect(farthest(mesh, ([x, y, z]) => offSphere([x - 2, y, z]))).toBeLessThan(4e-7);
  });

  test("when it is welded, flipped and mirrored", () => {
    const whole = withImage(hemisphere(1, 2), 2);
    const { mesh, repairs } = repairMesh(unwelded(flipped(whole, (panel) => panel % 3 === 0)));
    expect(repairs.length).toBe(2);
    expect(farthest(mesh, offSphere)).toBeLessThan(4e-7);
    expect(widestGap(mesh)).toBeLessThan(1e-14);
  });

  test.each([
    ["subdivided", (mesh) => subdivide(mesh).mesh],
    ["refined", (mesh) => refineMesh(mesh, 0.2).mesh],
    [
      "rounded for a check",
      (mesh) =>
        rounded(subdivide(mesh).mesh, {
          mesh: { shape: "cylinder", radius: 1, length: 1, edge: 0.4 },
          frequencies: 1,
        }),
    ],
  ])("when it is %s", (_, change) => {
    const coarse = cylinder(1, 1, 0.4);
    const mesh = change(coarse);
    expect(mesh.vertices).toEqual(change(faceted(coarse)).vertices);
    expect(mesh.triangles).toEqual(change(faceted(coarse)).triangles);
    expect(farthest(mesh, offCylinder(1))).toBeLessThan(1e-7);
    expect(areaAndVolume(mesh).volume).toBeCloseTo(Math.PI, 6);
    expect(widestGap(mesh)).toBeLessThan(1e-13);
    expect(leastJacobian(mesh)).toBeGreaterThan(0.8);
  });

  test("and flat panels stay exactly flat", () => {
    const { mesh } = refineMesh(disc(1, 2), 0.1);
    const inner = filtered(mesh, ([x, y]) => Math.hypot(x, y) < 0.4);
    expect(inner.bulges.every((value) => value === 0)).toBe(true);
    expect(areaAndVolume(mesh).area).toBeCloseTo(Math.PI, 5);
  });
});

describe("a mesh in memory", () => {
  test("is refused if its bulges do not suit it", () => {
    const mesh = sphere(1, 0);
    expect(() => repairMesh({ ...mesh, bulges: new Float64Array(30) })).toThrow(
      /20 panels must be .* 600 numbers/,
    );
    expect(() => repairMesh({ ...mesh, bulges: mesh.bulges.map((x, at) => (at === 70 ? NaN : x)) })).toThrow(
      "Panel 2 of the mesh has the bulge NaN.",
    );
  });

  test("is sealed where a flat panel meets curved ones", () => {
    const given = sphere(1, 1);
    given.bulges.fill(0, 0, 30);
    const { mesh, repairs } = repairMesh(given);
    expect(repairs).toEqual([expect.stringContaining("Closed 3 edges")]);
    expect(widestGap(mesh)).toBeLessThan(1e-14);
    expect(farthest(mesh, offSphere)).toBeLessThan(0.1 * -offSphere(panelCentre(mesh, 0)));
  });

  test("loses bulges that are all zero", () => {
    const cube = box([1, 1, 1], [1, 1, 1]);
    expect(repairMesh({ ...cube, bulges: new Float64Array(360) }).mesh).not.toHaveProperty("bulges");
  });
});
