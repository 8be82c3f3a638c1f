// Dirichlet and Neumann problems of the plane, by a layer potential whose density is unknown.
import { checkChoice } from "../base/choice.js";
import { InputError } from "../base/errors.js";
import { type MemoryOptions, requireMemory } from "../base/memory.js";
import { pointsIn } from "../base/options.js";
import { abs, add, type Complex, type ComplexLike, checkedComplex, scale } from "../linalg/complex.js";
import { type ComplexArray, complexArray, entry, toPairs } from "../linalg/complex-array.js";
import { factorise } from "../linalg/lu.js";
import { rowsOf } from "./dense.js";
import { gaussRule, type Site, sitesOf, type Target } from "./elements.js";
import { greenFunction } from "./green.js";
import type { Mix } from "./kernels.js";
import { type PlanarMethod, schemeOf } from "./methods.js";
import { type Contour, contourOf, gradedEdge, type Outline, splitEvenly } from "./outline.js";
import { diameterOf, type Point } from "./polygon.js";
import type { Scheme } from "./scheme.js";

export interface PlanarOptions {
  outline: Outline;
  /** Default "nystrom". */
  method?: PlanarMethod;
  /** About how many unknowns. Default: 128 on a smooth curve or 96 a corner, and 12 more a wavelength. */
  size?: number;
}

export interface PlanarProblem extends PlanarOptions {
  /** The wavenumber. Default 0, Laplace's equation. */
  k?: ComplexLike;
  /** Default "exterior". */
  domain?: "exterior" | "interior";
  /** Whether `data` gives u or its derivative along the outward normal. */
  condition: "dirichlet" | "neumann";
  data(point: Point, normal: Point): ComplexLike;
  /** The potential that represents u. Default "combined", M − iηL, for waves outside; otherwise "single". */
  layer?: "single" | "double" | "combined";
}

export interface PlanarSolution {
  /** The number of unknowns. */
  size: number;
  /** u at points of the domain. Elsewhere it is only the value of the layer. */
  field(points: readonly Point[] | Float64Array): Complex[];
  /** The constant that `field` adds to the layer: in Laplace's exterior Dirichlet problem, u at infinity. */
  constant: Complex;
}

export function solvePlanar(problem: PlanarProblem): PlanarSolution {
  const { condition, domain = "exterior" } = problem;
  const k = checkedComplex(problem.k ?? 0, "k");
  if (k[0] < 0 || k[1] < 0)
    throw new InputError("k must have no negative part: waves go out and do not grow.");
  const steady = abs(k) === 0;
  const { layer = steady || domain === "interior" ? "single" : "combined" } = problem;
  checkChoice("condition", condition, ["dirichlet", "neumann"]);
  checkChoice("domain", domain, ["exterior", "interior"]);
  checkChoice("layer", layer, steady ? ["single", "double"] : ["single", "double", "combined"]);
  const { scheme, sites, diameter } = discretise(problem, k);
  const coupling = Math.max(abs(k), 1 / diameter);
  const mix: Mix = { single: { L: ONE }, double: { M: ONE }, combined: { M: ONE, L: scale(I, -coupling) } }[
    layer
  ];
  const side = domain === "exterior" ? 0.5 : -0.5;
  const neumann = condition === "neumann";
  if (neumann && mix.M && !scheme.hypersingular) {
    throw new InputError(
      `method "${problem.method}" cannot differentiate a double layer: set layer to "single".`,
    );
  }
  const data = ({ x, y, nx, ny }: Target) => checkedComplex(problem.data([x, y], [nx, ny]), "data");
  if (steady && neumann && (domain === "interior" || layer === "double")) requireBalance(sites, data);
  const green = greenFunction(k);
  const matrix = neumann
    ? scheme.matrix(green, { Lp: mix.L, Mp: mix.M }, scale(mix.L ?? ZERO, -side))
    : scheme.matrix(green, mix, scale(mix.M ?? ZERO, side));
  // Laplace's operators miss the constants, but for the two of the second kind that are invertible.
  const invertible = !steady || (neumann ? layer === "single" && side > 0 : layer === "double" && side < 0);
  const right = scheme.test(data);
  const solved = invertible
    ? { density: factorise(matrix, scheme.size).solve(right), constant: ZERO }
    : solveBordered(scheme, matrix, right, 0);
  const constant = neumann ? ZERO : solved.constant;
  const field = (points: readonly Point[] | Float64Array) =>
    toPairs(scheme.potential(green, mix, solved.density, pointsIn(points, 2) as Point[])).map((value) =>
      add(value, constant),
    );
  return { size: scheme.size, field, constant };
}

