import type { Model } from "../../acoustics/model/model.js";
import type { Plane } from "../../case/case.js";
import { areaVector, boundsOf } from "../../mesh/measure.js";
import { panelCount } from "../../mesh/mesh.js";

/**
 * Returns the baffle that a model is likely to want. It faces as the first driver does, or else up, and lies in the
 * largest flat wall that faces that way; or, as for a horn with no flange, where the mesh ends.
 */
export function likelyBaffle({ mesh, drivers = [] }: Pick<Model, "mesh" | "drivers">): Plane {
  const { vertices, triangles, panelGroups } = mesh;
  const front = drivers[0]?.axis ?? [0, 0, 1];
  const axis = front.map(Math.abs).indexOf(Math.max(...front.map(Math.abs)));
  const side = Math.sign(front[axis]);
  const moving = new Set(drivers.flatMap(({ groups }) => groups));
  const areas = new Map<number, number>();
  const normal = new Float64Array(3);
  for (let panel = 0; panel < panelCount(mesh); panel++) {
    const [a, b, c] = triangles.subarray(3 * panel, 3 * panel + 3);
    const size = areaVector(vertices, a, b, c, normal);
    if (moving.has(panelGroups[panel]) || side * normal[axis] < (1 - 1e-9) * size) continue;
    const at = vertices[3 * a + axis];
    areas.set(at, (areas.get(at) ?? 0) + size);
  }
  const end = boundsOf(vertices)[side > 0 ? "high" : "low"][axis];
  const [at] = [...areas].reduce((best, each) => (each[1] > best[1] ? each : best), [end, 0]);
  return {
    axis: (["x", "y", "z"] as const)[axis],
    at: Number(at.toPrecision(7)) + 0,
    facing: side > 0 ? "+" : "-",
  };
}
