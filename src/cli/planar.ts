// What the two commands of the plane share.

import { InputError } from "../base/errors.js";
import { shown } from "../node/disk.js";
import { checkResultsFolder, ResultWriter } from "../node/results.js";
import type { Chunks } from "../output/chunks.js";
import { warn } from "./summary.js";

/** Puts the name of the case before the message of an InputError. */
export function aboutCase<T>(path: string, work: Promise<T>): Promise<T> {
  return work.catch((error) => {
    throw error instanceof InputError ? new InputError(`${shown(path)}: ${error.message}`) : error;
  });
}

/**
 * Refuses a folder that is not free for `names`, before the work is done. Returns the way to write them, which
 * removes those of an earlier run that have no content now.
 */
export function claimFolder<Name extends string>(folder: string, names: readonly Name[]) {
  checkResultsFolder(folder, (name) => names.includes(name as Name), names);
  return (files: Record<Name, Chunks | false>): void => {
    const writer = new ResultWriter(folder, warn);
    for (const name of names) if (files[name]) writer.write(name, files[name]);
    writer.finish();
  };
}