/** The logarithmic capacity e^{2πa}, where Lφ + a = 0 and ∫φ = 1. Where it is 1, L is singular. */
export function logarithmicCapacity(options: PlanarOptions): number {
  const { scheme } = discretise(options, ZERO);
  const matrix = scheme.matrix(greenFunction(ZERO), { L: ONE }, ZERO);
  return Math.exp(2 * Math.PI * solveBordered(scheme, matrix, complexArray(scheme.size), 1).constant[0]);
}

const ZERO: Complex = [0, 0];
const ONE: Complex = [1, 0];
const I: Complex = [0, 1];

/** A fine rule on the boundary, which does not depend on the method. */
function fineSites(contour: Contour): Site[] {
  const elements =
    "loop" in contour
      ? splitEvenly(contour.loop, 64)
      : contour.polygon.flatMap((_, edge) => splitEvenly(gradedEdge(contour.polygon, edge), 8));
  return sitesOf(elements, gaussRule(12));
}

/** Kress's splitting cancels like e^{Im k · diameter}. */
const MOST_DECAY = 20;

function discretise({ outline, method = "nystrom", size }: PlanarOptions, k: Complex) {
  const contour = contourOf(outline);
  const sites = fineSites(contour);
  const diameter = diameterOf(
    "loop" in contour ? sites.filter((_, i) => i % 6 === 0).map(({ x, y }) => [x, y]) : contour.polygon,
  );
  const wavelengths = (abs(k) * sites.reduce((sum, site) => sum + site.weight, 0)) / (2 * Math.PI);
  const count = size ?? Math.ceil(("loop" in contour ? 128 : 96 * contour.polygon.length) + 12 * wavelengths);
  if (!(Number.isInteger(count) && count >= 4))
    throw new InputError(`size must be a whole number from 4 up, not ${size}.`);
  requireUnknowns(count, "Lower size.");
  const splittable = k[1] * diameter < MOST_DECAY;
  return { scheme: schemeOf(contour, { method, size: count, splittable }), sites, diameter };
}

/** A larger system would take hours to factorise, whatever the memory. */
const MOST_BYTES = 2 ** 33;

/** Refuses a dense system that cannot fit, beside its factors and one more matrix. */
export function requireUnknowns(unknowns: number, cure: string, options: MemoryOptions = {}): void {
  const bytes = 48 * unknowns ** 2;
  if (!(bytes <= MOST_BYTES)) {
    throw new InputError(
      `${unknowns} unknowns need ${(bytes / 2 ** 30).toPrecision(3)} GiB, which is too much. ${cure}`,
    );
  }
  requireMemory(options, `A dense system of ${unknowns} unknowns`, bytes, cure);
}

function requireBalance(sites: Site[], data: (target: Target) => Complex): void {
  const fluxes = sites.map((site) => scale(data(site), site.weight));
  const net = abs(fluxes.reduce(add));
  if (net <= 1e-3 * fluxes.reduce((sum, flux) => sum + abs(flux), 0)) return;
  throw new InputError(
    `data must integrate to 0 in this Neumann problem, but the net flux is ${net.toPrecision(3)}.`,
  );
}

/** Solves A·density + constant = right, with the integral of the density equal to `charge`. */
function solveBordered(scheme: Scheme, matrix: ComplexArray, right: ComplexArray, charge: number) {
  const { size, integrals } = scheme;
  const bordered = complexArray((size + 1) ** 2);
  const rows = rowsOf(bordered);
  const ones = scheme.test(() => ONE);
  rowsOf(matrix).forEach((row, i) => {
    rows[i].set(row);
    rows[i].set(entry(ones, i), 2 * size);
    rows[size][2 * i] = integrals[i];
  });
  const x = factorise(bordered, size + 1).solve(Float64Array.from([...right, charge, 0]));
  return { density: x.subarray(0, 2 * size), constant: entry(x, size) };
}
