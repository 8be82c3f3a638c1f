import { type Vector3, vectorAt } from "../linalg/vector3.js";
import { BoxTree, boxesOf } from "./box-tree.js";
import { shellsAround } from "./contains.js";
import { type Edges, edgesOf, nextSide, panelOf, sidesAround, sortByKey } from "./edges.js";
import {
  areaVector,
  longestEdge,
  panelCentre,
  roundingDistance,
  sequence,
  squaredDistance,
} from "./measure.js";
import { type Mesh, panelCount } from "./mesh.js";
import { type Patches, patchesOf } from "./patches.js";
import { Sets } from "./sets.js";

/** The plane where coordinate `axis` equals `at`. */
export interface Mirror {
  axis: number;
  at: number;
  /** The side that is modelled. By default, that on which the mesh reaches farther. */
  side?: 1 | -1;
}

/** Panels connected through edges of two panels. */
export interface Shell {
  panels: Uint32Array;
  groups: number[];
  /** Whether it has no rim, or none outside the mirrors. */
  closed: boolean;
  /** Whether it is closed only with the help of mirrors. */
  mirrored: boolean;
  orientable: boolean;
  area: number;
  /** What it encloses, cavities included; 0 if it is open or lies flat in a mirror. */
  volume: number;
  /** The innermost closed shell round it, or −1. */
  parent: number;
  /** The number of closed shells round it. */
  depth: number;
}

/** Connected edges of one kind: the rim of a hole, or a line where three or more panels meet. */
export interface Chain {
  edges: number;
  length: number;
  /** A vertex on it. */
  place: Vector3;
  /** The panels on its first edge. */
  panels: number[];
  shells: number[];
  groups: number[];
}

/** How a set of panels hangs together. Nothing but `reversed` depends on their winding. */
export interface Topology extends Subset {
  mirrors: Required<Mirror>[];
  shells: Shell[];
  /** For each panel of the mesh, its shell, or −1 if it was not examined. */
  shellOf: Int32Array;
  /** 1 for each panel that faces into its closed shell, or against most of the area of its open one. */
  reversed: Uint8Array;
  /** Edges of one panel, other than those in a mirror. */
  holes: Chain[];
  /** Edges of three or more panels. */
  junctions: Chain[];
  /** For each vertex, 1 if it is on an edge that has not exactly two panels. */
  onBorder: Uint8Array;
  /** For each shell that is not orientable, an edge at which its winding clashes. */
  twists: Chain[];
  /** The tree of `panels`, built when first asked for. */
  tree(): BoxTree;
}

/** Panels closer than this fraction of their longest edge are in contact. */
export const CONTACT = 1e-5;
/** A closed shell whose mean thickness is under this fraction of its width encloses nothing. */
export const FLAT = 1e-7;
const NESTING_SAMPLES = 5;

/** The distance within which a vertex of this mesh lies in a mirror. */
export function mirrorTolerance(mesh: Mesh): number {
  return roundingDistance(mesh.vertices, 1e-6);
}

export function topologyOf(
  mesh: Mesh,
  options: { panels?: ArrayLike<number>; mirrors?: Mirror[] } = {},
): Topology {
  const panels = options.panels ? Uint32Array.from(options.panels) : sequence(panelCount(mesh));
  const triangles = options.panels ? trianglesAt(mesh.triangles, panels) : mesh.triangles;
  return topologyFrom(
    { mesh, panels, triangles, edges: edgesOf(triangles, mesh.vertices.length / 3) },
    options.mirrors,
  );
}

/** Some panels of a mesh, with their corners and edges. Sides are numbered within the subset. */
export interface Subset {
  mesh: Mesh;
  panels: Uint32Array;
  triangles: Uint32Array;
  edges: Edges;
}

