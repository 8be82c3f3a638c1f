import earcut from "earcut";
import { nextSide } from "../edges.js";
import { areaVector, squaredDistance } from "../measure.js";

const piece = new Float64Array(3);
const normal = new Float64Array(3);

/** The triangles of a polygon, wound as it is: a fan from its first corner where that does not fold, or else ears. */
export function triangulate(vertices: Float64Array, corners: Uint32Array): number[] {
  const fan: number[] = [];
  normal.fill(0);
  for (let i = 2; i < corners.length; i++) {
    fan.push(corners[0], corners[i - 1], corners[i]);
    areaVector(vertices, corners[0], corners[i - 1], corners[i], piece);
    for (let axis = 0; axis < 3; axis++) normal[axis] += piece[axis];
  }
  const least = (1e-6 * (normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2)) / corners.length;
  let folds = false;
  for (let at = 0; at < fan.length; at += 3) folds ||= !(facing(vertices, fan, at) > least);
  if (!folds) return fan;

  const sizes = Array.from(normal, Math.abs);
  const across = sizes.indexOf(Math.max(...sizes));
  const flat = Array.from(corners).flatMap((corner) =>
    [1, 2].map((step) => vertices[3 * corner + ((across + step) % 3)]),
  );
  const ears = earcut(flat).map((index) => corners[index]);
  let sense = 0;
  for (let at = 0; at < ears.length; at += 3) sense += facing(vertices, ears, at);
  // A polygon of no area has no ears; its fan is left for the repair to drop and report.
  if (ears.length === 0) return fan;
  if (sense < 0) ears.reverse();
  return ears.length < fan.length ? ears.concat(missingTriangles(vertices, corners, ears)) : ears;
}

/**
 * The outline of a warped polygon may cross itself when it is flattened, and the ears then leave a gap. This fills the
 * loops that the polygon's edges and the ears' do not cancel. A gap of no area is a T-junction, which the repair mends.
 */
function missingTriangles(vertices: Float64Array, corners: Uint32Array, ears: number[]): number[] {
  const open = new Map<number, number[]>();
  const add = (from: number, to: number): void => {
    const back = open.get(to) ?? [];
    if (back.includes(from)) back.splice(back.indexOf(from), 1);
    else open.set(from, [...(open.get(from) ?? []), to]);
  };
  for (let i = 0; i < corners.length; i++) add(corners[i], corners[(i + 1) % corners.length]);
  for (let side = 0; side < ears.length; side++) add(ears[nextSide(side)], ears[side]);
  const triangles: number[] = [];
  for (const [first, ends] of open) {
    for (let from = ends.pop(); from !== undefined && from !== first; ) {
      const to = open.get(from)?.pop();
      if (to === undefined || to === first) break;
      const size = squaredDistance(vertices, first, from) + squaredDistance(vertices, first, to);
      if (areaVector(vertices, first, from, to, piece) > 1e-5 * size) triangles.push(first, from, to);
      from = to;
    }
  }
  return triangles;
}

function facing(vertices: Float64Array, triangles: number[], at: number): number {
  areaVector(vertices, triangles[at], triangles[at + 1], triangles[at + 2], piece);
  return piece[0] * normal[0] + piece[1] * normal[1] + piece[2] * normal[2];
}
