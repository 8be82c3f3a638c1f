// The space in which GMRES looks for its answers, in the "simpler" form of Walker and Zhou: A Z = C R, with C
// orthonormal and R triangular. Nothing in it belongs to one right side or one preconditioner. So several right sides
// can share it, and it serves again in refinement and in later solves, which then skip the plateau of a resonance.
import { addCombination, takeParts } from "./combination.js";
import { type Complex, divide, multiply, subtract } from "./complex.js";
import { type ComplexArray, norm, scaleInPlace } from "./complex-array.js";

/** A vector as Σ coefficients[j] · C[j], plus a rest that is orthogonal to those columns of C. */
export interface Projection {
  coefficients: Complex[];
  rest: ComplexArray;
}

/** A product with less than this share outside the space adds only its rounding. */
const LEAST_NEW = 1e-6;

export class SearchSpace {
  private directions: ComplexArray[] = [];
  private images: ComplexArray[] = [];
  private triangle: Complex[][] = [];

  get size(): number {
    return this.images.length;
  }

  /** Takes from the rest its parts along the columns of C that it has not met yet. */
  project({ coefficients, rest }: Projection): void {
    coefficients.push(...takeParts(rest, this.images.slice(coefficients.length)));
  }

  /** Takes over a direction and its product. Returns the new column of C, or undefined if the product has nothing new. */
  extend(direction: ComplexArray, product: ComplexArray): ComplexArray | undefined {
    const whole = norm(product);
    const coefficients: Complex[] = [];
    this.project({ coefficients, rest: product });
    const size = norm(product);
    if (!(size > LEAST_NEW * whole)) return undefined;
    scaleInPlace(product, 1 / size);
    this.directions.push(direction);
    this.images.push(product);
    this.triangle.push([...coefficients, [size, 0]]);
    return product;
  }

  /** Adds to x the vector Z R⁻¹ coefficients, whose product is the part that a projection took. */
  addPreimage(x: ComplexArray, { coefficients }: Projection): void {
    const { triangle } = this;
    const y = [...coefficients];
    for (let j = y.length - 1; j >= 0; j--) {
      y[j] = divide(y[j], triangle[j][j]);
      for (let i = 0; i < j; i++) y[i] = subtract(y[i], multiply(triangle[j][i], y[j]));
    }
    addCombination(x, y, this.directions);
  }

  clear(): void {
    [this.directions, this.images, this.triangle] = [[], [], []];
  }
}
