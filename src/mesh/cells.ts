// The cells into which panels and mirror planes cut space, however the panels are wound and however many meet.
//
// Panel p has the faces 2p, which its normal leaves, and 2p + 1. Faces that see each other round an edge belong to one
// hull. A hull that encloses the space that it faces is the outer boundary of a cell. Any other is an island in one.

import { printable } from "../base/text.js";
import { inner, minus, plus, times, type Vector3, vectorAt } from "../linalg/vector3.js";
import { crossingsFrom, faceSeen } from "./contains.js";
import { flatPoint } from "./curved/cubic.js";
import { formatNumber, formatPoint } from "./describe.js";
import { nextSide, panelOf, sidesAround } from "./edges.js";
import { areaVector, panelCentre } from "./measure.js";
import { panelCount } from "./mesh.js";
import { type Patches, patchesOf } from "./patches.js";
import { Sets } from "./sets.js";
import { FLAT, type Topology } from "./topology.js";
import { facingPairs } from "./wedges.js";

/** Connected faces that look into one cell. */
export interface Hull {
  cell: number;
  /** Its first face. */
  face: number;
  area: number;
  /** What it encloses. That is negative round an island, and zero round a sheet. */
  volume: number;
  /** If mirrors close it, these are all that it touches. */
  mirrors: number[];
  /** Hulls with a panel between them are of one component, which is known by its first hull. */
  component: number;
}

export interface Cell {
  zone: number;
  /** Its outer boundary. A cell that has none is the rest of its zone. */
  hull?: number;
  /** The islands in it do not count. */
  volume: number;
}

export interface Cells {
  /** Each is the part of space on one side of its mirrors, with the panels there. Cell z is the rest of zone z. */
  zones: Topology[];
  cells: Cell[];
  hulls: Hull[];
  /** For each face of the mesh, its hull, or −1 if its panel is in no zone. */
  hullOf: Int32Array;
}

const CELLS_LISTED = 100;

/** Vertices that lie in a mirror must do so exactly. The panels may touch, but not cross. */
export function cellsOf(...zones: Topology[]): Cells {
  const found: Cells = {
    zones,
    cells: zones.map((_, zone) => ({ zone, volume: Infinity })),
    hulls: [],
    hullOf: new Int32Array(2 * panelCount(zones[0].mesh)).fill(-1),
  };
  for (const [zone, topology] of zones.entries()) {
    const first = found.hulls.length;
    addHulls(found, topology);
    const own = found.hulls.slice(first);
    for (const [at, hull] of own.entries()) {
      if (hull.volume > 0) hull.cell = found.cells.push({ zone, hull: first + at, volume: hull.volume }) - 1;
    }
    const apart = own.some(({ component }) => component !== first) && own.some(({ volume }) => volume > 0);
    for (const hull of own.filter(({ volume }) => volume <= 0)) {
      hull.cell = (apart ? hullAround(found, topology, hull)?.cell : undefined) ?? zone;
      found.cells[hull.cell].volume += hull.volume;
    }
  }
  return found;
}

/** The cell of a zone that holds `point`, which is on no panel. */
export function cellAround({ zones, hulls, hullOf }: Cells, zone: number, point: Readonly<Vector3>): number {
  const face = faceSeen(zones[zone], point);
  return face === undefined ? zone : hulls[hullOf[face]].cell;
}

/** One of the cells that the panels cut space into. */
export interface CellReport {
  /** What lies within it does not count, nor do its images. */
  volume: number;
  /** A point inside it. A mesh that is just one closed surface needs none. */
  at?: Vector3;
  /** Only a case tells what it holds, and gives it a name. */
  holds?: "medium" | "fluid" | "solid";
  name?: string;
}

/** The bounded cells, the largest first, as far as a list should go. `more` adds what a case knows of one. */
export function reportCells(found: Cells, more?: (cell: number) => Partial<CellReport>): CellReport[] {
  const { cells } = found;
  const bounded = [...cells.keys()]
    .slice(found.zones.length)
    .sort((a, b) => cells[b].volume - cells[a].volume);
  return bounded
    .slice(0, CELLS_LISTED)
    .map((cell) => ({ volume: cells[cell].volume, at: pointInside(found, cell), ...more?.(cell) }));
}

