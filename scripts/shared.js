import { existsSync, mkdirSync, readdirSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = dirname(dirname(fileURLToPath(import.meta.url)));

/** esbuild options for everything that runs in Node. Only the package's own dependencies stay outside. */
export const bundling = {
  absWorkingDir: root,
  bundle: true,
  format: "esm",
  platform: "node",
  target: "es2023",
  mainFields: ["module", "main"],
  external: ["gl", "webgpu", "ml-matrix"],
  logLevel: "warning",
};

function lastChange(path) {
  const status = statSync(path);
  if (!status.isDirectory()) return status.mtimeMs;
  return Math.max(status.mtimeMs, ...readdirSync(path).map((name) => lastChange(join(path, name))));
}

/** Whether `output` is missing or older than any of `inputs`; all relative to the repository. */
export function isStale(output, inputs) {
  if (!existsSync(join(root, output))) return true;
  const built = lastChange(join(root, output));
  return inputs.some((input) => lastChange(join(root, input)) > built);
}

/** Writes a source file of src/generated in one step, so that a reader never sees half of it. */
export function writeGenerated(name, text) {
  const path = join(root, "src/generated", name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, `// Written by the build.\n${text}`);
  renameSync(`${path}.${process.pid}`, path);
}
