import { narrowText, printable } from "../../base/text.js";
import { type Mesh, panelCount } from "../mesh.js";
import { BinaryReader, type Scalar, SIZES } from "./binary.js";
import { MeshBuilder, NO_GROUP } from "./builder.js";
import { type FileMesh, panelText, vertexText } from "./format.js";
import { Scanner } from "./scanner.js";

interface Property {
  name: string;
  type: Scalar;
  /** The type of the length, if it is a list. */
  length?: Scalar;
}

interface Element {
  name: string;
  count: number;
  properties: Property[];
}

/** The values of the body, in text or binary. */
interface Values {
  integer(type: Scalar): number;
  coordinate(type: Scalar): number;
  skip(type: Scalar, count: number): void;
}

const OLD_TYPES: Record<string, Scalar> = {
  char: "int8",
  uchar: "uint8",
  short: "int16",
  ushort: "uint16",
  int: "int32",
  uint: "uint32",
  float: "float32",
  double: "float64",
};
const ENCODINGS = ["ascii", "binary_little_endian", "binary_big_endian"];
const AXES = ["x", "y", "z"];
/** What a property is to the mesh, beside the axes 0, 1 and 2. */
const [SKIPPED, CORNERS] = [-1, 3];

export function read(bytes: Uint8Array, name: string): FileMesh {
  const scanner = new Scanner(narrowText(bytes), name);
  const { encoding, elements } = readHeader(scanner);
  const roles = elements.map((element) => rolesOf(scanner, element));
  const binary = encoding !== "ascii";
  for (const { name, count, properties } of elements) {
    const least = properties.reduce((sum, { type, length }) => sum + (binary ? SIZES[length ?? type] : 1), 0);
    scanner.checkPromise(count, least, `${printable(name)} record`);
  }
  const values = binary
    ? binaryValues(new BinaryReader(scanner, encoding === ENCODINGS[1]))
    : textValues(scanner);
  const builder = new MeshBuilder(scanner);
  const group = builder.group(NO_GROUP);
  const vertices = elements.find((element) => element.name === "vertex")?.count ?? 0;
  const point = new Float64Array(3);
  elements.forEach(({ name, count, properties }, index) => {
    // A text record is a line, whatever the header says: some writers add values that they do not declare.
    const needed = binary ? properties.length : roles[index].findLastIndex((role) => role !== SKIPPED) + 1;
    const what = `a ${printable(name)} record`;
    for (let record = 0; record < count && properties.length > 0; record++) {
      if (!binary) scanner.needWord(what);
      for (let i = 0; i < needed; i++) {
        const { type, length } = properties[i];
        const role = roles[index][i];
        const size = length ? values.integer(length) : 1;
        if (role === SKIPPED) values.skip(type, size);
        else if (role !== CORNERS) point[role] = values.coordinate(type);
        else
          for (let corner = 0; corner < size; corner++)
            builder.addCheckedCorner(values.integer(type), vertices);
      }
      if (name === "vertex") builder.addVertex(point[0], point[1], point[2]);
      if (name === "face") builder.endFace(group);
      if (!binary) scanner.skipLine();
    }
  });
  if (scanner.seekWord()) {
    throw scanner.error(
      "the file holds more data than its header declares. Correct the counts, or export it again.",
    );
  }
  return builder.finish("A cloud of points or strips must first be made into a surface of faces.");
}

