import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { integratePanel } from "../../src/integrals/panel.js";

// From 40-digit contour quadrature.
const cases = JSON.parse(readFileSync(new URL("../data/panel-integrals.json", import.meta.url), "utf8"));

const distance = (a, b) => Math.hypot(...a.flat().map((part, i) => part - b.flat()[i]));

function errorOf(found, exact, scale = exact.scale) {
  return Math.max(
    distance(found.L, exact.L) / scale[0],
    distance(found.M, exact.M) / scale[1],
    distance(found.gradL, exact.gradL) / scale[1],
    distance(found.gradM, exact.gradM) / scale[2],
  );
}

const worstOf = (selection, options) =>
  Math.max(...selection.map((c) => errorOf(integratePanel(c.vertices, c.point, c.k, options), c)));
const ofKind = (kind) => cases.filter((c) => c.kind === kind);

const triangle = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
];

describe("against 40-digit quadrature", () => {
  test.each([...new Set(cases.map((c) => c.kind))])("%s", (kind) => {
    expect(worstOf(ofKind(kind), {})).toBeLessThan(1e-9);
  });

  test.each([1e-2, 1e-4, 1e-6, 1e-8])("a tolerance of %s is met, and not by needless work", (tolerance) => {
    const worst = worstOf(cases, { tolerance });
    expect(worst).toBeLessThan(tolerance);
    expect(worst).toBeGreaterThan(tolerance / 100);
  });

  test("the forced series is exact near the panel and cancels away from it", () => {
    expect(worstOf(ofKind("near"), { integrator: "series" })).toBeLessThan(1e-10);
    const far = [triangle, [30, 20, 10], 1] as const;
    const exact = integratePanel(...far);
    expect(distance(integratePanel(...far, { integrator: "series" }).L, exact.L)).toBeGreaterThan(1e-8);
  });

  test("forced quadrature is exact away from the panel and fails next to it", () => {
    expect(worstOf(ofKind("near"), { integrator: "quadrature" })).toBeLessThan(1e-9);
    expect(worstOf(ofKind("just off the panel"), { integrator: "quadrature" })).toBeGreaterThan(0.1);
  });
});

describe("panels many wavelengths wide", () => {
  // Over the centre of a regular polygon, polar coordinates leave one smooth integral: 4πL = ∮ [e^{ikr}]/(ik) dθ.
  function polarL(sides, h, k) {
    const steps = 200_000;
    const sum = [0, 0];
    for (let i = 0; i < steps; i++) {
      const r = Math.hypot(Math.cos(Math.PI / sides) / Math.cos(((i + 0.5) / steps) * (Math.PI / sides)), h);
      sum[0] += (Math.sin(k * r) - Math.sin(k * h)) / (2 * k * steps);
      sum[1] -= (Math.cos(k * r) - Math.cos(k * h)) / (2 * k * steps);
    }
    return sum;
  }

  test.each([
    [3, 0],
    [4, 0],
    [4, 1e-9],
    [6, 0.3],
  ])("%i sides, seen from %s above the centre", (sides, h) => {
    const angles = Array.from({ length: sides }, (_, i) => (2 * Math.PI * i) / sides);
    const polygon = angles.map((angle) => [Math.cos(angle), Math.sin(angle), 0]);
    const { L, gradM } = integratePanel(polygon, [0, 0, h], 40);
    expect(distance(L, polarL(sides, h, 40)) * 40).toBeLessThan(1e-9);
    expect(Math.hypot(...gradM[0], ...gradM[1]) / 40).toBeLessThan(1e-9);
  });
});

test("M jumps by 1 across the panel, and is 0 within 1e-12 sizes of it", () => {
  const M = (h) => integratePanel(triangle, [0.3, 0.3, h], 1).M[0];
  expect(M(1e-11)).toBeCloseTo(0.5, 9);
  expect(M(-1e-11)).toBeCloseTo(-0.5, 9);
  expect(M(1e-13)).toBe(0);
});

test("a repeated vertex changes nothing", () => {
  for (const point of [
    [0.2, 0.2, 0.1],
    [9, 2, 3],
  ]) {
    const closed = integratePanel([...triangle, triangle[0]], point, 2);
    expect(errorOf(closed, integratePanel(triangle, point, 2), [1, 1, 1])).toBeLessThan(1e-11);
  }
});

test.each([
  ["on the edge from vertex 0", triangle, [0.5, 0, 0], 1],
  ["on the contour", triangle, [0, 1, 0], 1],
  ["at least three vertices", triangle.slice(1), [0, 0, 1], 1],
  [
    "has no area",
    [
      [0, 0, 0],
      [1, 1, 1],
      [2, 2, 2],
    ],
    [0, 0, 1],
    1,
  ],
  [
    "not flat",
    [
      [0, 0, 0],
      [1, 0, 0],
      [1, 1, 0.1],
      [0, 1, 0],
    ],
    [0, 0, 1],
    1,
  ],
  ["the point must be three finite numbers", triangle, [0, Number.NaN, 1], 1],
  ["k must be a finite number", triangle, [0, 0, 1], "2"],
  ["tolerance must be at least 1e-14", triangle, [0, 0, 1], 1, { tolerance: 0 }],
  ['integrator must be "auto"', triangle, [0, 0, 1], 1, { integrator: "gauss" }],
])("refuses: %s", (message, ...call) => {
  expect(() => integratePanel(...call)).toThrow(InputError);
  expect(() => integratePanel(...call)).toThrow(message);
});
