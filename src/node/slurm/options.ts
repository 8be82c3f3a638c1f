// The user's own sbatch options. They are passed on as they are; a few are also read.
import { InputError } from "../../base/errors.js";
import { printable } from "../../base/text.js";
import { MIB } from "./cluster.js";

const RESERVED: [long: string, short: string, reason: string][] = [
  ["array", "a", "helmbem lays out the array. Limit its tasks with --tasks"],
  ["wrap", "", "helmbem writes the script"],
  ["test-only", "", "it submits nothing. Use --dry-run, before the --"],
  ["quiet", "Q", "it hides the job's number"],
];

/** The last value of an option, "" if it has none, or undefined if it is not given. */
export function optionIn(words: string[], long: string, short = ""): string | undefined {
  const at = words.findLastIndex(
    (word) => word.split("=")[0] === `--${long}` || (short !== "" && word.startsWith(`-${short}`)),
  );
  if (at < 0) return undefined;
  const attached = words[at].startsWith("--") ? words[at].slice(long.length + 3) : words[at].slice(2);
  return attached || (words[at + 1] ?? "");
}

export function isWait(word: string): boolean {
  return word === "--wait" || word === "-W";
}

export function checkSbatchOptions(words: string[]): void {
  for (const [long, short, reason] of RESERVED) {
    if (optionIn(words, long, short) !== undefined)
      throw new InputError(`sbatch's --${long} cannot be passed on: ${reason}.`);
  }
  // sbatch would run such a word as the script.
  const stray = words.find(
    (word, at) => /^([^-]|-?-?$)/.test(word) && !/^(--[^=]+|-[a-z])$/i.test(words[at - 1] ?? ""),
  );
  if (stray !== undefined)
    throw new InputError(
      `"${printable(stray)}" is no option of sbatch. Write them as in -- --partition=long.`,
    );
}

/** "500", in MiB, or "16G". Undefined for anything else, and for 0, which means all that a node has. */
export function bytesIn(size = ""): number | undefined {
  const [, count, unit] = /^(\d+)([KMGT]?)B?$/i.exec(size) ?? [];
  return (
    (count && Number(count) * MIB * 1024 ** ("KMGT".indexOf(unit.toUpperCase() || "M") - 1)) || undefined
  );
}

/** These options ask for GPUs, or make sense only beside one that does. */
const ABOUT_GPUS = /^(-G|--(gpus(-per-\w+)?|gpu-bind|gpu-freq|gres-flags|\w+-per-gpu)(=|$))/;

/** Gives the same options for a job that needs no GPU. Other generic resources, such as scratch disks, stay. */
export function withoutGpus(words: string[]): string[] {
  const kept: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    const isGres = /^--gres(=|$)/.test(word);
    if (!isGres && !ABOUT_GPUS.test(word)) {
      kept.push(word);
      continue;
    }
    const value = /^(--[^=]+|-G)$/.test(word) ? (words[++at] ?? "") : word.replace(/^[^=]*=/, "");
    const others = value.split(",").filter((item) => !/^(gres[:/])?(gpu|mps|shard)(:|$)/.test(item));
    if (isGres && others.length > 0) kept.push(`--gres=${others.join(",")}`);
  }
  return kept;
}
