// This draws a level against angle and frequency: its colours, their contours, the axes and a key.
import type { AngleMap } from "../../output/report/data.js";
import { type Pen, type Point, type Size, stroke } from "./canvas.js";
import { colourAt, css, font, INK, MAP_STEPS } from "./colours.js";
import { type Grid, placeAmong, resample, traceContours } from "./contours.js";
import { angleTicks, degrees, hertzLabel, isLogarithmic, logTicks, tickLabel, ticksOf } from "./scale.js";

const MARGINS = { left: 58, right: 62, top: 26, bottom: 40 };
/** Unless a map says otherwise, its contours are this many decibels apart and it has this many bands. */
const STEP = 3;
const BANDS = 12;
/** The edge of a beam is this far below its axis. */
const BEAM_EDGE = -6;

/** A map's axes turn frequencies and angles into the page's pixels, and back. */
export interface Axes {
  corner: Point;
  width: number;
  height: number;
  logarithmic: boolean;
  x(frequency: number): number;
  y(angle: number): number;
  /** These give places among the map's frequencies and angles, as indices with fractions. */
  column(x: number): number;
  row(y: number): number;
}

export function axesOf({ frequencies, angles }: AngleMap, size: Size): Axes {
  const { left, right, top, bottom } = MARGINS;
  const [width, height] = [size.width - left - right, size.height - top - bottom].map((side) =>
    Math.max(2, side),
  );
  const logarithmic = isLogarithmic(frequencies);
  const warp = logarithmic ? Math.log : Number;
  const [low, high] = [frequencies[0], frequencies[frequencies.length - 1]].map(warp);
  const [first, last] = [angles[0], angles[angles.length - 1]];
  const x = (frequency: number): number => left + (width * (warp(frequency) - low)) / (high - low);
  const knots = frequencies.map(x);
  return {
    ...{ corner: [left, top], width, height, logarithmic, x },
    y: (angle) => top + (height * (last - angle)) / (last - first),
    column: (at) => placeAmong(knots, at),
    row: (at) => placeAmong(angles, last - ((at - top) * (last - first)) / height),
  };
}

/** The colours span `count` bands, each `step` wide, from `low` up. */
interface Bands {
  low: number;
  step: number;
  count: number;
}

