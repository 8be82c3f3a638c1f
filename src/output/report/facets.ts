// Smaller triangles to draw in place of the panels, so that a curved element looks curved and its field varies over it.
import { vectorAt } from "../../linalg/vector3.js";
import { cornerAt } from "../../mesh/curved/cubic.js";
import { panelCentre, sequence } from "../../mesh/measure.js";
import { type Mesh, panelCount } from "../../mesh/mesh.js";
import { subdivide } from "../../mesh/subdivide.js";
import { coordinatesIn } from "../../space/projection.js";

/** Panels are split in four up to twice, while that gives no more than this. Beyond it, they are small on the screen. */
const MOST_FACETS = 24_000;
const MOST_SPLITS = 2;

export interface Facets extends Pick<Mesh, "vertices" | "triangles"> {
  /** For each triangle: its panel, and the point of the flat panel under its centre. */
  panels: Uint32Array;
  points?: Float64Array;
  /** For each corner, 1 if the side opposite lies within a panel. */
  seams?: Uint8Array;
}

export function curvedFacets(mesh: Mesh): Facets {
  let [finer, panels] = [mesh, sequence(panelCount(mesh))];
  for (let split = 0; split < MOST_SPLITS && 4 * panels.length <= MOST_FACETS; split++) {
    const next = subdivide(finer);
    [finer, panels] = [next.mesh, next.origins.map((origin) => panels[origin])];
  }
  const { triangles, bulges } = finer;
  const vertices = finer.vertices.slice();
  for (let corner = 0; bulges && corner < triangles.length; corner++)
    for (let axis = 0, at = 3 * triangles[corner]; axis < 3; axis++, at++)
      vertices[at] = finer.vertices[at] + bulges[cornerAt(corner) + axis];
  const points = new Float64Array(3 * panels.length);
  for (const triangle of panels.keys()) points.set(panelCentre(finer, triangle), 3 * triangle);
  return {
    vertices,
    triangles,
    panels,
    points,
    ...(finer !== mesh && { seams: seamsOf(mesh, finer, panels) }),
  };
}

function seamsOf(mesh: Mesh, { vertices, triangles }: Mesh, panels: Uint32Array): Uint8Array {
  const seams = new Uint8Array(triangles.length);
  for (const [triangle, panel] of panels.entries()) {
    // Each corner has a bit for each edge of the panel that it lies on.
    const edges = [0, 1, 2].map((corner) => {
      const [a, b] = coordinatesIn(mesh, panel, vectorAt(vertices, triangles[3 * triangle + corner]));
      return [a, b, -a - b].reduce((bits, each, edge) => bits | (Number(each + 1 / 3 < 0.01) << edge), 0);
    });
    for (const corner of [0, 1, 2])
      seams[3 * triangle + corner] = Number(!(edges[(corner + 1) % 3] & edges[(corner + 2) % 3]));
  }
  return seams;
}
