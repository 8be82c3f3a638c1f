// Importing this file puts Node's threads, memory, files and WebGPU behind the core.
import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { Worker } from "node:worker_threads";
import { InputError } from "../base/errors.js";
import { useHost } from "../base/host.js";
import { heapLimit } from "./machine/heap.js";
import { Resources } from "./machine/resources.js";
import { thisSystem } from "./machine/system.js";
import { lackOfGpu, loadWebGpu } from "./webgpu.js";

const READ_FAILURES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission to read it is denied",
  ERR_FS_FILE_TOO_LARGE: "the file is larger than 2 GiB",
};

const resources = new Resources(thisSystem);
let starting = 0;
let warned = false;

/** The caller takes part in every job, so a thread that cannot start costs only speed. */
function doWithoutThread(why: string): () => Promise<void> {
  if (!warned) process.emitWarning(`helmbem goes on with fewer threads: ${why}.`);
  warned = true;
  return async () => {};
}

function startThread(source: string, data: unknown): () => Promise<unknown> {
  if (!resources.hasRoomForThread(starting)) return doWithoutThread("`ulimit -v` leaves no room for more");
  const script = `(${source})(require("node:worker_threads").workerData)`;
  try {
    // A thread runs a few lines of JavaScript, and by default would reserve 512 MiB of addresses for their code.
    const resourceLimits = { codeRangeSizeMb: 16 };
    const worker = new Worker(script, { eval: true, workerData: data, execArgv: [], resourceLimits });
    const started = (): void => {
      starting--;
      worker.off("online", started).off("exit", started);
    };
    starting++;
    worker.on("online", started).on("exit", started);
    worker.on("error", (error) => doWithoutThread(`one stopped (${error.message})`));
    worker.unref();
    return () => worker.terminate();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_INIT_FAILED") throw error;
    return doWithoutThread("the system allows no more (`ulimit -u`)");
  }
}

useHost({
  threads: () => resources.threads(),
  memory: () => resources.memory(),
  heapLimit,
  addresses: () => resources.addresses(),
  startThread,
  async readFile(path, base) {
    const file = base === undefined ? path : resolve(base, path);
    try {
      return await readFile(file);
    } catch (error) {
      const { code = "", message } = error as NodeJS.ErrnoException;
      throw new InputError(`${file}: ${READ_FAILURES[code] ?? message}.`);
    }
  },
  lackOfGpu,
  loadWebGpu,
});
