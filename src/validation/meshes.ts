// The meshes of the validation rows: halves and quarters of bodies, the wholes that a mirror makes of them, and a six-node sphere.

import { cross, inner, length, plus, times, unit, vectorAt } from "../linalg/vector3.js";
import { BULGE_STRIDE, blendCentre, edgeAt, reverseBulges, withBulges } from "../mesh/curved/cubic.js";
import { curvedOnto } from "../mesh/curved/round.js";
import { nextSide } from "../mesh/edges.js";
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
  const turned = (vectors: Float64Array): Float64Array =>
    vectors.map((_, at) => {
      const value = inner(axes[at % 3], vectorAt(vectors, Math.floor(at / 3)));
      return Math.abs(value) < 1e-12 * radius ? 0 : value;
    });
  const mesh = withBulges(
    { ...whole, vertices: turned(whole.vertices) },
    whole.bulges && turned(whole.bulges),
  );
  const origins = sequence(panelCount(mesh));
  return compact(dropPanels({ mesh, origins }, (panel) => panelCentre(mesh, panel)[2] < 0).mesh);
}

/** The quarter of a sphere where y and z are positive, as 2·divisions² curved panels in one group. */
export function quarterSphere(radius: number, divisions: number, name: string): Mesh {
  const [vertices, triangles]: number[][] = [[], []];
  const sine = (steps: number): number => Math.sin((Math.PI * steps) / (2 * divisions));
  // Each row circles the x axis, and has one vertex more than its neighbour on the side of the nearer pole.
  const rows = Array.from({ length: 2 * divisions + 1 }, (_, row) => {
    const sides = Math.min(row, 2 * divisions - row);
    return Array.from({ length: sides + 1 }, (_, at) => {
      const place = times(unit([sine(row - divisions), sine(sides - at), sine(at)]), radius);
      return vertices.push(...place) / 3 - 1;
    });
  });
  for (let row = 0; row < 2 * divisions; row++) {
    const widens = row < divisions;
    const [short, long] = widens ? [rows[row], rows[row + 1]] : [rows[row + 1], rows[row]];
    const add = (a: number, b: number, c: number) => triangles.push(...(widens ? [a, c, b] : [a, b, c]));
    for (const [at, vertex] of short.entries()) {
      add(vertex, long[at], long[at + 1]);
      if (at > 0) add(short[at - 1], long[at], vertex);
    }
  }
  const flat = {
    vertices: Float64Array.from(vertices),
    triangles: Uint32Array.from(triangles),
    panelGroups: new Uint32Array(triangles.length / 3),
    groups: [{ name }],
  };
  return curvedOnto(flat, [radius, radius, radius]);
}

/** Two meshes as one, each with its own groups. It is curved if both are. */
export function joined(a: Mesh, b: Mesh): Mesh {
  return {
    vertices: Float64Array.from([...a.vertices, ...b.vertices]),
    triangles: Uint32Array.from([
      ...a.triangles,
      ...b.triangles.map((vertex) => vertex + a.vertices.length / 3),
    ]),
    panelGroups: Uint32Array.from([
      ...a.panelGroups,
      ...b.panelGroups.map((group) => group + a.groups.length),
    ]),
    groups: [...a.groups, ...b.groups],
    ...(a.bulges && b.bulges && { bulges: Float64Array.from([...a.bulges, ...b.bulges]) }),
  };
}

/** A mesh, then its image in the plane where a coordinate is zero. The two are not welded. */
export function withImage(mesh: Mesh, axis: number): Mesh {
  const { vertices, triangles, panelGroups, bulges } = mesh;
  const mirrored = (vectors: Float64Array): Float64Array =>
    vectors.map((x, at) => (at % 3 === axis ? 0 - x : x));
  const image = triangles.map(
    (_, at) => triangles[at - (at % 3) + ((3 - (at % 3)) % 3)] + vertices.length / 3,
  );
  const whole = {
    ...mesh,
    vertices: Float64Array.from([...vertices, ...mirrored(vertices)]),
    triangles: Uint32Array.from([...triangles, ...image]),
    panelGroups: Uint32Array.from([...panelGroups, ...panelGroups]),
  };
  if (!bulges) return whole;
  const both = Float64Array.from([...bulges, ...mirrored(bulges)]);
  for (let panel = panelCount(mesh); panel < panelCount(whole); panel++) reverseBulges(both, panel);
  return withBulges(whole, both);
}

/** The flat panels, scaled about the origin to hold `volume`, so that they straddle the smooth surface. */
export function withVolume(mesh: Mesh, volume: number): Mesh {
  const { centres, normals, areas } = panelsOf(mesh);
  const own = centres.reduce((sum, x, at) => sum + (x * normals[at] * areas[Math.floor(at / 3)]) / 3, 0);
  return scaleMesh(withBulges(mesh, undefined), Math.cbrt(volume / own));
}

/** An icosphere of six-node triangles, as a mesher makes it: quadratic patches whose midside nodes lie on the sphere. */
export function sixNodeSphere(radius: number, level: number): Mesh {
  const mesh = sphere(radius, level);
  const { vertices, triangles } = mesh;
  const bulges = new Float64Array(BULGE_STRIDE * panelCount(mesh));
  for (let side = 0; side < triangles.length; side++) {
    const middle = times(
      plus(vectorAt(vertices, triangles[side]), vectorAt(vertices, triangles[nextSide(side)])),
      0.5,
    );
    // A parabola has 8/9 of its sag at a third of the way along.
    const bulge = times(middle, (8 / 9) * (radius / length(middle) - 1));
    bulges.set([...bulge, ...bulge], edgeAt(side));
  }
  for (let panel = 0; panel < panelCount(mesh); panel++) blendCentre(bulges, panel);
  return withBulges(mesh, bulges);
}
