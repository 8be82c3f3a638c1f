import { InvalidArgumentError, Option } from "commander";
import type { Case } from "../case/case.js";

export type Smooth = true | number;

export function smoothOption(): Option {
  return new Option(
    "--smooth [degrees]",
    "curve a mesh file's facets, keeping creases above this angle; by default 30",
  ).argParser((text) => {
    if (Number(text) > 0 && Number(text) < 90) return Number(text);
    throw new InvalidArgumentError(
      "Give an angle between 0 and 90, or put --smooth after the file with none.",
    );
  });
}

/** The case with --smooth in place of its own "smooth". A built-in shape is curved already. */
export function withSmooth(input: Case, smooth: Smooth | undefined): Case {
  const { mesh } = input;
  if (smooth === undefined || (typeof mesh !== "string" && !("file" in mesh || "data" in mesh))) return input;
  return { ...input, mesh: { ...(typeof mesh === "string" ? { file: mesh } : mesh), smooth } };
}
