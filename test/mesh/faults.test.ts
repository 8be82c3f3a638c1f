import fc from "fast-check";
import { expect, test } from "vitest";
import { cross, inner, minus, vectorAt } from "../../src/linalg/vector3.js";
import { faultsOf } from "../../src/mesh/faults.js";
import { readMesh } from "../../src/mesh/files.js";
import { inspectMesh } from "../../src/mesh/inspect.js";
import { repairMesh } from "../../src/mesh/repair.js";
import { resolutionWarning, sizeWarning } from "../../src/mesh/resolution.js";
import { box, cylinder, disc, sphere } from "../../src/mesh/shapes.js";
import { topologyOf } from "../../src/mesh/topology.js";
import { scaleMesh } from "../../src/mesh/units.js";
import {
  cadCylinder,
  cube,
  fileOf,
  filtered,
  joined,
  mapped,
  meshFrom,
  shifted,
  turned,
} from "../support/meshes.js";

const faultsIn = (mesh) => faultsOf(topologyOf(repairMesh(mesh).mesh));
const kindsIn = (mesh) => faultsIn(mesh).map(({ kind }) => kind);
const ball = sphere(1, 2);

test.each([
  ["box", box([1, 0.2, 0.2], [20, 4, 4])],
  ["plate", box([1, 1, 1e-3], [4, 4, 1])],
  ["cylinder", cylinder(0.5, 1, 0.15)],
  ["CAD cylinder", cadCylinder(60, 3)],
  ["thin-walled shell", joined(ball, sphere(0.999, 2))],
])("a clean %s raises no alarm, tiny, far away or in float32", async (_, mesh) => {
  for (const placed of [
    mesh,
    turned(mesh),
    scaleMesh(turned(mesh), 1e-3),
    shifted(turned(mesh), [1000, -700, 300]),
  ]) {
    expect(kindsIn(placed)).toEqual([]);
    expect(kindsIn(await readMesh(await fileOf(placed, "a.stl", { binary: true }), "a.stl"))).toEqual([]);
  }
});

test("a hole is placed on its rim", () => {
  const [fault, ...others] = faultsIn(
    filtered(cube(3), ([x, y, z]) => z < 0.49 || Math.max(Math.abs(x), Math.abs(y)) > 1 / 6),
  );
  expect(others).toEqual([]);
  expect(fault.message).toMatch(
    /hole.* 4 edges, 1.33 long.*\(-?0.166667, -?0.166667, 0.5\) in group "zmax".*thin/,
  );
});

test("spheres cut exactly when they are closer than their radii", () => {
  const direction = fc
    .tuple(...[0, 1, 2].map(() => fc.integer({ min: -50, max: 50 })))
    .filter((v) => v.some(Boolean));
  fc.assert(
    fc.property(direction, fc.constantFrom(0.2, 0.6, 1, 1.4, 1.55), (vector, distance) => {
      const offset = vector.map((part) => (part * distance) / Math.hypot(...vector));
      const faults = faultsIn(joined(ball, shifted(sphere(0.5, 2), offset)));
      expect(faults.map(({ kind }) => kind)).toEqual(distance > 0.5 && distance < 1.5 ? ["cut"] : []);
      for (const { place } of faults) {
        expect(Math.hypot(...place)).toBeCloseTo(1, 1);
        expect(Math.hypot(...place.map((part, axis) => part - offset[axis]))).toBeCloseTo(0.5, 1);
      }
    }),
    { seed: 2, numRuns: 25 },
  );
});

test.each([
  ["face to face", [1, 0.3, 0.2], ["overlap"]],
  ["along part of an edge", [1, 1, 0.3], ["touch"]],
  ["along a whole edge", [1, 1, 0], ["junction"]],
  ["at a corner", [1, 1, 1], ["touch"]],
  ["by a hair's breadth", [1.001, 0.3, 0.2], []],
  ["through each other", [0.4, 0.3, 0.2], ["cut"]],
  ["through each other, with faces flush", [0.4, 0, 0], ["cut"]],
])("cubes that meet %s", (_, offset, kinds) => {
  const pair = joined(cube(), shifted(cube(), offset));
  expect(kindsIn(pair)).toEqual(kinds);
  expect(kindsIn(turned(pair))).toEqual(kinds);
});

test("cubes that cut along the lines of one grid are caught", () => {
  for (const offset of [
    [0.5, 0.5, 0.5],
    [0.5, 0, 0],
    [0.5, 0.5, 0],
  ]) {
    expect(kindsIn(joined(cube(2), shifted(cube(2), offset)))).toContain("junction");
  }
});

test("a surface that passes through itself, or folds onto itself", () => {
  const [pierced] = faultsIn(
    mapped(ball, (point, vertex) => (vertex === 0 ? point.map((part) => -1.3 * part) : point)),
  );
  expect(pierced.message).toMatch(/intersects itself near/);
  expect(
    kindsIn(mapped(disc(1, 4), ([x, y, z]) => (x === 0 && y === 0 ? [0.4, 0.03, 0] : [x, y, z]))),
  ).toContain("overlap");
  expect(kindsIn(mapped(cube(), ([x, y, z]) => [x, y, z * 1e-8]))).not.toEqual([]);
});

