import { InputError } from "../base/errors.js";
import { type Complex, type ComplexLike, checkedComplex } from "../linalg/complex.js";
import { entry } from "../linalg/complex-array.js";
import { cross, inner, length, minus, plus, times, unit, type Vector3 } from "../linalg/vector3.js";
import { inPlaneHeight } from "./frames.js";
import { Integrator } from "./integrator.js";
import type { IntegrationOptions } from "./options.js";
import { SERIES } from "./panel-rules.js";
import { chooseFor } from "./pieces.js";
import { GRAD_L, GRAD_M, L, type LocalPoint, M } from "./sums.js";

/** Integrals of G = e^{ikr}/(4πr) over a panel, and their gradients with respect to the point. */
export interface PanelIntegrals {
  /** ∫ G dS′ */
  L: Complex;
  /** ∫ ∂G/∂n′ dS′ */
  M: Complex;
  gradL: [Complex, Complex, Complex];
  gradM: [Complex, Complex, Complex];
}

/** Corners may leave the plane by this many panel sizes, as float32 coordinates do. */
const FLATNESS = 1e-6;

function checkedPoint(point: ArrayLike<number>, what: string): Vector3 {
  if (point?.length !== 3 || !Array.from(point).every(Number.isFinite)) {
    throw new InputError(
      `integratePanel: ${what} must be three finite numbers, but is ${JSON.stringify(point)}.`,
    );
  }
  return [point[0], point[1], point[2]];
}

/** The axes of a polygon whose corners are given from the first one, and its diameter. */
function axesOf(corners: Vector3[]): { axes: Vector3[]; size: number } {
  let twiceArea: Vector3 = [0, 0, 0];
  let diameter: Vector3 = [0, 0, 0];
  for (const [index, corner] of corners.entries()) {
    twiceArea = plus(twiceArea, cross(corner, corners[(index + 1) % corners.length]));
    for (const other of corners) {
      if (length(minus(other, corner)) > length(diameter)) diameter = minus(other, corner);
    }
  }
  const size = length(diameter);
  if (!(length(twiceArea) > 1e-14 * size * size))
    throw new InputError("integratePanel: the panel has no area.");
  const normal = unit(twiceArea);
  const across = unit(cross(normal, diameter));
  return { axes: [cross(across, normal), across, normal], size };
}

function distanceToSegment(point: LocalPoint, [ax, ay, bx, by]: number[]): number {
  const along = ((point.x - ax) * (bx - ax) + (point.y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2);
  const t = Math.min(1, Math.max(0, along || 0));
  return Math.hypot(point.x - ax - t * (bx - ax), point.y - ay - t * (by - ay), point.h);
}

/** Signed triangles that add up to the polygon, fanned from wherever their spokes keep farthest from the point. */
function fan(edges: number[][], point: LocalPoint): Float64Array[] {
  const fans = edges.map(([ax, ay, bx, by], index) => {
    // An irrational fraction keeps the spokes off a symmetric polygon's centre.
    const hub = [ax + Math.LOG10E * (bx - ax), ay + Math.LOG10E * (by - ay)];
    const triangles = edges.filter((_, other) => other !== index).map((edge) => [...hub, ...edge]);
    return { triangles, clearance: Math.min(...triangles.map((spoke) => distanceToSegment(point, spoke))) };
  });
  const best = fans.reduce((a, b) => (b.clearance > a.clearance ? b : a));
  return best.triangles.map((triangle) => Float64Array.from(triangle));
}

/**
 * L, M, ∇L and ∇M of a flat polygon, right-handed about its normal, at a point. The default tolerance is
 * 1e-10. A point within 1e-12 panel sizes of the plane gets principal values; one on the contour is an error.
 */
export function integratePanel(
  vertices: readonly ArrayLike<number>[],
  point: ArrayLike<number>,
  k: ComplexLike,
  options: IntegrationOptions = {},
): PanelIntegrals {
  if (!(vertices?.length >= 3))
    throw new InputError("integratePanel: a panel needs at least three vertices.");
  const given = vertices.map((vertex, index) => checkedPoint(vertex, `vertex ${index}`));
  const corners = given.map((vertex) => minus(vertex, given[0]));
  const { axes, size } = axesOf(corners);
  const inPlane = inPlaneHeight(size, Math.max(...given.flat().map(Math.abs)));
  const warped = corners.findIndex((corner) => Math.abs(inner(corner, axes[2])) > FLATNESS * size + inPlane);
  if (warped >= 0) {
    throw new InputError(
      `integratePanel: the panel is not flat at vertex ${warped}. Split it into triangles.`,
    );
  }

  const offset = minus(checkedPoint(point, "the point"), given[0]);
  const [x, y, h] = axes.map((axis) => inner(offset, axis));
  const local = { x, y, h: Math.abs(h) <= inPlane ? 0 : h };
  const flat = corners.map((corner) => [inner(corner, axes[0]), inner(corner, axes[1])]);
  const edges = flat.map((corner, index) => [...corner, ...flat[(index + 1) % flat.length]]);
  const touched = edges.findIndex((edge) => distanceToSegment(local, edge) <= inPlane);
  if (touched >= 0) {
    throw new InputError(
      `integratePanel: the point lies on the contour, on the edge from vertex ${touched}, where the gradients diverge.`,
    );
  }

  const integrator = new Integrator(checkedComplex(k, "integratePanel: k"), options);
  const polygon = Float64Array.from(flat.flat());
  const choice = chooseFor(polygon, local, integrator.quadrature);
  if (choice === SERIES || flat.length === 3) integrator.add(polygon, local, choice);
  else for (const triangle of fan(edges, local)) integrator.addPieces(triangle, local);

  const { sums } = integrator;
  const gradient = (at: number): [Complex, Complex, Complex] => {
    const [re, im] = [at, at + 1].map((part) =>
      axes.map((axis, i) => times(axis, sums[part + 2 * i])).reduce(plus),
    );
    return [
      [re[0], im[0]],
      [re[1], im[1]],
      [re[2], im[2]],
    ];
  };
  return { L: entry(sums, L / 2), M: entry(sums, M / 2), gradL: gradient(GRAD_L), gradM: gradient(GRAD_M) };
}
