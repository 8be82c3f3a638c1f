import { reverseBulges, withBulges } from "../../src/mesh/curved/cubic.js";
import { readMesh, writeMesh } from "../../src/mesh/files.js";
import { panelsOf } from "../../src/mesh/panels.js";
import { box } from "../../src/mesh/shapes.js";

export function meshFrom(vertices, triangles, name = "default") {
  return {
    vertices: Float64Array.from(vertices.flat()),
    triangles: Uint32Array.from(triangles.flat()),
    panelGroups: new Uint32Array(triangles.flat().length / 3),
    groups: [{ name }],
  };
}

export function cube(divisions = 1, side = 1) {
  return box([side, side, side], [divisions, divisions, divisions]);
}

/** The flat panels alone. */
export function faceted(mesh) {
  return withBulges(mesh, undefined);
}

/** The flat panels, with every vertex put through `move([x, y, z], index)`. */
export function mapped(mesh, move) {
  const vertices = mesh.vertices.slice();
  for (let at = 0; at < vertices.length; at += 3)
    vertices.set(move([...vertices.subarray(at, at + 3)], at / 3), at);
  return { ...faceted(mesh), vertices };
}

export function shifted(mesh, offset) {
  return withBulges(
    mapped(mesh, (point) => point.map((value, axis) => value + offset[axis])),
    mesh.bulges,
  );
}

/** Turned so that no face is square to an axis. */
export function turned(mesh) {
  return mapped(mesh, ([x, y, z]) => [
    (2 * x + 3 * y + 6 * z) / 7,
    (3 * x - 6 * y + 2 * z) / 7,
    (6 * x + 2 * y - 3 * z) / 7,
  ]);
}

/** One mesh of several, not welded, each a group of its own: "0", "1"… */
export function joined(...meshes) {
  const [vertices, triangles, panelGroups] = [[], [], []];
  meshes.forEach((mesh, group) => {
    for (const vertex of mesh.triangles) triangles.push(vertex + vertices.length / 3);
    for (const value of mesh.vertices) vertices.push(value);
    for (const _ of mesh.panelGroups) panelGroups.push(group);
  });
  return {
    ...meshFrom(vertices, triangles),
    panelGroups: Uint32Array.from(panelGroups),
    groups: meshes.map((_, group) => ({ name: String(group) })),
  };
}

export function flipped(mesh, chosen = (_) => true) {
  const triangles = mesh.triangles.slice();
  const bulges = mesh.bulges?.slice();
  for (let at = 0; at < triangles.length; at += 3) {
    if (!chosen(at / 3)) continue;
    triangles.subarray(at + 1, at + 3).reverse();
    if (bulges) reverseBulges(bulges, at / 3);
  }
  return withBulges({ ...mesh, triangles }, bulges);
}

/** The panels for which `kept(centre, panel)` holds. */
export function filtered(mesh, kept) {
  const { centres } = panelsOf(mesh);
  const keeps = (panel) => kept([...centres.subarray(3 * panel, 3 * panel + 3)], panel);
  return {
    ...mesh,
    triangles: mesh.triangles.filter((_, side) => keeps(Math.floor(side / 3))),
    panelGroups: mesh.panelGroups.filter((_, panel) => keeps(panel)),
    ...(mesh.bulges && { bulges: mesh.bulges.filter((_, at) => keeps(Math.floor(at / 30))) }),
  };
}

/** Three vertices of its own for each panel. */
export function unwelded(mesh) {
  return { ...mesh, vertices: panelsOf(mesh).corners, triangles: mesh.triangles.map((_, side) => side) };
}

/** By the divergence theorem, from the winding as it is. */
export function signedVolume(mesh) {
  const { centres, normals, areas } = panelsOf(mesh);
  return centres.reduce((sum, value, at) => sum + (value * normals[at] * areas[Math.floor(at / 3)]) / 3, 0);
}

/** A closed cylinder as CAD exports it: slivers down its side, and a fan from the rim on each end. */
export function cadCylinder(facets, length) {
  const angles = Array.from({ length: facets }, (_, i) => (2 * Math.PI * i) / facets);
  const vertices = [-length / 2, length / 2].flatMap((z) =>
    angles.map((angle) => [Math.cos(angle), Math.sin(angle), z]),
  );
  const triangles = angles.flatMap((_, i) => {
    const j = (i + 1) % facets;
    const side = [i, j, facets + j, i, facets + j, facets + i];
    return i > 0 && j > 0 ? [...side, 0, j, i, facets, facets + i, facets + j] : side;
  });
  return meshFrom(vertices, triangles);
}

export async function fileOf(mesh, name, options = {}) {
  return Buffer.concat(await writeMesh(mesh, name, options));
}

export function readText(text, name) {
  return readMesh(Buffer.from(text), name);
}
