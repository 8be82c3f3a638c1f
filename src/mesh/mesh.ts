/** A named part of a surface. A case refers to it by `name`, or by the `number` that its file gave it. */
export interface Group {
  name: string;
  number?: number;
}

/** A triangle surface. Each triangle is one panel, right-handed about its normal. */
export interface Mesh {
  /** x, y, z of each vertex. */
  vertices: Float64Array;
  /** Three vertex indices for each panel. */
  triangles: Uint32Array;
  /** For each panel, its index in `groups`. */
  panelGroups: Uint32Array;
  groups: Group[];
  /**
   * The curved surface over the flat panels, where it is known. Each panel has 30 numbers: x, y, z of the step from
   * the flat panel to the surface at the ten nodes of a cubic triangle. The nodes are in Gmsh's order: the three
   * corners, two along each of the edges 0–1, 1–2 and 2–0, and the centre.
   */
  bulges?: Float64Array;
}

export function panelCount(mesh: Mesh): number {
  return mesh.triangles.length / 3;
}
