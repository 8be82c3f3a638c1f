import { InputError } from "../base/errors.js";
import { counted } from "../base/text.js";
import { cellsOf } from "./cells.js";
import { checkMesh } from "./check.js";
import { nearestPanel } from "./contains.js";
import { flattenFolds } from "./curved/folds.js";
import { sealBulges } from "./curved/seal.js";
import { formatPoint, placeOfPanel } from "./describe.js";
import { type Edges, edgesOf, nextSide, panelOf, sidesAround } from "./edges.js";
import { compact, dropPanels } from "./edit.js";
import { DEGENERATE, isDegenerate, longestEdge, panelCentre, sequence, squaredDistance } from "./measure.js";
import { type Mesh, panelCount } from "./mesh.js";
import { orient } from "./orient.js";
import { patchesOf } from "./patches.js";
import { firstEquals, Sets } from "./sets.js";
import type { Derived } from "./subdivide.js";
import { topologyFrom, topologyOf } from "./topology.js";
import { twinPatches } from "./twins.js";
import { mergeVertices, openSides, stitchSeams, weldEqual, weldSeams } from "./weld.js";

export interface Repaired extends Derived {
  /** What was changed, a sentence each. */
  repairs: string[];
}

export interface RepairOptions {
  /** Leaves a consistently wound surface inside another as it is, for a caller that knows whether it is a cavity. */
  keepNested?: boolean;
  /** Without it, solids that touch are joined. */
  walls?: WallRule;
}

/** What a caller knows of the walls between solids that touch. The arguments are panels of the given mesh. */
export interface WallRule {
  /** Whether the fluid is inside the surface. */
  isRoom: boolean;
  /** Whether the wall is needed between the solids of these two panels. */
  parts(a: number, b: number): boolean;
  /** Which of the two copies of a panel is kept. */
  choose(first: number, second: number): number;
}

/** Welds seams, drops zero-area and duplicate panels, and winds every closed surface out of its solid. */
export function repairMesh(given: Mesh, options: RepairOptions = {}): Repaired {
  checkMesh(given);
  const repair = new Repair(given);
  repair.dropDegenerate();
  repair.dropDuplicates();
  repair.closeSeams();
  repair.dropTwins();
  if (!repair.keepSharedWalls(options.walls)) repair.dropSharedWalls(options.walls?.isRoom);
  repair.mendCurves();
  return repair.finish(options);
}

class Repair {
  private derived: Derived;
  /** For each panel of the given mesh, how many copies of it there were. */
  private readonly copies: Uint32Array;
  /** For each panel of the given mesh that had a second copy, that copy. */
  private readonly seconds = new Map<number, number>();
  private readonly tally = { welded: 0, stitched: 0, degenerate: 0, duplicates: 0, regrouped: 0, walls: 0 };
  private readonly notes: string[] = [];
  private known?: { triangles: Uint32Array; edges: Edges };

  constructor(private readonly given: Mesh) {
    const { mesh, merged } = weldEqual(given);
    this.derived = { mesh, origins: sequence(panelCount(given)) };
    this.copies = new Uint32Array(panelCount(given)).fill(1);
    this.tally.welded = merged;
  }

  private get mesh(): Mesh {
    return this.derived.mesh;
  }

  private get edges(): Edges {
    const { triangles, vertices } = this.mesh;
    if (this.known?.triangles !== triangles)
      this.known = { triangles, edges: edgesOf(triangles, vertices.length / 3) };
    return this.known.edges;
  }

  private drop(reason: "degenerate" | "duplicates" | "walls", isDropped: (panel: number) => boolean): void {
    const before = panelCount(this.mesh);
    this.derived = dropPanels(this.derived, isDropped);
    this.tally[reason] += before - panelCount(this.mesh);
  }

  /** A needle goes by the collapse of its short edge. Any other leaves a T-junction, which is stitched later. */
  dropDegenerate(): void {
    const { mesh } = this;
    const { vertices, triangles } = mesh;
    let sets: Sets | undefined;
    for (let panel = 0; panel < panelCount(mesh); panel++) {
      if (!isDegenerate(mesh, panel)) continue;
      sets ??= new Sets(vertices.length / 3);
      for (let side = 3 * panel; side < 3 * panel + 3; side++) {
        const [from, to] = [triangles[side], triangles[nextSide(side)]];
        if (squaredDistance(vertices, from, to) <= (4 * DEGENERATE * longestEdge(mesh, panel)) ** 2)
          sets.join(from, to);
      }
    }
    if (!sets) return;
    this.derived.mesh = mergeVertices(mesh, sets);
    this.drop("degenerate", (panel) => isDegenerate(this.mesh, panel));
    if (panelCount(this.mesh) === 0)
      throw new InputError("Every panel of the mesh has zero area. Export it again.");
  }