/** Whether the segment pq passes through the triangle abc, by the signs of five tetrahedra. */
function pierces(p, q, [a, b, c]) {
  const side = (o, u, v, w) => Math.sign(inner(cross(minus(u, o), minus(v, o)), minus(w, o)));
  const turn = side(p, q, a, b) + side(p, q, b, c) + side(p, q, c, a);
  return side(a, b, c, p) * side(a, b, c, q) < 0 && Math.abs(turn) === 3;
}

test("a crumpled sphere is found to cut itself exactly when an edge pierces a panel", () => {
  const shifts = fc.sample(fc.array(fc.noBias(fc.nat(1e6)), { minLength: 36, maxLength: 36 }), {
    seed: 7,
    numRuns: 60,
  });
  const outcomes = shifts.map((shift) => {
    const mesh = mapped(sphere(1, 0), (point, vertex) =>
      point.map((part, axis) => part + 1.5 * (shift[3 * vertex + axis] / 1e6 - 0.5)),
    );
    const faces = Array.from({ length: 20 }, (_, panel) => vectorAt(mesh.triangles, panel));
    const at = (vertex) => vectorAt(mesh.vertices, vertex);
    const pierced = faces.some((face) =>
      faces.some((other) =>
        other.some((p, corner) => {
          const q = other[(corner + 1) % 3];
          return !face.includes(p) && !face.includes(q) && pierces(at(p), at(q), face.map(at));
        }),
      ),
    );
    expect(kindsIn(mesh)).toEqual(pierced ? ["cut"] : []);
    return pierced;
  });
  expect(new Set(outcomes).size).toBe(2);
});

test("a Möbius strip is one-sided", () => {
  const steps = Array.from({ length: 12 }, (_, i) => i);
  const points = steps.flatMap((i) =>
    [-0.2, 0.2].map((w) => {
      const angle = (Math.PI * i) / 6;
      const radius = 1 + w * Math.cos(angle / 2);
      return [radius * Math.cos(angle), radius * Math.sin(angle), w * Math.sin(angle / 2)];
    }),
  );
  const faces = steps.flatMap((i) => {
    const [c, d] = i < 11 ? [2 * i + 2, 2 * i + 3] : [1, 0];
    return [2 * i, c, d, 2 * i, d, 2 * i + 1];
  });
  expect(kindsIn(meshFrom(points, faces))).toEqual(["hole", "one-sided"]);
});

test("a fin is a junction of the whole mesh, but no fault of the body", () => {
  const fin = meshFrom([0, 0, 0.5, 0.5, 0, 0.5, 0, 0, 1], [0, 1, 2]);
  const { mesh } = repairMesh(joined(cube(2), fin));
  const [junction, rim] = faultsOf(topologyOf(mesh));
  expect(junction.message).toMatch(
    /non-manifold: 3 panels.* 1 edge through \(0(.5)?, 0, 0.5\) in groups "0", "1"/,
  );
  expect(rim.kind).toBe("hole");
  expect(inspectMesh(mesh)).toMatchObject({ bodies: 1, volume: expect.closeTo(1), closed: false });
  expect(faultsOf(topologyOf(mesh, { panels: Array.from({ length: 48 }, (_, panel) => panel) }))).toEqual([]);
});

test("a sheet may stand on a body, but not pass through it", () => {
  const sheet = (foot) => meshFrom([-0.2, 0.1, foot, 0.3, 0.1, foot, 0, 0.1, 1], [0, 1, 2]);
  expect(kindsIn(turned(joined(cube(), sheet(0.5))))).toEqual(["hole", "touch"]);
  expect(kindsIn(turned(joined(cube(), sheet(0.4))))).toEqual(["cut", "hole"]);
});

test("a coarse mesh is told its highest frequency", () => {
  // The longest edge is √2 m, and 343 / (6·√2) = 40.42.
  expect(resolutionWarning(cube(4), { frequency: 4 * 40.4, speed: 343 })).toBeUndefined();
  expect(resolutionWarning(cube(), { frequency: 40.4, speed: 343 })).toMatch(
    /as large as the body.*1.41 m.*maxEdge/,
  );
  expect(resolutionWarning(cube(), { frequency: 546, speed: 343 })).toMatch(
    /0.44 panels a wavelength.*40.4 Hz.*maxEdge/,
  );
});

test("a size that suggests wrong units", () => {
  expect(sizeWarning(cube(1, 230))).toMatch(/230 m across.*units.*0.23 m/);
  expect(sizeWarning(cube(1, 0.00023), "mm")).toMatch(/wrong units/);
  for (const [side, units] of [[230, "m"], [62], [0.001], [0.23, "mm"]])
    expect(sizeWarning(cube(1, side), units)).toBeUndefined();
});

test("a surface that winds twice round its centre intersects itself", () => {
  const star = [0, 1, 2, 3, 4].map((i) => [Math.cos(0.8 * Math.PI * i), Math.sin(0.8 * Math.PI * i), 0]);
  const faces = star.flatMap((_, i) => [i, (i + 1) % 5, 5, (i + 1) % 5, i, 6]);
  expect(kindsIn(meshFrom([...star, [0, 0, 1], [0, 0, -1]], faces))).toEqual(["cut"]);
});
