import { InputError } from "../base/errors.js";
import { decodeText, printable } from "../base/text.js";
import { foreignByExtension, foreignByOpening } from "./foreign.js";
import { type FileMesh, type Reader, resolveBeside, type Writer } from "./formats/format.js";
import type { Mesh } from "./mesh.js";

/** Each format's code loads when a file of it is first met. */
const WRITTEN = {
  stl: () => import("./formats/stl.js"),
  obj: () => import("./formats/obj.js"),
  ply: () => import("./formats/ply.js"),
  off: () => import("./formats/off.js"),
  gmsh: () => import("./formats/gmsh.js"),
  nastran: () => import("./formats/nastran.js"),
} satisfies Record<string, () => Promise<Writer>>;

const FORMATS = {
  ...WRITTEN,
  vtk: () => import("./formats/vtk.js"),
  vtu: () => import("./formats/vtu.js"),
  unv: () => import("./formats/unv.js"),
  abaqus: () => import("./formats/abaqus.js"),
  comsol: () => import("./formats/mphtxt.js"),
  "3mf": () => import("./formats/3mf.js"),
  gltf: () => import("./formats/gltf.js"),
} satisfies Record<string, () => Promise<Reader>>;

type FormatName = keyof typeof FORMATS;

const EXTENSIONS = new Map<string, FormatName>(
  Object.entries({
    stl: "stl",
    obj: "obj",
    ply: "ply",
    off: "off",
    msh: "gmsh",
    bdf: "nastran",
    nas: "nastran",
    vtk: "vtk",
    vtu: "vtu",
    vtp: "vtu",
    unv: "unv",
    uff: "unv",
    inp: "abaqus",
    mphtxt: "comsol",
    "3mf": "3mf",
    gltf: "gltf",
    glb: "gltf",
  } as const),
);

/** Openings that settle the format, whatever the file is called. */
const SIGNATURES: [RegExp, FormatName][] = [
  [/^\s*ply\s/i, "ply"],
  [/^\s*\$MeshFormat/, "gmsh"],
  [/^\s*(ST)?C?N?OFF\s/, "off"],
  [/^\s*#\s*vtk DataFile/i, "vtk"],
  [/^\s*(<[?!][^>]*>\s*)*<VTKFile/, "vtu"],
  [/^glTF/, "gltf"],
];

/** Marks that suggest the format of a file whose extension is unknown. */
const HINTS: [RegExp, FormatName][] = [
  [/^\s*solid/i, "stl"],
  [/^v\s+[-+.\d]/m, "obj"],
  [/^\s*-1\s+\d+[ \t]*[\r\n]/, "unv"],
  [/^\*(HEADING|NODE|PART)\b/im, "abaqus"],
  [/^\s*4 Mesh\b/m, "comsol"],
  [/^\s*\{[\s\S]*"(asset|accessors)"\s*:/, "gltf"],
  [/^(GRID[*,\s]|BEGIN BULK|CEND|SOL\s|\$)/im, "nastran"],
];

const SAMPLE_BYTES = 4096;
const LINES_A_CHUNK = 20_000;

const dotted = (formats: object): string[] =>
  [...EXTENSIONS].filter(([, format]) => format in formats).map(([extension]) => `.${extension}`);

export const MESH_EXTENSIONS = dotted(FORMATS);

function extensionOf(name: string): string {
  return /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? "";
}

/** The format of a file, by its opening and its name. One that is known to be something else is refused, with the cure. */
export async function formatOf(bytes: Uint8Array, name: string): Promise<FormatName | undefined> {
  const named = EXTENSIONS.get(extensionOf(name));
  // The header of a binary STL file may say anything.
  if ((named ?? "stl") === "stl" && (await FORMATS.stl()).hasBinaryLength(bytes)) return "stl";
  const head = decodeText(bytes.subarray(0, SAMPLE_BYTES));
  const match = (table: [RegExp, FormatName][]): FormatName | undefined =>
    table.find(([pattern]) => pattern.test(head))?.[1];
  const refusal = (reason: string): InputError => new InputError(`${printable(name, 400)}: ${reason}`);
  const otherKind = foreignByExtension(extensionOf(name));
  const isZip = head.startsWith("PK\u0003\u0004");
  if (isZip && (named === "3mf" || /3D\/[^/]*\.model/.test(head))) return "3mf";
  if (isZip || (bytes[0] === 0x1f && bytes[1] === 0x8b))
    throw refusal(otherKind ?? "the file is compressed. Unpack it first.");
  if (head.trim() === "" && bytes.length <= SAMPLE_BYTES)
    throw refusal("the file is empty. Copy or export it again.");
  const signed = match(SIGNATURES);
  const foreign = signed ? undefined : foreignByOpening(head);
  if (foreign) throw refusal(foreign);
  // Binary data may show any mark by chance.
  const found = signed ?? named ?? (otherKind && head.includes("\0") ? undefined : match(HINTS));
  if (!found && otherKind) throw refusal(otherKind);
  return found;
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
  const found = await formatOf(bytes, name);
  if (!found)
    throw new InputError(
      `${label}: this is not a mesh format that can be read. Convert it to one of ${MESH_EXTENSIONS.join(" ")}.`,
    );
  const reader: Reader = await FORMATS[found]();
  return reader.read(bytes, label, readBeside);
}

/** The format that the extension of `name` asks for. */
export async function formatToWrite(name: string, { binary = false } = {}): Promise<Writer> {
  const label = printable(name, 400);
  const found = EXTENSIONS.get(extensionOf(name));
  if (!found || !(found in WRITTEN))
    throw new InputError(`${label}: the name must end in one of ${dotted(WRITTEN).join(" ")}.`);
  const format: Writer = await WRITTEN[found as keyof typeof WRITTEN]();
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
