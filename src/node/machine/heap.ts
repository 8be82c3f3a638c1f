// V8's heap, which holds results and parsed files. It is far smaller than the machine, and V8 answers its exhaustion
// by ending the process, so it has to be foreseen.
import { sizeInWords } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";
import { HEAP_CURE } from "../../base/memory.js";

/** The collector runs before the heap is half way from its live objects to its end, so garbage cannot fill this part. */
const FULLEST = 0.9;

/** The module is loaded on demand, since a small job never asks. */
const v8 = () => process.getBuiltinModule("node:v8");

/** Gives the bytes that lasting objects may take. V8's own figure includes up to 192 MiB for young ones. */
export function heapLimit(): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const given = [...flags.matchAll(/--max[-_]old[-_]space[-_]size[= ](\d+)/g)].at(-1)?.[1];
  const limit = v8().getHeapStatistics().heap_size_limit;
  return Math.min(limit, Number(given) * 2 ** 20 || limit);
}

/** Throws an InputError if the heap is about to run out. */
export function checkHeap(): void {
  const lasting = v8()
    .getHeapSpaceStatistics()
    .reduce((sum, space) => sum + (space.space_name.startsWith("new_") ? 0 : space.space_used_size), 0);
  const limit = heapLimit();
  if (lasting <= FULLEST * limit) return;
  throw new InputError(
    `Out of memory: JavaScript's heap of ${sizeInWords(limit)} is full. Ask for fewer points, frequencies or sources at a time. ${HEAP_CURE}`,
  );
}
