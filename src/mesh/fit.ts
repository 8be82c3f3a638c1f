// A mesh may nearly fit its mirror planes, and its parts each other. What could not be solved as it is gets mended, as far
// as rounding and faceting explain its gaps. Anything more takes a `tolerance`.
import { counted } from "../base/text.js";
import { vectorAt } from "../linalg/vector3.js";
import { formatNumber, formatPoint, inGroups } from "./describe.js";
import { nextSide, panelOf } from "./edges.js";
import { roundingDistance, squaredDistance } from "./measure.js";
import type { Mesh } from "./mesh.js";
import { type Facing, facingsOf, nearestOf, type Rims, rimsOf, SAFE_MOVE, shortestAt } from "./rims.js";
import { Sets } from "./sets.js";
import { facetingOf, stitchRims } from "./stitch.js";
import { type Mirror, mirrorTolerance } from "./topology.js";
import { LOCAL_SEAM, SEAM } from "./weld.js";

export interface FitOptions {
  planes: readonly Mirror[];
  /** This says whether a group may have a free rim, as a sheet may. */
  mayEnd(group: number): boolean;
  /** Rims are closed across this many metres, those of sheets too. With false, nothing is mended. */
  tolerance?: number | false;
}

export interface Fitted {
  mesh: Mesh;
  /** If panels were split, this has the given panel of each. The mesh then needs its winding and its curves repaired. */
  origins?: Uint32Array;
  /** Each repair and each doubt has a sentence. */
  warnings: string[];
  /** This says why the mesh cannot be solved, if a wall's rim is left facing another, or a plane. */
  refusal?: string;
}

/** A rim is said to face something that lies within this share of its sides, and for this share of its vertices. */
const NEAR = 0.25;
const MOSTLY = 0.6;
/** A mesh with more open sides than this is a heap of loose triangles, and has no seams to look for. */
const MOST_SIDES = 200_000;

const inMetres = (distance: number): string => `${formatNumber(distance, 2)} m`;
const planeLabel = ({ axis, at }: Mirror): string => `the plane ${"xyz"[axis]} = ${at}`;
const cureFor = (gap: number): string => `set "stitch": ${formatNumber(1.3 * gap, 2)} in the case's "mesh"`;

export function fitMesh(given: Mesh, options: FitOptions): Fitted {
  const { planes, mayEnd, tolerance } = options;
  const all = rimsOf(given, planes);
  if (all.sides.length > MOST_SIDES) return { mesh: given, warnings: [] };
  const fitted: Fitted = { mesh: given, warnings: [] };
  for (const plane of tolerance === false ? [] : planes) snap(fitted, plane, all, options);
  if (all.sides.length === 0) return fitted;
  const isWall = (mesh: Mesh, panel: number): boolean => !mayEnd(mesh.panelGroups[panel]);
  const walls = (mesh: Mesh): Rims => rimsOf(mesh, planes, (panel) => isWall(mesh, panel));
  const rounding = roundingDistance(given.vertices, SEAM);
  const before = fitted.mesh;
  if (tolerance !== false) {
    const find = tolerance ? (mesh: Mesh) => rimsOf(mesh, planes) : walls;
    const rims = find(before);
    const faceting = facetingOf(rims, rounding);
    const reach = tolerance ? () => tolerance : faceting;
    const { joined, ...stitched } = stitchRims(rims, { find, reach, faceting, planes });
    if (joined.length > 0) {
      const widest = widestOf(joined);
      Object.assign(fitted, stitched);
      fitted.warnings.push(
        `Stitched rims that faced each other, at ${counted(joined.length, "vertex", "vertices")}. ` +
          `The widest gap was ${inMetres(widest.gap)}, at ${placeOf(before, widest)}.`,
      );
    }
  }
  const left = walls(fitted.mesh);
  if (left.sides.length > 0) fitted.refusal = gapFault(walls(before), left, planes, tolerance);
  const sheets = rimsOf(fitted.mesh, planes, (panel) => !isWall(fitted.mesh, panel));
  fitted.warnings.push(...slitWarnings(sheets, planes, rounding));
  return fitted;
}

function widestOf(facings: Facing[]): Facing {
  return facings.reduce((widest, each) => (each.gap > widest.gap ? each : widest));
}

function placeOf(mesh: Mesh, { vertex, side, gap }: Facing): string {
  const panels = [mesh.triangles.indexOf(vertex), side].map(panelOf);
  const groups = [...new Set(panels.map((panel) => mesh.panelGroups[panel]))];
  return formatPoint(vectorAt(mesh.vertices, vertex), 100 * gap || Infinity) + inGroups(mesh, groups);
}

/** Returns the ends of the sides that run along a plane within `reach` of it, each with its distance as its gap. */
function besidePlane(
  { mesh, sides }: Rims,
  { axis, at }: Mirror,
  reach: (sideLength: number) => number,
): Facing[] {
  const { vertices, triangles } = mesh;
  return sides.flatMap((side) => {
    const ends = [triangles[side], triangles[nextSide(side)]];
    const near = ends.map((vertex) => ({
      vertex,
      side,
      gap: Math.abs(vertices[3 * vertex + axis] - at),
      place: 0,
    }));
    const allowed = reach(Math.sqrt(squaredDistance(vertices, ends[0], ends[1])));
    return near.every(({ gap }) => gap <= allowed) ? near : [];
  });
}

