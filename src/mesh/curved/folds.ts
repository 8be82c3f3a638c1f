// Curved panels that fold over themselves, as happens where an edge bows further than its panel is wide.
import { length, minus, unit, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { type Edges, edgesOf, nextSide, panelOf, sidesAround } from "../edges.js";
import { areaVector } from "../measure.js";
import { type Mesh, panelCount } from "../mesh.js";
import { blendCentre, cornerAt, edgeAt, isCurvedPanel, surfaceFrame, withBulges } from "./cubic.js";

/** The Jacobian is sampled at this many steps along each edge. */
const STEPS = 4;
/** The Jacobian may be this far below zero at a corner, relative to the centre: two edges on one circle leave it at zero. */
const CORNER_SLACK = 0.02;

/** Panels whose normals differ by less than this angle lie in one plane. */
const COPLANAR = 2e-4;

const flat = new Float64Array(3);
const centre = new Float64Array(9);
const frame = new Float64Array(9);

/** Whether the curved panel's normal turns against the one at its centre, or that against the flat panel's. */
export function isFolded(mesh: Mesh, panel: number): boolean {
  if (!isCurvedPanel(mesh, panel)) return false;
  const { vertices, triangles } = mesh;
  areaVector(vertices, triangles[3 * panel], triangles[3 * panel + 1], triangles[3 * panel + 2], flat);
  surfaceFrame(mesh, panel, 1 / 3, 1 / 3, centre);
  if (!(centre[6] * flat[0] + centre[7] * flat[1] + centre[8] * flat[2] > 0)) return true;
  const slack = CORNER_SLACK * (centre[6] ** 2 + centre[7] ** 2 + centre[8] ** 2);
  for (let i = 0; i <= STEPS; i++) {
    for (let j = 0; i + j <= STEPS; j++) {
      surfaceFrame(mesh, panel, i / STEPS, j / STEPS, frame);
      const least = i % STEPS === 0 && j % STEPS === 0 ? -slack : 0;
      if (!(centre[6] * frame[6] + centre[7] * frame[7] + centre[8] * frame[8] > least)) return true;
    }
  }
  return false;
}

/** Makes each folded panel flat by straightening its edges, or those of them that `yields`. Returns those panels too. */
export function flattenFolds(
  given: Mesh,
  { ring }: Edges,
  yields: (side: number) => boolean = () => true,
): { mesh: Mesh; flattened: number[] } {
  const suspects: number[] = [];
  for (let panel = panelCount(given) - 1; panel >= 0; panel--)
    if (isFolded(given, panel)) suspects.push(panel);
  if (!given.bulges || suspects.length === 0) return { mesh: given, flattened: [] };
  const bulges = given.bulges.slice();
  const mesh = { ...given, bulges };
  const flattened = new Set<number>();
  for (let panel = suspects.pop(); panel !== undefined; panel = suspects.pop()) {
    if (flattened.has(panel) || !isFolded(mesh, panel)) continue;
    flattened.add(panel);
    for (let own = 3 * panel; own < 3 * panel + 3; own++) {
      if (!yields(own)) continue;
      for (const side of sidesAround(ring, own)) {
        straighten(bulges, side);
        suspects.push(panelOf(side));
      }
    }
  }
  return { mesh: withBulges(mesh, bulges), flattened: [...flattened] };
}

/**
 * Mends folds by straightening edges: first those within a plane, which leaves the surface where it is, and then any.
 * Returns undefined if a fold remains.
 */
export function unfolded(given: Mesh): Mesh | undefined {
  const { vertices, triangles } = given;
  const edges = edgesOf(triangles, vertices.length / 3);
  const normalAt = (side: number): Vector3 =>
    unit(vectorAt(surfaceFrame(given, panelOf(side), 1 / 3, 1 / 3, frame), 2));
  const isInPlane = (side: number): boolean => {
    const twin = edges.ring[side];
    return (
      twin !== side && edges.ring[twin] === side && length(minus(normalAt(side), normalAt(twin))) < COPLANAR
    );
  };
  const first = flattenFolds(given, edges, isInPlane);
  if (first.flattened.length === 0) return given;
  const { mesh, flattened } = flattenFolds(first.mesh, edges);
  return flattened.some((panel) => isFolded(mesh, panel)) ? undefined : mesh;
}

function straighten(bulges: Float64Array, side: number): void {
  const [from, to, at] = [cornerAt(side), cornerAt(nextSide(side)), edgeAt(side)];
  for (let axis = 0; axis < 3; axis++) {
    bulges[at + axis] = (2 * bulges[from + axis] + bulges[to + axis]) / 3;
    bulges[at + 3 + axis] = (bulges[from + axis] + 2 * bulges[to + axis]) / 3;
  }
  blendCentre(bulges, panelOf(side));
}
