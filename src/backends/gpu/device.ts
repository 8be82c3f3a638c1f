import { ComputationError } from "../../base/errors.js";
import { HELPERS, KERNELS } from "../../generated/gpu.js";

export type KernelName = keyof typeof KERNELS;

export const KERNEL_NAMES = Object.keys(KERNELS) as KernelName[];

export type Shape = [width: number, height: number];

/** Quads on the device. Kernels index them in one run, row after row. */
export interface Grid {
  /** Safe while work that reads the grid is still queued. */
  release(): void;
}

/** WebGPU or WebGL2. Work is queued in order; its faults surface in `drain` and `read`. */
export interface Device<G extends Grid = Grid> {
  /** The longest side of a grid, and the most quads in one. */
  readonly limits: { side: number; quads: number };
  upload(quads: Float32Array): G;
  /** Runs a thread for each quad of a new grid. */
  run(kernel: KernelName, shape: Shape, inputs: G[]): G;
  /** The quads of grids that kernels made. */
  read(grids: G[]): Promise<Float32Array[]>;
  /** Waits until all queued work is done. */
  drain(): Promise<void>;
  close(): void;
}

export class DeviceFault extends ComputationError {
  constructor(readonly what: string) {
    super(`The GPU failed: ${what}. Try again, or use the back end "wasm".`);
  }
}

export class OutOfDeviceMemory extends DeviceFault {}

/** A nearly square shape with room for `count` quads. */
export function shapeFor(count: number): Shape {
  const width = Math.max(1, Math.ceil(Math.sqrt(count)));
  return [width, Math.max(2, Math.ceil(count / width))];
}

/** What gpu.js is told about a kernel, in either mode. One build serves every size. */
export function kernelSettings(name: KernelName, inputType: string): object {
  return {
    functions: HELPERS,
    argumentTypes: Array(KERNELS[name].inputs).fill(inputType),
    returnType: "Array(4)",
    output: [2, 2],
    precision: "single",
    pipeline: true,
    immutable: true,
    dynamicOutput: true,
    dynamicArguments: true,
    // gpu.js ends every loop here in silence; no list is as long.
    loopMaxIterations: 2 ** 24,
  };
}

export interface Scratch {
  add(grid: Grid): Grid;
  /** Takes a grid back, to outlive the work. */
  keep(grid: Grid): Grid;
}

/** Runs `work`, then releases the grids that it added, even if it throws. */
export async function withScratch<T>(work: (scratch: Scratch) => Promise<T>): Promise<T> {
  const grids = new Set<Grid>();
  try {
    return await work({
      add(grid) {
        grids.add(grid);
        return grid;
      },
      keep(grid) {
        grids.delete(grid);
        return grid;
      },
    });
  } finally {
    for (const grid of grids) grid.release();
  }
}