/** Moves the vertices beside a plane into it, if a wall stops short of it or the mesh just crosses it. */
function snap(fitted: Fitted, plane: Mirror, rims: Rims, { mayEnd, tolerance }: FitOptions): void {
  const { mesh } = fitted;
  const { axis, at } = plane;
  const [rounding, weld] = [mirrorTolerance(mesh), roundingDistance(mesh.vertices, SEAM)];
  const reach = Math.max(weld, tolerance || 0);
  const heights = new Float64Array(mesh.vertices.length / 3).map(
    (_, vertex) => mesh.vertices[3 * vertex + axis] - at,
  );
  const [above, below] = [1, -1].map((sign) =>
    heights.reduce((most, height) => Math.max(most, sign * height), 0),
  );
  const crossing = Math.min(above, below) > rounding && Math.min(above, below) <= reach;
  const short = besidePlane(rims, plane, (side) =>
    Math.min(reach, (tolerance ? SAFE_MOVE : LOCAL_SEAM) * side),
  ).filter(({ side }) => tolerance || !mayEnd(mesh.panelGroups[panelOf(side)]));
  if (!crossing && short.length === 0) return;
  const onRim = new Set(short.map(({ vertex }) => vertex));
  const vertices = mesh.vertices.slice();
  let [count, farthest] = [0, 0];
  for (const [vertex, height] of heights.entries()) {
    const isBeyond = crossing && height * (above - below) < 0;
    if (height === 0 || !(Math.abs(height) <= weld || isBeyond || onRim.has(vertex))) continue;
    vertices[3 * vertex + axis] = at;
    count++;
    farthest = Math.max(farthest, Math.abs(height));
  }
  fitted.mesh = { ...mesh, vertices };
  fitted.warnings.push(
    `Snapped ${counted(count, "vertex", "vertices")} to ${planeLabel(plane)}, by at most ${inMetres(farthest)}.`,
  );
}

/** Returns the facings of those rims that face something for most of their length. */
function mostlyFacing({ mesh, sides, neighbours }: Rims, facings: Facing[]): Facing[] {
  const chains = new Sets(mesh.vertices.length / 3);
  for (const side of sides) chains.join(mesh.triangles[side], mesh.triangles[nextSide(side)]);
  const balance = new Map<number, number>();
  const add = (vertex: number, amount: number): void =>
    void balance.set(chains.find(vertex), (balance.get(chains.find(vertex)) ?? 0) + amount);
  for (const vertex of neighbours.keys()) add(vertex, -MOSTLY);
  const nearest = nearestOf(facings);
  for (const { vertex } of nearest) add(vertex, 1);
  return nearest.filter(({ vertex }) => (balance.get(chains.find(vertex)) as number) > 0);
}

/** `left` has the rims that stitching has not closed. Those that face nothing are holes, and are told of later. */
function gapFault(
  rims: Rims,
  left: Rims,
  planes: readonly Mirror[],
  tolerance?: number | false,
): string | undefined {
  const facings = mostlyFacing(
    rims,
    facingsOf(rims, (vertex) => NEAR * shortestAt(rims, vertex)),
  );
  const open = facings.filter(({ vertex, gap }) => left.neighbours.has(vertex) && gap > (tolerance || 0));
  if (open.length > 0) {
    const widest = widestOf(facings);
    return (
      `The surface is open: two rims face each other across a gap of up to ${inMetres(widest.gap)}, at ${placeOf(rims.mesh, widest)}. ` +
      `If they are meant to meet, ${cureFor(widest.gap)}. If they are the rims of sheets, mark those groups "thin".`
    );
  }
  for (const plane of planes) {
    const near = mostlyFacing(
      left,
      besidePlane(left, plane, (side) => LOCAL_SEAM * side),
    );
    if (near.length === 0) continue;
    const widest = widestOf(near);
    return (
      `The surface is open: a rim misses ${planeLabel(plane)} by up to ${inMetres(widest.gap)}, at ${placeOf(left.mesh, widest)}. ` +
      `If it is meant to lie there, ${cureFor(widest.gap)}.`
    );
  }
  return undefined;
}

/** A sheet may have a slit on purpose, so it stays open. But one that looks like an accident is worth a word. */
function slitWarnings(sheets: Rims, planes: readonly Mirror[], rounding: number): string[] {
  const slits: [string, Facing[]][] = [
    ["another rim", mostlyFacing(sheets, facingsOf(sheets, facetingOf(sheets, rounding)))],
    ...planes.map((plane): [string, Facing[]] => [
      planeLabel(plane),
      besidePlane(sheets, plane, (side) => Math.min(rounding, LOCAL_SEAM * side)),
    ]),
  ];
  return slits.flatMap(([what, facings]) => {
    if (facings.length === 0) return [];
    const widest = widestOf(facings);
    return [
      `The rim of a sheet misses ${what} by up to ${inMetres(widest.gap)}, at ${placeOf(sheets.mesh, widest)}, and sound passes ` +
        `through that slit. To close it, ${cureFor(widest.gap)}.`,
    ];
  });
}
