// Meshes that are sunk behind a plane with "facing".
import { describe, expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { InputError } from "../../src/base/errors.js";
import { longestEdge, panelArea, sequence } from "../../src/mesh/measure.js";
import { elementsOn, geometryOf } from "../../src/space/elements.js";
import { hemisphere } from "../../src/validation/meshes.js";
import { baffledHorn, HORN_LEVELS } from "../../src/validation/region-cases.js";
import { faces, quilt, rectangle, soup, steps } from "../support/cells.js";
import { expectClose } from "../support/close.js";
import { ball, first, fluid, planeAlong, pointAt, run } from "../support/solving.js";

const BAFFLE = { axis: "z", facing: "+" };
const QUARTER = ["x", "y"].map((axis) => ({ axis, symmetry: true }));
const SIDES = "x- x+ y- y+";
const pit = (edge = 0.5) => faces([-1, -1, -1], [1, 1, 0], edge, `${SIDES} z-`);
const prepared = (input) =>
  prepare({ frequencies: 1, planes: [BAFFLE], accuracy: false, ...input }, { cells: true });

function mouthOf({ mesh }) {
  const panels = sequence(mesh.panelGroups.length).filter(
    (panel) => mesh.panelGroups[panel] === mesh.groups.length - 1,
  );
  return {
    panels,
    area: panels.reduce((sum, panel) => sum + panelArea(mesh, panel), 0),
    worst: Math.max(
      ...Array.from(panels, (panel) => longestEdge(mesh, panel) ** 2 / (2 * panelArea(mesh, panel))),
    ),
  };
}

/** A pit whose outline is the polygon of these corners, with a floor that fans out from the origin. */
function prism(corners, edge) {
  const outline = corners.flatMap(([x, y], i) => {
    const [u, v] = corners[(i + 1) % corners.length];
    return steps(0, 1, Math.ceil(Math.hypot(u - x, v - y) / edge))
      .slice(0, -1)
      .map((t) => [x + t * (u - x), y + t * (v - y)]);
  });
  const ring = (scale, z) => [...outline, outline[0]].map(([x, y]) => [scale * x, scale * y, z]);
  return quilt([ring(1, 0), ring(1, -edge), ring(0, -edge)]);
}

describe("the mouth is meshed to fit", () => {
  const plug = (top, names) => faces([-0.25, -0.25, -0.5], [0.25, 0.25, top], 0.25, names);
  const ring = [
    [-1, -1, 1, -0.5],
    [-1, 0.5, 1, 1],
    [-1, -0.5, -0.5, 0.5],
    [0.5, -0.5, 1, 0.5],
  ].flatMap(([a, b, c, d]) => rectangle([a, b, 0], [c, d, 0], 0.5));
  test.each([
    ["a square", { pit: pit() }, {}, 4, 4],
    [
      "a quarter of it",
      { pit: faces([0, 0, -1], [1, 1, 0], 0.25, "x+ y+ z-") },
      { planes: [...QUARTER, BAFFLE] },
      1,
      1,
    ],
    [
      "a half on the negative side",
      { pit: faces([-1, -1, 0], [0, 1, 1], 0.25, "x- y- y+ z+") },
      { planes: [QUARTER[0], { axis: "z", facing: "-" }] },
      2,
      2,
    ],
    [
      "an L",
      {
        pit: prism(
          [
            [-1, -1],
            [3, -1],
            [3, 1],
            [1, 1],
            [1, 3],
            [-1, 3],
          ],
          0.3,
        ),
      },
      {},
      12,
      3.6,
    ],
    ["a plug that ends open in the plane", { pit: pit(), plug: plug(0, `${SIDES} z-`) }, {}, 3.75, 3.875],
    ["a plug with a cap", { pit: pit(), plug: plug(0) }, {}, 3.75, 3.875],
    ["a plug that stands out through the plane", { pit: pit(), plug: plug(0.1) }, {}, 3.75, 3.875],
    ["a hole in a lid", { pit: pit(), ring }, {}, 1, 4],
    [
      "a recess in a cabinet that is flush",
      { cabinet: [...pit(), ...ring], recess: faces([-0.5, -0.5, -0.5], [0.5, 0.5, 0], 0.5, `${SIDES} z-`) },
      {},
      1,
      0.5,
    ],
    [
      "a thin wall with a thin vane",
      { pit: pit(), vane: rectangle([0, -1, -0.5], [0, 1, 0], 0.5) },
      { boundary: { default: { type: "rigid", thin: true } } },
      4,
      4,
    ],
  ])("%s", async (_, groups, input, area, volume) => {
    const { model, cells } = await prepared({ mesh: soup(groups), ...input });
    const mouth = mouthOf(model);
    expect(mouth.area).toBeCloseTo(area, 9);
    expect(mouth.worst).toBeLessThan(5);
    expect(cells.filter(({ holds }) => holds === "medium").map((cell) => cell.volume)).toEqual([
      expect.closeTo(volume, 9),
    ]);
  });

  test("a curved rim", async () => {
    const { model } = await prepared({ mesh: hemisphere(1, 1), planes: [{ axis: "z", facing: "-" }] });
    const { areas } = elementsOn(geometryOf(model.mesh), 2);
    const area = Array.from(mouthOf(model).panels)
      .flatMap((panel) => [...areas.subarray(6 * panel, 6 * panel + 6)])
      .reduce((sum, each) => sum + each);
    expect(area / Math.PI).toBeCloseTo(1, 3);
  });
});

test("a horn in a baffle has its level, and sends out what its throat puts in", async () => {
  const { results, panels } = await run({ ...baffledHorn(0.02), frequencies: 1000, order: 1 });
  const [{ soundPressureLevel, radiatedPower, surface }] = results;
  expect(Math.abs(soundPressureLevel[0] - HORN_LEVELS[1000])).toBeLessThan(0.05);
  expect(surface.pressure).toHaveLength(panels);
  const throat = [0, 1, 2, 3].reduce((sum, panel) => sum + surface.pressure[panel][0], 0) / 4;
  expect(radiatedPower / ((throat * Math.PI * 0.0127 ** 2) / 2)).toBeCloseTo(1, 1.5);
});

test("source and receiver may swap between a covered pit and the air before it, past a body", async () => {
  const mesh = soup({ pit: pit(1), body: faces([1.5, 0, 0], [2, 0.5, 1], 0.5, `${SIDES} z+`) });
  const places = [
    [0.2, -0.1, -0.5],
    [1, 1.5, 2],
  ];
  const boundary = { mouth: { type: "transfer", value: 0.7 }, pit: { type: "admittance", value: 0.2 } };
  const input = {
    mesh,
    order: 2,
    frequencies: 1,
    planes: [BAFFLE],
    boundary,
    sources: places.map((place) => pointAt(place)),
  };
  const { results, warnings } = await run({ ...input, points: [...places, [3, 0, -1], [3, 0, -1e-16]] });
  expectClose(results[0].points[1], results[1].points[0], 1e-2);
  expect(results[0].points.slice(2).map((value) => value !== null)).toEqual([false, true]);
  expect(warnings).toContainEqual(expect.stringMatching(/point 2, .* behind the baffle/));
});

test("a rigid lid with a hole in it is a cloth that lets nothing through, and a thin vane under it is one too", async () => {
  const lid = [rectangle([0.5, 0, 0], [1, 1, 0], 0.25), rectangle([0, 0.5, 0], [0.5, 1, 0], 0.25)].flat();
  const mesh = soup({
    pit: faces([0, 0, -0.5], [1, 1, 0], 0.25, "x+ y+ z-"),
    lid,
    vane: rectangle([0.5, 0, -0.25], [0.5, 1, 0], 0.25),
  });
  const input = {
    mesh,
    order: 1,
    frequencies: 1,
    planes: [...QUARTER, BAFFLE],
    sources: [planeAlong([0, 0, -1])],
    points: [
      [0.8, 0.3, -0.1],
      [0, 0, 0.3],
    ],
  };
  const tight = { type: "transfer", value: 1e8 };
  const rigid = await first({ ...input, boundary: { vane: { type: "rigid", thin: true } } });
  expectClose(
    (await first({ ...input, boundary: { lid: tight, vane: tight } })).points.flat(),
    rigid.points.flat(),
    1e-2,
  );
});

test("a solid that is half buried is one that stands on the plane", async () => {
  const input = { sources: [planeAlong([0.6, 0, -0.8])], farField: [[0, 0.6, 0.8]], frequencies: 1 };
  const standing = await first({
    ...input,
    mesh: soup({ box: faces([0, 0, 0], [1, 1, 0.5], 0.5, `${SIDES} z+`) }),
    planes: [{ axis: "z" }],
  });
  const buried = await first({
    ...input,
    mesh: soup({ box: faces([0, 0, -0.5], [1, 1, 0.5], 0.5) }),
    planes: [BAFFLE],
  });
  expectClose(buried.farField[0], standing.farField[0], 1e-3);
});

test("the fluid of a half-buried body fills both halves", async () => {
  const { model, cells } = await prepared({
    mesh: ball(1, [0, 0, 0.1], 1),
    boundary: { default: fluid(1.2, 2) },
  });
  expect(cells.map(({ holds }) => holds)).toEqual(["fluid", "fluid"]);
  expect(model.regions.map(({ mirrors }) => mirrors)).toEqual([[0], [0], []]);
});

test("a horn in a casing that is open at the plane is warned of", async () => {
  const mesh = soup({ casing: pit(), horn: faces([-0.5, -0.5, -0.5], [0.5, 0.5, 0], 0.5, `${SIDES} z-`) });
  const { warnings } = await prepared({ mesh, boundary: { horn: { type: "velocity", value: 1 } } });
  expect(warnings).toContainEqual(expect.stringMatching(/taken for those of a solid. If it is a horn/));
});

test('without "facing", points that all lie behind the plane are warned of', async () => {
  const input = { ...baffledHorn(0.05), planes: [...QUARTER, { axis: "z" }] };
  expect((await prepare(input)).outputs.warnings).toEqual([
    expect.stringMatching(/behind the plane z = 0.*"facing": "\+"/),
  ]);
  expect(
    (
      await prepare({
        ...input,
        points: [
          [0, 0, 1],
          [0, 0, -1],
        ],
      })
    ).outputs.warnings,
  ).toEqual([]);
});

test.each([
  [
    { planes: [{ ...BAFFLE, type: "soft" }] },
    /planes\[0\].facing: the mesh reaches .* only behind a rigid plane/,
  ],
  [{ planes: [BAFFLE, { axis: "x", facing: "+" }] }, /planes\[1\].facing: .* only behind one plane/],
  [{ planes: [{ ...BAFFLE, at: 0.01 }] }, /surface is open.*misses the plane z = 0.01/],
  [{ planes: [{ axis: "z", at: -0.5 }] }, /crosses the plane.*"facing"/],
  [{ planes: [{ axis: "z", facing: "up" }] }, /planes\[0\].facing: "up" will not do/],
  [{ sources: [pointAt([2, 0, -0.5])] }, /\(2, 0, -0.5\) lies .*behind the baffle/],
  [{ boundary: { pit: { type: "open" } } }, /no fluid beyond it, only the solid behind the plane z = 0/],
  [
    {
      mesh: soup({ pit: pit(), well: faces([-0.5, -0.5, -0.5], [0.5, 0.5, 0], 0.5, `${SIDES} z-`) }),
      regions: [{ at: [0, 0, -0.2] }],
    },
    /cell round \(0, 0, -0.2\) .* Mesh its lid/,
  ],
])("case %# is refused: $1", async (change, message) => {
  const error = await prepared({ mesh: soup({ pit: pit() }), ...change }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
