// The radiation impedances of flat circular pistons in an infinite rigid baffle, over ρc times a piston's area.
import { gaussLegendre } from "../integrals/gauss.js";
import { abs, add, type Complex, expI, multiply, scale, subtract } from "../linalg/complex.js";
import { complexArray, entry } from "../linalg/complex-array.js";
import { cylindricalBessel, sphericalHankel } from "../special/bessel.js";

/** Rayleigh's 1 − (J₁(2ka) + iH₁(2ka))/ka, by Poisson's integrals of the Bessel and the Struve function. */
export function selfImpedance(ka: Complex): Complex {
  const { nodes, weights } = gaussLegendre(20 + Math.ceil(2 * abs(ka)));
  let sum: Complex = [0, 0];
  for (const [index, node] of nodes.entries()) {
    const angle = (Math.PI / 2) * node;
    const lag = subtract([1, 0], expI(scale(ka, 2 * Math.cos(angle))));
    sum = add(sum, scale(lag, 2 * weights[index] * Math.sin(angle) ** 2));
  }
  return sum;
}

/**
 * Pritchard's series for two equal pistons whose centres are d = `spacing` · a apart:
 *     2 Σₘ Σₙ Γ(m + n + ½)/(√π m! n!) (a/d)ᵐ⁺ⁿ Jₘ₊₁(ka) Jₙ₊₁(ka) hₘ₊ₙ(kd).
 */
export function mutualImpedance(ka: Complex, spacing: number): Complex {
  const last = 30 + Math.ceil(2 * abs(ka));
  const J = cylindricalBessel(ka, complexArray(last + 2));
  const h = sphericalHankel(scale(ka, spacing), complexArray(last + 1));
  let sum: Complex = [0, 0];
  // `first` is the real factor of the term with m = 0.
  for (let s = 0, first = 2; s <= last; s++, first *= (s - 0.5) / (s * spacing)) {
    for (let m = 0, factor = first; m <= s; m++, factor *= (s - m + 1) / m) {
      const term = multiply(multiply(entry(J, m + 1), entry(h, s)), entry(J, s - m + 1));
      // At a very small ka the Hankel functions overflow, long after the terms have ceased to matter.
      if (Number.isFinite(abs(term))) sum = add(sum, scale(term, factor));
    }
  }
  return sum;
}
