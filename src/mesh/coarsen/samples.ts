import { panelOf } from "../edges.js";
import { panelArea, squaredDistance } from "../measure.js";
import { type Mesh, panelCount } from "../mesh.js";
import type { Surface } from "./surface.js";
import { nearestOnTriangle } from "./triangle.js";

const NONE = -1;
/** A border that was painted on a scan zigzags along its edges, and is known only to this share of one. */
const ZIGZAG = 0.6;
/** A border keeps within this share of the width of its smaller group, so that an ear of a few panels keeps its shape. */
const OF_GROUP = 0.03;

/**
 * Every vertex of the scan is a sample, which is tied to a panel of the coarse mesh that lies within its tolerance. An edit
 * that would leave one with no such panel is refused, so errors cannot add up. A vertex on a border is a sample of each of
 * its groups as well.
 */
export class Samples {
  private readonly surface: Surface;
  private readonly places: Float64Array;
  /** Each sample has a vertex, a squared tolerance, and a group or NONE. */
  private readonly vertices: number[] = [];
  private readonly tolerances: number[] = [];
  private readonly groups: number[] = [];
  /** The samples of a panel form a linked list. */
  private readonly heads: Int32Array;
  private readonly nexts: number[] = [];
  /** It holds pairs of a sample and its new panel. */
  private readonly moves: number[] = [];
  private readonly point = new Float64Array(3);
  private readonly foot = new Float64Array(3);

  constructor(scan: Mesh, surface: Surface, toleranceAt: (vertex: number) => number) {
    this.surface = surface;
    this.places = scan.vertices;
    this.heads = new Int32Array(panelCount(scan)).fill(NONE);
    const add = (side: number, tolerance: number, group: number): void => {
      this.vertices.push(scan.triangles[side]);
      this.tolerances.push(tolerance ** 2);
      this.groups.push(group);
      this.heads[panelOf(side)] = this.nexts.push(this.heads[panelOf(side)]) - 1;
    };
    for (const [vertex, side] of surface.leaving.entries()) add(side, toleranceAt(vertex), NONE);
    const areas = new Float64Array(scan.groups.length);
    for (const [panel, group] of scan.panelGroups.entries()) areas[group] += panelArea(scan, panel);
    for (let side = 0; side < scan.triangles.length; side++) {
      if (!surface.isBorder(side)) continue;
      const [own, other] = [side, surface.twins[side]].map((each) => scan.panelGroups[panelOf(each)]);
      const edge = Math.sqrt(squaredDistance(scan.vertices, scan.triangles[side], surface.end(side)));
      const loose = Math.max(toleranceAt(scan.triangles[side]), ZIGZAG * edge);
      add(side, Math.min(loose, OF_GROUP * Math.sqrt(Math.min(areas[own], areas[other]))), own);
    }
  }

  /** Ties the samples of the first `count` panels to those from `firstKept` on. If one is too far, nothing changes. */
  retie(panels: number[], count: number, firstKept: number): boolean {
    const { heads, nexts, moves } = this;
    const kept = count - firstKept;
    let moved = 0;
    for (let at = 0; at < count; at++) {
      // Neighbours in a list lie close together, so the panel that suited the last is tried first.
      let choice = Math.max(0, at - firstKept);
      for (let sample = heads[panels[at]]; sample !== NONE; sample = nexts[sample]) {
        for (let tries = 1; !this.suits(sample, panels[firstKept + choice]); tries++) {
          if (tries === kept) return false;
          choice = (choice + 1) % kept;
        }
        moves[moved++] = sample;
        moves[moved++] = panels[firstKept + choice];
      }
    }
    for (let at = 0; at < count; at++) heads[panels[at]] = NONE;
    for (let at = 0; at < moved; at += 2) {
      nexts[moves[at]] = heads[moves[at + 1]];
      heads[moves[at + 1]] = moves[at];
    }
    return true;
  }

  private suits(sample: number, panel: number): boolean {
    const { surface, point, places } = this;
    if (this.groups[sample] !== NONE && this.groups[sample] !== surface.panelGroups[panel]) return false;
    for (let axis = 0; axis < 3; axis++) point[axis] = places[3 * this.vertices[sample] + axis];
    return (
      nearestOnTriangle(surface.vertices, surface.triangles, 3 * panel, point, this.foot) <=
      this.tolerances[sample]
    );
  }
}
