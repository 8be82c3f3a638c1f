// A space is a surface and the functions on it, each of which belongs to one node. At order 0 it is flat panels,
// which have their own analytic kernels, and the nodes are their centroids. From order 1 on it is elements.
import { remembered } from "../base/remembered.js";
import { type Bounds, boundsOf } from "../mesh/measure.js";
import type { Mesh } from "../mesh/mesh.js";
import { mirrorPanels, type Panels, panelsOf, selectPanels } from "../mesh/panels.js";
import { nodesPerElement } from "./basis.js";
import {
  type Elements,
  elementsOn,
  geometryOf,
  mirrorElements,
  SHAPE_LENGTH,
  sample,
  selectElements,
} from "./elements.js";

export type Space = Panels | Elements;

/** A cut between columns at a multiple of this never parts the nodes of an element, whatever its order. */
export const WHOLE_ELEMENTS = 30;

export function spaceOf(mesh: Mesh, order: number): Space {
  return order === 0 ? panelsOf(mesh) : elementsOn(geometryOf(mesh), order);
}

export function isElements(space: Space): space is Elements {
  return "shapes" in space;
}

/** The number of nodes on each element. */
export function widthOf(space: Space): number {
  return isElements(space) ? nodesPerElement(space.order) : 1;
}

/** The part of a space with these nodes, which must list each of their elements whole and in order. */
export function selectNodes(space: Space, nodes: ArrayLike<number>): Space {
  if (!isElements(space)) return selectPanels(space, nodes);
  const width = widthOf(space);
  return selectElements(
    space,
    Uint32Array.from({ length: nodes.length / width }, (_, at) => nodes[at * width] / width),
  );
}

/** The part with the nodes from `from` up to `to`. Nothing is copied. */
export function sliceNodes<S extends Space>(space: S, from: number, to: number): S {
  if (from === 0 && to === space.count) return space;
  const width = widthOf(space);
  const [first, end] = [from / width, to / width];
  if (first % 1 !== 0 || end % 1 !== 0)
    throw new RangeError(`Nodes ${from} to ${to} are not whole elements.`);
  return {
    ...space,
    count: to - from,
    centres: space.centres.subarray(3 * from, 3 * to),
    normals: space.normals.subarray(3 * from, 3 * to),
    areas: space.areas.subarray(from, to),
    radii: space.radii.subarray(first, end),
    ...(isElements(space)
      ? {
          shapes: space.shapes.subarray(SHAPE_LENGTH * first, SHAPE_LENGTH * end),
          bends: space.bends.subarray(first, end),
        }
      : { corners: space.corners.subarray(9 * from, 9 * to) }),
  };
}

export function mirrorSpace(space: Space, axis: number, at: number): Space {
  return isElements(space) ? mirrorElements(space, axis, at) : mirrorPanels(space, axis, at);
}

/** The centre of each element. */
export const elementCentres: (space: Space) => Float64Array = remembered((space) => {
  if (!isElements(space)) return space.centres;
  const centres = new Float64Array(3 * space.radii.length);
  for (let at = 0; at < centres.length; at++) centres[at] = space.shapes[10 * at - 9 * (at % 3)];
  return centres;
});

/** The three corners of each element. */
export function cornersOf(space: Space): Float64Array {
  if (!isElements(space)) return space.corners;
  return sample(space, { points: Float64Array.of(-1, -1, 0, 2, -1, 0, -1, 2, 0).map((third) => third / 3) })
    .centres;
}

/** The box round the corners of all elements. */
export const boundsOfSpace: (space: Space) => Bounds = remembered((space) => boundsOf(cornersOf(space)));
