// Mixes of keys against series, and against the field of a source that lies outside the fluid.
import { describe, expect, test } from "vitest";
import { divide, multiply } from "../../src/linalg/complex.js";
import { toPairs } from "../../src/linalg/complex-array.js";
import { panelsOf } from "../../src/mesh/panels.js";
import { box, disc, spheroid } from "../../src/mesh/shapes.js";
import { oscillatingSphere, pistonDuct, sphereScattering } from "../../src/reference/index.js";
import { UNIT_MEDIUM } from "../../src/validation/solved.js";
import { expectClose } from "../support/close.js";
import { joined, shifted } from "../support/meshes.js";
import { ball, first, fluid, monopole, planeAlong, pointAt, run } from "../support/solving.js";

const DIRECTIONS = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 1],
];
const FLESH = { type: "fluid", speedRatio: 1.05, densityRatio: 1.07 };
const IMPEDANCE = { type: "impedance", impedanceRatio: [0.7, -1.1] };

function boundaryOf({ type, speedRatio, densityRatio, impedanceRatio }) {
  return type === "fluid"
    ? fluid(speedRatio, densityRatio)
    : { type, ...(impedanceRatio && { value: impedanceRatio }) };
}

// 320 flat panels lack 3.4% of a sphere's volume, and the errors are of that size.
describe("a sphere round a core, against its series", () => {
  test.each([
    ["a gas bladder", { type: "fluid", speedRatio: 0.35, densityRatio: 0.0012 }],
    ["a lossy equivalent fluid", { type: "fluid", speedRatio: [0.7, -0.2], densityRatio: [1.5, 0.8] }],
    ["a rigid core", { type: "rigid" }],
    ["a soft core", { type: "soft" }],
    ["a lined core", IMPEDANCE],
  ])("%s", async (_, core) => {
    const sources = [planeAlong([1, 0, 0], [0, 2]), pointAt([0, 2, 0], 3)];
    const points = [[0, 0, 1.6], [-0.7, 0, 0], ...(core.type === "fluid" ? [[0.1, 0.1, 0]] : [])];
    const { results } = await run({
      ...{ mesh: joined(ball(1), ball(0.4)), frequencies: 1.2, sources, points, farField: DIRECTIONS },
      boundary: { 0: boundaryOf(FLESH), 1: boundaryOf(core) },
    });
    for (const [index, source] of sources.entries()) {
      const exact = sphereScattering({
        k: 1.2,
        source,
        boundary: { ...FLESH, core: { ...core, radius: 0.4 } },
      });
      expectClose(results[index].points.flat(), exact.pressure(points), 0.02);
      expectClose(results[index].farField.flat(), exact.farField(DIRECTIONS), 0.04);
    }
  });
});

describe("a lossy medium", () => {
  const k = [2, 0.3];
  const media = {
    "a complex speed": { ...UNIT_MEDIUM, speed: divide([4 * Math.PI, 0], k) },
    "an attenuation": { ...UNIT_MEDIUM, attenuation: (0.3 * 20) / Math.LN10 },
  };
  test.each(Object.entries(media))(
    "from %s, round a lined sphere away from the origin",
    async (_, medium) => {
      const [centre, source, points] = [
        [1, 2, 0],
        pointAt([1, 2, 2]),
        [
          [3, 2, 0],
          [1, 2, -1.3],
        ],
      ];
      const boundary = {
        default: { type: "admittance", value: divide([1, 0], IMPEDANCE.impedanceRatio), normalised: true },
      };
      const entry = await first({
        mesh: ball(1, centre, 3),
        medium,
        boundary,
        sources: [source],
        points,
        farField: DIRECTIONS,
      });
      const exact = sphereScattering({ k, centre, source, boundary: IMPEDANCE });
      expectClose(entry.points.flat(), exact.pressure(points), 0.01);
      expectClose(entry.farField.flat(), exact.farField(DIRECTIONS), 0.015);
    },
  );

  test("in a duct with a soft end", async () => {
    const entry = await first({
      mesh: shifted(box([1, 0.3, 0.3], [14, 4, 4]), [0.5, 0, 0]),
      ...{
        domain: "interior",
        medium: media["a complex speed"],
        points: [
          [0.2, 0, 0],
          [0.7, 0.1, 0],
        ],
      },
      boundary: { xmin: { type: "velocity", value: [1, 1] }, xmax: { type: "soft" } },
    });
    const duct = pistonDuct({
      k,
      length: 1,
      velocity: [1, 1],
      characteristicImpedance: divide([2, 0], k),
      end: { type: "soft" },
    });
    expectClose(entry.points.flat(), [...duct.pressure(0.2), ...duct.pressure(0.7)], 0.03);
  });
});

