import type { Entry, Result } from "../acoustics/result.js";

/** A result whose entries may be fetched as they are needed. `results` can be iterated more than once. */
export type LazyResult = Omit<Result, "results"> & { results: Iterable<Entry> };

/** The content of a file, made as it is read. It suits `new Blob([...chunks])`. */
export type Chunks = Iterable<string | Uint8Array>;

const BATCH_LENGTH = 2 ** 16;

/** The same content, with short texts joined so that writing takes few calls. */
export function* batched(chunks: Chunks): Generator<string | Uint8Array> {
  let text = "";
  for (const chunk of chunks) {
    if (typeof chunk === "string") text += chunk;
    if (typeof chunk === "string" && text.length < BATCH_LENGTH) continue;
    if (text) yield text;
    if (typeof chunk !== "string") yield chunk;
    text = "";
  }
  if (text) yield text;
}