/** `topologyOf`, for a caller that has the edges already. */
export function topologyFrom(subset: Subset, mirrors: Mirror[] = []): Topology {
  const { mesh, panels, triangles, edges } = subset;
  const patches = patchesOf(triangles, edges);
  let tree: BoxTree | undefined;
  const margin = (item: number): number => CONTACT * longestEdge(mesh, panels[item]);
  const topology: Topology = {
    ...subset,
    mirrors: mirrors.map((mirror) => ({ ...mirror, side: mirror.side ?? sideOf(subset, mirror) })),
    shells: shellsOf(subset, patches),
    shellOf: new Int32Array(panelCount(mesh)).fill(-1),
    reversed: new Uint8Array(panelCount(mesh)),
    holes: [],
    junctions: [],
    onBorder: new Uint8Array(mesh.vertices.length / 3),
    twists: [],
    tree: () => (tree ??= new BoxTree(boxesOf(mesh.vertices, triangles, 3, margin))),
  };
  if (triangles === mesh.triangles) {
    topology.shellOf.set(patches.ofPanel);
    topology.reversed.set(patches.contrary);
  } else {
    for (let i = 0; i < panels.length; i++) {
      topology.shellOf[panels[i]] = patches.ofPanel[i];
      topology.reversed[panels[i]] = patches.contrary[i];
    }
  }
  const tolerance = mirrors.length > 0 ? mirrorTolerance(mesh) : 0;
  classifyEdges(topology, subset, patches, tolerance);
  for (const shell of topology.shells) measureShell(topology, shell, tolerance);
  nestShells(topology);
  return topology;
}

export function trianglesAt(triangles: Uint32Array, panels: ArrayLike<number>): Uint32Array {
  const picked = new Uint32Array(3 * panels.length);
  for (let side = 0; side < picked.length; side++)
    picked[side] = triangles[3 * panels[panelOf(side)] + (side % 3)];
  return picked;
}

function sideOf({ mesh, triangles }: Subset, { axis, at }: Mirror): 1 | -1 {
  let above = mirrorTolerance(mesh);
  let below = 0;
  for (const vertex of triangles) {
    above = Math.max(above, mesh.vertices[3 * vertex + axis] - at);
    below = Math.max(below, at - mesh.vertices[3 * vertex + axis]);
  }
  return below > above ? -1 : 1;
}

function shellsOf({ mesh, panels }: Subset, patches: Patches): Shell[] {
  // One plain body needs no sorting.
  if (patches.count === 1 && mesh.groups.length === 1)
    return [newShell(panels, [0], patches.twists.size === 0)];
  const { order, starts } = sortByKey(patches.ofPanel, patches.count);
  const lastShell = new Int32Array(mesh.groups.length).fill(-1);
  return Array.from({ length: patches.count }, (_, index) => {
    const groups: number[] = [];
    for (let at = starts[index]; at < starts[index + 1]; at++) {
      order[at] = panels[order[at]];
      const group = mesh.panelGroups[order[at]];
      if (lastShell[group] !== index) groups.push(group);
      lastShell[group] = index;
    }
    return newShell(order.subarray(starts[index], starts[index + 1]), groups, !patches.twists.has(index));
  });
}

function newShell(panels: Uint32Array, groups: number[], orientable: boolean): Shell {
  return {
    panels,
    groups,
    closed: true,
    mirrored: false,
    orientable,
    area: 0,
    volume: 0,
    parent: -1,
    depth: 0,
  };
}

/** Finds holes and junctions. A shell has a rim at each edge that it uses an odd number of times. */
function classifyEdges(topology: Topology, subset: Subset, patches: Patches, tolerance: number): void {
  const { mesh, triangles, edges } = subset;
  const lies = (side: number, { axis, at }: Mirror): boolean =>
    Math.abs(mesh.vertices[3 * triangles[side] + axis] - at) <= tolerance;
  const odd = new Uint8Array(patches.count);
  const open: number[] = [];
  const crowded: number[] = [];
  for (const side of edges.irregular) {
    topology.onBorder[triangles[side]] = topology.onBorder[triangles[nextSide(side)]] = 1;
    const around = sidesAround(edges.ring, side).map((other) => patches.ofPanel[panelOf(other)]);
    const inMirror = topology.mirrors.some((mirror) => lies(side, mirror) && lies(nextSide(side), mirror));
    if (around.length > 2) crowded.push(side);
    else if (!inMirror) open.push(side);
    for (const patch of around) odd[patch] ^= 1;
    for (const patch of around) {
      if (odd[patch] && inMirror) topology.shells[patch].mirrored = true;
      else if (odd[patch]) topology.shells[patch].closed = false;
      odd[patch] = 0;
    }
  }
  for (const shell of topology.shells) shell.mirrored &&= shell.closed;
  topology.holes = chainsOf(topology, subset, open);
  topology.junctions = chainsOf(topology, subset, crowded);
  topology.twists = chainsOf(topology, subset, [...patches.twists.values()]);
}

