// Files in and out of a project.
import { unzipSync } from "fflate";
import { InputError } from "../../base/errors.js";
import { host } from "../../base/host.js";
import { printable } from "../../base/text.js";
import { parseCase } from "../../case/parse-case.js";
import { openMesh, prepareMesh, readMesh, trustedUnit } from "../../mesh/load.js";
import { AIR_SPEED, coarsestPanel, highestFrequency } from "../../mesh/resolution.js";
import {
  CASE_FOLDER,
  FIRST_SOURCE,
  fileName,
  firstFrequencies,
  type Project,
  pathsOf,
  withPaths,
} from "../workbench/project.js";

/** Tables, and the files that a mesh refers to. */
const COMPANION = /\.(csv|tsv|txt|bin|inc|mtl)$/i;

const stem = (name: string): string => name.replace(/\.[^.]*$/, "") || "case";
const blobOf = (bytes: Uint8Array): Blob => new Blob([bytes as BlobPart]);
const quoted = (names: string[]): string => names.map((name) => `"${printable(name)}"`).join(" and ");

/** Reads the paths of a project's case. Refuses a project whose text has a fault. */
export function readerOf({ input, files, draft }: Project): (path: string) => Promise<Uint8Array> {
  if (draft?.fault) throw new InputError(draft.fault);
  const paths = pathsOf(input).map((path) => path.replace(/^(\.\/)+/, ""));
  return async (path) => {
    const name = fileName(path);
    const alike = [...new Set(paths.filter((other) => fileName(other) === name))];
    if (alike.length > 1)
      throw new InputError(`The page sees no folders, so it cannot tell ${quoted(alike)} apart. Rename one.`);
    const file = files.get(name);
    if (!file) throw new InputError(`The case needs ${quoted([name])}. Drop that file on the page too.`);
    return new Uint8Array(await file.arrayBuffer());
  };
}

async function contentsOf(file: File): Promise<[string, Uint8Array][]> {
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (!/\.zip$/i.test(file.name)) return [[fileName(file.name), bytes]];
    // Of an archive of results, only the case is opened.
    const own = unzipSync(bytes, {
      filter: ({ name }) => name === "report.html" || name.startsWith(CASE_FOLDER),
    });
    const { "report.html": report, ...saved } = own;
    return Object.entries(report && Object.keys(saved).length > 0 ? saved : unzipSync(bytes))
      .map(([path, content]): [string, Uint8Array] => [fileName(path), content])
      .filter(([name]) => name !== "" && !name.startsWith("."));
  } catch (error) {
    throw new InputError(
      `${printable(file.name)}: this cannot be read (${(error as Error).message}). Drop plain files, not a folder.`,
    );
  }
}

function theOnly(names: string[], what: string): string | undefined {
  if (names.length < 2) return names[0];
  throw new InputError(`Open one ${what} at a time, not ${quoted(names.slice(0, 2))}.`);
}

/** A case, with any of its files; or files that the open case names; or a mesh, which is given a case. */
export async function open({ given, current }: { given: File[]; current?: Project }): Promise<Project> {
  const listed = (await Promise.all(given.map(contentsOf))).flat();
  const contents = new Map(listed);
  const names = [...contents.keys()];
  const twice = listed.find(([name, bytes]) => contents.get(name) !== bytes);
  if (twice) throw new InputError(`Two of the files are called ${quoted([twice[0]])}. Rename one.`);
  const own = current?.isExample ? undefined : current;
  const added = listed.map(([name, bytes]) => [name, blobOf(bytes)] as const);
  const bytesOf = (name: string): Uint8Array => contents.get(name) as Uint8Array;

  const cases = names.filter((name) => /\.jsonc?$/i.test(name));
  const caseName = theOnly(cases, "case");
  if (caseName) {
    const name = stem(caseName);
    // Another case's files may be other files of the same names.
    const kept = own && (own.carries || own.name === name) ? own.files : [];
    return { name, input: parseCase(bytesOf(caseName), caseName), files: new Map([...kept, ...added]) };
  }

  const named = own ? pathsOf(own.input).map(fileName) : [];
  const meshes = names.filter((name) => !named.includes(name) && !COMPANION.test(name));
  const meshName = theOnly(await notIncluded(meshes, contents), "mesh");
  if (meshName) return { ...(await caseFor(contents, meshName)), files: new Map(added) };
  if (current && added.length > 0) return { ...current, files: new Map([...current.files, ...added]) };
  throw new InputError("There is no mesh and no case among these files. Open one of those first.");
}

function readerAmong(contents: Map<string, Uint8Array>, asked = new Set<string>()) {
  return async (path: string): Promise<Uint8Array> => {
    asked.add(fileName(path));
    const bytes = contents.get(fileName(path));
    if (!bytes) throw new InputError(`The mesh needs ${quoted([fileName(path)])}. Drop the two together.`);
    return bytes;
  };
}

/** A deck's INCLUDE files may have its own extension, so only reading it tells them from other meshes. */
async function notIncluded(meshes: string[], contents: Map<string, Uint8Array>): Promise<string[]> {
  const included = new Set<string>();
  for (const name of meshes.length > 1 ? meshes : []) {
    const readFile = readerAmong(contents, included);
    await readMesh(contents.get(name) as Uint8Array, name, { readFile }).catch(() => undefined);
  }
  const mains = meshes.filter((name) => !included.has(name));
  return mains.length > 0 ? mains : meshes;
}

async function caseFor(contents: Map<string, Uint8Array>, file: string): Promise<Omit<Project, "files">> {
  const read = await openMesh(file, readerAmong(contents));
  const carries = highestFrequency(coarsestPanel(prepareMesh(read, file, { units: "m" })).edge, AIR_SPEED);
  const mesh = { file, units: trustedUnit(read) };
  return {
    name: stem(file),
    carries,
    input: {
      mesh,
      frequencies: firstFrequencies(carries, { mesh }),
      sources: [FIRST_SOURCE],
      farField: "backscatter",
    },
  };
}

export async function openExample(url: string): Promise<Project> {
  const { $schema, ...input } = parseCase(await host.readFile(url), fileName(url));
  const files = new Map<string, Blob>();
  for (const path of pathsOf(input)) files.set(fileName(path), blobOf(await host.readFile(path, url)));
  return { name: stem(fileName(url)), input: withPaths(input, fileName), files, isExample: true };
}
