// The panels on an edge part the space round it into wedges, and two faces look into each wedge.
import { cross, inner, minus, unit, type Vector3, vectorAt } from "../linalg/vector3.js";
import { nextSide, panelOf } from "./edges.js";
import { panelCentre } from "./measure.js";
import type { Mesh } from "./mesh.js";

/** One face of the panel of `side`: `back` is 0 for the one that its normal leaves, and 1 for the other. */
export interface Face {
  side: number;
  back: number;
}

/** The faces that see each other across a wedge, round the edge that `sides` share. A `solid` blocks one wedge. */
export function facingPairs(mesh: Mesh, sides: number[], solid?: Vector3): [Face, Face][] {
  const { vertices, triangles } = mesh;
  const start = vectorAt(vertices, triangles[sides[0]]);
  const axis = unit(minus(vectorAt(vertices, triangles[nextSide(sides[0])]), start));
  const towards = (side: number): Vector3 => minus(panelCentre(mesh, panelOf(side)), start);
  const y = cross(axis, towards(sides[0]));
  const angleOf = (vector: Vector3): number => Math.atan2(inner(vector, y), inner(vector, cross(y, axis)));
  const spokes = sides.map((side) => ({ side, angle: angleOf(towards(side)) }));
  if (solid) spokes.push({ side: -1, angle: angleOf(solid) });
  spokes.sort((a, b) => a.angle - b.angle);
  // The normal of a panel whose side runs along the axis points towards greater angles.
  const backward = (side: number): number => (triangles[side] === triangles[sides[0]] ? 0 : 1);
  return spokes.flatMap(({ side }, at): [Face, Face][] => {
    const next = spokes[(at + 1) % spokes.length].side;
    if (side < 0 || next < 0) return [];
    return [
      [
        { side, back: backward(side) },
        { side: next, back: 1 - backward(next) },
      ],
    ];
  });
}
