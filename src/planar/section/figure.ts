// The geometry of a cross-section. Its coordinates start at a point of the body, so that tiny panels keep their digits.
import { InputError } from "../../base/errors.js";
import type { Target } from "../elements.js";
import {
  checkPolygon,
  cornerAt,
  diameterOf,
  type Point,
  type Polygon,
  placeBeside,
  relativeTo,
  SKIN,
} from "../polygon.js";
import type { SectionCase } from "./case.js";

export interface Mirror {
  axis: 0 | 1;
  at: number;
  /** Of an image: 1 in a rigid plane, −1 in a soft one. */
  sign: number;
  /** 1 if the body lies where the coordinate exceeds `at`, otherwise −1. */
  side: number;
}

export interface Figure {
  origin: Point;
  diameter: number;
  /** Absent for a circle, which lies about the origin and has one edge. */
  polygon?: Polygon;
  /** For each edge: its number in the case, and the mirror that it lies in, where no sound reaches it. */
  edges: { number: number; mirror?: Mirror }[];
  mirrors: Mirror[];
}

export function figureOf({ polygon: corners, circle, planes = [] }: SectionCase): Figure {
  const checked = corners && checkPolygon(corners);
  const origin = checked?.polygon[0] ?? circle?.centre ?? [0, 0];
  const polygon = checked?.polygon.map(relativeTo(origin));
  const diameter = polygon ? diameterOf(polygon) : 2 * (circle?.radius ?? 0);
  const slack = SKIN * diameter;
  const mirrors = planes.map(({ axis: name, at: given = 0, type }, index): Mirror => {
    if (index > 0 && name === planes[0].axis) {
      throw new InputError(
        `planes[${index}]: two planes across ${name} would give endless images. Keep one.`,
      );
    }
    const axis = name === "x" ? 0 : 1;
    const at = given - origin[axis];
    // A circle must stay clear of the plane.
    const extent =
      polygon?.map((corner) => corner[axis]) ?? [-1, 1].map((way) => way * (diameter / 2 + 9 * slack));
    const side = [1, -1].find((way) => extent.every((place) => way * (place - at) >= -slack));
    if (side) return { axis, at, side, sign: type === "soft" ? -1 : 1 };
    throw new InputError(
      `planes[${index}]: the line ${name} = ${given} ${polygon ? "cuts the polygon" : "meets the circle"}. ` +
        "Keep the body to one side; a polygon may stand on it.",
    );
  });
  const mirrorAt = (point: Point) => mirrors.filter(({ axis, at }) => Math.abs(point[axis] - at) <= slack);
  const snapped = polygon?.map((corner) =>
    mirrorAt(corner).reduce((point, { axis, at }): Point => (axis ? [point[0], at] : [at, point[1]]), corner),
  );
  const edges = snapped?.map((corner, edge) => ({
    number: checked?.edges[edge] ?? edge,
    mirror: mirrorAt(corner).find((mirror) => mirrorAt(cornerAt(snapped, edge + 1)).includes(mirror)),
  }));
  return { origin, diameter, polygon: snapped, edges: edges ?? [{ number: 0 }], mirrors };
}

/** A target and its images, each with its sign. The normal is mirrored too. */
export function withImages(target: Target, mirrors: readonly Mirror[]): { target: Target; sign: number }[] {
  const images = [{ target, sign: 1 }];
  for (const { axis, at, sign } of mirrors) {
    for (const image of [...images]) {
      const { x, y, nx, ny } = image.target;
      const mirrored = axis ? { x, y: 2 * at - y, nx, ny: -ny } : { x: 2 * at - x, y, nx: -nx, ny };
      images.push({ target: mirrored, sign: sign * image.sign });
    }
  }
  return images;
}

/** The field at a given point is `sign` times that at `point`. */
export interface Location {
  point: Point;
  sign: number;
}

/** A point of the case, brought to the body's side of the mirrors. Undefined unless it is on `side` (1 is outside). */
export function locate(figure: Figure, given: Point, side: number): Location | undefined {
  const { origin, diameter, polygon, mirrors } = figure;
  const skin = SKIN * diameter;
  const folded: [number, number] = [...relativeTo(origin)(given)];
  let sign = 1;
  for (const mirror of mirrors) {
    const height = mirror.side * (folded[mirror.axis] - mirror.at);
    if (height < 0) sign *= mirror.sign;
    // Kept clear of an edge that lies in the mirror, which is no boundary.
    folded[mirror.axis] = mirror.at + mirror.side * Math.max(Math.abs(height), polygon ? 2 * skin : 0);
  }
  const point = polygon
    ? placeBeside(polygon, folded, side, skin)
    : besideCircle(diameter / 2, folded, side, skin);
  return point && { point, sign };
}

function besideCircle(radius: number, point: Point, side: number, skin: number): Point | undefined {
  const r = Math.hypot(...point);
  const height = side * (r - radius);
  if (Math.abs(height) > skin) return height > 0 ? point : undefined;
  return [(point[0] * (radius + side * skin)) / r, (point[1] * (radius + side * skin)) / r];
}
