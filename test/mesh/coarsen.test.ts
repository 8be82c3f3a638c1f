import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { vectorAt } from "../../src/linalg/vector3.js";
import { coarsenMesh } from "../../src/mesh/coarsen/coarsen.js";
import { nearestPointOn } from "../../src/mesh/curved/nearest.js";
import { inspectMesh } from "../../src/mesh/inspect.js";
import { longestEdge, panelArea, panelCentre } from "../../src/mesh/measure.js";
import { panelCount } from "../../src/mesh/mesh.js";
import { box, sphere } from "../../src/mesh/shapes.js";
import { helmbem, scratchFolder } from "../support/command.js";
import { faceted, filtered, mapped } from "../support/meshes.js";

const panelsOf = (mesh) => [...mesh.panelGroups.keys()];
const areaOf = (mesh, group) =>
  panelsOf(mesh).reduce(
    (sum, panel) => sum + (mesh.panelGroups[panel] === group) * panelArea(mesh, panel),
    0,
  );

/** The largest distance of a vertex or a centre of one mesh from the other, by a search that coarsening does not use. */
function farthest(from, to) {
  const nearest = nearestPointOn(to);
  const corners = [...new Set(from.triangles)].map((vertex) => vectorAt(from.vertices, vertex));
  const points =
    panelCount(from) > panelCount(to) ? corners : panelsOf(from).map((panel) => panelCentre(from, panel));
  return Math.max(...points.map((point) => Math.abs(nearest(point, { within: 0.1 }).distance)));
}

function expectSound(scan, { mesh, distance }, maxEdge) {
  expect(inspectMesh(mesh)).toMatchObject({ closed: true, bodies: 1, faults: [] });
  expect(inspectMesh(mesh).longestEdge).toBeLessThanOrEqual(maxEdge * (1 + 1e-9));
  expect(Math.max(farthest(scan, mesh), farthest(mesh, scan))).toBeLessThanOrEqual(distance * (1 + 1e-9));
  const aspects = panelsOf(mesh).map((panel) => longestEdge(mesh, panel) ** 2 / (2 * panelArea(mesh, panel)));
  expect(Math.max(...aspects)).toBeLessThan(5);
}

/** A ball with a cap and an ear of a few panels as groups. */
function head(level) {
  const ball = faceted(sphere(1, level));
  const panelGroups = ball.panelGroups.map((_, panel) => {
    const [, y, z] = panelCentre(ball, panel);
    return y > 0.98 ? 2 : +(z > 0.6);
  });
  return { ...ball, panelGroups, groups: ["Skin", "Hair", "Ear"].map((name) => ({ name })) };
}

test("a bumpy scan is graded from its ear, and keeps its shape and its groups", () => {
  const scan = mapped(head(4), ([x, y, z]) =>
    [x, y, z].map((part) => part * (1 + 0.06 * Math.sin(6 * x) * Math.cos(5 * z))),
  );
  const coarse = coarsenMesh(scan, { maxEdge: 0.4, earEdge: 0.15, ears: [[0, 1, 0]], distance: 0.03 });
  const { mesh } = coarse;
  expectSound(scan, coarse, 0.4);
  expect(panelCount(mesh)).toBeLessThan(panelCount(scan) / 3);
  const edgeNear = (side) =>
    Math.max(
      ...panelsOf(mesh).map((panel) =>
        side * panelCentre(mesh, panel)[1] > 0.9 ? longestEdge(mesh, panel) : 0,
      ),
    );
  expect(edgeNear(1)).toBeLessThan(0.2);
  expect(edgeNear(-1)).toBeGreaterThan(0.25);
  expect(mesh.groups).toEqual(scan.groups);
  for (const group of [0, 1, 2]) expect(areaOf(mesh, group) / areaOf(scan, group)).toBeCloseTo(1, 1);
});

test("a plate that is thinner than the distance keeps its two faces apart", () => {
  const plate = faceted(box([1, 1, 0.06], [20, 20, 1]));
  const scan = { ...plate, panelGroups: plate.panelGroups.map(() => 0), groups: [{ name: "plate" }] };
  const coarse = coarsenMesh(scan, { maxEdge: 0.2, distance: 0.08 });
  expectSound(scan, coarse, 0.2);
  expect(inspectMesh(coarse.mesh).volume).toBeGreaterThan(0.7 * 0.06);
});

test("long panels are cut, and the edges between groups stay where they are", () => {
  const scan = faceted(box([1, 0.5, 0.5], [1, 12, 1]));
  const coarse = coarsenMesh(scan, { maxEdge: 0.2 });
  expectSound(scan, coarse, 0.2);
  expect(inspectMesh(coarse.mesh).volume).toBeCloseTo(0.25, 12);
});

test("holes are refused, or filled if that is asked for", () => {
  const whole = head(3);
  const scan = filtered(whole, ([, , z], panel) => z > -0.9 && panel !== 5);
  expect(() => coarsenMesh(scan, { maxEdge: 0.5 })).toThrow(/open at .*--fill-holes/);
  const { mesh, warnings } = coarsenMesh(scan, { maxEdge: 0.5, fillHoles: true });
  expect(warnings).toEqual([expect.stringContaining("Filled 2 holes")]);
  expect(inspectMesh(mesh)).toMatchObject({ closed: true, faults: [] });
});

test("the command grades from a material of an OBJ file, and the result is not nagged about", async () => {
  const cwd = scratchFolder();
  const scan = head(3);
  const lines = [
    "o Reference",
    ...Array.from(
      { length: scan.vertices.length / 3 },
      (_, at) =>
        `v ${vectorAt(scan.vertices, at)
          .map((part) => 90 * part)
          .join(" ")}`,
    ),
    ...panelsOf(scan).map(
      (panel) =>
        `usemtl ${scan.groups[scan.panelGroups[panel]].name}\nf ${vectorAt(scan.triangles, panel)
          .map((at) => at + 1)
          .join(" ")}`,
    ),
  ];
  writeFileSync(join(cwd, "scan.obj"), lines.join("\n"));
  const flags = [
    "--units",
    "mm",
    "--max-edge",
    "0.05",
    "--ear",
    "ear",
    "--ear-edge",
    "0.008",
    "--keep",
    "Hair",
  ];
  const made = helmbem(["mesh", "scan.obj", ...flags, "--out", "head.msh"], { cwd });
  expect(made.stdout).toMatch(
    /"Hair".*"Ear".* within 0.002 m of the source, with edges up to 0.05 m, graded from/,
  );
  expect(made.stderr).toMatch(/^warning: The materials "Skin" are no groups[^\n]*\n$/);
  const { loadMesh } = await import("../../src/node/index.js");
  const mesh = await loadMesh(join(cwd, "head.msh"));
  const { highestFrequency } = inspectMesh(mesh);
  expect(inspectMesh(mesh, { frequency: 1.5 * highestFrequency }).warnings).toEqual([]);
  expect(inspectMesh(mesh, { frequency: 4 * highestFrequency }).warnings).toEqual([
    expect.stringContaining("panels a wavelength"),
  ]);
  const input = {
    mesh: { file: "scan.obj", units: "mm" },
    frequencies: 100,
    hrtf: { left: "Ear" },
    points: [[1, 0, 0]],
  };
  expect((await prepare(input, { base: cwd })).model.sources[0].position[1]).toBeCloseTo(0.09, 2);
});
