import { InputError } from "../base/errors.js";
import type { Panels } from "../mesh/panels.js";
import {
  FRAME_APEX,
  FRAME_BASE,
  FRAME_CENTRE,
  FRAME_IN_PLANE,
  FRAME_LENGTH,
  FRAME_NORMAL,
  FRAME_X,
  FRAME_Y,
} from "./frame-layout.js";
import type { LocalPoint } from "./sums.js";

/** Heights below this count as 0: 1e-12 panel sizes, or what rounding leaves of coordinates this large. */
export function inPlaneHeight(size: number, largestCoordinate: number): number {
  return Math.max(1e-12 * size, 4 * Number.EPSILON * largestCoordinate);
}

/** Each panel's own frame and its shape in it, as frame-layout.ts lays them out. */
export function panelFrames(
  { count, corners, centres, normals, areas, radii }: Panels,
  frames: Float64Array = new Float64Array(FRAME_LENGTH * count),
): Float64Array {
  for (let panel = 0; panel < count; panel++) {
    if (!(areas[panel] > 0 && areas[panel] < Number.POSITIVE_INFINITY)) {
      const place = corners.subarray(9 * panel, 9 * panel + 3).join(", ");
      throw new InputError(`The panel with a corner at (${place}) has no area. Repair the mesh first.`);
    }
    const at = FRAME_LENGTH * panel;
    const first = 9 * panel;
    const ux = corners[first + 3] - corners[first];
    const uy = corners[first + 4] - corners[first + 1];
    const uz = corners[first + 5] - corners[first + 2];
    const base = Math.sqrt(ux * ux + uy * uy + uz * uz);
    let apex = 0;
    let largest = 0;
    for (let axis = 0; axis < 3; axis++) {
      const along = (corners[first + 3 + axis] - corners[first + axis]) / base;
      frames[at + FRAME_CENTRE + axis] = centres[3 * panel + axis];
      frames[at + FRAME_X + axis] = along;
      frames[at + FRAME_NORMAL + axis] = normals[3 * panel + axis];
      apex += along * (corners[first + 6 + axis] - corners[first + axis]);
      largest = Math.max(largest, Math.abs(centres[3 * panel + axis]));
    }
    frames[at + FRAME_Y] = (normals[3 * panel + 1] * uz - normals[3 * panel + 2] * uy) / base;
    frames[at + FRAME_Y + 1] = (normals[3 * panel + 2] * ux - normals[3 * panel] * uz) / base;
    frames[at + FRAME_Y + 2] = (normals[3 * panel] * uy - normals[3 * panel + 1] * ux) / base;
    frames[at + FRAME_BASE] = base;
    frames[at + FRAME_APEX] = apex;
    frames[at + FRAME_APEX + 1] = (2 * areas[panel]) / base;
    frames[at + FRAME_IN_PLANE] = inPlaneHeight(2 * radii[panel], largest);
  }
  return frames;
}

/** The components of a vector along the axes of `frame`, one panel's record. */
export function rotateInto(frame: Float64Array, x: number, y: number, z: number, out: LocalPoint): void {
  out.x = frame[FRAME_X] * x + frame[FRAME_X + 1] * y + frame[FRAME_X + 2] * z;
  out.y = frame[FRAME_Y] * x + frame[FRAME_Y + 1] * y + frame[FRAME_Y + 2] * z;
  out.h = frame[FRAME_NORMAL] * x + frame[FRAME_NORMAL + 1] * y + frame[FRAME_NORMAL + 2] * z;
}

/** Point `index` of `points` in `frame`, whose origin is the centroid. */
export function locate(frame: Float64Array, points: Float64Array, index: number, out: LocalPoint): void {
  const x = points[3 * index] - frame[FRAME_CENTRE];
  const y = points[3 * index + 1] - frame[FRAME_CENTRE + 1];
  const z = points[3 * index + 2] - frame[FRAME_CENTRE + 2];
  rotateInto(frame, x, y, z, out);
  if (Math.abs(out.h) <= frame[FRAME_IN_PLANE]) out.h = 0;
}

/** The panel's corners x₀, y₀, … y₂ in its frame. */
export function cornersIn(frame: Float64Array, out: Float64Array): void {
  out[0] = -(frame[FRAME_BASE] + frame[FRAME_APEX]) / 3;
  out[1] = -frame[FRAME_APEX + 1] / 3;
  out[2] = out[0] + frame[FRAME_BASE];
  out[3] = out[1];
  out[4] = out[0] + frame[FRAME_APEX];
  out[5] = out[1] + frame[FRAME_APEX + 1];
}
