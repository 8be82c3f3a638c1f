// COMSOL's text format: a list of objects, of which a Mesh and its Selections are read.
import { narrowText, printable } from "../../base/text.js";
import { MeshBuilder } from "./builder.js";
import { type ElementSet, ElementSets } from "./element-sets.js";
import { type ElementKind, type ElementShape, elementKind, RINGS_FIRST } from "./elements.js";
import type { FileMesh } from "./format.js";
import { Scanner } from "./scanner.js";

const LONGEST_STRING = 400;
const EXPORT_MESH = "In COMSOL, right-click Mesh, choose Export, and save it as .mphtxt or as Nastran.";

/** Each shape's corners as x, y and z on a lattice, in our order. COMSOL lists them with x fastest and z slowest. */
const SHAPES: Record<string, { shape: ElementShape; corners: string; squares?: string }> = {
  tri: { shape: "triangle", corners: "000 100 010" },
  quad: { shape: "quadrangle", corners: "000 100 110 010", squares: "0123" },
  tet: { shape: "tetrahedron", corners: "000 100 010 001" },
  pyr: { shape: "pyramid", corners: "000 100 110 010 001", squares: "0321" },
  prism: { shape: "prism", corners: "000 100 010 001 101 011", squares: "0143 1254 2035" },
  hex: {
    shape: "hexahedron",
    corners: "000 100 110 010 001 101 111 011",
    squares: "0321 4567 0154 1265 2376 3047",
  },
};

/** The kind of a type such as "tet2", and for each of its nodes the place in the file's list. */
function kindOf(type: string): { kind: ElementKind; places: number[] } | undefined {
  const [, name = "", second] = /^([a-z]+)(2?)$/.exec(type) ?? [];
  if (!Object.hasOwn(SHAPES, name)) return undefined;
  const { shape, corners, squares } = SHAPES[name];
  const keys = corners.split(" ").map(([x, y, z]) => Number(x) + 10 * Number(y) + 100 * Number(z));
  const ranks = (list: number[]): number[] => list.map((key) => list.filter((other) => other < key).length);
  if (!second) return { kind: elementKind(shape), places: ranks(keys) };
  // The other nodes follow the corners, in the same order among themselves.
  const parts = [RINGS_FIRST[shape], squares ?? [], shape === "hexahedron" ? "01234567" : []]
    .flat()
    .join(" ")
    .split(" ");
  const middles = parts.map(
    (part) => Array.from(part).reduce((sum, corner) => sum + keys[Number(corner)], 0) / part.length,
  );
  return {
    kind: elementKind(shape, { edges: RINGS_FIRST[shape], faces: squares }),
    places: [...ranks(keys), ...ranks(middles).map((rank) => keys.length + rank)],
  };
}

/** Groups are the selections, and the boundaries that are in none, numbered from 1 as COMSOL shows them. */
export function read(bytes: Uint8Array, name: string): FileMesh {
  return new ComsolReader(new Scanner(narrowText(bytes), name, true)).read();
}

class ComsolReader {
  private readonly builder: MeshBuilder;
  private readonly elements: ElementSets;
  /** The elements of each geometric entity, by its mesh's tag, its dimension and its index. */
  private readonly entities = new Map<string, ElementSet>();

  constructor(private readonly scanner: Scanner) {
    this.builder = new MeshBuilder(scanner);
    this.elements = new ElementSets(scanner);
  }

  read(): FileMesh {
    const { scanner } = this;
    this.skip(2);
    const tags = Array.from({ length: this.count("tag") }, () => this.text());
    for (let types = this.count("type"); types > 0; types--) this.text();
    for (const tag of tags) {
      this.skip(3);
      const kind = this.text();
      if (kind === "Mesh") this.readMesh(tag);
      else if (kind === "Selection") this.readSelection();
      else
        throw scanner.error(`the file holds a "${printable(kind, 30)}", which is not a mesh. ${EXPORT_MESH}`);
    }
    if (scanner.seekWord()) throw scanner.unexpected("the end of the file");
    for (const set of this.entities.values()) this.elements.sets.push(set);
    this.elements.build(this.builder);
    return this.builder.finish(EXPORT_MESH);
  }

  private integer(): number {
    return this.scanner.nextInteger("a whole number");
  }

