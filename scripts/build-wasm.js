// Compiles kernels/wasm and embeds the binary, so that no bundler has to locate a .wasm file.
import { isStale, root, writeGenerated } from "./shared.js";

const FLAGS = [
  ["-O3", "--noAssert", "--runtime", "stub", "--use", "abort="],
  ["--enable", "simd,threads"],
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

export async function buildWasmKernels() {
  if (!isStale("src/generated/wasm.ts", ["kernels/wasm", "scripts/build-wasm.js"])) return;
  const { main } = await import("assemblyscript/asc");
  let binary;
  const { error, stderr } = await main(
    ["kernels/wasm/index.ts", "--baseDir", root, "-o", "k.wasm", ...FLAGS],
    {
      writeFile: (_name, contents) => {
        binary = Buffer.from(contents);
      },
    },
  );
  if (error) throw new Error(`The WebAssembly kernels did not compile.\n${stderr}`);
  writeGenerated("wasm.ts", `export const WASM_BASE64: string = "${binary.toString("base64")}";\n`);
}
