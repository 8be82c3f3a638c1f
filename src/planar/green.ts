import { abs, type Complex, multiply, scale } from "../linalg/complex.js";
import { chebyshevCoefficients, chebyshevPoints, chebyshevSum } from "../special/chebyshev.js";
import { startCylindrical } from "../special/hankel-start.js";

/** The Green function of the plane at one wavenumber: (i/4) H₀(kr), or −ln(r)/2π if k = 0. */
export interface Green {
  k: Complex;
  kSquared: Complex;
  /** Writes G(r) and G′(r)/r, each as re, im. */
  at(r: number, out: Float64Array): void;
}

/** Between these values of |k|r the Hankel functions are interpolated, in pieces built when first needed. */
const TABLE_FROM = 1.5;
const TABLE_TO = 2000;
const PIECE = 0.5;
const PIECE_NODES = 12;

export function greenFunction(k: Complex): Green {
  const size = abs(k);
  const kSquared = multiply(k, k);
  if (size === 0) return { k, kSquared, at: laplace };
  const [unitR, unitI] = scale(k, 1 / size);
  const hankels = (x: number, out: Float64Array) => {
    startCylindrical(x * unitR, x * unitI, out);
    const decay = Math.exp(-x * unitI);
    for (let part = 0; part < 4; part++) out[part] *= decay;
  };
  const pieces: Float64Array[] = [];
  const buildPiece = (index: number) => {
    const samples = new Float64Array(4 * PIECE_NODES);
    chebyshevPoints(PIECE_NODES).forEach((node, j) => {
      hankels(TABLE_FROM + PIECE * (index + (node + 1) / 2), samples.subarray(4 * j));
    });
    return chebyshevCoefficients(samples, 4);
  };
  const at = (r: number, out: Float64Array) => {
    const x = size * r;
    if (x < TABLE_FROM || x > TABLE_TO) hankels(x, out);
    else {
      const place = (x - TABLE_FROM) / PIECE;
      const index = Math.floor(place);
      pieces[index] ??= buildPiece(index);
      chebyshevSum(pieces[index], 2 * (place - index) - 1, out);
    }
    const zeroR = out[0];
    const oneR = out[2];
    out[0] = -out[1] / 4;
    out[1] = zeroR / 4;
    out[2] = (k[1] * oneR + k[0] * out[3]) / (4 * r);
    out[3] = (k[1] * out[3] - k[0] * oneR) / (4 * r);
  };
  return { k, kSquared, at };
}

function laplace(r: number, out: Float64Array): void {
  out[0] = -Math.log(r) / (2 * Math.PI);
  out[1] = 0;
  out[2] = -1 / (2 * Math.PI * r * r);
  out[3] = 0;
}
