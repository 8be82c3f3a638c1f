// Loaded into the command with --import, to make its disk or its life fail as HELMBEM_FAULT says.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const fault = JSON.parse(process.env.HELMBEM_FAULT);
const { writeFileSync, renameSync } = fs;
let writes = 0;
let pieces = 0;
let room = fault.diskBytes ?? Number.POSITIVE_INFINITY;

fs.writeFileSync = (file, data, options) => {
  const bytes = Buffer.from(data);
  const killed = ++writes === fault.killAtWrite;
  writeFileSync(file, bytes.subarray(0, killed ? bytes.length >> 1 : Math.max(0, room)), options);
  if (killed) process.kill(process.pid, "SIGKILL");
  room -= bytes.length;
  if (room < 0)
    throw Object.assign(new Error("no space left on device"), { code: "ENOSPC", syscall: "write" });
};

fs.renameSync = (from, to) => {
  renameSync(from, to);
  if (!/surface.[^/\\]+npz$/.test(to)) return;
  // Only once: a second Ctrl-C ends the command on the spot.
  if (fault.signalAfterPiece && ++pieces === 1) process.kill(process.pid, fault.signalAfterPiece);
  if (fault.stallTask && fault.stallTask === process.env.SLURM_ARRAY_TASK_ID)
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 170_000);
};

syncBuiltinESMExports();
