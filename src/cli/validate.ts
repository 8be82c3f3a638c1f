import { InputError } from "../base/errors.js";
import { host } from "../base/host.js";
import type { Control } from "../base/progress.js";
import { printable } from "../base/text.js";
import { loadMesh } from "../mesh/load.js";
import type { Unit } from "../mesh/units.js";
import { decodeNpy } from "../output/npy.js";
import { gradeMatrix, type MatrixOptions } from "../validation/matrix.js";
import { passes } from "../validation/row.js";
import { type GradedRow, type Validation, type ValidationOptions, validate } from "../validation/run.js";
import { printTable, withProgress } from "./terminal.js";

const MATRIX_FLAGS = ["mesh", "operator", "k", "units", "limit"] as const;

interface Flags
  extends Pick<ValidationOptions, "backend" | "threads" | "memory" | "full">,
    Partial<Pick<MatrixOptions, "operator" | "k" | "limit">> {
  matrix?: string;
  mesh?: string;
  units?: Unit;
  suite?: string[];
  json?: boolean;
}

function cellsOf({ name, backend, error, limit, unit, order, leastOrder, passed }: GradedRow): string[] {
  const amount = (value: number): string => (unit ? `${value.toFixed(3)} ${unit}` : value.toExponential(1));
  const least = leastOrder === undefined ? "" : ` (≥${leastOrder})`;
  return [
    name,
    backend ?? "",
    amount(error),
    amount(limit),
    order === undefined ? "" : order.toFixed(2) + least,
    passed ? "ok" : "MISS",
  ];
}

function print({ backends, unavailable, rows, hints = [] }: Validation & { hints?: string[] }): void {
  printTable(["case", "back end", "error", "limit", "order", ""], rows.map(cellsOf));
  console.log();
  for (const { name, device, software } of backends)
    console.log(`${name}: ${device}${software ? " (software, not a GPU)" : ""}`);
  for (const { name, reason } of unavailable) console.log(`${name}: not checked. ${reason}`);
  for (const hint of hints) console.log(hint);
  const missed = rows.filter(({ passed }) => !passed).length;
  console.log(
    `${rows.length - missed} of ${rows.length} within their limits${missed ? `; ${missed} MISSED` : ""}.`,
  );
}

async function validateMatrix(
  path: string,
  flags: Flags & Control,
): Promise<Validation & { hints: string[] }> {
  const { operator, k, units, limit = 1e-3 } = flags;
  if (flags.full || flags.suite)
    throw new InputError("--matrix runs no suite. Leave out --full and --suite.");
  if (!flags.mesh || !operator || !k) {
    throw new InputError(
      "--matrix needs --mesh, --operator and --k, as in --mesh sphere.stl --operator L --k 2.",
    );
  }
  const name = printable(path, 400);
  const given = decodeNpy(await host.readFile(path), name);
  const mesh = await loadMesh(flags.mesh, { units });
  for (const warning of mesh.warnings) console.error(`warning: ${warning}`);
  const { rows, hints, backend } = await gradeMatrix(mesh, given, { ...flags, name, operator, k, limit });
  const graded = rows.map((row) => ({ suite: "matrix", backend, ...row, passed: passes(row) }));
  return { passed: rows.every(passes), backends: [], unavailable: [], rows: graded, hints };
}

export async function runValidate(flags: Flags): Promise<void> {
  const { matrix } = flags;
  const stray = MATRIX_FLAGS.find((name) => matrix === undefined && flags[name] !== undefined);
  if (stray) throw new InputError(`--${stray} goes only with --matrix.`);
  const result = await withProgress((onProgress) =>
    matrix === undefined
      ? validate({ ...flags, suites: flags.suite, onProgress })
      : validateMatrix(matrix, { ...flags, onProgress }),
  );
  if (flags.json) console.log(JSON.stringify(result));
  else print(result);
  process.exitCode = result.passed ? 0 : 1;
}
