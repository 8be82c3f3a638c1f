// What is drawn flat over the 3D view: axes, sources, faults, the legend and the caption.
import { inner, length, minus, plus, times, type Vector3, vectorAt } from "../../linalg/vector3.js";
import type { Bounds } from "../../mesh/measure.js";
import { circle, type Pen, type Point, type Size, stroke } from "./canvas.js";
import { colourAt, css, font, STAGE } from "./colours.js";
import { type Scale, tickLabel, ticksOf } from "./scale.js";
import type { Content } from "./stage.js";

export interface Sheet extends Size {
  pen: Pen;
  /** This unit vector points to the viewer. */
  towards: Vector3;
  project(point: Vector3): Point;
}

const LEGEND = { width: 12, right: 64, longest: 240 };
const MOST_SOURCES = 24;
const TICK_SPACING = 52;
/** The width that the caption leaves to the buttons beside it. */
const BUTTONS = 280;

const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
const moved = ([x, y]: Point, [dx, dy]: Point, by: number): Point => [x + by * dx, y + by * dy];

export function drawOverlay(sheet: Sheet, content: Content, bounds: Bounds): void {
  const { pen } = sheet;
  pen.font = font(11);
  for (let axis = 0; axis < 3; axis++) drawAxis(sheet, bounds, axis);
  drawPoints(sheet, content);
  drawSources(sheet, content, bounds);
  drawSpeaker(sheet, content, bounds);
  drawFaults(sheet, content);
  if (content.scale) drawLegend(sheet, content.scale);
  Object.assign(pen, { font: font(13, 500), textAlign: "left", fillStyle: STAGE.text });
  outlined(pen, shortened(pen, content.caption, sheet.width - (sheet.width > 640 ? BUTTONS : 32)), [16, 22]);
}

function shortened(pen: Pen, text: string, room: number): string {
  const { width } = pen.measureText(text);
  return width > room ? `${text.slice(0, Math.floor((text.length * room) / width) - 2)}…` : text;
}

