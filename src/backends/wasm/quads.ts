// Complex numbers for the kernels: four real parts, then their four imaginary parts, in float32.
import type { ComplexArray } from "../../linalg/complex-array.js";

/** Writes `values` to `quads`, and zeros after them. */
export function toQuads(values: ComplexArray, quads: Float32Array | Float64Array): void {
  quads.fill(0, 8 * (values.length >> 3));
  for (let i = 0; 2 * i < values.length; i++) {
    const at = 2 * i - (i & 3);
    quads[at] = values[2 * i];
    quads[at + 4] = values[2 * i + 1];
  }
}

/** Fills `values` from `quads`. */
export function fromQuads(quads: Float32Array, values: ComplexArray): void {
  for (let i = 0; 2 * i < values.length; i++) {
    const at = 2 * i - (i & 3);
    values[2 * i] = quads[at];
    values[2 * i + 1] = quads[at + 4];
  }
}
