// Grades another program's collocation matrix: entry by entry against the panel integrals, on any mesh, and on a
// sphere against the exact eigenvalues too.
import type { BackendOptions } from "../backends/backend.js";
import type { OperatorName } from "../backends/term.js";
import { InputError } from "../base/errors.js";
import type { Control } from "../base/progress.js";
import { abs, type Complex, divide, multiply, subtract } from "../linalg/complex.js";
import {
  addScaled,
  type ComplexArray,
  complexArray,
  dot,
  entry,
  fromReals,
  norm,
  realParts,
} from "../linalg/complex-array.js";
import { factorise } from "../linalg/lu.js";
import { length, minus, type Vector3, vectorAt } from "../linalg/vector3.js";
import { formatNumber } from "../mesh/describe.js";
import { type Mesh, panelCount } from "../mesh/mesh.js";
import { type Panels, panelsOf } from "../mesh/panels.js";
import { assemble } from "../operators/assemble.js";
import { apply, rowsOf, transpose } from "../planar/dense.js";
import { sphereEigenvalues, sphericalHarmonic } from "../reference/index.js";
import type { Row } from "./row.js";

export interface MatrixOptions extends BackendOptions, Control {
  /** Of the matrix, for messages. */
  name: string;
  operator: OperatorName;
  k: Complex;
  /** The relative error that passes. */
  limit: number;
}

/** An array of any shape, in row-major order. */
export interface GivenMatrix {
  shape: number[];
  complex: boolean;
  data: Float64Array;
}

/** M and L′ vanish on a plane, so their errors are measured against this share of their jump at least. */
const FLOOR = 1e-3;
const ORDERS = [0, 1, 2, 3];

/** `hints` tell of a convention that would explain a miss. */
export async function gradeMatrix(mesh: Mesh, given: GivenMatrix, options: MatrixOptions) {
  const { operator, limit } = options;
  const size = panelCount(mesh);
  const theirs = checkedMatrix(given, size, options.name);
  // float32 would blur a tight limit.
  const { backend = limit < 1e-4 ? "js" : "wasm" } = options;
  const own = await assemble(mesh, {
    ...options,
    backend,
    tolerance: Math.min(1e-6, Math.max(limit / 100, 1e-12)),
  });
  const floor = operator === "M" || operator === "Lp" ? FLOOR : Number.MIN_VALUE;
  const entries = entryRows(theirs, own.data, { floor, limit });
  const rows = [...entries, ...eigenvalueRows(mesh, [theirs, own.data], options)];
  const missed = entries.some(({ error }) => error > limit);
  return { rows, hints: missed ? hintsFor(theirs, own.data, limit) : [], backend: own.backend };
}

function checkedMatrix({ shape, complex, data }: GivenMatrix, size: number, name: string): ComplexArray {
  if (shape.length !== 2 || shape.some((side) => side !== size)) {
    throw new InputError(
      `${name}: its shape is (${shape.join(", ")}), but the mesh has ${size} panels. It needs a row and a column for each.`,
    );
  }
  const matrix = complex ? data : fromReals(data);
  const bad = matrix.findIndex((part) => !Number.isFinite(part)) >> 1;
  if (bad >= 0)
    throw new InputError(`${name}: entry (${Math.floor(bad / size)}, ${bad % size}) is not a finite number.`);
  return matrix;
}

function entryRows(
  theirs: ComplexArray,
  own: ComplexArray,
  { floor, limit }: { floor: number; limit: number },
): Row[] {
  const ownRows = rowsOf(own);
  const total = { error: 0, size: 0 };
  const worst = { error: 0, row: 0, column: 0 };
  rowsOf(theirs).forEach((row, i) => {
    const exact = ownRows[i];
    let [error, size, largest, column] = [0, 0, 0, 0];
    for (let at = 0; at < row.length; at += 2) {
      const gap = (row[at] - exact[at]) ** 2 + (row[at + 1] - exact[at + 1]) ** 2;
      const squared = exact[at] ** 2 + exact[at + 1] ** 2;
      error += Math.sqrt(gap);
      size += Math.sqrt(squared);
      total.error += gap;
      total.size += squared;
      if (gap > largest) [largest, column] = [gap, at / 2];
    }
    error /= Math.max(size, floor);
    if (error > worst.error) Object.assign(worst, { error, row: i, column });
  });
  return [
    {
      name: "all entries, in the Frobenius norm",
      error: Math.sqrt(total.error) / Math.max(Math.sqrt(total.size), floor),
      limit,
    },
    {
      name: `the worst row, in the 1-norm: entry (${worst.row}, ${worst.column}) errs most`,
      error: worst.error,
      limit,
    },
  ];
}

