// The files that show a result, in a folder that may also hold its user's. Only what helmbem wrote is ever replaced.
import { appendFileSync, existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../base/errors.js";
import type { Chunks } from "../output/chunks.js";
import {
  headOf,
  ifPresent,
  LockedError,
  makeFolder,
  move,
  namesIn,
  onDisk,
  patiently,
  readText,
  remove,
  removeLeftovers,
  shown,
  WORK,
  writeWhole,
} from "./disk.js";

/** This file lists the results written so far, one a line. */
const WRITTEN = join(WORK, "written");

/** Each result has one of these names, and begins so. Nothing else is replaced or removed, whatever the list says. */
const KINDS: [name: RegExp, head: RegExp][] = [
  [/^result\.json$/, /^\{"format":\d+,"(panels|dimension|modes)"/],
  [
    /^(results|points|far-field|surface|drivers|spinorama)\.csv$/,
    /^(\xef\xbb\xbf)?frequency_hz,source,source_name,/,
  ],
  [/^shapes\.csv$/, /^shape,k,x,y,/],
  [/^shapes\.svg$/, /^<svg /],
  [/^hrtf\.sofa$/, /^\x89HDF/],
  [/^speaker\/([^./\\]+\.zma|(hor|ver)\/[^./\\]+ -?[\d.]+\.frd)$/, /^\* helmbem: /],
  [/^report\.html$/, /^<!doctype html>/],
  [/^paraview\/[a-z-]+(\.pvd|\/[\d.e+-]+Hz\.vtu)$/, /^<\?xml [^>]*>\n<VTKFile /],
];

/** Each locked file costs seconds of waiting, so after this many the rest are not tried. */
const MOST_LOCKED = 3;

/** Tells whether a file begins as the result of its name does. A table that a spreadsheet has saved often does not. */
function looksLikeResult(folder: string, name: string): boolean {
  const head = KINDS.find(([pattern]) => pattern.test(name))?.[1];
  const text = head && headOf(join(folder, name));
  return text !== undefined && (text === "" || head?.test(text) === true);
}

/** Gives the names of the results in a folder. One that was copied without its list is known by its result.json. */
function writtenIn(folder: string): string[] {
  const list = readText(join(folder, WRITTEN))?.match(/[^\r\n]+/g);
  if (list) return list;
  if (!headOf(join(folder, "result.json")) || !looksLikeResult(folder, "result.json")) return [];
  const within = (part: string): string[] =>
    (ifPresent(join(folder, part), (path) => readdirSync(path, { recursive: true })) ?? []).map(
      (name) => `${part}/${String(name).replaceAll("\\", "/")}`,
    );
  const names = [...namesIn(folder), ...within("paraview"), ...within("speaker")];
  return names.filter((name) => looksLikeResult(folder, name));
}

function isUsers(folder: string, name: string, written: ReadonlySet<string>): boolean {
  return !written.has(name) && existsSync(join(folder, name));
}

function inTheWay(folder: string, name: string): string {
  return `${shown(join(folder, name))}: helmbem did not write this file, so it is not replaced. Move it away, and run the same command again.`;
}

/**
 * Throws an InputError unless the folder is new, empty, or holds earlier results of the same kind, which `owns` tells
 * by their names. No file of the user's may stand where one of `needed` is to go. Nothing is written.
 */
export function checkResultsFolder(
  folder: string,
  owns: (name: string) => boolean,
  needed: readonly string[] = [],
): void {
  const names = namesIn(folder);
  if (names.length === 0) return;
  const written = writtenIn(folder);
  const other = written.length === 0 ? names[0] : written.find((name) => !owns(name));
  if (other !== undefined) {
    throw new InputError(
      `${shown(folder)}: it holds other files, such as "${shown(other)}". Nothing was changed. Give --out a new or empty folder.`,
    );
  }
  const taken = needed.find((name) => isUsers(folder, name, new Set(written)));
  if (taken) throw new InputError(inTheWay(folder, taken));
}

/** Writes one set of results. A file that is locked, or is the user's, does not keep the others from being written. */
export class ResultWriter {
  private readonly earlier: Set<string>;
  private readonly written = new Set<string>();
  private readonly failures = new Map<string, string>();
  private locked = 0;

  constructor(
    private readonly folder: string,
    private readonly warn: (warnings: string[]) => void,
  ) {
    this.earlier = new Set(writtenIn(folder));
    onDisk(folder, () => makeFolder(join(folder, WORK)));
    removeLeftovers(folder);
    if (!readText(join(folder, WRITTEN))?.trim()) this.enlist(this.earlier);
  }

  get count(): number {
    return this.written.size;
  }

  write(name: string, chunks: Chunks): void {
    const { folder } = this;
    this.attempt(name, () => {
      // Another process on the same sweep may have written it since, so the list is read again in case of doubt.
      if (isUsers(folder, name, this.earlier) && isUsers(folder, name, new Set(writtenIn(folder)))) {
        this.failures.set(name, inTheWay(folder, name));
        return;
      }
      // The name is listed first, so that a file is known for ours wherever the process is killed.
      if (!this.earlier.has(name)) this.enlist([name]);
      if (existsSync(join(folder, name)) && !looksLikeResult(folder, name)) this.setAside(name);
      writeWhole(folder, name, chunks);
      this.written.add(name);
    });
  }

  /** Removes the earlier results that this set lacks. It throws an InputError if any file could not be written. */
  finish(): void {
    const { folder, earlier, written, failures } = this;
    for (const name of earlier) {
      if (written.has(name) || failures.has(name)) continue;
      this.attempt(name, () => looksLikeResult(folder, name) && remove(join(folder, name)));
    }
    const kept = [...written, ...[...failures.keys()].filter((name) => earlier.has(name))];
    writeWhole(folder, WRITTEN, [kept.join("\n")]);
    if (failures.size > 0)
      throw new InputError([...failures.values(), "The other results are written."].join("\n"));
  }

  /** Keeps a result that another program has written over, under the first free name such as points.edited-1.csv. */
  private setAside(name: string): void {
    const path = join(this.folder, name);
    const asideOf = (number: number): string =>
      path.replace(/\.\w+$/, (ending) => `.edited-${number}${ending}`);
    let number = 1;
    while (existsSync(asideOf(number))) number++;
    move(path, asideOf(number), path);
    this.warn([
      `${shown(path)} was changed after helmbem wrote it, and is kept as ${shown(basename(asideOf(number)))}.`,
    ]);
  }

  private enlist(names: Iterable<string>): void {
    const list = join(this.folder, WRITTEN);
    onDisk(list, () => patiently(list, () => appendFileSync(list, ["", ...names].join("\n"))));
  }

  private attempt(name: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof LockedError) || ++this.locked > MOST_LOCKED) throw error;
      this.failures.set(name, error.message);
    }
  }
}