  /** Keeps the first of the panels on the same three vertices, however they are wound. */
  dropDuplicates(): void {
    const { mesh, origins } = this.derived;
    if (!mayHaveDuplicates(mesh.triangles, this.edges)) return;
    const firsts = firstEquals(sortedCorners(mesh.triangles), 3);
    for (let panel = 0; panel < firsts.length; panel++) {
      if (firsts[panel] === panel) continue;
      this.copies[origins[firsts[panel]]] += this.copies[origins[panel]];
      this.seconds.set(origins[firsts[panel]], origins[panel]);
      if (mesh.panelGroups[panel] !== mesh.panelGroups[firsts[panel]]) this.tally.regrouped++;
    }
    this.drop("duplicates", (panel) => firsts[panel] !== panel);
  }

  closeSeams(): void {
    let open = openSides(this.edges);
    if (open.length === 0) return;
    const { mesh, merged } = weldSeams(this.mesh, open);
    if (merged > 0) {
      this.derived.mesh = mesh;
      this.tally.welded += merged;
      this.dropDegenerate();
      this.dropDuplicates();
      open = openSides(this.edges);
    }
    const { derived, stitched } = stitchSeams(this.derived, open);
    if (stitched === 0) return;
    this.derived = derived;
    this.tally.stitched = stitched;
    this.dropDegenerate();
    this.dropDuplicates();
  }

  /** Keeps the first of two copies of a face that are cut into different triangles. */
  dropTwins(): void {
    const { mesh, origins } = this.derived;
    const twins = twinPatches(mesh, this.edges);
    if (twins.length === 0) return;
    const dropped = topologyOf(mesh, { panels: twins.flatMap(([, second]) => second) });
    for (const panel of twins.flatMap(([first]) => first)) {
      const second = nearestPanel(dropped, panelCentre(mesh, panel), longestEdge(mesh, panel));
      this.copies[origins[panel]] = 2;
      this.seconds.set(origins[panel], origins[second?.panel ?? panel]);
    }
    this.drop("duplicates", (panel) => dropped.shellOf[panel] >= 0);
  }

  /** Returns whether the caller needs the walls between solids. One copy of each is then left, the one that it chooses. */
  keepSharedWalls(rule: WallRule | undefined): boolean {
    if (!rule || this.seconds.size === 0) return false;
    const { mesh, origins } = this.derived;
    const { ring, irregular } = this.edges;
    const isNeededAt = (first: number): boolean => {
      const around = sidesAround(ring, first).map((side) => origins[panelOf(side)]);
      const singles = around.filter((panel) => this.copies[panel] === 1);
      return singles.length < around.length && singles.some((panel) => rule.parts(singles[0], panel));
    };
    if (!rule.parts(origins[0], origins[0]) && !irregular.some(isNeededAt)) return false;
    const chosen = origins.map((panel) => {
      const second = this.seconds.get(panel);
      return second === undefined ? panel : rule.choose(panel, second);
    });
    const { panelGroups, groups } = this.given;
    this.derived = {
      mesh: { ...mesh, groups, panelGroups: chosen.map((panel) => panelGroups[panel]) },
      origins: chosen,
    };
    const shared = origins.findIndex((panel) => this.seconds.has(panel));
    this.notes.push(
      `Kept one copy of each face that two solids share (one at ${placeOfPanel(this.mesh, Math.max(0, shared))}).`,
    );
    this.tally.regrouped = 0;
    return true;
  }

