// Tables that turn an expansion's axis towards a direction: about z by its azimuth, then by the reflection that
// swaps z with what is left of it. That reflection is its own inverse, and keeps cosines and sines apart.

export function phaseBytes(order: number): number {
  return 8 * (order + 1) * (order + 2);
}

/**
 * For each coefficient: cos mφ twice, sin mφ and −sin mφ. A move `downward` is made as its mirror image, so that it
 * shares the other tables with that. Mirroring z gives a coefficient the sign (−1)ⁿ⁺ᵐ.
 */
export function writePhases(out: Float32Array, order: number, azimuth: number, downward: boolean): void {
  for (let m = 0; m <= order; m++) {
    const cos = flushed(Math.cos(m * azimuth));
    const sin = flushed(Math.sin(m * azimuth));
    for (let n = m; n <= order; n++) {
      const at = 2 * n * (n + 1) + 4 * m;
      const sign = downward && (n + m) % 2 ? -1 : 1;
      out[at] = out[at + 1] = sign * cos;
      out[at + 2] = sign * sin;
      out[at + 3] = -sign * sin;
    }
  }
}

/** Numbers in the blocks of the degrees below n. */
function before(n: number): number {
  return (n * (n + 1) * (2 * n + 1)) / 3;
}

export function rotationBytes(order: number): number {
  return 4 * before(order + 1);
}

/**
 * For each degree n, a symmetric block of (n+1)² pairs: the factor between cosines, and that between sines.
 * They are sums of Wigner's dⁿ(m, ±m′), which climb in n from their closed form at n = m ≥ m′.
 */
export function writeRotation(out: Float32Array, order: number, cos: number): void {
  const [c, s] = [Math.sqrt((1 + cos) / 2), Math.sqrt((1 - cos) / 2)];
  const size = order + 2;
  const roots = new Float64Array(size * size);
  for (let n = 0; n < size; n++) for (let m = 0; m < n; m++) roots[n * size + m] = Math.sqrt(n * n - m * m);
  for (let m = 0; m <= order; m++) {
    for (let other = m, root = 1; other >= 0; other--) {
      let same = (other % 2 ? -root : root) * c ** (m + other) * s ** (m - other);
      let opposite = root * c ** (m - other) * s ** (m + other);
      let sameBefore = 0;
      let oppositeBefore = 0;
      const share = (m ? 1 : Math.SQRT1_2) * (other ? 1 : Math.SQRT1_2);
      for (let n = m; n <= order; n++) {
        const at = before(n) + 2 * (m * (n + 1) + other);
        const mirrored = before(n) + 2 * (other * (n + 1) + m);
        out[at] = out[mirrored] = flushed(share * (opposite + same));
        out[at + 1] = out[mirrored + 1] = other ? flushed(opposite - same) : 0;
        const lead = ((n + 1) * (2 * n + 1)) / (roots[(n + 1) * size + m] * roots[(n + 1) * size + other]);
        const skew = n ? (m * other) / (n * (n + 1)) : 0;
        const back = n ? (roots[n * size + m] * roots[n * size + other]) / (n * (2 * n + 1)) : 0;
        const sameNext = lead * ((cos - skew) * same - back * sameBefore);
        const oppositeNext = lead * ((cos + skew) * opposite - back * oppositeBefore);
        sameBefore = same;
        oppositeBefore = opposite;
        same = sameNext;
        opposite = oppositeNext;
      }
      // The root of the binomial coefficient (2m, m + m′).
      root *= Math.sqrt((m + other) / (m - other + 1));
    }
  }
}

/** Entries that cannot matter become 0, which keeps products clear of slow subnormal numbers. */
function flushed(value: number): number {
  return Math.abs(value) < 1e-12 ? 0 : value;
}
