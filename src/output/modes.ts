// The mode shapes of a polygon, as a table and as a picture.
import type { Modes } from "../planar/modes/case.js";
import type { PlanarPointSet } from "../planar/places.js";
import type { Point, Polygon } from "../planar/polygon.js";

/** Cells along the longer side of a picture, and across it at least. */
const CELLS = 64;
const FEWEST_CELLS = 12;
/** Shades of each sign. */
const SHADES = 12;
/** In pixels. */
const SIDE = 192;
const MARGIN = 28;
const COLUMNS = 4;

function boxOf(polygon: Polygon): { low: number[]; size: number[]; longer: number } {
  const [low, high] = [Math.min, Math.max].map((pick) =>
    [0, 1].map((axis) => polygon.reduce((most, corner) => pick(most, corner[axis]), polygon[0]?.[axis] ?? 0)),
  );
  const size = high.map((end, axis) => end - low[axis]);
  return { low, size, longer: Math.max(...size) || 1 };
}

/** The middles of the cells that cover a polygon. */
export function pictureGrid(polygon: Polygon): PlanarPointSet & { type: "plane" } {
  const { low, size, longer } = boxOf(polygon);
  const [across, up] = size.map((side) => Math.max(FEWEST_CELLS, Math.round((CELLS * side) / longer)));
  const [dx, dy] = [size[0] / across, size[1] / up];
  const origin: Point = [low[0] + dx / 2, low[1] + dy / 2];
  return { type: "plane", origin, u: [size[0] - dx, 0], v: [0, size[1] - dy], count: [across, up] };
}

function shapesOf({ modes }: Modes): { k: number; values: (number | null)[] }[] {
  return modes.flatMap(({ k, shapes = [] }) => shapes.map((values) => ({ k, values })));
}

/** A row for each shape and each point inside the polygon. */
export function* shapesCsv(result: Modes): Generator<string> {
  yield "shape,k,x,y,value\r\n";
  for (const [shape, { k, values }] of shapesOf(result).entries()) {
    for (const [point, value] of values.entries()) {
      if (value !== null) yield `${shape},${k},${result.positions?.[point]},${value}\r\n`;
    }
  }
}

/** Every shape, from its values on `pictureGrid`: red above zero and blue below. */
export function* shapesSvg(polygon: Polygon, result: Modes): Generator<string> {
  const { low, size, longer } = boxOf(polygon);
  const [across, up] = pictureGrid(polygon).count;
  const [width, height] = size.map((side) => (SIDE * side) / longer);
  const pixel = ([x, y]: Point) =>
    [(x - low[0]) / longer, (size[1] - y + low[1]) / longer].map((t) => (SIDE * t).toFixed(2));
  const shapes = shapesOf(result);
  const page = [COLUMNS * (SIDE + MARGIN), Math.ceil(shapes.length / COLUMNS) * (height + 2 * MARGIN)].map(
    (side) => side + MARGIN,
  );
  yield `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${page.join(" ")}" font-family="sans-serif" font-size="13">\n`;
  yield `<defs><polygon id="outline" points="${polygon.map(pixel).join(" ")}"/>`;
  yield '<clipPath id="inside"><use href="#outline"/></clipPath></defs><rect width="100%" height="100%" fill="white"/>\n';
  for (const [index, { k, values }] of shapes.entries()) {
    const [left, top] = [
      (index % COLUMNS) * (SIDE + MARGIN),
      Math.floor(index / COLUMNS) * (height + 2 * MARGIN),
    ];
    yield `<g transform="translate(${left + MARGIN} ${top + MARGIN})"><g clip-path="url(#inside)">`;
    yield `<g transform="translate(0 ${height}) scale(${width / across} ${-height / up})" shape-rendering="crispEdges">`;
    yield* shadedCells(values, across);
    yield `</g></g><use href="#outline" fill="none" stroke="black"/><text y="${height + 18}">k = ${k.toPrecision(7)}</text></g>\n`;
  }
  yield "</svg>\n";
}

/** One path for each shade. A cell whose middle is outside borrows from a neighbour, and the outline clips it. */
function* shadedCells(values: (number | null)[], across: number): Generator<string> {
  const peak = values.reduce<number>((most, value) => Math.max(most, Math.abs(value ?? 0)), Number.MIN_VALUE);
  const paths = new Map<number, string>();
  values.forEach((own, cell) => {
    const [i, j] = [cell % across, Math.floor(cell / across)];
    const sideways = (i > 0 ? values[cell - 1] : null) ?? (i + 1 < across ? values[cell + 1] : null);
    const shade = Math.round(
      (SHADES * (own ?? sideways ?? values[cell - across] ?? values[cell + across] ?? 0)) / peak,
    );
    if (shade !== 0) paths.set(shade, `${paths.get(shade) ?? ""}M${i} ${j}h1v1h-1z`);
  });
  for (const [shade, path] of paths) {
    yield `<path fill="${shade > 0 ? "#d55e00" : "#0072b2"}" fill-opacity="${(Math.abs(shade) / SHADES).toFixed(2)}" d="${path}"/>`;
  }
}
