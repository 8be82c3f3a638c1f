import { type Command, InvalidArgumentError, Option } from "commander";
import { BACKEND_NAMES } from "../backends/backend.js";
import type { Complex } from "../linalg/complex.js";

const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;

export function positiveNumber(text: string): number {
  const value = new RegExp(`^\\+?${NUMBER}$`, "i").test(text.trim()) ? Number(text) : 0;
  if (!(value > 0 && Number.isFinite(value)))
    throw new InvalidArgumentError("Give a number above 0, such as 2.5.");
  return value;
}

export function positiveInteger(text: string): number {
  if (!/^0*[1-9]\d{0,14}$/.test(text.trim()))
    throw new InvalidArgumentError("Give a whole number from 1 up.");
  return Number(text);
}

/** "2.5", "2.5+0.1i", "3i" or Python's "(2.5+0.1j)". */
export function complexNumber(text: string): Complex {
  const pattern = new RegExp(`^(?=.)([+-]?${NUMBER}(?=$|[+-]))?(?:([+-]?)(${NUMBER})?([ij]))?$`, "i");
  const [whole, re = "0", sign, im = "1", imaginary] =
    pattern.exec(text.replace(/^\(|\)$| *(?=[+-])|(?<=[+-]) */g, "")) ?? [];
  const value: Complex = [Number(re), imaginary ? Number(sign + im) : 0];
  if (!whole || !value.every(Number.isFinite))
    throw new InvalidArgumentError("Give a number such as 2.5 or 2.5+0.1i.");
  return value;
}

/** Adds --backend and --threads, which parse into BackendOptions. */
export function addEngineFlags(command: Command, byDefault = "auto: a hardware GPU, or else wasm"): Command {
  return command
    .addOption(
      new Option("--backend <name>", `what computes; by default ${byDefault}`).choices([
        "auto",
        ...BACKEND_NAMES,
      ]),
    )
    .option("--threads <n>", "threads of the wasm back end; by default all", positiveInteger);
}
