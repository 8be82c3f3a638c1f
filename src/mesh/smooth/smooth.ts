// Recovers a curved surface from its facets: find the flat faces and the creases, estimate a normal on each side of a
// crease at each vertex, and lay a cubic patch with those normals over each panel. No vertex moves.
import { counted } from "../../base/text.js";
import { BULGE_STRIDE, edgeAt, withBulges } from "../curved/cubic.js";
import { flattenFolds, isFolded } from "../curved/folds.js";
import { placeOfPanel } from "../describe.js";
import { panelOf } from "../edges.js";
import { sequence } from "../measure.js";
import { type Mesh, panelCount } from "../mesh.js";
import { straightenBands } from "./bands.js";
import { Curves } from "./curves.js";
import { facetsOf } from "./facets.js";
import { fansOf } from "./fans.js";
import { DEFAULT_CREASE, featuresOf } from "./features.js";
import { cutSides, joinedToImage, type MirrorPlane } from "./mirrored.js";
import { firstNormals, type Survey } from "./normals.js";
import { Patches } from "./patches.js";
import { relaxNormals } from "./relax.js";

export interface SmoothOptions {
  /** Panels that bend by more than this many degrees meet in a crease. */
  crease?: number;
  /** A mesh that these planes cut is smoothed as the whole body would be. */
  planes?: readonly MirrorPlane[];
}

/** Gives a repaired mesh the bulges of the smooth body that its facets suggest. One that has bulges keeps them. */
export function smoothMesh<T extends Mesh>(
  given: T,
  { crease = DEFAULT_CREASE, planes = [] }: SmoothOptions = {},
): { mesh: T; warnings: string[] } {
  if (given.bulges)
    return {
      mesh: given,
      warnings: ['The mesh is curved already, by its own nodes, so "smooth" was not applied.'],
    };
  const survey = surveyOf(planes.reduce<Mesh>(joinedToImage, given), (crease * Math.PI) / 180);
  const normals = firstNormals(survey);
  straightenBands(survey, normals);
  relaxNormals(survey, normals);
  const patches = new Patches(survey, normals);
  const { mesh: whole, flattened } = makeRoom(patches, survey)
    ? { mesh: patches.mesh, flattened: [] }
    : flattenFolds(patches.mesh, survey.facets.edges);
  const bulges = whole.bulges?.slice(0, BULGE_STRIDE * panelCount(given));
  // Symmetry leaves a cut in its plane but for rounding.
  for (const plane of planes) {
    for (const side of cutSides(given, plane))
      if (bulges) bulges[edgeAt(side) + plane.axis] = bulges[edgeAt(side) + 3 + plane.axis] = 0;
  }
  const own = flattened.filter((panel) => panel < panelCount(given));
  const warning = (): string =>
    `"smooth" left ${counted(own.length, "panel")} flat that would have folded over (one at ${placeOfPanel(given, own[0])}). ` +
    "Mesh more finely there.";
  return { mesh: withBulges(given, bulges), warnings: own.length > 0 ? [warning()] : [] };
}

function surveyOf(mesh: Mesh, crease: number): Survey {
  const facets = facetsOf(mesh);
  const { flat, sharp, level } = featuresOf(facets, crease);
  return {
    facets,
    flat,
    sharp,
    level,
    crease,
    fans: fansOf(facets, sharp),
    curves: new Curves(facets, sharp, crease),
  };
}

/** Bends the smooth edges of panels that fold, and of those that this folds in turn. Returns whether no fold is left. */
function makeRoom(patches: Patches, { facets: { twins }, sharp }: Survey): boolean {
  const { mesh } = patches;
  const bent = new Uint8Array(twins.length);
  const touched = new Set<number>();
  for (let suspects = sequence(panelCount(mesh)); suspects.length > 0; ) {
    const neighbours = new Set<number>();
    for (const panel of suspects.filter((each) => isFolded(mesh, each))) {
      touched.add(panel);
      for (let side = 3 * panel; side < 3 * panel + 3; side++) {
        if (sharp[side] || bent[side]) continue;
        bent[side] = bent[twins[side]] = 1;
        patches.followCreases(side);
        neighbours.add(panelOf(twins[side]));
      }
    }
    suspects = Uint32Array.from(neighbours);
  }
  return ![...touched].some((panel) => isFolded(mesh, panel));
}
