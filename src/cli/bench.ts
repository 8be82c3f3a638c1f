import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { InputError } from "../base/errors.js";
import { host } from "../base/host.js";
import { parseEarlier } from "../benchmark/earlier.js";
import { type BenchmarkOptions, runBenchmark } from "../benchmark/index.js";
import { speedUp, tablesOf } from "../benchmark/tables.js";
import { printTable, withProgress } from "./terminal.js";

interface Flags extends Pick<BenchmarkOptions, "backend" | "threads" | "panels" | "seconds"> {
  out?: string;
  compare?: string;
  json?: boolean;
}

export async function runBench(flags: Flags): Promise<void> {
  const { out, compare } = flags;
  const earlier = compare === undefined ? undefined : parseEarlier(await host.readFile(compare), compare);
  const machine = `${cpus()[0]?.model.trim() ?? process.arch}, ${process.platform}, Node ${process.versions.node}`;
  const record = await withProgress((onProgress) => runBenchmark({ ...flags, machine, onProgress }));
  const measurements = record.measurements.map((each) => ({
    ...each,
    speedUp: earlier && speedUp(each, earlier),
  }));
  const json = JSON.stringify({ ...record, measurements });
  if (flags.json) console.log(json);
  else {
    console.log(`helmbem ${record.version} on ${machine}`);
    for (const { title, header, rows, notes } of tablesOf(record, earlier)) {
      console.log(`\n${title}`);
      printTable(header, rows);
      for (const note of notes) console.log(note);
    }
  }
  try {
    if (out !== undefined) writeFileSync(out, `${json}\n`);
  } catch (error) {
    throw new InputError(`${out}: cannot write there (${(error as NodeJS.ErrnoException).code}).`);
  }
}
