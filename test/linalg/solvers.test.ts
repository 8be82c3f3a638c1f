import { expect, test } from "vitest";
import { addScaled, complexArray, dot, norm, relativeError } from "../../src/linalg/complex-array.js";
import { gmres } from "../../src/linalg/gmres.js";
import { factorise } from "../../src/linalg/lu.js";
import { scattered } from "../support/gpu-cases.js";

/** A full matrix with `shift` added to its diagonal, and a count of the vectors that it has multiplied. */
function matrixOf(n, shift) {
  const entries = scattered(n * n, n).map(
    (part, at) => part / Math.sqrt(n) + (at % (2 * n + 2) === 0 ? shift : 0),
  );
  const conjugated = entries.map((part, at) => (at % 2 ? -part : part));
  const times = (x) =>
    Float64Array.from(
      Array.from({ length: n }, (_, i) => dot(conjugated.subarray(2 * n * i, 2 * n * (i + 1)), x)).flat(),
    );
  const matrix = { entries, times, products: 0, widest: 0 };
  matrix.apply = async (vectors) => {
    matrix.products += vectors.length;
    matrix.widest = Math.max(matrix.widest, vectors.length);
    return vectors.map(times);
  };
  return matrix;
}

test.each([1, 3, 4, 9, 50])("LU solves a system of order %i", (n) => {
  const { entries, times } = matrixOf(n, 0);
  const x = scattered(n, 7);
  expect(relativeError(factorise(entries, n).solve(times(x)), x)).toBeLessThan(1e-11);
});

test("LU pivots, and gives the determinant", () => {
  expect(factorise(Float64Array.of(0, 0, 3, 4, 0, 2, 1, 0), 2).logModulus).toBeCloseTo(Math.log(10), 14);
});

test.each([
  ["whole", undefined, 5],
  ["restarted every 7 steps", 14 * 16 * 60, 1],
])("GMRES, %s, finds known solutions", async (_, basisBytes, together) => {
  const matrix = matrixOf(60, 2);
  const exact = [1, 2, 3, 4, 5].map((seed) =>
    scattered(60, seed ** 2).map((part, at) => part ** (1 + ((at * seed) % 3))),
  );
  const solutions = await gmres(matrix, exact.map(matrix.times), { residual: 1e-10, basisBytes });
  for (const [index, { x, converged, residual }] of solutions.entries()) {
    expect(converged).toBe(true);
    expect(residual).toBeLessThan(1e-10);
    expect(relativeError(x, exact[index])).toBeLessThan(1e-9);
  }
  expect(matrix.widest).toBe(together);
});

/** A diagonal matrix of 200 rows. */
const scaling = (entryOf) => ({
  apply: async (vectors) => vectors.map((x) => x.map((part, at) => part * entryOf(at >> 1))),
});

test("GMRES ends in as many steps as there are distinct eigenvalues", async () => {
  const map = scaling((i) => 1 + (i % 3));
  expect((await gmres(map, [scattered(200, 1)], { residual: 1e-12 }))[0].iterations).toBe(3);
});

test("slow steps show in the outlook, and the inverse that is then offered ends the solve in one more", async () => {
  const map = scaling((i) => (1 + i) ** 2);
  const b = [scattered(200, 1), scattered(200, 2)];
  const { apply } = scaling((i) => (1 + i) ** -2);
  const preconditioner = async ({ paced, steps, vectors }) =>
    paced && steps > 60 && vectors === 2 ? apply : undefined;
  for (const solved of await gmres({ ...map, preconditioner }, b, { residual: 1e-10 }))
    expect(solved).toMatchObject({ iterations: 9, converged: true });
  const [plain] = await gmres(map, [b[0]], { residual: 1e-10 });
  expect(plain.converged).toBe(true);
  expect(plain.iterations).toBeGreaterThan(100);
});

/** Twenty small eigenvalues make a plateau, as a resonance does. */
const resonant = (i) => (i < 20 ? 1e-4 * 1.5 ** i : 1 + i / 2000);
const uneven = (seed) => scattered(200, seed).map((part, at) => part * Math.cos(seed * at * at));

test("a second solve, and a second right side, do not pay for the plateau again", async () => {
  const map = { ...scaling(resonant), spaces: [] };
  const [first] = await gmres(map, [uneven(1)], { residual: 1e-8 });
  const [second] = await gmres(map, [uneven(2)], { residual: 1e-8 });
  expect(
    relativeError(
      second.x,
      uneven(2).map((part, at) => part / resonant(at >> 1)),
    ),
  ).toBeLessThan(1e-7);
  expect(second.iterations).toBeLessThan(first.iterations / 3);
  const [shared] = await gmres(scaling(resonant), [uneven(1), uneven(2)], { residual: 1e-8 });
  expect(shared.iterations).toBeLessThan(0.75 * first.iterations);
});

test("float32 products stall a solve, which says so, and a precise product cures it", async () => {
  const matrix = matrixOf(60, 2);
  const apply = async (vectors) => vectors.map((x) => matrix.times(x.map(Math.fround)).map(Math.fround));
  const b = scattered(60, 1);
  const [stalled] = await gmres({ apply }, [b], { residual: 1e-11 });
  expect(stalled).toMatchObject({ converged: false, stalled: true });
  const [cured] = await gmres({ apply, applyPrecisely: matrix.apply }, [b], { residual: 1e-11 });
  expect(cured.converged).toBe(true);
  expect(relativeError(matrix.times(cured.x), b)).toBeLessThan(1e-11);
});

test("forty right sides that span three dimensions cost little more than three", async () => {
  const matrix = matrixOf(60, 2);
  const exact = Array.from({ length: 40 }, (_, j) => {
    const x = complexArray(60);
    for (const m of [1, 2, 3])
      addScaled(
        x,
        [Math.cos(j * m) * 10 ** (j % 5), Math.sin(j)],
        scattered(60, m).map((part) => part ** m),
      );
    return x;
  });
  const solutions = await gmres(matrix, exact.map(matrix.times), { residual: 1e-8 });
  for (const [j, { x }] of solutions.entries()) expect(relativeError(x, exact[j])).toBeLessThan(1e-7);
  expect(matrix.products).toBeLessThanOrEqual(3 * (solutions[0].iterations + 1) + 40);
});

test("a solve that is cut short says so, with its true residual", async () => {
  const matrix = matrixOf(60, 0);
  const b = scattered(60, 1);
  const [{ x, converged, iterations, residual }] = await gmres(matrix, [b], {
    residual: 1e-8,
    maxIterations: 5,
  });
  expect({ converged, iterations }).toEqual({ converged: false, iterations: 5 });
  expect(residual).toBeCloseTo(relativeError(matrix.times(x), b), 12);
});

test.each([0, Number.NaN])(
  "an operator that gives only %s does not converge, and does not hang",
  async (value) => {
    const apply = async (vectors) => vectors.map((x) => x.map(() => value));
    expect((await gmres({ apply }, [scattered(9, 1)], { residual: 1e-5 }))[0].converged).toBe(false);
  },
);

test("a zero right side has the zero solution", async () => {
  const solutions = await gmres(matrixOf(9, 2), Array(5).fill(complexArray(9)), { residual: 1e-5 });
  for (const { x, converged } of solutions) expect([norm(x), converged]).toEqual([0, true]);
});