/** The sphere through the vertices, by least squares, if they lie on it and the panels cover it. */
function sphereOf({ vertices }: Mesh, { areas }: Panels): { centre: Vector3; radius: number } | undefined {
  const start = vectorAt(vertices, 0);
  const points = Array.from({ length: vertices.length / 3 }, (_, i) => minus(vectorAt(vertices, i), start));
  // Each point x has 2x·c = |x|², since the first, at the origin, is on the sphere.
  const [normal, right] = [complexArray(9), complexArray(3)];
  for (const x of points) {
    for (let at = 0; at < 9; at++) normal[2 * at] += 2 * x[at % 3] * x[Math.floor(at / 3)];
    for (let i = 0; i < 3; i++) right[2 * i] += x[i] * length(x) ** 2;
  }
  const offset = vectorAt(realParts(factorise(normal, 3).solve(right)), 0);
  const radius = length(offset);
  const round = points.every((x) => Math.abs(length(minus(x, offset)) / radius - 1) < 1e-4);
  const cover = areas.reduce((sum, area) => sum + area) / (4 * Math.PI * radius ** 2);
  if (!(round && cover > 0.9 && cover < 1)) return undefined;
  return {
    centre: vectorAt(
      offset.map((part, axis) => part + start[axis]),
      0,
    ),
    radius,
  };
}

/** Flat panels cannot be exact, so the limit allows for the error that exact integrals leave on this mesh. */
function eigenvalueRows(mesh: Mesh, matrices: ComplexArray[], { operator, k, limit }: MatrixOptions): Row[] {
  const panels = panelsOf(mesh);
  const sphere = sphereOf(mesh, panels);
  if (!sphere) return [];
  const directions = panels.centres.map((part, at) => part - sphere.centre[at % 3]);
  const exact = ORDERS.map((order) => sphereEigenvalues({ order, k, radius: sphere.radius })[operator]);
  return ORDERS.map((order) => {
    const harmonic = sphericalHarmonic({ order }, directions);
    const weighted = harmonic.map((part, at) => part * panels.areas[at >> 1]);
    // An eigenvalue may vanish.
    const size = Math.max(abs(exact[order]), ...exact.map((value) => abs(value) / 5));
    const [error, own] = matrices.map((matrix) => {
      const quotient = divide(dot(weighted, apply(rowsOf(matrix), harmonic)), dot(weighted, harmonic));
      return abs(subtract(quotient, exact[order])) / size;
    });
    const name = `exact eigenvalue on the sphere of radius ${formatNumber(sphere.radius)}, l = ${order}`;
    return { name, error, limit: 1.25 * own + 5 * limit };
  });
}

const VARIANTS = [
  { conjugated: false, transposed: false, name: "the operator" },
  { conjugated: true, transposed: false, name: "the conjugate of the operator (the time factor e^{+iωt})" },
  { conjugated: false, transposed: true, name: "the transpose of the operator" },
  { conjugated: true, transposed: true, name: "the conjugate transpose of the operator" },
];

/** Fits c·variant + d·I to the given matrix. */
function hintsFor(theirs: ComplexArray, own: ComplexArray, limit: number): string[] {
  const size = Math.sqrt(own.length / 2);
  const inWords = ([re, im]: Complex) =>
    Math.abs(im) < 1e-3 * Math.abs(re)
      ? formatNumber(re)
      : `(${formatNumber(re)} ${im < 0 ? "−" : "+"} ${formatNumber(Math.abs(im))}i)`;
  const diagonalOf = (matrix: ComplexArray) =>
    complexArray(size).map((_, at) => matrix[2 * (at >> 1) * (size + 1) + (at & 1)]);
  for (const { conjugated, transposed, name } of VARIANTS) {
    const variant = (transposed ? transpose(own) : own).map((part, at) =>
      conjugated && at % 2 ? -part : part,
    );
    const diagonal = diagonalOf(variant);
    for (let i = 0; i < size; i++) variant.fill(0, 2 * i * (size + 1), 2 * i * (size + 1) + 2);
    const factor = divide(dot(variant, theirs), dot(variant, variant));
    const misfit = theirs.slice();
    addScaled(misfit, multiply(factor, [-1, 0]), variant);
    const rest = diagonalOf(misfit);
    for (let i = 0; i < size; i++) misfit.fill(0, 2 * i * (size + 1), 2 * i * (size + 1) + 2);
    if (!(norm(misfit) < limit * abs(factor) * norm(variant))) continue;
    addScaled(rest, multiply(factor, [-1, 0]), diagonal);
    const shift = entry(rest, 0);
    const times = abs(subtract(factor, [1, 0])) > limit ? `${inWords(factor)} times ` : "";
    if (norm(rest) <= limit * norm(theirs))
      return times || conjugated || transposed ? [`The matrix is ${times}${name}.`] : [];
    addScaled(rest, multiply(shift, [-1, 0]), complexArray(size, [1, 0]));
    return norm(rest) <= limit * norm(theirs)
      ? [`The matrix is ${times}${name}, plus ${inWords(shift)} times the identity. Leave the jump out.`]
      : [`The matrix is ${times}${name}, but for its diagonal.`];
  }
  return [];
}
