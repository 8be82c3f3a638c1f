import { statSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { InputError } from "../base/errors.js";
import { host } from "../base/host.js";
import { parseEarlier } from "../benchmark/earlier.js";
import { type BenchmarkOptions, runBenchmark } from "../benchmark/index.js";
import { speedUp, tablesOf } from "../benchmark/tables.js";
import { onDisk, shown } from "../node/disk.js";
import { printTable, withProgress } from "./terminal.js";

interface Flags extends Pick<BenchmarkOptions, "backend" | "threads" | "memory" | "panels" | "seconds"> {
  out?: string;
  compare?: string;
  json?: boolean;
}

/** Throws an InputError if `path` is a file with anything in it but an earlier record. */
async function checkReplaceable(path: string): Promise<void> {
  const found = onDisk(path, () => statSync(path, { throwIfNoEntry: false }));
  if (!found?.isFile() || found.size === 0) return;
  const content = await host.readFile(path);
  try {
    parseEarlier(content, path);
  } catch {
    throw new InputError(
      `${shown(path)}: it is no record of \`helmbem bench\`, so it is not replaced. Give --out another name.`,
    );
  }
}

export async function runBench(flags: Flags): Promise<void> {
  const { out, compare } = flags;
  if (out !== undefined) await checkReplaceable(out);
  const earlier = compare === undefined ? undefined : parseEarlier(await host.readFile(compare), compare);
  const machine = `${cpus()[0]?.model.trim() ?? process.arch}, ${process.platform}, Node ${process.versions.node}`;
  const record = await withProgress((onProgress) => runBenchmark({ ...flags, machine, onProgress }));
  const [measurements, jobs] = [record.measurements, record.jobs].map((timed) =>
    timed.map((each) => ({ ...each, speedUp: earlier && speedUp(each, earlier) })),
  );
  const json = JSON.stringify({ ...record, measurements, jobs });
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
