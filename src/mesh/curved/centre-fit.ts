import { longestEdge, panelArea } from "../measure.js";
import type { Mesh } from "../mesh.js";
import { addBulges, BULGE_STRIDE, CENTRE_NODE, cubicWeights, flatPoint, NODE_COUNT } from "./cubic.js";

/** Returns a point's signed distance from a surface, and writes the unit normal there to `normal`. */
export type Distance = (point: Float64Array, normal: Float64Array) => number;

/** The fit looks at the centre, and at the three places where the error that it leaves would peak. */
const SAMPLES = [
  [1 / 3, 1 / 3],
  [0.2, 0.2],
  [0.6, 0.2],
  [0.2, 0.6],
].map(([u, v]) => ({ u, v, weights: cubicWeights(1 - u - v, u, v, new Float64Array(NODE_COUNT)) }));

/** A slide of the node by the panel's least height costs as much as a miss of this fraction of its sag. */
const STIFFNESS = 0.1;

/**
 * Moves centre nodes so that their panels follow a surface, by one step of damped least squares. A move along the
 * normal corrects the mean height. A slide along the surface tilts the patch, which removes the rest of the error of
 * fourth order.
 */
export class CentreFit {
  private readonly point = new Float64Array(3);
  private readonly normal = new Float64Array(3);
  /** The normal equations, in three rows of four. */
  private readonly system = new Float64Array(12);

  constructor(
    private readonly mesh: Mesh & { bulges: Float64Array },
    private readonly distance: Distance,
  ) {}

  apply(panel: number): void {
    const { mesh, point, normal, system } = this;
    const { bulges } = mesh;
    const centre = BULGE_STRIDE * panel + 3 * CENTRE_NODE;
    const damping = this.damping(panel);
    system.fill(0);
    for (let sample = 0; sample < SAMPLES.length; sample++) {
      const { u, v, weights } = SAMPLES[sample];
      addBulges(bulges, panel, weights, flatPoint(mesh, panel, u, v, point));
      const miss = this.distance(point, normal);
      const weight = weights[CENTRE_NODE];
      // The damping spares the normal at the centre.
      const spared = sample === 0 ? damping : 0;
      for (let row = 0; row < 3; row++) {
        for (let column = 0; column < 3; column++)
          system[4 * row + column] += (weight * weight - spared) * normal[row] * normal[column];
        system[5 * row] += spared;
        system[4 * row + 3] -= weight * normal[row] * miss;
      }
    }
    if (!eliminate(system)) return;
    for (let axis = 0; axis < 3; axis++) bulges[centre + axis] += system[4 * axis + 3] / system[5 * axis];
  }

  private damping(panel: number): number {
    const { bulges } = this.mesh;
    const centre = BULGE_STRIDE * panel + 3 * CENTRE_NODE;
    const squaredSag = bulges[centre] ** 2 + bulges[centre + 1] ** 2 + bulges[centre + 2] ** 2;
    const height = (2 * panelArea(this.mesh, panel)) / longestEdge(this.mesh, panel);
    return (STIFFNESS ** 2 * squaredSag) / height ** 2 + 1e-12;
  }
}

/** Makes a positive definite system diagonal, by Gauss and Jordan. Returns false if it is not definite. */
function eliminate(system: Float64Array): boolean {
  for (let pivot = 0; pivot < 3; pivot++) {
    if (!(system[5 * pivot] > 0)) return false;
    for (let row = 0; row < 3; row++) {
      if (row === pivot) continue;
      const factor = system[4 * row + pivot] / system[5 * pivot];
      for (let column = pivot; column < 4; column++)
        system[4 * row + column] -= factor * system[4 * pivot + column];
    }
  }
  return true;
}
