// Contours of values on a grid, by marching squares.
import type { Point } from "./canvas.js";

/** The values lie row after row, and are NaN where there is none. */
export interface Grid {
  columns: number;
  rows: number;
  values: Float32Array;
}

/** Returns where `value` lies among ascending `knots`, as an index with a fraction. */
export function placeAmong(knots: ArrayLike<number>, value: number): number {
  let index = 0;
  while (index + 2 < knots.length && knots[index + 1] <= value) index++;
  return index + Math.min(1, Math.max(0, (value - knots[index]) / (knots[index + 1] - knots[index]) || 0));
}

const between = (from: number, to: number, t: number): number =>
  t === 0 ? from : t === 1 ? to : from + t * (to - from);

/** Interpolates bilinearly. `across` and `down` are the places of the new columns and rows among the old. */
export function resample({ columns, values }: Grid, across: number[], down: number[]): Grid {
  const finer = new Float32Array(across.length * down.length);
  for (let row = 0, at = 0; row < down.length; row++) {
    const above = Math.floor(down[row]);
    for (const place of across) {
      const left = Math.floor(place);
      const first = above * columns + left;
      finer[at++] = between(
        between(values[first], values[first + 1], place - left),
        between(values[first + columns], values[first + columns + 1], place - left),
        down[row] - above,
      );
    }
  }
  return { columns: across.length, rows: down.length, values: finer };
}

/** These are a cell's corners in turn, each with its offset in columns and in rows. */
const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** Calls `draw` for each piece of each contour at a multiple of `step`. Points are in columns and rows. */
export function traceContours(
  { columns, rows, values }: Grid,
  step: number,
  draw: (level: number, from: Point, to: Point) => void,
): void {
  const corners = new Float32Array(4);
  for (let row = 0; row + 1 < rows; row++) {
    for (let column = 0; column + 1 < columns; column++) {
      for (let corner = 0; corner < 4; corner++)
        corners[corner] = values[(row + CORNERS[corner][1]) * columns + column + CORNERS[corner][0]];
      const least = Math.min(corners[0], corners[1], corners[2], corners[3]);
      const most = Math.max(corners[0], corners[1], corners[2], corners[3]);
      if (!Number.isFinite(most - least)) continue;
      for (let band = Math.floor(least / step) + 1; band * step <= most; band++) {
        const level = band * step;
        const crossings = CORNERS.flatMap(([x, y], corner): Point[] => {
          const next = (corner + 1) % 4;
          if (corners[corner] < level === corners[next] < level) return [];
          const t = (level - corners[corner]) / (corners[next] - corners[corner]);
          return [[column + between(x, CORNERS[next][0], t), row + between(y, CORNERS[next][1], t)]];
        });
        for (let at = 0; at < crossings.length; at += 2) draw(level, crossings[at], crossings[at + 1]);
      }
    }
  }
}
