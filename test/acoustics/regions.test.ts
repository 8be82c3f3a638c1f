// Cells that touch: what they are found to be, and what is refused.
import { describe, expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { InputError } from "../../src/base/errors.js";
import { faces, rectangle, soup } from "../support/cells.js";
import { mapped, turned } from "../support/meshes.js";

const FOAM = { speed: [200, -50], density: [2, 1] };
const WATER = { speed: 1500, density: 1000 };
const OPEN = { type: "open" };
const SIDES = "x- x+ y- y+";
const prepared = (input) =>
  prepare(
    { frequencies: 10, sources: [{ type: "plane", direction: [0, 0, -1] }], accuracy: false, ...input },
    { cells: true },
  );
const cellsOf = async (input) =>
  (await prepared(input)).cells
    .map(({ volume, holds }) => `${holds} ${Number(volume.toPrecision(9))}`)
    .sort();

/** A unit cube lies on a block of half its height, and the face between them is in the mesh once. */
const stack = soup({
  top: faces([0, 0, 0], [1, 1, 1], 0.5, `${SIDES} z+`),
  between: rectangle([0, 0, 0], [1, 1, 0], 0.5),
  block: faces([0, 0, -0.5], [1, 1, 0], 0.5, `${SIDES} z-`),
});

/** The same two as closed solids, unrepaired. */
const solids = (otherDiagonals) =>
  soup(
    {
      top: faces([0, 0, 0], [1, 1, 1], 0.5),
      block: faces([0, 0, -0.5], [1, 1, 0], 0.5, undefined, otherDiagonals),
    },
    false,
  );

const inTop = (fluid = FOAM) => [{ at: [0.4, 0.4, 0.4], ...fluid }];

describe("the cells hold", () => {
  test.each([
    ["nothing, within walls", {}, ["solid 0.5", "solid 1"]],
    ["the medium, behind an open face", { boundary: { top: OPEN } }, ["medium 1", "solid 0.5"]],
    [
      "the medium, behind a cloth behind that",
      { boundary: { top: OPEN, between: { type: "transfer", value: 9 } } },
      ["medium 0.5", "medium 1"],
    ],
    ["a region's fluid", { boundary: { top: OPEN }, regions: inTop() }, ["fluid 1", "solid 0.5"]],
    [
      "the medium, beyond a region",
      { boundary: { top: OPEN, between: OPEN }, regions: inTop() },
      ["fluid 1", "medium 0.5"],
    ],
    [
      "the fluid of their skin, which the block under it has none of",
      { boundary: { default: { type: "fluid", ...FOAM }, block: "rigid" } },
      ["fluid 1", "solid 0.5"],
    ],
    ["the medium in the largest, of a room", { domain: "interior", sources: [] }, ["medium 1", "solid 0.5"]],
    [
      "a region beyond a partition",
      { domain: "interior", sources: [], regions: [{ at: [0.4, 0.4, -0.2] }] },
      ["medium 0.5", "medium 1"],
    ],
  ])("%s", async (_, input, cells) => {
    expect(await cellsOf({ mesh: stack, ...input })).toEqual(cells);
  });

  test("no more than what is within them, when planes close them and solids lie in them", async () => {
    const mesh = soup({
      skin: faces([0, 0, 0], [2, 2, 2], 1, "x+ y+ z+"),
      core: [
        ...faces([0, 0, 0], [1, 1, 1], 1, "x+ y+ z+"),
        ...faces([1.25, 1.25, 1.25], [1.75, 1.75, 1.75], 1),
      ],
    });
    const planes = ["x", "y", "z"].map((axis) => ({ axis, symmetry: true }));
    expect(await cellsOf({ mesh, planes, boundary: { skin: OPEN } })).toEqual([
      "medium 6.875",
      "solid 0.125",
      "solid 1",
    ]);
  });

  test("their own fluids, where a wedge meets a wall in a plane", async () => {
    const [a, b, c, d] = [
      [1, 0, 0],
      [1, 1, 0],
      [2, 0, 1],
      [2, 1, 1],
    ];
    const [e, f] = [
      [1, 0, 1],
      [1, 1, 1],
    ];
    const wedge = [
      [a, b, d],
      [a, d, c],
      [e, f, d],
      [e, d, c],
      [a, c, e],
      [b, d, f],
    ];
    const mesh = soup({ wedge, block: faces([0, 0, 0], [1, 1, 1], 1, `${SIDES} z+`) });
    const input = { mesh, planes: [{ axis: "z" }], boundary: { wedge: { type: "fluid", ...FOAM } } };
    expect(await cellsOf(input)).toEqual(["fluid 0.5", "solid 1"]);
  });

  test("solid all through, where two solids overlap and share some of their skin", async () => {
    const mesh = soup({ a: faces([0, 0, 0], [2, 1, 1], 1), b: faces([1, 0, 0], [3, 1, 1], 1) }, false);
    expect(await cellsOf({ mesh })).toEqual(["solid 1", "solid 1", "solid 1"]);
  });

  test("foam that lines a sealed cabinet, whose air is named", async () => {
    const mesh = soup({
      walls: [...faces([-1, -1, -2], [2, 2, 2], 1), ...faces([0, 0, -1], [1, 1, 1], 1)],
      lining: rectangle([0, 0, 0], [1, 1, 0], 1),
    });
    const input = { mesh, regions: inTop({}), boundary: { lining: { type: "fluid", ...FOAM } } };
    expect(await cellsOf(input)).toEqual(["fluid 1", "medium 1", "solid 34"]);
  });

  test("foam at the bottom of a cup whose walls have no thickness", async () => {
    const boundary = { top: OPEN, between: { type: "fluid", ...FOAM } };
    expect(await cellsOf({ mesh: stack, boundary })).toEqual(["fluid 0.5", "medium 1"]);
  });

  test("solids, where those meet along an edge", async () => {
    const mesh = soup({ a: faces([0, 0, 0], [1, 1, 1], 1), b: faces([1, 1, 0], [2, 2, 1], 1) });
    expect(await cellsOf({ mesh })).toEqual(["solid 1", "solid 1"]);
  });
});

describe.each([false, true])(
  "of two solids that each bring the face between them (other diagonals: %s)",
  (other) => {
    test.each([
      ["rigid ones are joined", {}, ["solid 1.5"]],
      ["those of one fluid are joined", { boundary: { default: { type: "fluid", ...FOAM } } }, ["fluid 1.5"]],
      [
        "two fluids keep it",
        { boundary: { top: { type: "fluid", ...FOAM }, block: { type: "fluid", ...WATER } } },
        ["fluid 0.5", "fluid 1"],
      ],
      [
        "a rigid one stays solid under an open one",
        { boundary: { top: OPEN }, regions: inTop() },
        ["fluid 1", "solid 0.5"],
      ],
      [
        "a rigid one is a room beside an open one",
        { domain: "interior", sources: [], boundary: { block: { type: "fluid", ...FOAM } } },
        ["fluid 0.5", "medium 1"],
      ],
    ])("%s", async (_, input, cells) => {
      expect(await cellsOf({ mesh: solids(other), ...input })).toEqual(cells);
    });

    test("a lining counts, though the fluid's copy comes first", async () => {
      const boundary = { top: { type: "fluid", ...FOAM }, block: { type: "impedance", value: 400 } };
      const { mesh } = (await prepared({ mesh: solids(other), boundary })).model;
      expect([0, 1].map((group) => mesh.panelGroups.filter((each) => each === group).length)).toEqual([
        40, 32,
      ]);
    });
  },
);

test.each([
  [
    { regions: [{ at: [0.4, 0.3, 0] }] },
    /regions\[0\].at: the point \(0.4, 0.3, 0\) lies on a face in group "between"/,
  ],
  [{ regions: [{ at: [400, 400, 400] }] }, /\(400, 400, 400\) lies outside every cell.*in metres/],
  [
    { regions: [...inTop(), { at: [0.6, 0.6, 0.6], ...WATER }] },
    /regions\[1\].at.*\(0.6, 0.6, 0.6\) lies in the same cell as \(0.4, 0.4, 0.4\)/,
  ],
  [
    { regions: inTop(), boundary: { top: { type: "fluid", ...WATER } } },
    /"fluid" in group "top", but regions\[0\] at \(0.4, 0.4, 0.4\) puts another/,
  ],
  [{ regions: [{ at: [0.4, 0.4, 0.4], speed: 300 }] }, /regions\[0\].density: this is missing/],
  [{ regions: [{ ...FOAM }] }, /regions\[0\].at: this is missing/],
  [{ boundary: { top: { type: "transfer" } } }, /boundary.top.value: this is missing/],
  [
    { domain: "interior", sources: [], boundary: { between: OPEN, block: OPEN } },
    /boundary.block: the "open" face at .* has no fluid beyond it/,
  ],
  [
    {
      mesh: soup({ top: faces([0, 0, 0], [1, 1, 1], 0.5, SIDES) }),
      boundary: { top: OPEN },
      regions: inTop(),
    },
    /outside every cell.*has a free rim through/,
  ],
  [
    { mesh: soup({ box: faces([0, 0, 0], [1, 1, 1], 1), fin: rectangle([1, 0, 0], [2, 1, 0], 1) }) },
    /non-manifold.*"thin"/s,
  ],
])("case %# is refused: $1", async (change, message) => {
  const error = await prepared({ mesh: stack, ...change }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test.each([
  [{ regions: inTop() }, /No sound reaches regions\[0\]/],
  [
    { boundary: { top: OPEN, between: OPEN, block: { type: "velocity", value: 1 } } },
    /sends the same velocity into each.*"motion"/,
  ],
  [
    { mesh: soup({ gate: rectangle([0, 0, 0], [1, 1, 0], 1) }), boundary: { gate: OPEN } },
    /"open" and close nothing/,
  ],
  [
    {
      domain: "interior",
      boundary: { top: { type: "velocity", value: 1 }, between: { type: "fluid", ...FOAM } },
      sources: [],
    },
    /taken to fill the smaller, of 0.5 m³/,
  ],
])("case %# is warned of: $1", async (change, message) => {
  expect((await prepared({ mesh: stack, ...change })).warnings).toContainEqual(
    expect.stringMatching(message),
  );
});

describe.each([
  ["square to the axes", (mesh) => mesh],
  ["aslant, in float32", (mesh) => mapped(turned(mesh), (point) => point.map(Math.fround))],
])("foam whose face is cut differently from the wall's, %s,", (_, move) => {
  test.each([
    ["lies in the middle of it", [0.3, 0.45, 0], [1.1, 1.3, 0.5], "exterior"],
    ["covers it", [0, 0, 0], [2, 2, 0.5], "exterior"],
    ["reaches over its corner", [1.3, 1.45, 0], [2.4, 2.3, 0.5], "exterior"],
    ["lines the corner of a room", [0, 0, -1], [1.1, 0.7, -0.6], "interior"],
  ])("%s", async (_, low, high, domain) => {
    const mesh = move(soup({ wall: faces([0, 0, -1], [2, 2, 0], 0.5), foam: faces(low, high, 0.3) }, false));
    const { cells } = await prepared({
      mesh,
      domain,
      sources: [],
      boundary: { foam: { type: "fluid", ...FOAM } },
    });
    const foam = high.reduce((volume, end, axis) => volume * (end - low[axis]), 1);
    expect(Object.fromEntries(cells.map(({ holds, volume }) => [holds, volume]))).toEqual({
      fluid: expect.closeTo(foam, 4),
      ...(domain === "interior" ? { medium: expect.closeTo(4 - foam, 4) } : { solid: expect.closeTo(4, 4) }),
    });
  });
});
