import type { ComplexArray } from "../linalg/complex-array.js";
import { chebyshevCoefficients, chebyshevPoints, chebyshevSum } from "../special/chebyshev.js";
import type { Dimension } from "../special/ladder.js";

/** Writes Σ cₙ Pₙ(cos θ) (three dimensions) or Σ cₙ cos nθ (two) into `out`. */
export function angularSum(
  dimension: Dimension,
  series: ComplexArray,
  angle: number,
  out: ComplexArray,
): void {
  // The recurrence runs on differences and on 1 − cos θ, which keeps its digits near the axis.
  const gap = 2 * Math.sin(angle / 2) ** 2;
  let current = 1;
  let step = -gap;
  let re = series[0];
  let im = series[1];
  for (let n = 1; 2 * n < series.length; n++) {
    current += step;
    re += series[2 * n] * current;
    im += series[2 * n + 1] * current;
    const damping = dimension === 2 ? 1 : n / (n + 1);
    step = damping * step - (1 + damping) * gap * current;
  }
  out[0] = re;
  out[1] = im;
}

const NODES = 20;

/** `angularSum` at many angles. If they are very many, it is interpolated to 1e-12 or its own rounding error. */
export function angularSums(dimension: Dimension, series: ComplexArray, angles: Float64Array): ComplexArray {
  const sums = new Float64Array(2 * angles.length);
  const value = new Float64Array(2);
  const pieces =
    angles.length > 2000 && series.length > 4 * NODES ? interpolate(dimension, series) : undefined;
  for (let i = 0; i < angles.length; i++) {
    if (pieces) evaluate(pieces, angles[i], value);
    else angularSum(dimension, series, angles[i], value);
    sums[2 * i] = value[0];
    sums[2 * i + 1] = value[1];
  }
  return sums;
}

type Piece = { middle: number; half: number } & ({ coefficients: Float64Array } | { halves: [Piece, Piece] });

function interpolate(dimension: Dimension, series: ComplexArray): Piece {
  const nodes = chebyshevPoints(NODES);
  const rounding = 1e-15 * series.reduce((sum, part) => sum + Math.abs(part), 0);
  const largest = (values: Float64Array) => Math.max(...values.map(Math.abs));
  const cover = (middle: number, half: number): Piece => {
    const samples = new Float64Array(2 * NODES);
    for (let j = 0; j < NODES; j++)
      angularSum(dimension, series, middle + half * nodes[j], samples.subarray(2 * j));
    const coefficients = chebyshevCoefficients(samples, 2);
    const resolved = half * series.length < 4;
    if (resolved || largest(coefficients.subarray(-6)) <= 1e-12 * largest(samples) + rounding) {
      return { middle, half, coefficients };
    }
    return { middle, half, halves: [cover(middle - half / 2, half / 2), cover(middle + half / 2, half / 2)] };
  };
  return cover(Math.PI / 2, Math.PI / 2);
}

function evaluate(root: Piece, angle: number, out: ComplexArray): void {
  let piece = root;
  while ("halves" in piece) piece = piece.halves[angle < piece.middle ? 0 : 1];
  chebyshevSum(piece.coefficients, (angle - piece.middle) / piece.half, out);
}
