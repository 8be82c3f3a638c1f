// The validation table and the benchmark, on the visitor's own machine.
import type { Control } from "../../base/progress.js";
import type { Benchmark, Table } from "../../benchmark/index.js";
import type { Validation } from "../../validation/run.js";
import { type Engine, optionsFor } from "./engine.js";
import type { Reporting } from "./main.js";

/** "auto" stands for every back end that there is. */
const scopeOf = (engine: Engine) => (engine === "auto" ? {} : optionsFor(engine));

/** Each row is a piece. */
export async function validate(engine: Engine, control: Reporting): Promise<Validation> {
  const { validate: run } = await import("../../validation/run.js");
  return run({ ...scopeOf(engine), ...control, onRow: control.onPiece });
}

export async function benchmark(
  engine: Engine,
  control: Control,
): Promise<{ record: Benchmark; tables: Table[] }> {
  const { runBenchmark, tablesOf } = await import("../../benchmark/index.js");
  const record = await runBenchmark({ ...scopeOf(engine), ...control });
  return { record, tables: tablesOf(record) };
}
