// What the two commands of the plane share.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { printable } from "../base/text.js";
import { namesIn, onDisk, shown, writeWhole } from "../node/disk.js";
import type { Chunks } from "../output/chunks.js";

/** Puts the name of the case before the message of an InputError. */
export function aboutCase<T>(path: string, work: Promise<T>): Promise<T> {
  return work.catch((error) => {
    throw error instanceof InputError ? new InputError(`${shown(path)}: ${error.message}`) : error;
  });
}

/**
 * Refuses a folder that holds anything but `names`, before the work is done. Returns the way to write them, which
 * removes those of an earlier run that have no content now.
 */
export function claimFolder<Name extends string>(folder: string, names: readonly Name[]) {
  const foreign = namesIn(folder).find((name) => !names.includes(name as Name));
  if (foreign !== undefined) {
    throw new InputError(
      `${shown(folder)}: it holds other files, such as "${printable(foreign)}". Choose a new folder.`,
    );
  }
  return (files: Record<Name, Chunks | false>): void => {
    for (const name of names) {
      const chunks = files[name];
      if (chunks) writeWhole(folder, name, chunks);
      else onDisk(folder, () => rmSync(join(folder, name), { force: true }));
    }
  };
}
