// The methods of the plane: their orders, Calderón's identities, the jump relations, and scattering by a circle.
import { add, type Complex, multiply, scale } from "../linalg/complex.js";
import { addScaled, entry, fromPairs, relativeError } from "../linalg/complex-array.js";
import { apply, rowsOf } from "../planar/dense.js";
import { collocation } from "../planar/element-schemes.js";
import { gaussRule, offBoundary, sitesOf, type Target } from "../planar/elements.js";
import { greenFunction } from "../planar/green.js";
import { aim, type Mix, mixedKernel } from "../planar/kernels.js";
import type { PlanarMethod } from "../planar/methods.js";
import { contourOf, splitEvenly } from "../planar/outline.js";
import type { Point } from "../planar/polygon.js";
import { logarithmicCapacity, solvePlanar } from "../planar/problems.js";
import { solveSection } from "../planar/section/index.js";
import { Space } from "../planar/space.js";
import { circleScattering } from "../reference/index.js";
import { cornersOf } from "./modes.js";
import { fallingRow, orderOf, type Row, type Suite, type SuiteContext } from "./row.js";

const ONE: Complex = [1, 0];
const ZERO: Complex = [0, 0];

/** A smooth curve with no symmetry, round the origin. */
function curve(t: number): Point {
  const angle = 2 * Math.PI * t;
  return [Math.cos(angle) + 0.15 * Math.cos(2 * angle), 0.7 * Math.sin(angle) + 0.1 * Math.cos(2 * angle)];
}

const POINTS = cornersOf(2, 1, -1.5, 1.5, 0.3, -2);

/** Of the field away from the boundary. Nyström's error falls faster than any power. */
const ORDERS: [method: PlanarMethod, order: number, size: number][] = [
  ["collocation", 3, 32],
  ["quadrature", 3, 32],
  ["galerkin-constant", 3, 32],
  ["galerkin-linear", 5, 24],
  ["nystrom", 8, 20],
];

/** The field of a unit source, or with `Lp` its derivative along the target's normal. */
function sourceField(k: Complex, source: Point, mix: Mix): (target: Target) => Complex {
  const kernel = mixedKernel(greenFunction(k), mix);
  const [offset, out] = [new Float64Array(4), new Float64Array(2)];
  return (target) => {
    kernel(target, aim(offset, target, offBoundary(source)), out);
    return entry(out, 0);
  };
}

function* orderRows(k: number): Iterable<Row> {
  // A source and a sink, so that Laplace's field is bounded.
  const [source, sink] = cornersOf(0.3, 0.1, -0.2, -0.1).map((at) => sourceField([k, 0], at, { L: ONE }));
  const exact = (point: Point) => add(source(offBoundary(point)), scale(sink(offBoundary(point)), -1));
  for (const [method, order, size] of ORDERS) {
    const [coarse, fine] = [size, 2 * size].map((count) => {
      const { field } = solvePlanar({
        outline: { curve },
        method,
        size: count,
        k,
        condition: "dirichlet",
        layer: "single",
        data: exact,
      });
      return relativeError(fromPairs(field(POINTS)), fromPairs(POINTS.map(exact)));
    });
    const name = `2D ${k ? `Helmholtz, k = ${k}` : "Laplace"}, ${method}, ${2 * size} unknowns: field`;
    yield { name, error: fine, limit: 1e-3, order: orderOf(coarse, fine), leastOrder: order - 0.2 };
  }
}

