import { afterAll, expect, test } from "vitest";
import { Discretisation } from "../../src/acoustics/equations/discretisation.js";
import { assembleEquations } from "../../src/acoustics/equations/iterate.js";
import { problemAt } from "../../src/acoustics/equations/problem.js";
import { systemOf } from "../../src/acoustics/equations/system.js";
import { prepare } from "../../src/acoustics/model/prepare.js";
import { Factors } from "../../src/backends/wasm/factors.js";
import { openWasmBackend } from "../../src/backends/wasm/index.js";
import { complexArray, multiplyRows, norm, relativeError } from "../../src/linalg/complex-array.js";
import { box, sphere } from "../../src/mesh/shapes.js";
import { applyOnce } from "../../src/operators/apply.js";
import { solveWith } from "../../src/operators/solve.js";
import { SparseStore } from "../../src/operators/sparse-store.js";
import { WholeOperator } from "../../src/operators/whole.js";
import { UNIT_MEDIUM } from "../../src/validation/solved.js";
import { expectClose } from "../support/close.js";
import { filtered } from "../support/meshes.js";
import { first, fluid, planeAlong } from "../support/solving.js";

const backend = await openWasmBackend({ threads: 2 });
afterAll(() => backend.close());

/** Numbers with no pattern, so that a matrix of them has full rank. */
const noise = (count, seed) => complexArray(count).map((_, at) => (1e4 * Math.sin(seed + at * at)) % 1);

test.each([[[1]], [[203]], [[7, 64, 65, 136]]])(
  "factors of the sizes %j solve their systems",
  async (sizes) => {
    const factors = new Factors(backend, sizes);
    // The diagonal is zero, so no step goes without a pivot.
    const matrices = sizes.map((n) =>
      noise(n * n, n).map((part, at) => (n > 1 && at % (2 * n + 2) < 2 ? 0 : part)),
    );
    for (const [index, n] of sizes.entries())
      for (let row = 0; row < n; row++) factors.addToRow(index, row, matrices[index].subarray(2 * n * row));
    await factors.factorise({});
    const exact = Array.from({ length: 35 }, (_, seed) => sizes.map((n) => noise(n, seed + 0.5)));
    const sides = exact.map((parts) =>
      Float64Array.from(
        parts.flatMap((x, index) => {
          const b = complexArray(sizes[index]);
          multiplyRows(matrices[index], x, b);
          return [...b];
        }),
      ),
    );
    for (const [v, x] of (await factors.solve(sides)).entries())
      expect(
        relativeError(
          x,
          exact[v].flatMap((part) => [...part]),
        ),
      ).toBeLessThan(1e-3);
    factors.dispose();
  },
);

async function equationsOf(input, k, order, options = {}) {
  const sources = [planeAlong([1, 0, 0])];
  const { model } = await prepare({ medium: UNIT_MEDIUM, frequencies: 1, sources, ...input });
  return assembleEquations(problemAt(new Discretisation(model, { order }), k, [0]), { backend, ...options });
}

const bowl = (level) => ({
  mesh: filtered(sphere(1, level), ([, , z]) => z < 0.8),
  boundary: { default: { type: "rigid", thin: true } },
});

test.each([
  ["a mirror", { mesh: sphere(1, 2), planes: [{ axis: "z", at: -2 }] }, 2, 0],
  ["near parts", { mesh: sphere(1, 1) }, 2, 1],
  [
    "derived columns",
    { mesh: sphere(0.01, 1), medium: {}, boundary: { default: { type: "rigid", losses: true } } },
    100,
    1,
  ],
  ["a subspace", bowl(1), 0.6, 2],
  ["a constant mode and a leak", { mesh: sphere(1, 1), boundary: { default: fluid(0.23, 0.0012) } }, 1e-3, 0],
])("the direct inverse of a system with %s undoes its product", async (_, input, k, order) => {
  const { operator, rightSides } = await equationsOf(input, k, order);
  const inverse = await operator.preconditioner({ vectors: 1e6, steps: 100, paced: false }, {});
  const b = noise(operator.subspace?.size ?? rightSides[0].length / 2, 1);
  const [product] = await operator.applyPrecisely(await inverse([b]), 1);
  expect(relativeError(product, b)).toBeLessThan(1e-3);
  operator.dispose();
});

