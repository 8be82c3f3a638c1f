import type { Vector3 } from "../linalg/vector3.js";
import { BoxTree, boxesOf } from "./box-tree.js";
import { isStarShaped, simpleFans } from "./clearance.js";
import { closestPoint, nearestPanel, shellsAround } from "./contains.js";
import { areaVector, longestEdge, panelCentre } from "./measure.js";
import type { Mesh } from "./mesh.js";
import { CONTACT, type Topology, trianglesAt } from "./topology.js";

/** Panels pass through each other, lie on each other over an area, or meet along a line or at a point. */
export type ContactKind = "cut" | "overlap" | "touch";

/** The worst contact between two shells, or of a shell with itself. */
export interface Contact {
  kind: ContactKind;
  shells: [number, number];
  /** Two panels in such contact, the smaller first. */
  panels: [number, number];
}

const SEVERITY = { touch: 0, overlap: 1, cut: 2 };
/** A clean mesh has about seven pairs of neighbouring boxes for each panel; a fan of n slivers has n²/2. */
const PAIRS_A_PANEL = 50;
const SPARE_PAIRS = 20e6;
const MOST_CONTACTS = 10_000;
const SIDE_SAMPLES = 200;

/** `complete` is false if the panels are so tangled that the search was given up. */
export function contactsOf(topology: Topology): { contacts: Contact[]; complete: boolean } {
  const { mesh, panels, shells, shellOf } = topology;
  if (isStarShaped(topology)) return { contacts: [], complete: true };
  const pair = new PanelPairs(mesh, panels);
  const simple = simpleFans(topology, pair.planes);
  const { triangles } = mesh;
  const found = new Map<number, Contact>();
  const complete = topology.tree().pairs(
    (i, j) => {
      const a = panels[i];
      const b = panels[j];
      for (let corner = 3 * a; corner < 3 * a + 3; corner++) {
        const vertex = triangles[corner];
        const shared =
          vertex === triangles[3 * b] || vertex === triangles[3 * b + 1] || vertex === triangles[3 * b + 2];
        if (shared && simple[vertex]) return;
      }
      const kind = pair.classify(a, b, shellOf[a] !== shellOf[b]);
      if (!kind) return;
      const [low, high] = [Math.min(shellOf[a], shellOf[b]), Math.max(shellOf[a], shellOf[b])];
      const key = low * shells.length + high;
      const known = found.get(key);
      if (known ? SEVERITY[known.kind] >= SEVERITY[kind] : found.size >= MOST_CONTACTS * (1 + SEVERITY[kind]))
        return;
      found.set(key, {
        kind,
        shells: [low, high],
        panels: longestEdge(mesh, a) < longestEdge(mesh, b) ? [a, b] : [b, a],
      });
    },
    PAIRS_A_PANEL * panels.length + SPARE_PAIRS,
    () => found.size >= MOST_CONTACTS * (1 + SEVERITY.cut),
  );
  const contacts = [...found.values()];
  for (const contact of contacts.slice(0, SIDE_SAMPLES)) {
    const [a, b] = contact.shells;
    if (contact.kind === "cut" || a === b) continue;
    if (straddles(topology, a, b) || straddles(topology, b, a)) contact.kind = "cut";
  }
  return { contacts, complete: complete && found.size < MOST_CONTACTS };
}

/** Every pair of some panels that lie on each other over an area, as far as the search gets. */
export function overlapsOf(mesh: Mesh, panels: Uint32Array): [number, number][] {
  const pair = new PanelPairs(mesh, panels);
  const margin = (item: number): number => CONTACT * longestEdge(mesh, panels[item]);
  const found: [number, number][] = [];
  new BoxTree(boxesOf(mesh.vertices, trianglesAt(mesh.triangles, panels), 3, margin)).pairs(
    (i, j) => {
      if (pair.classify(panels[i], panels[j], false) === "overlap") found.push([panels[i], panels[j]]);
    },
    PAIRS_A_PANEL * panels.length + SPARE_PAIRS,
  );
  return found;
}

/** A point where the two panels meet, found by stepping from each to the nearest point of the other. */
export function contactPoint(mesh: Mesh, { panels }: Contact): Vector3 {
  let point = panelCentre(mesh, panels[0]);
  for (let step = 1; step <= 40; step++) point = closestPoint(mesh, panels[step % 2], point);
  return point;
}

/** Whether a shell lies partly inside a solid and partly outside. Meshes on one grid can do so with no panel cut. */
function straddles(topology: Topology, shell: number, solid: number): boolean {
  const { mesh, shells, shellOf } = topology;
  if (shells[solid].volume === 0) return false;
  const { panels } = shells[shell];
  const sides = new Set<boolean>();
  for (let i = 0; i < panels.length && sides.size < 2; i += Math.ceil(panels.length / SIDE_SAMPLES)) {
    const centre = panelCentre(mesh, panels[i]);
    const reach = 2 * CONTACT * longestEdge(mesh, panels[i]);
    if (nearestPanel(topology, centre, reach, (panel) => shellOf[panel] === solid)) continue;
    sides.add(shellsAround(topology, centre).includes(solid));
  }
  return sides.size === 2;
}

/**
 * Separating axes: two triangles are apart if their shadows on some axis are, and only their normals and the cross
 * products of their edges and normals need be tried. The least overlap of the shadows is the depth of the contact.
 */
