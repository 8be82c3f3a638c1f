import type { Command } from "commander";
import { addEngineFlags } from "../flags.js";

export function registerValidate(program: Command): void {
  addEngineFlags(program.command("validate"), "every one that is available")
    .description("check the back ends against exact solutions; exits 1 on a miss")
    .option("--full", "add the slow cases and finer meshes")
    .option("--suite <names...>", "run only these suites")
    .option("--json", "print one JSON value")
    .addHelpText("after", "\nExample:\n  helmbem validate --backend wasm --full")
    .action(async (flags) => (await import("../validate.js")).runValidate(flags));
}
