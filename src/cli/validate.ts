import { type GradedRow, type Validation, type ValidationOptions, validate } from "../validation/run.js";
import { printTable, withProgress } from "./terminal.js";

interface Flags extends Pick<ValidationOptions, "backend" | "threads" | "full"> {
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

function print({ backends, unavailable, rows }: Validation): void {
  printTable(["case", "back end", "error", "limit", "order", ""], rows.map(cellsOf));
  console.log();
  for (const { name, device, software } of backends)
    console.log(`${name}: ${device}${software ? " (software, not a GPU)" : ""}`);
  for (const { name, reason } of unavailable) console.log(`${name}: not checked. ${reason}`);
  const missed = rows.filter(({ passed }) => !passed).length;
  console.log(
    `${rows.length - missed} of ${rows.length} within their limits${missed ? `; ${missed} MISSED` : ""}.`,
  );
}

export async function runValidate(flags: Flags): Promise<void> {
  const result = await withProgress((onProgress) => validate({ ...flags, suites: flags.suite, onProgress }));
  if (flags.json) console.log(JSON.stringify(result));
  else print(result);
  process.exitCode = result.passed ? 0 : 1;
}
