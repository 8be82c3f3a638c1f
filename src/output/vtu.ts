// VTK's XML formats: an unstructured grid (.vtu), and a collection of them (.pvd).
import { bytesOf, type Chunks } from "./chunks.js";

const TYPES = {
  Float64Array: "Float64",
  Float32Array: "Float32",
  Int32Array: "Int32",
  Uint32Array: "UInt32",
  Uint8Array: "UInt8",
};

type Numbers = Float64Array | Float32Array | Int32Array | Uint32Array | Uint8Array;

/** Arrays by name. Each is made only when its turn comes. */
export type NamedArrays = Iterable<[name: string, values: Numbers]>;

/** VTK's numbers for a vertex, a line, a triangle, a quadrilateral and a cubic Lagrange triangle, by their points. */
const CELL_TYPES: Record<number, number> = { 1: 1, 2: 3, 3: 5, 4: 9, 10: 69 };

export interface Grid {
  points: Float64Array;
  /** The corners of all cells in a row, and where each cell ends there. A cell has one to four, or ten. */
  corners: Uint32Array;
  ends: Int32Array | Uint32Array;
  /** Single numbers that describe the whole file. */
  facts: [name: string, value: number][];
  pointData?: NamedArrays;
  cellData?: NamedArrays;
}

/** Characters that XML cannot hold even as references become U+FFFD. */
function attribute(text: string): string {
  return text
    .replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[<>&"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

const DIGITS = new TextEncoder().encode("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const PADDING = 0x3d;

/** As bytes, since btoa takes and gives strings, which end at 512 MiB. */
function base64(bytes: Uint8Array): Uint8Array {
  const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let from = 0, to = 0; from < bytes.length; from += 3) {
    const bits = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
    for (let shift = 18; shift >= 0; shift -= 6) text[to++] = DIGITS[(bits >> shift) & 63];
  }
  return text.fill(PADDING, Math.ceil((4 * bytes.length) / 3));
}

function* dataArray(name: string, values: Numbers, components = 1): Chunks {
  const counted = new Uint8Array(8 + values.byteLength);
  new DataView(counted.buffer).setBigUint64(0, BigInt(values.byteLength), true);
  counted.set(bytesOf(values), 8);
  const width = components > 1 ? ` NumberOfComponents="${components}"` : "";
  yield `<DataArray type="${TYPES[values[Symbol.toStringTag]]}" Name="${attribute(name)}"${width} format="binary">`;
  yield base64(counted);
  yield "</DataArray>\n";
}

function* section(tag: string, arrays: NamedArrays = []): Chunks {
  yield `<${tag}>\n`;
  for (const [name, values] of arrays) yield* dataArray(name, values);
  yield `</${tag}>\n`;
}

function opening(type: string): string {
  return `<?xml version="1.0" encoding="UTF-8"?>
<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n<${type}>\n`;
}

export function* vtuChunks({ points, corners, ends, facts, pointData, cellData }: Grid): Chunks {
  yield `${opening("UnstructuredGrid")}<FieldData>\n`;
  for (const [name, value] of facts)
    yield `<DataArray type="Float64" Name="${attribute(name)}" NumberOfTuples="1" format="ascii">${value}</DataArray>\n`;
  yield `</FieldData>\n<Piece NumberOfPoints="${points.length / 3}" NumberOfCells="${ends.length}">\n<Points>\n`;
  yield* dataArray("points", points, 3);
  yield "</Points>\n";
  const types = new Uint8Array(ends.length).map(
    (_, cell) => CELL_TYPES[ends[cell] - (cell && ends[cell - 1])],
  );
  yield* section("Cells", Object.entries({ connectivity: corners, offsets: ends, types }));
  yield* section("PointData", pointData);
  yield* section("CellData", cellData);
  yield "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
}

/** ParaView steps through these files as through time. */
export function* pvdChunks(steps: { time: number; file: string }[]): Chunks {
  yield opening("Collection");
  for (const { time, file } of steps.toSorted((a, b) => a.time - b.time))
    yield `<DataSet timestep="${time}" part="0" file="${attribute(file)}"/>\n`;
  yield "</Collection>\n</VTKFile>\n";
}
