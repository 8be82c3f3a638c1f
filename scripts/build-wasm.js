// Compiles kernels/wasm and embeds the binary, so that no bundler has to locate a .wasm file.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { isStale, root, writeGenerated } from "./shared.js";

const FLAGS = [
  ["-O3", "--noAssert", "--runtime", "stub", "--use", "abort="],
  ["--enable", "simd,threads", "--disableWarning", "201"],
  [
    "--importMemory",
    "--noExportMemory",
    "--sharedMemory",
    "--initialMemory",
    "1",
    "--maximumMemory",
    "65536",
  ],
].flat();

const SOURCES = [
  "kernels/wasm",
  "src/backends/wasm/layout.ts",
  "src/backends/wasm/element-layout.ts",
  "src/integrals/frame-layout.ts",
  "src/operators/fmm/layout.ts",
];

/** A decorator on a function is not TypeScript, so the sources mark inlining in a comment that linters accept. */
function readSource(name, folder) {
  try {
    return readFileSync(resolve(folder, name), "utf8").replace(/^\/\/ @inline$/gm, "@inline");
  } catch {
    return null;
  }
}

export async function buildWasmKernels() {
  if (!isStale("src/generated/wasm.ts", [...SOURCES, "scripts/build-wasm.js"])) return;
  const { main } = await import("assemblyscript/asc");
  let binary;
  const { error, stderr } = await main(
    ["kernels/wasm/index.ts", "--baseDir", root, "-o", "k.wasm", ...FLAGS],
    {
      readFile: readSource,
      writeFile: (_name, contents) => {
        binary = Buffer.from(contents);
      },
    },
  );
  if (error) throw new Error(`The WebAssembly kernels did not compile.\n${stderr}`);
  writeGenerated("wasm.ts", `export const WASM_BASE64: string = "${binary.toString("base64")}";\n`);
}
