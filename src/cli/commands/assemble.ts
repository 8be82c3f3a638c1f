import { type Command, Option } from "commander";
import { addEngineFlags, complexNumber, positiveNumber } from "../flags.js";

export function registerAssemble(program: Command): void {
  addEngineFlags(program.command("assemble"))
    .description("write the collocation matrices of a mesh as L.npy, M.npy, Lp.npy and Mp.npy")
    .argument("<mesh>", "a mesh file")
    .requiredOption("--k <wavenumber>", "in 1/m; complex as 2.5+0.1i", complexNumber)
    .requiredOption("--out <folder>", "where to write")
    .option("--units <unit>", "the mesh's unit of length; by default the one it states, or m")
    .option("--tolerance <error>", "of each integral; by default 1e-4, and 1e-10 on js", positiveNumber)
    .addOption(
      new Option("--integrator <name>", "force one method, to compare them").choices([
        "auto",
        "series",
        "quadrature",
      ]),
    )
    .option("--json", "print one JSON value")
    .addHelpText("after", "\nExample:\n  helmbem assemble sphere.stl --k 2.5+0.1i --out matrices")
    .action(async (mesh, flags) => (await import("../assemble.js")).runAssemble(mesh, flags));
}
