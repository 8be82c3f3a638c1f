// Improves the normals by the condition that the two at the ends of an edge lean equally from it: (m + n)·e = 0.
// That holds for any two points of a sphere or a cylinder, and to third order on any smooth surface, whereas a mean
// of facet normals is of first order only. A few sweeps of Jacobi's iteration solve it locally, by least squares.
import { unit, vectorAt } from "../../linalg/vector3.js";
import { nextSide } from "../edges.js";
import { sideLength, without } from "./facets.js";
import { ESTIMATED, type FanNormals, type Survey, TIP } from "./normals.js";

const ROUNDS = 4;
const SWEEPS_A_ROUND = 10;
const STEP = 0.7;
/** The condition's error is about the bend of the surface along the edge, plus these shares of its twist and of the fans' bends. */
const [TWIST, FLOOR] = [0.1, 0.03];
/** This share of a fan's least weight holds it in a direction that no edge constrains. */
const ANCHOR = 0.05;

export function relaxNormals(survey: Survey, fanNormals: FanNormals): void {
  const relaxation = new Relaxation(survey, fanNormals);
  const { open, count } = survey.fans;
  // The one-sided normals on creases are the poorest, so they first follow the others.
  for (let round = open > 0 ? -2 : 0; round < ROUNDS; round++) relaxation.run(round < 0 ? open : count);
}

class Relaxation {
  /** The two fans of each edge, its direction and its weight. */
  private readonly ends: Uint32Array;
  private readonly directions: Float64Array;
  private readonly weights: Float64Array;
  /** For each fan, the symmetric matrix that turns its residual into a step: xx, yy, zz, xy, yz, zx. */
  private readonly inverses: Float64Array;

  constructor(
    { facets: { mesh, twins }, fans: { ofSide, count }, sharp }: Survey,
    private readonly fans: FanNormals,
  ) {
    const { kinds } = fans;
    const sides: number[] = [];
    for (let side = 0; side < twins.length; side++) {
      const [a, b] = [kinds[ofSide[side]], kinds[ofSide[nextSide(side)]]];
      if (
        (sharp[side] || side < twins[side]) &&
        a !== TIP &&
        b !== TIP &&
        (a === ESTIMATED || b === ESTIMATED)
      )
        sides.push(side);
    }
    this.ends = new Uint32Array(2 * sides.length);
    this.directions = new Float64Array(3 * sides.length);
    this.weights = new Float64Array(sides.length);
    this.inverses = new Float64Array(6 * count);
    sides.forEach((side, edge) => {
      this.ends[2 * edge] = ofSide[side];
      this.ends[2 * edge + 1] = ofSide[nextSide(side)];
      const [from, to] = [3 * mesh.triangles[side], 3 * mesh.triangles[nextSide(side)]];
      const length = sideLength(mesh, side);
      for (let axis = 0; axis < 3; axis++)
        this.directions[3 * edge + axis] = (mesh.vertices[to + axis] - mesh.vertices[from + axis]) / length;
    });
  }

  /** Weighs the edges by the present normals, and then moves those of the first `count` fans. */
  run(count: number): void {
    this.weigh();
    const residuals = new Float64Array(this.fans.normals.length);
    for (let sweep = 0; sweep < SWEEPS_A_ROUND; sweep++) {
      this.gather(residuals.fill(0));
      for (let fan = 0; fan < count; fan++) if (this.fans.kinds[fan] === ESTIMATED) this.move(fan, residuals);
      const { normals, kinds, rulings } = this.fans;
      for (const [fan, ruling] of rulings)
        if (kinds[fan] === ESTIMATED) normals.set(unit(without(vectorAt(normals, fan), ruling)), 3 * fan);
    }
  }

