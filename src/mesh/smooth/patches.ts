// Builds the cubic of each panel from the normals at its corners.
import {
  cross,
  inner,
  length,
  minus,
  plus,
  times,
  unit,
  type Vector3,
  vectorAt,
} from "../../linalg/vector3.js";
import { fitCentre } from "../curved/centre-fit.js";
import { BULGE_STRIDE, blendCentre, edgeAt, isCurvedPanel } from "../curved/cubic.js";
import { nextSide, panelOf, sidesAround } from "../edges.js";
import { type Mesh, panelCount } from "../mesh.js";
import { angleBetween, chord, previousSide, without } from "./facets.js";
import { cornersOf } from "./fans.js";
import { type FanNormals, type Survey, TIP } from "./normals.js";

/** The sine of the least angle between two surfaces at which their normals fix the direction of their crease. */
const DISTINCT = 0.15;
/** However coarse the rounding, a bulge of this share of its edge is real. */
const MOST_ROUNDING = 1e-3;

/** The two ends of an edge, in the direction of one of its sides. */
type Pair = [Vector3, Vector3];

export class Patches {
  readonly mesh: Mesh & { bulges: Float64Array };
  /** For each side, the angle by which it turns at its start if it follows the creases there. */
  private readonly turns: Float64Array;
  /** The fans for which those are known. */
  private readonly turned = new Set<number>();

  constructor(
    private readonly survey: Survey,
    private readonly fans: FanNormals,
  ) {
    const { mesh, edges } = survey.facets;
    this.mesh = { ...mesh, bulges: new Float64Array(BULGE_STRIDE * panelCount(mesh)) };
    this.turns = new Float64Array(mesh.triangles.length);
    for (let side = 0; side < edges.ring.length; side++)
      if (edges.ring[side] <= side) this.buildEdge(side, false);
    for (let panel = 0; panel < panelCount(mesh); panel++) this.buildCentre(panel);
  }

  /**
   * Bends the smooth edge of `side` within the surface, as the creases at its ends are bent, and rebuilds its panels.
   * This makes room in a sliver beside a curved crease.
   */
  followCreases(side: number): void {
    const twin = this.survey.facets.twins[side];
    this.shareTurns(this.survey.fans.ofSide[side]);
    this.shareTurns(this.survey.fans.ofSide[twin]);
    this.buildEdge(side, true);
    this.buildCentre(panelOf(side));
    this.buildCentre(panelOf(twin));
  }

  private chordOf(side: number): Vector3 {
    return chord(this.mesh, this.mesh.triangles[side], this.mesh.triangles[nextSide(side)]);
  }

  /** The normals at the ends of a side, on its own panel's side of any crease. A tip mirrors the other end. */
  private normalsOf(side: number): Pair {
    const { facets, fans, flat } = this.survey;
    const [a, b] = [fans.ofSide[side], fans.ofSide[nextSide(side)]];
    const { kinds, normals } = this.fans;
    if (flat[panelOf(side)] || (kinds[a] === TIP && kinds[b] === TIP)) {
      const own = vectorAt(facets.normals, panelOf(side));
      return [own, own];
    }
    const end = (fan: number, other: number): Vector3 =>
      kinds[fan] === TIP
        ? without(vectorAt(normals, other), unit(this.chordOf(side)), 2)
        : vectorAt(normals, fan);
    return [end(a, b), end(b, a)];
  }

  /**
   * The derivatives at the ends of a smooth edge. The surface between its ends is taken for a cylinder, so the edge is
   * straight along the axis about which the normal turns, and the cubic nearest to a circular arc across it.
   */
  private smoothEnds(side: number): Pair {
    const { facets, flat } = this.survey;
    const step = this.chordOf(side);
    if (flat[panelOf(side)] || flat[panelOf(facets.twins[side])]) return [step, step];
    const [m, n] = this.normalsOf(side);
    const axis = cross(m, n);
    const cosine = Math.sqrt((1 + inner(m, n)) / 2);
    const across = inner(axis, axis) > 1e-20 ? without(step, unit(axis)) : step;
    const stretched = plus(step, times(across, 2 / (cosine * (1 + cosine)) - 1));
    return [without(stretched, m), without(stretched, n)];
  }

