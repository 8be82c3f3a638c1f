// Every shape is centred on the origin and wound outward. The round ones carry their true surface as bulges.

import { InputError } from "../base/errors.js";
import type { Vector3 } from "../linalg/vector3.js";
import { curvedOnto } from "./curved/round.js";
import { checkPanelCount } from "./limits.js";
import type { Mesh } from "./mesh.js";
import { subdivide } from "./subdivide.js";

/** The height of an equilateral triangle of unit edge. */
const ROW_HEIGHT = Math.sqrt(3) / 2;

/** An icosphere of 20·4^level panels, with its vertices on the sphere. One group, "sphere". */
export function sphere(radius: number, level: number): Mesh {
  return curvedOnto(flatSphere(radius, level), [radius, radius, radius]);
}

/** The same without its bulges, which take far longer to find than its panels. */
export function flatSphere(radius: number, level: number): Mesh {
  checkLengths({ radius });
  checkWhole("level", level, 0);
  checkPanelCount(20 * 4 ** level, `A sphere of level ${level}`, "Choose a lower level.");
  let mesh = projected(icosahedron(), radius);
  for (let step = 0; step < level; step++) mesh = projected(subdivide(mesh).mesh, radius);
  return mesh;
}

function icosahedron(): Mesh {
  const t = (1 + Math.sqrt(5)) / 2;
  const signs = [-1, t, 1, t, -1, -t, 1, -t];
  const vertices = new Array<number>(36).fill(0);
  for (let vertex = 0; vertex < 12; vertex++) {
    const axis = vertex >> 2;
    vertices[3 * vertex + axis] = signs[2 * (vertex & 3)];
    vertices[3 * vertex + ((axis + 1) % 3)] = signs[2 * (vertex & 3) + 1];
  }
  const triangles = [
    0, 11, 5, 0, 5, 1, 0, 1, 7, 0, 7, 10, 0, 10, 11, 1, 5, 9, 5, 11, 4, 11, 10, 2, 10, 7, 6, 7, 1, 8, 3, 9, 4,
    3, 4, 2, 3, 2, 6, 3, 6, 8, 3, 8, 9, 4, 9, 5, 2, 4, 11, 6, 2, 10, 8, 6, 7, 9, 8, 1,
  ];
  return meshOf({ vertices, triangles, panelGroups: new Array(20).fill(0) }, ["sphere"]);
}

function projected(mesh: Mesh, radius: number): Mesh {
  const { vertices } = mesh;
  for (let at = 0; at < vertices.length; at += 3) {
    const scale = radius / Math.sqrt(vertices[at] ** 2 + vertices[at + 1] ** 2 + vertices[at + 2] ** 2);
    for (let axis = 0; axis < 3; axis++) vertices[at + axis] *= scale;
  }
  return mesh;
}

/** A spheroid of semi-axes `semiLength` along x and `radius` across, with edges near `edge`. One group, "spheroid". */
export function spheroid(semiLength: number, radius: number, edge: number): Mesh {
  checkLengths({ "semi-length": semiLength, radius, edge });
  const samples = 4096;
  const arcs = new Float64Array(samples + 1);
  for (let i = 0; i < samples; i++) {
    const angle = (Math.PI * (i + 0.5)) / samples;
    const speed = Math.hypot(semiLength * Math.sin(angle), radius * Math.cos(angle));
    arcs[i + 1] = arcs[i] + (speed * Math.PI) / samples;
  }
  const rows = 2 * Math.max(2, Math.round(arcs[samples] / (2 * ROW_HEIGHT * edge)));
  checkPanelCount(
    Math.round(rows * Math.max(8, (10 * radius) / edge)),
    "This spheroid",
    "Choose a longer edge.",
  );
  const rings: Ring[] = [];
  for (let row = 0, i = 0; row <= rows; row++) {
    const arc = (arcs[samples] * row) / rows;
    while (i < samples - 1 && arcs[i + 1] < arc) i++;
    const angle = (Math.PI * (i + (arc - arcs[i]) / (arcs[i + 1] - arcs[i]))) / samples;
    const across = row % rows === 0 ? 0 : radius * Math.sin(angle);
    rings.push({
      along: -semiLength * Math.cos(angle),
      radius: across,
      count: ringCount(across, edge),
      group: 0,
    });
  }
  return curvedOnto(meshOf(revolved(rings, 0), ["spheroid"]), [semiLength, radius, radius]);
}

/** A closed cylinder along z, with edges near `edge`. Groups "bottom", "side" and "top". */
export function cylinder(radius: number, length: number, edge: number): Mesh {
  checkLengths({ radius, length, edge });
  const capRows = Math.max(1, Math.round(radius / edge));
  const sideRows = Math.max(1, Math.round(length / (ROW_HEIGHT * edge)));
  checkPanelCount(12 * capRows * (capRows + sideRows), "This cylinder", "Choose a longer edge.");
  const rings = discRings(radius, capRows).map((ring) => ({ ...ring, along: -length / 2 }));
  for (let row = 1; row <= sideRows; row++) {
    const along = length * (row / sideRows - 0.5);
    rings.push({ along, radius, count: 6 * capRows, group: 1, turn: (row % 2) / 2 });
  }
  for (const ring of discRings(radius, capRows).reverse().slice(1)) {
    rings.push({ ...ring, along: length / 2, group: 2, turn: (sideRows % 2) / 2 });
  }
  return curvedOnto(
    meshOf(revolved(rings, 2), ["bottom", "side", "top"]),
    [radius, radius, Infinity],
    [0, 2],
  );
}