  private weigh(): void {
    const { ends, directions, weights, inverses } = this;
    const { normals, bends } = this.fans;
    const least = new Float64Array(bends.length).fill(Infinity);
    inverses.fill(0);
    for (let edge = 0; edge < weights.length; edge++) {
      const a = ends[2 * edge];
      const b = ends[2 * edge + 1];
      let along = 0;
      let squared = 0;
      for (let axis = 0; axis < 3; axis++) {
        const change = normals[3 * b + axis] - normals[3 * a + axis];
        along += change * directions[3 * edge + axis];
        squared += change * change;
      }
      weights[edge] =
        1 / (along ** 2 + TWIST ** 2 * squared + (FLOOR * Math.max(bends[a], bends[b])) ** 2 + 1e-12);
      for (let end = 2 * edge; end < 2 * edge + 2; end++) {
        const fan = ends[end];
        least[fan] = Math.min(least[fan], weights[edge]);
        for (let axis = 0; axis < 3; axis++) {
          const weighted = weights[edge] * directions[3 * edge + axis];
          inverses[6 * fan + axis] += weighted * directions[3 * edge + axis];
          inverses[6 * fan + 3 + axis] += weighted * directions[3 * edge + ((axis + 1) % 3)];
        }
      }
    }
    for (let fan = 0; fan < bends.length; fan++)
      if (least[fan] < Infinity) this.invert(fan, ANCHOR * least[fan]);
  }

  /** Inverts a fan's matrix within its tangent plane. A large weight on the normal keeps the step out of that direction. */
  private invert(fan: number, anchor: number): void {
    const matrix = this.inverses.subarray(6 * fan, 6 * fan + 6);
    const { normals } = this.fans;
    const [x, y, z] = [normals[3 * fan], normals[3 * fan + 1], normals[3 * fan + 2]];
    const stiff = 1e3 * (matrix[0] + matrix[1] + matrix[2]);
    const xx = matrix[0] + anchor + stiff * x * x;
    const yy = matrix[1] + anchor + stiff * y * y;
    const zz = matrix[2] + anchor + stiff * z * z;
    const xy = matrix[3] + stiff * x * y;
    const yz = matrix[4] + stiff * y * z;
    const zx = matrix[5] + stiff * z * x;
    matrix[0] = yy * zz - yz * yz;
    matrix[1] = zz * xx - zx * zx;
    matrix[2] = xx * yy - xy * xy;
    matrix[3] = yz * zx - xy * zz;
    matrix[4] = zx * xy - yz * xx;
    matrix[5] = xy * yz - zx * yy;
    const determinant = xx * matrix[0] + xy * matrix[3] + zx * matrix[5];
    for (let i = 0; i < 6; i++) matrix[i] = determinant > 0 ? matrix[i] / determinant : 0;
  }

  private gather(residuals: Float64Array): void {
    const { ends, directions, weights } = this;
    const { normals } = this.fans;
    for (let edge = 0; edge < weights.length; edge++) {
      const a = 3 * ends[2 * edge];
      const b = 3 * ends[2 * edge + 1];
      let miss = 0;
      for (let axis = 0; axis < 3; axis++)
        miss += (normals[a + axis] + normals[b + axis]) * directions[3 * edge + axis];
      for (let axis = 0; axis < 3; axis++) {
        const pull = weights[edge] * miss * directions[3 * edge + axis];
        residuals[a + axis] += pull;
        residuals[b + axis] += pull;
      }
    }
  }

  private move(fan: number, residuals: Float64Array): void {
    const { inverses } = this;
    const { normals } = this.fans;
    const at = 3 * fan;
    const m = 6 * fan;
    const rx = STEP * residuals[at];
    const ry = STEP * residuals[at + 1];
    const rz = STEP * residuals[at + 2];
    const x = normals[at] - (inverses[m] * rx + inverses[m + 3] * ry + inverses[m + 5] * rz);
    const y = normals[at + 1] - (inverses[m + 3] * rx + inverses[m + 1] * ry + inverses[m + 4] * rz);
    const z = normals[at + 2] - (inverses[m + 5] * rx + inverses[m + 4] * ry + inverses[m + 2] * rz);
    const length = Math.sqrt(x * x + y * y + z * z);
    normals[at] = x / length;
    normals[at + 1] = y / length;
    normals[at + 2] = z / length;
  }
}
