import { InputError } from "../base/errors.js";
import { host } from "../base/host.js";
import { checkMemoryOption, explainExhaustion } from "../base/memory.js";
import { AutoBackend } from "./auto.js";
import { BACKEND_NAMES, type Backend, type BackendOptions } from "./backend.js";
import { openGpuBackend } from "./gpu/index.js";
import type { GpuMode } from "./gpu/probe.js";
import { openJsBackend } from "./js/index.js";
import { openWasmBackend } from "./wasm/index.js";

export interface OpenOptions extends BackendOptions {
  /** Of "gpu". */
  mode?: GpuMode;
}

export interface OpenedBackend {
  backend: Backend;
  /** Why this one was taken, in a sentence. */
  reason: string;
}

/** Opens a back end, which the caller closes. One that is asked for by name is never replaced by another. */
export async function openBackend(options: OpenOptions = {}): Promise<OpenedBackend> {
  checkMemoryOption(options);
  const opened = await openNamed(options);
  opened.backend.memory = options.memory;
  return opened;
}

async function openNamed({ backend = "auto", threads, mode }: OpenOptions): Promise<OpenedBackend> {
  const reason = "It was asked for.";
  if (backend === "js") return { backend: openJsBackend(), reason };
  if (backend === "wasm") return { backend: await openWasmBackend({ threads }), reason };
  if (backend === "gpu") return { backend: await openGpuBackend({ mode, threads }), reason };
  if (backend !== "auto") {
    throw new InputError(`The back end must be auto, ${BACKEND_NAMES.join(", ")}, but is "${backend}".`);
  }
  const cpu = await openWasmBackend({ threads });
  const lack = host.lackOfGpu();
  if (lack) return { backend: cpu, reason: `No hardware GPU: ${lack}.` };
  const auto = new AutoBackend(cpu, () => openGpuBackend({ hardwareOnly: true, threads }));
  return { backend: auto, reason: auto.reason };
}

/** Does `work` on a back end that is closed afterwards, whatever happens. */
export async function withBackend<T>(
  options: OpenOptions,
  work: (backend: Backend, reason: string) => Promise<T>,
): Promise<T> {
  const { backend, reason } = await openBackend(options);
  try {
    return await work(backend, reason);
  } catch (error) {
    throw explainExhaustion(error);
  } finally {
    await backend.close();
  }
}
