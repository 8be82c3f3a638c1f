// Starts the command from V8's bytecode, which the build saves beside it. Compiling takes a tenth of a short solve.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";
import zlib from "node:zlib";

const folder = import.meta.dirname;
const filename = join(folder, "main.cjs");
const source = readFileSync(filename);

// V8 compares only the length of the source, and would run the bytecode of another one. Node 22.0 has no `crc32`.
const cache = join(
  folder,
  `${process.version}-${process.platform}-${process.arch}-${zlib.crc32?.(source)}.bytecode`,
);

function savedBytecode(): Buffer | undefined {
  try {
    return readFileSync(cache);
  } catch {
    // Another version of Node built the package, so the source is compiled as usual.
    return undefined;
  }
}

const script = new Script(`(function (module, require, __dirname) {${source}\n})`, {
  filename,
  cachedData: savedBytecode(),
});
const main = { exports: { finished: Promise.resolve() } };
script.runInThisContext()(main, createRequire(filename), folder);

export const finished: Promise<unknown> = main.exports.finished;

/** Saves the bytecode of every function that has run so far. Only the build calls it. */
export function saveBytecode(): void {
  if (!zlib.crc32) return;
  writeFileSync(`${cache}.part`, script.createCachedData());
  renameSync(`${cache}.part`, cache);
}
