import type { Backend } from "./backend.js";
import { openWasmBackend } from "./wasm/index.js";

/** What a back end without WebAssembly threads of its own needs to lend them. `close` is its own way to close. */
export function standby(close: () => void, threads?: number): Pick<Backend, "threads" | "simd" | "close"> {
  let opened: ReturnType<typeof openWasmBackend> | undefined;
  return {
    threads: 1,
    simd() {
      opened ??= openWasmBackend({ threads });
      return opened;
    },
    async close() {
      close();
      await (await opened)?.close();
    },
  };
}
