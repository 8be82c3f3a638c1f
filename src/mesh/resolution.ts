import { formatNumber, formatPoint, inGroups } from "./describe.js";
import { boundsOf, longestEdge, panelArea, panelCentre } from "./measure.js";
import { type Mesh, panelCount } from "./mesh.js";
import type { Unit } from "./units.js";

/** The fewest panels a wavelength with which elements of order 0, 1, 2 and 3 can be trusted. */
const PANELS_A_WAVELENGTH = [6, 3, 2, 1.3];

/** How many times as long as at order 0 an edge may be. */
export function edgeFactor(order: number): number {
  return PANELS_A_WAVELENGTH[0] / PANELS_A_WAVELENGTH[order];
}

/** The lowest order that follows a wave with so many panels a wavelength, or else the highest that there is. */
export function orderFor(resolution: number): number {
  return PANELS_A_WAVELENGTH.slice(0, -1).filter((needed) => resolution < needed).length;
}

/** The fewest along the side of a square of the surface's area, at order 0. A cube's echo is 16% off with 1.7, and 3% with 4.9. */
const PANELS_A_SIDE = 4;

/** The speed of sound, in m/s, for a mesh that comes with no medium. */
export const AIR_SPEED = 343;

/** Sizes in metres beyond which a slip of units is likelier than such a body. */
const LARGE = 100;
const HUGE = 5000;
const TINY = 5e-4;

/** The panel with the longest edge, among `panels` or all. */
export function coarsestPanel(mesh: Mesh, panels?: ArrayLike<number>): { panel: number; edge: number } {
  let coarsest = 0;
  let longest = 0;
  for (let i = 0; i < (panels?.length ?? panelCount(mesh)); i++) {
    const panel = panels ? panels[i] : i;
    const edge = longestEdge(mesh, panel);
    if (edge <= longest) continue;
    coarsest = panel;
    longest = edge;
  }
  return { panel: coarsest, edge: longest };
}

/** Rounded down to three digits, so that the figure shown is itself safe. */
export function highestFrequency(edge: number, speed: number, order = 0): number {
  const frequency = speed / (PANELS_A_WAVELENGTH[order] * edge);
  const step = 10 ** (Math.floor(Math.log10(frequency)) - 2);
  return Number((Math.floor(frequency / step) * step).toPrecision(3));
}

/** A graded mesh has edges that differ by this factor at least, between its finest twentieth and its longest. */
const GRADING = 2;

/**
 * Tells whether a mesh is fine for the wave where its maker wanted that, and elsewhere within reach of order 2. Whether
 * the coarse part matters is then for the error estimate to say.
 */
export function isGraded(mesh: Mesh, wavelength: number): boolean {
  const edges = Float64Array.from(mesh.panelGroups, (_, panel) => longestEdge(mesh, panel)).sort();
  const [fine, longest] = [edges[Math.floor(edges.length / 20)], edges[edges.length - 1]];
  return (
    longest > GRADING * fine &&
    orderFor(wavelength / fine) === 0 &&
    [1, 2].includes(orderFor(wavelength / longest))
  );
}

/** What to tell the user if a mesh in metres is too coarse for `frequency`, or for its own shape. */
export function resolutionWarning(
  mesh: Mesh,
  {
    frequency,
    speed,
    panels,
    order = 0,
  }: { frequency: number; speed: number; panels?: ArrayLike<number>; order?: number },
): string | undefined {
  const { panel, edge } = coarsestPanel(mesh, panels);
  const resolution = speed / frequency / edge;
  const needed = PANELS_A_WAVELENGTH[order];
  const followsWave = !(resolution < needed);
  if (followsWave && hasArea(mesh, ((PANELS_A_SIDE * edge) / edgeFactor(order)) ** 2, panels))
    return undefined;
  const where = `${formatPoint(panelCentre(mesh, panel), edge)}${inGroups(mesh, [mesh.panelGroups[panel]])}`;
  if (followsWave) {
    return (
      `The panels are nearly as large as the body (an edge near ${where} is ${formatNumber(edge, 3)} m), ` +
      'so the answer may be 5% to 20% off however low the frequency. Set "maxEdge": "auto" in the case\'s "mesh".'
    );
  }
  const units =
    resolution < 0.2
      ? ` The mesh is ${formatNumber(widthOf(mesh), 3)} m across: if that is wrong, set its "units".`
      : "";
  return (
    `At ${formatNumber(frequency, 6)} Hz the mesh has only ${formatNumber(Math.min(resolution, needed - 0.1), 2)} panels a wavelength, ` +
    `where ${needed} are needed${order > 0 ? ` at order ${order}` : ""}: its longest edge, near ${where}, is ${formatNumber(edge, 3)} m. ` +
    `The highest frequency that it can carry is ${highestFrequency(edge, speed, order)} Hz. ` +
    `Set "maxEdge": "auto" in the case's "mesh", or mesh it more finely.${units}`
  );
}

function hasArea(mesh: Mesh, least: number, panels?: ArrayLike<number>): boolean {
  let area = 0;
  for (let i = 0; i < (panels?.length ?? panelCount(mesh)) && area < least; i++) {
    area += panelArea(mesh, panels ? panels[i] : i);
  }
  return area >= least;
}

/** What to tell the user if the size of a mesh in metres suggests that its file is not in the units `stated`. */
export function sizeWarning(mesh: Mesh, stated?: Unit): string | undefined {
  const width = widthOf(mesh);
  const size = `The mesh is ${formatNumber(width, 3)} m across, which suggests wrong units.`;
  if (stated === undefined && width > LARGE) {
    return `${size} If its file is in millimetres (${formatNumber(width / 1000, 3)} m), set "units": "mm" or --units mm; if in metres, say "m".`;
  }
  const odd = (width > HUGE && stated !== "km") || (width < TINY && stated !== "um" && stated !== "m");
  return odd ? `${size} Check that its file is in "${stated ?? "m"}".` : undefined;
}

function widthOf({ vertices }: Mesh): number {
  const { low, high } = boundsOf(vertices);
  return Math.max(high[0] - low[0], high[1] - low[1], high[2] - low[2]);
}
