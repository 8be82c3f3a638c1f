import type { Control } from "../base/progress.js";
import type { IntegrationOptions } from "../integrals/options.js";
import type { Accelerator, Backend, BackendName, DenseMatrix, Threads, Timings } from "./backend.js";
import type { TermSum } from "./term.js";

/**
 * The back end "auto" on a machine that may have a GPU. It computes on SIMD threads, and opens the device only when a
 * plan asks for it. It goes by the device's name from the time that a plan takes that.
 */
export class AutoBackend implements Backend {
  readonly software = false;
  readonly multipoles = true;
  readonly entryBytes: number;
  readonly defaultTolerance: number;
  readonly threads: number;
  readonly timings: Timings;
  reason = "No GPU was opened, since it could not end this job sooner.";
  private shown: Backend;
  private opened?: Backend;
  private offer?: Promise<Accelerator | undefined>;

  /** `openGpu` rejects with the reason if there is no hardware device. */
  constructor(
    private readonly cpu: Backend,
    private readonly openGpu: () => Promise<Backend>,
  ) {
    this.shown = cpu;
    this.entryBytes = cpu.entryBytes;
    this.defaultTolerance = cpu.defaultTolerance;
    this.threads = cpu.threads;
    this.timings = cpu.timings;
  }

  get name(): BackendName {
    return this.shown.name;
  }

  get device(): string {
    return this.shown.device;
  }

  get idleBytes(): number | undefined {
    return this.cpu.idleBytes;
  }

  simd(): Promise<Threads> {
    return this.cpu.simd();
  }

  assemble(sum: TermSum, options?: IntegrationOptions & Control): Promise<DenseMatrix> {
    return this.cpu.assemble(sum, options);
  }

  accelerator(): Promise<Accelerator | undefined> {
    this.offer ??= this.measure();
    return this.offer;
  }

  async close(): Promise<void> {
    await Promise.all([this.opened?.close(), this.cpu.close()]);
  }

  private async measure(): Promise<Accelerator | undefined> {
    try {
      const gpu = await this.openGpu();
      this.opened = gpu;
      const pace = await (await import("./gpu/pace.js")).paceOf(gpu, this.cpu);
      this.reason = `By measurement, the threads end this job sooner than ${gpu.device}.`;
      const take = (): Backend => {
        this.shown = gpu;
        this.reason =
          "It is a hardware GPU, and measures faster than the threads for the dense matrices that it takes.";
        return gpu;
      };
      return { pace, take };
    } catch (error) {
      this.reason = (error as Error).message;
      return undefined;
    }
  }
}
