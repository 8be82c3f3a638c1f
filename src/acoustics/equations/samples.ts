// The values of a solution anywhere on the surface: at the centres of the panels, or at the many points of a picture.
import { type ComplexArray, complexArray } from "../../linalg/complex-array.js";
import { vectorAt } from "../../linalg/vector3.js";
import { sortByKey } from "../../mesh/edges.js";
import { panelCount } from "../../mesh/mesh.js";
import { basisOf, basisValues } from "../../space/basis.js";
import { coordinatesIn } from "../../space/projection.js";
import type { Discretisation } from "./discretisation.js";

/** Points of the model's flat panels, and the panel of each. They stand for the points of the curved surface above. */
export interface Samples {
  points: Float64Array;
  panels: Uint32Array;
}

/** Returns the way from values at the nodes to those at the samples. */
export function samplerOf(
  { model, elements, level }: Discretisation,
  { points, panels }: Samples,
): (nodal: ComplexArray) => ComplexArray {
  const { order: byPanel, starts } = sortByKey(elements.origins, panelCount(model.mesh));
  const holders = new Uint32Array(panels.length);
  const places = new Float64Array(3 * panels.length);
  for (const [sample, panel] of panels.entries()) {
    let deepest = -Infinity;
    for (const element of byPanel.subarray(starts[panel], starts[panel + 1])) {
      const [a, b] = coordinatesIn(elements.mesh, element, vectorAt(points, sample));
      const depth = Math.min(a, b, -a - b);
      if (depth <= deepest) continue;
      deepest = depth;
      holders[sample] = element;
      places.set([a, b], 3 * sample);
    }
  }
  const basis = basisOf(level.order);
  const weights = basisValues(basis, { points: places });
  return (nodal) =>
    complexArray(panels.length).map((_, at) => {
      const sample = at >> 1;
      let sum = 0;
      for (let node = 0; node < basis.size; node++)
        sum +=
          weights[node * panels.length + sample] *
          nodal[2 * (basis.size * holders[sample] + node) + (at & 1)];
      return sum;
    });
}
