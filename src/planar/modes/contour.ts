// The zeros of det A(z) in the unit disc, from samples of A⁻¹ on its rim, and a second count that checks them.
import { abs, type Complex, multiply, scale, subtract } from "../../linalg/complex.js";
import { addScaled, type ComplexArray, complexArray, norm } from "../../linalg/complex-array.js";
import { factorise } from "../../linalg/lu.js";
import { eigenvalues, orthonormalise, probeVectors, project, type Vectors } from "../dense.js";

export interface Factorised {
  solve(right: ComplexArray): ComplexArray;
  /** ln|det A|. */
  logModulus: number;
}

const NODES = 24;
const BLOCKS = 4;
/** Poles that weigh less than this in the moments lie far outside the disc. */
const RANK_FLOOR = 1e-9;
/** Where the determinant is checked: above the real axis, where it has no zeros. */
const WITNESS: Complex = [0, 0.25];

export interface Search {
  /** Estimates of the zeros in and around the disc, each as often as its multiplicity. */
  zeros: Complex[];
  /** By how much the Poisson–Jensen formula fails: at least 0.19 for each real zero within ±0.8 that was missed. */
  defect: number;
}

/** The block Hankel method of Asakura and others, and of Beyn, with `probes` vectors on either side. */
export async function searchDisc(
  sample: (z: Complex) => Promise<Factorised>,
  size: number,
  probes: number,
): Promise<Search> {
  const [left, right] = [1, 2].map((seed) => probeVectors(probes, size, seed));
  const moments = Array.from({ length: 2 * BLOCKS }, () => right.map(() => complexArray(probes)));
  const rim: { z: Complex; logModulus: number }[] = [];
  let largest = 0;
  for (let j = 0; j < NODES; j++) {
    const angle = (2 * Math.PI * (j + 0.5)) / NODES;
    const z: Complex = [Math.cos(angle), Math.sin(angle)];
    const factors = await sample(z);
    rim.push({ z, logModulus: factors.logModulus });
    right.forEach((probe, column) => {
      const response = project(left, factors.solve(probe));
      largest = Math.max(largest, norm(response));
      let power = scale(z, 1 / NODES);
      for (const moment of moments) {
        addScaled(moment[column], power, response);
        power = multiply(power, z);
      }
    });
  }
  const zeros = pencilEigenvalues(hankel(moments, 0), hankel(moments, 1), RANK_FLOOR * largest);
  return { zeros, defect: jensenDefect(rim, (await sample(WITNESS)).logModulus, zeros) };
}

/** The columns of the matrix whose block (i, j) is moment i + j + shift. */
function hankel(moments: Vectors[], shift: number): Vectors {
  return Array.from({ length: BLOCKS }, (_, j) =>
    moments[0].map((_, column) =>
      Float64Array.from(
        moments.slice(j + shift, j + shift + BLOCKS).flatMap((moment) => [...moment[column]]),
      ),
    ),
  ).flat();
}

/** The z for which `shifted` − z·`plain` loses rank, on the columns of `plain` that stand out of the floor. */
function pencilEigenvalues(plain: Vectors, shifted: Vectors, floor: number): Complex[] {
  const { basis, picked } = orthonormalise(plain, floor);
  const rank = basis.length;
  if (rank === 0) return [];
  const triangle = complexArray(rank * rank);
  picked.forEach((column, j) => {
    const coordinates = project(basis, plain[column]);
    for (let i = 0; i <= j; i++) triangle.set(coordinates.subarray(2 * i, 2 * i + 2), 2 * (i * rank + j));
  });
  const factors = factorise(triangle, rank);
  return eigenvalues(picked.map((column) => factors.solve(project(basis, shifted[column]))));
}

/**
 * With all its zeros divided out, ln|det A| is harmonic, and so equals the Poisson mean of its values on the rim.
 * This is the argument principle in integrated form: it needs no phase, which so few samples could not follow.
 */
function jensenDefect(
  rim: { z: Complex; logModulus: number }[],
  atWitness: number,
  zeros: Complex[],
): number {
  const deflated = (z: Complex, logModulus: number) =>
    zeros.reduce((sum, zero) => sum - Math.log(abs(subtract(z, zero))), logModulus);
  const centre = deflated(WITNESS, atWitness);
  const poisson = (z: Complex) => (1 - abs(WITNESS) ** 2) / abs(subtract(z, WITNESS)) ** 2 / NODES;
  return rim.reduce((sum, { z, logModulus }) => sum + poisson(z) * (deflated(z, logModulus) - centre), 0);
}
