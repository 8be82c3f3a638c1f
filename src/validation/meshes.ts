// Halves of bodies, and the wholes that a mirror makes of them.
import { cross, inner, unit, vectorAt } from "../linalg/vector3.js";
import { compact, dropPanels } from "../mesh/edit.js";
import { panelCentre, sequence } from "../mesh/measure.js";
import { type Mesh, panelCount } from "../mesh/mesh.js";
import { panelsOf } from "../mesh/panels.js";
import { sphere } from "../mesh/shapes.js";
import { scaleMesh } from "../mesh/units.js";

/** The upper half of an icosphere with a vertex at its pole, whose equator is then made of edges. Open at z = 0. */
export function hemisphere(radius: number, level: number): Mesh {
  const whole = sphere(radius, level);
  const pole = unit(vectorAt(whole.vertices, 0));
  const axes = [cross([0, 0, 1], pole), [0, 0, 1] as const, pole];
  const vertices = whole.vertices.map((_, at) => {
    const value = inner(axes[at % 3], vectorAt(whole.vertices, Math.floor(at / 3)));
    return Math.abs(value) < 1e-12 * radius ? 0 : value;
  });
  const mesh = { ...whole, vertices };
  const origins = sequence(panelCount(mesh));
  return compact(dropPanels({ mesh, origins }, (panel) => panelCentre(mesh, panel)[2] < 0).mesh);
}

/** A mesh, then its image in the plane where a coordinate is zero. The two are not welded. */
export function withImage(mesh: Mesh, axis: number): Mesh {
  const { vertices, triangles, panelGroups } = mesh;
  const image = triangles.map(
    (_, at) => triangles[at - (at % 3) + ((3 - (at % 3)) % 3)] + vertices.length / 3,
  );
  return {
    ...mesh,
    vertices: Float64Array.from([...vertices, ...vertices.map((x, at) => (at % 3 === axis ? 0 - x : x))]),
    triangles: Uint32Array.from([...triangles, ...image]),
    panelGroups: Uint32Array.from([...panelGroups, ...panelGroups]),
  };
}

/** Scaled about the origin so that it holds `volume`, and straddles the smooth surface rather than lies inside it. */
export function withVolume(mesh: Mesh, volume: number): Mesh {
  const { centres, normals, areas } = panelsOf(mesh);
  const own = centres.reduce((sum, x, at) => sum + (x * normals[at] * areas[Math.floor(at / 3)]) / 3, 0);
  return scaleMesh(mesh, Math.cbrt(volume / own));
}
