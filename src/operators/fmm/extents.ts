import { NEAR_RADII } from "../../integrals/element-rules.js";
import { gather, type Panels } from "../../mesh/panels.js";
import { cornersOf, elementCentres, isElements, type Space, widthOf } from "../../space/space.js";

/** What a tree needs to know of each node of a space: the triangle over which its function extends. */
export interface Extents extends Pick<Panels, "count" | "centres" | "corners" | "areas" | "radii"> {
  /** The number of nodes on each element. They have the same extent, and so stay together. */
  width: number;
  /** The back ends leave out points within this many radii of its centre. */
  nearRadii: number;
}

export function extentsOf(space: Space): Extents {
  if (!isElements(space)) return { ...space, width: 1, nearRadii: 0 };
  const width = widthOf(space);
  const elements = Uint32Array.from({ length: space.count }, (_, node) => node / width);
  return {
    count: space.count,
    centres: gather(elementCentres(space), 3, elements),
    corners: gather(cornersOf(space), 9, elements),
    areas: space.areas,
    radii: gather(space.radii, 1, elements),
    width,
    nearRadii: NEAR_RADII,
  };
}
