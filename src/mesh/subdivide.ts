import { edgesOf, nextSide } from "./edges.js";
import { checkPanelCount } from "./limits.js";
import { type Mesh, panelCount } from "./mesh.js";

/** A mesh made from another. */
export interface Derived {
  mesh: Mesh;
  /** For each panel, the one that it came from. Never descends: panels keep their order. */
  origins: Uint32Array;
}

/** Splits every panel in four at the middles of its edges. Panel p becomes 4p to 4p + 3, the last sharing its centre. */
export function subdivide(mesh: Mesh): Derived {
  const count = panelCount(mesh);
  checkPanelCount(4 * count, "The subdivided mesh", "Start from a coarser one.");
  const old = mesh.vertices.length / 3;
  const edges = edgesOf(mesh.triangles, old);
  const vertices = new Float64Array(3 * (old + edges.count));
  vertices.set(mesh.vertices);
  const triangles = new Uint32Array(12 * count);
  for (let side = 0; side < 3 * count; side++) {
    const next = nextSide(side);
    const from = mesh.triangles[side];
    const middle = old + edges.ofSide[side];
    for (let axis = 0; axis < 3; axis++) {
      vertices[3 * middle + axis] =
        (vertices[3 * from + axis] + vertices[3 * mesh.triangles[next] + axis]) / 2;
    }
    const corner = side % 3;
    const first = 4 * (side - corner);
    triangles[first + 3 * corner] = from;
    triangles[first + 3 * corner + 1] = middle;
    triangles[first + 3 * corner + 2] = old + edges.ofSide[nextSide(next)];
    triangles[first + 9 + corner] = middle;
  }
  const origins = new Uint32Array(4 * count);
  const panelGroups = new Uint32Array(4 * count);
  for (let panel = 0; panel < 4 * count; panel++) {
    origins[panel] = panel >> 2;
    panelGroups[panel] = mesh.panelGroups[panel >> 2];
  }
  return { mesh: { vertices, triangles, panelGroups, groups: mesh.groups }, origins };
}
