import { InputError } from "../base/errors.js";
import { host } from "../base/host.js";

export interface FileOptions {
  /** The case's paths are relative to this folder, or in a browser to this URL. */
  base?: string;
  /** It supplies the case's files by their paths, in place of the disk or the network. */
  readFile?: (path: string) => Promise<Uint8Array>;
}

/** JSON makes these characters of \b, \f, \n, \r and \t, as in "meshes\tank.stl". */
const ESCAPED: Record<string, string> = { "\b": "b", "\f": "f", "\n": "n", "\r": "r", "\t": "t" };

/** Returns a path as its author on Windows meant it, with a slash for each backslash. */
export function withSlashes(path: string): string {
  return path.replace(/[\\\b\f\n\r\t]/g, (character) => `/${ESCAPED[character] ?? ""}`);
}

/**
 * Gives the function that reads the files which a case names. A path is first tried as it stands, since outside
 * Windows the name of a file may hold a backslash.
 */
export function fileReader({ base, readFile }: FileOptions): (path: string) => Promise<Uint8Array> {
  const read = async (path: string): Promise<Uint8Array> =>
    readFile ? readFile(path) : host.readFile(path, base);
  return (path) =>
    read(path).catch((error) => {
      const meant = withSlashes(path);
      if (meant === path) throw error;
      return read(meant).catch((again) => {
        if (!(again instanceof InputError && /^[a-z]:\//i.test(meant))) throw again;
        throw new InputError(`${again.message} On another machine, give the path from the case's folder.`);
      });
    });
}
