// The commands that work on the folder of a sweep.
import { type Command, InvalidArgumentError } from "commander";
import { parseNumber } from "../../base/text.js";
import { frequencyList } from "../as-typed.js";
import { positiveNumber } from "../flags.js";
import { addComputeFlags, addIterationFlags, addResultFlags, folderName, repeated } from "./solve.js";

const FOLDER = "a folder that `solve --out` made";

function triple(text: string): number[] {
  const numbers = text
    .replace(/^\s*[[(]|[\])]\s*$/g, "")
    .split(",")
    .map(parseNumber);
  if (numbers.length !== 3 || !numbers.every(Number.isFinite))
    throw new InvalidArgumentError("Give three numbers with commas between them, such as 2,0,-0.5.");
  return numbers;
}

const FIELD_EXAMPLES = `
Examples:
  helmbem field speaker --point 2,0,0 --direction 0,0,1 --frequency 500
  helmbem field speaker grid.json --out speaker-grid

where grid.json holds, for instance:
  { "points": { "type": "plane", "origin": [1, -1, 0], "u": [2, 0, 0], "v": [0, 2, 0], "count": [50, 50] } }`;

export function registerSweeps(program: Command): void {
  addResultFlags(
    program
      .command("field")
      .description("evaluate new points and directions from a saved sweep, without solving")
      .argument("<folder>", FOLDER, folderName)
      .argument("[request]", 'a JSON file with "points" or "farField", as in a case')
      .option("--point <x,y,z>", "in metres; may be repeated", repeated(triple))
      .option("--direction <x,y,z>", "of the far field; may be repeated", repeated(triple))
      .option("--frequency <hz>", "by default all; may be repeated", frequencyList)
      .option("--out <folder>", "write tables and pictures there", folderName),
  )
    .addHelpText("after", FIELD_EXAMPLES)
    .action(async (folder, request, flags) => (await import("../field.js")).runField(folder, request, flags));

  program
    .command("status")
    .description("tell which frequencies of a sweep are done, running and failed")
    .argument("<folder>", FOLDER, folderName)
    .option("--json", "print one JSON value")
    .addHelpText("after", "\nExample:\n  helmbem status speaker")
    .action(async (folder, flags) => (await import("../status.js")).runStatus(folder, flags));

  addResultFlags(
    program
      .command("gather")
      .description("write the results of a sweep from what is saved so far")
      .argument("<folder>", FOLDER, folderName),
  )
    .addHelpText("after", "\nExample:\n  helmbem gather speaker --surface")
    .action(async (folder, flags) => (await import("../sweep.js")).runGather(folder, flags));

  const task = program
    .command("task", { hidden: true })
    .description("solve and save some frequencies of a sweep, as a task of a Slurm array does")
    .argument("<folder>", FOLDER, folderName)
    .argument("<hertz...>", "the frequencies", repeated(positiveNumber));
  addIterationFlags(addComputeFlags(task))
    .addHelpText("after", "\nExample:\n  helmbem task speaker 500 1000")
    .action(async (folder, hertz, flags) => (await import("../sweep.js")).runTask(folder, hertz, flags));
}
