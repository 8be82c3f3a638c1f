// The folder of a sweep, and whose it is. docs/sweeps.md describes its format.
import { join } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import type { Model } from "../../acoustics/model/model.js";
import { interpolationOf, type Job } from "../../acoustics/model/prepare.js";
import { InputError } from "../../base/errors.js";
import type { Case } from "../../case/case.js";
import { archiveChunks, readArchive } from "../archive.js";
import { ifPresent, namesIn, readJson, removeLeftovers, shown, writeWhole } from "../disk.js";
import { ASPECTS, differenceOf, fingerprint, type Physics, physicsOf } from "./physics.js";
import { loadPiece, SURFACES } from "./pieces.js";
import { modelMembers, modelOf } from "./saved-model.js";

export const INDEX = "helmbem.json";
const MODEL = "model.npz";
const FORMAT = 2;

const AT_ORDER_ZERO =
  "The folder was begun in format 1, so all of it is solved at order 0, and what it held has no error estimate. " +
  'For "order": "auto", give --out a new folder.';

/** A sweep and its folder. */
export interface Run extends Pick<Job, "interpolate"> {
  folder: string;
  /** Of the case's file. */
  name: string;
  input: Case;
  frequencies: number[];
  /** About the mesh and the physics. */
  warnings: string[];
  tables?: string[];
  model: Model;
}

interface Index extends Pick<Run, "name" | "frequencies" | "warnings" | "tables"> {
  format: number;
  /** The release that wrote it. */
  helmbem: string;
  case: Case;
  physics: Physics;
}

/** Undefined if it is missing or damaged. */
function readIndex(folder: string): Index | undefined {
  const { checksum, ...index } = readJson<Index & { checksum: string }>(join(folder, INDEX)) ?? {};
  const { format, helmbem } = index as Index;
  if (format > FORMAT && typeof helmbem === "string") {
    throw new InputError(
      `${shown(folder)}: it was saved by helmbem ${shown(helmbem)}, in format ${shown(String(format))}, and this release reads formats up to ${FORMAT}. Upgrade helmbem.`,
    );
  }
  return checksum === fingerprint(index) ? (index as Index) : undefined;
}

/** Without its index, a folder is known by its pieces. */
function holdsOwnPieces(run: Run): boolean {
  if (!namesIn(run.folder).includes(SURFACES)) return false;
  const states = namesIn(join(run.folder, SURFACES)).map((name) => {
    const piece = loadPiece(run, Number(name.replace(/\.npz$/, "")));
    return typeof piece === "string" ? piece : "whole";
  });
  return states.includes("whole") && !states.includes("foreign");
}

/**
 * A folder that was begun in format 1 goes on at order 0, unless the case asks for a higher one. This gives the run as
 * that folder needs it. The case is then prepared again, since its warnings and the sides of its points follow the order.
 */
export async function suitedToFolder<R extends Run>(run: R, atOrderZero: () => Promise<Job>): Promise<R> {
  const { order } = run.model;
  if (order !== "auto" && order !== 0) return run;
  const inFormatOne = ({ order, ...model }: Model): Model => model;
  const old = { ...run, model: inFormatOne(run.model) };
  const index = namesIn(run.folder).includes(INDEX) ? readIndex(run.folder) : undefined;
  if (index ? index.physics.elements !== undefined : !holdsOwnPieces(old)) return run;
  if (order === 0) return old;
  const job = await atOrderZero();
  return { ...run, ...job, model: inFormatOne(job.model), warnings: [...job.warnings, AT_ORDER_ZERO] };
}

/** Throws an InputError unless the folder is new, empty or this run's own. Writes nothing. */
export function checkFolder(run: Run): void {
  const { folder, model, input } = run;
  // Listed first: another process writes the index before anything else.
  const names = namesIn(folder);
  if (names.length === 0) return;
  const index = readIndex(folder);
  if (!index) {
    if (holdsOwnPieces(run)) return;
    const fault = names.includes(INDEX)
      ? `its ${INDEX} is damaged, and nothing else shows that it belongs to this case`
      : `it holds "${shown(names[0])}", and no sweep of this case`;
    throw new InputError(
      `${shown(folder)}: ${fault}. Nothing was changed. Give --out a new or empty folder.`,
    );
  }
  const aspect = differenceOf(model, index);
  if (!aspect) return;
  const follows = aspect === "mesh" && (input.mesh as { maxEdge?: unknown }).maxEdge === "auto";
  throw new InputError(
    `${shown(folder)}: it holds a sweep of ${shown(index.name)} with ${ASPECTS[aspect]}. Nothing was changed. Give --out another folder.` +
      (follows
        ? '\nWith "maxEdge": "auto" the mesh follows the highest frequency. Give a length, to add frequencies later.'
        : ""),
  );
}

/** Makes the folder this run's, or brings its frequencies, outputs and labels up to date. */
export function adoptFolder(run: Run): void {
  const { folder, name, input, frequencies, warnings, tables, model } = run;
  const physics = physicsOf(model, frequencies);
  const index: Index = {
    format: FORMAT,
    helmbem: manifest.version,
    name,
    case: input,
    frequencies,
    warnings,
    ...(tables?.length ? { tables } : {}),
    physics,
  };
  const text = `${JSON.stringify({ ...index, checksum: fingerprint(index) }, null, 1)}\n`;
  // Of two processes that find the folder empty, one makes the index, and the other must then agree with it.
  if (namesIn(folder).length > 0 || !writeWhole(folder, INDEX, [text], { onlyNew: true })) {
    checkFolder(run);
    writeWhole(folder, INDEX, [text]);
  }
  removeLeftovers(folder);
  writeWhole(folder, MODEL, archiveChunks(modelMembers(model)));
}

/** A saved sweep, from its folder alone. */
export function openRun(folder: string): Run {
  const cure = "Run the `helmbem solve` that made it again: that mends it, and keeps what is solved.";
  const names = namesIn(folder);
  if (!names.includes(INDEX))
    throw new InputError(
      `${shown(folder)}: there is no sweep here. Give a folder that \`helmbem solve --out\` made.`,
    );
  const index = readIndex(folder);
  if (!index) throw new InputError(`${shown(join(folder, INDEX))}: it is damaged. ${cure}`);
  const members = ifPresent(join(folder, MODEL), readArchive);
  const model = members && modelOf(members);
  if (!model || differenceOf(model, index))
    throw new InputError(`${shown(join(folder, MODEL))}: it is damaged or missing. ${cure}`);
  const { name, frequencies, warnings, tables } = index;
  return {
    folder,
    name,
    input: index.case,
    frequencies,
    ...interpolationOf(index.case),
    warnings,
    tables,
    model,
  };
}
