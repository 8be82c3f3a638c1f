import type { GpuMode } from "../../backends/gpu/probe.js";
import type { OpenOptions } from "../../backends/open.js";

/** A back end, with the GPU's two ways told apart. */
export type Engine = "auto" | "wasm" | GpuMode;

export function optionsFor(engine: Engine): OpenOptions {
  return engine === "auto" || engine === "wasm" ? { backend: engine } : { backend: "gpu", mode: engine };
}
