import type { BackendOptions } from "../../backends/backend.js";
import { openGpuBackend } from "../../backends/gpu/index.js";
import type { GpuMode } from "../../backends/gpu/probe.js";
import { type OpenedBackend, openBackend } from "../../backends/open.js";

/** A back end, with the GPU's two ways told apart. */
export type Engine = "auto" | "wasm" | GpuMode;

/** Does `work` on an engine that is closed afterwards, whatever happens. */
export async function withEngine<T>(engine: Engine, work: (opened: OpenedBackend) => Promise<T>): Promise<T> {
  const opened =
    engine === "auto" || engine === "wasm"
      ? await openBackend({ backend: engine })
      : { backend: await openGpuBackend({ mode: engine }), reason: "It was asked for." };
  try {
    return await work(opened);
  } finally {
    await opened.backend.close();
  }
}

export function optionsFor(engine: Engine): BackendOptions & { mode?: GpuMode } {
  return engine === "auto" || engine === "wasm" ? { backend: engine } : { backend: "gpu", mode: engine };
}
