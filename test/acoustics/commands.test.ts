// The examples, the validation suites and two public meshes, from the command line.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectClose } from "../support/close.js";
import { helmbem, ROOT, scratchFolder } from "../support/command.js";
import { hasGpu } from "../support/gpu.js";
import { DATA, dataTest } from "../support/shared-data.js";

const AT_ORDER_ZERO = ["--order=0", "--accuracy=false"];

function solved(file, ...flags) {
  const { status, stdout, stderr } = helmbem(["solve", file, "--json", ...flags]);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test("every row of the suites that solve is within its limit", () => {
  const suites = ["mie", "resonance", "surfaces", "fluids", "symmetry", "jech", "loudspeaker"];
  const { status, stdout } = helmbem(["validate", "--json", "--backend", "wasm", "--suite", ...suites]);
  const { rows } = JSON.parse(stdout);
  expect(rows.filter(({ passed }) => !passed)).toEqual([]);
  expect([status, rows.length]).toEqual([0, 29]);
});

describe("the example", () => {
  /** The large meshes keep to order 0 with no estimate, which is all that their loose references need. */
  const example = (name, frequency) => {
    const flags = ["submarine", "barrier", "loudspeaker"].includes(name) ? AT_ORDER_ZERO : [];
    const result = solved(join(ROOT, `examples/${name}.json`), "--frequency", String(frequency), ...flags);
    expect(result.warnings).toEqual([]);
    return result.results;
  };
  const size = (z) => Math.hypot(...z);

  test("horn sends out of its mouth what its throat puts in", () => {
    const { results, warnings } = solved(join(ROOT, "examples/horn.json"), "--frequency=1000", "--order=1");
    const [{ points, radiatedPower }] = results;
    expect(warnings).toEqual([]);
    expect(radiatedPower / ((points[1][0] * 0.1 * Math.PI * 0.0125 ** 2) / 2)).toBeCloseTo(1, 2);
  });

  test("muffler takes out twice the decibels that its bare chamber could", () => {
    const ratio = (0.06 / 0.025) ** 2;
    expect(example("muffler", 1270)[0].transmissionLoss).toBeGreaterThan(
      40 * Math.log10((ratio + 1 / ratio) / 2),
    );
  });

  test("submarine echoes far more from the beam than from the bow", () => {
    const [bow, , beam] = example("submarine", 150).map(({ targetStrength }) => targetStrength[0]);
    // A cylinder of radius a and length L gives aL²/2λ.
    expect(Math.abs(beam - 10 * Math.log10((3.6 * 45 ** 2) / 20))).toBeLessThan(4);
    expect(beam - bow).toBeGreaterThan(15);
  });

  test("submarine's facets are fine enough for the default accuracy", () => {
    const { stdout } = helmbem(["inspect", join(ROOT, "examples/submarine.json"), "--json"]);
    expect(JSON.parse(stdout).warnings).toEqual([]);
  });

  test("loudspeaker is a monopole of its cone's volume velocity at 25 Hz", () => {
    const [{ directivityIndex, radiatedPower }] = example("loudspeaker", 25);
    const flow = (0.15 / Math.hypot(1, 0.7 * (25 / 70 - 70 / 25))) * Math.PI * 0.065 ** 2;
    expectClose([radiatedPower], [(1.204 * (2 * Math.PI * 25 * flow) ** 2) / (8 * Math.PI * 343)], 0.03);
    expect(Math.max(...directivityIndex.map(Math.abs))).toBeLessThan(0.1);
  });

  test("sonar target, far above its resonance, is a soft spheroid of the known capacitance", () => {
    const focus = Math.sqrt(0.012 ** 2 - 0.003 ** 2);
    const capacitance = focus / Math.acosh(4);
    const resonance =
      Math.sqrt((3 * 1.24 * 345 ** 2 * capacitance) / (1026.8 * 0.012 * 0.003 ** 2)) / (2 * Math.PI);
    const [{ farField }] = example("sonar", 2000);
    expectClose([size(farField[0])], [capacitance / (1 - (resonance / 2000) ** 2)], 0.04);
  });

  test("barrier casts a shadow, and its lining absorbs", () => {
    const [{ points, absorbedPower }] = example("barrier", 125);
    expect(size(points[0])).toBeLessThan(0.3 * (2 / 5));
    expect(absorbedPower).toBeGreaterThan(0);
  });

  test("room absorbs what its source gives at the first mode", () => {
    const [{ radiatedPower, absorbedPower }] = example("room", 34);
    expectClose([radiatedPower], [absorbedPower], 0.02);
  });

  test("head hears ahead alike with both ears, and to the left better with the left", () => {
    const [left, right] = example("head", 3000);
    const [ahead, toTheLeft] = [1 + 5 * 24, 1 + 5 * 24 + 6];
    expectClose(left.hrtf[ahead], right.hrtf[ahead], 1e-3);
    expect(size(left.hrtf[toTheLeft])).toBeGreaterThan(1.5 * size(right.hrtf[toTheLeft]));
  });
});

// The pressures are those of an independent float64 solver.
describe("a public mesh", () => {
  const axes = (r) => [1, -1].flatMap((sign) => [0, 1, 2].map((axis) => [0, 0, 0].with(axis, sign * r)));
  function pressuresOf(mesh, input, backend) {
    const file = join(scratchFolder(), "case.json");
    writeFileSync(file, JSON.stringify({ mesh: join(DATA, "meshes", mesh), ...input }));
    const result = solved(file, "--backend", backend, ...AT_ORDER_ZERO);
    expect(result.backend).toBe(backend);
    return result.results[0].points.flat();
  }

  dataTest("loudspeaker.msh radiates within 2%", () => {
    const input = { frequencies: [1000], boundary: { 2: { type: "velocity", value: 1 } }, points: axes(1) };
    const exact = [
      6.191, -8.488, -1.422, -12.371, -25.103, 19.264, -9.127, -4.434, -1.422, -12.371, -3.698, 7.712,
    ];
    expectClose(pressuresOf("loudspeaker.msh", input, "wasm"), exact, 0.02);
  });

  for (const backend of hasGpu ? ["wasm", "gpu"] : ["wasm"])
    dataTest(`fish_blub.obj scatters within 2% on ${backend}`, () => {
      const input = {
        frequencies: [300],
        sources: [{ type: "plane", direction: [1, 0, 0] }],
        points: axes(3),
      };
      const exact = [-0.166, -1.175, 1.111, -0.017, 0.95, -0.043, -0.866, 0.91, 1.088, -0.014, 1.016, -0.162];
      const phases = input.points.map(([x]) => (2 * Math.PI * 300 * x) / 343);
      const incident = phases.flatMap((phase) => [Math.cos(phase), Math.sin(phase)]);
      const scattered = (total) => total.map((part, at) => part - incident[at]);
      expectClose(scattered(pressuresOf("fish_blub.obj", input, backend)), scattered(exact), 0.02);
    });
});