/** The residuals for a field that is regular inside, on elements of two nodes. */
function identityResiduals(count: number): Record<string, number> {
  const green = greenFunction([2, 0]);
  const contour = contourOf({ curve });
  const elements = "loop" in contour ? splitEvenly(contour.loop, count) : [];
  const scheme = collocation(elements, 2);
  const [p, q] = [{ L: ONE }, { Lp: ONE }].map((mix) => scheme.test(sourceField(green.k, [2, 1], mix)));
  const times = (mix: Mix, jump: Complex, x: Float64Array) =>
    apply(rowsOf(scheme.matrix(green, mix, jump)), x);
  const space = new Space(elements, 2);
  /** How far the difference across the boundary is from the density. */
  const jumpError = (mix: Mix, sign: number) => {
    const integrate = space.integrator(green, mix);
    const rows = sitesOf(elements, gaussRule(2)).map(({ x, y, nx, ny, weight }) => {
      const [outer, inner] = [weight, -weight].map((step) => {
        const row = new Float64Array(p.length);
        integrate({ x: x + step * nx, y: y + step * ny, nx, ny }, row);
        return row;
      });
      addScaled(outer, [-1, 0], inner);
      return outer.map((part) => sign * part);
    });
    return relativeError(apply(rows, p), p);
  };
  return {
    "Calderón, (½ + M) p = L q": relativeError(times({ M: ONE }, [0.5, 0], p), times({ L: ONE }, ZERO, q)),
    "Calderón, (L′ − ½) q = M′ p": relativeError(
      times({ Mp: ONE }, ZERO, p),
      times({ Lp: ONE }, [-0.5, 0], q),
    ),
    "jump of the double layer": jumpError({ M: ONE }, 1),
    "jump of the single layer's slope": jumpError({ Lp: ONE }, -1),
  };
}

/** The first zeros of J₀, J₁, J₂, J₁′ and J₂′, at which the inside of a unit circle resonates. */
const RESONANCES = [
  2.404825557695773, 3.831705970207512, 5.135622301840683, 1.841183781340659, 3.05423692822714,
];

async function* circleRows(type: "soft" | "rigid", context: SuiteContext): AsyncIterable<Row> {
  const circle = { radius: 1 };
  const band = context.full ? Array.from({ length: 40 }, (_, j) => 0.5 * (j + 1)) : [];
  const wavenumbers = [...RESONANCES, ...band];
  const source = { type: "plane", direction: [1, 0] } as const;
  const exact = wavenumbers.map((k) => circleScattering({ k, source, boundary: { type } }).pressure(POINTS));
  const layered = wavenumbers.map((k, i) => {
    const wave = ([x]: Point): Complex => [Math.cos(k * x), Math.sin(k * x)];
    const { field } = solvePlanar({
      ...{
        outline: { circle },
        k,
        size: Math.ceil(32 + 6 * k),
        condition: type === "soft" ? "dirichlet" : "neumann",
      },
      data: (point, [nx]) => multiply(type === "soft" ? [-1, 0] : [0, -k * nx], wave(point)),
    });
    return relativeError(fromPairs(field(POINTS).map((p, j) => add(p, wave(POINTS[j])))), exact[i]);
  });
  const name = `${type} circle at ${wavenumbers.length} ka, its resonances among them`;
  yield { name: `${name}: Nyström`, error: Math.max(...layered), limit: 1e-8 };
  const given = {
    circle,
    medium: { speed: 2 * Math.PI, density: 1 },
    frequencies: wavenumbers,
    sources: [source],
    points: POINTS,
  };
  const { results } = await solveSection({ ...given, boundary: { default: { type } } }, context);
  const errors = results.map(({ points }, i) => relativeError(points.flat() as number[], exact[i]));
  yield { name: `${name}: as a case`, error: Math.max(...errors), limit: 1e-8 };
}

/** Γ(¼)²/4π^{3/2}. */
const SQUARE_CAPACITY = 3.625609908221908 ** 2 / (4 * Math.PI ** 1.5);

async function* rows(context: SuiteContext): AsyncIterable<Row> {
  for (const k of [0, 2]) yield* orderRows(k);
  const [coarse, fine] = [32, 64].map(identityResiduals);
  for (const name of Object.keys(fine)) yield fallingRow(`2D ${name}, 64 elements`, coarse[name], fine[name]);
  const square = logarithmicCapacity({ outline: { polygon: cornersOf(0, 0, 1, 0, 1, 1, 0, 1) } });
  yield {
    name: "logarithmic capacity of the unit square",
    error: Math.abs(square / SQUARE_CAPACITY - 1),
    limit: 1e-7,
  };
  yield* circleRows("soft", context);
  yield* circleRows("rigid", context);
}

export const planarSuite: Suite = { name: "planar", perBackend: false, run: rows };
