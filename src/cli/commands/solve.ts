import { type Command, InvalidArgumentError, Option } from "commander";
import { parseNumber } from "../../base/text.js";
import { SAMPLING_RATES } from "../../case/limits.js";
import { frequencyList } from "../as-typed.js";
import { addEngineFlags, positiveInteger, positiveNumber } from "../flags.js";
import { smoothOption } from "../smooth-flag.js";

const EXAMPLES = `
Examples:
  helmbem solve speaker.json --out speaker
  helmbem solve hull.stl --frequency 200 --units mm --json
  helmbem solve mesh2hrtf-project --out hrtf --sampling-rate 48k
  helmbem solve head.json --out head --slurm -- --partition=long --time=4:00:00`;

/** For a flag that may be given several times. */
export function repeated<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function folderName(text: string): string {
  if (text === "") throw new InvalidArgumentError("Give the name of a folder.");
  return text;
}

function fraction(text: string): number {
  if (positiveNumber(text) >= 1) throw new InvalidArgumentError("Give a number below 1, such as 1e-6.");
  return Number(text);
}

function samplingRate(text: string): number {
  const [rate, other] = frequencyList(text);
  if (other === undefined && rate >= SAMPLING_RATES.least && rate <= SAMPLING_RATES.most) return rate;
  throw new InvalidArgumentError("Give one rate in hertz, such as 44100 or 48k.");
}

function elementOrder(text: string): "auto" | number {
  if (!/^(auto|[0-3])$/i.test(text.trim())) throw new InvalidArgumentError("Give auto, 0, 1, 2 or 3.");
  return /auto/i.test(text) ? "auto" : Number(text);
}

function relativeError(text: string, advice: string): number | false {
  if (/^(false|off|none)$/i.test(text.trim())) return false;
  const error = text.trim().endsWith("%") ? parseNumber(text.trim().slice(0, -1)) / 100 : parseNumber(text);
  if (error > 0 && error < 1) return error;
  throw new InvalidArgumentError(`Give a relative error between 0 and 1, such as 0.01 or 1%, or ${advice}.`);
}

function accuracy(text: string): number | false {
  return relativeError(text, "false");
}

function interpolation(text: string): number | boolean {
  return /^true$/i.test(text.trim()) || relativeError(text, "put --interpolate after the file with none");
}

/** The flags of every command that applies the operators. */
export function addComputeFlags(command: Command): Command {
  const method = new Option("--method <name>", "by default auto: the faster one that fits in memory");
  const integrator = new Option("--integrator <name>", "force one method of integration, to compare them");
  return addEngineFlags(command)
    .addOption(method.choices(["auto", "dense", "fmm"]))
    .option("--tolerance <error>", "of each integral; by default 1e-4, and 1e-10 on js", fraction)
    .addOption(integrator.choices(["auto", "series", "quadrature"]));
}

export function addIterationFlags(command: Command): Command {
  return command
    .option("--residual <ratio>", "at which the iteration stops; by default 1e-5 or less", fraction)
    .option("--max-iterations <n>", "after which it gives up; by default 2000", positiveInteger);
}

/** The flags of every command that prints a result. */
export function addResultFlags(command: Command): Command {
  return addComputeFlags(
    command
      .option("--json", "print the result as one JSON value")
      .option("--surface", "add the pressure and the velocity of every panel")
      .option("--no-report", "write no report.html, whose pictures take time"),
  );
}

export function registerSolve(program: Command): void {
  const command = program
    .command("solve")
    .description("solve a case, or a mesh as a rigid body in a plane wave along +x")
    .argument("<file>", "a case file, a mesh file, or the folder of a Mesh2HRTF project")
    .argument("[sbatch options...]", "with --slurm, after --: passed on to sbatch")
    .option(
      "--frequency <hz>",
      'for a mesh, or in place of a case\'s: 500, 1k, 100,200 or "100..1k step 50"; may be repeated',
      frequencyList,
    )
    .option("--order <degree>", "of the elements, 0 to 3; by default the case's, or auto", elementOrder)
    .option(
      "--accuracy <error>",
      "that auto aims for, or false for no estimate; by default the case's, or 0.05",
      accuracy,
    )
    .option(
      "--interpolate [error]",
      "solve as few frequencies as this error allows, by default 0.01, and interpolate the rest",
      interpolation,
    )
    .option("--allow-coarse", "solve even if the panels are wavelengths across")
    .option("--units <unit>", "a mesh file's unit of length; by default the one it states, or m")
    .addOption(smoothOption())
    .option(
      "--out <folder>",
      "write tables and pictures there; a sweep is saved as it goes, and resumed",
      folderName,
    );
  addIterationFlags(addResultFlags(command))
    .option(
      "--sampling-rate <hz>",
      "of the impulse responses in hrtf.sofa, such as 48k or 44100",
      samplingRate,
    )
    .option("--diffuse-field", "divide hrtf.sofa by its mean over all directions")
    .option("--check", "solve again on a finer mesh, and tell how far each output moved")
    .option("--slurm", "submit what the folder lacks as a Slurm job array")
    .option("--tasks <n>", "with --slurm: the most tasks in the array; by default 100", positiveInteger)
    .option("--dry-run", "with --slurm: print the script, and write and submit nothing")
    .addHelpText("after", EXAMPLES)
    .action(async (file, sbatch, flags) =>
      (await import("../solve.js")).runSolve(file, { ...flags, sbatch }),
    );
}