class PanelPairs {
  /** Four numbers a panel: its unit normal and its longest edge. */
  readonly planes: Float64Array;
  /** The six corners, relative to the first. */
  private readonly corners = new Float64Array(18);

  constructor(
    private readonly mesh: Mesh,
    panels: Uint32Array,
  ) {
    const { vertices, triangles } = mesh;
    const normal = new Float64Array(3);
    this.planes = new Float64Array((4 * triangles.length) / 3);
    for (let i = 0; i < panels.length; i++) {
      const at = 3 * panels[i];
      const length = areaVector(vertices, triangles[at], triangles[at + 1], triangles[at + 2], normal);
      for (let axis = 0; axis < 3; axis++) this.planes[4 * panels[i] + axis] = normal[axis] / length;
      this.planes[4 * panels[i] + 3] = longestEdge(mesh, panels[i]);
    }
  }

  /** Neighbours in a shell always touch, so that is reported only if `touchCounts`. */
  classify(a: number, b: number, touchCounts: boolean): ContactKind | undefined {
    const { planes } = this;
    const tolerance = CONTACT * Math.min(planes[4 * a + 3], planes[4 * b + 3]);
    const floor = touchCounts ? -tolerance : tolerance;
    const overA = this.heights(a, b, tolerance);
    if (overA <= floor) return undefined;
    const overB = this.heights(b, a, tolerance);
    if (overB <= floor) return undefined;
    this.loadCorners(a, b);
    if (overA === Infinity || overB === Infinity) {
      const depth = this.depthInPlane(overA === Infinity ? a : b, floor);
      return depth > tolerance ? "overlap" : depth > floor ? "touch" : undefined;
    }
    const depth = Math.min(overA, overB, this.depthAcrossEdges(floor));
    if (depth > tolerance) return "cut";
    // Nearly parallel panels are hardly apart along any of those axes, however far apart they are sideways.
    return depth > floor && this.depthInPlane(a, floor) > floor ? "touch" : undefined;
  }

  /** How far `panel` reaches to both sides of the plane of `base`: negative if it is clear, Infinity if it lies in it. */
  private heights(base: number, panel: number, tolerance: number): number {
    const { vertices, triangles } = this.mesh;
    const { planes } = this;
    const origin = 3 * triangles[3 * base];
    let low = Infinity;
    let high = -Infinity;
    for (let corner = 3 * panel; corner < 3 * panel + 3; corner++) {
      const at = 3 * triangles[corner];
      const height =
        (vertices[at] - vertices[origin]) * planes[4 * base] +
        (vertices[at + 1] - vertices[origin + 1]) * planes[4 * base + 1] +
        (vertices[at + 2] - vertices[origin + 2]) * planes[4 * base + 2];
      if (height < low) low = height;
      if (height > high) high = height;
    }
    return high <= tolerance && low >= -tolerance ? Infinity : Math.min(high, -low);
  }

  private loadCorners(a: number, b: number): void {
    const { vertices, triangles } = this.mesh;
    const origin = 3 * triangles[3 * a];
    for (let corner = 0; corner < 6; corner++) {
      const at = 3 * triangles[corner < 3 ? 3 * a + corner : 3 * b + corner - 3];
      for (let axis = 0; axis < 3; axis++)
        this.corners[3 * corner + axis] = vertices[at + axis] - vertices[origin + axis];
    }
  }

  private depthInPlane(base: number, floor: number): number {
    const { planes } = this;
    let depth = Infinity;
    for (let edge = 0; edge < 6 && depth > floor; edge++) {
      depth = Math.min(
        depth,
        this.overlap(edge, planes[4 * base], planes[4 * base + 1], planes[4 * base + 2]),
      );
    }
    return depth;
  }

  private depthAcrossEdges(floor: number): number {
    const c = this.corners;
    let depth = Infinity;
    for (let trial = 0; trial < 9 && depth > floor; trial++) {
      const from = 3 * (trial % 3);
      const to = (from + 3) % 9;
      const edge = 3 + Math.floor(trial / 3);
      depth = Math.min(
        depth,
        this.overlap(edge, c[to] - c[from], c[to + 1] - c[from + 1], c[to + 2] - c[from + 2]),
      );
    }
    return depth;
  }

  /** The overlap of the two shadows on the axis normal to `edge` (0 to 5) and to (x, y, z). */
  private overlap(edge: number, x: number, y: number, z: number): number {
    const c = this.corners;
    const from = 3 * edge;
    const to = edge % 3 === 2 ? from - 6 : from + 3;
    const nx = (c[to + 1] - c[from + 1]) * z - (c[to + 2] - c[from + 2]) * y;
    const ny = (c[to + 2] - c[from + 2]) * x - (c[to] - c[from]) * z;
    const nz = (c[to] - c[from]) * y - (c[to + 1] - c[from + 1]) * x;
    const length = Math.sqrt(nx * nx + ny * ny + nz * nz);
    if (length === 0) return Infinity;
    const a1 = c[3] * nx + c[4] * ny + c[5] * nz;
    const a2 = c[6] * nx + c[7] * ny + c[8] * nz;
    const b0 = c[9] * nx + c[10] * ny + c[11] * nz;
    const b1 = c[12] * nx + c[13] * ny + c[14] * nz;
    const b2 = c[15] * nx + c[16] * ny + c[17] * nz;
    return (
      Math.min(Math.max(0, a1, a2) - Math.min(b0, b1, b2), Math.max(b0, b1, b2) - Math.min(0, a1, a2)) /
      length
    );
  }
}