describe("the traces of a source outside the fluid, given a panel at a time, bring back its field", () => {
  /** Pressures on the groups that `given` names, and velocities into the fluid on the rest. */
  function traced(mesh, { source, inward, given }) {
    const { centres, normals, count } = panelsOf(mesh);
    const rows = { pressure: ["re,im"], velocity: ["re,im"] };
    for (let panel = 0; panel < count; panel++) {
      const centre = [...centres.subarray(3 * panel, 3 * panel + 3)];
      const r = Math.hypot(...centre.map((value, axis) => value - source[axis]));
      const cosine =
        centre.reduce((sum, value, axis) => sum + (value - source[axis]) * normals[3 * panel + axis], 0) / r;
      const p = monopole(2, source, centre);
      rows.pressure.push(String(p));
      rows.velocity.push(
        String(multiply(p, [1, 1 / (2 * r)]).map((part) => part * cosine * (inward ? -1 : 1))),
      );
    }
    const entry = (type) => ({ type, file: type });
    const boundary = {
      default: entry("velocity"),
      ...Object.fromEntries(given.map((name) => [name, entry("pressure")])),
    };
    return { boundary, files: { pressure: rows.pressure.join("\n"), velocity: rows.velocity.join("\n") } };
  }
  const crate = box([1, 0.8, 0.6], [8, 6, 5]);

  test.each([
    ["velocities outside a spheroid", spheroid(0.8, 0.5, 0.17), [], false],
    ["pressures outside a spheroid", spheroid(0.8, 0.5, 0.17), ["spheroid"], false],
    ["both outside a box", crate, ["xmin", "zmax"], false],
    ["both inside a box", crate, ["xmin", "zmax"], true],
  ])("%s", async (_, mesh, given, inward) => {
    const [inside, outside] = [
      [
        [0.05, 0, 0],
        [-0.2, 0.1, 0.1],
      ],
      [
        [1.3, 0.5, 0.4],
        [-1, -1, 2],
      ],
    ];
    const [[source], points] = inward ? [outside, inside] : [inside, outside];
    const { boundary, files } = traced(mesh, { source, inward, given });
    const entry = await first(
      { mesh, boundary, points, domain: inward ? "interior" : "exterior" },
      { files },
    );
    expectClose(
      entry.points.flat(),
      points.flatMap((point) => monopole(2, source, point)),
      0.015,
    );
    if (!inward) expectClose([entry.radiatedPower], [2 * Math.PI], 0.02);
  });
});

test("a source at the middle of a rigid spherical room", async () => {
  const [k, r] = [1, 0.8];
  const input = { mesh: ball(1, [0, 0, 0], 3), domain: "interior", frequencies: k, points: [[r, 0, 0]] };
  const { points } = await first({ ...input, sources: [pointAt([0, 0, 0])] });
  // (cos kr + B sin kr)/r, with no slope at r = 1.
  const B = (Math.cos(k) + k * Math.sin(k)) / (k * Math.cos(k) - Math.sin(k));
  expectClose(points[0], [(Math.cos(k * r) + B * Math.sin(k * r)) / r, 0], 0.015);
});

test("a source inside a fluid body obeys reciprocity with the series, times the ratio of densities", async () => {
  const [inner, outer] = [
    [0.2, 0, 0.3],
    [0, 2, 0],
  ];
  const entry = await first({
    mesh: ball(),
    boundary: { default: fluid(1.3, 2) },
    sources: [pointAt(inner)],
    points: [outer],
  });
  const boundary = { type: "fluid", speedRatio: 1.3, densityRatio: 2 };
  const swapped = sphereScattering({ k: 2, source: pointAt(outer), boundary }).pressure([inner]);
  expectClose(
    entry.points[0],
    swapped.map((part) => part / 2),
    0.02,
  );
});

test("a sphere that turns about a point outside it sounds as one that oscillates", async () => {
  const motion = { rotation: [0, 0, [0, 0.5]], centre: [0, 2, 0] };
  const entry = await first({
    mesh: ball(),
    boundary: { default: { type: "velocity", motion } },
    farField: DIRECTIONS,
  });
  const exact = oscillatingSphere({
    k: 2,
    direction: [1, 0, 0],
    velocity: [0, 1],
    characteristicImpedance: 1,
  });
  expectClose(entry.farField.flat(), exact.farField(DIRECTIONS), 0.03);
  expectClose(entry.directivity, [3, 3, 0], 1e-3);
});

