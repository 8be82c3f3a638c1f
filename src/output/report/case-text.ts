const LINE = 100;

/** What is short, and every list of numbers, stands on one line. */
function layOut(value: unknown, indent: string, taken: number): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const inner = `${indent}  `;
  const members = Object.entries(value).map(([key, member]) => {
    const head = isList ? "" : `${JSON.stringify(key)}: `;
    return head + layOut(member, inner, inner.length + head.length);
  });
  const flat = isList ? `[${members.join(", ")}]` : `{ ${members.join(", ")} }`;
  const isNumbers = isList && value.every((item) => typeof item === "number");
  if (isNumbers || (indent !== "" && taken + flat.length < LINE)) return flat;
  return `${flat[0]}\n${inner}${members.join(`,\n${inner}`)}\n${indent}${flat.at(-1)}`;
}

/** A case as JSON, laid out as a person would. */
export function caseText(input: object): string {
  return `${layOut(JSON.parse(JSON.stringify(input)), "", 0)}\n`;
}