function readHeader(scanner: Scanner): { encoding: string; elements: Element[] } {
  scanner.needWord('"ply"');
  if (!scanner.accept("ply")) throw scanner.unexpected('"ply"');
  const onlyCr = scanner.bytes[scanner.lineEnd()] === 13 && scanner.bytes[scanner.lineEnd() + 1] !== 10;
  const elements: Element[] = [];
  let encoding: string | undefined;
  for (scanner.needWord('"format"'); !scanner.accept("end_header"); scanner.needWord('"end_header"')) {
    if (scanner.accept("format")) {
      encoding = ENCODINGS.find((known) => scanner.accept(known));
      if (!encoding) throw scanner.unexpected(ENCODINGS.join(" or "));
    } else if (scanner.accept("element")) {
      const name = scanner.word().toLowerCase();
      if (elements.some((element) => element.name === name))
        throw scanner.error("this element is declared twice. Export the file again.");
      elements.push({ name, count: scanner.integer("the number of records"), properties: [] });
    } else if (scanner.accept("property")) {
      const length = scanner.accept("list") ? readType(scanner) : undefined;
      elements
        .at(-1)
        ?.properties.push({ length, type: readType(scanner), name: scanner.word().toLowerCase() });
    } else if (!scanner.accept("comment") && !scanner.accept("obj_info") && elements.length > 0) {
      // Old exporters sign the header with a bare line, but among the elements it may be a damaged property.
      throw scanner.unexpected('"element", "property", "comment" or "end_header"');
    }
    scanner.skipLine();
  }
  if (!encoding) throw scanner.error('the header has no "format" line. Export the file again.');
  // The first byte of binary data may happen to be a line feed.
  if (onlyCr) scanner.at = scanner.lineEnd() + 1;
  else scanner.skipLine();
  return { encoding, elements };
}

function readType(scanner: Scanner): Scalar {
  for (const [old, type] of Object.entries(OLD_TYPES))
    if (scanner.accept(old) || scanner.accept(type)) return type;
  if (scanner.accept("int64") || scanner.accept("uint64")) return "uint64";
  throw scanner.unexpected("a type such as float or int");
}

function rolesOf(scanner: Scanner, { name, properties }: Element): number[] {
  const roles = properties.map((property) => {
    if (name === "vertex" && !property.length) return AXES.indexOf(property.name);
    return name === "face" && property.length && /^vertex_ind(ex|ices)$/.test(property.name)
      ? CORNERS
      : SKIPPED;
  });
  const needed = name === "vertex" ? [0, 1, 2] : name === "face" ? [CORNERS] : [];
  const missing = needed.find((role) => !roles.includes(role));
  if (missing === undefined) return roles;
  throw scanner.error(
    `the header gives a ${name} no "${AXES[missing] ?? "vertex_indices"}". Export the file again.`,
    scanner.at - 1,
  );
}

function binaryValues(reader: BinaryReader): Values {
  return {
    integer: (type) => reader.read(type),
    coordinate: (type) => reader.coordinate(type),
    skip: (type, count) => reader.skip(SIZES[type] * count),
  };
}

function textValues(scanner: Scanner): Values {
  return {
    integer: () => scanner.integer("a whole number"),
    coordinate: () => scanner.coordinate(),
    skip(_, count) {
      for (let i = 0; i < count && scanner.hasWord(); i++) scanner.skipWord();
    },
  };
}

function header(mesh: Mesh, encoding: string): string {
  return [
    `ply\nformat ${encoding} 1.0\nelement vertex ${mesh.vertices.length / 3}`,
    ...AXES.map((axis) => `property double ${axis}`),
    `element face ${panelCount(mesh)}\nproperty list uchar int vertex_indices\nend_header`,
  ].join("\n");
}

export function* write(mesh: Mesh): Iterable<string> {
  yield header(mesh, ENCODINGS[0]);
  for (let vertex = 0; vertex < mesh.vertices.length / 3; vertex++) yield vertexText(mesh, vertex);
  for (let panel = 0; panel < panelCount(mesh); panel++) yield `3 ${panelText(mesh, panel, 0)}`;
}

export function writeBinary(mesh: Mesh): Uint8Array {
  const head = new TextEncoder().encode(`${header(mesh, ENCODINGS[1])}\n`);
  const bytes = new Uint8Array(head.length + 8 * mesh.vertices.length + 13 * panelCount(mesh));
  const view = new DataView(bytes.buffer);
  bytes.set(head);
  let at = head.length;
  for (let i = 0; i < mesh.vertices.length; i++, at += 8) view.setFloat64(at, mesh.vertices[i], true);
  for (let side = 0; side < mesh.triangles.length; side++, at += 4) {
    if (side % 3 === 0) bytes[at++] = 3;
    view.setInt32(at, mesh.triangles[side], true);
  }
  return bytes;
}

export const losesGroups = true;
