import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { CLI, helmbem, scratchFolder } from "./command.js";

/** 80 panels at order 0 with no estimate, so that a frequency takes milliseconds. */
export const SMALL = {
  mesh: { shape: "sphere", radius: 0.1, level: 1 },
  frequencies: [100, 200, 300, 400],
  sources: [{ type: "plane", direction: [1, 0, 0] }],
  points: [[0.3, 0, 0]],
  farField: "backscatter",
  order: 0,
  accuracy: false,
};

export const QUICK = ["--backend=wasm", "--threads=1", "--no-report"];

/** A case on disk, and a place for its sweep. */
export function workspace(changes = {}, outName = "out") {
  const folder = scratchFolder();
  const [path, out] = [join(folder, "case.json"), join(folder, outName)];
  const edit = (more) => writeFileSync(path, JSON.stringify({ ...SMALL, ...changes, ...more }));
  edit({});
  const args = ["solve", path, "--out", out, ...QUICK];
  return {
    folder,
    path,
    out,
    edit,
    args,
    solve: (more = [], options = {}) => helmbem([...args, ...more], options),
  };
}

/** Options for a process that is to suffer what faults.js describes. */
export function withFault(fault, env = process.env) {
  const preload = new URL("faults.js", import.meta.url);
  return { env: { ...env, NODE_OPTIONS: `--import=${preload}`, HELMBEM_FAULT: JSON.stringify(fault) } };
}

/** Starts the command. `ended` gives { status, signal, stderr }. */
export function start(args, options = {}) {
  const child = spawn(process.execPath, [CLI, ...args], { stdio: ["ignore", "ignore", "pipe"], ...options });
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  return { child, ended: once(child, "close").then(([status, signal]) => ({ status, signal, stderr })) };
}

/** The value that a successful command printed. */
export function printed({ status, stdout, stderr }) {
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** The frequencies that a command said it had solved. */
export function solvedBy({ stderr }) {
  return [...stderr.matchAll(/^Saved ([\d.]+) Hz/gm)].map(([, hertz]) => Number(hertz));
}

/** Every file of a folder, by its path there. */
export function contentsOf(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "latin1")]));
}

/** Debian's packages are for its own Python, which may not be the first on the PATH. */
function pythonWith(modules) {
  const probe = `import importlib.util as u; assert all(map(u.find_spec, ${JSON.stringify(modules)}))`;
  return ["/usr/bin/python3", "python3"].find((python) => spawnSync(python, ["-c", probe]).status === 0);
}

/** Undefined without those modules. Otherwise a function that runs a script and parses the JSON that it prints. */
export function python(...modules) {
  const command = pythonWith(modules);
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1" };
  return (
    command && ((script, cwd) => printed(spawnSync(command, ["-c", script], { cwd, env, encoding: "utf8" })))
  );
}
