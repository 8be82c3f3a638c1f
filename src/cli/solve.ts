// The `solve` command. What only --out or --slurm needs is loaded when they are given.
import { existsSync, statSync } from "node:fs";
import { basename, dirname, extname, resolve } from "node:path";
import { type Job, prepare } from "../acoustics/model/prepare.js";
import { compareResults } from "../acoustics/results/mesh-check.js";
import { resultOf, type SolveOptions } from "../acoustics/solve.js";
import { Sweep } from "../acoustics/sweep.js";
import { withBackend } from "../backends/open.js";
import { InputError } from "../base/errors.js";
import { host } from "../base/host.js";
import { printable } from "../base/text.js";
import type { Case, SofaOptions } from "../case/case.js";
import { checkCase, isSection } from "../case/check-case.js";
import { withOverrides } from "../case/overrides.js";
import { parseJson } from "../case/parse-case.js";
import type { Result } from "../case/result.js";
import { formatOf, MESH_EXTENSIONS } from "../mesh/files.js";
import { metresPer, type Unit } from "../mesh/units.js";
import { isProject, readProject } from "./project.js";
import { type Smooth, withSmooth } from "./smooth-flag.js";
import { announce, printResult, say, sayTables, type Voice, warn } from "./summary.js";
import { duration, withProgress } from "./terminal.js";

export interface SolveFlags extends SolveOptions, SofaOptions, Voice {
  frequency?: number[];
  units?: Unit;
  smooth?: Smooth;
  out?: string;
  report?: boolean;
  slurm?: boolean;
  tasks?: number;
  dryRun?: boolean;
  sbatch: string[];
}

/** A case as the user gave it, and made ready. */
export interface Given {
  name: string;
  input: Case;
  job: Job;
  /** A folder of format 1 needs the case prepared in this way. */
  atOrderZero(): Promise<Job>;
  /** For --check. */
  finer?: Given;
}

function checkFlags({
  slurm,
  out,
  check,
  tasks,
  dryRun,
  sbatch,
  samplingRate,
  diffuseField,
}: SolveFlags): void {
  if (slurm && !out)
    throw new InputError("--slurm needs --out, a folder that the cluster's nodes can reach.");
  if ((samplingRate || diffuseField) && !out)
    throw new InputError(
      `${samplingRate ? "--sampling-rate" : "--diffuse-field"} shapes hrtf.sofa, and so needs --out.`,
    );
  if (slurm && check)
    throw new InputError("--check cannot go with --slurm. Check a few frequencies first, with --frequency.");
  if (slurm) return;
  if (tasks || dryRun) throw new InputError(`${tasks ? "--tasks" : "--dry-run"} goes only with --slurm.`);
  if (sbatch.length > 0)
    throw new InputError(`"${printable(sbatch[0])}" is one argument too many. Solve one file at a time.`);
}

function isMeshFile(path: string, { frequency }: SolveFlags): boolean {
  const extension = extname(path).toLowerCase();
  return MESH_EXTENSIONS.includes(extension) || (frequency !== undefined && !extension.startsWith(".json"));
}

function noFrequency(path: string): InputError {
  return new InputError(`${printable(path, 400)}: a mesh needs a frequency, as in --frequency 500.`);
}

function caseOfMesh(path: string, { frequency, units }: SolveFlags): Case {
  if (!frequency) throw noFrequency(path);
  metresPer(units ?? "m");
  return {
    mesh: { file: path, ...(units && { units }) },
    frequencies: frequency,
    sources: [{ type: "plane", direction: [1, 0, 0] }],
    farField: "backscatter",
  };
}

type Parsed = ReturnType<typeof parseJson>;

async function readJson(path: string, { units }: SolveFlags): Promise<Parsed> {
  if (units)
    throw new InputError('--units is for a mesh file. In a case, write "mesh": { "file": …, "units": … }.');
  const bytes = await host.readFile(path);
  try {
    return parseJson(bytes, path);
  } catch (error) {
    // A file of another name that is no JSON may be a mesh, or something that was taken for one.
    if (!/\.jsonc?$/i.test(path) && (await formatOf(bytes, path))) throw noFrequency(path);
    throw error;
  }
}

