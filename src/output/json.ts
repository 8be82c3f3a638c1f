const ITEMS_A_CHUNK = 4096;

/** Whether `value` is a number, a text or a short list of them, such as a point. */
function isSmall(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return true;
  return Array.isArray(value) && value.length <= 3 && value.every((item) => typeof item !== "object");
}

/** The text that JSON.stringify would give, in pieces, since a string ends at 512 MiB. Any iterable is a list. */
export function* jsonChunks(value: unknown): Generator<string> {
  if (isSmall(value)) {
    yield JSON.stringify(value) ?? "null";
  } else if (Array.isArray(value) && value.every(isSmall)) {
    yield "[";
    for (let at = 0; at < value.length; at += ITEMS_A_CHUNK) {
      yield (at > 0 ? "," : "") + JSON.stringify(value.slice(at, at + ITEMS_A_CHUNK)).slice(1, -1);
    }
    yield "]";
  } else if (Symbol.iterator in (value as object)) {
    let first = true;
    yield "[";
    for (const item of value as Iterable<unknown>) {
      if (!first) yield ",";
      yield* jsonChunks(item);
      first = false;
    }
    yield "]";
  } else {
    const members = Object.entries(value as object).filter(([, member]) => member !== undefined);
    yield "{";
    for (const [index, [key, member]] of members.entries()) {
      yield `${index > 0 ? "," : ""}${JSON.stringify(key)}:`;
      yield* jsonChunks(member);
    }
    yield "}";
  }
}
