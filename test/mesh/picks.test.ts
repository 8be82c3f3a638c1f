import { expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { panelArea } from "../../src/mesh/measure.js";
import { withPicks } from "../../src/mesh/picks.js";
import { box, disc } from "../../src/mesh/shapes.js";
import { cadCylinder, faceted, filtered, shifted } from "../support/meshes.js";

const ungrouped = (mesh) => ({
  ...mesh,
  groups: [{ name: "all" }],
  panelGroups: mesh.panelGroups.map(() => 0),
});
const brick = ungrouped(box([1, 2, 3], [2, 2, 2]));

function areasOf(mesh) {
  const areas = Object.fromEntries(mesh.groups.map(({ name }) => [name, 0]));
  for (const [panel, group] of mesh.panelGroups.entries())
    areas[mesh.groups[group].name] += panelArea(mesh, panel);
  return areas;
}
const about = (areas) =>
  Object.fromEntries(Object.entries(areas).map(([name, area]) => [name, expect.closeTo(area, 9)]));

test("picks take faces up to a crease, add up, and a later one wins", () => {
  const [top, side] = [
    [0.1, 0.2, 1.5],
    [0.5, 0.2, 0.1],
  ];
  const picked = (...picks) =>
    areasOf(
      withPicks(
        brick,
        picks.map(([group, at, crease]) => ({ group, at, crease })),
      ),
    );
  expect(picked(["a", top])).toEqual(about({ all: 20, a: 2 }));
  expect(picked(["a", top], ["a", side, 0])).toEqual(about({ all: 14, a: 8 }));
  expect(picked(["a", top, 91], ["b", side])).toEqual(about({ a: 16, b: 6 }));
});

test("a pick runs round a faceted curve, but not out of its group nor past its radius", () => {
  const tube = cadCylinder(24, 2);
  const at = [0, 1, 2].map((axis) =>
    [0, 1, 2].reduce((sum, corner) => sum + tube.vertices[3 * tube.triangles[corner] + axis] / 3, 0),
  );
  const side = 2 * 2 * Math.sin(Math.PI / 24);
  expect(areasOf(withPicks(tube, [{ group: "a", at }])).a).toBeCloseTo(24 * side, 9);
  expect(areasOf(withPicks(tube, [{ group: "a", at, crease: 10 }])).a).toBeCloseTo(side, 9);
  expect(
    areasOf(withPicks(box([1, 2, 3], [1, 1, 1]), [{ group: "a", at: [0.1, 0.2, 1.5], crease: 91 }])).a,
  ).toBeCloseTo(2, 9);
  const flush = withPicks(faceted(disc(1, 4)), [{ group: "a", at: [0, 0, 0], radius: 0.5 }]);
  expect(flush.panelGroups.filter((group) => group === 1)).toHaveLength(6 * 2 ** 2);
});

test("a point off the mesh, or on a crease, is refused", () => {
  expect(() => withPicks(brick, [{ group: "a", at: [100, 200, 1500] }])).toThrow(
    /picks\[0\]\.at: .* lies 1510 m from the mesh/,
  );
  expect(() => withPicks(brick, [{ group: "a", at: [0.5, 0.2, 1.5] }])).toThrow(/on the border/);
});

test("a picked group is a driver, and the circles centre on it with its image", async () => {
  const half = filtered(shifted(brick, [0, 5, 0]), ([x]) => x > 0);
  const { model, outputs } = await prepare({
    mesh: { data: half, units: "cm", picks: [{ group: "top", at: [0.002, 0.053, 0.015] }] },
    planes: [{ axis: "x", symmetry: true }],
    frequencies: 100,
    drivers: [{ groups: ["top"] }],
    speaker: { origin: "top" },
  });
  expect(model.drivers[0]).toMatchObject({ axis: [0, 0, 1], area: expect.closeTo(2e-4, 9) });
  expect(outputs.speaker.summary.origin).toEqual([0, expect.closeTo(0.05, 9), expect.closeTo(0.015, 9)]);
});
