// Coarsening needs a closed surface, on which the panels round each vertex form one fan.
import { InputError } from "../../base/errors.js";
import { counted } from "../../base/text.js";
import { length, minus, plus, times, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { formatNumber, formatPoint } from "../describe.js";
import { edgesOf, nextSide, panelOf } from "../edges.js";
import type { Mesh } from "../mesh.js";

/** Refuses edges of three or more panels and one-sided surfaces, and holes too unless they are to be filled. */
export function closedSurface(mesh: Mesh, fillHoles: boolean, warnings: string[]): Mesh {
  const { triangles, vertices } = mesh;
  const { ring, irregular } = edgesOf(triangles, vertices.length / 3);
  const near = (side: number): string => formatPoint(vectorAt(vertices, triangles[side]));
  const odd = ring.findIndex(
    (twin, side) => twin !== side && (ring[twin] !== side || triangles[twin] === triangles[side]),
  );
  if (odd >= 0)
    throw new InputError(
      `The edge at ${near(odd)} does not lie between just two panels that face the same way, so the mesh cannot be coarsened. helmbem inspect lists such faults.`,
    );
  if (irregular.length === 0) return withSingleFans(mesh);
  if (fillHoles) return withSingleFans(filled(mesh, ring, irregular, warnings));
  throw new InputError(
    `The mesh is open at ${near(irregular[0])}, and only a closed one can be coarsened. If that is a hole in a scan, give --fill-holes.`,
  );
}

/** Spans each hole with a fan round the mean of its rim. The fan's panels take the groups of those at the rim. */
function filled(mesh: Mesh, ring: Uint32Array, rimSides: number[], warnings: string[]): Mesh {
  const left = new Set(rimSides);
  const holes: { centre: Vector3; width: number }[] = [];
  const [triangles, groups]: number[][] = [[], []];
  for (const first of left) {
    const rim: number[] = [];
    for (let side = first; left.delete(side); ) {
      rim.push(side);
      for (side = nextSide(side); ring[side] !== side; ) side = nextSide(ring[side]);
    }
    // A rim that passes a vertex twice is two holes that touch.
    for (const loop of simpleLoops(rim, mesh.triangles)) {
      const corners = loop.map((side) => vectorAt(mesh.vertices, mesh.triangles[side]));
      const centre = times(corners.reduce(plus), 1 / loop.length);
      for (const side of loop) {
        triangles.push(
          mesh.triangles[nextSide(side)],
          mesh.triangles[side],
          mesh.vertices.length / 3 + holes.length,
        );
        groups.push(mesh.panelGroups[panelOf(side)]);
      }
      holes.push({
        centre,
        width: corners.reduce((most, corner) => Math.max(most, 2 * length(minus(corner, centre))), 0),
      });
    }
  }
  const { centre, width } = holes.reduce((a, b) => (b.width > a.width ? b : a));
  warnings.push(
    `Filled ${counted(holes.length, "hole")}, up to ${formatNumber(width, 2)} m across (at ${formatPoint(centre, width)}).`,
  );
  return {
    vertices: Float64Array.from([...mesh.vertices, ...holes.flatMap((hole) => hole.centre)]),
    triangles: Uint32Array.from([...mesh.triangles, ...triangles]),
    panelGroups: Uint32Array.from([...mesh.panelGroups, ...groups]),
    groups: mesh.groups,
  };
}

function simpleLoops(rim: number[], triangles: Uint32Array): number[][] {
  const loops: number[][] = [];
  const path: number[] = [];
  const places = new Map<number, number>();
  for (const side of rim) {
    places.set(triangles[side], path.push(side) - 1);
    const start = places.get(triangles[nextSide(side)]);
    if (start === undefined) continue;
    loops.push(path.splice(start));
    for (const each of loops[loops.length - 1]) places.delete(triangles[each]);
  }
  return loops;
}

/** Gives each fan of panels a vertex of its own. Vertices of no panel are dropped. */
function withSingleFans({ vertices, triangles, panelGroups, groups }: Mesh): Mesh {
  const { ring } = edgesOf(triangles, vertices.length / 3);
  const corners = new Int32Array(triangles.length).fill(-1);
  const coordinates: number[] = [];
  for (let first = 0; first < triangles.length; first++) {
    if (corners[first] >= 0) continue;
    for (let side = first; corners[side] < 0; side = nextSide(ring[side]))
      corners[side] = coordinates.length / 3;
    for (let axis = 0; axis < 3; axis++) coordinates.push(vertices[3 * triangles[first] + axis]);
  }
  return {
    vertices: Float64Array.from(coordinates),
    triangles: Uint32Array.from(corners),
    panelGroups,
    groups,
  };
}