function caseOfJson({ value, locate }: Parsed, { frequency }: SolveFlags): Case {
  const input = checkCase(value, locate);
  return frequency ? { ...input, frequencies: frequency } : input;
}

/** Tells whether making the mesh may take seconds, in which nothing else runs: it is a large file, or is refined far. */
function hasLargeMesh({ mesh }: Case, base = "."): boolean {
  const given: Record<string, unknown> = typeof mesh === "string" ? { file: mesh } : { ...mesh };
  if (Number(given.level) > 6 || given.maxEdge || given.edge) return true;
  const path = typeof given.file === "string" && resolve(base, given.file);
  return path !== false && existsSync(path) && statSync(path).size > 2 ** 22;
}

/** The flags of the SOFA file take the place of the case's keys. */
function withSofa(input: Case, { samplingRate, diffuseField }: SolveFlags): Case {
  if (!samplingRate && !diffuseField) return input;
  return {
    ...input,
    sofa: { ...input.sofa, ...(samplingRate && { samplingRate }), ...(diffuseField && { diffuseField }) },
  };
}

async function readGiven(path: string, flags: SolveFlags, parsed?: Parsed): Promise<Given> {
  const project = isProject(path) ? await readProject(path, flags) : undefined;
  const bare = !parsed;
  const plain = project?.case ?? (parsed ? caseOfJson(parsed, flags) : caseOfMesh(path, flags));
  const input = withSofa(withSmooth(withOverrides(plain, flags), flags.smooth), flags);
  const base = bare ? undefined : dirname(path);
  const blocks = hasLargeMesh(input, base);
  const made = (finer: boolean, changes: Partial<Case> = {}): Promise<Job> =>
    withProgress(() => prepare({ ...input, ...changes }, { base, finer }), { blocks })
      .then((job) => ({ ...job, warnings: [...(project?.warnings ?? []), ...job.warnings] }))
      .catch((error) => {
        const file = printable(path, 400);
        if (!(error instanceof InputError) || (bare && error.message.startsWith(file))) throw error;
        throw new InputError(`${file}: ${error.message}`);
      });
  const name = basename(resolve(path));
  const givenAs = async (name: string, finer: boolean): Promise<Given> => ({
    name,
    // A saved folder and a report show the case as text, in which a mesh in memory has no place.
    input: project ? { ...input, mesh: { file: project.meshFile } } : input,
    job: await made(finer),
    atOrderZero: () => made(finer, { order: 0 }),
  });
  const given = await givenAs(name, false);
  return flags.check ? { ...given, finer: await givenAs(`${name} on a finer mesh`, true) } : given;
}

async function solveInMemory(given: Given, flags: SolveFlags & { told: string[] }): Promise<void> {
  await withBackend(flags, async (backend, reason) => {
    const options = { ...flags, backend, reason };
    const planned = async ({ name, job }: Given, surface?: boolean): Promise<Sweep> => {
      const sweep = new Sweep(job, { ...options, surface });
      announce({ name, ...job }, await withProgress(() => sweep.estimateHighest()), options);
      return sweep;
    };
    const solved = (sweep: Sweep): Promise<Result> =>
      withProgress((onProgress) => resultOf(sweep, { onProgress }, reason));
    const sweep = await planned(given, flags.surface);
    const finer = given.finer && (await planned(given.finer));
    const result = await solved(sweep);
    if (finer) result.check = compareResults(result, await solved(finer));
    await printResult(result, flags, given.job.model.mesh);
  });
}

export async function runSolve(path: string, flags: SolveFlags): Promise<void> {
  checkFlags(flags);
  const parsed = isProject(path) || isMeshFile(path, flags) ? undefined : await readJson(path, flags);
  if (parsed && isSection(parsed.value))
    return (await import("./section.js")).runSection(path, parsed, flags);
  const given = await readGiven(path, flags, parsed);
  const told = [...given.job.warnings, ...given.job.outputs.warnings];
  sayTables(flags, given.job);
  warn(told);
  const { out } = flags;
  if (out && flags.slurm) return (await import("./slurm.js")).submitSweep(given, { ...flags, out });
  if (out) await (await import("./sweep.js")).solveInFolder(given, { ...flags, out, told });
  else await solveInMemory(given, { ...flags, told });
  if (!flags.json) say(flags, `Done in ${duration(performance.now() / 1000)}.`);
}
