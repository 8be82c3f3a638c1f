// Curved triangles that carry polynomials. The polynomials of neighbouring elements are independent.
import type { TriangleRule } from "../integrals/rules.js";
import type { Mesh } from "../mesh/mesh.js";
import { gather, type Points } from "../mesh/panels.js";
import { basisOf, lagrangeCoefficients, monomialsAt } from "./basis.js";

/** Points on a surface, each with its normal and the area that it stands for. */
export interface Nodes extends Points {
  normals: Float64Array;
  areas: Float64Array;
}

/** The geometry of elements, whatever polynomials they carry. */
export interface Geometry {
  /** For each element, x, y, z of the coefficient of each of the ten monomials. The first is its centre. */
  shapes: Float64Array;
  /** For each element, the distance from its centre to its farthest point. */
  radii: Float64Array;
  /** For each element, roughly the angle in radians by which it turns from its centre to a corner. 0 if it is flat. */
  bends: Float64Array;
  /** The normal is this sign times ∂x/∂a × ∂x/∂b. It is −1 in a mirror image, whose nodes so keep their order. */
  handedness: number;
}

/** As `Nodes`, they are the nodes of all the elements, element by element. */
export interface Elements extends Nodes, Geometry {
  order: number;
  /** Their densities may hold line sources, whose polynomials have large parts of every degree. */
  rough?: boolean;
}

/** Numbers in `shapes` for each element. */
export const SHAPE_LENGTH = 30;

/** The coordinates a and b of the ten nodes of `Mesh.bulges`. */
const BULGE_NODES = [0, 0, 3, 0, 0, 3, 1, 0, 2, 0, 2, 1, 1, 2, 0, 2, 0, 1, 1, 1].map(
  (third) => (third - 1) / 3,
);

/** A bend below this is the rounding of a flat element's numbers. */
const FLAT = 1e-10;

export function geometryOf({ vertices, triangles, bulges }: Mesh): Geometry {
  const count = triangles.length / 3;
  const shapes = new Float64Array(SHAPE_LENGTH * count);
  const geometry = { shapes, radii: new Float64Array(count), bends: new Float64Array(count), handedness: 1 };
  const lagrange = lagrangeCoefficients(3, BULGE_NODES);
  const monomials = Array.from({ length: 9 }, (_, node) =>
    monomialsAt(3, BULGE_NODES[2 * node], BULGE_NODES[2 * node + 1], new Float64Array(10)),
  );
  for (let element = 0; element < count; element++) {
    const at = SHAPE_LENGTH * element;
    for (let axis = 0; axis < 3; axis++) {
      const first = vertices[3 * triangles[3 * element] + axis];
      const a = vertices[3 * triangles[3 * element + 1] + axis] - first;
      const b = vertices[3 * triangles[3 * element + 2] + axis] - first;
      shapes[at + axis] = first + (a + b) / 3;
      shapes[at + 3 + axis] = a;
      shapes[at + 6 + axis] = b;
      for (let node = 0; bulges && node < 10; node++) {
        const bulge = bulges[at + 3 * node + axis];
        for (let m = 0; bulge !== 0 && m < 10; m++)
          shapes[at + 3 * m + axis] += bulge * lagrange[10 * node + m];
      }
    }
    measure(geometry, element, bulges ? monomials : monomials.slice(0, 3));
  }
  return geometry;
}

/** Finds an element's radius and bend from the points of its rim whose `monomials` are given. */
function measure({ shapes, radii, bends }: Geometry, element: number, monomials: Float64Array[]): void {
  const at = SHAPE_LENGTH * element;
  let [farthest, sag] = [0, 0];
  for (const values of monomials) {
    let [squared, curved] = [0, 0];
    for (let axis = 0; axis < 3; axis++) {
      let higher = 0;
      for (let m = 3; m < 10; m++) higher += shapes[at + 3 * m + axis] * values[m];
      squared += (shapes[at + 3 + axis] * values[1] + shapes[at + 6 + axis] * values[2] + higher) ** 2;
      curved += higher * higher;
    }
    farthest = Math.max(farthest, squared);
    sag = Math.max(sag, curved);
  }
  radii[element] = Math.sqrt(farthest);
  const bend = 2 * Math.sqrt(sag / farthest);
  if (bend > FLAT) bends[element] = bend;
  else shapes.fill(0, at + 9, at + SHAPE_LENGTH);
}

/** The points of a rule on every element, element by element. */
export function sample(
  { shapes, radii, handedness }: Geometry,
  { points }: Pick<TriangleRule, "points">,
): Nodes {
  const count = (radii.length * points.length) / 3;
  const [centres, normals, areas] = [3, 3, 1].map((width) => new Float64Array(width * count));
  const tangents = new Float64Array(6);
  for (let c = 0, node = 0; c < shapes.length; c += SHAPE_LENGTH) {
    for (let q = 0; q < points.length; q += 3, node++) {
      const a = points[q];
      const b = points[q + 1];
      for (let axis = 0, i = c; axis < 3; axis++, i++) {
        const aa = shapes[i + 9] + a * shapes[i + 18] + b * shapes[i + 21];
        const bb = shapes[i + 15] + a * shapes[i + 24] + b * shapes[i + 27];
        const ab = shapes[i + 12];
        centres[3 * node + axis] =
          shapes[i] + (a * (shapes[i + 3] + a * aa + b * ab) + b * (shapes[i + 6] + b * bb));
        tangents[axis] = shapes[i + 3] + a * (2 * aa + a * shapes[i + 18]) + b * (ab + b * shapes[i + 24]);
        tangents[3 + axis] =
          shapes[i + 6] + b * (2 * bb + b * shapes[i + 27]) + a * (ab + a * shapes[i + 21]);
      }
      const x = tangents[1] * tangents[5] - tangents[2] * tangents[4];
      const y = tangents[2] * tangents[3] - tangents[0] * tangents[5];
      const z = tangents[0] * tangents[4] - tangents[1] * tangents[3];
      const jacobian = Math.sqrt(x * x + y * y + z * z);
      normals[3 * node] = (handedness * x) / jacobian;
      normals[3 * node + 1] = (handedness * y) / jacobian;
      normals[3 * node + 2] = (handedness * z) / jacobian;
      areas[node] = (points[q + 2] * jacobian) / 2;
    }
  }
  return { count, centres, normals, areas };
}

export function elementsOn({ shapes, radii, bends, handedness }: Geometry, order: number): Elements {
  const geometry = { shapes, radii, bends, handedness };
  return { ...geometry, ...sample(geometry, basisOf(order).nodes), order };
}

/** The elements at `indices`, in that order. */
export function selectElements(elements: Elements, indices: ArrayLike<number>): Elements {
  const { size } = basisOf(elements.order);
  return {
    ...elements,
    count: size * indices.length,
    centres: gather(elements.centres, 3 * size, indices),
    normals: gather(elements.normals, 3 * size, indices),
    areas: gather(elements.areas, size, indices),
    shapes: gather(elements.shapes, SHAPE_LENGTH, indices),
    radii: gather(elements.radii, 1, indices),
    bends: gather(elements.bends, 1, indices),
  };
}

/** The images in the plane where coordinate `axis` (0, 1 or 2) equals `at`. */
export function mirrorElements(elements: Elements, axis: number, at: number): Elements {
  const shapes = elements.shapes.slice();
  for (let i = axis; i < shapes.length; i += 3) shapes[i] = (i % SHAPE_LENGTH < 3 ? 2 * at : 0) - shapes[i];
  return {
    ...elements,
    ...elementsOn({ ...elements, shapes, handedness: -elements.handedness }, elements.order),
  };
}
