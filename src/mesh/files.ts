import { InputError } from "../base/errors.js";
import { decodeText, printable } from "../base/text.js";
import { type FileMesh, type Format, resolveBeside } from "./formats/format.js";
import type { Mesh } from "./mesh.js";

const FORMATS = {
  stl: () => import("./formats/stl.js"),
  obj: () => import("./formats/obj.js"),
  ply: () => import("./formats/ply.js"),
  off: () => import("./formats/off.js"),
  gmsh: () => import("./formats/gmsh.js"),
  nastran: () => import("./formats/nastran.js"),
} satisfies Record<string, () => Promise<Format>>;

type FormatName = keyof typeof FORMATS;

const EXTENSIONS = new Map<string, FormatName>([
  ["stl", "stl"],
  ["obj", "obj"],
  ["ply", "ply"],
  ["off", "off"],
  ["msh", "gmsh"],
  ["bdf", "nastran"],
  ["nas", "nastran"],
]);

/** Openings that settle the format, whatever the file is called. */
const SIGNATURES: [RegExp, FormatName][] = [
  [/^\s*ply\s/i, "ply"],
  [/^\s*\$MeshFormat/, "gmsh"],
  [/^\s*(ST)?C?N?OFF\s/, "off"],
];

/** Marks that suggest the format of a file whose extension is unknown. */
const HINTS: [RegExp, FormatName][] = [
  [/^\s*solid/i, "stl"],
  [/^v\s+[-+.\d]/m, "obj"],
  [/^(GRID[*,\s]|BEGIN BULK|CEND|SOL\s|\$)/im, "nastran"],
];

const MISTAKES: [RegExp, string][] = [
  [/^\s*$/, "the file is empty. Copy or export it again."],
  [/^version https:\/\/git-lfs/, "this is a Git LFS pointer, not the mesh. Run git lfs pull."],
  [/^\s*<(!doctype html|html)/i, "this is a web page, not a mesh. Download the raw file."],
  [/^\s*ISO-10303/, "this is a STEP model, not a mesh. Mesh it first: gmsh -2 FILE -o NEW.msh"],
];

const SAMPLE_BYTES = 4096;
const LINES_A_CHUNK = 20_000;

export const MESH_EXTENSIONS = [...EXTENSIONS.keys()].map((extension) => `.${extension}`);

function formatByName(name: string): FormatName | undefined {
  return EXTENSIONS.get(/\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? "");
}

export interface ReadOptions {
  /** Reads a file that the mesh's own refers to, such as a Nastran INCLUDE. Its path is of the same kind as `name`. */
  readFile?: (path: string) => Promise<Uint8Array>;
}

/** The mesh in a file's bytes, as it is there: not scaled and not repaired. `name` gives the format, and heads messages. */
export async function readMesh(
  bytes: Uint8Array,
  name: string,
  { readFile }: ReadOptions = {},
): Promise<FileMesh> {
  const label = printable(name, 400);
  const readBeside = async (path: string): Promise<Uint8Array> => {
    // A file from elsewhere must not make the program fetch an address or open a network share.
    if (readFile && !/^(\/\/|[a-z][\w+.-]+:)/i.test(path)) return readFile(resolveBeside(name, path));
    throw new InputError(`${label}: it needs the file "${printable(path, 200)}", which is not at hand.`);
  };
  const format = formatByName(name);
  const head = decodeText(bytes.subarray(0, SAMPLE_BYTES));
  const match = <T>(table: [RegExp, T][]): T | undefined =>
    table.find(([pattern]) => pattern.test(head))?.[1];
  if (format === "stl" || format === undefined) {
    // The header of a binary STL file may say anything.
    const stl = await FORMATS.stl();
    if (stl.hasBinaryLength(bytes)) return stl.read(bytes, label);
  }
  const packed = (bytes[0] === 0x1f && bytes[1] === 0x8b) || head.startsWith("PK\u0003\u0004");
  const mistake = packed ? "the file is compressed. Unpack it first." : match(MISTAKES);
  if (mistake && (head.trim() !== "" || bytes.length <= SAMPLE_BYTES))
    throw new InputError(`${label}: ${mistake}`);
  const found = match(SIGNATURES) ?? format ?? match(HINTS);
  if (!found)
    throw new InputError(
      `${label}: this is not a mesh format that can be read. Convert it to one of ${MESH_EXTENSIONS.join(" ")}.`,
    );
  const reader: Format = await FORMATS[found]();
  return reader.read(bytes, label, readBeside);
}

/** The format that the extension of `name` asks for. */
export async function formatToWrite(name: string, { binary = false } = {}): Promise<Format> {
  const label = printable(name, 400);
  const found = formatByName(name);
  if (!found) throw new InputError(`${label}: the name must end in one of ${MESH_EXTENSIONS.join(" ")}.`);
  const format: Format = await FORMATS[found]();
  if (binary && !format.writeBinary)
    throw new InputError(`${label}: only .stl and .ply are written in binary.`);
  return format;
}

/** The file for `name`, piece by piece. */
export async function writeMesh(mesh: Mesh, name: string, { binary = false } = {}): Promise<Uint8Array[]> {
  const format = await formatToWrite(name, { binary });
  if (binary && format.writeBinary) return [format.writeBinary(mesh)];
  const chunks: Uint8Array[] = [];
  const lines: string[] = [];
  const flush = (): number => chunks.push(new TextEncoder().encode(lines.splice(0).join("")));
  for (const line of format.write(mesh)) if (lines.push(`${line}\n`) === LINES_A_CHUNK) flush();
  flush();
  return chunks;
}
