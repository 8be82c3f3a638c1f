// Keywords and the names of groups may be typed in any letter case.
import { InputError } from "../base/errors.js";
import { printable } from "../base/text.js";

/** The key of "boundary" that stands for every group without an entry. */
export const DEFAULT = "default";

function folded(text: string): string {
  return text.normalize("NFKC").trim().toLowerCase();
}

/** Returns the keyword that `text` spells, or `text` itself if there is none. "µm" and "+iωt" count too. */
export function keywordOf(text: string, keywords: readonly unknown[]): string {
  const typed = folded(text).replace(/[µμ]/, "u").replace("ω", "w").replace("\u2212", "-");
  const found = keywords.find((keyword) => typeof keyword === "string" && keyword.toLowerCase() === typed);
  return (found as string | undefined) ?? text;
}

/** Returns the names that `key` may stand for: the one that it spells exactly, or else all that differ only in case. */
export function namesLike(key: string, names: readonly string[]): string[] {
  const exact = names.find((name) => name.normalize() === key.normalize());
  return exact === undefined ? [...new Set(names.filter((name) => folded(name) === folded(key)))] : [exact];
}

/** Returns the one name that `key` stands for, if there is any. A key that fits several is refused. */
export function nameOf(key: string, names: readonly string[], place: string): string | undefined {
  const [first, second] = namesLike(key, names);
  if (second === undefined) return first;
  throw new InputError(
    `${place}: "${printable(key)}" may mean "${printable(first)}" or "${printable(second)}". Spell it as one of them.`,
  );
}
