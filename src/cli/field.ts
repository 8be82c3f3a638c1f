// The `field` command: new outputs from saved surface solutions. It changes nothing in the sweep's folder.

import type { OutputRequest } from "../acoustics/model/outputs.js";
import { checkResultSize } from "../acoustics/solve.js";
import { InputError } from "../base/errors.js";
import { host } from "../base/host.js";
import { checkShape } from "../case/check-case.js";
import { parseJson } from "../case/parse-case.js";
import { keys } from "../case/schema/basics.js";
import { caseSchema } from "../case/schema/index.js";
import type { Vector3 } from "../linalg/vector3.js";
import { shown } from "../node/disk.js";
import { collect, frequenciesInWords } from "../node/sweep/collect.js";
import { openRun, type Run } from "../node/sweep/folder.js";
import { checkFieldFolder } from "../node/sweep/publish.js";
import { deliver, type ResultFlags, withSavedRun } from "./sweep.js";
import { withProgress } from "./terminal.js";

interface Flags extends ResultFlags {
  point?: Vector3[];
  direction?: Vector3[];
  frequency?: number[];
  out?: string;
}

/** A frequency may be typed as a summary prints it, to seven digits. */
const SLACK = 1e-6;

async function readRequest(path: string): Promise<OutputRequest> {
  const { points, farField, speaker, referencePressure } = caseSchema(false).shape;
  const { value, locate } = parseJson(await host.readFile(path), path, 'Give "points" or "farField".');
  const request = checkShape(keys({ points, farField, speaker, referencePressure }), value, locate);
  if (request.points || request.farField || request.speaker) return request;
  throw new InputError(`${shown(path)}: it asks for nothing. Give "points" or "farField".`);
}

/** Where nothing is asked for, what the case asked for. */
async function requestOf(
  { input }: Run,
  path: string | undefined,
  { point, direction }: Flags,
): Promise<OutputRequest> {
  if (path !== undefined && (point || direction))
    throw new InputError(`Give --point and --direction, or a file such as ${shown(path)}, but not both.`);
  if (path !== undefined)
    return { points: undefined, farField: undefined, speaker: undefined, ...(await readRequest(path)) };
  return point || direction ? { points: point, farField: direction, speaker: undefined } : input;
}

function savedNear({ folder, frequencies }: Run, asked: number): number {
  const nearest = frequencies.toSorted((a, b) => Math.abs(a - asked) - Math.abs(b - asked));
  if (Math.abs(nearest[0] - asked) <= SLACK * asked) return nearest[0];
  throw new InputError(
    `${shown(folder)}: the sweep has no ${asked} Hz. Nearest to it: ${frequenciesInWords(nearest.slice(0, 2))}. To add it, put it in the case and solve again.`,
  );
}

export async function runField(folder: string, path: string | undefined, flags: Flags): Promise<void> {
  const saved = openRun(folder);
  const input = { ...saved.input, ...(await requestOf(saved, path, flags)) };
  const frequencies = flags.frequency?.map((asked) => savedNear(saved, asked)) ?? saved.frequencies;
  if (flags.out) checkFieldFolder(flags.out);
  await withSavedRun({ ...saved, input, frequencies }, flags, async (run, options) => {
    checkResultSize(run, { memory: flags.memory });
    const found = await withProgress((onProgress) =>
      collect(run, { onProgress }, async (piece, step) => {
        const heads = await run.sweep.evaluate(piece.solution(), step);
        return { heads, entries: () => heads };
      }),
    );
    await deliver(run, found, { ...options, out: flags.out });
  });
}
