// The series against Gauss quadrature at equal accuracy. Each method gets the cheapest setting whose measured
// error is small enough, and quadrature is not charged for finding its pieces.
import { Integrator } from "../integrals/integrator.js";
import { chooseFor } from "../integrals/pieces.js";
import { addQuadrature } from "../integrals/quadrature.js";
import { RULE_COUNT, type TriangleRule, triangleRule } from "../integrals/rules.js";
import { addSeries } from "../integrals/series.js";
import { GRAD_L, GRAD_M, L, type LocalPoint, M, SUMS_LENGTH } from "../integrals/sums.js";
import type { Complex } from "../linalg/complex.js";
import { relativeError } from "../linalg/complex-array.js";
import { type ClockOptions, clock } from "./clock.js";
import type { MethodComparison, MethodCost } from "./record.js";

const HEIGHTS = [0.01, 0.1, 0.3, 1, 3, 10];
const ACCURACIES = [1e-4, 1e-8];

/** Equilateral, of radius 1, at 10 edges a wavelength. */
const PANEL = Float64Array.of(1, 0, -0.5, Math.sqrt(0.75), -0.5, -Math.sqrt(0.75));
const K: Complex = [(2 * Math.PI) / (10 * Math.sqrt(3)), 0];
const WAVE = { k: K, delay: 0 };
const POINTS = 12;
const PARTS = [L, M, GRAD_L, GRAD_M, SUMS_LENGTH];
/** A piece is quartered while the point is nearer than one of these, in its radii. */
const CLEARANCES = [0, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6];
/** Sweeps over the points in one timed run, so that the clock's own cost vanishes. */
const SWEEPS = 16;

/** Adds the integrals at the point of this index. */
type Method = (index: number, sums: Float64Array) => void;

/** A spiral over the panel and a little past its edges. */
function pointsAt(h: number): LocalPoint[] {
  return Array.from({ length: POINTS }, (_, index) => {
    const radius = Math.sqrt((index + 0.5) / POINTS);
    return { x: radius * Math.cos(2.4 * index), y: radius * Math.sin(2.4 * index), h };
  });
}

function exactAt(point: LocalPoint): Float64Array {
  const integrator = new Integrator(K, { tolerance: 1e-13 });
  integrator.add(PANEL, point, chooseFor(PANEL, point, integrator.quadrature));
  return integrator.sums;
}

/** The worst of L, M, ∇L and ∇M at any point. */
function errorOf(method: Method, exact: Float64Array[]): number {
  const errors = exact.flatMap((truth, index) => {
    const sums = new Float64Array(SUMS_LENGTH);
    method(index, sums);
    return PARTS.slice(1).map((end, part) =>
      relativeError(sums.slice(PARTS[part], end), truth.slice(PARTS[part], end)),
    );
  });
  return Math.max(...errors);
}

function piecesOf(
  triangle: Float64Array,
  radius: number,
  point: LocalPoint,
  clearance: number,
): Float64Array[] {
  const [ax, ay, bx, by, cx, cy] = triangle;
  const distance = Math.hypot(point.x - (ax + bx + cx) / 3, point.y - (ay + by + cy) / 3, point.h);
  if (distance >= clearance * radius) return [triangle];
  const ab = [(ax + bx) / 2, (ay + by) / 2];
  const bc = [(bx + cx) / 2, (by + cy) / 2];
  const ca = [(cx + ax) / 2, (cy + ay) / 2];
  return [
    [ax, ay, ...ab, ...ca],
    [bx, by, ...bc, ...ab],
    [cx, cy, ...ca, ...bc],
    [...ab, ...bc, ...ca],
  ].flatMap((quarter) => piecesOf(Float64Array.from(quarter), radius / 2, point, clearance));
}

/** Every rule on every subdivision, the fewest points first. */
function gaussMethods(points: LocalPoint[]): { method: Method; points: number }[] {
  const rules: TriangleRule[] = Array.from({ length: RULE_COUNT }, (_, index) => triangleRule(index));
  return CLEARANCES.flatMap((clearance) => {
    const pieces = points.map((point) => piecesOf(PANEL, 1, point, clearance));
    return rules.map((rule) => ({
      points: (pieces.flat().length * rule.points.length) / (3 * POINTS),
      method(index: number, sums: Float64Array): void {
        for (const piece of pieces[index]) addQuadrature(piece, points[index], rule, WAVE, sums);
      },
    }));
  }).sort((a, b) => a.points - b.points);
}

/** From the loosest tolerance down. */
function seriesMethods(points: LocalPoint[]): Method[] {
  return Array.from({ length: 28 }, (_, step) => {
    const options = { k: K, tolerance: 10 ** (-step / 2) };
    return (index, sums) => addSeries(PANEL, points[index], options, sums);
  });
}

async function costOf(method: Method, exact: Float64Array[], options: ClockOptions): Promise<MethodCost> {
  const sums = new Float64Array(SUMS_LENGTH);
  const sweep = async (): Promise<void> => {
    for (let index = 0; index < SWEEPS * POINTS; index++) method(index % POINTS, sums);
  };
  const { seconds } = await clock(sweep, { ...options, seconds: options.seconds / 4 });
  return { seconds: seconds / (SWEEPS * POINTS), error: errorOf(method, exact) };
}

export async function* compareMethods(options: ClockOptions): AsyncIterable<MethodComparison> {
  for (const accuracy of ACCURACIES) {
    for (const height of HEIGHTS) {
      const points = pointsAt(height);
      const exact = points.map(exactAt);
      const series = seriesMethods(points).find((method) => errorOf(method, exact) <= accuracy);
      const gauss = gaussMethods(points).find(({ method }) => errorOf(method, exact) <= accuracy);
      yield {
        height,
        accuracy,
        series: series ? await costOf(series, exact, options) : null,
        gauss: gauss ? { ...(await costOf(gauss.method, exact, options)), points: gauss.points } : null,
      };
    }
  }
}
