// The licences of the packages whose code a bundle holds.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./shared.js";

function noticeOf(folder) {
  const read = (name) => readFileSync(join(root, folder, name), "utf8");
  const { name, version, license, author } = JSON.parse(read("package.json"));
  const file = readdirSync(join(root, folder)).find((each) => /^licen[cs]e/i.test(each));
  if (!file && !license) throw new Error(`${name} is bundled, but states no licence.`);
  const text = file ? read(file).trim() : `By ${author?.name ?? author}. The package has no licence file.`;
  return `${name} ${version} (${license})\n\n${text}\n`;
}

/** From esbuild's metafiles. */
export function noticesOf(metafiles) {
  const used = metafiles.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = new Set(used.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].sort().map(noticeOf);
  return ["helmbem includes these packages.\n", ...notices].join(`\n${"=".repeat(80)}\n`);
}
