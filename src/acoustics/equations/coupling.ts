// α of Burton and Miller's sum D + αN, node by node. Any positive α/i removes the false resonances.
//
// N is hypersingular, and less accurate than D at every order. With α in proportion to the element's width, αN is as
// large as D and no larger: the error falls, and GMRES needs as few steps on a fine or graded mesh as on a coarse
// one. It is a diagonal preconditioner of N alone.
import type { Wave } from "../../case/media.js";
import { abs } from "../../linalg/complex.js";
import { widthOf } from "../../space/space.js";
import { NO_BODY, Role } from "../model/model.js";
import type { Discretisation } from "./discretisation.js";
import { bodySeen, ownBlocks } from "./layout.js";

/** α/i over the element's area/radius, by order. At order 0 the steps and the error hardly change from 0.2 to 0.6. */
const PER_WIDTH = [0.3, 0.04, 0.025, 0.02];
/** At a false resonance, errors grow by 1/|αk|. So a body's mean |αk| stays above this, however fine its mesh. */
const LEAST = 0.02;

interface Widths {
  /** For each equation, the α/i that its element's width calls for, and its body if it has an α. */
  values: Float64Array;
  bodies: Int32Array;
  /** For each body, their mean, and a wavenumber below which it has no false resonance. */
  means: Float64Array;
  lowestResonances: Float64Array;
}

function widthsOf({ model, space, level, layout }: Discretisation): Widths {
  const { centres, normals, areas, radii } = space;
  const width = widthOf(space);
  const values = new Float64Array(layout.unknowns).fill(1);
  const bodies = new Int32Array(layout.unknowns).fill(NO_BODY);
  const [bodyAreas, integrals, volumes] = [0, 1, 2].map(() => new Float64Array(model.bodies.length));
  // From a point on every mirror, the planes that close a body add nothing to its volume.
  const origin = [0, 1, 2].map(
    (axis) => model.mirrors.find((each) => each.axis === axis)?.at ?? centres[axis],
  );
  for (const { indices, families, offset, back } of ownBlocks(layout)) {
    for (let at = 0; at < indices.length; at += width) {
      const family = layout.families[families[at]];
      const body = bodySeen(family, back);
      if (body === NO_BODY || family.role === Role.interface) continue;
      const [first, row] = [indices[at], offset + at];
      let area = 0;
      for (let node = first; node < first + width; node++) {
        area += areas[node];
        for (let axis = 0; axis < 3; axis++) {
          const height = (centres[3 * node + axis] - origin[axis]) * normals[3 * node + axis];
          volumes[body] += ((back ? -1 : 1) * areas[node] * height) / 3;
        }
      }
      values.fill(((PER_WIDTH[level.order] ?? 0) * area) / radii[first / width], row, row + width);
      bodies.fill(body, row, row + width);
      bodyAreas[body] += area;
      integrals[body] += area * values[row];
    }
  }
  // By Faber and Krahn, no solid resonates below the ball of its volume. Its size counts the images that close it.
  const lowestResonances = volumes.map((volume, body) => {
    const copies = 2 ** Math.round(Math.log2((4 * Math.PI * model.bodies[body].size ** 2) / bodyAreas[body]));
    return Math.PI / Math.cbrt((3 * copies * Math.abs(volume)) / (4 * Math.PI));
  });
  return {
    values,
    bodies,
    means: integrals.map((integral, body) => integral / bodyAreas[body]),
    lowestResonances,
  };
}

/** Rises smoothly from 0 at 0.5 to 1 at 0.9, so that a sweep has no kink. */
function ramp(x: number): number {
  const t = Math.min(1, Math.max(0, (x - 0.5) / 0.4));
  return t * t * t * (10 - 15 * t + 6 * t * t);
}

/** α/i for each equation on a closed surface, and 1 for the others. */
export function couplingsOf(discretisation: Discretisation, waves: readonly Wave[]): Float64Array {
  const { model, level } = discretisation;
  const { values, bodies, means, lowestResonances } = discretisation.keep("widths", () =>
    widthsOf(discretisation),
  );
  const factors = model.bodies.map(({ outside, size }, body) => {
    const k = abs(waves[outside]?.k ?? [0, 0]);
    const raised = Math.max(1, LEAST / (Math.max(k, 1 / size) * means[body]));
    // A large α turns the error of N into damping, which a resonator shows. From order 1 on it comes only when needed.
    return level.order === 0 ? raised : 1 + (raised - 1) * ramp(k / lowestResonances[body]);
  });
  const couplings = values.slice();
  for (let row = 0; row < couplings.length; row++)
    if (bodies[row] !== NO_BODY) couplings[row] *= factors[bodies[row]];
  return couplings;
}
