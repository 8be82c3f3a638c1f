import type { Group } from "../mesh.js";
import type { Scanner } from "./scanner.js";

const DOLLAR = 36;

/** Nastran has no names, so each preprocessor keeps those of properties in a comment of its own form. */
const COMMENTS = [
  // Femap, and the writer here.
  /^\$ *(?:Femap .*?)?Property (?<number>\d+) ?: (?<name>.+)/,
  // HyperMesh, Patran and ANSA.
  /^\$HMNAME PROP\s+(?<number>\d+)\s*"(?<name>.+?)"/,
  /^\$ Pset: "(?<name>.+)" will be imported as: "\w+\.(?<number>\d+)"/,
  /^\$ANSA_NAME_COMMENT;(?<number>\d+);P(?:SHELL|COMPG?|SHEAR|SOLID);(?<name>[^;]+);/,
];

/** The groups, named as the comments name their properties. A name that would not tell one group is not taken. */
export function withNames(groups: Group[], scanner: Scanner): Group[] {
  const { bytes } = scanner;
  const names = new Map<number | undefined, string>();
  for (let at = bytes.indexOf(DOLLAR); at >= 0; at = bytes.indexOf(DOLLAR, scanner.at)) {
    scanner.at = at;
    const line = scanner.rest();
    const form = COMMENTS.find((comment) => comment.test(line));
    if (!form) continue;
    scanner.at = at;
    const { number, name } = form.exec(scanner.groupName())?.groups ?? {};
    if (name.trim()) names.set(Number(number), name.trim());
  }
  const uses = new Map<string | undefined, number>();
  for (const { name, number } of groups) {
    for (const key of new Set([name, names.get(number)])) uses.set(key, (uses.get(key) ?? 0) + 1);
  }
  return groups.map((group) => {
    const name = names.get(group.number);
    return name && uses.get(name) === 1 ? { ...group, name } : group;
  });
}
