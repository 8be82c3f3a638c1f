// Builds the script of the report into src/generated, and the workbench into a folder of static files.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { parse } from "jsonc-parser";
import { noticesOf } from "./notices.js";
import { root, writeGenerated } from "./shared.js";

const browser = {
  absWorkingDir: root,
  bundle: true,
  minify: true,
  metafile: true,
  legalComments: "none",
  target: ["es2023", "chrome113", "firefox115", "safari16.4"],
  loader: { ".woff2": "dataurl" },
  external: ["gl"],
  logLevel: "warning",
};

/** Returns the metafile. */
export async function buildReport() {
  const { outputFiles, metafile } = await build({
    ...browser,
    entryPoints: ["src/web/report.tsx", "src/web/styles/report.css"],
    outdir: "unwritten",
    write: false,
  });
  const [code, style] = [".js", ".css"].map((end) => outputFiles.find(({ path }) => path.endsWith(end)).text);
  // A report travels alone, so it carries its own notices.
  const script = `${code}${noticesOf([metafile]).replace(/^/gm, "// ")}\n`;
  if (/<!--|<\/script/i.test(script))
    throw new Error("The report's script cannot stand inside a <script> element.");
  writeGenerated(
    "report.ts",
    `export const SCRIPT: string = ${JSON.stringify(script)};\nexport const STYLE: string = ${JSON.stringify(style)};\n`,
  );
  return metafile;
}

/** The cases of `solve` in examples/. */
function listExamples() {
  return readdirSync(join(root, "examples"))
    .filter((name) => name.endsWith(".json"))
    .flatMap((name) => {
      const file = `examples/${name}`;
      const { mesh, title = "" } = parse(readFileSync(join(root, file), "utf8"));
      return mesh ? [{ file, name: basename(name, ".json").replaceAll("-", " "), title }] : [];
    });
}

export async function buildWorkbench(outdir) {
  writeGenerated("examples.ts", `export const EXAMPLES = ${JSON.stringify(listExamples(), null, 2)};\n`);
  rmSync(outdir, { recursive: true, force: true });
  const { metafile } = await build({
    ...browser,
    entryPoints: {
      page: "src/web/workbench.tsx",
      worker: "src/web/worker/main.ts",
      style: "src/web/styles/workbench.css",
    },
    outdir,
    format: "esm",
    splitting: true,
    chunkNames: "chunks/[name]-[hash]",
  });
  cpSync(join(root, "src/web/index.html"), join(outdir, "index.html"));
  const filter = (path) => !/\.(geo|md|[jt]s)$/.test(path);
  for (const folder of ["examples", "meshes"])
    cpSync(join(root, folder), join(outdir, folder), { recursive: true, filter });
  writeFileSync(join(outdir, "NOTICES.txt"), noticesOf([metafile]));
}
