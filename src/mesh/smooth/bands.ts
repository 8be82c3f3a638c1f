// CAD programs cover a cylinder or a cone with one band of triangles from rim to rim. Its vertices could lie on a barrel
// as well, and where the two rims are cut at different places, each facet leans a little that way or the other. The
// normals of the true surface lie on a circle, n·axis = c, which is fitted to the facets of the whole band.
import { cross, inner, length, plus, times, unit, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { panelOf, sortByKey } from "../edges.js";
import { longestEdge } from "../measure.js";
import { Sets } from "../sets.js";
import { type Facets, without } from "./facets.js";
import { cornersOf } from "./fans.js";
import { ESTIMATED, type FanNormals, FLAT, type Survey } from "./normals.js";

const FEWEST_PANELS = 4;
/** A facet leans by its sag over its length: up to a quarter of its bend times its slenderness. A fit may miss by this share. */
const LEAN = 0.4;
/** The sine of the least angle between the axis and a normal. A flatter cone's normal cannot be corrected along its axis. */
const LEAST_SLOPE = 0.1;

/** Puts the first normals on the rims of each band on its circle, if it has one. */
export function straightenBands(survey: Survey, fanNormals: FanNormals): void {
  const { facets, fans } = survey;
  const { normals, kinds } = fanNormals;
  const bandOf = bandsOf(survey, fanNormals);
  const { order, starts } = sortByKey(bandOf, bandOf.length);
  const circles = new Map<number, Circle | undefined>();
  for (let fan = 0; fan < fans.open; fan++) {
    const [band, ...others] = cornersOf(fans, fan).map((side) => bandOf[panelOf(side)]);
    if (kinds[fan] !== ESTIMATED || starts[band + 1] - starts[band] < FEWEST_PANELS) continue;
    if (others.some((other) => other !== band)) continue;
    if (!circles.has(band))
      circles.set(
        band,
        circleOf(
          facets,
          order.subarray(starts[band], starts[band + 1]),
          (panel) => fanNormals.bends[fans.ofSide[3 * panel]],
        ),
      );
    const circle = circles.get(band);
    if (!circle) continue;
    const normal = vectorAt(normals, fan);
    const uphill = without(circle.axis, normal);
    if (length(uphill) < LEAST_SLOPE) continue;
    const step = (circle.height - inner(normal, circle.axis)) / inner(uphill, uphill);
    normals.set(unit(plus(normal, times(uphill, step))), 3 * fan);
  }
}

/** For each panel, the first of its band: the curved panels that join smoothly and have no vertex inside the surface. */
function bandsOf(
  { facets: { twins, areas }, fans: { ofSide, open }, flat, sharp }: Survey,
  { kinds }: FanNormals,
): Uint32Array {
  const isOnRim = (side: number): boolean => ofSide[side] < open || kinds[ofSide[side]] === FLAT;
  const spans = (panel: number): boolean =>
    !flat[panel] && isOnRim(3 * panel) && isOnRim(3 * panel + 1) && isOnRim(3 * panel + 2);
  const sets = new Sets(areas.length);
  for (let side = 0; side < twins.length; side++)
    if (!sharp[side] && spans(panelOf(side)) && spans(panelOf(twins[side])))
      sets.join(panelOf(side), panelOf(twins[side]));
  return new Uint32Array(areas.length).map((_, panel) => sets.find(panel));
}

interface Circle {
  axis: Vector3;
  height: number;
}

/** The circle of a cylinder if that fits, or else that of a cone, by least squares over the panels' areas. */
function circleOf(
  { mesh, normals, areas }: Facets,
  panels: Uint32Array,
  bendOf: (panel: number) => number,
): Circle | undefined {
  const sum = (term: (normal: Vector3, panel: number) => number): number =>
    panels.reduce((total, panel) => total + areas[panel] * term(vectorAt(normals, panel), panel), 0);
  const area = sum(() => 1);
  const allowed = sum(
    (_, panel) => ((LEAN * bendOf(panel) * 2 * areas[panel]) / longestEdge(mesh, panel) ** 2) ** 2,
  );
  const mean = [0, 1, 2].map((axis) => sum((normal) => normal[axis]) / area) as Vector3;
  for (const centre of [[0, 0, 0] as Vector3, mean]) {
    const rows = [0, 1, 2].map(
      (i) => [0, 1, 2].map((j) => sum((n) => (n[i] - centre[i]) * (n[j] - centre[j]))) as Vector3,
    );
    const axis = leastDirection(rows);
    const height = inner(centre, axis);
    if (sum((normal) => (inner(normal, axis) - height) ** 2) <= allowed) return { axis, height };
  }
  return undefined;
}

/** The eigenvector of a symmetric matrix's least eigenvalue, by the power method on its adjugate. */
function leastDirection(rows: Vector3[]): Vector3 {
  const adjugate = rows.map((_, i) => cross(rows[(i + 1) % 3], rows[(i + 2) % 3]));
  let direction = adjugate.reduce((most, row) => (length(row) > length(most) ? row : most));
  for (let step = 0; step < 8; step++) {
    const last = unit(direction);
    direction = adjugate.map((row) => inner(row, last)) as Vector3;
  }
  return unit(direction);
}
