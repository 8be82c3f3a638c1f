// The jump of pressure across a sheet is continuous, and vanishes on a free rim. M′ needs that: on polynomials that
// are independent from element to element it is inconsistent wherever their sizes change.
//
// Round an edge or a vertex the sheets part the fluid into wedges. Each wedge has one pressure there, and the jump on
// an element is that in front of it less that behind. This covers a rim (one wedge), a plain edge (two) and a junction
// (three or more) alike, however the elements are wound. Only differences count, so one wedge at each place has none.
import { minus, plus, times, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { nearestPanel } from "../../mesh/contains.js";
import { edgesOf, nextSide, panelOf, sidesAround } from "../../mesh/edges.js";
import { panelCentre } from "../../mesh/measure.js";
import { Sets } from "../../mesh/sets.js";
import { mirrorTolerance, type Topology, topologyOf } from "../../mesh/topology.js";
import { facingPairs } from "../../mesh/wedges.js";
import type { Subspace } from "../../operators/subspace.js";
import { basisOf, basisValues, lagrangeCoefficients } from "../../space/basis.js";
import { panelsWhere, Role } from "../model/model.js";
import { mirrorHolding } from "../model/refinement.js";
import type { Discretisation } from "./discretisation.js";

/** The evenly spaced points of an element, as their barycentric coordinates times the order. */
function latticeOf(order: number): Vector3[] {
  const points: Vector3[] = [];
  for (let j = 0; j <= order; j++) for (let i = 0; i + j <= order; i++) points.push([order - i - j, i, j]);
  return points;
}

/** Undefined if no jump is unknown. */
export function continuousJumps(discretisation: Discretisation): Subspace | undefined {
  const { model, layout, level, space } = discretisation;
  const basis = basisOf(level.order);
  const { size } = basis;
  // For each element with an unknown jump, its first unknown.
  const offsets = new Map<number, number>();
  for (const { indices, families, offset } of layout.regions.flatMap(({ blocks }) => blocks)) {
    for (let at = 0; at < indices.length; at += size) {
      const { part, group } = layout.families[families[at]];
      if (part === "odd" && !["soft", "pressure"].includes(model.conditions[group].type))
        offsets.set(indices[at] / size, offset + at);
    }
  }
  if (offsets.size === 0) return undefined;

  const lattice = latticeOf(level.order);
  const { wedges, places } = joinWedges(discretisation, offsets, lattice);
  const coefficients = lagrangeCoefficients(
    level.order,
    lattice.flatMap(([, i, j]) => [i, j].map((n) => n / level.order - 1 / 3)),
  );
  const shapeValues = basisValues({ ...basis, coefficients }, basis.nodes);
  const elementAt = new Map([...offsets].map(([element, offset]) => [offset, element]));
  const numbers = new Map<number, number>();
  const [starts, columns, values, scales]: number[][] = [[0], [], [], []];
  const weights = new Float64Array(layout.unknowns).fill(1);
  for (let first = 0; first < layout.unknowns; first += size) {
    const element = elementAt.get(first);
    for (let node = 0; node < size; node++, starts.push(columns.length)) {
      if (element === undefined) {
        columns.push(scales.push(1) - 1);
        values.push(1);
        continue;
      }
      weights[first + node] = space.areas[size * element + node];
      for (let face = 0; face < 2 * size; face++) {
        const [front, back] = [0, 1].map((each) => wedges.find(2 * size * element + (face & ~1) + each));
        const wedge = face & 1 ? back : front;
        if (front === back || wedge === wedges.find(2 * places.find(size * element + (face >> 1)))) continue;
        if (!numbers.has(wedge)) numbers.set(wedge, scales.push(0) - 1);
        const value = shapeValues[(face >> 1) * size + node];
        columns.push(numbers.get(wedge) as number);
        values.push(face & 1 ? -value : value);
        scales[numbers.get(wedge) as number] += Math.abs(value) * weights[first + node];
      }
    }
  }
  return {
    size: scales.length,
    starts: Uint32Array.from(starts),
    columns: Uint32Array.from(columns),
    values: Float64Array.from(values),
    weights,
    scales: Float64Array.from(scales, (area) => 1 / area),
  };
}

/** Point p of element e is the place e · size + p, and has the wedges twice that (in front) and one more (behind). */
function joinWedges(
  discretisation: Discretisation,
  jumping: Map<number, number>,
  lattice: Vector3[],
): { wedges: Sets; places: Sets } {
  const { mesh } = discretisation.elements;
  const { triangles } = mesh;
  const { order } = discretisation.level;
  const places = new Sets((lattice.length * triangles.length) / 3);
  const wedges = new Sets((2 * lattice.length * triangles.length) / 3);
  const placeOf = (side: number, step: number): number =>
    lattice.length * panelOf(side) +
    lattice.findIndex((point) => point[side % 3] === order - step && point[(side + 1) % 3] === step);
  const { ring } = edgesOf(triangles, mesh.vertices.length / 3);
  const walls = new WallFinder(discretisation, jumping);
  for (let last = 0; last < ring.length; last++) {
    const sides =
      ring[last] > last ? [] : sidesAround(ring, ring[last]).filter((side) => jumping.has(panelOf(side)));
    if (sides.length === 0) continue;
    const isAlong = (side: number): boolean => triangles[side] === triangles[sides[0]];
    const at = (side: number, step: number): number => placeOf(side, isAlong(side) ? step : order - step);
    const pairs = facingPairs(mesh, sides, walls.solidAt(sides));
    for (let step = 0; step <= order; step++) {
      for (const side of sides) places.join(at(side, step), at(sides[0], step));
      for (const [a, b] of pairs) wedges.join(2 * at(a.side, step) + a.back, 2 * at(b.side, step) + b.back);
    }
  }
  return { wedges, places };
}

/** Whether a region ends at a panel with no flow round the edge of a sheet that meets it. */
function endsSheets(role: number): boolean {
  return role === Role.wall || role === Role.partition || role === Role.passage;
}

/** Finds what an edge of a sheet ends on, if sound cannot pass round it there. */
class WallFinder {
  private surface?: Topology;
  private readonly tolerance: number;

  constructor(
    private readonly discretisation: Discretisation,
    private readonly jumping: Map<number, number>,
  ) {
    this.tolerance = 4 * mirrorTolerance(discretisation.model.mesh);
  }

  /** A direction from the edge into the rigid plane, the body or the other sheet that it ends on. */
  solidAt(sides: number[]): Vector3 | undefined {
    const { model, elements } = this.discretisation;
    const { mesh, origins } = elements;
    const [side] = sides;
    const rigid = model.mirrors.filter(({ sign }) => sign > 0);
    const mirror = mirrorHolding(mesh, rigid, side);
    // A sheet may be sunk behind the plane.
    const height = mirror ? panelCentre(mesh, panelOf(side))[mirror.axis] - mirror.at : 0;
    if (mirror) return [0, 0, 0].with(mirror.axis, -Math.sign(height) || -mirror.side) as Vector3;
    if (sides.length > 1) return undefined;
    const ends = [side, nextSide(side)].map((each) => vectorAt(mesh.vertices, mesh.triangles[each]));
    const middle = times(plus(ends[0], ends[1]), 0.5);
    const isOpaque = (element: number): boolean =>
      element !== panelOf(side) && (this.jumping.has(element) || endsSheets(model.roles[origins[element]]));
    this.surface ??= topologyOf(mesh, {
      panels: panelsWhere(origins, (panel) => model.roles[panel] !== Role.dry),
      mirrors: model.mirrors.filter(({ facing }) => !facing),
    });
    const touched = nearestPanel(this.surface, middle, this.tolerance, isOpaque);
    return touched && minus(middle, panelCentre(mesh, panelOf(side)));
  }
}
