import { sizeInWords } from "../base/bytes.js";
import { InputError } from "../base/errors.js";
import { host } from "../base/host.js";
import { BASIS_BYTES } from "../linalg/gmres.js";
import { denseOperator } from "./dense.js";
import type { Method, Operator, OperatorOptions, System } from "./operator.js";

export interface Plan {
  method: Method;
  /** The peak memory of the process, estimated. */
  bytes: number;
}

const PROCESS_BYTES = 80 * 2 ** 20;
/** Geometry, weights and work vectors. */
const UNKNOWN_BYTES = 1500;
const USUAL_ITERATIONS = 40;

/** Chooses the method for a system with `vectors` right sides. Throws an InputError if none fits in memory. */
export async function planOperator(
  system: System,
  options: OperatorOptions & { vectors?: number },
): Promise<Plan> {
  const { backend, vectors = 1 } = options;
  const { rows, columns } = system;
  const basis = Math.min(BASIS_BYTES, 16 * rows * vectors * USUAL_ITERATIONS);
  const bytes = PROCESS_BYTES + rows * columns * backend.entryBytes + rows * UNKNOWN_BYTES + basis;
  const available = host.memory() + (backend.idleBytes ?? 0);
  if (bytes > available) {
    throw new InputError(
      `A dense matrix of ${rows} unknowns needs about ${sizeInWords(bytes)}, and ${sizeInWords(available)} are free. ` +
        "Use a coarser mesh or a symmetry plane.",
    );
  }
  return { method: "dense", bytes };
}

export async function buildOperator(
  system: System,
  options: OperatorOptions & { vectors?: number },
): Promise<Operator> {
  await planOperator(system, options);
  return denseOperator(system, options);
}
