// VTK's XML files of unstructured grids (.vtu) and of polygons (.vtp). Their arrays may be text, base 64 or appended,
// and compressed with zlib.
import { narrowText, printable } from "../../base/text.js";
import { BinaryReader, type Scalar, SIZES } from "./binary.js";
import { type ByteStream, base64Stream, inflateInto, MOST_COMPRESSION, rawStream } from "./byte-streams.js";
import type { FileMesh } from "./format.js";
import { Scanner } from "./scanner.js";
import {
  buildPieces,
  type CellBlock,
  EXTRACT_SURFACE,
  groupArray,
  type Piece,
  POLY_LINE,
  POLY_VERTEX,
  POLYGON,
  STRIP,
} from "./vtk-cells.js";
import { type Tag, tagsOf } from "./xml.js";

const [OPEN, UNDERSCORE] = [60, 95];
const MOST_BYTES = 2 ** 31 - 1;
/** The lists of polygonal data, in the order of their cell data, and their types of cell. */
const LISTS = { Verts: POLY_VERTEX, Lines: POLY_LINE, Polys: POLYGON, Strips: STRIP };

export function read(bytes: Uint8Array, name: string): FileMesh {
  return new VtuReader(new Scanner(narrowText(bytes), name)).read();
}

interface DataArray {
  name: string;
  tag: Tag;
  /** The name of the tag that holds it. */
  section: string;
}

class VtuReader {
  private root = new Map<string, string>();
  private appended?: { start: number; encoding?: string };
  private readonly pieces = new Map<Tag, DataArray[]>();
  private readonly fields: DataArray[] = [];

  constructor(private readonly scanner: Scanner) {}

  read(): FileMesh {
    const { scanner } = this;
    for (const tag of tagsOf(scanner)) {
      if (!tag.parent) this.readRoot(tag);
      if (tag.name === "Piece") this.pieces.set(tag, []);
      if (tag.name === "DataArray" && tag.parent?.parent) {
        const array = { name: tag.attributes.get("Name") ?? "", tag, section: tag.parent.name };
        (array.section === "FieldData" ? this.fields : this.pieces.get(tag.parent.parent))?.push(array);
      }
      if (tag.name !== "AppendedData") continue;
      this.appended = {
        start: scanner.bytes.indexOf(UNDERSCORE, tag.end) + 1 || scanner.bytes.length,
        encoding: tag.attributes.get("encoding"),
      };
      break;
    }
    return buildPieces(
      scanner,
      Array.from(this.pieces, ([tag, arrays]) => this.pieceOf(tag, arrays)),
      this.groupNames(),
    );
  }

  private readRoot({ name, attributes, at }: Tag): void {
    const type = attributes.get("type") ?? name;
    if (name !== "VTKFile" || !["UnstructuredGrid", "PolyData"].includes(type))
      throw this.scanner.error(
        `a data set of the kind "${printable(type, 30)}" is not supported. ${EXTRACT_SURFACE}`,
        at,
      );
    const compressor = attributes.get("compressor") || "ZLib";
    if (!compressor.includes("ZLib"))
      throw this.scanner.error(
        `${printable(compressor, 30)} is not supported. Save the file with zlib, or with no compression.`,
        at,
      );
    this.root = attributes;
  }

  private pieceOf(piece: Tag, arrays: DataArray[]): Piece {
    const values = (section: string, name?: string, expected?: number): Float64Array => {
      const array = arrays.find(
        (each) => each.section === section && (name === undefined || each.name === name),
      );
      const found = array ? this.valuesOf(array) : new Float64Array(0);
      if (expected === undefined || found.length === expected) return found;
      throw this.scanner.error(
        `the ${name ?? "coordinates"} of <${section}> should be ${expected} numbers, but are ${found.length}. Export the file again.`,
        array?.tag.at ?? piece.at,
      );
    };
    const countOf = (section: string): number => Number(piece.attributes.get(`NumberOf${section}`) ?? 0);
    const blocks = Object.entries({ Cells: undefined, ...LISTS })
      .filter(([section]) => countOf(section) !== 0)
      .map(([section, type]): CellBlock => {
        const ends = values(section, "offsets", countOf(section));
        const offsets = new Float64Array(ends.length + 1);
        offsets.set(ends, 1);
        return {
          offsets,
          connectivity: values(section, "connectivity", ends.at(-1)),
          types: type ?? values(section, "types"),
        };
      });
    const cellData = arrays.filter(
      (array) =>
        array.section === "CellData" &&
        isNumeric(array) &&
        Number(array.tag.attributes.get("NumberOfComponents") || 1) === 1,
    );
    return {
      points: values("Points", undefined, 3 * countOf("Points")),
      blocks,
      groups: groupArray(cellData, (array) => this.valuesOf(array)),
    };
  }

