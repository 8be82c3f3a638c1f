// Matrices that are hard in float32, and their errors against the js back end. This file also runs in a browser.
import { openJsBackend } from "../../src/backends/js/index.js";
import { OPERATOR_NAMES } from "../../src/backends/term.js";
import { complexArray, relativeError } from "../../src/linalg/complex-array.js";
import { panelsOf, selectPanels } from "../../src/mesh/panels.js";
import { box, sphere } from "../../src/mesh/shapes.js";
import { cube, joined, mapped, shifted, turned } from "./meshes.js";

/** `count` complex numbers of size about 1, the same in every run. */
export function scattered(count, seed) {
  return complexArray(count).map((_, at) => Math.sin(12.9898 * (at + 1) ** 1.1 + 78.233 * seed));
}

const ballOf = (radius, shift = 0) => shifted(sphere(radius, 1), [shift, shift, shift]);
const slivers = (width) => panelsOf(turned(box([1, width, width], [1, 3, 3])));
const everyFifth = (panels) =>
  selectPanels(
    panels,
    Array.from({ length: panels.count / 5 }, (_, index) => 5 * index),
  );

export const ball = panelsOf(ballOf(1));
const fineBall = panelsOf(sphere(1, 2));
const dice = panelsOf(cube());

/** A Möbius map of the sphere: panels shrink towards one pole, and keep their shape. */
const T = 0.994;
const graded = panelsOf(
  mapped(sphere(1, 2), ([x, y, z]) =>
    [Math.sqrt(1 - T * T) * x, Math.sqrt(1 - T * T) * y, z + T].map((value) => value / (1 + T * z)),
  ),
);

/** Points `height` above the panels' centroids, or above the point with the given weights of their corners. */
export function above(panels, height, weights = [1 / 3, 1 / 3, 1 / 3]) {
  const centres = panels.normals.map((normal, at) => {
    const first = 9 * Math.floor(at / 3) + (at % 3);
    return (
      height * normal +
      weights.reduce((sum, weight, corner) => sum + weight * panels.corners[first + 3 * corner], 0)
    );
  });
  return { count: panels.count, centres, normals: panels.normals };
}

const around = (distance) => ({ ...ball, centres: ball.normals.map((value) => distance * value) });

export const GEOMETRIES = {
  "a sphere": { sources: fineBall, targets: everyFifth(fineBall), k: [2, 0] },
  "a structured box": { sources: panelsOf(cube(3)), k: [3, 0] },
  "a turned box": { sources: panelsOf(turned(cube(3))), k: [3, 0] },
  "a mesh 1 mm across": { sources: panelsOf(ballOf(5e-4)), k: [4000, 0] },
  "a mesh 1 mm across, at 20 Hz": { sources: panelsOf(ballOf(5e-4)), k: [0.37, 0] },
  "a mesh 1 µm across": { sources: panelsOf(ballOf(5e-7)), k: [4e6, 0] },
  "a mesh 1,000 diameters from the origin": {
    sources: panelsOf(shifted(turned(cube(3)), [1000, 1000, 1000])),
    k: [3, 0],
  },
  "two small bodies far apart": { sources: panelsOf(joined(ballOf(1), ballOf(1, 1e5))), k: [2, 0] },
  "two bodies far apart, seen from between them": {
    sources: panelsOf(joined(ballOf(1, -1e5), ballOf(1, 1e5))),
    targets: ball,
    k: [2, 0],
  },
  "slivers of 30 to 1": { sources: slivers(0.1), k: [2, 0] },
  "slivers of 3,000 to 1": { sources: slivers(1e-3), k: [2, 0] },
  "a mesh graded 100 to 1": { sources: graded, targets: everyFifth(graded), k: [1, 0] },
  "a 12-triangle cube at k = 10": { sources: dice, k: [10, 0] },
  "a 12-triangle cube at k = 40": { sources: dice, k: [40, 0] },
  "k = 0": { sources: ball, k: [0, 0] },
  "complex k": { sources: ball, k: [2.5, 0.4] },
  "imaginary k": { sources: ball, k: [0, 3] },
  "a field that decays within a panel": {
    sources: ball,
    targets: selectPanels(ball, [0, 41, 79]),
    k: [0, 40],
  },
  "points 1e-9 outside": { sources: ball, targets: above(ball, 1e-9), k: [2, 0] },
  "points 1e-9 inside, beside an edge": {
    sources: ball,
    targets: above(ball, -1e-9, [0.5, 0.5 - 1e-6, 1e-6]),
    k: [2, 0],
  },
  "points 1e-9 off a panel that is split": {
    sources: dice,
    targets: above(dice, 1e-9, [0.4, 0.2, 0.4]),
    k: [10, 0],
  },
  "points at k·r = 2e6": { sources: ball, targets: around(1e6), k: [2, 0] },
  "a far field in a lossy medium": { sources: ball, targets: around(2e7), k: [2, 0.3], delay: 2e7 },
  "the far field of large panels": { sources: dice, targets: around(1e7), k: [20, 0], delay: 1e7 },
};

