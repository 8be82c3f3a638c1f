import { host } from "../base/host.js";

export interface FileOptions {
  /** The folder, or in a browser the URL, that the case's paths are relative to. */
  base?: string;
  /** Supplies the case's files by their paths, in place of the disk or the network. */
  readFile?: (path: string) => Promise<Uint8Array>;
}

/** Gives the function that reads the files which a case names. */
export function fileReader({ base, readFile }: FileOptions): (path: string) => Promise<Uint8Array> {
  return readFile ?? ((path) => host.readFile(path, base));
}
