// Legacy VTK files, text or big-endian binary, up to version 5.1.
import { narrowText, printable } from "../../base/text.js";
import { BinaryReader, type Scalar, SIZES } from "./binary.js";
import type { FileMesh } from "./format.js";
import { Scanner } from "./scanner.js";
import {
  buildPieces,
  type CellBlock,
  EXTRACT_SURFACE,
  groupArray,
  POLY_LINE,
  POLY_VERTEX,
  POLYGON,
  STRIP,
} from "./vtk-cells.js";

const TYPES = new Map<string, Scalar>(
  Object.entries({
    char: "int8",
    signed_char: "int8",
    unsigned_char: "uint8",
    short: "int16",
    unsigned_short: "uint16",
    int: "int32",
    unsigned_int: "uint32",
    long: "int64",
    unsigned_long: "uint64",
    vtkidtype: "int32",
    float: "float32",
    double: "float64",
  } as const),
);
/** The lists of polygonal data, in the order of their cell data, and their types of cell. */
const LISTS = new Map([
  ["VERTICES", POLY_VERTEX],
  ["LINES", POLY_LINE],
  ["POLYGONS", POLYGON],
  ["TRIANGLE_STRIPS", STRIP],
]);
/** The attributes that have a fixed number of components. */
const WIDTHS = new Map([
  ["VECTORS", 3],
  ["NORMALS", 3],
  ["TENSORS", 9],
  ["TENSORS6", 6],
  ["GLOBAL_IDS", 1],
  ["PEDIGREE_IDS", 1],
]);

export function read(bytes: Uint8Array, name: string): FileMesh {
  return new VtkReader(new Scanner(narrowText(bytes), name)).read();
}

class VtkReader {
  private binary?: BinaryReader;
  private points: Float64Array = new Float64Array(0);
  private readonly blocks = new Map<string, CellBlock>();
  private readonly cellArrays: { name: string; values: Float64Array }[] = [];
  /** The number of points or cells that attributes now describe, and which of the two. */
  private described = { count: 0, cells: false };

  constructor(private readonly scanner: Scanner) {}

  read(): FileMesh {
    const { scanner } = this;
    this.readHeader();
    while (scanner.seekWord()) this.readSection();
    const blocks = ["CELLS", ...LISTS.keys()].flatMap((list) => this.blocks.get(list) ?? []);
    const groups = groupArray(this.cellArrays, ({ values }) => values);
    return buildPieces(scanner, [{ points: this.points, blocks, groups }]);
  }

