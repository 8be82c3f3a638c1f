import { InputError } from "../../base/errors.js";
import type { Plane } from "../../case/case.js";
import { length, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { formatPoint } from "../../mesh/describe.js";
import { areaVector } from "../../mesh/measure.js";
import type { Mesh } from "../../mesh/mesh.js";
import { mirrorTolerance } from "../../mesh/topology.js";
import type { Mirror } from "./model.js";

const AXES = ["x", "y", "z"];
const ROUNDING = 1e-12;

export function mirrorLabel({ axis, at }: Pick<Mirror, "axis" | "at">): string {
  return `the plane ${AXES[axis]} = ${at}`;
}

/** The mirrors, and the mesh with the vertices that lie in them but for rounding put exactly there. */
export function placeMirrors(planes: readonly Plane[], given: Mesh): { mirrors: Mirror[]; mesh: Mesh } {
  if (planes.length === 0) return { mirrors: [], mesh: given };
  const tolerance = mirrorTolerance(given);
  const mesh = { ...given, vertices: given.vertices.slice() };
  const mirrors = planes.map(({ axis: name, at = 0, type, symmetry = false, facing }, index): Mirror => {
    if (planes.findIndex((other) => other.axis === name) < index) {
      throw new InputError(
        `planes[${index}]: there are two planes across the ${name} axis. Parallel planes would need endless images: ` +
          'keep one, or mesh the space between them and set "domain": "interior".',
      );
    }
    const axis = AXES.indexOf(name);
    const { vertices } = mesh;
    for (let i = axis; i < vertices.length; i += 3)
      if (Math.abs(vertices[i] - at) <= tolerance) vertices[i] = at;
    const side = facing ? (facing === "+" ? 1 : -1) : sideOf(mesh, { axis, at }, `planes[${index}]`);
    return { axis, at, sign: type === "soft" ? -1 : 1, side, symmetry, ...(facing && { facing: true }) };
  });
  return { mirrors, mesh };
}

function sideOf({ vertices, triangles }: Mesh, plane: { axis: number; at: number }, place: string): 1 | -1 {
  const height = (vertex: number): number => vertices[3 * vertex + plane.axis] - plane.at;
  let top = 0;
  let bottom = 0;
  for (let vertex = 1; vertex < vertices.length / 3; vertex++) {
    if (height(vertex) > height(top)) top = vertex;
    if (height(vertex) < height(bottom)) bottom = vertex;
  }
  if (height(top) > 0 && height(bottom) < 0) {
    const beyond = vectorAt(vertices, height(top) < -height(bottom) ? top : bottom);
    throw new InputError(
      `${place}: the mesh crosses ${mirrorLabel(plane)}, reaching ${formatPoint(beyond)}, so it would overlap its own image. ` +
        'Keep only the part on one side, open at the plane, or move the plane ("at" is in metres). ' +
        'If it is a baffle that the mesh is sunk in, give it "facing".',
    );
  }
  if (height(top) !== 0 || height(bottom) !== 0) return height(top) > 0 ? 1 : -1;
  // A flat radiator faces the fluid.
  const normal = new Float64Array(3);
  areaVector(vertices, triangles[0], triangles[1], triangles[2], normal);
  return normal[plane.axis] < 0 ? -1 : 1;
}

export function isBehind(point: Readonly<Vector3>, { axis, at, side }: Mirror): boolean {
  return side * (point[axis] - at) < 0;
}

/** The mirrors as what is sunk behind one of them sees them. */
export function turnedAbout(mirrors: Mirror[], baffle: Mirror): Mirror[] {
  return mirrors.map((mirror) =>
    mirror === baffle ? { ...mirror, side: mirror.side > 0 ? -1 : 1 } : mirror,
  );
}

/**
 * The image of `point` on the mesh's side of every mirror, and the sign that the field has at `point`. Behind a plane
 * with `facing` there are no images, so the point stays, unless it is there by rounding alone.
 */
export function fold(point: Readonly<Vector3>, mirrors: Mirror[]): { point: Vector3; sign: number } {
  const image: Vector3 = [point[0], point[1], point[2]];
  let sign = 1;
  for (const mirror of mirrors) {
    if (!isBehind(image, mirror)) continue;
    if (mirror.facing && Math.abs(image[mirror.axis] - mirror.at) > ROUNDING * length(point)) continue;
    image[mirror.axis] = 2 * mirror.at - image[mirror.axis];
    sign *= mirror.sign;
  }
  return { point: image, sign };
}

export function reflected(point: Vector3, { axis, at }: Mirror): Vector3 {
  return point.with(axis, 2 * at - point[axis]) as Vector3;
}

/** `original`, then its images in every combination of the mirrors. */
export function withImages<T>(original: T, mirrors: Mirror[], reflect: (item: T, mirror: Mirror) => T): T[] {
  const items = [original];
  for (const mirror of mirrors) items.push(...items.map((item) => reflect(item, mirror)));
  return items;
}

/** The part of the whole mirrored world that is real. */
export function realShare(mirrors: Mirror[]): number {
  return 0.5 ** mirrors.filter(({ symmetry }) => !symmetry).length;
}
