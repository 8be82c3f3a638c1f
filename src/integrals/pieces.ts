import { type PanelQuadrature, SPLIT } from "./panel-rules.js";
import type { LocalPoint } from "./sums.js";

/** Cuts the longest edge near its middle. The cut keeps clear of the point, where each half would be singular. */
function bisect(triangle: Float64Array, point: LocalPoint): Float64Array[] {
  const [[ax, ay, bx, by, cx, cy]] = [0, 2, 4]
    .map((first) => Array.from(triangle, (_, at) => triangle[(first + at) % 6]))
    .sort((p, q) => Math.hypot(q[2] - q[0], q[3] - q[1]) - Math.hypot(p[2] - p[0], p[3] - p[1]));
  const dx = point.x - cx;
  const dy = point.y - cy;
  const aim = (dx * (ay - cy) - dy * (ax - cx)) / (dx * (ay - by) - dy * (ax - bx));
  const t = Math.abs(aim - 0.5) < 0.1 ? 0.5 + (aim < 0.5 ? 0.15 : -0.15) : 0.5;
  const x = ax + t * (bx - ax);
  const y = ay + t * (by - ay);
  return [Float64Array.of(ax, ay, x, y, cx, cy), Float64Array.of(x, y, bx, by, cx, cy)];
}

/** The quadrature's choice for a polygon x₀, y₀, x₁, y₁, …, taken about the mean of its corners. */
export function chooseFor(polygon: Float64Array, point: LocalPoint, quadrature: PanelQuadrature): number {
  let x = 0;
  let y = 0;
  for (let at = 0; at < polygon.length; at += 2) {
    x += (2 * polygon[at]) / polygon.length;
    y += (2 * polygon[at + 1]) / polygon.length;
  }
  let radius = 0;
  for (let at = 0; at < polygon.length; at += 2) {
    radius = Math.max(radius, Math.hypot(polygon[at] - x, polygon[at + 1] - y));
  }
  return quadrature.choose(Math.hypot(point.x - x, point.y - y, point.h), radius);
}

/** Splits a triangle until the series or a rule serves each piece; `visit` gets SERIES or the rule's index. */
export function forEachPiece(
  triangle: Float64Array,
  point: LocalPoint,
  quadrature: PanelQuadrature,
  visit: (piece: Float64Array, choice: number) => void,
): void {
  const choice = chooseFor(triangle, point, quadrature);
  if (choice !== SPLIT) visit(triangle, choice);
  else for (const half of bisect(triangle, point)) forEachPiece(half, point, quadrature, visit);
}
