import { type Model, Role } from "../../acoustics/model/model.js";
import type { Expanded } from "../../case/point-sets.js";
import type { SourceLabel } from "../../case/result.js";
import { plus, times, type Vector3, vectorAt } from "../../linalg/vector3.js";
import { boundsOf, sequence, totalArea } from "../../mesh/measure.js";
import { type Mesh, panelCount } from "../../mesh/mesh.js";
import type { Scene } from "./data.js";
import { curvedFacets, type Facets } from "./facets.js";

export const MOST_TRIANGLES = 300_000;
const MOST_POINTS = 200;

/** A model, or as much of one as a faulty case gives. */
export type Staged = Pick<Model, "mesh"> &
  Partial<Pick<Model, "domain" | "conditions" | "roles" | "mirrors" | "sources">>;

export interface Drawn {
  scene: Scene;
  facets: Facets;
}

/** Above order 0 the surface is drawn curved. */
export function sceneOf(model: Staged, points?: Expanded, { order = 0, most = MOST_TRIANGLES } = {}): Drawn {
  const { mesh, domain, conditions, roles, mirrors = [], sources = [] } = model;
  const facets: Facets =
    panelCount(mesh) > most
      ? thinned(mesh, most)
      : order > 0
        ? curvedFacets(mesh)
        : { vertices: mesh.vertices, triangles: mesh.triangles, panels: sequence(panelCount(mesh)) };
  const { vertices, triangles, panels, seams } = facets;
  const { low, high } = boundsOf(mesh.vertices);
  const origin = times(plus(low, high), 0.5);
  const scene: Scene = {
    origin,
    vertices: new Float32Array(vertices.map((value, at) => value - origin[at % 3])),
    triangles,
    panelGroups: panels.map((panel) => mesh.panelGroups[panel]),
    cutaway: Uint8Array.from(panels, (panel) =>
      roles?.[panel] === Role.mouth && conditions?.[mesh.panelGroups[panel]].type === "open"
        ? 2
        : Number(domain === "interior" && roles?.[panel] === Role.wall),
    ),
    ...(seams && { seams }),
    panels: panelCount(mesh),
    mirrors,
    sources: sources.map(({ amplitude, region, images, curvedImages, ...label }): SourceLabel => label),
    points: points ? listedPoints(points) : [],
  };
  return { scene, facets };
}

function listedPoints({ coordinates, sets }: Expanded): Vector3[] {
  return sets
    .filter(({ type }) => type === "list")
    .flatMap(({ first, count }) =>
      Array.from({ length: Math.min(count, MOST_POINTS) }, (_, index) =>
        vectorAt(coordinates, first + index),
      ),
    )
    .slice(0, MOST_POINTS);
}

/** Vertex clustering. Each triangle that is left is one of the mesh's, moved a little, and shows that one's value. */
function thinned(mesh: Mesh, most: number): Facets {
  for (let cell = Math.sqrt((2 * totalArea(mesh)) / most); ; cell *= 1.15) {
    const { vertices, clusterOf } = clusters(mesh.vertices, cell);
    const corners = mesh.triangles.map((vertex) => clusterOf[vertex]);
    const panels = sequence(panelCount(mesh)).filter((panel) => {
      const at = 3 * panel;
      return (
        corners[at] !== corners[at + 1] &&
        corners[at] !== corners[at + 2] &&
        corners[at + 1] !== corners[at + 2]
      );
    });
    if (panels.length > most) continue;
    const triangles = sequence(3 * panels.length).map((at) => corners[3 * panels[(at / 3) | 0] + (at % 3)]);
    return { vertices, triangles, panels };
  }
}

/** The mean of the points in each occupied cube of side `cell`. */
function clusters(points: Float64Array, cell: number): { vertices: Float64Array; clusterOf: Uint32Array } {
  const { low, high } = boundsOf(points);
  const cells = high.map((value, axis) => Math.floor((value - low[axis]) / cell) + 1);
  const numbers = new Map<number, number>();
  const clusterOf = sequence(points.length / 3).map((point) => {
    let key = 0;
    for (let axis = 0; axis < 3; axis++)
      key = key * cells[axis] + Math.floor((points[3 * point + axis] - low[axis]) / cell);
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key) as number;
  });
  const counts = new Uint32Array(numbers.size);
  for (const cluster of clusterOf) counts[cluster]++;
  const vertices = new Float64Array(3 * numbers.size);
  for (let at = 0; at < points.length; at++) {
    const cluster = clusterOf[(at / 3) | 0];
    vertices[3 * cluster + (at % 3)] += points[at] / counts[cluster];
  }
  return { vertices, clusterOf };
}
