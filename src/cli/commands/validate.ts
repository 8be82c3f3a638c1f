import { type Command, Option } from "commander";
import { OPERATOR_NAMES } from "../../backends/term.js";
import { addEngineFlags, complexNumber, positiveNumber } from "../flags.js";

const EXAMPLES = `
Examples:
  helmbem validate --backend wasm --full
  helmbem validate --matrix L.npy --mesh sphere.stl --operator L --k 2`;

export function registerValidate(program: Command): void {
  addEngineFlags(program.command("validate"), "every one that is available")
    .description(
      "check the back ends, or another program's matrix, against exact solutions; exits 1 on a miss",
    )
    .option("--full", "add the slow cases and finer meshes")
    .option("--suite <names...>", "run only these suites")
    .option("--matrix <file>", "grade this .npy collocation matrix instead; needs --mesh, --operator and --k")
    .option("--mesh <file>", "with --matrix: the mesh whose panels are its rows and columns")
    .addOption(new Option("--operator <name>", "with --matrix: what it should be").choices(OPERATOR_NAMES))
    .option(
      "--k <wavenumber>",
      "with --matrix: in 1/m; complex as 2.5+0.1i, and 0 for Laplace",
      complexNumber,
    )
    .option("--units <unit>", "with --matrix: the mesh's unit of length; by default the one it states, or m")
    .option(
      "--limit <error>",
      "with --matrix: the relative error that passes; by default 1e-3",
      positiveNumber,
    )
    .option("--json", "print one JSON value")
    .addHelpText("after", EXAMPLES)
    .action(async (flags) => (await import("../validate.js")).runValidate(flags));
}
