import type { Backend } from "../backend.js";
import type { Tuning } from "./engine.js";
import { findDevice, type GpuMode } from "./probe.js";

export interface GpuOptions {
  /** Refuse a GPU that is imitated on the CPU. */
  hardwareOnly?: boolean;
  /** Default: WebGPU, then WebGL2. */
  mode?: GpuMode;
  /** Threads of the CPU, for the near part of elements. */
  threads?: number;
  /** Overrides the sizes of tiles and passes. */
  tuning?: Partial<Tuning>;
}

/** Rejects with an InputError that says why, if there is no such device. */
export async function openGpuBackend(options: GpuOptions = {}): Promise<Backend> {
  const found = await findDevice(options);
  const { openShaders } = await import("./shaders.js");
  return openShaders(found, options.tuning, options.threads);
}
