import { closeSync, existsSync, mkdirSync, openSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Backend, BackendOptions } from "../backends/backend.js";
import { withBackend } from "../backends/open.js";
import { cutBlock, OPERATOR_NAMES, type TermSum } from "../backends/term.js";
import { sizeInWords } from "../base/bytes.js";
import { ComputationError, InputError } from "../base/errors.js";
import { type Control, checkpoint, portion } from "../base/progress.js";
import type { IntegrationOptions } from "../integrals/options.js";
import type { Complex } from "../linalg/complex.js";
import { norm } from "../linalg/complex-array.js";
import { loadMesh } from "../mesh/load.js";
import { type Panels, panelsOf } from "../mesh/panels.js";
import type { Unit } from "../mesh/units.js";
import { discard, headOf, move, shown } from "../node/disk.js";
import { collocationTerm } from "../operators/assemble.js";
import { npyHeader } from "../output/npy.js";
import { duration, withProgress } from "./terminal.js";

interface Flags extends BackendOptions, IntegrationOptions {
  k: Complex;
  out: string;
  units?: Unit;
  json?: boolean;
}

/** Entries that are in memory at a time. */
const BLOCK_ENTRIES = 2 ** 22;

async function writeMatrix(
  path: string,
  sum: TermSum,
  backend: Backend,
  options: IntegrationOptions & Control,
): Promise<void> {
  const { rows, columns } = sum;
  const height = Math.ceil(BLOCK_ENTRIES / columns);
  const file = openSync(path, "w");
  try {
    writeFileSync(file, npyHeader("complex128", [rows, columns]));
    for (let row = 0; row < rows; row += height) {
      await checkpoint(options, "assembling", row / rows);
      const block = cutBlock(sum, { row, rows: Math.min(height, rows - row), column: 0, columns });
      const matrix = await backend.assemble(block, { ...options, onProgress: undefined });
      const entries = await matrix.readRows(0, block.rows).finally(() => matrix.dispose());
      if (!Number.isFinite(norm(entries))) {
        throw new ComputationError(
          `Rows ${row} to ${row + block.rows - 1} hold entries that are not finite.`,
        );
      }
      writeFileSync(file, entries);
    }
  } finally {
    closeSync(file);
  }
}

function pathsIn(folder: string): string[] {
  return OPERATOR_NAMES.map((name) => join(folder, `${name}.npy`));
}

/** Throws an InputError if a file stands in the way, unless all four are there just as this command writes them. */
function checkFolder(folder: string): void {
  const heads = pathsIn(folder).map((path) => headOf(path));
  const taken = heads.findIndex((head) => head !== undefined);
  if (taken < 0) return;
  const size = Number(/'shape': \((\d+),/.exec(heads[taken] ?? "")?.[1]);
  const own = Buffer.from(npyHeader("complex128", [size, size])).toString("latin1");
  if (heads.every((head) => head === own)) return;
  throw new InputError(
    `${shown(pathsIn(folder)[taken])}: it is not one of four matrices that helmbem wrote. Nothing was changed. Move it away, or give --out another folder.`,
  );
}

/** The earlier matrices step aside first and return if one is locked, since a mixed set would pass for a whole one. */
function replaceAll(paths: string[], draftOf: (path: string) => string): void {
  const asideOf = (path: string): string => `${draftOf(path)}.old`;
  const moves = [
    ...paths.filter((path) => existsSync(path)).map((path) => [path, asideOf(path), path]),
    ...paths.map((path) => [draftOf(path), path, path]),
  ];
  let done = 0;
  try {
    for (const [from, to, named] of moves) {
      move(from, to, named);
      done++;
    }
  } catch (error) {
    for (const [from, to] of moves.slice(0, done).reverse()) move(to, from);
    throw error;
  }
  for (const path of paths) discard(asideOf(path));
}

/** Writes all four files under other names first, so that a failure leaves earlier ones as they were. */
async function writeMatrices(panels: Panels, backend: Backend, options: Flags & Control): Promise<string[]> {
  const paths = pathsIn(options.out);
  const draftOf = (path: string): string => `${path}.${process.pid}.part`;
  const bytes = 16 * paths.length * panels.count ** 2;
  const created = mkdirSync(options.out, { recursive: true });
  try {
    const { bavail, bsize } = statfsSync(options.out);
    if (bytes > bavail * bsize) {
      throw new InputError(
        `${options.out}: the matrices take ${sizeInWords(bytes)}, and its disk has ${sizeInWords(bavail * bsize)} free.`,
      );
    }
    for (const [index, name] of OPERATOR_NAMES.entries()) {
      const sum = {
        rows: panels.count,
        columns: panels.count,
        terms: [collocationTerm(panels, options.k, name)],
      };
      const control = portion(options, index / paths.length, (index + 1) / paths.length);
      await writeMatrix(draftOf(paths[index]), sum, backend, { ...options, ...control });
    }
    replaceAll(paths, draftOf);
  } catch (error) {
    for (const path of created ? [created] : paths.map(draftOf))
      rmSync(path, { recursive: true, force: true });
    throw error;
  }
  return paths;
}

export async function runAssemble(meshPath: string, flags: Flags): Promise<void> {
  checkFolder(flags.out);
  const mesh = await loadMesh(meshPath, { units: flags.units });
  const panels = panelsOf(mesh);
  for (const warning of mesh.warnings) console.error(`warning: ${warning}`);
  await withBackend(flags, async (backend, reason) => {
    const start = performance.now();
    const files = await withProgress((onProgress) =>
      writeMatrices(panels, backend, { ...flags, onProgress }),
    ).catch((error: NodeJS.ErrnoException) => {
      throw error.syscall ? new InputError(`${flags.out}: cannot write there (${error.code}).`) : error;
    });
    const { name, device } = backend;
    if (flags.json) {
      console.log(
        JSON.stringify({ panels: panels.count, k: flags.k, backend: name, files, warnings: mesh.warnings }),
      );
    } else {
      console.log(`Back end ${name} (${device}). ${reason}`);
      console.log(
        `Wrote four ${panels.count} × ${panels.count} matrices to ${flags.out} in ${duration((performance.now() - start) / 1000)}.`,
      );
    }
  });
}
