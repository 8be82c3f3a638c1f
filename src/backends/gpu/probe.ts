// Finds a shader device. Nothing heavy is imported until one is found.
import { InputError } from "../../base/errors.js";
import { host } from "../../base/host.js";

export type GpuMode = "webgpu" | "webgl2";

export type Found = { name: string; software: boolean } & (
  | { mode: "webgpu"; adapter: GPUAdapter }
  | { mode: "webgl2"; context: WebGL2RenderingContext }
);

const SOFTWARE = /swiftshader|llvmpipe|lavapipe|softpipe|software|basic render|\bwarp\b/i;

const CURE =
  'Install the driver of a GPU (for Vulkan, on Linux) or Chromium, whose SwiftShader imitates one; or use the back end "wasm".';

/** The first hardware device, WebGPU before WebGL2; failing that, the first software one. */
export async function findDevice(options: { mode?: GpuMode; hardwareOnly?: boolean }): Promise<Found> {
  const { mode, hardwareOnly } = options;
  const hasCanvas = typeof OffscreenCanvas !== "undefined";
  const modes: GpuMode[] = mode ? [mode] : hasCanvas ? ["webgpu", "webgl2"] : ["webgpu"];
  const reasons = new Set<string>();
  for (const software of hardwareOnly ? [false] : [false, true]) {
    for (const candidate of modes) {
      try {
        const found = candidate === "webgpu" ? await findWebGpu(software) : findWebGl2();
        if (software || !found.software) return found;
        if (found.mode === "webgl2") releaseContext(found.context);
        reasons.add(`${found.name} is a software device`);
      } catch (error) {
        // The host knows a cause that no driver would cure.
        if (error instanceof InputError)
          throw new InputError(
            `No GPU can be used: ${error.message}${hardwareOnly ? "" : '; or use the back end "wasm"'}.`,
          );
        reasons.add((error as Error).message);
      }
    }
  }
  const why = [...reasons].join("; ");
  throw new InputError(hardwareOnly ? `No hardware GPU: ${why}.` : `No GPU: ${why}. ${CURE}`);
}

async function findWebGpu(software: boolean): Promise<Found> {
  const gpu = await host.loadWebGpu();
  if (!gpu) throw new Error("this page has no WebGPU");
  const usual = () => gpu.requestAdapter({ powerPreference: "high-performance" });
  const adapter = (software && (await gpu.requestAdapter({ forceFallbackAdapter: true }))) || (await usual());
  if (!adapter) throw new Error("WebGPU offers no adapter");
  const { vendor, architecture, description, isFallbackAdapter } = adapter.info;
  const name = description || `${vendor} ${architecture}`.trim() || "an unnamed GPU";
  const imitated = isFallbackAdapter || SOFTWARE.test(`${architecture} ${adapter.info.device} ${name}`);
  return { mode: "webgpu", adapter, name, software: imitated };
}

function findWebGl2(): Found {
  if (typeof OffscreenCanvas === "undefined") throw new Error("WebGL2 exists only in a browser");
  const context = new OffscreenCanvas(1, 1).getContext("webgl2", {
    antialias: false,
    depth: false,
    powerPreference: "high-performance",
  });
  if (!context) throw new Error("this page has no WebGL2");
  if (!context.getExtension("EXT_color_buffer_float")) {
    releaseContext(context);
    throw new Error("this WebGL2 cannot compute in float32");
  }
  const renderer = context.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL;
  const name = String(context.getParameter(renderer ?? context.RENDERER));
  return { mode: "webgl2", context, name, software: SOFTWARE.test(name) };
}

/** A page may hold only a few contexts, so none is left to the garbage collector. */
export function releaseContext(context: WebGL2RenderingContext): void {
  context.getExtension("WEBGL_lose_context")?.loseContext();
}
