import { BACKEND_NAMES, type Backend, type BackendName } from "./backend.js";
import { type OpenOptions, openBackend } from "./open.js";

export interface Unavailable {
  name: BackendName;
  reason: string;
}

/**
 * Does `work` on the back end asked for, or else on each that the machine has, wasm first. `share` is its part
 * of the whole. Returns those that the machine lacks.
 */
export async function onEachBackend(
  { backend: asked, threads, memory, mode }: OpenOptions,
  work: (backend: Backend, share: [from: number, to: number]) => Promise<void>,
): Promise<Unavailable[]> {
  const names = asked ? [asked] : (["wasm", ...BACKEND_NAMES.filter((name) => name !== "wasm")] as const);
  const unavailable: Unavailable[] = [];
  for (const [index, name] of names.entries()) {
    const opened = await openBackend({ backend: name, threads, memory, mode }).catch((error: Error) => {
      if (asked || name !== "gpu") throw error;
      unavailable.push({ name, reason: error.message });
    });
    try {
      if (opened) await work(opened.backend, [index / names.length, (index + 1) / names.length]);
    } finally {
      await opened?.backend.close();
    }
  }
  return unavailable;
}
