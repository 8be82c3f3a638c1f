import { afterAll, describe, expect, test } from "vitest";
import { openBackend } from "../../src/backends/open.js";
import { elementRules } from "../../src/integrals/element-rules.js";
import { finitePartRule, gaussLegendre } from "../../src/integrals/gauss.js";
import { complexArray, relativeError } from "../../src/linalg/complex-array.js";
import { cutEdges } from "../../src/mesh/cut.js";
import { totalArea } from "../../src/mesh/measure.js";
import { box, sphere } from "../../src/mesh/shapes.js";
import { applyOnce } from "../../src/operators/apply.js";
import { NearCache } from "../../src/operators/near.js";
import { buildOperator } from "../../src/operators/plan.js";
import { basisOf, basisValues } from "../../src/space/basis.js";
import { sample } from "../../src/space/elements.js";
import { mirrorSpace, spaceOf } from "../../src/space/space.js";
import { gpuTest, hasGpu } from "../support/gpu.js";

const backends = {};
for (const name of ["wasm", "js", ...(hasGpu ? ["gpu"] : [])])
  backends[name] = (await openBackend({ backend: name, threads: 1 })).backend;
afterAll(() => Promise.all(Object.values(backends).map((backend) => backend.close())));

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

test("each rule integrates the monomials of its degree", () => {
  for (const { degree, points } of [...elementRules(), basisOf(3).nodes, basisOf(4).nodes]) {
    for (let i = 0; i <= degree; i++) {
      const j = degree - i;
      let mean = 0;
      for (let q = 0; q < points.length; q += 3)
        mean += points[q + 2] * (points[q] + 1 / 3) ** i * (points[q + 1] + 1 / 3) ** j;
      expect(mean / ((2 * factorial(i) * factorial(j)) / factorial(degree + 2))).toBeCloseTo(1, 10);
    }
  }
});

test("the finite part of the integral of eᵗ/t² is −1 + Σ 1/(n!(n − 1))", () => {
  const { nodes, finite, slopes } = finitePartRule(10);
  const sum = (weights) => weights.reduce((total, weight, i) => total + weight * Math.exp(nodes[i]), 0);
  const series = Array.from({ length: 16 }, (_, n) => 1 / (factorial(n + 2) * (n + 1)));
  expect(sum(finite)).toBeCloseTo(
    series.reduce((a, b) => a + b, -1),
    8,
  );
  expect(sum(slopes)).toBeCloseTo(1, 8);
});

test("the nodes of a curved sphere, and of its image, stand for its area and face outward", () => {
  for (const space of [spaceOf(sphere(2, 2), 2), mirrorSpace(spaceOf(sphere(2, 2), 3), 1, 0)]) {
    expect(space.areas.reduce((a, b) => a + b) / (16 * Math.PI)).toBeCloseTo(1, 4);
    expect(
      relativeError(
        space.normals,
        space.centres.map((x) => x / 2),
      ),
    ).toBeLessThan(1e-3);
  }
});

test("cutting any edges keeps the area, and leaves no vertex hanging", () => {
  const whole = box([1, 2, 3], [2, 2, 1]);
  const { mesh } = cutEdges(whole, (from, to) => ((from + 2 * to) % 3 ? 0.3 : undefined));
  expect(totalArea(mesh)).toBeCloseTo(22, 12);
  // A closed mesh of a ball has two panels for each vertex, less four.
  expect(mesh.triangles.length / 3).toBe((2 * mesh.vertices.length) / 3 - 4);
});

/** The four integrals of each basis function of one element, by a plain product rule of 200 × 200 points. */
function bruteForce(element, point, normal, k) {
  const { nodes, weights } = gaussLegendre(200);
  const points = Float64Array.from(
    [...nodes].flatMap((s, i) =>
      [...nodes].flatMap((t, j) => [s - 1 / 3, (1 - s) * t - 1 / 3, 2 * (1 - s) * weights[i] * weights[j]]),
    ),
  );
  const { count, centres, normals, areas } = sample(element, { points });
  const basis = basisValues(basisOf(element.order), { points });
  const sums = [0, 1, 2, 3].map(() => complexArray(element.count));
  for (let q = 0; q < count; q++) {
    const d = point.map((x, axis) => x - centres[3 * q + axis]);
    const along = (v, at) => d[0] * v[at] + d[1] * v[at + 1] + d[2] * v[at + 2];
    const r = Math.sqrt(along(d, 0));
    const [dn, dN] = [along(normal, 0), along(normals, 3 * q)];
    const nN = normal[0] * normals[3 * q] + normal[1] * normals[3 * q + 1] + normal[2] * normals[3 * q + 2];
    const both = (dn * dN) / r ** 2;
    const [cos, sin] = [Math.cos(k * r), Math.sin(k * r)].map(
      (part) => (part * areas[q]) / (4 * Math.PI * r),
    );
    // Each kernel is G times a + b (1 − ikr)/r².
    for (const [operator, [a, b]] of [
      [1, 0],
      [0, dN],
      [0, -dn],
      [k * k * both, nN - 3 * both],
    ].entries()) {
      const [re, im] = [a + b / r ** 2, (-b * k) / r];
      for (let node = 0; node < element.count; node++) {
        sums[operator][2 * node] += basis[node * count + q] * (re * cos - im * sin);
        sums[operator][2 * node + 1] += basis[node * count + q] * (re * sin + im * cos);
      }
    }
  }
  return sums;
}

