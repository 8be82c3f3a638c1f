// The first estimate of the true surface's normal for each fan.
import { cross, inner, plus, times, unit, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { nextSide, panelOf } from "../edges.js";
import type { Curves } from "./curves.js";
import { angleBetween, chord, type Facets, previousSide, without } from "./facets.js";
import { cornersOf, type Fans } from "./fans.js";
import type { Features } from "./features.js";

/** What has been made out of a mesh before its normals are. */
export interface Survey extends Features {
  facets: Facets;
  fans: Fans;
  curves: Curves;
  /** The crease angle, in radians. */
  crease: number;
}

/** A fan's normal is an estimate, or that of a flat face, or there is none, as at the tip of a cone. */
export const [ESTIMATED, FLAT, TIP] = [0, 1, 2];

export interface FanNormals {
  normals: Float64Array;
  kinds: Uint8Array;
  /** The largest smooth bend on each fan's panels, which is the scale of the estimate's error. */
  bends: Float64Array;
  /** The direction of a straight line in the surface, for the fans at which one ends. */
  rulings: Map<number, Vector3>;
}

/** An edge this many times longer than its fan reaches the other way was left long because it is straight… */
const JUMP = 3;
/** …unless the curvatures towards all the neighbours are within this share of each other, as on a sphere. */
const SPHERICAL = 0.3;
/** Facets that all lean from their mean normal by this many times their largest bend meet in a tip. */
const POINTED = 2;

export function firstNormals(survey: Survey): FanNormals {
  const { facets, fans, flat, sharp } = survey;
  const result = {
    normals: new Float64Array(3 * fans.count),
    kinds: new Uint8Array(fans.count),
    bends: new Float64Array(fans.count),
    rulings: new Map<number, Vector3>(),
  };
  for (let side = 0; side < sharp.length; side++) {
    if (sharp[side]) continue;
    for (let corner = 3 * panelOf(side); corner < 3 * panelOf(side) + 3; corner++)
      result.bends[fans.ofSide[corner]] = Math.max(result.bends[fans.ofSide[corner]], facets.bends[side]);
  }
  for (let fan = 0; fan < fans.count; fan++) {
    const corners = cornersOf(fans, fan);
    const isOpen = fan < fans.open;
    if (corners.some((side) => flat[panelOf(side)])) {
      result.kinds[fan] = FLAT;
      result.normals.set(
        meanNormal(
          facets,
          corners.filter((side) => flat[panelOf(side)]),
        ),
        3 * fan,
      );
      continue;
    }
    const { normal, ruling } = isOpen ? { normal: rimNormal(survey, corners) } : innerNormal(survey, corners);
    if (ruling) result.rulings.set(fan, ruling);
    const leans = corners.map((side) => angleBetween(normal, vectorAt(facets.normals, panelOf(side))));
    const isSteep = !leans.every((lean) => lean <= survey.crease);
    if (isSteep || (!isOpen && leans.every((lean) => lean > POINTED * result.bends[fan])))
      result.kinds[fan] = TIP;
    else result.normals.set(normal, 3 * fan);
  }
  return result;
}

/** The panels' normals weighted by their areas. It is square to an edge that all the large ones share. */
function meanNormal({ normals, areas }: Facets, corners: number[]): Vector3 {
  let sum: Vector3 = [0, 0, 0];
  for (const side of corners) sum = plus(sum, times(vectorAt(normals, panelOf(side)), areas[panelOf(side)]));
  return unit(sum);
}

function rimNormal({ facets, curves }: Survey, corners: number[]): Vector3 {
  const { triangles } = facets.mesh;
  const mean = meanNormal(facets, corners);
  const tangent = curves.tangentThrough(triangles[corners[0]], triangles[nextSide(corners[0])]);
  return tangent ? unit(without(mean, tangent)) : mean;
}

function spokesOf({ mesh }: Facets, corners: number[]): Vector3[] {
  return corners.map((side) => chord(mesh, mesh.triangles[side], mesh.triangles[nextSide(side)]));
}

/** Max's weights ("Weights for computing vertex normals from facet normals", 1999), which are exact on a sphere. */
function maxNormal(spokes: Vector3[]): Vector3 {
  const inverted = spokes.map((spoke) => times(spoke, 1 / inner(spoke, spoke)));
  let sum: Vector3 = [0, 0, 0];
  for (let i = 0; i < inverted.length; i++)
    sum = plus(sum, cross(inverted[i], inverted[(i + 1) % inverted.length]));
  return unit(sum);
}

/**
 * The normal of a closed fan. Where long facets meet small ones, Max's weights favour the small, whose tilt would bow
 * the long edges out. The long facets then set that tilt. If they are plane strips, the edge between them is a `ruling`.
 */
function innerNormal({ facets, level }: Survey, corners: number[]): { normal: Vector3; ruling?: Vector3 } {
  const spokes = spokesOf(facets, corners);
  const normal = maxNormal(spokes);
  const longest = spokes.reduce((most, spoke) => (inner(spoke, spoke) > inner(most, most) ? spoke : most));
  if (spokes.some((spoke) => -JUMP * inner(spoke, longest) > inner(longest, longest))) return { normal };
  const curvatures = spokes.map((spoke) => inner(spoke, normal) / inner(spoke, spoke));
  const [low, high] = [Math.min, Math.max].map((pick) => curvatures.reduce((a, b) => pick(a, b)));
  if (high - low <= SPHERICAL * Math.max(high, -low)) return { normal };
  const isLong = (i: number): boolean =>
    JUMP * inner(spokes[i % spokes.length], longest) > inner(longest, longest);
  const ridge = corners
    .filter((_, i) => isLong(i))
    .reduce((most, side) => (facets.bends[side] > facets.bends[most] ? side : most));
  const along = unit(spokes[corners.indexOf(ridge)]);
  if ([ridge, facets.twins[ridge]].every((side) => level[nextSide(side)] || level[previousSide(side)]))
    return { normal: unit(without(normal, along)), ruling: along };
  const long = meanNormal(
    facets,
    corners.filter((_, i) => isLong(i) || isLong(i + 1)),
  );
  return { normal: unit(without(normal, unit(without(along, long)))) };
}
