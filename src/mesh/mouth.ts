// The mouths of a surface that is sunk behind a plane: the parts of the plane that lie over its hollows, meshed to
// fit their rims. A mouth may have any outline, and islands, and may end on other planes.
import { InputError } from "../base/errors.js";
import { type Vector3, vectorAt } from "../linalg/vector3.js";
import { type Triangulation, triangulateWith } from "./constrained.js";
import { nearestPanel } from "./contains.js";
import { BULGE_STRIDE, blendCentre, cornerAt, edgeAt, withBulges } from "./curved/cubic.js";
import { formatPoint } from "./describe.js";
import { edgesOf, nextSide, panelOf, sidesAround } from "./edges.js";
import { boundsOf, longestEdge, panelCentre, sequence, squaredDistance } from "./measure.js";
import { type Mesh, panelCount } from "./mesh.js";
import { type Mirror, mirrorTolerance, topologyOf } from "./topology.js";

type Plane = Required<Mirror>;

export interface MouthOptions {
  /** The mesh is sunk on the other side than `side`. No panel may cross it. */
  plane: Plane;
  /** The mesh ends on these. */
  others: Plane[];
  /** For each group, whether it has solid on one side. Other faces only part a mouth. */
  isWall: boolean[];
  /** The group of the new panels. */
  group: number;
}

/** An edge of the mesh that lies in the plane and bounds something. `side` is one of its sides. */
interface Rim {
  ends: [number, number];
  side: number;
  /** What hangs from it behind the plane. Two walls that meet in a ridge count as nothing. */
  below?: "wall" | "sheet";
}

/** Away from a rim, edges may grow by this share of their distance from it. */
const GROWTH = 0.3;
/** An edge is halved if it is this many times as long as is wanted there. */
const SLACK = 1.45;
const SMOOTHINGS = 2;
const MOST_ROUNDS = 40;

/** The mesh, with the panels of its mouths after its own. They face the plane's side. */
export function withMouths(mesh: Mesh, options: MouthOptions): Mesh {
  const plan = new Plan(mesh, options);
  for (let round = 0; round < MOST_ROUNDS && plan.split(); round++)
    for (let step = 0; step < SMOOTHINGS; step++) plan.smooth();
  return plan.joined();
}

function keyOf(a: number, b: number): number {
  return Math.min(a, b) * 2 ** 26 + Math.max(a, b);
}

/** The plane as it is seen from its side. Its points are the corners of a frame, the ends of the rims, and new ones. */
class Plan {
  private readonly axes: number[];
  private readonly points: number[] = [];
  /** For each point: the length of edge that is wanted there, and the vertex of the mesh that it is, if any. */
  private readonly sizes: number[] = [];
  private readonly vertices: (number | undefined)[] = [];
  private readonly rims = new Map<number, Rim>();
  private readonly isCovered: (point: Vector3) => boolean;
  private readonly largest: number;
  private triangulation!: Triangulation;
  /** The triangles that are part of a mouth. */
  private open: number[] = [];

  constructor(
    private readonly mesh: Mesh,
    private readonly options: MouthOptions,
  ) {
    const { axis, at, side } = options.plane;
    this.axes = [(axis + 1) % 3, (axis + 2) % 3];
    if (side < 0) this.axes.reverse();
    const lies = (corner: number): boolean => mesh.vertices[3 * mesh.triangles[corner] + axis] === at;
    const panels = sequence(panelCount(mesh));
    const isFlat = (panel: number): boolean => lies(3 * panel) && lies(3 * panel + 1) && lies(3 * panel + 2);
    const isSunk = (panel: number): boolean =>
      side * (panelCentre(mesh, panel)[axis] - at) < 0 && !isFlat(panel);
    const [patches, tolerance] = [topologyOf(mesh, { panels: panels.filter(isFlat) }), mirrorTolerance(mesh)];
    this.isCovered = (point) =>
      patches.panels.length > 0 && nearestPanel(patches, point, tolerance) !== undefined;
    const lengths = Float64Array.from(panels.filter(isSunk), (panel) => longestEdge(mesh, panel)).sort();
    this.largest = lengths[lengths.length >> 1] / SLACK;
    this.addFrame();
    const { ring } = edgesOf(mesh.triangles, mesh.vertices.length / 3);
    const numbers = new Map<number, number>();
    for (let last = 0; last < ring.length; last++) {
      if (ring[last] > last || !lies(last) || !lies(nextSide(last))) continue;
      const around = sidesAround(ring, last).map(panelOf);
      if (around.length === 2 && around.every(isFlat)) continue;
      const sunk = around.filter(isSunk);
      const walls = sunk.filter((panel) => options.isWall[mesh.panelGroups[panel]]).length;
      this.addRim(last, walls % 2 === 1 ? "wall" : sunk.length > walls ? "sheet" : undefined, numbers);
    }
    this.addCorner();
    this.update();
  }

