// The eigenvalues of polygons, against closed forms and published values.
import type { ModesCase } from "../planar/modes/case.js";
import { findModes } from "../planar/modes/index.js";
import type { Point, Polygon } from "../planar/polygon.js";
import type { Row, Suite, SuiteContext } from "./row.js";

/** From x, y, x, y, … */
export function cornersOf(...flat: number[]): Polygon {
  return Array.from({ length: flat.length / 2 }, (_, i): Point => [flat[2 * i], flat[2 * i + 1]]);
}

const { PI, SQRT1_2, SQRT2, sqrt } = Math;
const HEIGHT = sqrt(3) / 2;
const SQUARE = cornersOf(0, 0, 1, 0, 1, 1, 0, 1);

export const L_SHAPE = cornersOf(0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2);
/** k², after Fox, Henrici and Moler. */
export const L_SHAPE_LOWEST = 9.639723844;

/** Gordon, Webb and Wolpert's two drums, which sound alike. */
export const DRUMS = [
  cornersOf(0, 0, 0, 2, 4, 6, 4, 4, 6, 4, 4, 2, 2, 2, 2, 0),
  cornersOf(2, 0, 0, 2, 0, 4, 4, 4, 4, 6, 6, 4, 4, 2, 2, 2),
];

const LOWEST: [name: string, polygon: Polygon, k: number, limit: number][] = [
  ["unit square", SQUARE, SQRT2 * PI, 1e-9],
  ["equilateral triangle", cornersOf(0, 0, 1, 0, 0.5, HEIGHT), (4 * PI) / sqrt(3), 1e-9],
  ["right isosceles triangle", cornersOf(0, 0, SQRT1_2, 0, 0, SQRT1_2), PI * sqrt(10), 1e-9],
  ["30-60-90 triangle", cornersOf(0, 0, HEIGHT, 0, 0, 0.5), (4 * PI * sqrt(7)) / 3, 1e-9],
  ["L-shape", L_SHAPE, sqrt(L_SHAPE_LOWEST), 1e-7],
  ["60° rhombus", cornersOf(0, 0, 1, 0, 1.5, HEIGHT, 0.5, HEIGHT), 4.989846505, 1e-7],
];

/** Each k as often as its multiplicity. */
async function wavenumbers(input: ModesCase, context: SuiteContext): Promise<number[]> {
  const { modes } = await findModes(input, context);
  return modes.flatMap(({ k, multiplicity }) => Array(multiplicity).fill(k));
}

/** 1 if the two lists differ in length. */
function worstError(found: number[], exact: number[]): number {
  if (found.length !== exact.length || found.length === 0) return 1;
  return Math.max(...exact.map((k, i) => Math.abs(found[i] - k) / (k || 1)));
}

async function* rows(context: SuiteContext): AsyncIterable<Row> {
  for (const [name, polygon, k, limit] of LOWEST) {
    const error = worstError(await wavenumbers({ polygon, below: 1.1 * k }, context), [k]);
    yield { name: `${name}, soft: lowest eigenvalue`, error, limit };
  }
  for (const boundary of context.full ? (["soft", "rigid"] as const) : (["soft"] as const)) {
    const indices = boundary === "soft" ? [1, 2, 3] : [0, 1, 2, 3];
    const all = indices.flatMap((m) => indices.map((n) => PI * Math.hypot(m, n)));
    const exact = all.filter((k) => k < 12).sort((a, b) => a - b);
    const error = worstError(await wavenumbers({ polygon: SQUARE, boundary, below: 12 }, context), exact);
    yield {
      name: `unit square, ${boundary}: exactly its ${exact.length} eigenvalues below k = 12`,
      error,
      limit: 1e-8,
    };
    if (!context.full) continue;
    const below = boundary === "soft" ? 3.1 : 1.7;
    const first = await wavenumbers({ polygon: DRUMS[0], boundary, below }, context);
    const second = await wavenumbers({ polygon: DRUMS[1], boundary, below }, context);
    const name = `two isospectral drums, ${boundary}: the same ${first.length} eigenvalues below k = ${below}`;
    yield { name, error: worstError(second, first), limit: 2e-8 };
  }
}

export const modesSuite: Suite = { name: "modes", perBackend: false, run: rows };
