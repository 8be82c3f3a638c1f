// An archive that cannot take its place, because another program holds the file, is kept beside it as a spare. A spare
// is read in preference, and is moved into place when that can be done. So a lock never costs a solved frequency.
import { renameSync } from "node:fs";
import { join } from "node:path";
import { archiveChunks, type Members, readArchive } from "../archive.js";
import {
  codeOf,
  ifPresent,
  LockedError,
  namesIn,
  onDisk,
  remove,
  writeFlushed,
  writeWhole,
} from "../disk.js";

const SPARE = ".spare";

export function saveArchive(folder: string, name: string, members: Members): void {
  const spare = join(folder, name + SPARE);
  try {
    writeWhole(folder, name, archiveChunks(members));
    remove(spare);
  } catch (error) {
    if (!(error instanceof LockedError)) throw error;
    // It is not renamed into being, since that is what failed. Its checksums tell if it is only half there.
    onDisk(spare, () => writeFlushed(spare, "w", archiveChunks(members)));
  }
}

export function loadArchive(folder: string, name: string): Map<string, Buffer> | "missing" | "damaged" {
  const path = join(folder, name);
  return (
    ifPresent(path + SPARE, readArchive) ??
    ifPresent(path, (file) => readArchive(file) ?? "damaged") ??
    "missing"
  );
}

/** Moves the spares of one subfolder into place, and returns the paths of those whose place is still locked. */
export function settleSpares(folder: string): string[] {
  const spares = namesIn(folder).filter((name) => name.endsWith(SPARE));
  return spares
    .map((name) => join(folder, name))
    .filter((spare) => {
      try {
        if (readArchive(spare)) renameSync(spare, spare.slice(0, -SPARE.length));
        return false;
      } catch (error) {
        return codeOf(error) !== "ENOENT";
      }
    });
}