  /** The frame reaches well beyond the mesh, but ends on the other planes. */
  private addFrame(): void {
    const { low, high } = boundsOf(this.mesh.vertices);
    const [us, vs] = this.axes.map((axis) => {
      const other = this.options.others.find((each) => each.axis === axis);
      const ends = [2 * low[axis] - high[axis], 2 * high[axis] - low[axis]];
      return other ? [other.at, ends[other.side > 0 ? 1 : 0]] : ends;
    });
    for (const u of us) for (const v of vs) if (this.planesAt(u, v).includes(false)) this.add(u, v, Infinity);
  }

  /** Where two other planes meet, the corner of the frame may lie in a mouth. */
  private addCorner(): void {
    const [u, v] = this.axes.map((axis) => this.options.others.find((each) => each.axis === axis)?.at);
    if (u === undefined || v === undefined) return;
    const distances = this.sizes.map((_, i) =>
      Math.hypot(this.points[2 * i] - u, this.points[2 * i + 1] - v),
    );
    if (distances.includes(0)) return;
    this.add(
      u,
      v,
      this.sizes.reduce((least, size, i) => Math.min(least, this.grown(size, distances[i])), Infinity),
    );
  }

  private addRim(side: number, below: Rim["below"], numbers: Map<number, number>): void {
    const { vertices, triangles } = this.mesh;
    const corners = [triangles[side], triangles[nextSide(side)]];
    const size = Math.sqrt(squaredDistance(vertices, corners[0], corners[1]));
    const [a, b] = corners.map((vertex) => {
      const [u, v] = this.axes.map((axis) => vertices[3 * vertex + axis]);
      const known = numbers.get(vertex);
      if (known !== undefined) this.sizes[known] = (this.sizes[known] + size) / 2;
      else numbers.set(vertex, this.add(u, v, size, vertex));
      return numbers.get(vertex) as number;
    });
    this.rims.set(keyOf(a, b), { ends: [a, b], side, below });
  }

  private add(u: number, v: number, size: number, vertex?: number): number {
    this.points.push(u, v);
    this.vertices.push(vertex);
    return this.sizes.push(size) - 1;
  }

  /** Whether each coordinate is that of another plane. */
  private planesAt(...coordinates: number[]): boolean[] {
    return this.axes.map((axis, i) =>
      this.options.others.some((each) => each.axis === axis && each.at === coordinates[i]),
    );
  }

  private grown(size: number, distance: number): number {
    return Math.min(size + GROWTH * distance, Math.max(size, this.largest));
  }

  /** The mean of some points, in space. */
  private place(...points: number[]): Vector3 {
    const point: Vector3 = [0, 0, 0];
    for (const [i, axis] of this.axes.entries())
      point[axis] = points.reduce((sum, each) => sum + this.points[2 * each + i], 0) / points.length;
    point[this.options.plane.axis] = this.options.plane.at;
    return point;
  }

