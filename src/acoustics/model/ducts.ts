// The ends of ducts: which groups they are, and whether a plane wave is all that they have to take.
import { InputError } from "../../base/errors.js";
import type { DuctEnds } from "../../case/case.js";
import { isDriven } from "../../case/conditions.js";
import { waveIn } from "../../case/media.js";
import { cross, inner, minus, unit, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { formatNumber, groupLabel } from "../../mesh/describe.js";
import { edgesOf, nextSide, panelOf, sidesAround } from "../../mesh/edges.js";
import { panelCentre } from "../../mesh/measure.js";
import type { Mesh } from "../../mesh/mesh.js";
import { Sets } from "../../mesh/sets.js";
import { findGroup } from "./conditions.js";
import { cutOnOf } from "./cut-on.js";
import { reflected, withImages } from "./mirrors.js";
import { isTwoSided, type Model, panelsWhere, Role } from "./model.js";

/** Each end of a transmission loss is one or more groups of one name. */
export type Ends = Record<keyof DuctEnds, number[]>;

/** An end is flat, and square to its walls, if no cosine that should be 1 is below this: 15°. */
const SQUARE = 0.966;

/** A piece is a connected part of an end. */
interface Piece {
  panels: number[];
  /** This is the least cosine between its normal and those of its panels, or the walls that rise from its rim. */
  squareness: number;
}

function cornersOf({ vertices, triangles }: Mesh, panel: number): Vector3[] {
  return [0, 1, 2].map((corner) => vectorAt(vertices, triangles[3 * panel + corner]));
}

function normalOf(mesh: Mesh, panel: number): Vector3 {
  const [p, q, r] = cornersOf(mesh, panel);
  return unit(cross(minus(q, p), minus(r, p)));
}

function piecesOf({ mesh, roles }: Model, groups: number[]): Piece[] {
  const { vertices, triangles, panelGroups } = mesh;
  const isOwn = (panel: number): boolean => groups.includes(panelGroups[panel]) && roles[panel] !== Role.dry;
  const panels = panelsWhere(roles, (_, panel) => isOwn(panel));
  const { ring } = edgesOf(triangles, vertices.length / 3);
  const sets = new Sets(vertices.length / 3);
  for (const panel of panels)
    for (const corner of [1, 2]) sets.join(triangles[3 * panel], triangles[3 * panel + corner]);
  const pieces = new Map<number, Piece>();
  for (const panel of panels) {
    const root = sets.find(triangles[3 * panel]);
    const piece = pieces.get(root) ?? { panels: [], squareness: 1 };
    pieces.set(root, piece);
    piece.panels.push(panel);
    const normal = normalOf(mesh, piece.panels[0]);
    piece.squareness = Math.min(piece.squareness, inner(normal, normalOf(mesh, panel)));
    for (let side = 3 * panel; side < 3 * panel + 3; side++) {
      const walls = sidesAround(ring, side)
        .map(panelOf)
        .filter((other) => !isOwn(other));
      if (walls.length === 0) continue;
      const start = vectorAt(vertices, triangles[side]);
      const edge = minus(vectorAt(vertices, triangles[nextSide(side)]), start);
      const rises = walls.map((wall) =>
        inner(normal, unit(cross(cross(edge, minus(panelCentre(mesh, wall), start)), edge))),
      );
      piece.squareness = Math.min(piece.squareness, Math.max(...rises));
    }
  }
  return [...pieces.values()];
}

/** Finds the groups of a transmission loss, and refuses a case in which it would mean nothing. */
export function endsOf(model: Model, named: DuctEnds): Ends {
  const { mesh, conditions, roles, sources } = model;
  const refuse = (key: string, fault: string): never => {
    throw new InputError(`transmissionLoss${key}: ${fault}`);
  };
  const [inlet, outlet] = (["inlet", "outlet"] as const).map((key) => {
    const found = findGroup(mesh, named[key], `transmissionLoss.${key}`);
    const [condition, label] = [conditions[found], groupLabel(mesh.groups[found])];
    const groups = [...mesh.groups.keys()].filter(
      (group) => conditions[group] === condition && mesh.groups[group].name === mesh.groups[found].name,
    );
    if (key === "inlet" && !isDriven(condition))
      refuse(
        ".inlet",
        `${label} sends in no sound. In "boundary", give it { "type": "anechoic", "value": 1 }.`,
      );
    if (key === "outlet" && (condition.type !== "anechoic" || isDriven(condition)))
      refuse(".outlet", `${label} must only let sound out. In "boundary", give it { "type": "anechoic" }.`);
    const pieces = piecesOf(model, groups);
    const isMisplaced = ({ panels, squareness }: Piece): boolean =>
      squareness < 0 || panels.some((panel) => isTwoSided(roles[panel]));
    if (pieces.length === 0 || pieces.some(isMisplaced)) {
      const cure =
        model.domain === "exterior" ? ' If the mesh is the duct\'s inside, set "domain": "interior".' : "";
      refuse(`.${key}`, `${label} does not close a duct that holds fluid, with none behind it.${cure}`);
    }
    return groups;
  });
  const other = conditions.findIndex((condition, group) => isDriven(condition) && !inlet.includes(group));
  if (other >= 0) refuse("", `only the inlet may make sound, but so does ${groupLabel(mesh.groups[other])}.`);
  if (sources.length > 0) refuse("", 'only the inlet may make sound. Remove "sources".');
  return { inlet, outlet };
}

/** Warns of each anechoic end, and of an inlet, that is crooked or that meets more than plane waves. */
export function ductWarnings(model: Model, frequencies: readonly number[], ends?: Ends): string[] {
  const { mesh, conditions, regions, fronts, mirrors } = model;
  const rising = frequencies.toSorted((a, b) => a - b);
  return conditions.flatMap(({ type }, group) => {
    if (type !== "anechoic" && !ends?.inlet.includes(group)) return [];
    const [label, pieces] = [groupLabel(mesh.groups[group]), piecesOf(model, [group])];
    if (pieces.some(({ squareness }) => squareness < SQUARE))
      return [
        `The end ${label} is not a flat cut square across a straight duct, so its wave is not plane and some of it is reflected.`,
      ];
    const cutOns = pieces.flatMap(({ panels }) => {
      const own = panels.map((panel) => cornersOf(mesh, panel));
      const normal = normalOf(mesh, panels[0]);
      const cutting = mirrors.filter(
        ({ axis, at }) =>
          Math.abs(normal[axis]) < 0.5 &&
          own.some((corners) => corners.some((corner) => corner[axis] === at)),
      );
      const whole = withImages(own, cutting, (all, mirror) =>
        all.map((corners) => corners.map((corner) => reflected(corner, mirror))),
      );
      // Beside a soft plane there is no plane wave at all.
      const cutOn = cutting.some(({ sign }) => sign < 0) ? 0 : cutOnOf(whole.flat());
      const k = (frequency: number): number => waveIn(regions[fronts[panels[0]]].medium, frequency).k[0];
      const above = rising.find((frequency) => k(frequency) > cutOn);
      return above === undefined ? [] : [(above * cutOn) / k(above)];
    });
    if (cutOns.length === 0) return [];
    return [
      `Above its cut-on at ${formatNumber(Math.min(...cutOns), 3)} Hz, the duct at ${label} carries more than plane waves. An anechoic ` +
        `end reflects part of the others${ends ? ", so the transmission loss is only rough there" : ""}.`,
    ];
  });
}
