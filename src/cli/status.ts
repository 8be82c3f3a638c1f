import { counted, printable } from "../base/text.js";
import { readText, shown } from "../node/disk.js";
import { STATES, type State, type Status, statusOf } from "../node/status.js";
import { frequenciesInWords } from "../node/sweep/collect.js";
import { openRun } from "../node/sweep/folder.js";
import { printJson, type Voice, warn } from "./summary.js";
import { printTable } from "./terminal.js";

const JOBS_SHOWN = 5;
const TO_DO: State[] = ["failed", "damaged", "missing"];

function printFailure({ job, slurmState, log }: { job?: string; slurmState?: string; log?: string }): void {
  const last = log && readText(log)?.trimEnd().split("\n").at(-1);
  const told = log ? `. ${shown(log)} ends: ${printable(last ?? "", 200)}` : ", and left no log.";
  console.log(`Job ${job} ended${slurmState ? ` as ${slurmState}` : ""}${told}`);
}

const LIMITS = {
  memory: "Short of the accuracy for lack of memory, and solved again if given more",
  levels: "Short of the accuracy on the finest elements",
};

function printOrders({ frequencies }: Status): void {
  const tell = (heading: string, test: (each: Status["frequencies"][number]) => boolean): void => {
    const found = frequencies.filter(test).map(({ frequency }) => frequency);
    if (found.length > 0) console.log(`${heading}: ${frequenciesInWords(found)}.`);
  };
  for (const order of [0, 1, 2, 3]) tell(`Order ${order}`, (each) => each.order === order);
  tell("Interpolated", (each) => each.interpolated === true);
  for (const [limit, heading] of Object.entries(LIMITS)) tell(heading, (each) => each.limit === limit);
}

function adviceOf({ counts, gathered, gather }: Status): string | undefined {
  if (TO_DO.some((state) => counts[state] > 0))
    return "Run the same `helmbem solve` again: it does only what is missing.";
  if (gathered && counts.unconverged > 0)
    return "The results are written. Try the unconverged frequencies again with a larger --max-iterations.";
  if (gathered) return "The results are written.";
  if (gather?.live) return `Job ${gather.job} will write the results.`;
  if (counts.running + counts.queued + counts.submitted > 0) return undefined;
  return "The results are not written yet. `helmbem gather` writes them.";
}

export async function runStatus(folder: string, { json }: Voice): Promise<void> {
  const run = openRun(folder);
  const status = statusOf(run);
  warn(status.warnings);
  if (json) return printJson(status);
  const { counts, frequencies, gather } = status;
  const all = counted(frequencies.length, "frequency", "frequencies");
  console.log(`${shown(folder)}: ${printable(run.name)}, ${counts.done} of ${all} done.\n`);
  printTable(
    ["state", "count", "frequencies"],
    STATES.filter((state) => counts[state] > 0).map((state) => [
      state,
      String(counts[state]),
      frequenciesInWords(
        frequencies.filter((each) => each.state === state).map(({ frequency }) => frequency),
      ),
    ]),
  );
  console.log();
  printOrders(status);
  const failed = new Map(
    frequencies.filter(({ state }) => state === "failed").map((each) => [each.job, each]),
  );
  for (const each of [...failed.values()].slice(0, JOBS_SHOWN)) printFailure(each);
  if (failed.size > JOBS_SHOWN)
    console.log(`${counted(failed.size - JOBS_SHOWN, "more job")} failed. --json lists them.`);
  if (gather?.log && !gather.live && counts.done === frequencies.length && status.warnings.length === 0)
    printFailure(gather);
  const advice = adviceOf(status);
  if (advice) console.log(advice);
}