  /**
   * Triangulates anew, and finds the mouths from the frame inwards, over as few rims as possible. Beyond a rim the
   * plane lies over a hollow, unless the rim is a wall's with a mouth on its near side: that is a solid in the mouth.
   */
  private update(): void {
    const found = triangulateWith(
      this.points,
      Array.from(this.rims.values(), ({ ends }) => ends),
    );
    if ("crossed" in found) {
      throw new InputError(
        `The rims in the plane cross, or meet away from their vertices, near ${formatPoint(this.place(...found.crossed))}, ` +
          "so the mouth cannot be closed. Make the parts share their vertices there.",
      );
    }
    this.triangulation = found;
    const { triangles, twins } = found;
    const seen = new Uint8Array(triangles.length / 3);
    this.open = [];
    let queue = [{ triangle: panelOf(triangles.indexOf(0)), hollow: false }];
    while (queue.length > 0) {
      const beyond: typeof queue = [];
      for (const { triangle, hollow } of queue) {
        if (seen[triangle]++) continue;
        const isOpen =
          hollow && !this.isCovered(this.place(...triangles.subarray(3 * triangle, 3 * triangle + 3)));
        if (isOpen) this.open.push(triangle);
        for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
          if (twins[side] < 0) continue;
          const below = this.rimAt(side)?.below;
          if (below) beyond.push({ triangle: panelOf(twins[side]), hollow: below === "sheet" || !isOpen });
          else queue.push({ triangle: panelOf(twins[side]), hollow });
        }
      }
      queue = beyond;
    }
  }

  private rimAt(side: number): Rim | undefined {
    const { triangles } = this.triangulation;
    return this.rims.get(keyOf(triangles[side], triangles[nextSide(side)]));
  }

  private openSides(): number[] {
    return this.open
      .sort((a, b) => a - b)
      .flatMap((triangle) => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]);
  }

  /** Halves edges that are too long, the worst first and one to a triangle. Returns whether there were any. */
  split(): boolean {
    const { points, sizes } = this;
    const { triangles, twins } = this.triangulation;
    const edges = this.openSides().flatMap((side) => {
      const [a, b] = [triangles[side], triangles[nextSide(side)]];
      const length = Math.hypot(points[2 * a] - points[2 * b], points[2 * a + 1] - points[2 * b + 1]);
      const size = Math.min(this.grown(sizes[a], length / 2), this.grown(sizes[b], length / 2));
      return twins[side] < side && !this.rimAt(side) && length > SLACK * size
        ? [{ side, a, b, length, size }]
        : [];
    });
    const first = sizes.length;
    const taken = new Set<number>();
    for (const { side, a, b, length, size } of edges.sort((e, f) => f.length / f.size - e.length / e.size)) {
      // The long edges of a fan all have their middles in one place, so neighbours wait for the next round.
      if (taken.has(a) || taken.has(b)) continue;
      for (const each of twins[side] < 0 ? [side] : [side, twins[side]])
        taken.add(triangles[nextSide(nextSide(each))]);
      taken.add(a).add(b);
      const [u, v] = [0, 1].map((i) => (points[2 * a + i] + points[2 * b + i]) / 2);
      const isCrowded = (i: number): boolean =>
        Math.hypot(points[2 * i] - u, points[2 * i + 1] - v) < length / 3;
      if (!sizes.slice(first).some((_, i) => isCrowded(first + i))) this.add(u, v, size);
    }
    if (sizes.length > first) this.update();
    return sizes.length > first;
  }

  /** Moves each new point to the centre of the triangles round it, or along the plane that it is on, if none folds. */
  smooth(): void {
    const { points, sizes } = this;
    const { triangles } = this.triangulation;
    const fans = new Map<number, number[][]>();
    for (const side of this.openSides()) {
      const opposite = [triangles[nextSide(side)], triangles[nextSide(nextSide(side))]];
      if (this.vertices[triangles[side]] === undefined && !fans.get(triangles[side])?.push(opposite))
        fans.set(triangles[side], [opposite]);
    }
    for (const [point, fan] of fans) {
      const own = points.slice(2 * point, 2 * point + 2);
      const areaWith = ([u, v]: number[], [a, b]: number[]): number =>
        (points[2 * a] - u) * (points[2 * b + 1] - v) - (points[2 * b] - u) * (points[2 * a + 1] - v);
      const weights = fan.map(
        (ends) => areaWith(own, ends) / (sizes[ends[0]] + sizes[ends[1]] + sizes[point]) ** 2,
      );
      const total = weights.reduce((sum, weight) => sum + weight);
      const fixed = this.planesAt(...own);
      const moved = own.map((value, i) =>
        fixed[i]
          ? value
          : fan.reduce((sum, [a, b], j) => sum + weights[j] * (points[2 * a + i] + points[2 * b + i]), 0) /
            (2 * total),
      );
      if (fan.every((ends) => areaWith(moved, ends) > areaWith(own, ends) / 4))
        points.splice(2 * point, 2, ...moved);
    }
    this.update();
  }

  joined(): Mesh {
    const { mesh } = this;
    const sides = this.openSides();
    const added: number[] = [];
    const corners = sides.map((side) => {
      const point = this.triangulation.triangles[side];
      this.vertices[point] ??= (mesh.vertices.length + added.push(...this.place(point))) / 3 - 1;
      return this.vertices[point];
    });
    const whole: Mesh = {
      ...mesh,
      vertices: Float64Array.from([...mesh.vertices, ...added]),
      triangles: Uint32Array.from([...mesh.triangles, ...corners]),
      panelGroups: Uint32Array.from([...mesh.panelGroups, ...this.open.map(() => this.options.group)]),
    };
    return mesh.bulges ? withBulges(whole, this.bulgesOf(whole, sides)) : whole;
  }

  /** The new panels take the curves of the rims that they end on. */
  private bulgesOf(whole: Mesh, sides: number[]): Float64Array {
    const bulges = new Float64Array(BULGE_STRIDE * panelCount(whole));
    bulges.set(this.mesh.bulges ?? []);
    const { triangles } = whole;
    const first = this.mesh.triangles.length;
    const shifts = new Map<number, Vector3>();
    for (const { side } of this.rims.values())
      for (const corner of [side, nextSide(side)])
        shifts.set(triangles[corner], vectorAt(bulges, cornerAt(corner) / 3));
    for (const [at, planned] of sides.entries()) {
      const side = first + at;
      const rim = this.rimAt(planned);
      const [from, to] = [side, nextSide(side)].map((corner) => shifts.get(triangles[corner]) ?? [0, 0, 0]);
      const nodes = [0, 1].map((node) =>
        rim
          ? vectorAt(bulges, edgeAt(rim.side) / 3 + node)
          : from.map((value, axis) => value + ((node + 1) * (to[axis] - value)) / 3),
      );
      if (rim && triangles[rim.side] !== triangles[side]) nodes.reverse();
      bulges.set(from, cornerAt(side));
      bulges.set(nodes.flat(), edgeAt(side));
      if (at % 3 === 2) blendCentre(bulges, panelOf(side));
    }
    return bulges;
  }
}
