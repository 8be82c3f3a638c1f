// Processes on one folder share the work by claiming frequencies. A claim is advice, not a lock: every file is
// written whole, so the worst that a wrong one can do is to have a frequency solved twice.
import { utimes, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ageMs, codeOf, discard, hasEnded, LOCKED, onDisk, readText, SELF, WORK } from "../disk.js";

const HEARTBEAT_MS = 10_000;
const SILENCE_MS = 120_000;

function pathOf(folder: string, frequency: number): string {
  return join(folder, WORK, `${frequency}.claim`);
}

/** Whether a process is at work on the frequency. */
export function isClaimed(folder: string, frequency: number): boolean {
  const path = pathOf(folder, frequency);
  const owner = readText(path);
  return !!owner && !hasEnded(owner) && ageMs(path) < SILENCE_MS;
}

/** Makes the claim, and tells whether it did: of several processes that try at once, only one can. */
function createNew(path: string): boolean {
  try {
    writeFileSync(path, SELF, { flag: "wx" });
    return true;
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    throw error;
  }
}

/** Returns the way to give the claim up; or undefined if another process has it, unless we `insist`. */
export function claim(folder: string, frequency: number, insist: boolean): (() => void) | undefined {
  const path = pathOf(folder, frequency);
  const taken = onDisk(path, () => {
    try {
      if (createNew(path)) return true;
      if (!insist && isClaimed(folder, frequency)) return false;
      writeFileSync(path, SELF);
    } catch (error) {
      // A claim that is locked is not worth stopping for.
      if (!LOCKED.includes(codeOf(error) ?? "")) throw error;
    }
    return true;
  });
  if (!taken) return undefined;
  const heartbeat = setInterval(() => utimes(path, new Date(), new Date(), () => {}), HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    discard(path);
  };
}
