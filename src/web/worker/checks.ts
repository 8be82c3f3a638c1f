// The validation table and the benchmark, on the visitor's own machine.
import type { Control } from "../../base/progress.js";
import type { Benchmark, Table } from "../../benchmark/index.js";
import type { Validation } from "../../validation/run.js";
import { type Engine, optionsFor } from "./engine.js";

/** "auto" stands for every back end that there is. */
const scopeOf = (engine: Engine) => (engine === "auto" ? {} : optionsFor(engine));

export async function validate(engine: Engine, control: Control): Promise<Validation> {
  return (await import("../../validation/run.js")).validate({ ...scopeOf(engine), ...control });
}

export async function benchmark(
  engine: Engine,
  control: Control,
): Promise<{ record: Benchmark; tables: Table[] }> {
  const { runBenchmark, tablesOf } = await import("../../benchmark/index.js");
  const record = await runBenchmark({ ...scopeOf(engine), ...control });
  return { record, tables: tablesOf(record) };
}