/** A normalised map keeps one scale, so that two can be compared. */
function bandsOf(
  { levels, step = STEP, bands: count = BANDS, highest }: AngleMap,
  normalised: boolean,
): Bands {
  const most =
    highest ?? levels.filter(Number.isFinite).reduce((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY);
  const top = normalised || !Number.isFinite(most) ? 1 : Math.floor(most / step) + 1;
  return { low: (top - count) * step, step, count };
}

function fill(
  pen: Pen,
  { columns, rows, values }: Grid,
  { low, step, count }: Bands,
  { corner }: Axes,
): void {
  const palette = Array.from({ length: MAP_STEPS }, (_, shade) => [
    ...colourAt("level", shade / (MAP_STEPS - 1)).map((part) => 255 * part),
    255,
  ]);
  const image = new ImageData(columns, rows);
  for (let at = 0; at < values.length; at++) {
    const share = Math.min(1, Math.max(0, (values[at] - low) / (count * step)));
    if (!Number.isNaN(share)) image.data.set(palette[Math.round(share * (MAP_STEPS - 1))], 4 * at);
  }
  const canvas = new OffscreenCanvas(columns, rows);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  pen.drawImage(canvas, ...corner);
}

function drawField(pen: Pen, map: AngleMap, bands: Bands, axes: Axes, normalised: boolean): void {
  const [left, top] = axes.corner;
  const { low, step, count } = bands;
  // The grid's columns are angles, since those run fastest, and the picture's are frequencies.
  const columns = map.frequencies.length;
  const turned = map.levels.map((_, at) =>
    Math.max(low - step, map.levels[(at % columns) * map.angles.length + Math.floor(at / columns)]),
  );
  const grid = resample(
    { columns, rows: map.angles.length, values: turned },
    Array.from({ length: axes.width }, (_, pixel) => axes.column(left + pixel + 0.5)),
    Array.from({ length: axes.height }, (_, pixel) => axes.row(top + pixel + 0.5)),
  );
  Object.assign(pen, { fillStyle: INK.rule }).fillRect(left, top, axes.width, axes.height);
  fill(pen, grid, bands, axes);
  const [thin, thick] = [new Path2D(), new Path2D()];
  traceContours(grid, step, (level, from, to) => {
    // The axis itself is at 0 dB, so that contour would follow the rounding wherever the pattern is round.
    if (level <= low || level > low + count * step || (normalised && level === 0)) return;
    const path = normalised && level === BEAM_EDGE ? thick : thin;
    path.moveTo(left + from[0] + 0.5, top + from[1] + 0.5);
    path.lineTo(left + to[0] + 0.5, top + to[1] + 0.5);
  });
  Object.assign(pen, { strokeStyle: `${INK.text}70`, lineWidth: 0.8 }).stroke(thin);
  Object.assign(pen, { strokeStyle: INK.text, lineWidth: 1.6, lineCap: "round" }).stroke(thick);
}

function drawAxes(pen: Pen, { frequencies, angles, angleLabel }: AngleMap, axes: Axes): void {
  const { corner, width, height } = axes;
  const [left, top] = corner;
  const [low, high] = [frequencies[0], frequencies[frequencies.length - 1]];
  Object.assign(pen, { strokeStyle: `${INK.paper}40`, lineWidth: 1, fillStyle: INK.faint, font: font(11) });
  pen.textAlign = "center";
  for (const tick of axes.logarithmic ? logTicks(low, high) : ticksOf(low, high, width / 70)) {
    stroke(pen, [axes.x(tick), top], [axes.x(tick), top + height]);
    pen.fillText(hertzLabel(tick), axes.x(tick), top + height + 11);
  }
  const [first, last] = [angles[0], angles[angles.length - 1]];
  pen.textAlign = "right";
  for (const angle of angleTicks(first, last, height / 26)) {
    stroke(pen, [left, axes.y(angle)], [left + width, axes.y(angle)]);
    pen.fillText(degrees(angle), left - 5, axes.y(angle));
  }
  Object.assign(pen, { textAlign: "center", font: font(12) });
  pen.fillText("Frequency (Hz)", left + width / 2, top + height + 30);
  pen.save();
  pen.translate(9, top + height / 2);
  pen.rotate(-Math.PI / 2);
  pen.fillText(angleLabel, 0, 0, height + 40);
  pen.restore();
}

function drawKey(pen: Pen, bands: Bands, { corner, width, height }: Axes, normalised: boolean): void {
  const { low, step, count } = bands;
  const left = corner[0] + width + 12;
  const y = (band: number): number => corner[1] + height * (1 - band / count);
  const gradient = pen.createLinearGradient(0, y(0), 0, y(count));
  for (let stop = 0; stop <= 32; stop++) gradient.addColorStop(stop / 32, css(colourAt("level", stop / 32)));
  Object.assign(pen, { fillStyle: gradient }).fillRect(left, y(count), 12, height);
  Object.assign(pen, { fillStyle: INK.faint, strokeStyle: INK.text, font: font(11), textAlign: "left" });
  const every = Math.ceil((16 * count) / height);
  for (let band = 0; band <= count; band++) {
    const level = low + band * step;
    if (Math.round(level / step) % every === 0) pen.fillText(tickLabel(level), left + 18, y(band));
    const isEdge = normalised && level === BEAM_EDGE;
    pen.lineWidth = isEdge ? 1.6 : 0.6;
    stroke(pen, [left + (isEdge ? 0 : 9), y(band)], [left + 14, y(band)]);
  }
}

/** In a `normalised` map, the contour at the edge of the beam is drawn heavier. */
export function drawMap(pen: Pen, size: Size, map: AngleMap, normalised: boolean): void {
  const [axes, bands] = [axesOf(map, size), bandsOf(map, normalised)];
  Object.assign(pen, { fillStyle: INK.paper }).fillRect(0, 0, size.width, size.height);
  drawField(pen, map, bands, axes, normalised);
  drawAxes(pen, map, axes);
  drawKey(pen, bands, axes, normalised);
  Object.assign(pen, { fillStyle: INK.text, font: font(12), textAlign: "center" });
  pen.fillText(`${map.label}, ${map.name}`, axes.corner[0] + axes.width / 2, 10, size.width - 8);
}