/** It reads like `0.002 m³ round (0.1, 0.1, 0): "foam", another fluid`. */
export function cellInWords({ volume, at, holds, name }: CellReport, units = "m"): string {
  const contents = { medium: "the medium", fluid: "another fluid", solid: "solid" };
  const place = at ? ` round ${formatPoint(at)}` : "";
  return `${formatNumber(volume, 6)} ${units}³${place}${holds ? `: ${name ? `"${printable(name)}", ` : ""}${contents[holds]}` : ""}`;
}

/** A point well inside a bounded cell, by which a case can name it. */
export function pointInside(found: Cells, cell: number): Vector3 {
  const { zone, hull = 0, volume } = found.cells[cell];
  const { face, area } = found.hulls[hull];
  const { mesh, mirrors } = found.zones[zone];
  const { vertices, triangles } = mesh;
  const at = 3 * (face >> 1);
  const twiceArea = areaVector(vertices, triangles[at], triangles[at + 1], triangles[at + 2], normal);
  const inward = times(vectorAt(normal, 0), (face & 1 ? -1 : 1) / twiceArea);
  const after = (step: number): Vector3 => plus(panelCentre(mesh, face >> 1), times(inward, step));
  const holds = (point: Vector3): boolean =>
    mirrors.every(({ axis, at, side }) => side * (point[axis] - at) > 0) &&
    cellAround(found, zone, point) === cell;
  let step = volume / area;
  while (step > FLAT * Math.sqrt(area) && !(holds(after(step)) && holds(after(1.3 * step)))) step /= 2;
  return after(step);
}

/** The smallest hull of another component that encloses an island. */
function hullAround({ hulls, hullOf }: Cells, topology: Topology, island: Hull): Hull | undefined {
  // Bodies often touch at the very centre of a panel, and seldom at this point of it.
  const point = flatPoint(topology.mesh, island.face >> 1, 0.2763932, 0.381966, new Float64Array(3));
  const isOther = (panel: number): boolean => hulls[hullOf[2 * panel]].component !== island.component;
  const odd = new Set<Hull>();
  for (const { face } of crossingsFrom(topology, vectorAt(point, 0), isOther))
    for (const hull of [hulls[hullOf[face]], hulls[hullOf[face ^ 1]]]) if (!odd.delete(hull)) odd.add(hull);
  return [...odd].filter(({ volume }) => volume > 0).sort((a, b) => a.volume - b.volume)[0];
}

/** The work is done on patches, whose panels all have the same two hulls. Patch i has the faces 2i and 2i + 1. */
function addHulls({ hulls, hullOf }: Cells, topology: Topology): void {
  const { mesh, panels, mirrors } = topology;
  const { patches, faces, blocked } = joinFaces(topology);
  const measures = measurePatches(topology, patches);
  const members = new Map<number, number[]>();
  const components = new Sets(2 * patches.count);
  for (let face = 0; face < 2 * patches.count; face++) {
    const root = faces.find(face);
    if (!members.get(root)?.push(face)) members.set(root, [face]);
    components.join(face, root);
    components.join(face, face ^ 1);
  }
  const numbers = new Int32Array(2 * patches.count);
  for (const [root, own] of members) {
    for (const face of own) numbers[face] = hulls.length;
    const touched = own.reduce((bits, face) => bits | measures[face >> 1].touched, 0);
    const closing = own.some((face) => blocked[face >> 1])
      ? [...mirrors.keys()].filter((mirror) => touched & (1 << mirror))
      : [];
    // With the apex in those mirrors, the missing lids add no volume.
    const { panel } = measures[root >> 1];
    const apex = vectorAt(mesh.vertices, mesh.triangles[3 * panel]);
    for (const mirror of closing) apex[mirrors[mirror].axis] = mirrors[mirror].at;
    let [area, volume] = [0, 0];
    for (const face of own) {
      const { origin, vector, cone, area: size } = measures[face >> 1];
      area += size;
      if (faces.find(face ^ 1) !== root)
        volume += (face & 1 ? 1 : -1) * (cone + inner(minus(origin, apex), vector) / 3);
    }
    hulls.push({
      cell: -1,
      face: 2 * panel + (root & 1),
      area,
      volume: Math.abs(volume) > FLAT * area ** 1.5 ? volume : 0,
      mirrors: closing,
      component: numbers[components.find(root)],
    });
  }
  for (let i = 0; i < panels.length; i++) {
    const face = 2 * patches.ofPanel[i] + patches.contrary[i];
    hullOf[2 * panels[i]] = numbers[face];
    hullOf[2 * panels[i] + 1] = numbers[face ^ 1];
  }
}