  private readHeader(): void {
    const { scanner } = this;
    scanner.needWord("the header");
    if (!/^#\s*vtk/i.test(scanner.rest()))
      throw scanner.error('a VTK file begins with "# vtk DataFile Version". Export it again.', 0);
    // The title may be blank, or say anything.
    do scanner.skipLine();
    while (scanner.at < scanner.bytes.length && !this.readEncoding());
    scanner.needWord("DATASET");
    if (!scanner.accept("dataset")) throw scanner.unexpected("DATASET");
    const kind = scanner.word().toUpperCase();
    if (kind !== "POLYDATA" && kind !== "UNSTRUCTURED_GRID")
      throw scanner.error(
        `a data set of the kind "${printable(kind, 30)}" is not supported. ${EXTRACT_SURFACE}`,
      );
  }

  private readEncoding(): boolean {
    const { scanner } = this;
    const encoding = scanner.rest().toUpperCase();
    const end = scanner.at;
    const isLast = /^(ASCII|BINARY)$/.test(encoding) && scanner.seekWord() && scanner.accept("dataset");
    scanner.at = end;
    if (isLast && encoding === "BINARY") this.binary = new BinaryReader(scanner, false);
    return isLast;
  }

  private readSection(): void {
    const { scanner } = this;
    const start = scanner.at;
    const word = scanner.word().toUpperCase();
    if (word === "POINTS") {
      const count = this.count();
      this.points = this.numbers(3 * count, this.type());
    } else if (word === "CELLS" || LISTS.has(word))
      this.blocks.set(word, this.readCells(LISTS.get(word) ?? []));
    else if (word === "CELL_TYPES") {
      const types = this.numbers(this.count(), "int32");
      this.blocks.set("CELLS", { offsets: [0], connectivity: [], ...this.blocks.get("CELLS"), types });
    } else if (word === "POINT_DATA" || word === "CELL_DATA")
      this.described = { count: this.count(), cells: word === "CELL_DATA" };
    else if (word === "FIELD") this.readField();
    else if (word === "METADATA") this.skipMetadata();
    else if (!this.readAttribute(word)) {
      scanner.at = start;
      throw scanner.unexpected("a keyword such as POINTS or CELLS");
    }
  }

  private count(): number {
    const count = this.scanner.nextInteger("a count");
    if (count < 0) throw this.scanner.error(`a count cannot be ${count}. Export the file again.`);
    return count;
  }

  private type(): Scalar {
    const word = this.scanner.word().toLowerCase();
    const sized = word.replace(/^vtktype/, "");
    const type = TYPES.get(word) ?? (Object.hasOwn(SIZES, sized) ? (sized as Scalar) : undefined);
    if (type) return type;
    throw this.scanner.error(
      `an array of the type "${printable(word, 30)}" is not supported. Save the mesh without it, or as .vtu.`,
    );
  }

  /** The numbers that follow the present line. */
  private numbers(count: number, type: Scalar): Float64Array {
    const { scanner, binary } = this;
    if (!binary) return scanner.numbers(count);
    scanner.skipLine();
    return binary.readArray(type, count);
  }

  private readCells(types: CellBlock["types"]): CellBlock {
    const { scanner } = this;
    const [count, size] = [this.count(), this.count()];
    const start = scanner.at;
    if (scanner.seekWord() && scanner.accept("offsets")) {
      const offsets = this.numbers(count, this.type());
      scanner.needWord("CONNECTIVITY");
      if (!scanner.accept("connectivity")) throw scanner.unexpected("CONNECTIVITY");
      return { offsets: count > 0 ? offsets : [0], connectivity: this.numbers(size, this.type()), types };
    }
    scanner.at = start;
    // Before version 5, each cell's points follow their number.
    const list = this.numbers(size, "int32");
    const offsets = [0];
    for (let at = 0, used = 0; at < size; ) {
      const end = at + 1 + list[at];
      if (!(Number.isInteger(end) && end > at && end <= size)) break;
      for (at++; at < end; ) list[used++] = list[at++];
      offsets.push(used);
    }
    if (offsets.length !== count + 1)
      throw scanner.error(
        `the list of cells does not hold the ${count} that it promises. Export the file again.`,
        start,
      );
    return { offsets, connectivity: list, types };
  }

  private readField(): void {
    const { scanner } = this;
    scanner.word();
    for (let left = this.count(); left > 0; ) {
      scanner.needWord("an array");
      const name = scanner.word();
      if (name === "METADATA") this.skipMetadata();
      else if (left-- > 0 && name !== "NULL_ARRAY") {
        const [width, count] = [this.count(), this.count()];
        if (!this.binary && scanner.accept("string")) this.skipLines(width * count + 1);
        else this.keep(name, width, this.numbers(width * count, this.type()));
      }
    }
  }

  /** Returns whether `word` begins an attribute of the points or cells. */
  private readAttribute(word: string): boolean {
    const { scanner } = this;
    const { count } = this.described;
    const name = scanner.word();
    const fixed = WIDTHS.get(word);
    if (fixed) this.numbers(fixed * count, this.type());
    else if (word === "COLOR_SCALARS") this.numbers(this.count() * count, "uint8");
    else if (word === "LOOKUP_TABLE") this.numbers(4 * this.count(), "uint8");
    else if (word === "TEXTURE_COORDINATES") this.numbers(this.count() * count, this.type());
    else if (word === "SCALARS") {
      const type = this.type();
      const width = scanner.hasWord() ? this.count() : 1;
      const end = scanner.at;
      if (scanner.seekWord() && scanner.accept("lookup_table")) scanner.word();
      else scanner.at = end;
      this.keep(name, width, this.numbers(width * count, type));
    } else return false;
    return true;
  }

  private keep(name: string, width: number, values: Float64Array): void {
    if (this.described.cells && width === 1) this.cellArrays.push({ name, values });
  }

  private skipLines(count: number): void {
    this.scanner.checkPromise(count, 1, "line");
    for (let line = 0; line < count; line++) this.scanner.skipLine();
  }

  /** A blank line ends it. */
  private skipMetadata(): void {
    do this.scanner.skipLine();
    while (this.scanner.hasWord());
  }
}
