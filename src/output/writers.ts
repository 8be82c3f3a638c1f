// The package's writers give the content of the files that `solve --out` makes, and touch no disk.
import type { SurfaceSolution } from "../acoustics/equations/surface.js";
import { prepare } from "../acoustics/model/prepare.js";
import { compareResults } from "../acoustics/results/mesh-check.js";
import { resultOf, type SolveOptions, solveJob } from "../acoustics/solve.js";
import { Sweep } from "../acoustics/sweep.js";
import { withBackend } from "../backends/open.js";
import { InputError } from "../base/errors.js";
import { portion } from "../base/progress.js";
import type { Case, CaseInput, SofaOptions } from "../case/case.js";
import { checkCase } from "../case/check-case.js";
import { SAMPLING_RATES } from "../case/limits.js";
import { withOverrides } from "../case/overrides.js";
import type { Result } from "../case/result.js";
import { tableFiles } from "./files.js";
import { sofaChunks, sofaWarnings } from "./sofa.js";

export interface SofaFileOptions extends SofaOptions {
  title?: string;
}

/** Returns the text of each table that a result has, by its file name. */
export function toCsv(result: Result): Record<string, string> {
  return Object.fromEntries(
    Array.from(tableFiles(result), ({ name, chunks }) => [name, [...chunks].join("")]),
  );
}

/** Returns the SOFA file of a result that has `hrtf`, and what its readers should know. */
export function toSofa(
  result: Result,
  options: SofaFileOptions = {},
): { bytes: Uint8Array; warnings: string[] } {
  if (!result.results[0]?.hrtf?.some(Boolean))
    throw new InputError(
      'toSofa: the result has no transfer functions. Give the case "hrtf", and points outside the head.',
    );
  const { least, most } = SAMPLING_RATES;
  const { samplingRate = least } = options;
  if (!(typeof samplingRate === "number" && samplingRate >= least && samplingRate <= most))
    throw new InputError(
      `toSofa: samplingRate is a number of hertz from ${least} to ${most}, such as 48000.`,
    );
  const chunks = Array.from(sofaChunks(result, options), (chunk) =>
    typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk,
  );
  const bytes = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  const frequencies = result.results.map(({ frequency }) => frequency);
  return { bytes, warnings: sofaWarnings(result, frequencies, options) };
}

/** A report shows its case as text, in which a mesh in memory has no place. */
function asText(input: Case): Case {
  const { mesh } = input;
  if (typeof mesh === "string" || "file" in mesh || "shape" in mesh) return input;
  return { ...input, mesh: { ...("data" in mesh && { ...mesh, data: undefined }), file: "(in memory)" } };
}

/** Does as `solve`, and adds the page of the report. Its pictures need the surface solutions, which a result lacks. */
export async function solveWithReport(
  input: CaseInput,
  options: SolveOptions = {},
): Promise<Result & { report: string }> {
  options.signal?.throwIfAborted();
  const given = checkCase(withOverrides(input, options));
  const job = await prepare(given, options);
  const finer = options.check ? await prepare(given, { ...options, finer: true }) : undefined;
  const { reportPage } = await import("./report/index.js");
  return withBackend(options, async (backend, reason) => {
    const sweep = new Sweep(job, { ...options, backend });
    const solutions = new Map<number, SurfaceSolution>();
    const result = await resultOf(sweep, portion(options, 0, 0.9), reason, (solution) =>
      solutions.set(solution.frequency, sweep.shown(solution)),
    );
    if (finer)
      result.check = compareResults(
        result,
        await solveJob(finer, { ...options, backend, surface: false, onProgress: undefined }),
      );
    const { results, ...summary } = result;
    const each = results.length / job.frequencies.length;
    const report = await reportPage(
      {
        ...{ name: "helmbem", input: asText(given), job, summary, frequencies: job.frequencies },
        entriesAt: async (frequency) =>
          results.filter((entry) => entry.frequency === frequency).slice(0, each),
        solutionAt: async (frequency) => solutions.get(frequency) as SurfaceSolution,
      },
      { ...options, backend, ...portion(options, 0.9, 1) },
    );
    return { ...result, report };
  });
}