/** The four matrices, one below the other. */
export function fourMatrices({ sources, targets = sources, ...rest }) {
  const ones = complexArray(sources.count, [1, 0]);
  const terms = OPERATOR_NAMES.map((name, index) => ({
    ...rest,
    sources,
    targets,
    weights: { [name]: ones },
    row: index * targets.count,
  }));
  return { rows: 4 * targets.count, columns: sources.count, terms };
}

/** Terms of every kind at odd offsets, overlapping, with rows and columns that none of them touches. */
export function patchwork() {
  const few = selectPanels(
    ball,
    Array.from({ length: 37 }, (_, index) => 2 * index),
  );
  const weights = (count, names) =>
    Object.fromEntries(names.map((name, seed) => [name, scattered(count, seed)]));
  const { normals: _, ...points } = above(few, 0.3);
  const terms = [
    {
      k: [2, 0],
      targets: ball,
      sources: ball,
      weights: weights(80, OPERATOR_NAMES),
      value: scattered(80, 5),
      slope: scattered(80, 6),
      row: 3,
      column: 1,
    },
    {
      k: [1, 0.2],
      targets: ball,
      sources: few,
      weights: weights(37, ["M", "Mp"]),
      value: scattered(80, 7),
      transposed: true,
      row: 61,
      column: 10,
    },
    { k: [0, 0], targets: points, sources: dice, weights: weights(12, ["L", "M"]), row: 0, column: 75 },
    {
      k: [3, 0.1],
      targets: few,
      sources: few,
      weights: weights(37, ["Lp"]),
      slope: scattered(37, 8),
      delay: 0.7,
      row: 20,
      column: 5,
    },
  ];
  return { rows: 133, columns: 125, terms };
}

export async function entriesOf(backend, sum, options = {}) {
  const matrix = await backend.assemble(sum, options);
  return matrix.readRows(0, sum.rows).finally(() => matrix.dispose());
}

export const exactEntries = (sum, options = {}) =>
  entriesOf(openJsBackend(), sum, { tolerance: 1e-7, ...options });

/** The Frobenius error of L, M, L′ and M′. */
export async function fourErrors(backend, geometry, options = {}) {
  const sum = fourMatrices(geometry);
  const got = await entriesOf(backend, sum, options);
  const exact = await exactEntries(sum);
  const part = (entries, index) =>
    entries.subarray((index * entries.length) / 4, ((index + 1) * entries.length) / 4);
  return OPERATOR_NAMES.map((_, index) => relativeError(part(got, index), part(exact, index)));
}

/** The errors of some rows, from an odd one on, and of the products with `vectors` vectors. */
export async function matrixErrors(backend, sum, vectors = 3) {
  const xs = Array.from({ length: vectors }, (_, seed) => scattered(sum.columns, seed));
  const [got, exact] = [
    await backend.assemble(sum),
    await openJsBackend().assemble(sum, { tolerance: 1e-7 }),
  ];
  const count = sum.rows - 4;
  const errors = [relativeError(await got.readRows(3, count), await exact.readRows(3, count))];
  const expected = await exact.multiply(xs);
  for (const [v, y] of (await got.multiply(xs)).entries()) errors.push(relativeError(y, expected[v]));
  got.dispose();
  return errors;
}
