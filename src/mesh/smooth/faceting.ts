import { panelOf } from "../edges.js";
import type { Mesh } from "../mesh.js";
import { facetsOf, sideLength } from "./facets.js";
import { DEFAULT_CREASE, featuresOf } from "./features.js";

/** How far a mesh's flat panels are likely to lie from the curved body that they stand for. */
export interface Faceting {
  /** The root mean square of that distance over the whole surface. */
  sag: number;
  /** `sag` over the radius of a sphere of the same area. A sphere's volume is short by about three times this. */
  relativeSag: number;
}

/**
 * Estimates what `smoothMesh` would change, from the bends between facets alone and in a fraction of its time. It is
 * zero for a body of flat faces and for a mesh that has bulges. It does not count a flat sheet's round rim.
 */
export function facetingOf(mesh: Mesh): Faceting {
  if (mesh.bulges) return { sag: 0, relativeSag: 0 };
  const facets = facetsOf(mesh);
  const { twins, areas, bends } = facets;
  const { flat, sharp } = featuresOf(facets, (DEFAULT_CREASE * Math.PI) / 180);
  let [area, squares] = [0, 0];
  for (let panel = 0; panel < areas.length; panel++) {
    area += areas[panel];
    if (flat[panel]) continue;
    // A strip of width h that bends by θ at each edge lies hθ/12 below its arc on average.
    let sag = 0;
    for (let side = 3 * panel; side < 3 * panel + 3; side++) {
      if (sharp[side]) continue;
      const height = (2 * Math.min(areas[panel], areas[panelOf(twins[side])])) / sideLength(mesh, side);
      sag += (bends[side] * height) / 12;
    }
    squares += areas[panel] * sag * sag;
  }
  const sag = Math.sqrt(squares / area);
  return { sag, relativeSag: sag / Math.sqrt(area / (4 * Math.PI)) };
}
