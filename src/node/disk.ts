// Writing into a folder so that no reader, and no later run, ever meets half a file.
import { randomUUID } from "node:crypto";
import {
  closeSync,
  existsSync,
  fsyncSync,
  linkSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { InputError } from "../base/errors.js";
import { decodeText, printable } from "../base/text.js";
import { batched, type Chunks } from "../output/chunks.js";

/** The subfolder for unfinished files and bookkeeping. */
export const WORK = ".helmbem";

/** What systems leave in a folder of their own accord. */
const LITTER = [WORK, ".DS_Store", "Thumbs.db", "desktop.ini", "lost+found"];
const DAY_MS = 86_400_000;

const MAKE_ROOM = "What was saved is kept. Make room, and run the same command again";
const FAULTS: Record<string, string> = {
  ENOSPC: `the disk is full. ${MAKE_ROOM}`,
  EDQUOT: `the disk quota is used up. ${MAKE_ROOM}`,
  EFBIG: `the file is larger than this disk or its limits allow. ${MAKE_ROOM}`,
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only. Choose another folder",
  ENOTDIR: "a file stands where a folder should. Choose another folder",
  ENOENT: "its folder is gone, or cannot be made. Choose another",
  EISDIR: "a folder stands where a file should. Move it away",
};

/** Windows gives these codes while a spreadsheet, a virus scanner or an indexer holds a file, and so do its shares. */
export const LOCKED = ["EPERM", "EACCES", "EBUSY"];
/** A scanner lets go within a second or two. These pauses add up to 5 s. */
const PAUSES_MS = [10, 20, 40, 80, 160, 320, 640, 1280, 2560];

/** Another program has held a file for longer than it was worth waiting. */
export class LockedError extends InputError {}

export function shown(path: string): string {
  return printable(path, 400);
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

/** Does `work`, and tells a refusal of the file system as an InputError about `path`. */
export function onDisk<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { syscall, code = "" } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new InputError(`${shown(path)}: ${FAULTS[code] ?? `the system cannot ${syscall} it (${code})`}.`);
  }
}

/** Does `work` again and again while it fails with one of `codes`, and in the end throws a LockedError about `path`. */
export function patiently<T>(path: string, work: () => T, codes: readonly string[] = LOCKED): T {
  for (let turn = 0; ; turn++) {
    try {
      return work();
    } catch (error) {
      if (!codes.includes(codeOf(error) ?? "")) throw error;
      if (turn === PAUSES_MS.length) {
        throw new LockedError(
          `${shown(path)}: it is locked, or permission to change it is denied (${codeOf(error)}). Close the program that has it open, and run the same command again.`,
        );
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSES_MS[turn]);
    }
  }
}

/** Gives a file another name, in place of any file that has it. A failure is told as one of `named`. */
export function move(from: string, to: string, named: string = to): void {
  onDisk(named, () => patiently(named, () => renameSync(from, to)));
}

/** Removes a file, if it is there. */
export function remove(path: string): void {
  onDisk(path, () => patiently(path, () => rmSync(path, { force: true })));
}

/** Removes a file that does no harm if it stays. A later run clears it away. */
export function discard(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch (error) {
    if (!codeOf(error)) throw error;
  }
}

/** Undefined if `path` does not exist. */
export function ifPresent<T>(path: string, read: (path: string) => T): T | undefined {
  return onDisk(path, () => {
    try {
      return patiently(path, () => read(path), ["EBUSY"]);
    } catch (error) {
      if (codeOf(error) === "ENOENT") return undefined;
      throw error;
    }
  });
}

export function readText(path: string): string | undefined {
  return ifPresent(path, (file) => decodeText(readFileSync(file)));
}

/** Gives the first bytes of a file, one a character, or undefined if it does not exist. */
export function headOf(path: string, length = 128): string | undefined {
  return ifPresent(path, () => {
    const [file, head] = [openSync(path, "r"), Buffer.alloc(length)];
    try {
      return head.toString("latin1", 0, readSync(file, head));
    } finally {
      closeSync(file);
    }
  });
}

/** Undefined if the file is missing or is not JSON. */
export function readJson<T>(path: string): T | undefined {
  const text = readText(path);
  try {
    return (text && JSON.parse(text)) || undefined;
  } catch {
    return undefined;
  }
}

/** The names in a folder, less litter; none if it does not exist. */
export function namesIn(folder: string): string[] {
  return (ifPresent(folder, (path) => readdirSync(path)) ?? []).filter((name) => !LITTER.includes(name));
}

/** This process, in a form that may stand in a file's name. */
export const SELF = `${process.pid}@${encodeURIComponent(hostname())}`;

/** Whether the process that `owner` names is known to be gone. Of another machine's, nothing is known. */
export function hasEnded(owner: string): boolean {
  const [pid, machine] = owner.split("@");
  if (machine !== SELF.split("@")[1] || !(Number(pid) > 0)) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return codeOf(error) === "ESRCH";
  }
}

export function ageMs(path: string): number {
  return Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
}

/**
 * Makes a folder and those above it, and tells whether this call made it. Node's own recursive mkdir never returns
 * where a folder exists and can hold no other, such as a working folder that has been deleted.
 */
export function makeFolder(path: string): boolean {
  if (dirname(path) !== path && !existsSync(dirname(path))) makeFolder(dirname(path));
  try {
    mkdirSync(path);
    return true;
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    throw error;
  }
}

/** Gives the file a second name, unless that is taken. */
function linkIfNew(from: string, to: string): boolean {
  try {
    linkSync(from, to);
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    // FAT and some network disks have no links, and so no way to settle a tie.
    move(from, to);
  }
  return true;
}

/** Writes a file, opened with `flags`, and waits until it is on the disk. */
export function writeFlushed(path: string, flags: "w" | "wx", chunks: Chunks): void {
  const file = openSync(path, flags);
  try {
    for (const chunk of batched(chunks)) writeFileSync(file, chunk);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** Writes `name` within `folder`, whole or not at all. With `onlyNew`, a file that is there stays, and the answer is false. */
export function writeWhole(folder: string, name: string, chunks: Chunks, { onlyNew = false } = {}): boolean {
  const path = join(folder, name);
  const part = join(folder, WORK, `${SELF}@${randomUUID()}.part`);
  return onDisk(path, () => {
    for (const each of [part, path]) makeFolder(dirname(each));
    try {
      writeFlushed(part, "wx", chunks);
      if (onlyNew) return linkIfNew(part, path);
      move(part, path);
      return true;
    } finally {
      discard(part);
    }
  });
}

/** Removes the unfinished files and the claims of processes that were killed. */
export function removeLeftovers(folder: string): void {
  for (const name of namesIn(join(folder, WORK))) {
    const path = join(folder, WORK, name);
    const owner = name.endsWith(".claim") ? readText(path) : name.endsWith(".part") ? name : undefined;
    if (owner !== undefined && (hasEnded(owner) || ageMs(path) > DAY_MS)) discard(path);
  }
}
