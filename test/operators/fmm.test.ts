import { afterAll, describe, expect, test } from "vitest";
import { openBackend } from "../../src/backends/open.js";
import { complexArray, norm, relativeError } from "../../src/linalg/complex-array.js";
import { gather, panelsFromCorners, panelsOf } from "../../src/mesh/panels.js";
import { cylinder, sphere } from "../../src/mesh/shapes.js";
import { applyOnce } from "../../src/operators/apply.js";
import { collocationTerm } from "../../src/operators/assemble.js";
import { passesOf } from "../../src/operators/fmm/channels.js";
import { FarField } from "../../src/operators/fmm/far.js";
import { FmmPlan } from "../../src/operators/fmm/index.js";
import { Strip, stripsOf } from "../../src/operators/fmm/near.js";
import { planPass } from "../../src/operators/fmm/plan.js";
import { Trees } from "../../src/operators/fmm/trees.js";
import { selectTerm } from "../../src/operators/select.js";
import { mirrorSpace, spaceOf } from "../../src/space/space.js";
import { gradedSphere } from "../support/graded-sphere.js";
import { mapped } from "../support/meshes.js";

const { backend } = await openBackend({ backend: "wasm" });
afterAll(() => backend.close());

const SAMPLED_ROWS = 200;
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

function sampledRows(rows) {
  const count = Math.min(rows, SAMPLED_ROWS);
  return firstOf(count).map((i) => Math.floor((i * rows) / count));
}

/** Gives the worst error of some products, on rows all over the matrix, against the dense entries at their finest tolerance. */
async function judgeOf(term, vectors) {
  const { rows, columns } = systemOf(term);
  const sampled = sampledRows(rows);
  const part = systemOf(selectTerm(term, sampled, firstOf(columns)));
  const exact = await applyOnce(part, vectors, { backend, method: "dense", tolerance: 1e-6 });
  // M′ takes a constant to 0, so the product of a smooth density is no measure of its error. That of the first is.
  const least = term.weights.Mp && !term.weights.M ? norm(exact[0]) : 0;
  return (products) =>
    Math.max(
      ...products.map((product, v) => {
        const error = norm(gather(product, 2, sampled).map((part, at) => part - exact[v][at]));
        return error / Math.max(norm(exact[v]), least);
      }),
    );
}

async function productsOf(system, vectors, { tolerance, basisBytes = Infinity, cache }) {
  const plan = new FmmPlan(system, { backend, tolerance, vectors: vectors.length, products: 20 }, cache);
  const operator = await plan.build(basisBytes, {});
  return operator.apply(vectors).finally(operator.dispose);
}

async function worstError(term, vectors, options) {
  return (await judgeOf(term, vectors))(await productsOf(systemOf(term), vectors, options));
}

const trees = new Trees();
const planOf = (term, tolerance) =>
  planPass(passesOf([term])[0], tolerance, { products: 20, vectors: 1 }, trees);

/** The products by the plan of a whole solve. Its exact entries are most of its cost, so only the sampled rows get them. */
async function sampledProducts(term, vectors, tolerance) {
  const plan = planOf(term, tolerance);
  const [couple] = plan.couples;
  const sampled = new Set(sampledRows(term.targets.count));
  const blocks = stripsOf(couple, 2 ** 26)
    .flat()
    .flatMap((block) =>
      Array.from(firstOf(Math.ceil(block.rows / 4)), (quad) => ({
        ...block,
        first: block.first + 4 * quad,
        rows: 4,
      })),
    )
    .filter(({ first }) => couple.rows.slots.subarray(first, first + 4).some((row) => sampled.has(row)));
  const far = new FarField(plan, vectors.length, backend.threads);
  await far.build(backend, 0, {});
  const strip = new Strip(backend, couple, term, blocks, vectors.length);
  await strip.fill({ tolerance });
  const products = vectors.map(() => complexArray(term.targets.count));
  for (const piece of [far, strip]) {
    await piece.addProducts(vectors, products, {});
    piece.dispose();
  }
  return products;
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

  const [coarse, fine] = [mesh, forShortWaves].map(panelsOf);

  test("most entries go through expansions", () => {
    const [{ near, rows, columns }] = planOf(collocationTerm(coarse, [5, 0], "M"), 1e-4).couples;
    let exact = 0;
    for (let at = 0; at < 2 * near.count; at += 2)
      exact += rows.boxes[near.words[at]].count * columns.boxes[near.words[at + 1]].count;
    expect(exact / coarse.count ** 2).toBeLessThan(0.25);
  });

  test.each([...wavenumbers, [2.5, 1]])(
    "each operator is within the tolerance at k = %s + %si",
    async (...k) => {
      const panels = k[0] > 5 ? fine : coarse;
      const vectors = densities(panels, k[0]);
      for (const name of NAMES) {
        const term = collocationTerm(panels, k, name);
        const errorOf = await judgeOf(term, vectors);
        for (const tolerance of [1e-3, 1e-4])
          expect(
            errorOf(await sampledProducts(term, vectors, tolerance)),
            `${name} at ${tolerance}`,
          ).toBeLessThan(tolerance);
      }
    },
  );
});

