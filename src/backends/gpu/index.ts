import { InputError } from "../../base/errors.js";
import type { Backend } from "../backend.js";
import { findDevice, type GpuMode } from "./probe.js";

export interface GpuOptions {
  /** Refuse a GPU that is imitated on the CPU. */
  hardwareOnly?: boolean;
  /** Default: WebGPU, then WebGL2. */
  mode?: GpuMode;
}

/** Rejects with an InputError that says why, if there is no such device. */
export async function openGpuBackend(options: GpuOptions = {}): Promise<Backend> {
  const found = await findDevice(options);
  throw new InputError(`This build has no shaders for ${found.name}. Use the back end "wasm".`);
}
