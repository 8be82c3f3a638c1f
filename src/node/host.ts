// Importing this file puts Node's threads, files and WebGPU behind the core.
import { readFile } from "node:fs/promises";
import { availableParallelism, freemem } from "node:os";
import { resolve } from "node:path";
import { Worker } from "node:worker_threads";
import { InputError } from "../base/errors.js";
import { useHost } from "../base/host.js";
import { loadWebGpu } from "./webgpu.js";

const READ_FAILURES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission to read it is denied",
  ERR_FS_FILE_TOO_LARGE: "the file is larger than 2 GiB",
};

useHost({
  threads: availableParallelism,
  // A container or a batch job may be allowed less than the machine has free.
  memory: () => Math.min(freemem(), process.constrainedMemory() || Number.POSITIVE_INFINITY),
  startThread(source, data) {
    const script = `(${source})(require("node:worker_threads").workerData)`;
    const worker = new Worker(script, { eval: true, workerData: data, execArgv: [] });
    // The caller takes part in every job, so a thread that cannot start costs only speed.
    worker.on("error", (error) => process.emitWarning(`A helmbem thread stopped: ${error.message}`));
    worker.unref();
    return () => worker.terminate();
  },
  async readFile(path, base) {
    const file = base === undefined ? path : resolve(base, path);
    try {
      return await readFile(file);
    } catch (error) {
      const { code = "", message } = error as NodeJS.ErrnoException;
      throw new InputError(`${file}: ${READ_FAILURES[code] ?? message}.`);
    }
  },
  loadWebGpu,
});
