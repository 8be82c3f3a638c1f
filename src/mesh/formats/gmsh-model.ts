import { printable } from "../../base/text.js";
import { MeshBuilder, NO_GROUP } from "./builder.js";
import type { FileMesh } from "./format.js";
import { type ElementType, gmshType, MOST_NODES } from "./gmsh-types.js";
import type { Scanner } from "./scanner.js";

/** The elements of one entity that are in the same physical groups. */
interface Part {
  dimension: number;
  entity: number;
  physicals: number[];
}

/** What the sections of a Gmsh file add up to, whatever its version. */
export class GmshModel {
  readonly builder: MeshBuilder;
  /** By dimension, then by number. */
  readonly names = [0, 1, 2, 3].map(() => new Map<number, string>());
  private readonly vertices = new Uint32Array(MOST_NODES);
  /** The vertex of each node number. The engine makes the array a hash table if the numbers are sparse. */
  private readonly vertexOf: number[] = [];
  private readonly types: (ElementType | undefined)[] = [];
  private readonly parts: Part[] = [];
  private readonly partKeys = new Map<string, number>();

  constructor(private readonly scanner: Scanner) {
    this.builder = new MeshBuilder(scanner);
  }

  elementType(type: number): ElementType {
    this.types[type] ??= gmshType(type);
    if (this.types[type]) return this.types[type];
    throw this.scanner.error(
      `element type ${type} is not supported. Save the mesh with elements of order 1 to 5.`,
    );
  }

  nameNode(tag: number, vertex: number): void {
    if (this.vertexOf[tag] !== undefined)
      throw this.scanner.error(`node ${tag} is defined twice. Save the mesh again.`);
    this.vertexOf[tag] = vertex;
  }

  /** The index of a part, to be given as the group of its elements. */
  part(part: Part): number {
    const key = `${part.dimension} ${part.entity} ${part.physicals}`;
    const index = this.partKeys.get(key) ?? this.parts.push(part) - 1;
    this.partKeys.set(key, index);
    return index;
  }

  addElement({ kind }: ElementType, tags: Float64Array, part: number): void {
    if (!kind) return;
    const { vertices } = this;
    for (let node = 0; node < kind.shaping; node++) {
      const vertex = this.vertexOf[tags[node]];
      if (vertex === undefined) {
        throw this.scanner.error(
          `an element uses node ${tags[node]}, which is out of range: $Nodes has none of that number. Save the mesh again.`,
        );
      }
      vertices[node] = vertex;
    }
    this.builder.addElement(kind, vertices, part);
  }

  /** Puts the element last added in one more physical group. */
  extendLast(dimension: number, physical: number): void {
    const { groups, count } = dimension === 2 ? this.builder.faces : this.builder.solids;
    const part = this.parts[groups[count - 1]];
    if (!part.physicals.includes(physical))
      groups[count - 1] = this.part({ ...part, physicals: [...part.physicals, physical] });
  }

  finish(): FileMesh {
    const { faces } = this.builder;
    this.builder.addSkin();
    const sizes = new Array<number>(this.parts.length).fill(0);
    for (let face = 0; face < faces.count; face++) sizes[faces.groups[face]]++;
    const groups = this.groupsOfParts(sizes);
    for (let face = 0; face < faces.count; face++) faces.groups[face] = groups[faces.groups[face]];
    return this.builder.finish(
      "Mesh the surfaces (gmsh -2), and if there are physical groups, put the surfaces in one.",
    );
  }

  /** A panel has one group: the smallest of its physical groups. With no physical surface at all, entities serve. */
  private groupsOfParts(sizes: number[]): number[] {
    const totals = [0, 1, 2, 3].map(() => new Map<number, number>());
    this.parts.forEach(({ dimension, physicals }, part) => {
      for (const tag of physicals)
        totals[dimension].set(tag, (totals[dimension].get(tag) ?? 0) + sizes[part]);
    });
    if (totals[2].size === 0 && this.names[2].size > 0) {
      this.scanner.warnings.add(
        "The file names physical surfaces but puts no element in them, as version 2 does with Mesh.SaveAll. Its groups are its entities.",
      );
    }
    const anySurface = this.parts.some(({ dimension }) => dimension === 2);
    return this.parts.map(({ dimension, entity, physicals }, part) => {
      if (sizes[part] === 0) return 0;
      const size = (tag: number): number => totals[dimension].get(tag) ?? 0;
      const [tag, ...others] = physicals.toSorted((a, b) => size(a) - size(b) || a - b);
      if (tag === undefined) {
        const byEntity = dimension === 2 && entity > 0 && totals[2].size === 0;
        return byEntity ? this.builder.group(String(entity), entity) : this.builder.group(NO_GROUP);
      }
      // Volumes are numbered apart from surfaces, so their numbers could clash.
      const numbered = dimension === 2 || !anySurface;
      const nameOf = (number: number): string =>
        this.names[dimension].get(number) || (numbered ? `${number}` : `volume ${number}`);
      for (const other of others) {
        const [kept, lost] = [printable(nameOf(tag)), printable(nameOf(other))];
        this.scanner.warnings.add(`Panels in both "${kept}" and "${lost}" are counted in "${kept}" only.`);
      }
      return this.builder.group(nameOf(tag), numbered ? tag : undefined);
    });
  }
}
