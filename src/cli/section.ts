// `solve`, for a case with a polygon or a circle in place of the mesh.
import { basename, dirname } from "node:path";
import { InputError } from "../base/errors.js";
import { counted, printable } from "../base/text.js";
import type { Locate } from "../case/locate.js";
import type { Result } from "../case/result.js";
import { farFieldCsv, pointsCsv } from "../output/csv.js";
import { jsonChunks } from "../output/json.js";
import { checkSection } from "../planar/schema.js";
import { type SectionOptions, solveSection } from "../planar/section/index.js";
import { aboutCase, claimFolder } from "./planar.js";
import type { SolveFlags } from "./solve.js";
import { printResult, say, sayFolder, sayTables } from "./summary.js";
import { withProgress } from "./terminal.js";

function refuseFlags(flags: SolveFlags): void {
  const { backend = "auto", method = "auto" } = flags;
  const unfit = {
    [`--backend ${backend}`]: backend !== "auto" && backend !== "js",
    "--method fmm": method === "fmm",
    "--slurm": flags.slurm,
    "--check": flags.check,
    "--order": flags.order !== undefined,
    "--smooth": flags.smooth,
    "--sampling-rate": flags.samplingRate,
    "--diffuse-field": flags.diffuseField,
    "--interpolate": flags.interpolate,
    "--allow-coarse": flags.allowCoarse,
    "--residual": flags.residual,
    "--max-iterations": flags.maxIterations,
    "--tolerance": flags.tolerance,
    "--integrator": flags.integrator,
  };
  const flag = Object.keys(unfit).find((name) => unfit[name]);
  if (flag)
    throw new InputError(`${flag} is for a case with a mesh. A 2D case is solved directly, in float64.`);
}

export async function runSection(
  path: string,
  { value, locate }: { value: unknown; locate: Locate },
  flags: SolveFlags,
): Promise<void> {
  refuseFlags(flags);
  const given = checkSection(value, locate);
  const input = {
    ...given,
    frequencies: flags.frequency ?? given.frequencies,
    accuracy: flags.accuracy ?? given.accuracy,
  };
  const { out } = flags;
  const write = out
    ? claimFolder(out, ["result.json", "points.csv", "far-field.csv", "report.html"])
    : undefined;
  const solve = async (options: SectionOptions): Promise<{ result: Result; page?: string }> => {
    if (!out || !flags.report) return { result: await solveSection(input, options) };
    const { solveSectionWithReport } = await import("../output/section/report.js");
    return solveSectionWithReport(input, { ...options, name: basename(path) });
  };
  const { surface, memory } = flags;
  const { result, page } = await withProgress(
    (onProgress) => aboutCase(path, solve({ base: dirname(path), surface, memory, onProgress })),
    { blocks: true },
  );
  const [{ points, farField }] = result.results;
  write?.({
    "result.json": jsonChunks(result),
    "points.csv": points.length > 0 && pointsCsv(result),
    "far-field.csv": farField.length > 0 && farFieldCsv(result),
    "report.html": page !== undefined && [page],
  });
  sayTables(flags, result);
  say(flags, `${printable(basename(path))}: a cross-section of ${counted(result.panels, "node")}.`);
  await printResult(result, flags);
  if (out) sayFolder(flags, out);
}
