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
}

export function panelCount(mesh: Mesh): number {
  return mesh.triangles.length / 3;
}
