// A project as files that the command line takes: its case, its mesh, and all that those refer to.
import { zipSync } from "fflate";
import { InputError } from "../../base/errors.js";
import { parseCase } from "../../case/parse-case.js";
import { openMesh } from "../../mesh/load.js";
import { caseText } from "../../output/report/case-text.js";
import { fileName, meshSpec, type Project, pathsOf, withPaths } from "../workbench/project.js";
import { readerOf } from "./files.js";

export interface Download {
  name: string;
  content: Blob;
}

export type Packed = [path: string, content: Uint8Array][];

export function archive(name: string, files: Packed): Download {
  const content = zipSync(Object.fromEntries(files), { level: 1 });
  return { name: `${name}.zip`, content: new Blob([content as BlobPart]) };
}

/** Returns the steps of a path with each "." and ".." taken, and how many folders it climbs out of its own. */
function stepsOf(path: string): { climbs: number; steps: string[] } {
  // No archive can put a file at an absolute path, so that one goes beside the mesh.
  if (/^(\/|[a-z]:)/i.test(path)) return { climbs: 0, steps: [fileName(path)] };
  const steps: string[] = [];
  let climbs = 0;
  for (const step of path.split("/")) {
    if (step === "..") climbs += Number(steps.pop() === undefined);
    else if (step !== "" && step !== ".") steps.push(step);
  }
  return { climbs, steps };
}

/** Returns the mesh, and then each file that it reads, at its path from the mesh. A path never leaves the archive. */
async function meshFiles(file: string, read: (path: string) => Promise<Uint8Array>): Promise<Packed> {
  const found = new Map([[fileName(file), await read(file)]]);
  await openMesh(fileName(file), async (path) => {
    const content = await read(path);
    found.set(path, content);
    return content;
  }).catch((error) => {
    // A faulty mesh is saved too, with what it read up to the fault.
    if (!(error instanceof InputError)) throw error;
  });
  const depth = Math.max(...[...found.keys()].map((path) => stepsOf(path).climbs));
  return [...found].map(([path, content]) => {
    const { climbs, steps } = stepsOf(path);
    return [[...Array(depth - climbs).fill("mesh"), ...steps].join("/"), content];
  });
}

/** The case comes first. */
export async function caseFiles(project: Project): Promise<Packed> {
  const { name, input } = project;
  // A field that holds no number is refused here, rather than on the command line.
  parseCase(caseText(input), `${name}.json`);
  const read = readerOf(project);
  const spec = meshSpec(input);
  const mesh = "file" in spec ? spec.file : undefined;
  const files = mesh === undefined ? [] : await meshFiles(mesh, read);
  const text = caseText(withPaths(input, (path) => (path === mesh ? files[0][0] : fileName(path))));
  for (const path of pathsOf(input)) if (path !== mesh) files.push([fileName(path), await read(path)]);
  return [[`${name}.json`, new TextEncoder().encode(text)], ...files];
}

export async function packCase(project: Project): Promise<Download> {
  const files = await caseFiles(project);
  const [[name, content]] = files;
  return files.length > 1 ? archive(project.name, files) : { name, content: new Blob([content as BlobPart]) };
}