/** Joins the faces of patches round the edges where they end. `blocked` marks the patches that end on a mirror. */
function joinFaces(topology: Topology): { patches: Patches; faces: Sets; blocked: Uint8Array } {
  const { mesh, panels, triangles, edges, mirrors, shells, shellOf } = topology;
  const subset = { ...mesh, triangles };
  const lies = (side: number, { axis, at }: Topology["mirrors"][number]): boolean =>
    mesh.vertices[3 * triangles[side] + axis] === at &&
    mesh.vertices[3 * triangles[nextSide(side)] + axis] === at;
  // A mirror parts two panels that meet in it, unless they are of a lone closed body that merely rests on it.
  const ring = mirrors.length > 0 ? edges.ring.slice() : edges.ring;
  const ends = [...edges.irregular];
  const joined = new Set(topology.junctions.flatMap((chain) => chain.shells));
  const isLone = (shell: number): boolean => shells[shell].closed && !joined.has(shell);
  for (let side = 0; mirrors.length > 0 && side < ring.length; side++) {
    const twin = ring[side];
    if (twin <= side || ring[twin] !== side || isLone(shellOf[panels[panelOf(side)]])) continue;
    if (!mirrors.some((mirror) => lies(side, mirror))) continue;
    [ring[side], ring[twin]] = [side, twin];
    ends.push(side);
  }
  const patches = patchesOf(triangles, { ring, irregular: ends });
  const faces = new Sets(2 * patches.count);
  const blocked = new Uint8Array(patches.count);
  for (const patch of patches.twists.keys()) faces.join(2 * patch, 2 * patch + 1);
  for (const first of ends) {
    const sides = sidesAround(edges.ring, first);
    const holding = mirrors.find((mirror) => lies(first, mirror));
    const solid = holding && ([0, 0, 0].with(holding.axis, -holding.side) as Vector3);
    if (solid) for (const side of sides) blocked[patches.ofPanel[panelOf(side)]] = 1;
    for (const pair of facingPairs(subset, sides, solid)) {
      const [a, b] = pair.map(
        ({ side, back }) => 2 * patches.ofPanel[panelOf(side)] + (back ^ patches.contrary[panelOf(side)]),
      );
      faces.join(a, b);
    }
  }
  return { patches, faces, blocked };
}

interface Measures {
  /** The first panel, as which all are taken to be wound, and a corner of it. */
  panel: number;
  origin: Vector3;
  area: number;
  /** The integral of the normal, and the volume of the cone from the origin. */
  vector: Vector3;
  cone: number;
  /** One bit for each mirror that a vertex lies in. */
  touched: number;
}

const normal = new Float64Array(3);

function measurePatches(
  { mesh: { vertices }, panels, triangles, mirrors }: Topology,
  patches: Patches,
): Measures[] {
  const measures: Measures[] = [];
  for (let i = 0, at = 0; i < panels.length; i++, at += 3) {
    measures[patches.ofPanel[i]] ??= {
      ...{ panel: panels[i], origin: vectorAt(vertices, triangles[at]), vector: [0, 0, 0] },
      ...{ area: 0, cone: 0, touched: 0 },
    };
    const own = measures[patches.ofPanel[i]];
    own.area += areaVector(vertices, triangles[at], triangles[at + 1], triangles[at + 2], normal) / 2;
    const half = 0.5 - patches.contrary[i];
    for (let axis = 0; axis < 3; axis++) {
      own.vector[axis] += half * normal[axis];
      own.cone += (half * normal[axis] * (vertices[3 * triangles[at] + axis] - own.origin[axis])) / 3;
    }
    for (let mirror = 0; mirror < mirrors.length; mirror++) {
      for (let corner = at; corner < at + 3; corner++)
        if (vertices[3 * triangles[corner] + mirrors[mirror].axis] === mirrors[mirror].at)
          own.touched |= 1 << mirror;
    }
  }
  return measures;
}
