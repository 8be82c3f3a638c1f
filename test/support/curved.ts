// Measures of curved meshes.
import { surfaceFrame, surfacePoint } from "../../src/mesh/curved/cubic.js";
import { edgesOf, panelOf } from "../../src/mesh/edges.js";
import { panelCount } from "../../src/mesh/mesh.js";

const point = new Float64Array(3);

export function pointOf(mesh, panel, u, v) {
  surfacePoint(mesh, panel, u, v, point);
  return [point[0], point[1], point[2]];
}

function* lattice(mesh, steps) {
  for (let panel = 0; panel < panelCount(mesh); panel++)
    for (let i = 0; i <= steps; i++) for (let j = 0; i + j <= steps; j++) yield [panel, i / steps, j / steps];
}

/** The most that `distance([x, y, z], panel)` comes to on the curved surface. */
export function farthest(mesh, distance) {
  let most = 0;
  for (const [panel, u, v] of lattice(mesh, 7))
    most = Math.max(most, Math.abs(distance(pointOf(mesh, panel, u, v), panel)));
  return most;
}

/** The least ratio of the curved surface's area, seen along a panel's normal, to the panel's. A fold makes it negative. */
export function leastJacobian(mesh) {
  const flat = { ...mesh, bulges: undefined };
  const [own, frame] = [new Float64Array(9), new Float64Array(9)];
  let least = Infinity;
  for (const [panel, u, v] of lattice(mesh, 4)) {
    surfaceFrame(flat, panel, u, v, own);
    surfaceFrame(mesh, panel, u, v, frame);
    const along = (other) => own[6] * other[6] + own[7] * other[7] + own[8] * other[8];
    least = Math.min(least, along(frame) / along(own));
  }
  return least;
}

/** The widest gap between the curved edges of neighbours. */
export function widestGap(mesh) {
  const { ring } = edgesOf(mesh.triangles, mesh.vertices.length / 3);
  const on = (side, t) =>
    pointOf(
      mesh,
      panelOf(side),
      ...([
        [t, 0],
        [1 - t, t],
        [0, 1 - t],
      ][side % 3] as [number, number]),
    );
  let widest = 0;
  ring.forEach((twin, side) => {
    if (twin < side && ring[twin] === side) return;
    for (const t of [0, 0.3, 0.8, 1]) {
      const other = on(twin, mesh.triangles[twin] === mesh.triangles[side] ? t : 1 - t);
      widest = Math.max(widest, Math.hypot(...on(side, t).map((value, axis) => value - other[axis])));
    }
  });
  return widest;
}

/** The area and the enclosed volume of the curved surface, by a collapsed 4 × 4 Gauss rule. */
export function areaAndVolume(mesh) {
  const gauss = [-1, 1].flatMap((sign) => [
    [(1 + sign * 0.3399810435848563) / 2, 0.6521451548625461 / 2],
    [(1 + sign * 0.8611363115940526) / 2, 0.3478548451374538 / 2],
  ]);
  const frame = new Float64Array(9);
  let [area, volume] = [0, 0];
  for (let panel = 0; panel < panelCount(mesh); panel++) {
    for (const [u, first] of gauss) {
      for (const [t, second] of gauss) {
        const [v, weight] = [t * (1 - u), first * second * (1 - u)];
        const [x, y, z] = pointOf(mesh, panel, u, v);
        surfaceFrame(mesh, panel, u, v, frame);
        area += weight * Math.hypot(frame[6], frame[7], frame[8]);
        volume += (weight * (x * frame[6] + y * frame[7] + z * frame[8])) / 3;
      }
    }
  }
  return { area, volume };
}

export const offSphere = (point) => Math.hypot(...point) - 1;

/** The distance from a closed cylinder of unit radius along z. */
export const offCylinder =
  (length) =>
  ([x, y, z]) =>
    Math.max(Math.hypot(x, y) - 1, Math.abs(z) - length / 2);
