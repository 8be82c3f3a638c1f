import { narrowText, printable } from "../../base/text.js";
import { BinaryReader } from "./binary.js";
import type { FileMesh } from "./format.js";
import { GmshModel } from "./gmsh-model.js";
import { type ElementType, MOST_NODES } from "./gmsh-types.js";
import { CUT_SHORT, Scanner } from "./scanner.js";

export { write } from "./gmsh-writer.js";
export const keepsCurves = true;

const DOLLAR = 36;
const SAVE_AGAIN = "Save it as version 4.1 or 2.2: gmsh FILE -save -format msh41 -o NEW.msh";

export function read(bytes: Uint8Array, name: string): FileMesh {
  return new GmshReader(new Scanner(narrowText(bytes), name)).read();
}

/** An entity of version 4.1. A partition's piece has the number of the entity that it was cut from. */
interface Entity {
  entity: number;
  physicals: number[];
  /** A border between partitions, which is no part of the model. */
  artificial: boolean;
}

class GmshReader {
  private readonly model: GmshModel;
  private binary?: BinaryReader;
  private version = 0;
  private sizeType: "uint32" | "uint64" = "uint64";
  private readonly entities = new Map<string, Entity>();
  private readonly nodes = new Float64Array(MOST_NODES);
  private readonly previous = new Float64Array(8);

  constructor(private readonly scanner: Scanner) {
    this.model = new GmshModel(scanner);
  }

  read(): FileMesh {
    const { scanner } = this;
    while (scanner.seekWord()) {
      const start = scanner.at;
      const word = scanner.word();
      if (this.version === 0 && !/^\$(MeshFormat|Comments?)$/i.test(word)) {
        throw scanner.error(
          `a Gmsh file begins with $MeshFormat, but this has "${printable(word, 20)}". ${SAVE_AGAIN}`,
          start,
        );
      }
      if (!word.startsWith("$")) {
        scanner.at = start;
        throw scanner.unexpected("a section such as $Nodes");
      }
      scanner.skipLine();
      const end = `$End${printable(word.slice(1), 30)}`;
      if (this.readSection(word.toLowerCase())) {
        scanner.needWord(end);
        if (!scanner.accept(end.toLowerCase())) throw scanner.unexpected(end);
      } else this.skipTo(end);
    }
    return this.model.finish();
  }

  private readSection(name: string): boolean {
    const old = this.version < 3;
    if (name === "$meshformat") this.readFormat();
    else if (name === "$physicalnames") this.readNames();
    else if (name === "$entities" && !old) this.readEntities(false);
    else if (name === "$partitionedentities") this.readEntities(true);
    else if (name === "$parametricnodes") this.readOldNodes(true);
    else if (name === "$nodes" && old) this.readOldNodes(false);
    else if (name === "$nodes") this.readNodes();
    else if (name === "$elements" && old) this.readOldElements();
    else if (name === "$elements") this.readElements();
    else return false;
    return true;
  }

  private skipTo(end: string): void {
    const { scanner } = this;
    const keyword = end.toLowerCase();
    for (
      let at = scanner.bytes.indexOf(DOLLAR, scanner.at);
      at >= 0;
      at = scanner.bytes.indexOf(DOLLAR, at + 1)
    ) {
      scanner.at = at;
      if (scanner.accept(keyword)) return;
    }
    throw scanner.error(`the file ends before ${end}. ${CUT_SHORT}`, scanner.bytes.length);
  }

  private textInteger(): number {
    return this.scanner.nextInteger("a whole number");
  }

  private int(): number {
    return this.binary ? this.binary.read("int32") : this.textInteger();
  }

  private size(): number {
    return this.binary ? this.binary.read(this.sizeType) : this.textInteger();
  }

  /** A count, which must be one that the file can hold. */
  private checked(count: number, noun: string): number {
    this.scanner.checkPromise(count, 2, noun);
    return count;
  }

  private skipReals(count: number): void {
    if (this.binary) this.binary.skip(8 * count);
    else for (let i = 0; i < count && this.scanner.seekWord(); i++) this.scanner.skipWord();
  }

  private readVertex(): number {
    const { binary, model } = this;
    if (binary)
      return model.builder.addVertex(
        binary.coordinate("float64"),
        binary.coordinate("float64"),
        binary.coordinate("float64"),
      );
    this.scanner.needWord("a node");
    return model.builder.scanVertex();
  }

  private readFormat(): void {
    const { scanner } = this;
    scanner.needWord("the version");
    const version = scanner.word();
    this.version = Number(version.replace(",", "."));
    if (!(this.version === 4.1 || (this.version >= 2 && this.version < 3))) {
      throw scanner.error(`Gmsh format "${printable(version, 20)}" is not supported. ${SAVE_AGAIN}`);
    }
    const isBinary = this.textInteger() === 1;
    this.sizeType = this.textInteger() === 4 ? "uint32" : "uint64";
    if (!isBinary) return;
    scanner.skipLine();
    this.binary = new BinaryReader(scanner, scanner.bytes[scanner.at] === 1);
    if (this.int() !== 1)
      throw scanner.error("the byte-order mark of the binary data is damaged. Save the mesh again.");
  }

