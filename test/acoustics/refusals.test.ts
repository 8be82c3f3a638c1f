import { expect, test } from "vitest";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { solve } from "../../src/acoustics/solve.js";
import { InputError } from "../../src/base/errors.js";
import { disc, sphere } from "../../src/mesh/shapes.js";
import { cube, flipped, joined, shifted } from "../support/meshes.js";

const ball = sphere(1, 1);
const wave = { type: "plane", direction: [1, 0, 0] };
const BASE = { mesh: ball, frequencies: 10, sources: [wave] };
const WATER = { type: "fluid", speed: 1500, density: 1000 };
const on = (entry) => ({ boundary: { default: entry } });
const above = shifted(ball, [0, 0, 2]);

test.each([
  [{ mesh: disc(1, 2) }, /open.*"thin".*mirror plane/s],
  [{ mesh: joined(ball, shifted(ball, [0.5, 0.1, 0])) }, /cut/],
  [
    { mesh: joined(ball, shifted(disc(2, 3), [0, 0, 0.3])), boundary: { 1: { type: "rigid", thin: true } } },
    /cut/,
  ],
  [{ domain: "interior" }, /sources\[0\]: a plane wave cannot enter/],
  [{ domain: "interior", sources: [], farField: [[1, 0, 0]] }, /"interior" domain has no far field/],
  [{ domain: "interior", sources: [], ...on(WATER) }, /outer wall.*cannot be a "fluid"/],
  [{ domain: "interior", sources: [], ...on({ type: "rigid", thin: true }) }, /needs a closed surface/],
  [
    { domain: "interior", sources: [{ type: "point", position: [3, 0, 0] }] },
    /\(3, 0, 0\) lies outside the room/,
  ],
  [{ sources: [{ type: "point", position: [0.1, 0, 0] }] }, /\(0.1, 0, 0\) lies inside a solid body/],
  [
    {
      mesh: disc(1, 2),
      ...on({ type: "rigid", thin: true }),
      sources: [{ type: "point", position: [0.1, 0, 0] }],
    },
    /on a thin sheet/,
  ],
  [{ sources: [{ ...wave, direction: [0, 0, 0] }] }, /no direction/],
  [{ sources: [], farField: "backscatter" }, /needs a source/],
  [on({ ...WATER, thin: true }), /a sheet has no inside/],
  [{ mesh: cube(), boundary: { xmin: WATER } }, /"fluid" in group "xmin" but "rigid"/],
  [{ mesh: disc(1, 2), planes: [{ axis: "z" }], ...on(WATER) }, /encloses nothing/],
  [on({ ...WATER, speed: [1500, 10] }), /amplify.*negative/],
  [{ ...on({ ...WATER, speed: [1500, -10] }), timeConvention: "+iwt" }, /amplify.*positive/],
  [{ medium: { density: -1 } }, /medium.density.*above zero/],
  [on({ type: "velocity" }), /give the velocity/],
  [on({ type: "velocity", motion: { translation: [1, 0, 0] }, file: "v.csv" }), /not both/],
  [
    on({
      type: "impedance",
      value: {
        table: [
          [20, 400],
          [50, 500],
        ],
      },
    }),
    /10 Hz is outside the table/,
  ],
  [{ boundary: { spere: { type: "soft" } } }, /no group "spere". Did you mean "sphere"\?/],
  [{ boundary: { sphere: { type: "soft" }, 1: { type: "rigid" } } }, /the same group/],
  [{ planes: [{ axis: "z" }] }, /crosses the plane z = 0/],
  [{ mesh: above, planes: [{ axis: "z" }, { axis: "z", at: 5 }] }, /Parallel planes/],
  [{ hrtf: { left: [0, 1, 0] }, points: [[2, 0, 0]] }, /hrtf: the ears are the sources/],
  [
    { mesh: above, hrtf: { left: [0, 1, 2] }, sources: [], planes: [{ axis: "z", symmetry: true }] },
    /mirror each ear/,
  ],
  [{ hrtf: { left: [0, 1, 0] }, sources: [] }, /hrtf: give the places/],
  [{ frequencies: [-5] }, /frequencies\[0\]: -5 will not do/],
  [{ frequencies: Number.NaN }, /frequencies/],
  [{ frequencies: { from: 1, to: 2, count: 1 } }, /cannot span a range/],
  [{ points: { type: "sphere", radius: 2, step: 7 } }, /must divide 180/],
  [
    { points: { type: "plane", origin: [2, 0, 0], u: [1, 0, 0], v: [0, 1, 0], count: [1e6, 1e6] } },
    /the limit is 10 million/,
  ],
  [{ mesh: { shape: "sphere", level: 30 } }, /lower level/],
])("case %# is refused: $1", async (change, message) => {
  const error = await prepare({ ...BASE, ...change }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test.each([
  [{ sources: [] }, /every result is zero/],
  [on({ type: "impedance", value: [-400, 0] }), /gives out energy/],
  [{ mesh: above, planes: [{ axis: "z" }] }, /its image doubles it/],
  [{ mesh: above, planes: [{ axis: "z", type: "soft" }] }, /the two cancel/],
  [
    { mesh: above, planes: [{ axis: "z", symmetry: true }], sources: [{ ...wave, direction: [1, 0, 1] }] },
    /a second source/,
  ],
  [{ mesh: { data: joined(ball, sphere(0.3, 0)), smooth: false } }, /No fluid reaches 20 panels/],
  [
    {
      mesh: flipped(disc(1, 6)),
      planes: [{ axis: "z" }],
      sources: [],
      ...on({ type: "velocity", motion: { translation: [0, 0, 1] } }),
    },
    /faces its negative side/,
  ],
  [{ hrtf: { left: [0, 90, 0] }, sources: [], points: [[2, 0, 0]] }, /was moved/],
])("case %# is warned of: $1", async (change, message) => {
  expect((await prepare({ ...BASE, ...change })).warnings).toEqual([expect.stringMatching(message)]);
});

test("a result too large for memory is refused before any work", async () => {
  const input = {
    ...BASE,
    frequencies: { from: 1, to: 10, count: 1e5 },
    farField: { type: "sphere", step: 1 },
  };
  await expect(solve(input, { backend: "js" })).rejects.toThrow(/would need about .* GiB/);
});
