// `solve`, for a case with a polygon or a circle in place of the mesh.
import { basename, dirname } from "node:path";
import { InputError } from "../base/errors.js";
import { counted, printable } from "../base/text.js";
import type { Locate } from "../case/locate.js";
import { farFieldCsv, pointsCsv } from "../output/csv.js";
import { jsonChunks } from "../output/json.js";
import { checkSection } from "../planar/schema.js";
import { solveSection } from "../planar/section/index.js";
import { aboutCase, claimFolder } from "./planar.js";
import type { SolveFlags } from "./solve.js";
import { printResult, say, sayTables } from "./summary.js";
import { withProgress } from "./terminal.js";

function refuseFlags(flags: SolveFlags): void {
  const { backend = "auto", method = "auto" } = flags;
  const unfit = {
    [`--backend ${backend}`]: backend !== "auto" && backend !== "js",
    "--method fmm": method === "fmm",
    "--slurm": flags.slurm,
    "--check": flags.check,
    "--order": flags.order !== undefined,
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
  const write = flags.out
    ? claimFolder(flags.out, ["result.json", "points.csv", "far-field.csv"])
    : undefined;
  const result = await withProgress(
    (onProgress) =>
      aboutCase(
        path,
        solveSection(input, {
          base: dirname(path),
          surface: flags.surface,
          memory: flags.memory,
          onProgress,
        }),
      ),
    { blocks: true },
  );
  const [{ points, farField }] = result.results;
  write?.({
    "result.json": jsonChunks(result),
    "points.csv": points.length > 0 && pointsCsv(result),
    "far-field.csv": farField.length > 0 && farFieldCsv(result),
  });
  sayTables(flags, result);
  say(flags, `${printable(basename(path))}: a cross-section of ${counted(result.panels, "node")}.`);
  await printResult(result, flags);
}
