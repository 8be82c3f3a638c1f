import { add, type Complex } from "../../linalg/complex.js";
import { addScaled, type ComplexArray, complexArray, entry, setEntry } from "../../linalg/complex-array.js";
import { apply, combine, rowsOf } from "../dense.js";
import type { Element } from "../elements.js";
import { alongEdge, chain, divideGap, sharpness } from "../grading.js";
import { type Green, greenFunction } from "../green.js";
import { angleAt, clearanceAt, cornerAt, distance, type Point, type Polygon } from "../polygon.js";
import { Space } from "../space.js";
import { type Compressed, Corner, dyadicBreaks } from "./corner.js";

export interface Resolution {
  /** Gauss nodes a panel. */
  order: number;
  highest: number;
}

/** A corner and its unknowns, each list running outwards: on the edge that leaves it, and on the one that arrives. */
interface Placed {
  index: number;
  reach: number;
  panels: number;
  leaving: number[];
  arriving: number[];
}

/** Panels for wavenumbers up to `highest`. Those at a corner are as long on one side as on the other. */
export function panelsOf(
  polygon: Polygon,
  { order, highest }: Resolution,
): { elements: Element[]; corners: Placed[] } {
  const longest = (PHASE_PER_NODE * order) / highest;
  const corners = polygon.map((_, index): Placed => {
    const panels = sharpness(polygon, index) > 0.56 ? 2 : 1;
    const reach = Math.min(clearanceAt(polygon, index) / 2, panels * CORNER_SHARE * longest);
    return { index, reach, panels, leaving: [], arriving: [] };
  });
  const spacing = { longest, singularities: polygon, clear: 2 };
  const elements: Element[] = [];
  const place = (run: Element[]) => {
    const first = order * elements.length;
    elements.push(...run);
    return Array.from({ length: order * run.length }, (_, j) => first + j);
  };
  corners.forEach((start, edge) => {
    const end = corners[(edge + 1) % corners.length];
    const head = sidePoints(polygon, edge, dyadicBreaks(start.reach, start.panels), 1);
    const tail = sidePoints(polygon, end.index, dyadicBreaks(end.reach, end.panels), -1);
    start.leaving = place(chain(head, edge));
    place(divideGap(cornerAt(head, -1), tail[0], edge, spacing));
    end.arriving = place(chain(tail, edge)).reverse();
  });
  return { elements, corners };
}

const PHASE_PER_NODE = 0.5;
const CORNER_SHARE = 0.6;

/** Points at these distances from a corner, along the edge that leaves it (1) or arrives (−1), anticlockwise. */
function sidePoints(polygon: Polygon, corner: number, breaks: number[], way: 1 | -1): Point[] {
  const points = breaks.map((s) =>
    s === 0 ? polygon[corner] : alongEdge(polygon, way > 0 ? corner : corner - 1, way * s),
  );
  return way > 0 ? points : points.reverse();
}

/** The equation at one wavenumber. */
export interface Assembled {
  matrix: ComplexArray;
  /** With ln|det matrix|, this makes up ln|det| of the whole graded system, which is analytic in k. */
  eliminated: number;
  /** The double-layer potential of a solution, at points off the boundary. */
  field(solution: ComplexArray, points: readonly Point[]): ComplexArray;
}

/**
 * (I ∓ 2M) density = 0 on a polygon, with its corners compressed. For a soft boundary (−) the double layer then
 * vanishes on the inner side; for a rigid one (+) the density is the mode's own boundary value.
 */
export class ModeEquation {
  readonly space: Space;
  private readonly factor: number;
  private readonly corners: (Placed & { corner: Corner })[];

  constructor(
    private readonly polygon: Polygon,
    boundary: "soft" | "rigid",
    resolution: Resolution,
  ) {
    const { elements, corners } = panelsOf(polygon, resolution);
    this.space = new Space(elements, resolution.order);
    this.factor = boundary === "soft" ? -2 : 2;
    const alike = new Map<string, Corner>();
    this.corners = corners.map((placed) => {
      const { reach, panels } = placed;
      const angle = angleAt(polygon, placed.index);
      const key = [angle.toPrecision(12), reach.toPrecision(12), panels].join();
      if (!alike.has(key))
        alike.set(key, new Corner({ angle, reach, panels, factor: this.factor, ...resolution }));
      return { ...placed, corner: alike.get(key) as Corner };
    });
  }

