/// <reference path="./gpu-js.d.ts" />
import { FunctionBuilder } from "gpu.js/src/backend/function-builder.js";
import { WebGPUContext } from "gpu.js/src/backend/web-gpu/context.js";
import { WGSLFunctionNode } from "gpu.js/src/backend/web-gpu/function-node.js";
import { WebGPUKernel } from "gpu.js/src/backend/web-gpu/kernel.js";
import { KERNELS } from "../../generated/gpu.js";
import {
  type Device,
  DeviceFault,
  type Grid,
  KERNEL_NAMES,
  type KernelName,
  kernelSettings,
  OutOfDeviceMemory,
  type Shape,
} from "./device.js";
import { patched } from "./patch.js";

// The specification's numbers: Node has no GPUBufferUsage or GPUMapMode.
const MAP_READ = 0x1;
const COPY_DST = 0x8;
const STORAGE = 0x80;

/** Out-of-memory first: the validation errors that follow it are only its echo. */
const FAULTS: GPUErrorFilter[] = ["out-of-memory", "internal", "validation"];

class QuadNode extends WGSLFunctionNode {
  override getLookupType(type: string): string {
    return type === "WebGPUBuffer" ? "Array(4)" : super.getLookupType(type);
  }
}

/** gpu.js reads WebGPU buffers a float at a time. This kernel reads quads, as it does from WebGL textures. */
class QuadKernel extends WebGPUKernel {
  override translateSource(): void {
    const parts = FunctionBuilder.fromKernel(this, QuadNode).getPrototypes("kernel");
    this.translatedBody = parts.pop() as string;
    this.translatedFunctions = parts.join("\n");
    this.componentCount = 4;
  }

  override assembleWGSL(): string {
    const text = patched(super.assembleWGSL(), /(var<storage, read> \w+ : array)<f32>/g, "$1<vec4<f32>>");
    return patched(text, /(fn get_user_.*) -> f32/g, "$1 -> vec4<f32>");
  }
}

/** Has the fields by which gpu.js takes a buffer as an argument. */
class BufferGrid implements Grid {
  readonly componentCount = 1;
  readonly output = [1];

  constructor(
    readonly buffer: GPUBuffer,
    readonly context: object,
  ) {}

  release(): void {
    this.buffer.destroy();
  }
}

class WebGpuDevice implements Device<BufferGrid> {
  readonly limits: Device["limits"];
  private readonly context: object;
  private readonly kernels = new Map<KernelName, QuadKernel>();
  private lost?: string;

  constructor(private readonly device: GPUDevice) {
    const bytes = Math.min(device.limits.maxStorageBufferBindingSize, device.limits.maxBufferSize);
    this.limits = { side: 8 * device.limits.maxComputeWorkgroupsPerDimension, quads: bytes / 16 };
    this.context = { device };
    device.lost.then(({ message }) => {
      this.lost ??= message;
    });
    this.watch();
  }

  async compile(): Promise<void> {
    for (const name of KERNEL_NAMES) {
      const kernel = new QuadKernel(KERNELS[name].text, kernelSettings(name, "WebGPUBuffer"));
      this.kernels.set(name, kernel);
      // gpu.js would request one low-power device for all, and only log its errors. `build` asks before it yields.
      WebGPUContext.acquire = async () => this.context;
      await kernel.build(...Array(KERNELS[name].inputs).fill({}));
    }
  }

  upload(quads: Float32Array): BufferGrid {
    const buffer = this.device.createBuffer({
      size: Math.max(16, quads.byteLength),
      usage: STORAGE | COPY_DST,
    });
    if (quads.length > 0) this.device.queue.writeBuffer(buffer, 0, quads as Float32Array<ArrayBuffer>);
    return new BufferGrid(buffer, this.context);
  }

  run(name: KernelName, shape: Shape, inputs: BufferGrid[]): BufferGrid {
    this.assertAlive();
    const kernel = this.kernels.get(name) as QuadKernel;
    kernel.setOutput(shape);
    // A built kernel has submitted its work when it returns.
    kernel.run(...inputs);
    return new BufferGrid(kernel.outputBuffer, this.context);
  }

  async read(grids: BufferGrid[]): Promise<Float32Array[]> {
    const encoder = this.device.createCommandEncoder();
    const copies = grids.map(({ buffer }) => {
      const copy = this.device.createBuffer({ size: buffer.size, usage: MAP_READ | COPY_DST });
      encoder.copyBufferToBuffer(buffer, 0, copy, 0, buffer.size);
      return copy;
    });
    try {
      this.device.queue.submit([encoder.finish()]);
      await this.settle(Promise.all(copies.map((copy) => copy.mapAsync(MAP_READ))));
      return copies.map((copy) => new Float32Array(copy.getMappedRange().slice(0)));
    } finally {
      for (const copy of copies) copy.destroy();
    }
  }

  drain(): Promise<void> {
    return this.settle(this.device.queue.onSubmittedWorkDone());
  }

  close(): void {
    this.lost ??= "its back end was closed";
    for (const kernel of this.kernels.values()) kernel.destroy();
    this.device.destroy();
  }

  private assertAlive(): void {
    if (this.lost !== undefined) throw new DeviceFault(`the device was lost (${firstLine(this.lost)})`);
  }

  private watch(): void {
    for (const filter of FAULTS.toReversed()) this.device.pushErrorScope(filter);
  }

  /** Waits for `work`, and throws whatever went wrong since the last call. WebGPU itself would give zeros. */
  private async settle(work: Promise<unknown>): Promise<void> {
    const pending = [...FAULTS.map(() => this.device.popErrorScope()), work.then(() => null)];
    this.watch();
    const faults = await Promise.all(pending.map((fault) => fault.catch((error: Error) => error)));
    this.assertAlive();
    if (faults[0]) throw new OutOfDeviceMemory(firstLine(faults[0].message));
    const fault = faults.find(Boolean);
    if (fault) throw new DeviceFault(firstLine(fault.message));
  }
}

function firstLine(message: string): string {
  return message.split("\n")[0].replace(/\.$/, "");
}

export async function openWebGpu(adapter: GPUAdapter): Promise<Device> {
  const { maxStorageBufferBindingSize, maxBufferSize } = adapter.limits;
  const requiredLimits = { maxStorageBufferBindingSize, maxBufferSize };
  const device = new WebGpuDevice(await adapter.requestDevice({ requiredLimits }));
  try {
    await device.compile();
    return device;
  } catch (error) {
    device.close();
    throw error;
  }
}
