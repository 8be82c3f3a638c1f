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

// As on Windows, a file whose path matches `locked` cannot be renamed or replaced, for so many `tries` or for good.
const tries = new Map();
const { wait } = Atomics;
if (fault.locked) Atomics.wait = (words, at, value, ms) => wait(words, at, value, ms === undefined ? ms : 0);

fs.renameSync = (from, to) => {
  const held = fault.locked && [from, to].find((path) => new RegExp(fault.locked).test(path));
  if (
    held &&
    tries.set(held, (tries.get(held) ?? 0) + 1).get(held) <= (fault.tries ?? Number.POSITIVE_INFINITY)
  )
    throw Object.assign(new Error("operation not permitted"), { code: "EPERM", syscall: "rename" });
  renameSync(from, to);
  if (!/surface.[^/\\]+npz$/.test(to)) return;
  // Only once: a second Ctrl-C ends the command on the spot.
  if (fault.signalAfterPiece && ++pieces === 1) process.kill(process.pid, fault.signalAfterPiece);
  if (fault.stallTask && fault.stallTask === process.env.SLURM_ARRAY_TASK_ID)
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 170_000);
};

syncBuiltinESMExports();
