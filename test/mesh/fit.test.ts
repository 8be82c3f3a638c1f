import { expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { sealBulges } from "../../src/mesh/curved/seal.js";
import { edgesOf } from "../../src/mesh/edges.js";
import { box, cylinder } from "../../src/mesh/shapes.js";
import { geometryOf, sample } from "../../src/space/elements.js";
import { revolved } from "../support/bodies.js";
import { cube, filtered, joined, mapped, shifted, signedVolume, turned } from "../support/meshes.js";
import { first, pointAt } from "../support/solving.js";

const SOURCE = { sources: [pointAt([3, 2, 4])], points: [[2, 3, 3]] };
const prepared = (data, spec = {}, change = {}) =>
  prepare({ mesh: { data, smooth: false, ...spec }, frequencies: 10, ...SOURCE, ...change });
const told = ({ warnings }) => warnings.join("\n");
const isClosed = ({ triangles, vertices }) => edgesOf(triangles, vertices.length / 3).irregular.length === 0;

const HALF = filtered(cube(2), ([, , z]) => z > 0);
const cutAt = (height) => mapped(HALF, ([x, y, z]) => [x, y, z === 0 ? height : z]);
const GROUND = { planes: [{ axis: "z" }] };
const THIN = { boundary: { default: { type: "rigid", thin: true } } };

/** A drum whose lower part has other facets than its upper one, `gap` apart. */
function drum(lower, upper, gap = 0) {
  return joined(
    revolved(
      [
        [0, -1],
        [1, -1],
        [1, 0],
      ],
      lower,
    ),
    revolved(
      [
        [1, gap],
        [1, 1],
        [0, 1],
      ],
      upper,
      0.1,
    ),
  );
}

test.each([1e-5, -1e-5])("a cut that misses its plane by %d is snapped to it", async (height) => {
  const job = await prepared(cutAt(height), {}, GROUND);
  expect(job.model.mesh.vertices).toEqual((await prepared(HALF, {}, GROUND)).model.mesh.vertices);
  expect(told(job)).toMatch(/Snapped 8 vertices to the plane z = 0, by at most 0.00001 m/);
  await expect(prepared(cutAt(height), { stitch: false }, GROUND)).rejects.toThrow(/plane z = 0/);
});

test.each([1e-3, -1e-3])("a cut that misses by %d takes a tolerance", async (height) => {
  await expect(prepared(cutAt(height), {}, GROUND)).rejects.toThrow(
    /misses the plane z = 0 by up to 0.001 m.*"stitch": 0.0013/,
  );
  const { model } = await prepared(cutAt(height), { stitch: 0.0013 }, GROUND);
  expect(model.mesh.vertices).toEqual((await prepared(HALF, {}, GROUND)).model.mesh.vertices);
});

test("what can be solved as it is keeps its vertices, and a sheet's slit is warned of", async () => {
  const hovering = shifted(cube(2), [0, 0, 0.5 + 1e-5]);
  expect((await prepared(hovering, {}, GROUND)).model.mesh.vertices).toEqual(hovering.vertices);
  const short = await prepared(cutAt(1e-5), {}, { ...GROUND, ...THIN });
  expect(short.model.mesh.vertices.filter((value) => value === 1e-5)).toHaveLength(8);
  expect(told(short)).toMatch(/rim of a sheet misses the plane z = 0/);
  const slit = await prepared(drum(12, 19), {}, THIN);
  expect([isClosed(slit.model.mesh), told(slit)]).toEqual([
    false,
    expect.stringMatching(/misses another rim/),
  ]);
  expect(isClosed((await prepared(drum(12, 19), { stitch: 0.05 }, THIN)).model.mesh)).toBe(true);
});

test.each([
  [9, 10],
  [12, 24],
  [12, 19],
  [16, 100],
  [41, 23],
  [30, 30],
])("rims of %i and %i sides on one circle are stitched", async (lower, upper) => {
  const job = await prepared(turned(drum(lower, upper)));
  expect(isClosed(job.model.mesh)).toBe(true);
  expect(told(job)).toMatch(/Stitched rims that faced each other, at \d+ vertices. The widest gap was/);
  const polygon = (sides) => (sides / 2) * Math.sin((2 * Math.PI) / sides);
  expect(signedVolume(job.model.mesh) / (polygon(lower) + polygon(upper))).toBeCloseTo(1, 1);
});

test("a stitched body scatters as a whole one does", async () => {
  const at = async (mesh) =>
    (await first({ mesh, frequencies: 1, ...SOURCE, farField: "backscatter" })).farField[0];
  const [stitched, whole] = [
    await at(drum(24, 31)),
    await at(
      revolved(
        [
          [0, -1],
          [1, -1],
          [1, 0],
          [1, 1],
          [0, 1],
        ],
        27,
      ),
    ),
  ];
  expect(Math.hypot(stitched[0] - whole[0], stitched[1] - whole[1]) / Math.hypot(...whole)).toBeLessThan(
    0.01,
  );
});

test.each([
  ["round", drum(24, 31, 0.03)],
  [
    "square",
    joined(
      shifted(HALF, [0, 0, 0.03]),
      filtered(box([1, 1, 1], [3, 5, 2]), ([, , z]) => z < 0),
    ),
  ],
])(
  "a true gap between %s rims is refused with its width, and closes under the tolerance named",
  async (_, mesh) => {
    const { message } = await prepared(mesh).catch((error) => error);
    expect(message).toMatch(/two rims face each other across a gap of up to 0.03\d? m, at .* in groups/);
    const stitch = Number(/"stitch": ([\d.]+)/.exec(message)[1]);
    expect(isClosed((await prepared(mesh, { stitch })).model.mesh)).toBe(true);
    await expect(prepared(mesh, { stitch: 0.02 })).rejects.toThrow(/face each other/);
  },
);

test("a hole is not filled, and with false nothing is stitched", async () => {
  await expect(prepared(filtered(cube(2), (_, panel) => panel !== 3))).rejects.toThrow(/a hole or free rim/);
  await expect(prepared(drum(12, 19), { stitch: false })).rejects.toThrow(/face each other/);
});

test("a seam may end on a plane", async () => {
  const half = (sides, profile) => filtered(revolved(profile, sides), ([, y]) => y > 0);
  const mesh = joined(
    half(14, [
      [0, -1],
      [1, -1],
      [1, 0],
    ]),
    half(22, [
      [1, 0],
      [1, 1],
      [0, 1],
    ]),
  );
  expect(told(await prepared(mesh, {}, { planes: [{ axis: "y" }] }))).toMatch(/Stitched rims/);
});

test("curved parts stay on their surface, and are watertight", async () => {
  const [side, ends] = [0.45, 0.3].map((edge, at) =>
    filtered(cylinder(1, 1, edge), ([, , z]) => Math.abs(z) > 0.499 === (at === 1)),
  );
  const mesh = { ...joined(side, ends), bulges: Float64Array.of(...side.bulges, ...ends.bulges) };
  const { model, warnings } = await prepare({ mesh, frequencies: 10, ...SOURCE });
  expect([isClosed(model.mesh), told({ warnings })]).toEqual([true, expect.stringMatching(/Stitched rims/)]);
  const { triangles, vertices, panelGroups } = model.mesh;
  expect(sealBulges(model.mesh, edgesOf(triangles, vertices.length / 3)).gaps).toEqual([]);
  const { centres } = sample(geometryOf(model.mesh), { points: Float64Array.of(0, 0, 1) });
  const radii = [...panelGroups.keys()]
    .filter((panel) => panelGroups[panel] === 0)
    .map((panel) => Math.hypot(centres[3 * panel], centres[3 * panel + 1]));
  expect(Math.max(...radii.map((radius) => Math.abs(radius - 1)))).toBeLessThan(1e-3);
});