const SLOW = { vectors: 1e3, steps: 100, paced: true };

test.each([0, 1])("at order %i, the block of an unknown undoes the product with it", async (order) => {
  const { operator, rightSides } = await equationsOf(bowl(2), 3, order, { method: "fmm" });
  const size = operator.subspace?.size ?? rightSides[0].length / 2;
  const chosen = [0, 37, 90, size - 1];
  const units = chosen.map((j) => complexArray(size).fill(1, 2 * j, 2 * j + 1));
  const undone = await (await operator.preconditioner(SLOW, {}))(await operator.apply(units));
  for (const [at, j] of chosen.entries())
    expectClose([...undone[at].subarray(2 * j, 2 * j + 2)], [1, 0], 5e-3);
  operator.dispose();
});

test("blocks halve the steps on a sheet, and leave the answer", async () => {
  const { operator, rightSides } = await equationsOf(bowl(2), 3, 0, { method: "fmm" });
  const solveBy = async (inverse) =>
    (await solveWith({ apply: operator.apply, preconditioner: async () => inverse }, rightSides, {}))[0];
  const [plain, quick] = [await solveBy(undefined), await solveBy(await operator.preconditioner(SLOW, {}))];
  expect(quick.iterations).toBeLessThan(0.6 * plain.iterations);
  expect(relativeError(quick.x, plain.x)).toBeLessThan(1e-3);
  operator.dispose();
});

test("multipoles that stall say so, with a cure that works", async () => {
  const input = {
    mesh: box([1, 0.1, 0.1], [20, 2, 2]),
    sources: [planeAlong([1, 0, 0])],
    farField: "backscatter",
  };
  const stalling = first(input, { method: "fmm", residual: 1e-10 });
  await expect(stalling).rejects.toThrow(
    /did not converge.*Take the method dense|Take the method dense.*did not converge/s,
  );
  const dense = await first(input, { method: "dense", residual: 1e-10 });
  expect(dense.residual).toBeLessThan(1e-10);
  expectClose(dense.farField[0], (await first(input, { method: "fmm" })).farField[0], 1e-3);
});

test("near parts on the threads give the product that they give in JavaScript, and leave no memory taken", async () => {
  const input = { mesh: sphere(1, 1), planes: [{ axis: "z", at: -1.1 }], boundary: { default: fluid(2, 3) } };
  const { operator, problem } = await equationsOf(input, 2, 1);
  const x = noise(problem.discretisation.layout.unknowns, 1);
  const [[threads], [plain]] = [
    await operator.apply([x]),
    await applyOnce(systemOf(problem), [x], { backend }),
  ];
  expect(relativeError(threads, plain)).toBeLessThan(1e-6);
  const taken = () => backend.poolWithRoom(1).heap.memory.buffer.byteLength - backend.idleBytes;
  operator.dispose();
  expect(taken()).toBeLessThan(2 ** 17);
});

/** Stands in for multipoles: it doubles a vector, and errs by `rounding` of its size in no pattern. */
async function rounded(rounding) {
  let calls = 0;
  const doubling = (error) => async (vectors) =>
    vectors.map((x) => noise(300, ++calls).map((part, at) => 2 * x[at] + (error * norm(x) * part) / 7));
  const recipe = (terms) => ({
    product: { first: 0, more: 0 },
    build: async () => ({ ...terms, dispose() {} }),
  });
  const dense = recipe({ method: "dense", apply: doubling(0) });
  const system = { rows: 300, columns: 300, terms: [] };
  const operator = new WholeOperator(system, new SparseStore(backend), { backend }, () => dense);
  await operator.follow(recipe({ method: "fmm", apply: doubling(rounding) }), {});
  return operator;
}

test.each([
  ["a little rounding is averaged out", 2e-5, "fmm"],
  ["more of it makes way for a dense matrix", 1e-3, "dense"],
])("in multipoles, %s", async (_, rounding, method) => {
  const [operator, b] = [await rounded(rounding), noise(300, 0.5)];
  const [{ x, converged }] = await solveWith(operator, [b], { residual: 1e-6, needed: 1e-5 });
  expect([converged, operator.method]).toEqual([true, method]);
  expect(
    relativeError(
      x.map((part) => 2 * part),
      b,
    ),
  ).toBeLessThan(1e-5);
});
