import { type Element, segment } from "./elements.js";
import { angleAt, between, clearanceAt, cornerAt, distance, type Point, type Polygon } from "./polygon.js";
import { stretch } from "./space.js";

export interface Spacing {
  longest: number;
  /** Points where the solution is singular, and how clear of each an element must stay, as a `stretch`. */
  singularities: readonly Point[];
  clear: number;
}

/** The straight way between two points, halved until every part keeps to the spacing. */
export function divideStraight(from: Point, to: Point, edge: number, spacing: Spacing): Element[] {
  const length = distance(from, to);
  const crowded = spacing.singularities.some(([x, y]) => stretch({ x, y }, from, to) < spacing.clear);
  const parts = crowded ? 2 : Math.ceil(length / spacing.longest - 1e-9);
  if (parts <= 1) return [segment(from, to, edge)];
  return Array.from({ length: parts }, (_, j) =>
    divideStraight(between(from, to, j / parts), between(from, to, (j + 1) / parts), edge, spacing),
  ).flat();
}

/** The point of an edge at a distance from its first corner, or if that is negative, from its last. */
export function alongEdge(polygon: Polygon, edge: number, offset: number): Point {
  const ends = [cornerAt(polygon, edge), cornerAt(polygon, edge + 1)];
  const [from, to] = offset < 0 ? ends.reverse() : ends;
  return between(from, to, Math.abs(offset) / distance(from, to));
}

const SHRINK = 0.2;

/**
 * Elements that shrink geometrically into each corner, by `levels(corner)` steps, and keep clear of the other
 * corners and of `sources`.
 */
export function gradePolygon(
  polygon: Polygon,
  options: { longest: number; levels(corner: number): number; sources?: readonly Point[] },
): Element[] {
  const { longest, levels, sources = [] } = options;
  const offsets = polygon.map((corner, i) => {
    const room = Math.min(clearanceAt(polygon, i), ...sources.map((source) => distance(source, corner)));
    return Array.from({ length: levels(i) + 1 }, (_, level) => Math.min(room / 2, longest) * SHRINK ** level);
  });
  const spacing = { longest, singularities: [...polygon, ...sources], clear: 1.45 };
  return polygon.flatMap((corner, edge) => {
    const next = (edge + 1) % polygon.length;
    const head = [corner, ...offsets[edge].map((offset) => alongEdge(polygon, edge, offset)).reverse()];
    const tail = [...offsets[next].map((offset) => alongEdge(polygon, edge, -offset)), polygon[next]];
    return [
      ...chain(head, edge),
      ...divideGap(cornerAt(head, -1), tail[0], edge, spacing),
      ...chain(tail, edge),
    ];
  });
}

export function chain(points: readonly Point[], edge: number): Element[] {
  return points.slice(1).map((point, j) => segment(points[j], point, edge));
}

/** `divideStraight` for what two corners leave of an edge, which may be nothing but rounding. */
export function divideGap(from: Point, to: Point, edge: number, spacing: Spacing): Element[] {
  const room = Math.min(...spacing.singularities.map((point) => distance(point, from)));
  return distance(from, to) < 1e-11 * room ? [] : divideStraight(from, to, edge, spacing);
}

/** How far a corner is from flat: 0 if it is, and 1 at a cusp. */
export function sharpness(polygon: Polygon, corner: number): number {
  return Math.abs(angleAt(polygon, corner) / Math.PI - 1);
}
