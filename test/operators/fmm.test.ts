import { afterAll, describe, expect, test } from "vitest";
import { openBackend } from "../../src/backends/open.js";
import { complexArray, norm } from "../../src/linalg/complex-array.js";
import { gather, panelsOf } from "../../src/mesh/panels.js";
import { cylinder, sphere } from "../../src/mesh/shapes.js";
import { applyOnce } from "../../src/operators/apply.js";
import { collocationTerm } from "../../src/operators/assemble.js";
import { FmmPlan } from "../../src/operators/fmm/index.js";
import { planTerm } from "../../src/operators/fmm/plan.js";
import { selectTerm } from "../../src/operators/select.js";
import { gradedSphere } from "../support/graded-sphere.js";
import { mapped } from "../support/meshes.js";

const { backend } = await openBackend({ backend: "wasm" });
afterAll(() => backend.close());

const SAMPLED_ROWS = 300;
const NAMES = ["L", "M", "Lp", "Mp"];

/** Seeded, with every part between −1 and 1. */
function noise(count, seed = 1) {
  let state = seed;
  return complexArray(count).map(() => {
    state = (state * 48271) % 2147483647;
    return state / 2 ** 30 - 1;
  });
}

function systemOf(term) {
  const sides = [term.targets.count, term.sources.count];
  const [rows, columns] = term.transposed ? sides.reverse() : sides;
  return { rows, columns, terms: [term] };
}

const firstOf = (count) => Uint32Array.from({ length: count }, (_, i) => i);

/** The error of each product, on rows all over the matrix, against the dense entries at their finest tolerance. */
async function errorsOf(term, vectors, products) {
  const { rows, columns } = systemOf(term);
  const count = Math.min(rows, SAMPLED_ROWS);
  const sampled = firstOf(count).map((i) => Math.floor((i * rows) / count));
  const part = systemOf(selectTerm(term, sampled, firstOf(columns)));
  const exact = await applyOnce(part, vectors, { backend, method: "dense", tolerance: 1e-6 });
  // M′ takes a constant to 0, so the product of a smooth density is no measure of its error. That of the first is.
  const least = term.weights.Mp && !term.weights.M ? norm(exact[0]) : 0;
  return products.map((product, v) => {
    const error = norm(gather(product, 2, sampled).map((part, at) => part - exact[v][at]));
    return error / Math.max(norm(exact[v]), least);
  });
}

async function worstError(term, vectors, { tolerance, basisBytes = Infinity }) {
  const plan = new FmmPlan(systemOf(term), { backend, tolerance, vectors: vectors.length, products: 20 });
  const operator = await plan.build(basisBytes, {});
  const products = await operator.apply(vectors).finally(operator.dispose);
  return Math.max(...(await errorsOf(term, vectors, products)));
}

/** A rough density, and a wave along the body, whose far parts add up in phase. */
function densities({ count, centres }, k) {
  const wave = complexArray(count).map((_, at) => {
    const i = 3 * (at >> 1);
    return Math.cos(k * (0.28 * centres[i] + 0.96 * centres[i + 2]) - ((at & 1) * Math.PI) / 2);
  });
  return [noise(count), wave];
}

// Each is 2 across.
describe.each([
  ["a sphere", sphere(1, 4)],
  ["a long thin body", cylinder(0.03, 2, 0.013)],
  // On the coarser mesh the largest panels would be three wavelengths across, and slow to integrate.
  ["a sphere graded 100 to 1", gradedSphere(4, 100), gradedSphere(5, 100)],
])("on %s", (_, mesh, forShortWaves = mesh) => {
  const wavenumbers = [0, 1e-4, 0.5, 5, 25].map((k) => [k, 0]);

  test("most entries go through expansions", () => {
    const panels = panelsOf(mesh);
    const { near, rows, columns } = planTerm(collocationTerm(panels, [5, 0], "M"), 1e-4, 20, 1);
    let exact = 0;
    for (let at = 0; at < 2 * near.count; at += 2)
      exact += rows.boxes[near.words[at]].count * columns.boxes[near.words[at + 1]].count;
    expect(exact / panels.count ** 2).toBeLessThan(0.25);
  });

  test.each([...wavenumbers, [2.5, 1]])(
    "each operator is within the tolerance at k = %s + %si",
    async (...k) => {
      const panels = panelsOf(k[0] > 5 ? forShortWaves : mesh);
      const vectors = densities(panels, k[0]);
      for (const name of NAMES) {
        for (const tolerance of [1e-3, 1e-4]) {
          const error = await worstError(collocationTerm(panels, k, name), vectors, { tolerance });
          expect(error, `${name} at ${tolerance}`).toBeLessThan(tolerance);
        }
      }
    },
  );
});

describe("a sum of all four operators, with factors that vary", () => {
  const termOn = (mesh, k) => {
    const panels = panelsOf(mesh);
    const [value, slope, ...all] = [2, 3, 4, 5, 6, 7].map((seed) => noise(panels.count, seed));
    const weights = Object.fromEntries(NAMES.map((name, at) => [name, all[at]]));
    return { k, targets: panels, sources: panels, weights, value, slope: slope.map((part) => part / 20) };
  };
  const term = termOn(sphere(1, 4), [6, 0]);
  const vectors = densities(term.sources, 6);
  const tolerance = 1e-4;

  test.each([
    ["as it is", term, {}],
    ["transposed", { ...term, transposed: true }, {}],
    ["with no memory for its bases", term, { basisBytes: 0 }],
    ["in a medium that swallows the sound", { ...term, k: [10, 40] }, {}],
  ])("%s", async (_, given, options) => {
    expect(await worstError(given, vectors, { tolerance, ...options })).toBeLessThan(tolerance);
  });

  test("with more vectors than go in one batch", async () => {
    const many = Array.from({ length: 19 }, (_, seed) => noise(term.sources.count, seed + 1));
    expect(await worstError(term, many, { tolerance })).toBeLessThan(tolerance);
  });

  test("on a body 1 mm across, 1,000 diameters from the origin", async () => {
    const speck = mapped(sphere(5e-4, 4), (point) => point.map((part) => part + 0.577));
    expect(await worstError(termOn(speck, [12_000, 0]), vectors, { tolerance })).toBeLessThan(tolerance);
  });

  test.each([1.001, 3, 1000])("at points from the surface out to %s radii", async (farthest) => {
    const count = 6000;
    const centres = noise(1.5 * count, 9);
    for (let i = 0; i < count; i++) {
      const point = centres.subarray(3 * i, 3 * i + 3);
      const factor = farthest ** (i / count) / Math.hypot(...point);
      point.set(point.map((part) => factor * part));
    }
    const { L, M } = term.weights;
    const field = { k: term.k, sources: term.sources, targets: { count, centres }, weights: { L, M } };
    const plan = new FmmPlan(systemOf(field), { backend, tolerance, vectors: 2, products: 1 });
    const errors = await errorsOf(field, vectors, await plan.applyOnce(vectors, {}));
    expect(Math.max(...errors)).toBeLessThan(tolerance);
  });
});
