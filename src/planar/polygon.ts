import { InputError } from "../base/errors.js";

export type Point = readonly [x: number, y: number];

/** The corners of a simple polygon, anticlockwise. Edge i runs from corner i to the next. */
export type Polygon = readonly Point[];

/** The `index`-th corner, counting round and round. */
export function cornerAt(polygon: Polygon, index: number): Point {
  return polygon[((index % polygon.length) + polygon.length) % polygon.length];
}

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

/** The map to coordinates that start at `origin` and count in `unit`s. */
export function relativeTo(origin: Point, unit = 1): (point: Point) => Point {
  return ([x, y]) => [(x - origin[0]) / unit, (y - origin[1]) / unit];
}

export function between(a: Point, b: Point, t: number): Point {
  return [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
}

/** Twice the signed area of the triangle. */
export function turn(a: Point, b: Point, c: Point): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/** The point of the segment from a to b that is nearest to x. */
export function footOn(x: Point, a: Point, b: Point): Point {
  const t = ((x[0] - a[0]) * (b[0] - a[0]) + (x[1] - a[1]) * (b[1] - a[1])) / distance(a, b) ** 2;
  return between(a, b, Math.min(Math.max(t, 0), 1));
}

export function distanceToEdge(polygon: Polygon, edge: number, x: Point): number {
  return distance(x, footOn(x, polygon[edge], cornerAt(polygon, edge + 1)));
}

export function edgeLengths(polygon: Polygon): number[] {
  return polygon.map((corner, i) => distance(corner, cornerAt(polygon, i + 1)));
}

export function perimeterOf(polygon: Polygon): number {
  return edgeLengths(polygon).reduce((sum, length) => sum + length);
}

export function signedArea(polygon: Polygon): number {
  return polygon.reduce((sum, corner, i) => sum + turn(polygon[0], corner, cornerAt(polygon, i + 1)), 0) / 2;
}

export function diameterOf(polygon: Polygon): number {
  return polygon.reduce((most, a) => polygon.reduce((far, b) => Math.max(far, distance(a, b)), most), 0);
}

/** The angle inside the polygon, from 0 to 2π. */
export function angleAt(polygon: Polygon, index: number): number {
  const [before, at, after] = [-1, 0, 1].map((step) => cornerAt(polygon, index + step));
  const along = (at[0] - before[0]) * (after[0] - at[0]) + (at[1] - before[1]) * (after[1] - at[1]);
  return Math.PI - Math.atan2(turn(before, at, after), along);
}

/** The distance from a corner to the nearest edge that does not end at it. */
export function clearanceAt(polygon: Polygon, index: number): number {
  let least = Number.POSITIVE_INFINITY;
  for (let step = 1; step < polygon.length - 1; step++) {
    least = Math.min(least, distanceToEdge(polygon, (index + step) % polygon.length, polygon[index]));
  }
  return least;
}

/** The heights at which the boundary crosses the vertical line through x, ascending. */
export function crossings(polygon: Polygon, x: number): number[] {
  return polygon
    .flatMap((a, i) => {
      const b = cornerAt(polygon, i + 1);
      return a[0] <= x === b[0] <= x ? [] : [between(a, b, (x - a[0]) / (b[0] - a[0]))[1]];
    })
    .sort((a, b) => a - b);
}

export function encloses(polygon: Polygon, [x, y]: Point): boolean {
  return crossings(polygon, x).filter((height) => height < y).length % 2 === 1;
}

/** A point this many diameters from a boundary is on it, and is moved as far off it to be evaluated. */
export const SKIN = 1e-7;

/** The point if it lies on that side (1 is outside), moved clear of the boundary if it is on that. */
export function placeBeside(polygon: Polygon, point: Point, side: number, skin: number): Point | undefined {
  const gaps = polygon.map((_, edge) => distanceToEdge(polygon, edge, point));
  const edge = gaps.indexOf(Math.min(...gaps));
  if (gaps[edge] > skin) return encloses(polygon, point) === side < 0 ? point : undefined;
  const [from, to] = [polygon[edge], cornerAt(polygon, edge + 1)];
  const corner = [edge, edge + 1].find((index) => distance(cornerAt(polygon, index), point) < 100 * skin);
  // At a corner the way off is its bisector.
  const start = corner === undefined ? footOn(point, from, to) : cornerAt(polygon, corner);
  const [dx, dy] = relativeTo(corner === undefined ? from : start)(cornerAt(polygon, (corner ?? edge) + 1));
  const inward = Math.atan2(dy, dx) + (corner === undefined ? Math.PI : angleAt(polygon, corner)) / 2;
  return [start[0] - side * skin * Math.cos(inward), start[1] - side * skin * Math.sin(inward)];
}

export function describePoint(point: Point): string {
  return `(${point.map((x) => Number(x.toPrecision(8))).join(", ")})`;
}

/** Corners nearer than this many diameters to each other, or to an edge, count as touching. */
const TOUCHING = 1e-7;
const MOST_CORNERS = 2000;

/**
 * Checks that the points form a simple polygon, either way round, and turns it anticlockwise. A last point that
 * repeats the first only closes it. `edges` gives the number, from 0, that each edge had as given.
 */
export function checkPolygon(points: readonly Point[]): { polygon: Polygon; edges: number[] } {
  if (points.length > MOST_CORNERS) {
    throw new InputError(
      `polygon: ${points.length} corners are more than the limit of ${MOST_CORNERS}. Simplify it.`,
    );
  }
  const bad = points.findIndex((point) => point?.length !== 2 || !point.every(Number.isFinite));
  if (bad >= 0) throw new InputError(`polygon[${bad}] must be two finite numbers, [x, y].`);
  const diameter = diameterOf(points);
  if (diameter > 1e30 || (diameter > 0 && diameter < 1e-30)) {
    throw new InputError(`polygon: it is ${diameter.toPrecision(3)} across. Give it in a more fitting unit.`);
  }
  const slack = TOUCHING * diameter;
  const closed = points.length > 1 && distance(points[0], cornerAt(points, -1)) <= slack;
  const polygon = closed ? points.slice(0, -1) : points;
  if (polygon.length < 3)
    throw new InputError(`polygon: it needs at least 3 corners, and has ${polygon.length}.`);
  refuseContacts(polygon, slack);
  const edges = polygon.map((_, i) => i);
  if (signedArea(polygon) > 0) return { polygon, edges };
  return { polygon: polygon.map((_, i) => cornerAt(polygon, -i)), edges: edges.reverse() };
}

function refuseContacts(polygon: Polygon, slack: number): void {
  const edgeName = (i: number) => `the edge from polygon[${i}] to polygon[${(i + 1) % polygon.length}]`;
  polygon.forEach((a, i) => {
    const twin = polygon.findIndex((b) => distance(a, b) <= slack);
    if (twin < i) {
      throw new InputError(
        `polygon[${i}] repeats polygon[${twin}], ${describePoint(a)}. List each corner once.`,
      );
    }
  });
  polygon.forEach((a, i) => {
    const b = cornerAt(polygon, i + 1);
    for (let step = 1; step < polygon.length - 1; step++) {
      const j = (i + step) % polygon.length;
      const [c, d] = [polygon[j], cornerAt(polygon, j + 1)];
      if (distanceToEdge(polygon, j, a) <= slack) {
        throw new InputError(
          `polygon[${i}], ${describePoint(a)}, lies on ${edgeName(j)}. The outline must enclose an area without touching itself.`,
        );
      }
      const [from, to] = [turn(c, d, a), turn(c, d, b)];
      const apart = Math.min(Math.abs(from), Math.abs(to)) > slack * distance(c, d);
      if (apart && from * to < 0 && turn(a, b, c) * turn(a, b, d) < 0) {
        const place = describePoint(between(a, b, from / (from - to)));
        throw new InputError(
          `polygon: ${edgeName(i)} crosses ${edgeName(j)} at ${place}. List the corners in order round the outline.`,
        );
      }
    }
  });
}
