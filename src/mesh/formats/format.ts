import type { Materials } from "../materials.js";
import type { Mesh } from "../mesh.js";
import type { Unit } from "../units.js";

/** A mesh as its file has it, with what the reader left out or assumed. */
export interface FileMesh extends Mesh {
  warnings: string[];
  /** The unit of the coordinates, where the file states one. */
  units?: Unit;
  materials?: Materials;
}

/** Gives the bytes of a file that a mesh file refers to, by its path from that file's folder. Rejects with an InputError. */
export type ReadBeside = (path: string) => Promise<Uint8Array>;

/** The path of the file that `file` calls `name`. */
export function resolveBeside(file: string, name: string): string {
  const path = name.replaceAll("\\", "/");
  return /^(\/|[a-z]:\/)/i.test(path) ? path : file.replace(/[^/\\]*$/, "") + path;
}

/** What the module of every format exports. `name` is for messages. */
export interface Reader {
  read(bytes: Uint8Array, name: string, readBeside: ReadBeside): FileMesh | Promise<FileMesh>;
}

/** What the module of a format that can be written exports too. */
export interface Writer {
  /** The lines of the text form. */
  write(mesh: Mesh): Iterable<string>;
  /** No binary form keeps groups. */
  writeBinary?(mesh: Mesh): Uint8Array;
  /** Whether the text form does not either. */
  losesGroups?: boolean;
  /** Whether it writes curved panels as elements of higher order. */
  keepsCurves?: boolean;
}

/** The three coordinates of a vertex, in as many digits as read back exactly. */
export function vertexText({ vertices }: Mesh, vertex: number): string {
  return `${vertices[3 * vertex]} ${vertices[3 * vertex + 1]} ${vertices[3 * vertex + 2]}`;
}

/** The three vertices of a panel, counted from `first`. */
export function panelText({ triangles }: Mesh, panel: number, first: number): string {
  return `${triangles[3 * panel] + first} ${triangles[3 * panel + 1] + first} ${triangles[3 * panel + 2] + first}`;
}

/** A group's name without the characters that would end a line, a quotation or a statement. */
export function safeName(name: string): string {
  return name.replace(/[\p{Cc}"\\]|(?<=^|\s)#/gu, "_").trim();
}

/** A distinct positive number for each group: its own, where it has one. */
export function groupNumbers({ groups }: Mesh): number[] {
  let last = groups.reduce((most, { number = 0 }) => Math.max(most, number), 0);
  return groups.map(({ number = 0 }) => (number > 0 ? number : ++last));
}