  private skip(count: number): void {
    for (let i = 0; i < count; i++) this.integer();
  }

  private count(noun: string, plural?: string): number {
    const count = this.integer();
    this.scanner.checkPromise(count, 2, noun, plural);
    return count;
  }

  /** A string follows its length in characters, and may hold spaces or a #. */
  private text(): string {
    const { scanner } = this;
    const length = this.integer();
    if (length === 0) return "";
    if (length < 0 || !scanner.hasWord()) throw scanner.unexpected(`a string of ${length} characters`);
    const end = Math.min(scanner.lineEnd(), scanner.at + LONGEST_STRING);
    const text = scanner.text(scanner.at, end).slice(0, length);
    const isPlain = !/\P{ASCII}/u.test(text);
    scanner.at = isPlain ? scanner.at + text.length : end;
    // Some writers count bytes, so that the string runs into its comment.
    return (isPlain ? text : text.replace(/\s+#.*$/, "")).trim();
  }

  private readMesh(tag: string): void {
    const { scanner, builder } = this;
    const [version, dimension] = [this.integer(), this.integer()];
    if (![1, 2, 4].includes(version))
      throw scanner.error(
        `version ${version} of COMSOL's Mesh is not supported. Export it with file version 4.4, or as Nastran.`,
      );
    if (dimension !== 3) throw scanner.error(`the mesh has ${dimension} dimensions, where 3 are needed.`);
    const count = this.count("vertex", "vertices");
    const [lowest, first] = [this.integer(), builder.vertexCount];
    for (let vertex = 0; vertex < count; vertex++) {
      scanner.needWord("a vertex");
      builder.scanVertex();
    }
    const vertex = (): number => {
      const index = this.integer();
      if (index >= lowest && index < lowest + count) return first + index - lowest;
      throw scanner.error(
        `vertex index ${index} is out of range: there are ${count} vertices, counted from ${lowest}. Export the file again.`,
      );
    };
    for (let types = this.count("type"); types > 0; types--) this.readElements(tag, version, vertex);
  }

  private readElements(tag: string, version: number, vertex: () => number): void {
    const { scanner, elements } = this;
    const type = this.text();
    const found = kindOf(type);
    const [nodes, count] = [this.count("node"), this.count("element")];
    if (found ? nodes !== found.places.length : !/^(vtx|edg2?)$/.test(type) || nodes < 1)
      throw scanner.error(
        `element type "${printable(type, 20)}" with ${nodes} nodes is not supported. Export the file again.`,
      );
    const first = elements.kinds.length;
    for (let element = 0; element < count; element++) {
      const given = Array.from({ length: nodes }, vertex);
      if (found)
        elements.add(
          found.kind,
          found.places.map((place) => given[place]),
        );
    }
    if (version < 4) this.skipParameters();
    const indices = this.count("entity", "entities");
    if (indices !== 0 && indices !== count)
      throw scanner.error(`${count} elements have ${indices} entities. Export the file again.`);
    for (let element = 0; element < indices; element++) {
      const index = this.integer();
      if (found) this.entity(tag, found.kind.dimension, index).members.push(first + element);
    }
    if (version < 4) this.skip(2 * this.count("pair"));
  }

  /** Old versions give each element a line of its nodes' places on the geometry. */
  private skipParameters(): void {
    this.integer();
    for (let lines = this.count("parameter"); lines > 0; lines--) {
      this.scanner.needWord("a line of parameters");
      this.scanner.skipLine();
    }
  }

  private entity(tag: string, dimension: number, index: number): ElementSet {
    const key = `${tag} ${dimension} ${index}`;
    const label =
      dimension === 2 ? { name: String(index + 1), number: index + 1 } : { name: `domain ${index}` };
    const set = this.entities.get(key) ?? { ...label, members: [], automatic: true };
    this.entities.set(key, set);
    return set;
  }

  private readSelection(): void {
    this.integer();
    const [name, tag, dimension] = [this.text(), this.text(), this.integer()];
    const indices = new Set(Array.from({ length: this.count("entity", "entities") }, () => this.integer()));
    const members = [...indices].flatMap(
      (index) => this.entities.get(`${tag} ${dimension} ${index}`)?.members ?? [],
    );
    this.elements.sets.push({ name, members });
  }
}