describe.each([
  ["flat", undefined],
  ["curved", Float64Array.from({ length: 30 }, (_, at) => (at < 9 ? 0 : 0.01 * Math.sin(at)))],
])("the integrals over one %s element", (_, bulges) => {
  const mesh = {
    vertices: Float64Array.of(0, 0, 0, 1, 0.1, 0, 0.3, 0.7, 0.1),
    triangles: Uint32Array.of(0, 1, 2),
    bulges,
  };
  test.each([
    ["just above it", 3, [0.4, 0.3, 0.12], 3],
    ["beside it, in its plane", 2, [-0.1, -0.01, 0], 0.01],
    ["beyond its near reach", 1, [1.5, 1, 0.6], 2],
  ])("are those of a plain rule, from %s", async (_, order, point, k) => {
    const sources = spaceOf(mesh, order);
    const normal = [0.48, 0.6, 0.64];
    const targets = { count: 1, centres: Float64Array.from(point), normals: Float64Array.from(normal) };
    const units = Array.from({ length: sources.count }, (_, node) =>
      complexArray(sources.count).fill(1, 2 * node, 2 * node + 1),
    );
    const exact = bruteForce(sources, point, normal, k);
    for (const [index, name] of ["L", "M", "Lp", "Mp"].entries()) {
      const terms = [
        { k: [k, 0], targets, sources, weights: { [name]: complexArray(sources.count, [1, 0]) } },
      ];
      const entries = await applyOnce({ rows: 1, columns: sources.count, terms }, units, {
        backend: backends.js,
      });
      const misses = entries.flatMap((entry) => [...entry]).map((part, at) => part - exact[index][at]);
      expect(Math.hypot(...misses)).toBeLessThan(1e-5 * Math.hypot(...exact[0], ...exact[index]));
    }
  });
});

/** Green's identities for a plane wave inside a body: Mp − Lq = −p/2 and M′p − L′q = −q/2. */
async function greenProducts(space, k, options) {
  const { count, centres, normals } = space;
  const [p, q] = [complexArray(count), complexArray(count)];
  for (let i = 0; i < count; i++) {
    const along = (v) => 0.48 * v[3 * i] + 0.6 * v[3 * i + 1] + 0.64 * v[3 * i + 2];
    const [re, im] = [Math.cos, Math.sin].map(
      (wave) => Math.exp(-k[1] * along(centres)) * wave(k[0] * along(centres)),
    );
    p.set([re, im], 2 * i);
    q.set(
      [k[0] * im + k[1] * re, k[1] * im - k[0] * re].map((part) => -along(normals) * part),
      2 * i,
    );
  }
  const less = q.map((part) => -part);
  const products = [];
  for (const weights of [
    { M: p, L: less },
    { Mp: p, Lp: less },
  ]) {
    const operator = await buildOperator(
      { rows: count, columns: count, terms: [{ k, targets: space, sources: space, weights }] },
      options,
    );
    products.push((await operator.apply([complexArray(count, [1, 0])]))[0]);
    operator.dispose();
  }
  return { products, exact: [p, q].map((values) => values.map((part) => -part / 2)) };
}

// The rod is long enough for expansions to carry some of its pairs. The limits fall as interpolation's error does.
describe.each([
  ["a curved sphere", sphere(1, 0), [0.7, 0], [0.2, 0.02, 0.01, 0.002], [0.3, 0.3, 0.1, 0.05]],
  [
    "a flat rod in a lossy medium",
    box([8, 0.5, 0.4], [10, 1, 1]),
    [1, 0.1],
    [0.05, 0.003, 2e-4, 1e-5],
    [0.5, 0.1, 0.01, 5e-4],
  ],
])("Green's identities hold on %s", (_, mesh, k, ...limits) => {
  describe.each([0, 1, 2, 3])("at order %i", (order) => {
    const space = spaceOf(mesh, order);
    const dense = [];
    for (const [name, method] of [
      ["wasm", "dense"],
      ["wasm", "fmm"],
      ["js", "dense"],
      ["gpu", "dense"],
    ]) {
      (name === "gpu" ? gpuTest : test)(`on ${name}, ${method}`, async () => {
        const { products, exact } = await greenProducts(space, k, {
          backend: backends[name],
          method,
          tolerance: 1e-4,
        });
        if (dense.length === 0) dense.push(...products);
        for (const identity of [0, 1]) {
          expect(relativeError(products[identity], exact[identity])).toBeLessThan(limits[identity][order]);
          expect(relativeError(products[identity], dense[identity])).toBeLessThan(3e-4);
        }
      });
    }
  });
});

test("static moments that are kept from another frequency give the very same entries", async () => {
  const space = spaceOf(sphere(1, 0), 2);
  const options = { backend: backends.wasm, cache: { near: new NearCache(2 ** 30) } };
  await greenProducts(space, [0.5, 0], options);
  const kept = options.cache.near.partOf(space, space).kept;
  const again = await greenProducts(space, [2, 0.1], options);
  expect(options.cache.near.partOf(space, space).kept.moments).toBe(kept.moments);
  expect(again.products).toEqual((await greenProducts(space, [2, 0.1], { backend: backends.wasm })).products);
});
