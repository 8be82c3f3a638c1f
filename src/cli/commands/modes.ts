import type { Command } from "commander";
import { folderName } from "./solve.js";

const EXAMPLE = `
The case holds { "polygon": [[0, 0], [1, 0], [0, 1]], "boundary": "soft", "below": 10 }.

Example:
  helmbem modes l-shape.json --out l-shape`;

export function registerModes(program: Command): void {
  program
    .command("modes")
    .description("find every eigenvalue of a soft or rigid polygon below a bound")
    .argument("<case>", "a case file")
    .option("--json", "print the result as one JSON value")
    .option("--out <folder>", "write the result, and the mode shapes as a table and a picture", folderName)
    .addHelpText("after", EXAMPLE)
    .action(async (file, flags) => (await import("../modes.js")).runModes(file, flags));
}
