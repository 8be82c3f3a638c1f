// The back end proper. It carries gpu.js, so it is loaded only once a device has been found.
import { InputError } from "../../base/errors.js";
import { FLOAT32 } from "../../integrals/ladder.js";
import { type Backend, noTimings } from "../backend.js";
import type { Device } from "./device.js";
import { HARDWARE, SOFTWARE, type Tuning, withinLimits } from "./engine.js";
import { GpuMatrix } from "./matrix.js";
import type { Found } from "./probe.js";
import { selfCheck } from "./self-check.js";

export async function openDevice(found: Found): Promise<Device> {
  return found.mode === "webgpu"
    ? (await import("./webgpu.js")).openWebGpu(found.adapter)
    : (await import("./webgl2.js")).openWebGl2(found.context);
}

export function backendOn(device: Device, found: Found, tuning: Partial<Tuning> = {}): Backend {
  const usual = found.software ? SOFTWARE : HARDWARE;
  const engine = {
    device,
    tuning: withinLimits({ ...usual, ...tuning }, device.limits),
    timings: noTimings(),
  };
  return {
    name: "gpu",
    device: `${found.name}, through ${found.mode === "webgpu" ? "WebGPU" : "WebGL2"}`,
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
    close: async () => device.close(),
  };
}

/** Compiles the shaders, and trusts the device only after it has got a small matrix right. */
export async function openShaders(found: Found, tuning?: Partial<Tuning>): Promise<Backend> {
  const start = performance.now();
  let device: Device | undefined;
  try {
    device = await openDevice(found);
    await selfCheck(backendOn(device, found));
  } catch (error) {
    device?.close();
    const why = (error as Error).message.split("--- generated")[0].split(". Try again")[0].trim();
    throw new InputError(
      `${found.name} cannot run the shaders (${why}). Update its driver, or use the back end "wasm".`,
      {
        cause: error,
      },
    );
  }
  const backend = backendOn(device, found, tuning);
  backend.timings.compile = (performance.now() - start) / 1000;
  return backend;
}
