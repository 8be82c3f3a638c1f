// A cross-section as the report draws it: its outline, and the field round it, in the plane z = 0.
import type { Result } from "../../case/result.js";
import { scale } from "../../linalg/complex.js";
import { length, minus, plus, times, type Vector3 } from "../../linalg/vector3.js";
import { boundsOf } from "../../mesh/measure.js";
import { offBoundary } from "../../planar/elements.js";
import { inSpace } from "../../planar/places.js";
import type { Point } from "../../planar/polygon.js";
import type { SectionEquations, Traces } from "../../planar/section/equations.js";
import { placeIn } from "../../planar/section/index.js";
import type { Section } from "../../planar/section/model.js";
import type { Scene, Slice } from "../report/data.js";
import {
  FEWEST_POINTS,
  type Grid,
  isCoarse,
  isPlane,
  MARGIN,
  MOST_POINTS,
  POINTS_A_WAVELENGTH,
  REACH,
} from "../report/slice.js";

export type Frame = Pick<Slice, "name" | "origin" | "u" | "v">;

/** All the pictures together may take this many pairs of a point and a node, which is some seconds of work. */
const MOST_PAIRS = 6e7;
const CIRCLE_SIDES = 96;
/** The outline is a band whose width is this share of the picture's. */
const LINE = 1 / 400;
const MOST_MARKED = 200;

function cornersOf({ polygon, diameter, origin }: Section): Vector3[] {
  const onCircle = (_: unknown, at: number): Point => {
    const angle = (2 * Math.PI * at) / CIRCLE_SIDES;
    return [(diameter / 2) * Math.cos(angle), (diameter / 2) * Math.sin(angle)];
  };
  return (polygon ?? Array.from({ length: CIRCLE_SIDES }, onCircle)).map((corner) =>
    plus(inSpace(corner), inSpace(origin)),
  );
}

/** Returns the case's first plane of points, or else a rectangle that holds the body and the sources near it. */
export function frameOf(section: Section, { pointSets, positions }: Result): Frame {
  const set = pointSets.find(isPlane);
  if (set?.shape) {
    const { first, count, shape, name = `plane from point ${first}` } = set;
    const [u, v] = [shape[0] - 1, count - shape[0]].map((at) =>
      minus(positions[first + at], positions[first]),
    );
    return { name, origin: positions[first], u, v };
  }
  const { side, diameter, sources, mirrors, origin } = section;
  const corners = cornersOf(section);
  const near = sources.flatMap(({ label }) =>
    label.type === "point" &&
    corners.some((corner) => length(minus(corner, label.position)) < REACH * diameter)
      ? [label.position]
      : [],
  );
  const { low, high } = boundsOf(Float64Array.from([...corners, ...near].flat()));
  const margin = side > 0 ? MARGIN * diameter : 0;
  for (const axis of [0, 1]) [low[axis], high[axis]] = [low[axis] - margin, high[axis] + margin];
  // The picture ends at a mirror.
  for (const { axis, at, side } of mirrors) {
    if (side > 0) low[axis] = Math.max(low[axis], at + origin[axis]);
    else high[axis] = Math.min(high[axis], at + origin[axis]);
  }
  return { name: "cross-section", origin: low, u: [high[0] - low[0], 0, 0], v: [0, high[1] - low[1], 0] };
}

export function sceneOf(section: Section, { u, v }: Frame, result: Result): Scene {
  const origin = inSpace(section.origin);
  const corners = cornersOf(section).map((corner) => minus(corner, origin));
  const half = (LINE * Math.max(length(u), length(v))) / 2;
  const vertices = corners.flatMap((from, edge) => {
    const to = corners[(edge + 1) % corners.length];
    const [x, y] = times(minus(to, from), half / length(minus(to, from)));
    // The band lies just above the field, so that it is not hidden.
    return [
      [from[0] - x + y, from[1] - y - x, half],
      [to[0] + x + y, to[1] + y - x, half],
      [to[0] + x - y, to[1] + y + x, half],
      [from[0] - x - y, from[1] - y + x, half],
    ].flat();
  });
  const panels = 2 * corners.length;
  return {
    ...{ origin, panels, planar: true, mirrors: [], sources: result.sources },
    vertices: Float32Array.from(vertices),
    triangles: Uint32Array.from(corners.flatMap((_, edge) => [0, 1, 2, 0, 2, 3].map((at) => 4 * edge + at))),
    panelGroups: new Uint32Array(panels),
    cutaway: new Uint8Array(panels),
    points: result.pointSets
      .flatMap(({ type, first, count }) =>
        type === "list" ? result.positions.slice(first, first + count) : [],
      )
      .slice(0, MOST_MARKED),
  };
}

/** Each point of a picture costs this many pairs of a point and a node. */
function pairsOf({ space, section }: SectionEquations): number {
  return space.size * 2 ** section.mirrors.length;
}

function gridOf(equations: SectionEquations, frame: Frame): Grid {
  const { u, v } = frame;
  const wavelength = (2 * Math.PI) / equations.wave.k[0];
  const longest = Math.max(length(u), length(v));
  const wanted = Math.max(FEWEST_POINTS, (POINTS_A_WAVELENGTH * longest) / wavelength);
  const affordable = longest * Math.sqrt(MOST_PAIRS / (pairsOf(equations) * length(u) * length(v)));
  const count = Math.min(wanted, MOST_POINTS, affordable);
  const shape = [u, v].map((side) =>
    Math.max(8, Math.ceil((count * length(side)) / longest)),
  ) as Grid["shape"];
  return { ...frame, shape, coarse: isCoarse({ u, v, shape }, wavelength) };
}

/** Tells whether all these frequencies can be pictured in good time. */
export function isAffordable(all: SectionEquations[], frame: Frame): boolean {
  const costs = all.map((equations) =>
    gridOf(equations, frame).shape.reduce((a, b) => a * b, pairsOf(equations)),
  );
  return costs.reduce((a, b) => a + b) <= MOST_PAIRS;
}

/** Returns the total pressure of each solution over the frame. */
export async function slicesOf(
  equations: SectionEquations,
  solutions: Traces[],
  { frame, breathe }: { frame: Frame; breathe(): Promise<void> },
): Promise<Slice[]> {
  const { section } = equations;
  const grid = gridOf(equations, frame);
  const { origin, u, v, shape } = grid;
  const values = solutions.map(() => new Float32Array(2 * shape[0] * shape[1]).fill(Number.NaN));
  for (let j = 0; j < shape[1]; j++) {
    await breathe();
    for (let i = 0; i < shape[0]; i++) {
      const [x, y] = plus(origin, plus(times(u, i / (shape[0] - 1)), times(v, j / (shape[1] - 1))));
      const place = placeIn(section, [x, y]);
      if (!place) continue;
      for (const [at, p] of equations.pressures(solutions, offBoundary(place.point), place.within).entries())
        values[at].set(scale(p, place.sign), 2 * (i + j * shape[0]));
    }
  }
  return values.map((own) => ({ ...grid, values: own }));
}
