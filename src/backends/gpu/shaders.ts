// The back end proper. It brings in gpu.js, so it is loaded only once a device has been found.

import { InputError } from "../../base/errors.js";
import { FLOAT32 } from "../../integrals/panel-rules.js";
import type { Backend } from "../backend.js";
import { standby } from "../standby.js";
import { type Device, DeviceFault } from "./device.js";
import { engineOn, HARDWARE, SOFTWARE, type Tuning } from "./engine.js";
import { GpuMatrix } from "./matrix.js";
import type { Found } from "./probe.js";
import { selfCheck } from "./self-check.js";

export async function openDevice(found: Found): Promise<Device> {
  return found.mode === "webgpu"
    ? (await import("./webgpu.js")).openWebGpu(found.adapter)
    : (await import("./webgl2.js")).openWebGl2(found.context);
}

export function backendOn(
  device: Device,
  found: Found,
  tuning: Partial<Tuning> = {},
  threads?: number,
): Backend {
  const engine = engineOn(device, { ...(found.software ? SOFTWARE : HARDWARE), ...tuning });
  return {
    name: "gpu",
    device: `${found.name} on ${found.mode === "webgpu" ? "WebGPU" : "WebGL2"}`,
    software: found.software,
    entryBytes: 8,
    defaultTolerance: FLOAT32.defaultTolerance,
    timings: engine.timings,
    async assemble(sum, options = {}) {
      const matrix = new GpuMatrix(engine, sum);
      try {
        await matrix.fill(sum, options);
        return matrix;
      } catch (error) {
        matrix.dispose();
        throw error;
      }
    },
    multipoles: false,
    ...standby(() => device.close(), threads),
  };
}

/** Compiles the shaders, and trusts the device only after it has got a small matrix right. */
export async function openShaders(
  found: Found,
  tuning?: Partial<Tuning>,
  threads?: number,
): Promise<Backend> {
  const start = performance.now();
  let device: Device | undefined;
  try {
    device = await openDevice(found);
    await selfCheck(backendOn(device, found, { listQuads: 2 ** 12 }));
  } catch (cause) {
    device?.close();
    // gpu.js follows a compiler's complaint with the whole shader.
    const why = cause instanceof DeviceFault ? cause.what : (cause as Error).message.split("\n", 2).join("");
    throw new InputError(
      `${found.name} cannot run the shaders (${why}). Update its driver, or use the back end "wasm".`,
      { cause },
    );
  }
  const backend = backendOn(device, found, tuning, threads);
  backend.timings.compile = (performance.now() - start) / 1000;
  return backend;
}
