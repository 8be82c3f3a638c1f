import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { parseJson } from "../../src/case/parse-case.js";
import { checkSection } from "../../src/planar/schema.js";
import { solveSection } from "../../src/planar/section/index.js";
import { circleScattering, pistonDuct } from "../../src/reference/index.js";
import { cornersOf } from "../../src/validation/modes.js";
import { expectClose } from "../support/close.js";
import { helmbem, ROOT, scratchFolder } from "../support/command.js";

/** In it the frequency equals the wavenumber. */
const medium = { speed: 2 * Math.PI, density: 1 };
const circle = { radius: 1, centre: [0.5, 1] };
const DUCT = { polygon: cornersOf(0, 0, 0, 1, 3, 1, 3, 0), domain: "interior", medium };
const entryOf = async (given, options) =>
  (await solveSection({ medium, accuracy: false, ...given }, options)).results[0];

test.each([
  [{ type: "impedance", value: [1, 2], normalised: true }, { impedanceRatio: [1, 2] }, [3, 1]],
  [{ type: "fluid", speed: 1.4 * Math.PI, density: 3 }, { speedRatio: 0.7, densityRatio: 3 }, [0.7, 1.2]],
])("a circle that is %j scatters a line source as its series does", async (boundary, ratios, point) => {
  const source = { type: "point", position: [0.5, 2.4], amplitude: [1, 2] };
  const [points, farField] = [[point, [1.5, 1]], cornersOf(1, 0, 0.6, -0.8)];
  const exact = circleScattering({ ...circle, k: 2, source, boundary: { type: boundary.type, ...ratios } });
  const entry = await entryOf({
    circle,
    frequencies: 2,
    boundary: { circle: boundary },
    sources: [source],
    points,
    farField,
  });
  expectClose(entry.points.flat(), exact.pressure(points), 1e-6);
  expectClose(entry.farField.flat(), exact.farField(farField), 1e-8);
});

test.each([
  [0.7, 3],
  [0.23, 0.0012],
])(
  "a fluid circle (speed × %f, density × %f) at ka = 1e-6 has the far field of its series",
  async (speedRatio, densityRatio) => {
    const [source, farField] = [{ type: "plane", direction: [1, 0] }, cornersOf(1, 0, -1, 0, 0.6, 0.8)];
    const boundary = { circle: { type: "fluid", speed: 2 * Math.PI * speedRatio, density: densityRatio } };
    const entry = await entryOf({ circle, frequencies: 1e-6, boundary, sources: [source], farField });
    const exact = circleScattering({
      ...circle,
      k: 1e-6,
      source,
      boundary: { type: "fluid", speedRatio, densityRatio },
    });
    expectClose(entry.farField.flat(), exact.farField(farField), 1e-5);
  },
);

test("a tiny fluid body that stands on the ground scatters as Rayleigh's monopole", async () => {
  // With the medium's density there is no dipole, and ∫ q = (k² − k₁²) · area · p. The image doubles the area and p.
  const { farField } = await entryOf({
    ...{
      polygon: cornersOf(0.4, 1, 0, 0, 1, 0),
      planes: [{ axis: "y" }],
      frequencies: 1e-6,
      accuracy: false,
    },
    boundary: { default: { type: "fluid", speed: Math.PI, density: 1 } },
    sources: [{ type: "plane", direction: [1, -1] }],
    farField: [[1, 1]],
  });
  const part = (2 * 3e-12 * Math.SQRT1_2) / Math.sqrt(8 * Math.PI * 1e-6);
  expectClose(farField[0], [part, part], 1e-4);
});

test("the estimate is no less than the error, and the panels are halved to meet the accuracy", async () => {
  const given = {
    ...DUCT,
    frequencies: 9,
    accuracy: undefined,
    boundary: { 0: { type: "velocity", value: 1 } },
    points: cornersOf(1, 0.3),
  };
  const exact = pistonDuct({
    k: 9,
    length: 3,
    characteristicImpedance: 2 * Math.PI,
    end: { type: "rigid" },
  }).pressure(1);
  const { points, estimatedError } = await entryOf(given);
  expectClose(points[0], exact, estimatedError);
  expect(estimatedError).toBeLessThan(1e-3);
  const finer = await entryOf({ ...given, accuracy: estimatedError / 3 });
  expect(finer.estimatedError).toBeLessThan(estimatedError / 3);
  expect(await entryOf({ ...given, frequencies: 1, accuracy: false })).not.toHaveProperty("estimatedError");
});