  /** A mesh that came from Gmsh may name each physical group by a field of its number and its dimension. */
  private groupNames(): Map<string, string> {
    const pairs = this.fields
      .filter(isNumeric)
      .map((array) => ({ name: array.name, values: this.valuesOf(array) }));
    return new Map(
      pairs
        .filter(({ values }) => values.length === 2)
        .map(({ name, values }) => [`${values[1]} ${values[0]}`, name]),
    );
  }

  private valuesOf(array: DataArray): Float64Array {
    const { scanner } = this;
    const { attributes, at, end } = array.tag;
    const format = attributes.get("format") ?? "ascii";
    const isEmpty = scanner.bytes[end - 2] === 47;
    if (format === "ascii") return isEmpty ? new Float64Array(0) : this.textValues(array.tag);
    const type = (attributes.get("type") ?? "").toLowerCase() as Scalar;
    const bytes = isNumeric(array) ? this.unpack(this.streamOf(array.tag, format)) : undefined;
    if (!bytes)
      throw scanner.error(
        `the data of the array "${printable(array.name, 40)}" is damaged or truncated: copy or export the file again.`,
        at,
      );
    return this.decode(bytes, type);
  }

  private textValues({ end }: Tag): Float64Array {
    const { bytes, name } = this.scanner;
    // A scanner that ends with the text keeps the lines of the whole file.
    const text = new Scanner(bytes.subarray(0, Math.max(end, bytes.indexOf(OPEN, end))), name);
    let count = 0;
    for (text.at = end; text.seekWord(); text.skipWord()) count++;
    text.at = end;
    return text.numbers(count);
  }

  private streamOf({ attributes, end }: Tag, format: string): ByteStream {
    const { appended } = this;
    const { bytes } = this.scanner;
    if (format !== "appended") return base64Stream(bytes, end);
    const offset = Number(attributes.get("offset"));
    if (!appended || !(Number.isInteger(offset) && offset >= 0)) return () => undefined;
    return (appended.encoding === "base64" ? base64Stream : rawStream)(bytes, appended.start + offset);
  }

  private decode(bytes: Uint8Array, type: Scalar): Float64Array {
    const reader = new BinaryReader(
      new Scanner(bytes, this.scanner.name),
      this.root.get("byte_order") !== "BigEndian",
    );
    return reader.readArray(type, Math.floor(bytes.length / SIZES[type]));
  }

  /** Plain data follows its length. Compressed data follows its number of blocks, their two sizes, and each one's length. */
  private unpack(stream: ByteStream): Uint8Array | undefined {
    const type = this.root.get("header_type") === "UInt64" ? "uint64" : "uint32";
    const header = (count: number): number[] =>
      Array.from(this.decode(stream(count * SIZES[type]) ?? new Uint8Array(0), type));
    if (!this.root.get("compressor")) return stream(header(1)[0]);
    const [count, size, last] = header(3);
    const lengths = header(count);
    const total = count === 0 ? 0 : (count - 1) * size + (last || size);
    const packed = stream(lengths.reduce((sum, length) => sum + length, 0));
    if (
      !packed ||
      lengths.length !== count ||
      !(total <= Math.min(MOST_BYTES, MOST_COMPRESSION * packed.length))
    )
      return undefined;
    const bytes = new Uint8Array(total);
    const blocks = rawStream(packed, 0);
    return lengths.every((length, i) =>
      inflateInto(blocks(length) as Uint8Array, bytes.subarray(i * size, (i + 1) * size)),
    )
      ? bytes
      : undefined;
  }
}

function isNumeric({ tag }: DataArray): boolean {
  return Object.hasOwn(SIZES, (tag.attributes.get("type") ?? "").toLowerCase());
}