  private readNames(): void {
    const { scanner } = this;
    for (let left = this.checked(this.textInteger(), "name"); left > 0; left--) {
      const dimension = this.version === 2 ? 2 : this.textInteger();
      const number = this.textInteger();
      this.model.names[dimension]?.set(number, scanner.groupName().replace(/^"(.*)"$/s, "$1"));
    }
  }

  private readTags(): number[] {
    return Array.from({ length: this.checked(this.size(), "tag") }, () => Math.abs(this.int()));
  }

  private readEntities(partitioned: boolean): void {
    if (partitioned) {
      this.size();
      for (let ghosts = 2 * this.checked(this.size(), "ghost"); ghosts > 0; ghosts--) this.int();
    }
    const counts = [0, 1, 2, 3].map(() => this.checked(this.size(), "part"));
    counts.forEach((count, dimension) => {
      for (let i = 0; i < count; i++) {
        const tag = this.int();
        const [parentDimension, entity] = partitioned
          ? [this.int(), this.int(), this.readTags()]
          : [dimension, tag];
        this.skipReals(dimension === 0 ? 3 : 6);
        const physicals = this.readTags();
        if (dimension > 0) this.readTags();
        this.entities.set(`${dimension} ${tag}`, {
          entity,
          physicals,
          artificial: parentDimension > dimension,
        });
      }
    });
  }

  /** The number of blocks, from the four numbers that open a section of version 4.1. */
  private readBlockCount(noun: string): number {
    const blocks = this.checked(this.size(), "block");
    this.checked(this.size(), noun);
    this.size();
    this.size();
    return blocks;
  }

  private readNodes(): void {
    const { model } = this;
    for (let blocks = this.readBlockCount("node"); blocks > 0; blocks--) {
      const [dimension, , parametric] = [this.int(), this.int(), this.int()];
      const count = this.checked(this.size(), "node");
      for (let i = 0; i < count; i++) model.nameNode(this.size(), model.builder.vertexCount + i);
      for (let i = 0; i < count; i++) {
        this.readVertex();
        if (parametric) this.skipReals(dimension);
      }
    }
  }

  private readElements(): void {
    const { model, nodes } = this;
    for (let blocks = this.readBlockCount("element"); blocks > 0; blocks--) {
      const [dimension, tag] = [this.int(), this.int()];
      const type = model.elementType(this.int());
      const {
        entity = tag,
        physicals = [],
        artificial = false,
      } = this.entities.get(`${dimension} ${tag}`) ?? {};
      const part = model.part({ dimension: type.dimension, entity, physicals });
      for (let left = this.checked(this.size(), "element"); left > 0; left--) {
        this.size();
        for (let node = 0; node < type.nodes; node++) nodes[node] = this.size();
        if (!artificial) model.addElement(type, nodes, part);
      }
    }
  }

  private readOldCount(noun: string): number {
    const count = this.checked(this.textInteger(), noun);
    this.scanner.skipLine();
    return count;
  }

  private readOldNodes(parametric: boolean): void {
    for (let left = this.readOldCount("node"); left > 0; left--) {
      this.model.nameNode(this.int(), this.readVertex());
      if (!parametric) continue;
      const [dimension] = [this.int(), this.int()];
      this.skipReals(dimension % 3);
    }
  }

  /** Version 2 writes an element once for each of its physical groups, one copy after the other. */
  private readOldElements(): void {
    const { model, nodes, binary } = this;
    const last = { type: undefined as ElementType | undefined, physical: 0, entity: 0, part: 0 };
    for (let left = this.readOldCount("element"); left > 0; ) {
      const [code, run, tagCount] = binary ? [this.int(), this.int(), this.int()] : [this.int(), 1, 0];
      const type = model.elementType(binary ? code : this.int());
      const tags = this.checked(binary ? tagCount : this.int(), "tag");
      if (run < 1 || run > left)
        throw this.scanner.error(`a block of ${run} elements does not fit the header. Save the mesh again.`);
      for (let i = 0; i < run; i++, left--) {
        if (binary) this.int();
        const physical = tags > 0 ? Math.abs(this.int()) : 0;
        const entity = tags > 1 ? this.int() : 0;
        for (let tag = 2; tag < tags; tag++) this.int();
        const sameEntity = type === last.type && entity === last.entity;
        if (this.readOldNodeTags(type) && sameEntity && physical !== last.physical && type.dimension > 1) {
          model.extendLast(type.dimension, physical);
          continue;
        }
        if (!sameEntity || physical !== last.physical) {
          const part = model.part({
            dimension: type.dimension,
            entity,
            physicals: physical ? [physical] : [],
          });
          Object.assign(last, { type, physical, entity, part });
        }
        model.addElement(type, nodes, last.part);
      }
    }
  }

  /** Returns whether the corners are those of the element before, in any order: a group may reverse them. */
  private readOldNodeTags({ nodes: count, corners }: ElementType): boolean {
    const { nodes, previous } = this;
    for (let corner = 0; corner < 8; corner++) previous[corner] = corner < corners ? nodes[corner] : -1;
    let same = true;
    for (let node = 0; node < count; node++) {
      nodes[node] = this.int();
      same &&= node >= corners || previous.includes(nodes[node]);
    }
    return same;
  }
}
