import { add, type Complex, divide, multiply, scale } from "../linalg/complex.js";
import { nonZero, wholeNumber } from "./arguments.js";
import { type HarmonicOptions, sphereEigenvalues } from "./layers.js";

/** The forms of Claeys and Marchand on X⁺ ∝ ∇Yₗᵐ and X⁻ = n × X⁺, both of unit norm on the sphere. All others are 0. */
export interface MaxwellValues {
  /** ⟨EFIE X⁺, X⁺⟩. */
  efieGradient: Complex;
  /** ⟨EFIE X⁻, X⁻⟩. */
  efieCurl: Complex;
  /** ⟨MFIE X⁺, X⁻⟩, which equals ⟨MFIE X⁻, X⁺⟩. */
  mfie: Complex;
}

/** With x = ka, the three values are (ia/x)(xj)′(xh)′, iax·jh and −(ix/2)(j(xh)′ + h(xj)′). The order starts at 1. */
export function sphereMaxwellValues(options: HarmonicOptions): MaxwellValues {
  wholeNumber("order", options.order, 1);
  const { L, M, Mp } = sphereEigenvalues(options);
  const a = options.radius ?? 1;
  const x = scale(nonZero("k", options.k), a);
  return {
    efieGradient: divide(add(add(L, scale(M, 2 * a)), scale(Mp, a * a)), multiply(x, x)),
    efieCurl: L,
    mfie: scale(add(scale(L, 1 / a), M), -1),
  };
}
