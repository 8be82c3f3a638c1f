import { InputError } from "./errors.js";

/** Memory that is free. */
export interface Allowance {
  bytes: number;
  /** This names the tightest limit, in words that follow "are free". */
  place: string;
}

/** What the core needs from its surroundings. The default serves browsers; node/host.ts replaces it. */
export interface Host {
  /** Threads that can share memory, the caller's included. */
  threads(): number;
  /** The system's own figure. A job asks `freeMemory` instead, which knows of its user's. */
  memory(): Allowance;
  /** The most bytes that JavaScript's objects may take; typed arrays do not count. */
  heapLimit(): number;
  /** Bytes of address space that can still be reserved. */
  addresses(): number;
  /** Starts a thread that calls the function in `source` with `data`. Returns the way to stop it. */
  startThread(source: string, data: unknown): () => Promise<unknown>;
  /** The bytes of `path`, taken relative to the folder or URL `base`. Rejects with an InputError. */
  readFile(path: string, base?: string): Promise<Uint8Array>;
  /** Says why there can be no hardware GPU, where that shows without loading a driver. */
  lackOfGpu(): string | undefined;
  /** The source of WebGPU adapters, if there is one. */
  loadWebGpu(): Promise<Pick<GPU, "requestAdapter"> | undefined>;
}

const GIB = 2 ** 30;

const browserHost: Host = {
  threads: () => (globalThis.crossOriginIsolated ? navigator.hardwareConcurrency : 1),
  memory: () => ({
    bytes: (((navigator as { deviceMemory?: number }).deviceMemory ?? 8) * GIB) / 2,
    place: "in this page",
  }),
  heapLimit: () => 4 * GIB,
  addresses: () => Number.POSITIVE_INFINITY,
  startThread(source, data) {
    const script = new Blob([`onmessage = (event) => (${source})(event.data);`], { type: "text/javascript" });
    const url = URL.createObjectURL(script);
    const worker = new Worker(url);
    worker.postMessage(data);
    return async () => {
      worker.terminate();
      URL.revokeObjectURL(url);
    };
  },
  async readFile(path, base) {
    const url = new URL(path, new URL(base ?? "", location.href));
    const response = await fetch(url).catch((error: Error) => {
      throw new InputError(`${path}: cannot be fetched (${error.message}).`);
    });
    if (!response.ok) throw new InputError(`${path}: cannot be fetched (HTTP ${response.status}).`);
    return new Uint8Array(await response.arrayBuffer());
  },
  lackOfGpu: () => undefined,
  loadWebGpu: async () => navigator.gpu,
};

export let host: Host = browserHost;

export function useHost(replacement: Host): void {
  host = replacement;
}