/** Text that can be read over any colour. */
function outlined(pen: Pen, text: string, [x, y]: Point): void {
  Object.assign(pen, { strokeStyle: STAGE.ground, lineWidth: 3 });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

/** On the edge of the box that lies furthest out, below it or to its left. An axis seen end on is left out. */
function drawAxis({ pen, project }: Sheet, { low, high }: Bounds, axis: number): void {
  const [start, end] = [project(low), project(low.with(axis, high[axis]) as Vector3)];
  const span = distance(start, end);
  if (span < 30) return;
  const across: Point = [(start[1] - end[1]) / span, (end[0] - start[0]) / span];
  const outward = moved([0, 0], across, Math.sign(Math.abs(across[1]) > 0.05 ? across[1] : -across[0]));
  const reach = (corner: Vector3): number =>
    project(corner).reduce((sum, part, index) => sum + part * outward[index], 0);
  const corner = [0, 1, 2, 3, 4, 5, 6, 7]
    .map((bits) => low.map((value, index) => ((bits >> index) & 1 ? high[index] : value)) as Vector3)
    .reduce((best, each) => (reach(each) > reach(best) ? each : best));
  const at = (value: number, offset: number): Point =>
    moved(project(corner.with(axis, value) as Vector3), outward, 6 + offset);
  Object.assign(pen, { strokeStyle: STAGE.faint, fillStyle: STAGE.faint, lineWidth: 1, textAlign: "center" });
  stroke(pen, at(low[axis], 0), at(high[axis], 0));
  let widest = 0;
  for (const tick of ticksOf(low[axis], high[axis], Math.min(10, Math.max(2, span / TICK_SPACING)))) {
    const depth = Math.abs(outward[0]) * pen.measureText(tickLabel(tick)).width + Math.abs(outward[1]) * 11;
    stroke(pen, at(tick, 0), at(tick, 4));
    pen.fillText(tickLabel(tick), ...at(tick, 8 + depth / 2));
    widest = Math.max(widest, depth);
  }
  pen.fillStyle = STAGE.text;
  pen.fillText(
    `${"xyz"[axis]} (m)`,
    ...at((low[axis] + high[axis]) / 2, 19 + widest + 10 * Math.abs(outward[0])),
  );
}

function drawPoints({ pen, project }: Sheet, { scene }: Content): void {
  Object.assign(pen, { fillStyle: STAGE.text, strokeStyle: STAGE.ground, lineWidth: 1.5 });
  for (const point of scene.points) {
    circle(pen, project(point), 3.5);
    pen.fill();
    pen.stroke();
  }
}

/** A point source is a ring; a plane wave is an arrow on the side from which it comes. */
function drawSources(
  { pen, project, towards }: Sheet,
  { scene, picture }: Content,
  { low, high }: Bounds,
): void {
  const sources = picture
    ? scene.sources.slice(picture.source, picture.source + 1)
    : scene.sources.slice(0, MOST_SOURCES);
  const [centre, half] = [times(plus(low, high), 0.5), times(minus(high, low), 0.5)];
  for (const source of sources.flatMap((each) => (each.type === "together" ? each.sources : [each]))) {
    pen.beginPath();
    if (source.type !== "plane") {
      circle(pen, project(source.position), 6);
      if ("direction" in source) {
        const ahead = plus(source.position, times(source.direction, 0.17 * length(half)));
        traceArrow(pen, project(source.position), project(ahead));
      }
    } else {
      const { direction } = source;
      const edge = Math.min(
        ...half.map((size, axis) => Math.max(size, 0.1 * length(half)) / Math.abs(direction[axis])),
      );
      const near = picture?.slices.length ? edge - 0.2 * length(half) : edge + 0.06 * length(half);
      const [tail, tip] = [near + 0.17 * length(half), near].map((back) =>
        project(minus(centre, times(direction, back))),
      );
      traceArrow(pen, tail, tip);
    }
    for (const [strokeStyle, lineWidth] of [
      [STAGE.ground, 5],
      [STAGE.source, 2],
    ])
      Object.assign(pen, { strokeStyle, lineWidth }).stroke();
    if (source.type === "point" && source.name && !picture) {
      Object.assign(pen, { fillStyle: STAGE.source, font: font(12, 600), textAlign: "center" });
      // A ring shows through the body, so the far ear could be taken for the near one.
      // Its name goes below the ring, since the two rings coincide when a head is seen from the side.
      const isFar = inner(minus(source.position, scene.origin), towards) < -0.1 * length(half);
      outlined(
        pen,
        isFar ? `${source.name} (far side)` : source.name,
        moved(project(source.position), [0, isFar ? 1 : -1], 16),
      );
    }
  }
}

/** Without these, a user could not tell that the horizontal circle is not the one that was meant. */
function drawSpeaker({ pen, project }: Sheet, { speaker }: Content, { low, high }: Bounds): void {
  if (!speaker) return;
  const tail = project(speaker.origin);
  Object.assign(pen, { fillStyle: STAGE.source, font: font(12, 600), textAlign: "center" });
  const strokeTwice = (): void => {
    Object.assign(pen, { strokeStyle: STAGE.ground, lineWidth: 5 }).stroke();
    Object.assign(pen, { strokeStyle: STAGE.source, lineWidth: 2 }).stroke();
  };
  for (const way of ["front", "up"] as const) {
    const tip = project(plus(speaker.origin, times(speaker[way], 0.25 * length(minus(high, low)))));
    pen.beginPath();
    traceArrow(pen, tail, tip);
    strokeTwice();
    outlined(pen, way, moved(tip, [0, tip[1] < tail[1] ? -1 : 1], 12));
  }
  for (const { name, at } of speaker.ports) {
    circle(pen, project(at), 3);
    strokeTwice();
    outlined(pen, name, moved(project(at), [0, 1], 14));
  }
}

function traceArrow(pen: Pen, tail: Point, tip: Point): void {
  if (distance(tail, tip) < 4) return;
  const heading = Math.atan2(tip[1] - tail[1], tip[0] - tail[0]);
  const barb = (turn: number): Point => moved(tip, [Math.cos(heading + turn), Math.sin(heading + turn)], -9);
  pen.moveTo(...tail);
  pen.lineTo(...tip);
  pen.moveTo(...barb(0.45));
  pen.lineTo(...tip);
  pen.lineTo(...barb(-0.45));
}

/** They show through the body, or one on its far side would be missed. */
function drawFaults({ pen, project }: Sheet, { faults }: Content): void {
  if (!faults) return;
  pen.beginPath();
  for (let end = 0; 3 * end < faults.edges.length; end++)
    pen[end % 2 ? "lineTo" : "moveTo"](...project(vectorAt(faults.edges, end)));
  Object.assign(pen, {
    strokeStyle: STAGE.fault,
    lineWidth: 2.5,
    font: font(11, 700),
    textAlign: "center",
  }).stroke();
  faults.places.forEach((place, index) => {
    const foot = project(place);
    const head = moved(foot, [1, -1.4], 16);
    stroke(pen, foot, head);
    circle(pen, head, 10);
    Object.assign(pen, { fillStyle: STAGE.fault }).fill();
    Object.assign(pen, { fillStyle: STAGE.ground }).fillText(String(index + 1), head[0], head[1] + 0.5);
  });
}

/** Pointed ends say that values beyond the range take the colour of its end. */
function drawLegend({ pen, width, height }: Sheet, { quantity, label, low, high, ticks }: Scale): void {
  const tall = Math.min(LEGEND.longest, height - 130);
  const [left, top] = [width - LEGEND.right, (height - tall) / 2];
  const [right, bottom, middle] = [left + LEGEND.width, top + tall, left + LEGEND.width / 2];
  const gradient = pen.createLinearGradient(0, bottom, 0, top);
  for (let step = 0; step <= 64; step++) gradient.addColorStop(step / 64, css(colourAt(quantity, step / 64)));
  const point = quantity === "phase" ? 0 : 8;
  Object.assign(pen, { fillStyle: gradient, strokeStyle: STAGE.faint, lineWidth: 1 });
  stroke(
    pen,
    [left, top],
    [middle, top - point],
    [right, top],
    [right, bottom],
    [middle, bottom + point],
    [left, bottom],
    [left, top],
  );
  pen.fill();
  Object.assign(pen, { fillStyle: STAGE.text, font: font(11), textAlign: "left" });
  for (const tick of ticks) {
    const y = bottom - (tall * (tick - low)) / (high - low);
    stroke(Object.assign(pen, { strokeStyle: STAGE.faint, lineWidth: 1 }), [right, y], [right + 3, y]);
    outlined(pen, tickLabel(tick), [right + 6, y]);
  }
  pen.save();
  pen.translate(left - 13, height / 2);
  pen.rotate(-Math.PI / 2);
  outlined(Object.assign(pen, { textAlign: "center", font: font(12) }), label, [0, 0]);
  pen.restore();
}