test("boxes fifteen wavelengths across have expansions of the highest orders", async () => {
  // Shrunken panels make a body of 60 wavelengths cheap to integrate.
  const { corners, centres } = panelsOf(sphere(1, 5));
  const specks = panelsFromCorners(
    corners.map((part, at) => part / 8 + (7 / 8) * centres[3 * Math.floor(at / 9) + (at % 3)]),
  );
  const term = collocationTerm(specks, [205, 0], "M");
  const [{ demands }] = planOf(term, 1e-4).rows;
  expect(Math.max(...demands.orders)).toBeGreaterThan(90);
  const vectors = [densities(specks, 205)[1]];
  expect((await judgeOf(term, vectors))(await sampledProducts(term, vectors, 1e-4))).toBeLessThan(1e-4);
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
  ])("%s", async (_, given, options) => {
    expect(await worstError(given, vectors, { tolerance, ...options })).toBeLessThan(tolerance);
  });

  test("in a medium that swallows the sound", async () => {
    const lossy = { ...term, k: [10, 40] };
    const errorOf = await judgeOf(lossy, vectors);
    expect(errorOf(await sampledProducts(lossy, vectors, tolerance))).toBeLessThan(tolerance);
  });

  test("with more vectors than go in one batch", async () => {
    const small = termOn(cylinder(0.03, 2, 0.025), [6, 0]);
    const many = Array.from({ length: 19 }, (_, seed) => noise(small.sources.count, seed + 1));
    expect(await worstError(small, many, { tolerance })).toBeLessThan(tolerance);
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
    expect((await judgeOf(field, vectors))(await plan.applyOnce(vectors, {}))).toBeLessThan(tolerance);
  });
});

describe.each([0, 2])("the terms of a rod and its image at order %s", (order) => {
  const space = spaceOf(cylinder(0.03, 1, order ? 0.06 : 0.03), order);
  const image = mirrorSpace(space, 2, 0.505);
  const { count } = space;
  const [value, slope, ...weights] = [2, 3, 4, 5, 6, 7].map((seed) => noise(count, seed));
  const rows = [
    { row: 0, value },
    { row: count, value, slope: slope.map((part) => part / 50) },
  ];
  const termsAt = (k) =>
    [space, image].flatMap((sources, copy) =>
      ["L", "M"].flatMap((name, column) =>
        rows.map((factors) => {
          const weight = weights[2 * copy + column];
          const names = factors.slope ? [name, `${name}p`] : [name];
          const own = Object.fromEntries(names.map((each) => [each, weight]));
          return { k, targets: space, sources, column: column * count, weights: own, ...factors };
        }),
      ),
    );
  const systemAt = (k) => ({ rows: 2 * count, columns: 2 * count, terms: termsAt(k) });
  const vectors = [noise(2 * count)];

  test("share one pass and one channel for each wavenumber", () => {
    const passes = passesOf([...termsAt([3, 0]), ...termsAt([4, 0])]);
    expect(passes.map(({ rows, columns }) => [rows.length, columns.length, rows[0].channels.length])).toEqual(
      [
        [1, 2, 1],
        [1, 2, 1],
      ],
    );
  });

  // Both leave out the near pairs of elements, so they would differ if an expansion carried one.
  test.each([
    ["all", () => true],
    ["three quarters", (_, at) => at % 4 !== 1],
  ])("give the dense product, %s of them", async (_, kept) => {
    const system = { ...systemAt([9, 0]), terms: termsAt([9, 0]).filter(kept) };
    const matrix = await backend.assemble(system, { tolerance: 1e-5 });
    const [exact] = await matrix.multiply(vectors).finally(matrix.dispose);
    const [product] = await productsOf(system, vectors, { tolerance: 1e-4 });
    expect(relativeError(product, exact)).toBeLessThan(1e-4);
  });

  test("give the same numbers whichever frequency came before", async () => {
    const options = { tolerance: 1e-3, cache: {} };
    const alone = await productsOf(systemAt([2, 0]), vectors, { tolerance: 1e-3 });
    await productsOf(systemAt([30, 0]), vectors, options);
    expect(options.cache.trees).toBeInstanceOf(Trees);
    expect(await productsOf(systemAt([2, 0]), vectors, options)).toEqual(alone);
  });
});
