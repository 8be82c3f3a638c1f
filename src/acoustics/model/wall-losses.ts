// What a model needs if its walls have losses: elements that carry a gradient, a fluid whose viscosity is known, and
// channels that are wide beside the boundary layers.
import { InputError } from "../../base/errors.js";
import type { Case } from "../../case/case.js";
import { type Assignment, hasLosses } from "../../case/conditions.js";
import { isAirlike, TRANSPORT, waveIn } from "../../case/media.js";
import type { Reading } from "../../case/reading.js";
import { cross, inner, minus, plus, times, unit, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { BoxTree, boxesOf, meet } from "../../mesh/box-tree.js";
import { formatNumber, placeOfPanel } from "../../mesh/describe.js";
import { boundsOf, panelCentre } from "../../mesh/measure.js";
import type { Mesh } from "../../mesh/mesh.js";
import { reflected, withImages } from "./mirrors.js";
import { NO_FLUID, panelsWhere, Role, regionBehind } from "./model.js";
import type { Survey } from "./survey.js";

/** In a round tube that is this many viscous depths across, the damping comes out a tenth too high. */
const NARROW = 10;
/** Two panels face each other if the cosine of the angle between them exceeds this. */
const FACING = 0.9;

/** Returns the order of a model. The viscous loss follows the gradient along the wall, which a constant has not. */
export function orderFor({ order = "auto", accuracy }: Case, assignments: Assignment[]): number | "auto" {
  const lossy = assignments.find(({ condition }) => hasLosses(condition));
  if (lossy && order === 0) {
    throw new InputError(
      `${lossy.place}.losses: the viscous loss follows the gradient of the pressure along the wall, which order 0 ` +
        'does not have. Set "order" to "auto", 1, 2 or 3.',
    );
  }
  return lossy && order === "auto" && accuracy === false ? 1 : order;
}

/** Refuses losses in a fluid that does not say what they are, and warns of the narrowest channel if it is too narrow. */
export function checkWallLosses(scene: Survey, assignments: Assignment[], reading: Reading): void {
  const { mesh, regions, fronts } = scene;
  const lossy = panelsWhere(
    mesh.panelGroups,
    (group, panel) => hasLosses(assignments[group].condition) && fronts[panel] !== NO_FLUID,
  );
  if (lossy.length === 0) return;
  const lowest = reading.frequencies.reduce((least, each) => Math.min(least, each));
  const depths = regions.map(({ medium }) => waveIn(medium, lowest).viscousDepth);
  const lacking = regions.map(({ medium }) =>
    isAirlike(medium, reading) ? [] : TRANSPORT.filter((key) => medium[key] === undefined),
  );
  const tree = new BoxTree(boxesOf(mesh.vertices, mesh.triangles, 3, () => 0));
  let narrowest: { panel: number; gap: number; depth: number } | undefined;
  for (const panel of lossy) {
    for (const side of [1, -1]) {
      const region = side > 0 ? fronts[panel] : regionBehind(scene, panel);
      if (region === NO_FLUID) continue;
      if (lacking[region].length > 0) {
        throw new InputError(
          `${assignments[mesh.panelGroups[panel]].place}.losses: the fluid at ${placeOfPanel(mesh, panel)} is not air, so give ` +
            `its ${lacking[region].map((key) => `"${key}"`).join(", ")}, or name it with "material": "water".`,
        );
      }
      const depth = depths[region];
      const gap = gapAhead(scene, tree, panel, side * NARROW * depth);
      if (gap < Infinity && (!narrowest || gap / depth < narrowest.gap / narrowest.depth))
        narrowest = { panel, gap, depth };
    }
  }
  if (!narrowest) return;
  const { panel, gap, depth } = narrowest;
  reading.warnings.push(
    `The channel at ${placeOfPanel(mesh, panel)} is ${formatNumber(1000 * gap, 2)} mm across, and its viscous boundary ` +
      `layers are ${formatNumber(1000 * depth, 2)} mm deep at ${formatNumber(lowest, 6)} Hz. "losses" takes them to be thin, so ` +
      `the damping of that channel is over 10% off below ${formatNumber(lowest * ((NARROW * depth) / gap) ** 2, 2)} Hz.`,
  );
}

function frameOf({ vertices, triangles }: Mesh, panel: number): { corners: Vector3[]; normal: Vector3 } {
  const corners = [0, 1, 2].map((corner) => vectorAt(vertices, triangles[3 * panel + corner]));
  return { corners, normal: unit(cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]))) };
}

/** Returns the distance from a panel to one that faces it, or to such an image, within `reach` along its normal. */
function gapAhead({ mesh, mirrors, roles }: Survey, tree: BoxTree, panel: number, reach: number): number {
  const centre = panelCentre(mesh, panel);
  const ray = [centre, plus(centre, times(frameOf(mesh, panel).normal, reach))];
  let nearest = Infinity;
  for (const [from, to] of withImages(ray, mirrors, (ends, mirror) =>
    ends.map((end) => reflected(end, mirror)),
  )) {
    const { low, high } = boundsOf(Float64Array.of(...from, ...to));
    const box = Float64Array.of(...low, ...high);
    tree.search(
      (boxes, at) => meet(boxes, at, box, 0),
      (other) => {
        const { corners, normal } = frameOf(mesh, other);
        const rate = inner(normal, minus(to, from));
        if (roles[other] === Role.dry || Math.abs(rate) <= FACING * Math.abs(reach)) return;
        const share = inner(normal, minus(corners[0], from)) / rate;
        const hit = plus(from, times(minus(to, from), share));
        const isWithin = (corner: Vector3, at: number): boolean =>
          inner(normal, cross(minus(corners[(at + 1) % 3], corner), minus(hit, corner))) >= 0;
        if (share > 1e-6 && share < 1 && corners.every(isWithin)) nearest = Math.min(nearest, share);
      },
    );
  }
  return nearest * Math.abs(reach) || Infinity;
}
