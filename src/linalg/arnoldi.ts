import { abs, add, type Complex, conjugate, divide, multiply, scale, subtract } from "./complex.js";
import { addScaled, type ComplexArray, dot, norm } from "./complex-array.js";

function normalise(vector: ComplexArray, size: number): ComplexArray {
  for (let i = 0; size > 0 && i < vector.length; i++) vector[i] /= size;
  return vector;
}

/** One cycle of GMRES: an orthonormal Krylov basis, and the least-squares problem on it kept triangular. */
export class Arnoldi {
  private readonly basis: ComplexArray[];
  /** Columns of the Hessenberg matrix after the Givens rotations. */
  private readonly columns: Complex[][] = [];
  private readonly rotations: { c: Complex; s: number }[] = [];
  private readonly rightSide: Complex[];

  /** Takes over `residual`. */
  constructor(residual: ComplexArray) {
    const size = norm(residual);
    this.basis = [normalise(residual, size)];
    this.rightSide = [[size, 0]];
  }

  /** The vector whose product `extend` wants next. */
  get direction(): ComplexArray {
    return this.basis[this.basis.length - 1];
  }

  /** The norm that the residual would have after `correction`. */
  get residual(): number {
    return abs(this.rightSide[this.columns.length]);
  }

  /** Takes over `product`. Returns false if the operator is singular on the basis, which cannot then grow. */
  extend(product: ComplexArray): boolean {
    const { basis, rotations, rightSide } = this;
    const column = basis.map((vector) => {
      const h = dot(vector, product);
      addScaled(product, scale(h, -1), vector);
      return h;
    });
    for (const [i, { c, s }] of rotations.entries()) {
      const [upper, lower] = [column[i], column[i + 1]];
      column[i] = add(multiply(conjugate(c), upper), scale(lower, s));
      column[i + 1] = subtract(multiply(c, lower), scale(upper, s));
    }
    const last = rotations.length;
    const below = norm(product);
    const size = Math.hypot(abs(column[last]), below);
    if (!(size > 0)) return false;
    const rotation = { c: scale(column[last], 1 / size), s: below / size };
    column[last] = [size, 0];
    rightSide.push(scale(rightSide[last], -rotation.s));
    rightSide[last] = multiply(conjugate(rotation.c), rightSide[last]);
    rotations.push(rotation);
    this.columns.push(column);
    basis.push(normalise(product, below));
    return true;
  }

  /** The combination of the basis that leaves the least residual. */
  correction(): ComplexArray {
    const { basis, columns } = this;
    const y = [...this.rightSide];
    const sum = new Float64Array(basis[0].length);
    for (let j = columns.length - 1; j >= 0; j--) {
      y[j] = divide(y[j], columns[j][j]);
      for (let i = 0; i < j; i++) y[i] = subtract(y[i], multiply(columns[j][i], y[j]));
      addScaled(sum, y[j], basis[j]);
    }
    return sum;
  }
}
