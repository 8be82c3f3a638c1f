// Builds the script of the report into src/generated, and the workbench into a folder of static files.
import { build } from "esbuild";
import { root, writeGenerated } from "./shared.js";

const browser = {
  absWorkingDir: root,
  bundle: true,
  minify: true,
  metafile: true,
  target: ["es2023", "chrome113", "firefox115", "safari16.4"],
  loader: { ".woff2": "dataurl" },
  external: ["gl"],
  logLevel: "warning",
};

export async function buildReport() {
  const { outputFiles, metafile } = await build({
    ...browser,
    entryPoints: ["src/web/report.tsx", "src/web/styles/report.css"],
    outdir: "unwritten",
    write: false,
  });
  const [script, style] = [".js", ".css"].map(
    (end) => outputFiles.find(({ path }) => path.endsWith(end)).text,
  );
  if (/<!--|<\/script/i.test(script))
    throw new Error("The report's script cannot stand inside a <script> element.");
  writeGenerated(
    "report.ts",
    `export const SCRIPT: string = ${JSON.stringify(script)};\nexport const STYLE: string = ${JSON.stringify(style)};\n`,
  );
  return metafile;
}
