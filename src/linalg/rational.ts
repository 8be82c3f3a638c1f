// Rational interpolation of a function whose values are long vectors, from their inner products alone.
//
// The value at a place is Σ cⱼ uⱼ with Σ cⱼ = 1, where the sample uⱼ lies at the offset tⱼ from that place. If u solves
// (A + tB) u = b, the residual of that sum is −B Σ cⱼ tⱼ uⱼ. Making it least is minimal rational interpolation (Pradovera,
// 2020), which finds a pole from its flanks. An operator that is not linear in t leaves the higher moments too, and so
// does a right side that varies. The weights therefore minimise
//
//     Σₘ ρᵐ⁻¹ (‖Σ cⱼ tⱼᵐ uⱼ‖² + β |Σ cⱼ tⱼᵐ|²) + ε² Σ |cⱼ tⱼ|² ‖uⱼ‖²,    m = 1, 2, …
//
// The higher moments settle the weights when the samples span few dimensions, and the last term keeps noise from
// being taken for a pole. An offset may have several coordinates, and tᵢ tⱼ is then their inner product.
import { type Complex, divide } from "./complex.js";
import { addScaled, type ComplexArray, complexArray } from "./complex-array.js";
import { factorise } from "./lu.js";

/** These are ρ, β and ε, for offsets of at most 1 and samples of a length near 1. */
const DECAY = 0.25;
const CONSTANT = 0.01;
const NOISE = 2e-5;

/**
 * Returns the weight of each sample. `gram` holds ⟨uᵢ, uⱼ⟩ row by row, and each of `offsets` is one coordinate of every
 * sample. No sample lies at the place itself. The sample `without` gets no weight.
 */
export function rationalWeights(gram: ComplexArray, offsets: Float64Array[], without = -1): ComplexArray {
  const count = offsets[0].length;
  const products = new Float64Array(count * count);
  for (const t of offsets)
    for (let i = 0; i < count; i++) for (let j = 0; j < count; j++) products[i * count + j] += t[i] * t[j];
  let farthest = 0;
  for (let i = 0; i < count; i++) farthest = Math.max(farthest, products[i * count + i]);

  const form = complexArray(count * count);
  const ones = complexArray(count);
  for (let i = 0; i < count; i++) {
    const diagonal = i * count + i;
    if (i === without) {
      form[2 * diagonal] = 1;
      continue;
    }
    ones[2 * i] = 1;
    for (let j = 0, at = i * count; j < count; j++, at++) {
      if (j === without) continue;
      const moments = products[at] / (farthest - DECAY * products[at]);
      form[2 * at] = moments * (gram[2 * at] + CONSTANT);
      form[2 * at + 1] = moments * gram[2 * at + 1];
    }
    form[2 * diagonal] *= 1 + NOISE ** 2;
  }
  const unscaled = factorise(form, count).solve(ones);
  const sum: Complex = [0, 0];
  for (let at = 0; at < unscaled.length; at++) sum[at & 1] += unscaled[at];
  const weights = complexArray(count);
  addScaled(weights, divide([1, 0], sum), unscaled);
  return weights;
}

/** Returns ‖Σ cⱼ uⱼ‖. */
export function normOfSum(gram: ComplexArray, c: ComplexArray): number {
  let square = 0;
  for (let i = 0, at = 0; i < c.length; i += 2) {
    for (let j = 0; j < c.length; j += 2, at += 2)
      square +=
        gram[at] * (c[i] * c[j] + c[i + 1] * c[j + 1]) - gram[at + 1] * (c[i] * c[j + 1] - c[i + 1] * c[j]);
  }
  return Math.sqrt(Math.max(0, square));
}