  /** Two solids that share a wall each bring a copy of it. Without both copies they are one solid. */
  dropSharedWalls(isRoom = false): void {
    if (this.tally.duplicates === 0) return;
    const { mesh, origins } = this.derived;
    const { ring, irregular } = this.edges;
    const patches = patchesOf(mesh.triangles, this.edges);
    const copiesAt = (side: number): number => this.copies[origins[panelOf(side)]];
    const bordered = new Uint8Array(patches.count);
    const outer = new Uint8Array(patches.count);
    for (const first of irregular) {
      const around = sidesAround(ring, first);
      const singles = around.filter((side) => copiesAt(side) === 1).length;
      // Inside a stack of blocks, an edge has only shared walls round it.
      const enclosed = singles === 2 || (singles === 0 && around.length > 2);
      for (const side of around) (enclosed ? bordered : outer)[patches.ofPanel[panelOf(side)]] = 1;
    }
    let anySingle = false;
    for (let panel = 0; panel < origins.length; panel++) {
      if (copiesAt(3 * panel) !== 2) outer[patches.ofPanel[panel]] = 1;
      anySingle ||= copiesAt(3 * panel) === 1;
    }
    // Solids that overlap share some of their skin, and without it their common part would become a gap. A block that
    // stands against the wall of a room looks the same, and there the gap is right.
    if (!isRoom && bordered.includes(1) && irregular.every((side) => ring[side] !== side)) {
      const { hulls, hullOf } = cellsOf(topologyOf(mesh));
      for (let face = 0; face < hullOf.length; face++)
        if (hulls[hullOf[face]].cell === 0) outer[patches.ofPanel[face >> 1]] = 1;
    }
    const isWall = (panel: number): boolean =>
      bordered[patches.ofPanel[panel]] > outer[patches.ofPanel[panel]];
    const first = origins.findIndex((_, panel) => isWall(panel));
    if (first < 0 || !anySingle) return;
    this.drop("walls", isWall);
    this.tally.duplicates -= this.tally.walls;
    this.notes.push(
      `Joined solids that touch, by dropping both copies of the wall between them (${counted(2 * this.tally.walls, "duplicate panel")}, ` +
        `one at ${formatPoint(panelCentre(mesh, first))}).`,
    );
  }

  /** Panels that were welded together may each have brought a curve of their own for the seam, and a mesher may leave folds. */
  mendCurves(): void {
    if (!this.mesh.bulges) return;
    const { mesh: sealed, gaps } = sealBulges(this.mesh, this.edges);
    const { mesh, flattened } = flattenFolds(sealed, this.edges);
    this.derived.mesh = mesh;
    if (flattened.length > 0) {
      this.notes.push(
        `Flattened ${counted(flattened.length, "curved panel")} that folded over (one at ${placeOfPanel(mesh, flattened[0])}). ` +
          "Mesh more finely there, or optimise the curved mesh (gmsh -optimize_ho).",
      );
    }
    if (gaps.length === 0) return;
    this.notes.push(
      `Closed ${counted(gaps.length, "edge")} that the panels on either side curved differently, by taking the more curved ` +
        `(one beside ${placeOfPanel(mesh, panelOf(gaps[0]))}).`,
    );
  }

  finish({ keepNested }: RepairOptions): Repaired {
    const { origins } = this.derived;
    const { triangles } = this.mesh;
    const topology = topologyFrom({
      mesh: this.mesh,
      panels: sequence(origins.length),
      triangles,
      edges: this.edges,
    });
    const { reversed } = topology;
    const { mesh, flipped } = orient(topology, ({ depth, panels }) => {
      const kept =
        keepNested && depth > 0 && panels.every((panel) => reversed[panel] === reversed[panels[0]]);
      return kept ? reversed[panels[0]] === 1 : depth % 2 === 1;
    });
    const { welded, stitched, degenerate, duplicates, regrouped } = this.tally;
    const repairs = [
      welded > 0 && `Welded seams by merging ${counted(welded, "repeated vertex", "repeated vertices")}.`,
      stitched > 0 && `Stitched ${counted(stitched, "T-junction")} by splitting the panels beside them.`,
      degenerate > 0 && `Dropped ${counted(degenerate, "zero-area panel")}.`,
      duplicates > 0 && `Dropped ${counted(duplicates, "duplicate panel")}.`,
      regrouped > 0 && `Of the duplicates, ${regrouped} lay in another group than the first copy.`,
      ...this.notes,
      flipped > 0 &&
        `Flipped ${counted(flipped, "panel")} to make the winding consistent, with normals outward.`,
    ].filter((sentence) => sentence !== false);
    return { mesh: repairs.length > 0 ? compact(mesh) : mesh, origins, repairs };
  }
}

/** Duplicates share all their edges, so one edge of each panel shows whether it is worth looking. */
function mayHaveDuplicates(triangles: Uint32Array, { ring }: Edges): boolean {
  for (let side = 0; side < triangles.length; side += 3) {
    const twin = ring[side];
    if (twin === side) continue;
    if (ring[twin] !== side || triangles[twin % 3 === 0 ? twin + 2 : twin - 1] === triangles[side + 2])
      return true;
  }
  return false;
}

function sortedCorners(triangles: Uint32Array): Uint32Array {
  const sorted = new Uint32Array(triangles.length);
  for (let at = 0; at < triangles.length; at += 3) {
    sorted[at] = Math.min(triangles[at], triangles[at + 1], triangles[at + 2]);
    sorted[at + 2] = Math.max(triangles[at], triangles[at + 1], triangles[at + 2]);
    sorted[at + 1] = triangles[at] + triangles[at + 1] + triangles[at + 2] - sorted[at] - sorted[at + 2];
  }
  return sorted;
}
