// Chebyshev interpolation on [−1, 1] of functions with `width` real components, stored side by side.

/** The `count` points of the first kind, descending. */
export function chebyshevPoints(count: number): Float64Array {
  return Float64Array.from({ length: count }, (_, j) => Math.cos((Math.PI * (j + 0.5)) / count));
}

/** The coefficients of T₀, T₁, … from the values at `chebyshevPoints`. */
export function chebyshevCoefficients(samples: Float64Array, width: number): Float64Array {
  const count = samples.length / width;
  const coefficients = new Float64Array(samples.length);
  for (let n = 0; n < count; n++) {
    for (let j = 0; j < count; j++) {
      const weight =
        ((n ? 2 : 1) * Math.cos((Math.PI * ((n * (2 * j + 1)) % (4 * count))) / (2 * count))) / count;
      for (let part = 0; part < width; part++)
        coefficients[width * n + part] += weight * samples[width * j + part];
    }
  }
  return coefficients;
}

/** Clenshaw's sum at x, into `out`, whose length is the width. */
export function chebyshevSum(coefficients: Float64Array, x: number, out: Float64Array): void {
  const width = out.length;
  for (let part = 0; part < width; part++) {
    let current = 0;
    let after = 0;
    for (let at = coefficients.length - width + part; at >= width; at -= width) {
      const next = coefficients[at] + 2 * x * current - after;
      after = current;
      current = next;
    }
    out[part] = coefficients[part] + x * current - after;
  }
}
