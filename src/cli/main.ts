import "../node/host.js";
import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { ComputationError, InputError } from "../base/errors.js";
import { explainExhaustion } from "../base/memory.js";
import { acceptAnyCase } from "./as-typed.js";
import { registerAssemble } from "./commands/assemble.js";
import { registerBench } from "./commands/bench.js";
import { registerInspect } from "./commands/inspect.js";
import { registerMesh } from "./commands/mesh.js";
import { registerModes } from "./commands/modes.js";
import { registerServe } from "./commands/serve.js";
import { registerSolve } from "./commands/solve.js";
import { registerSweeps } from "./commands/sweeps.js";
import { registerValidate } from "./commands/validate.js";

// Each file of commands/ declares its flags and imports its work only when it runs, to keep start-up short.
const program = new Command("helmbem")
  .description("Acoustic scattering and radiation by the boundary-element method.")
  .version(manifest.version)
  .exitOverride();
registerSolve(program);
registerSweeps(program);
registerAssemble(program);
registerInspect(program);
registerMesh(program);
registerModes(program);
registerServe(program);
registerValidate(program);
registerBench(program);
acceptAnyCase(program);

// A reader that closes the pipe, such as `head`, has all that it wants.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  console.error(`helmbem: standard output cannot be written (${error.code}). Is its disk full?`);
  process.exit(2);
});

/** The launcher awaits this, so that a command which never ends its work cannot exit with 0. */
export const finished: Promise<unknown> = program.parseAsync().catch((thrown: unknown) => {
  const error = explainExhaustion(thrown);
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof InputError || error instanceof ComputationError) {
    console.error(`helmbem: ${error.message}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  } else {
    throw error;
  }
});
