import type { Mesh } from "./mesh.js";

/** Points at which operators are evaluated. L′ and M′ differentiate along the normals. */
export interface Points {
  count: number;
  /** x, y, z of each point. */
  centres: Float64Array;
  normals?: Float64Array;
}

/** The geometry of flat triangles, with no connectivity. As `Points`, they are their centroids. */
export interface Panels extends Points {
  /** Nine numbers a panel: x, y, z of its three corners. */
  corners: Float64Array;
  normals: Float64Array;
  areas: Float64Array;
  /** The distance from the centroid to the farthest corner. */
  radii: Float64Array;
}

export function panelsFromCorners(corners: Float64Array): Panels {
  const count = corners.length / 9;
  const centres = new Float64Array(3 * count);
  const normals = new Float64Array(3 * count);
  const areas = new Float64Array(count);
  const radii = new Float64Array(count);
  for (let panel = 0; panel < count; panel++) {
    const at = 9 * panel;
    const ux = corners[at + 3] - corners[at];
    const uy = corners[at + 4] - corners[at + 1];
    const uz = corners[at + 5] - corners[at + 2];
    const vx = corners[at + 6] - corners[at];
    const vy = corners[at + 7] - corners[at + 1];
    const vz = corners[at + 8] - corners[at + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const twiceArea = Math.sqrt(nx * nx + ny * ny + nz * nz);
    const cx = (ux + vx) / 3;
    const cy = (uy + vy) / 3;
    const cz = (uz + vz) / 3;
    centres[3 * panel] = corners[at] + cx;
    centres[3 * panel + 1] = corners[at + 1] + cy;
    centres[3 * panel + 2] = corners[at + 2] + cz;
    normals[3 * panel] = nx / twiceArea;
    normals[3 * panel + 1] = ny / twiceArea;
    normals[3 * panel + 2] = nz / twiceArea;
    areas[panel] = twiceArea / 2;
    radii[panel] = Math.sqrt(
      Math.max(
        cx * cx + cy * cy + cz * cz,
        (ux - cx) ** 2 + (uy - cy) ** 2 + (uz - cz) ** 2,
        (vx - cx) ** 2 + (vy - cy) ** 2 + (vz - cz) ** 2,
      ),
    );
  }
  return { count, corners, centres, normals, areas, radii };
}

export function panelsOf({ vertices, triangles }: Mesh): Panels {
  return panelsFromCorners(gather(vertices, 3, triangles));
}

/** The records of `width` numbers at `indices`, in that order. */
export function gather(records: Float64Array, width: number, indices: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(width * indices.length);
  for (let i = 0; i < indices.length; i++) {
    for (let part = 0; part < width; part++) picked[width * i + part] = records[width * indices[i] + part];
  }
  return picked;
}

export function selectPanels(panels: Panels, indices: ArrayLike<number>): Panels {
  return panelsFromCorners(gather(panels.corners, 9, indices));
}

/** The images in the plane where coordinate `axis` (0, 1 or 2) equals `at`. Normals are mirrored too. */
export function mirrorPanels(panels: Panels, axis: number, at: number): Panels {
  const corners = new Float64Array(panels.corners.length);
  for (let corner = 0; corner < 3 * panels.count; corner++) {
    // A mirror reverses the winding; swapping two corners restores it.
    const from = corner - (corner % 3) + ((3 - (corner % 3)) % 3);
    for (let part = 0; part < 3; part++) {
      const value = panels.corners[3 * from + part];
      corners[3 * corner + part] = part === axis ? 2 * at - value : value;
    }
  }
  return panelsFromCorners(corners);
}