/** An open disc of 6·rings² panels in the plane z = 0, facing +z. One group, "disc". */
export function disc(radius: number, rings: number): Mesh {
  checkLengths({ radius });
  checkWhole("number of rings", rings, 1);
  checkPanelCount(6 * rings ** 2, `A disc of ${rings} rings`, "Choose fewer.");
  const flat = meshOf(revolved(discRings(radius, rings).reverse(), 2), ["disc"]);
  return curvedOnto(flat, [radius, radius, Infinity], [0]);
}

/** A box cut into `divisions` cells along x, y and z, two panels a cell. Groups "xmin", "xmax", "ymin" … "zmax". */
export function box(size: Readonly<Vector3>, divisions: Readonly<Vector3>): Mesh {
  for (const side of size) checkLengths({ size: side });
  for (const cells of divisions) checkWhole("number of divisions", cells, 1);
  const [nx, ny, nz] = divisions;
  checkPanelCount(4 * (nx * ny + ny * nz + nz * nx), "This box", "Choose larger cells.");
  const lists: Lists = { vertices: [], triangles: [], panelGroups: [] };
  const known = new Map<number, number>();
  const vertexAt = (node: number[]): number => {
    const key = node[0] + (nx + 1) * (node[1] + (ny + 1) * node[2]);
    if (!known.has(key)) {
      known.set(key, known.size);
      lists.vertices.push(...node.map((step, axis) => size[axis] * (step / divisions[axis] - 0.5)));
    }
    return known.get(key) as number;
  };
  for (let face = 0; face < 6; face++) {
    const axis = face >> 1;
    const [u, v] = face & 1 ? [(axis + 1) % 3, (axis + 2) % 3] : [(axis + 2) % 3, (axis + 1) % 3];
    const corner = (i: number, j: number): number =>
      vertexAt([0, 1, 2].map((along) => (along === u ? i : along === v ? j : (face & 1) * divisions[axis])));
    for (let i = 0; i < divisions[u]; i++) {
      for (let j = 0; j < divisions[v]; j++) {
        const [a, b, c, d] = [corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)];
        // Alternate diagonals leave the mesh no preferred direction.
        lists.triangles.push(...((i + j) % 2 ? [a, b, d, b, c, d] : [a, b, c, a, c, d]));
        lists.panelGroups.push(face, face);
      }
    }
  }
  return meshOf(lists, ["xmin", "xmax", "ymin", "ymax", "zmin", "zmax"]);
}

interface Lists {
  vertices: number[];
  triangles: number[];
  panelGroups: number[];
}

/** A circle of `count` vertices, turned by `turn` of their spacing. `group` is that of the band that ends at it. */
interface Ring {
  along: number;
  radius: number;
  count: number;
  group: number;
  turn?: number;
}

function ringCount(radius: number, edge: number): number {
  return radius === 0 ? 1 : Math.max(5, Math.round((2 * Math.PI * radius) / edge));
}

function discRings(radius: number, rows: number): Ring[] {
  return Array.from({ length: rows + 1 }, (_, row) => ({
    along: 0,
    radius: (radius * row) / rows,
    count: Math.max(1, 6 * row),
    group: 0,
  }));
}

/** Bands of panels between successive rings about `axis`, which face outward where the rings ascend it. */
function revolved(rings: Ring[], axis: number): Lists {
  const lists: Lists = { vertices: [], triangles: [], panelGroups: [] };
  rings.forEach((ring, index) => {
    const first = lists.vertices.length / 3;
    for (let i = 0; i < ring.count; i++) {
      const angle = (2 * Math.PI * (i + (ring.turn ?? 0))) / ring.count;
      const point = [ring.along, ring.radius * Math.cos(angle), ring.radius * Math.sin(angle)];
      lists.vertices.push(point[(3 - axis) % 3], point[(4 - axis) % 3], point[(5 - axis) % 3]);
    }
    if (index > 0) addBand(lists, rings[index - 1], ring, first);
  });
  return lists;
}

/** Walks round both rings, stepping on the one whose next edge has its middle first. */
function addBand(lists: Lists, lower: Ring, upper: Ring, firstUpper: number): void {
  const below = (i: number): number => firstUpper - lower.count + (i % lower.count);
  const above = (j: number): number => firstUpper + (j % upper.count);
  const next = ({ count, turn = 0 }: Ring, step: number): number =>
    count === 1 || step === count ? Number.POSITIVE_INFINITY : (step + turn + 0.5) / count;
  for (let i = 0, j = 0; Number.isFinite(Math.min(next(lower, i), next(upper, j))); ) {
    if (next(lower, i) <= next(upper, j)) lists.triangles.push(below(i), below(++i), above(j));
    else lists.triangles.push(above(j), below(i), above(++j));
    lists.panelGroups.push(upper.group);
  }
}

function meshOf({ vertices, triangles, panelGroups }: Lists, names: string[]): Mesh {
  return {
    vertices: Float64Array.from(vertices),
    triangles: Uint32Array.from(triangles),
    panelGroups: Uint32Array.from(panelGroups),
    groups: names.map((name, index) => ({ name, number: index + 1 })),
  };
}

function checkLengths(lengths: Record<string, number>): void {
  for (const [name, value] of Object.entries(lengths)) {
    if (!(value > 0 && Number.isFinite(value))) {
      throw new InputError(`The ${name} of a shape must be a positive length, not ${value}.`);
    }
  }
}

function checkWhole(name: string, value: number, least: number): void {
  if (!Number.isInteger(value) || value < least) {
    throw new InputError(`The ${name} of a shape must be a whole number from ${least} up, not ${value}.`);
  }
}
