import type { Command } from "commander";
import { highestOf } from "../as-typed.js";
import { positiveNumber } from "../flags.js";
import { smoothOption } from "../smooth-flag.js";

export function registerInspect(program: Command): void {
  program
    .command("inspect")
    .description("measure a mesh, and say what was repaired and what is still wrong with it")
    .argument("<mesh>", "a mesh file; or a case or a Mesh2HRTF project, to check it without solving")
    .option(
      "--units <unit>",
      "the mesh's unit of length: m, cm, mm, um, km, in or ft; the figures stay in it",
    )
    .addOption(smoothOption())
    .option("--frequency <hertz>", "check that the mesh is fine enough for this", highestOf)
    .option("--speed <m/s>", "the speed of sound; by default 343", positiveNumber)
    .option("--json", "print one JSON value")
    .addHelpText(
      "after",
      "\nExamples:\n  helmbem inspect head.ply --units mm --frequency 16000\n  helmbem inspect head.json",
    )
    .action(async (mesh, flags) => (await import("../inspect.js")).runInspect(mesh, flags));
}
