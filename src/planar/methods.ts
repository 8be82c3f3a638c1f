import { checkChoice } from "../base/choice.js";
import { collocation, galerkin } from "./element-schemes.js";
import { type Element, segment } from "./elements.js";
import { gradePolygon } from "./grading.js";
import { type Contour, gradedEdge, splitEvenly } from "./outline.js";
import { offsetQuadrature, trapezoidNystrom } from "./point-schemes.js";
import { edgeLengths, type Point, type Polygon, perimeterOf } from "./polygon.js";
import type { Scheme } from "./scheme.js";

export const PLANAR_METHODS = [
  "nystrom",
  "collocation",
  "galerkin-constant",
  "galerkin-linear",
  "quadrature",
] as const;

export type PlanarMethod = (typeof PLANAR_METHODS)[number];

const NODES = 8;

/** The scheme of a method, with about `size` unknowns. If the kernel is not `splittable`, Nyström takes panels. */
export function schemeOf(
  contour: Contour,
  options: { method: PlanarMethod; size: number; splittable?: boolean },
): Scheme {
  const { method, size, splittable = true } = options;
  checkChoice("method", method, PLANAR_METHODS);
  if (method === "nystrom") {
    if ("polygon" in contour) return panelNystrom(contour.polygon, size);
    if (splittable) return trapezoidNystrom(contour.loop, size);
    return collocation(splitEvenly(contour.loop, Math.max(4, Math.ceil(size / NODES))), NODES);
  }
  const curved = "loop" in contour ? splitEvenly(contour.loop, size) : gradedElements(contour.polygon, size);
  if (method === "quadrature") return offsetQuadrature(curved);
  const elements = "loop" in contour ? curved : curved.map(atConstantSpeed);
  return method === "collocation"
    ? collocation(elements, 1)
    : galerkin(elements, method === "galerkin-linear" ? 1 : 0);
}

/** Half the unknowns are shared equally among the edges, and half by their lengths. */
function gradedElements(polygon: Polygon, size: number): Element[] {
  const lengths = edgeLengths(polygon);
  const perimeter = perimeterOf(polygon);
  return lengths.flatMap((length, edge) => {
    const count = Math.max(2, Math.round((size / 2) * (1 / polygon.length + length / perimeter)));
    return splitEvenly(gradedEdge(polygon, edge), count);
  });
}

function atConstantSpeed({ trace, edge }: Element): Element {
  const out = new Float64Array(4);
  const [from, to] = [0, 1].map((t): Point => {
    trace(t, out);
    return [out[0], out[1]];
  });
  return segment(from, to, edge);
}

/** Most of the unknowns go into the corners, until the smallest element is 1e-7 of its neighbourhood. */
function panelNystrom(polygon: Polygon, size: number): Scheme {
  const panels = size / NODES;
  const levels = Math.min(Math.floor((0.75 * panels) / (2 * polygon.length)), 10);
  const longest = perimeterOf(polygon) / (panels - 2 * polygon.length * levels);
  return collocation(gradePolygon(polygon, { longest, levels: () => levels }), NODES);
}
