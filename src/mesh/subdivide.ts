import { inheritBulges } from "./curved/inherit.js";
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
  const { ring, irregular } = edgesOf(mesh.triangles, old);
  const vertices = new Float64Array(3 * (old + Math.ceil(ring.length / 2) + irregular.length));
  vertices.set(mesh.vertices);
  // The first side of an edge makes its middle, and hands it round the ring.
  const middles = new Uint32Array(ring.length);
  let used = old;
  for (let side = 0; side < ring.length; side++) {
    if (middles[side] === 0) {
      const from = 3 * mesh.triangles[side];
      const to = 3 * mesh.triangles[nextSide(side)];
      vertices[3 * used] = (vertices[from] + vertices[to]) / 2;
      vertices[3 * used + 1] = (vertices[from + 1] + vertices[to + 1]) / 2;
      vertices[3 * used + 2] = (vertices[from + 2] + vertices[to + 2]) / 2;
      middles[side] = used++;
    }
    middles[ring[side]] = middles[side];
  }
  const { triangles, panelGroups, origins } = quarters(mesh, middles);
  const finer = {
    vertices: 3 * used < vertices.length ? vertices.slice(0, 3 * used) : vertices,
    triangles,
    panelGroups,
    groups: mesh.groups,
  };
  return { mesh: inheritBulges(mesh, finer, origins), origins };
}

function quarters(
  mesh: Mesh,
  middles: Uint32Array,
): Record<"triangles" | "panelGroups" | "origins", Uint32Array> {
  const count = panelCount(mesh);
  const triangles = new Uint32Array(12 * count);
  const origins = new Uint32Array(4 * count);
  const panelGroups = new Uint32Array(4 * count);
  for (let panel = 0; panel < count; panel++) {
    for (let corner = 0; corner < 3; corner++) {
      const at = 12 * panel + 3 * corner;
      triangles[at] = mesh.triangles[3 * panel + corner];
      triangles[at + 1] = triangles[12 * panel + 9 + corner] = middles[3 * panel + corner];
      triangles[at + 2] = middles[3 * panel + ((corner + 2) % 3)];
    }
    for (let piece = 4 * panel; piece < 4 * panel + 4; piece++) {
      origins[piece] = panel;
      panelGroups[piece] = mesh.panelGroups[panel];
    }
  }
  return { triangles, panelGroups, origins };
}