  /** I + K°R, where K° is ∓2M without the blocks of the corners, and R is their compressed inverse. */
  assemble(k: Complex): Assembled {
    const { size, sites } = this.space;
    const green = greenFunction(k);
    const distinct = new Set(this.corners.map(({ corner }) => corner));
    const compressed = new Map([...distinct].map((corner) => [corner, corner.compress(green)]));
    const parts = this.corners.map(({ corner }) => compressed.get(corner) as Compressed[]);
    const integrate = this.space.integrator(green, { M: [this.factor, 0] });
    const matrix = complexArray(size * size);
    const rows = rowsOf(matrix);
    for (let i = 0; i < size; i++) integrate(sites[i], rows[i]);
    this.corners.forEach((corner, c) => {
      const own = new Set([...corner.leaving, ...corner.arriving]);
      const [even, odd, evenOut, oddOut] = [0, 1, 2, 3].map(() => complexArray(corner.leaving.length));
      rows.forEach((row, i) => {
        evenOut.fill(0);
        oddOut.fill(0);
        if (!own.has(i)) {
          toParities(corner, row, even, odd);
          combine(parts[c][0].rows, even, evenOut);
          combine(parts[c][1].rows, odd, oddOut);
        }
        fromParities(corner, evenOut, oddOut, row);
      });
    });
    for (let i = 0; i < size; i++) rows[i][2 * i] += 1;
    const eliminated = parts.flat().reduce((sum, part) => sum + part.logModulus, 0);
    return {
      matrix,
      eliminated,
      field: (solution, points) => this.field({ green, parts, solution }, points),
    };
  }

  private field({ green, parts, solution }: Solved, points: readonly Point[]): ComplexArray {
    const density = solution.slice();
    const smooth = this.corners.map((corner, c) => {
      const [even, odd] = [0, 1].map(() => complexArray(corner.leaving.length));
      toParities(corner, solution, even, odd);
      fromParities(corner, apply(parts[c][0].rows, even), apply(parts[c][1].rows, odd), density);
      return [even, odd];
    });
    const out = this.space.potential(green, DOUBLE, density, points);
    // Near a corner its coarse panels give way to the graded ones.
    this.corners.forEach((corner, c) => {
      const near = points.flatMap((point, i) =>
        distance(point, this.polygon[corner.index]) < 2 * corner.reach ? [i] : [],
      );
      if (near.length === 0) return;
      const nearPoints = near.map((i) => points[i]);
      const wedge = (breaks: number[], values: ComplexArray[]) =>
        this.wedgeField({ green, corner: corner.index, breaks, values }, nearPoints);
      const change = wedge(
        corner.corner.breaks,
        parts[c].map((part, odd) => part.expand(smooth[c][odd])),
      );
      const coarse = parts[c].map((part, odd) => apply(part.rows, smooth[c][odd]));
      addScaled(change, [-1, 0], wedge(dyadicBreaks(corner.reach, corner.panels), coarse));
      for (const [j, i] of near.entries()) setEntry(out, i, add(entry(out, i), entry(change, j)));
    });
    return out;
  }

  /** The field of the two sides of a corner, from the even and odd values on the panels between `breaks`. */
  private wedgeField(
    wedge: { green: Green; corner: number; breaks: number[]; values: ComplexArray[] },
    points: Point[],
  ) {
    const sides = ([-1, 1] as const).flatMap((way) =>
      chain(sidePoints(this.polygon, wedge.corner, wedge.breaks, way), -1),
    );
    const space = new Space(sides, this.space.order);
    const leaving = Array.from({ length: space.size / 2 }, (_, j) => space.size / 2 + j);
    const density = complexArray(space.size);
    fromParities(
      { leaving, arriving: leaving.map((j) => space.size - 1 - j) },
      wedge.values[0],
      wedge.values[1],
      density,
    );
    return space.potential(wedge.green, DOUBLE, density, points);
  }
}

const DOUBLE = { M: [1, 0] as Complex };

interface Solved {
  green: Green;
  parts: Compressed[][];
  solution: ComplexArray;
}

type Sides = Pick<Placed, "leaving" | "arriving">;

function toParities(
  { leaving, arriving }: Sides,
  vector: ComplexArray,
  even: ComplexArray,
  odd: ComplexArray,
): void {
  for (let at = 0; at < even.length; at++) {
    const a = vector[2 * leaving[at >> 1] + (at & 1)];
    const b = vector[2 * arriving[at >> 1] + (at & 1)];
    even[at] = (a + b) / 2;
    odd[at] = (a - b) / 2;
  }
}

function fromParities(
  { leaving, arriving }: Sides,
  even: ComplexArray,
  odd: ComplexArray,
  vector: ComplexArray,
): void {
  for (let at = 0; at < even.length; at++) {
    vector[2 * leaving[at >> 1] + (at & 1)] = even[at] + odd[at];
    vector[2 * arriving[at >> 1] + (at & 1)] = even[at] - odd[at];
  }
}
