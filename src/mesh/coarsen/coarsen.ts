// A scan becomes a mesh to solve on: well shaped, no finer than it need be, and within a stated distance of the scan.
import type { Vector3 } from "../../linalg/vector3.js";
import { nextSide } from "../edges.js";
import { squaredDistance, totalArea } from "../measure.js";
import type { Mesh } from "../mesh.js";
import { refineMesh } from "../refine.js";
import { closedSurface } from "./closed.js";
import type { Sizing } from "./editor.js";
import { remesh } from "./remesh.js";

/** Lengths are in metres. */
export interface CoarsenOptions {
  /** No edge is longer than this. */
  maxEdge: number;
  /** The mesh is graded from these places. */
  ears?: Vector3[];
  /** No edge at an ear is longer than this. The default is a third of `maxEdge`. */
  earEdge?: number;
  /** The mesh keeps this near the scan, and nearer at the ears. The default is a twenty-fifth of `maxEdge`. */
  distance?: number;
  fillHoles?: boolean;
}

/** The limit of the edges grows by this much with the distance from an ear, and so stays low all over a pinna. */
const SLOPE = 0.08;
/** With fewer panels along the side of a square of its area, a body loses its shape however long the wave is. */
const PANELS_A_SIDE = 20;

/** Returns the longest edge for a wave. Far from its ears a head matters little, and order 1 needs only three panels. */
export function edgeForWave(scan: Mesh, wavelength: number, graded: boolean): number {
  return Math.min(wavelength / (graded ? 3 : 4), Math.sqrt(totalArea(scan)) / PANELS_A_SIDE);
}

export function coarsenMesh(
  scan: Mesh,
  options: CoarsenOptions,
): { mesh: Mesh; distance: number; warnings: string[] } {
  const { maxEdge, ears = [], earEdge = maxEdge / 3, distance = maxEdge / 25, fillHoles = false } = options;
  const places = Float64Array.from(ears.flat());
  const sizing: Sizing = {
    edgeAt(coordinates, first) {
      let least = Infinity;
      for (let at = 0; at < places.length; at += 3) {
        const x = coordinates[first] - places[at];
        const y = coordinates[first + 1] - places[at + 1];
        const z = coordinates[first + 2] - places[at + 2];
        least = Math.min(least, x * x + y * y + z * z);
      }
      return Math.min(maxEdge, earEdge + SLOPE * Math.sqrt(least));
    },
    toleranceFor: (edge) => (distance * edge) / maxEdge,
  };
  const warnings: string[] = [];
  const mesh = remesh(fineEnough(closedSurface(scan, fillHoles, warnings), sizing), sizing);
  return { mesh, distance, warnings };
}

/** Remeshing only removes vertices, so an edge that is too long is first cut well below its limit. */
function fineEnough(mesh: Mesh, sizing: Sizing): Mesh {
  const { vertices, triangles } = mesh;
  let shortest = Infinity;
  for (let side = 0; side < triangles.length; side++) {
    const [from, to] = [triangles[side], triangles[nextSide(side)]];
    if (from > to) continue;
    const limit = Math.min(sizing.edgeAt(vertices, 3 * from), sizing.edgeAt(vertices, 3 * to));
    if (squaredDistance(vertices, from, to) > limit ** 2) shortest = Math.min(shortest, limit);
  }
  return shortest === Infinity ? mesh : fineEnough(refineMesh(mesh, 0.7 * shortest).mesh, sizing);
}