function chainsOf(
  { shellOf }: Topology,
  { mesh, panels, triangles, edges }: Subset,
  chosen: number[],
): Chain[] {
  if (chosen.length === 0) return [];
  const sets = new Sets(mesh.vertices.length / 3);
  for (const side of chosen) sets.join(triangles[side], triangles[nextSide(side)]);
  const chains = new Map<number, Chain>();
  for (const side of chosen) {
    const root = sets.find(triangles[side]);
    let chain = chains.get(root);
    if (!chain) {
      const place = vectorAt(mesh.vertices, triangles[side]);
      chain = { edges: 0, length: 0, place, panels: [], shells: [], groups: [] };
      chains.set(root, chain);
    }
    chain.length += Math.sqrt(squaredDistance(mesh.vertices, triangles[side], triangles[nextSide(side)]));
    for (const other of sidesAround(edges.ring, side)) {
      const panel = panels[panelOf(other)];
      if (chain.edges === 0) chain.panels.push(panel);
      if (chain.shells.at(-1) !== shellOf[panel]) chain.shells.push(shellOf[panel]);
      if (chain.groups.at(-1) !== mesh.panelGroups[panel]) chain.groups.push(mesh.panelGroups[panel]);
    }
    chain.edges++;
  }
  for (const chain of chains.values()) {
    if (chain.shells.length > 1) chain.shells = [...new Set(chain.shells)];
    if (chain.groups.length > 1) chain.groups = [...new Set(chain.groups)];
  }
  return [...chains.values()];
}

const normal = new Float64Array(3);

/** Fills in the area and volume, and settles which of the shell's two windings counts as reversed. */
function measureShell({ mesh, mirrors, reversed }: Topology, shell: Shell, tolerance: number): void {
  const { vertices, triangles } = mesh;
  const { panels } = shell;
  // With the apex in every mirror, the missing lids add no volume.
  const apex = vectorAt(vertices, triangles[3 * panels[0]]);
  const up = [0, 0, 0];
  for (const { axis, at, side } of shell.mirrored ? mirrors : []) {
    apex[axis] = at;
    up[axis] = side;
  }
  const [x, y, z] = apex;
  const [upX, upY, upZ] = up;
  let area = 0;
  let volume = 0;
  let majority = 0;
  let facing = 0;
  for (let i = 0; i < panels.length; i++) {
    const at = 3 * panels[i];
    const a = 3 * triangles[at];
    const twiceArea = areaVector(vertices, triangles[at], triangles[at + 1], triangles[at + 2], normal);
    const sign = 1 - 2 * reversed[panels[i]];
    area += twiceArea / 2;
    majority += sign * twiceArea;
    volume +=
      (sign *
        (normal[0] * (vertices[a] - x) +
          normal[1] * (vertices[a + 1] - y) +
          normal[2] * (vertices[a + 2] - z))) /
      6;
    facing += sign * (normal[0] * upX + normal[1] * upY + normal[2] * upZ);
  }
  const thickness = shell.mirrored ? tolerance : FLAT * Math.sqrt(area);
  const solid = shell.closed && shell.orientable && Math.abs(volume) > thickness * area;
  shell.area = area;
  shell.volume = solid ? Math.abs(volume) : 0;
  if ((solid ? volume : shell.mirrored ? facing : majority) < 0)
    for (const panel of panels) reversed[panel] ^= 1;
}

/** A shell lies in another if all of a few points on it do, so that of two that cut, neither holds the other. */
function nestShells(topology: Topology): void {
  const { mesh, shells } = topology;
  if (shells.length < 2 || !shells.some((shell) => shell.volume > 0)) return;
  for (const shell of shells) {
    let around: number[] | undefined;
    for (let sample = 0; sample < NESTING_SAMPLES && around?.length !== 0; sample++) {
      const panel = shell.panels[Math.floor(((sample + 0.5) / NESTING_SAMPLES) * shell.panels.length)];
      const holding = shellsAround(topology, panelCentre(mesh, panel));
      around = holding.filter(
        (other) => shells[other].volume > shell.volume && (around?.includes(other) ?? true),
      );
    }
    shell.parent = around?.[0] ?? -1;
    shell.depth = around?.length ?? 0;
  }
}