  /** The derivatives at the ends of a crease or a rim. A crease runs square to the normals of both its surfaces. */
  private sharpEnds(side: number): Pair {
    const { facets, curves, flat, crease } = this.survey;
    const step = this.chordOf(side);
    const around = sidesAround(facets.edges.ring, side);
    const ends = [this.mesh.triangles[side], this.mesh.triangles[nextSide(side)]];
    const tangents = ends.map((vertex, end) => {
      const normals = around.map(
        (each) => this.normalsOf(each)[this.mesh.triangles[each] === vertex ? 0 : 1],
      );
      const meeting = normals
        .slice(1)
        .map((normal) => cross(normals[0], normal))
        .find((line) => length(line) > DISTINCT);
      let tangent = times(curves.tangent(vertex, ends[1 - end]), 1 - 2 * end);
      if (meeting) tangent = times(meeting, Math.sign(inner(meeting, step)));
      else
        tangent = without(
          tangent,
          unit(normals.reduce((sum, n) => plus(sum, times(n, Math.sign(inner(n, normals[0])))))),
        );
      return angleBetween(tangent, step) <= crease ? unit(tangent) : unit(step);
    });
    const planes = around
      .filter((each) => flat[panelOf(each)])
      .map((each) => vectorAt(facets.normals, panelOf(each)));
    if (planes.some((plane) => Math.abs(inner(plane, planes[0])) < 1 - 1e-9)) return [step, step];
    const speed = (2 * length(step)) / (1 + Math.sqrt((1 + inner(tangents[0], tangents[1])) / 2));
    return tangents.map((tangent) =>
      times(planes.length > 0 ? without(tangent, planes[0]) : tangent, speed),
    ) as Pair;
  }

  private buildEdge(side: number, followsCreases: boolean): void {
    const { facets, sharp } = this.survey;
    const step = this.chordOf(side);
    let [start, end] = sharp[side] ? this.sharpEnds(side) : this.smoothEnds(side);
    if (followsCreases) {
      const [m, n] = this.normalsOf(side);
      start = rotated(start, m, this.turns[side]);
      end = rotated(end, n, this.turns[facets.twins[side]]);
    }
    // Hermite's cubic leaves the chord by t(1 − t)²·first + t²(1 − t)·second.
    const [first, second] = [minus(start, step), minus(step, end)];
    const nodes = [
      plus(times(first, 4 / 27), times(second, 2 / 27)),
      plus(times(first, 2 / 27), times(second, 4 / 27)),
    ];
    const least = Math.min(facets.rounding, MOST_ROUNDING * length(step));
    if (!nodes.some((node) => inner(node, node) > least * least)) return;
    for (const each of sidesAround(facets.edges.ring, side)) {
      const turn = this.mesh.triangles[each] === this.mesh.triangles[side] ? 0 : 1;
      this.mesh.bulges.set(nodes[turn], edgeAt(each));
      this.mesh.bulges.set(nodes[1 - turn], edgeAt(each) + 3);
    }
  }

  private buildCentre(panel: number): void {
    const { mesh } = this;
    blendCentre(mesh.bulges, panel);
    if (this.survey.flat[panel] || !isCurvedPanel(mesh, panel)) return;
    for (let side = 3 * panel; side < 3 * panel + 3; side++) {
      const node = edgeAt(side) / 3;
      const change = minus(vectorAt(mesh.bulges, node + 1), vectorAt(mesh.bulges, node));
      const tangent = unit(plus(this.chordOf(side), times(change, 27 / 8)));
      const [m, n] = this.normalsOf(side);
      middleNormals.set(unit(without(plus(m, n), tangent)), 3 * (side % 3));
    }
    fitCentre(mesh, panel, middleNormals);
  }

  /** Spreads the angles by which the two creases of an open fan leave their chords over the edges between them. */
  private shareTurns(fan: number): void {
    if (fan >= this.survey.fans.open || this.fans.kinds[fan] === TIP || this.turned.has(fan)) return;
    this.turned.add(fan);
    const corners = cornersOf(this.survey.fans, fan);
    const normal = vectorAt(this.fans.normals, fan);
    const [first, last] = [corners[0], previousSide(corners[corners.length - 1])].map((side, end) => {
      const [from, to] = [this.chordOf(side), this.sharpEnds(side)[end]];
      return Math.atan2(inner(cross(from, to), normal), inner(from, to));
    });
    const angles = corners.map((side) =>
      angleBetween(this.chordOf(side), times(this.chordOf(previousSide(side)), -1)),
    );
    const total = angles.reduce((sum, angle) => sum + angle);
    let passed = 0;
    corners.forEach((side, i) => {
      this.turns[side] = first + ((last - first) * passed) / total;
      passed += angles[i];
    });
  }
}

const middleNormals = new Float64Array(9);

/** Turns a vector about a unit normal that it is square to. */
function rotated(vector: Vector3, normal: Vector3, angle: number): Vector3 {
  return plus(times(vector, Math.cos(angle)), times(cross(normal, vector), Math.sin(angle)));
}
