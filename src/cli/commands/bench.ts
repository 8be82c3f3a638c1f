import type { Command } from "commander";
import { addEngineFlags, positiveInteger, positiveNumber } from "../flags.js";

export function registerBench(program: Command): void {
  addEngineFlags(program.command("bench"), "every one that is available")
    .description("time the back ends, with the error of each timed run")
    .option(
      "--panels <sizes...>",
      "any of 320, 1280, 5120 and 20480; by default they rise until a back end gets slow",
      (text: string, sizes: number[] = []) => [...sizes, positiveInteger(text)],
    )
    .option("--seconds <s>", "how long each task is repeated; by default 0.2", positiveNumber)
    .option("--out <file>", "save the JSON, for a later --compare")
    .option("--compare <file>", "show each speed over that of a saved run")
    .option("--json", "print one JSON value")
    .addHelpText(
      "after",
      "\nExample:\n  helmbem bench --backend gpu --out today.json --compare last-month.json",
    )
    .action(async (flags) => (await import("../bench.js")).runBench(flags));
}
