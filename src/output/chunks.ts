import type { Entry, Result, SurfaceValues } from "../case/result.js";
import type { Mesh } from "../mesh/mesh.js";

/** A result whose entries may be fetched as they are needed. `results` can be iterated more than once. */
export type LazyResult = Omit<Result, "results"> & {
  /** Frequencies of the case that have no entry yet. */
  missing?: number[];
  results: Iterable<Entry>;
};

/** What the writers work from. The surface values are large, so they are asked for apart, entry by entry. */
export interface Solved {
  result: LazyResult;
  /** The mesh that was solved. */
  mesh: Mesh;
  surfaceOf(entry: Entry): SurfaceValues;
  /** The same at the ten nodes of each panel that `cubicNodes` gives. */
  atCubicNodes?(entry: Entry): SurfaceValues;
}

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

/** The same memory, as bytes. */
export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** The result, with the surface values in each entry. */
export function withSurfaces({ result, surfaceOf }: Solved): LazyResult {
  return {
    ...result,
    results: {
      *[Symbol.iterator]() {
        for (const entry of result.results) yield { ...entry, surface: surfaceOf(entry) };
      },
    },
  };
}
