import { InputError } from "../../base/errors.js";
import { counted, printable } from "../../base/text.js";
import { MAX_COORDINATE } from "../check.js";
import { compact } from "../edit.js";
import { withRoom } from "../growing.js";
import { MAX_PANELS } from "../limits.js";
import { materialsOf } from "../materials.js";
import type { Group } from "../mesh.js";
import { Cells } from "./cells.js";
import { CurvedFaces } from "./curved-faces.js";
import type { ElementKind } from "./elements.js";
import type { FileMesh } from "./format.js";
import { triangulate } from "./polygon.js";
import type { Scanner } from "./scanner.js";
import { addSkin, Solids } from "./skin.js";

/** The group of faces that their file puts in none. */
export const NO_GROUP = "default";

const MAX_CORNERS = 50_000;

/** Gathers what a reader finds. Polygons are split at the end, as their vertices may come after them. */
export class MeshBuilder {
  vertexCount = 0;
  vertices = new Float64Array(1024);
  readonly faces = new Cells();
  readonly solids = new Solids();
  private readonly curves = new CurvedFaces();
  private readonly materialRuns: { name: string; face: number }[] = [];
  private readonly groups: Group[] = [];
  private readonly named = new Map<string, number>();

  constructor(private readonly scanner: Scanner) {}

  addVertex(x: number, y: number, z: number): number {
    const at = 3 * this.vertexCount;
    this.vertices = withRoom(this.vertices, at + 3);
    this.vertices[at] = x;
    this.vertices[at + 1] = y;
    this.vertices[at + 2] = z;
    return this.vertexCount++;
  }

  /** Adds a vertex for each three coordinates, and returns the index of the first. */
  addVertices(coordinates: ArrayLike<number>): number {
    const first = this.vertexCount;
    for (let at = 0; at < coordinates.length; at++) {
      if (Math.abs(coordinates[at]) <= MAX_COORDINATE) continue;
      throw new InputError(
        `${this.scanner.name}: point ${Math.floor(at / 3)} has the coordinate ${coordinates[at]}. Export the file again.`,
      );
    }
    for (let at = 0; at + 2 < coordinates.length; at += 3)
      this.addVertex(coordinates[at], coordinates[at + 1], coordinates[at + 2]);
    return first;
  }

  /** Reads a vertex from the next three words. */
  scanVertex(): number {
    const { scanner } = this;
    return this.addVertex(scanner.coordinate(), scanner.coordinate(), scanner.coordinate());
  }

  /** Adds a corner whose index, counted from 0, must be below `count`. */
  addCheckedCorner(index: number, count: number): void {
    if (!(Number.isInteger(index) && index >= 0 && index < count)) {
      throw this.scanner.error(
        `vertex index ${index} is out of range: there are ${count} vertices, counted from 0. Export the file again.`,
      );
    }
    this.faces.addCorner(index);
  }

  endFace(group: number): void {
    const { faces, scanner } = this;
    const size = faces.used - faces.starts[faces.count];
    if (size < 3 || size > MAX_CORNERS) {
      if (!scanner.binary && scanner.at >= scanner.bytes.length) throw scanner.unexpected("a vertex index");
      throw scanner.error(
        `a face needs from 3 to ${MAX_CORNERS} vertices, but this has ${size}. Export the file again.`,
      );
    }
    faces.end(group);
    if (faces.used - 2 * faces.count > MAX_PANELS) {
      throw scanner.error(
        `the mesh has more than ${MAX_PANELS / 1e6} million panels, which is the limit. Coarsen it.`,
      );
    }
  }

  /** Adds a face or a solid, given the vertex of each of its nodes. */
  addElement(kind: ElementKind, vertices: ArrayLike<number>, group: number): void {
    const { faces, solids } = this;
    if (kind.dimension === 3) {
      solids.kinds.push(kind);
      solids.add(vertices, kind.shaping, group);
      return;
    }
    if (kind.patches.length > 0) this.curves.add(faces.count, kind.patches[0], vertices);
    for (let corner = 0; corner < kind.corners; corner++) faces.addCorner(vertices[corner]);
    this.endFace(group);
  }

  /** Adds one face of a solid, as a file does to give it a group. */
  addFaceOf(kind: ElementKind, side: number, vertices: ArrayLike<number>, group: number): void {
    const corners = [...new Set(Array.from(kind.faces[side], (corner) => vertices[Number(corner)]))];
    if (corners.length < 3) return;
    if (kind.patches.length > 0) this.curves.add(this.faces.count, kind.patches[side], vertices);
    for (const corner of corners) this.faces.addCorner(corner);
    this.endFace(group);
  }

  /** Adds the outer faces of the solids that are not among the faces already, each in the group of its solid. */
  addSkin(): void {
    const added = addSkin(this.faces, this.solids, this.curves);
    if (added > 0)
      this.scanner.warnings.add(`Took ${counted(added, "face")} from the skin of the volume elements.`);
  }

  /** Gives the faces from here on this material, which is no group unless a case names it. */
  useMaterial(name: string): void {
    this.materialRuns.push({ name, face: this.faces.count });
  }

  /** The index of the group of this name, which is made if it is new. */
  group(name: string, number?: number): number {
    const key = name || NO_GROUP;
    const index =
      this.named.get(key) ??
      this.groups.push(number === undefined ? { name: key } : { name: key, number }) - 1;
    this.named.set(key, index);
    const first = this.groups[index].number;
    if (number !== undefined && number !== first) {
      this.scanner.warnings.add(
        `Group ${number} is part of "${printable(key)}", which another group is called too.`,
      );
    }
    return index;
  }

  /** `cure` is what to do if there are no faces. */
  finish(cure = "Export it again as a surface mesh."): FileMesh {
    const { faces, scanner } = this;
    if (faces.count === 0) {
      const found = this.vertexCount > 0 ? "vertices but no faces" : "no faces";
      throw new InputError(`${scanner.name}: the file has ${found}. ${cure}`);
    }
    const vertices = this.vertices.slice(0, 3 * this.vertexCount);
    const triangles = new Uint32Array(3 * (faces.used - 2 * faces.count));
    const panelGroups = new Uint32Array(triangles.length / 3);
    const firstPanels = new Uint32Array(faces.count + 1);
    let at = 0;
    for (let face = 0; face < faces.count; face++) {
      const start = faces.starts[face];
      if (faces.starts[face + 1] - start === 3)
        for (let i = 0; i < 3; i++) triangles[at++] = faces.corners[start + i];
      else for (const vertex of triangulate(vertices, faces.cornersOf(face))) triangles[at++] = vertex;
      firstPanels[face + 1] = at / 3;
      for (let panel = firstPanels[face]; panel < at / 3; panel++) panelGroups[panel] = faces.groups[face];
    }
    const mesh = {
      vertices,
      triangles: triangles.subarray(0, at),
      panelGroups: panelGroups.subarray(0, at / 3),
      groups: this.groups,
    };
    const runs = this.materialRuns.map(({ name, face }) => ({ name, first: firstPanels[face] }));
    const materials = materialsOf(runs, at / 3);
    return {
      ...compact(this.curves.applyTo(mesh, firstPanels, scanner.warnings)),
      ...(materials && { materials }),
      warnings: [...scanner.warnings],
    };
  }
}