test("a clockwise duct carries the plane wave of its piston, in either time convention", async () => {
  const impedanceRatio = [2, 1];
  const exact = pistonDuct({
    k: 2,
    length: 3,
    characteristicImpedance: 2 * Math.PI,
    end: { type: "impedance", impedanceRatio },
  });
  const { points, surface } = await entryOf(
    {
      ...{ ...DUCT, frequencies: 2, timeConvention: "+iwt", edges: ["piston", "wall", "end", "wall"] },
      boundary: {
        piston: { type: "velocity", value: 1 },
        2: { type: "impedance", value: [2, -1], normalised: true },
      },
      points: cornersOf(1, 0.3, 0, 0, 3, 0.5, 4, 0.5),
    },
    { surface: true },
  );
  expectClose(
    points.slice(0, 3).flatMap(([re, im]) => [re, -im]),
    [1, 0, 3].flatMap(exact.pressure),
    1e-5,
  );
  expect(points[3]).toBeNull();
  expectClose(surface.velocity[surface.positions.findIndex(([x]) => x === 0)], [1, 0], 1e-12);
});

test("a lossless duct at its resonance is marked", async () => {
  const entry = await entryOf({
    ...DUCT,
    frequencies: Math.PI / 3,
    boundary: { 0: { type: "velocity", value: 1 } },
  });
  expect(entry).toMatchObject({ converged: false, warnings: [expect.stringContaining("resonates")] });
});

test.each([
  ["rigid", 1],
  ["soft", -1],
])("a wedge on %s ground acts as the whole body with a source and its image", async (type, sign) => {
  const common = { frequencies: 2, points: cornersOf(3, 0.5, 3, -0.5), farField: [[1, 1]], accuracy: false };
  const source = (y) => ({ type: "point", position: [-2, y] });
  const planes = [{ axis: "y", type }];
  const half = await entryOf({
    ...common,
    polygon: cornersOf(0, 0, 1, 0, 0.4, 1),
    planes,
    sources: [source(0.3)],
  });
  const { results } = await solveSection({
    ...{ ...common, medium, polygon: cornersOf(0, 0, 0.4, -1, 1, 0, 0.4, 1) },
    sources: [source(0.3), source(-0.3)],
  });
  const [found, direct, image] = [half, ...results].map(({ points, farField }) =>
    [...points, ...farField].flat(),
  );
  expectClose(
    found,
    direct.map((part, at) => part + sign * image[at]),
    1e-4,
  );
});

test.each([
  [{ mesh: "a.stl" }, /either "polygon" or "mesh"/],
  [{ hrtf: {} }, /hrtf: it needs a mesh/],
  [{ boundary: { default: { type: "rigid", thin: true } } }, /unknown key "thin"/],
  [{ boundary: { 4: { type: "soft" } } }, /no edge "4".*from 0 to 3/],
  [{ edges: ["a", "b"] }, /2 names for 4 edges/],
  [{ planes: [{ axis: "x", at: 1 }] }, /cuts the polygon/],
  [{ points: [[1, 0.5, 0]] }, /points\[0\].*two numbers/],
  [{ sources: [{ type: "point", position: [5, 5] }] }, /outside the duct/],
  [{ farField: [[1, 0]] }, /no far field/],
  [{ frequencies: 1e6 }, /unknowns need/],
])("%j is refused", async (change, message) => {
  const error = await solveSection({ ...DUCT, frequencies: 1, ...change }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("the example is a valid case", () => {
  const { value } = parseJson(readFileSync(join(ROOT, "examples/barrier-section.json")), "example");
  expect(checkSection(value).edges).toHaveLength(value.polygon.length);
});

test("the solve command takes a circle in place of the mesh", () => {
  const cwd = scratchFolder();
  const source = { type: "plane", direction: [1, 0] };
  const given = { circle, medium, frequencies: 9, sources: [source], farField: "backscatter" };
  writeFileSync(join(cwd, "case.json"), JSON.stringify(given));
  const { stdout } = helmbem(["solve", "case.json", "--json", "--frequency", "2", "--out", "out"], { cwd });
  const exact = circleScattering({ ...circle, k: 2, source }).farField([[-1, 0]]);
  expectClose(JSON.parse(stdout).results[0].farField[0], exact, 1e-9);
  expect(readFileSync(join(cwd, "out/far-field.csv"), "utf8")).toContain("f_re_pa_sqrt_m");
  for (const flags of [["--backend", "gpu"], ["--smooth"], ["--diffuse-field"]]) {
    const { status, stderr } = helmbem(["solve", "case.json", "--out", "other", ...flags], { cwd });
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining(`${flags.join(" ")} is for a case with a mesh`),
    ]);
  }
});