test("a vibrating surface is active beside every source", async () => {
  const common = { mesh: ball(1, [0, 0, 0], 1), points: [[2, 1, 0]] };
  const [boundary, sources] = [
    { default: { type: "velocity", value: 0.3 } },
    [planeAlong([0, 0, 1]), pointAt([0, 3, 0])],
  ];
  const [alone] = (await first({ ...common, boundary })).points;
  const still = await run({ ...common, sources });
  for (const { points, source } of (await run({ ...common, boundary, sources })).results)
    expectClose(
      points[0],
      still.results[source].points[0].map((part, at) => part + alone[at]),
      1e-4,
    );
});

describe("sheets", () => {
  test.each([[{ type: "rigid" }], [{ type: "soft" }], [IMPEDANCE]])(
    "a closed one is a sphere from outside: %o",
    async (wall) => {
      const source = planeAlong([1, 0, 0]);
      const boundary = { default: { ...boundaryOf(wall), thin: true } };
      const input = {
        mesh: ball(),
        frequencies: 1.2,
        boundary,
        sources: [source],
        farField: DIRECTIONS,
        points: [[0.2, 0, 0]],
      };
      const {
        results: [entry],
        warnings,
      } = await run(input);
      const exact = sphereScattering({ k: 1.2, source, boundary: wall });
      expectClose(entry.farField.flat(), exact.farField(DIRECTIONS), 0.05);
      expectClose(entry.surface.pressure.flat(), exact.surface(panelsOf(ball()).centres).pressure, 0.05, 5);
      expect(Math.hypot(...entry.points[0])).toBeLessThan(0.05);
      expect(warnings.join()).toContain('remove "thin"');
    },
  );

  const common = {
    mesh: disc(1, 5),
    farField: [
      [0, 0, 1],
      [1, 0, -1],
    ],
  };

  test("a disc that moves with the air of a plane wave cancels what a fixed one scatters", async () => {
    const fixed = await first({
      ...common,
      boundary: { default: { type: "rigid", thin: true } },
      sources: [planeAlong([0, 0, 1])],
    });
    const moving = await first({
      ...common,
      boundary: { default: { type: "velocity", value: -1, thin: true } },
    });
    expectClose(moving.farField.flat(), fixed.farField.flat(), 1e-4);
    expectClose(moving.surface.velocity[7], [-1, 0], 1e-12);
  });

  test("one held at a pressure cancels what a soft one scatters", async () => {
    const soft = await first({
      ...common,
      boundary: { default: { type: "soft", thin: true } },
      sources: [planeAlong([0, 0, 1])],
    });
    const held = await first({
      ...common,
      boundary: { default: { type: "pressure", value: -1, thin: true } },
    });
    expectClose(held.farField.flat(), soft.farField.flat(), 1e-4);
  });

  test("a rigid one across a duct shortens it", async () => {
    const whole = shifted(box([1, 0.3, 0.3], [12, 4, 4]), [0.5, 0, 0]);
    const isEnd = (group) => whole.groups[group].name === "xmax";
    const across = {
      ...shifted(whole, [-0.5, 0, 0]),
      triangles: whole.triangles.filter((_, side) => isEnd(whole.panelGroups[Math.floor(side / 3)])),
      panelGroups: whole.panelGroups.filter(isEnd),
    };
    const mesh = joined(whole, across);
    mesh.groups.push({ name: "piston" });
    for (const [panel, group] of whole.panelGroups.entries()) if (group === 0) mesh.panelGroups[panel] = 2;
    const entry = await first({
      ...{
        mesh,
        domain: "interior",
        points: [
          [0.2, 0, 0],
          [0.8, 0, 0],
        ],
      },
      boundary: { piston: { type: "velocity", value: 1 }, 1: { type: "rigid", thin: true } },
    });
    const exact = pistonDuct({ k: 2, length: 0.5, characteristicImpedance: 1 }).pressure(0.2);
    expectClose(entry.points.flat(), [...exact, 0, 0], 0.05);
  });
});

test("a head's transfer functions are those of a source at each point", async () => {
  const ears = { left: [0, 1, 0], right: [0, -1, 0] };
  const result = await run({
    mesh: ball(1, [0, 0, 0], 3),
    hrtf: ears,
    points: { type: "arc", radius: 12, count: 8 },
  });
  for (const [index, ear] of Object.values(ears).entries()) {
    const exact = result.positions.flatMap((position) => {
      const [p] = toPairs(sphereScattering({ k: 2, source: pointAt(position) }).surface([ear]).pressure);
      return divide(p, monopole(2, position, [0, 0, 0]));
    });
    expectClose(result.results[index].hrtf.flat(), exact, 0.01);
  }
  expect(result.sources.map(({ name }) => name)).toEqual(["left", "right"]);
});
