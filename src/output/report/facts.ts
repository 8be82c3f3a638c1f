import type { SurfaceSolution } from "../../acoustics/equations/surface.js";
import type { Job } from "../../acoustics/model/prepare.js";
import { counted } from "../../base/text.js";
import type { Case } from "../../case/case.js";
import type { Entry, Result } from "../../case/result.js";
import { formatNumber } from "../../mesh/describe.js";
import type { Tally } from "../accuracy.js";
import type { Report } from "./data.js";

/** A solved case, read one frequency at a time. */
export interface Run {
  /** Heads the page if the case has no title. */
  name: string;
  input: Case;
  job: Job;
  summary: Omit<Result, "results">;
  /** Those that were solved. */
  frequencies: number[];
  entriesAt(frequency: number): Promise<Entry[]>;
  solutionAt(frequency: number): Promise<SurfaceSolution>;
}

/** `solved` is ascending. */
export function factsOf(
  { summary, job }: Run,
  solved: number[],
  methods: Set<string>,
  tally: Tally,
): Report["facts"] {
  const [first, last] = [solved[0], solved[solved.length - 1]].map((frequency) => formatNumber(frequency, 6));
  const sources = summary.sources.length;
  return [
    ["Mesh", `${counted(summary.panels, "panel")}, ${job.model.domain}`],
    ["Frequencies", solved.length === 1 ? `${first} Hz` : `${solved.length}, from ${first} to ${last} Hz`],
    summary.drivers
      ? ["Drivers", String(summary.drivers.length)]
      : ["Sources", sources > 0 ? String(sources) : "the surface"],
    [
      "Solved",
      `${[...methods].join(" and ")}, on ${summary.backend}${summary.device ? ` (${summary.device})` : ""}`,
    ],
    ...tally.facts(),
  ];
}
