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

/** Reads "8G", "1.5 GiB" or "500MB", in powers of 1,024 as Slurm and Docker do. A bare number could mean any unit. */
export function byteCount(text: string): number {
  const [, count, unit = ""] = new RegExp(`^(${NUMBER}) ?([kmgt])(?:i?b)?$`, "i").exec(text.trim()) ?? [];
  const bytes = Number(count) * 1024 ** (1 + "kmgt".indexOf(unit.toLowerCase()));
  if (!(bytes > 0 && Number.isFinite(bytes)))
    throw new InvalidArgumentError("Give a size with its unit, such as 8G or 500M.");
  return bytes;
}

/** Adds --backend, --threads and --memory, which parse into BackendOptions. */
export function addEngineFlags(
  command: Command,
  byDefault = "auto: wasm, or a GPU that measures faster",
): Command {
  return command
    .addOption(
      new Option("--backend <name>", `what computes; by default ${byDefault}`).choices([
        "auto",
        ...BACKEND_NAMES,
      ]),
    )
    .option(
      "--threads <n>",
      "threads of the wasm back end; by default all that this process may use",
      positiveInteger,
    )
    .option("--memory <size>", "that the job may take, such as 8G; by default what is free", byteCount);
}
