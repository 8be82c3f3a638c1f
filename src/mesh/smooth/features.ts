// Tells the flat faces and the creases of a body from the facets of its curved parts.
import { nextSide, panelOf } from "../edges.js";
import { Sets } from "../sets.js";
import { angleBetween, chord, type Facets, previousSide, sideLength } from "./facets.js";

export interface Features {
  /** 1 for each panel of a flat face. */
  flat: Uint8Array;
  /** 1 for each side on a crease, a rim or a junction. */
  sharp: Uint8Array;
  /** 1 for each side whose two panels lie in one plane, but for rounding. */
  level: Uint8Array;
}

/** The crease angle of `"smooth": true`, in degrees. */
export const DEFAULT_CREASE = 30;

/** Panels that bend by more than this angle are not in one plane, however narrow they are. */
const MOST_NOISE = 2e-3;
/** A plane region this many times wider than its neighbours is a face, and they are its fillets. */
const MUCH_WIDER = 5;
/** So is one that is a little wider if the curvature across its border is this much less than theirs. */
const [WIDER, GENTLER] = [1.2, 0.45];
/** This share of a region's smooth border must show that. */
const MAJORITY = 0.75;
/** A tangent join bends by half as much as the facets beside it. One that bends this many times more is a crease. */
const KINK = 2;

export function featuresOf(facets: Facets, crease: number): Features {
  // A regular polygon whose angle is just the crease angle must not be split by rounding.
  const sharp = Uint8Array.from(facets.bends, (bend) => (bend < crease + 1e-4 && bend < Math.PI ? 0 : 1));
  const level = levelSides(facets);
  const flat = flatFaces(facets, sharp, level);
  markKinks(facets, { flat, sharp, level });
  return { flat, sharp, level };
}

function levelSides({ mesh, twins, areas, bends, rounding }: Facets): Uint8Array {
  const level = new Uint8Array(twins.length);
  for (let side = 0; side < twins.length; side++) {
    if (!(bends[side] < MOST_NOISE)) continue;
    const height = (2 * Math.min(areas[panelOf(side)], areas[panelOf(twins[side])])) / sideLength(mesh, side);
    if (bends[side] * height <= rounding) level[side] = 1;
  }
  return level;
}

/** The plane regions, each known by its first panel. */
interface Regions {
  ofPanel: Uint32Array;
  panels: Uint32Array;
  /** Four times the area over the perimeter. */
  widths: Float64Array;
  /** The largest curvature across the smooth part of the border. */
  curvatures: Float64Array;
}

function regionsOf(facets: Facets, sharp: Uint8Array, level: Uint8Array): Regions {
  const { mesh, twins, areas } = facets;
  const count = areas.length;
  const sets = new Sets(count);
  for (let side = 0; side < level.length; side++)
    if (level[side]) sets.join(panelOf(side), panelOf(twins[side]));
  const regions = {
    ofPanel: new Uint32Array(count).map((_, panel) => sets.find(panel)),
    panels: new Uint32Array(count),
    widths: new Float64Array(count),
    curvatures: new Float64Array(count),
  };
  const perimeters = new Float64Array(count);
  for (let panel = 0; panel < count; panel++) {
    const region = regions.ofPanel[panel];
    regions.panels[region]++;
    regions.widths[region] += 4 * areas[panel];
    for (let side = 3 * panel; side < 3 * panel + 3; side++) {
      if (!level[side]) perimeters[region] += sideLength(mesh, side);
    }
  }
  for (let region = 0; region < count; region++) regions.widths[region] /= perimeters[region];
  for (let side = 0; side < level.length; side++) {
    if (sharp[side] || level[side]) continue;
    const region = regions.ofPanel[panelOf(side)];
    regions.curvatures[region] = Math.max(regions.curvatures[region], curvatureAcross(facets, regions, side));
  }
  return regions;
}

function curvatureAcross({ twins, bends }: Facets, { ofPanel, widths }: Regions, side: number): number {
  return bends[side] / (widths[ofPanel[panelOf(side)]] + widths[ofPanel[panelOf(twins[side])]]);
}

/**
 * The facets of a curved surface often come as plane quadrangles or strips. A plane region is a face of the body if it
 * is more than that: it has a vertex inside or over four corners, or creases bound it, or it is wider than its neighbours.
 */
function flatFaces(facets: Facets, sharp: Uint8Array, level: Uint8Array): Uint8Array {
  const { mesh, twins } = facets;
  const regions = regionsOf(facets, sharp, level);
  const { ofPanel, panels, widths } = regions;
  const [borders, corners] = [new Uint32Array(panels.length), new Uint32Array(panels.length)];
  const [smooth, narrower] = [new Float64Array(panels.length), new Float64Array(panels.length)];
  for (let side = 0; side < twins.length; side++) {
    if (level[side]) continue;
    const region = ofPanel[panelOf(side)];
    borders[region]++;
    if (panels[region] > 2 && endsInCorner(facets, level, side)) corners[region]++;
    if (sharp[side]) continue;
    const other = ofPanel[panelOf(twins[side])];
    const ratio =
      curvatureAcross(facets, regions, side) < GENTLER * regions.curvatures[other] ? WIDER : MUCH_WIDER;
    smooth[region] += sideLength(mesh, side);
    if (widths[region] > ratio * widths[other]) narrower[region] += sideLength(mesh, side);
  }
  const isFace = (region: number): boolean =>
    // By Euler's formula, n triangles with no vertex inside and no hole have n + 2 sides on their border.
    borders[region] < panels[region] + 2 ||
    corners[region] > 4 ||
    smooth[region] === 0 ||
    (panels[region] > 1 && narrower[region] > MAJORITY * smooth[region]);
  return Uint8Array.from(ofPanel, (region) => (isFace(region) ? 1 : 0));
}

/** Whether the border of a plane region turns at the end of this side of it. */
function endsInCorner({ mesh, twins }: Facets, level: Uint8Array, side: number): boolean {
  let next = nextSide(side);
  while (level[next]) next = nextSide(twins[next]);
  const [from, at, to] = [side, next, nextSide(next)].map((corner) => mesh.triangles[corner]);
  return angleBetween(chord(mesh, from, at), chord(mesh, at, to)) > MOST_NOISE;
}

/** Where a flat face or a group ends, a bend below the crease angle is still a crease unless the surface goes on bending. */
function markKinks({ mesh, twins, bends }: Facets, { flat, sharp, level }: Features): void {
  const { triangles, panelGroups } = mesh;
  const joins: number[] = [];
  const bendAt = new Float64Array(mesh.vertices.length / 3);
  for (let side = 0; side < twins.length; side++) {
    if (sharp[side] || level[side]) continue;
    const [own, other] = [panelOf(side), panelOf(twins[side])];
    if (flat[own] || flat[other] || panelGroups[own] !== panelGroups[other]) joins.push(side);
    else bendAt[triangles[side]] = Math.max(bendAt[triangles[side]], bends[side]);
  }
  const beyond = (side: number): number => (flat[panelOf(side)] ? 0 : bendAt[triangles[previousSide(side)]]);
  for (const side of joins) {
    const twin = twins[side];
    const atEnds = Math.max(bendAt[triangles[side]], bendAt[triangles[twin]]);
    const bothFlat = flat[panelOf(side)] && flat[panelOf(twin)];
    if (bothFlat || bends[side] > KINK * Math.max(beyond(side), beyond(twin), atEnds)) sharp[side] = 1;
  }
}
