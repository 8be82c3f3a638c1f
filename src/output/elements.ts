// The surface as cubic triangles, which hold both its curves and a solution of order 3 or less exactly.
import { mapValues } from "../acoustics/equations/boundary-values.js";
import { Discretisations } from "../acoustics/equations/discretisation.js";
import { samplerOf } from "../acoustics/equations/samples.js";
import type { SurfaceField } from "../acoustics/equations/surface.js";
import type { Model } from "../acoustics/model/model.js";
import { surfaceOf } from "../acoustics/results/evaluate.js";
import type { Entry } from "../case/result.js";
import { flatPoint, NODE_COUNT, NODES, surfacePoint } from "../mesh/curved/cubic.js";
import { sequence } from "../mesh/measure.js";
import { type Mesh, panelCount } from "../mesh/mesh.js";
import type { Solved } from "./chunks.js";

/** The ten nodes of each panel, on the curved surface unless `place` says otherwise. Neighbours share none. */
export function cubicNodes(mesh: Mesh, place: typeof surfacePoint = surfacePoint): Float64Array {
  const points = new Float64Array(3 * NODE_COUNT * panelCount(mesh));
  const point = new Float64Array(3);
  for (let at = 0; 3 * at < points.length; at++) {
    const node = at % NODE_COUNT;
    points.set(place(mesh, (at - node) / NODE_COUNT, NODES[2 * node], NODES[2 * node + 1], point), 3 * at);
  }
  return points;
}

/** What the writers ask of the surface, given a way to each entry's solution. */
export function surfaceReaders(
  model: Model,
  fieldOf: (entry: Entry) => SurfaceField,
): Omit<Solved, "result"> {
  const spaces = new Discretisations(model);
  return {
    mesh: model.mesh,
    surfaceOf: (entry) => surfaceOf(model, fieldOf(entry)),
    atCubicNodes(entry) {
      const field = fieldOf(entry);
      const panels = sequence(NODE_COUNT * model.roles.length).map((at) => Math.floor(at / NODE_COUNT));
      const discretisation = spaces.at(field.level ?? { order: 0 });
      const sample = discretisation.keep("cubic nodes", () =>
        samplerOf(discretisation, { points: cubicNodes(model.mesh, flatPoint), panels }),
      );
      const roles = Uint8Array.from(panels, (panel) => model.roles[panel]);
      return surfaceOf({ ...model, roles }, { ...field, ...mapValues(field.nodal ?? field, sample) });
    },
  };
}
