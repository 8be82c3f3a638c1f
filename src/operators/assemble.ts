import type { Backend, BackendName, BackendOptions, DenseMatrix } from "../backends/backend.js";
import { withBackend } from "../backends/open.js";
import { OPERATOR_NAMES, type OperatorName, type Term } from "../backends/term.js";
import { sizeInWords } from "../base/bytes.js";
import { InputError } from "../base/errors.js";
import { freeMemory } from "../base/memory.js";
import { type Control, portion } from "../base/progress.js";
import type { IntegrationOptions } from "../integrals/options.js";
import { type Complex, type ComplexLike, checkedComplex } from "../linalg/complex.js";
import { type ComplexArray, complexArray } from "../linalg/complex-array.js";
import type { Mesh } from "../mesh/mesh.js";
import { type Panels, panelsOf } from "../mesh/panels.js";

/** The weight of each operator in a sum; absent ones are left out. */
export type OperatorWeights = Partial<Record<OperatorName, ComplexLike>>;

export interface AssembleOptions extends BackendOptions, IntegrationOptions, Control {
  /** The wavenumber, in the inverse of the mesh's unit. */
  k: ComplexLike;
  /** "L", "M", "Lp" or "Mp", or a weighted sum of them such as `{ M: -1, Mp: [0, -0.05] }`. */
  operator: OperatorName | OperatorWeights;
}

/** Entry (i, j) is the integral over panel j, seen from the centre of panel i. */
export interface CollocationMatrix {
  /** The number of panels. */
  size: number;
  /** Row by row: entry (i, j) has its real part at 2 (i · size + j), and its imaginary part next. */
  data: ComplexArray;
  backend: BackendName;
}

/** The longest typed array that every engine allows. */
const LONGEST_ARRAY = 2 ** 32 - 1;

/** The term that is this weighted sum of the four collocation matrices. */
export function collocationTerm(panels: Panels, k: Complex, operator: OperatorName | OperatorWeights): Term {
  const weights: Term["weights"] = {};
  for (const [name, weight] of Object.entries(
    typeof operator === "string" ? { [operator]: 1 } : (operator ?? {}),
  )) {
    if (!OPERATOR_NAMES.includes(name as OperatorName)) {
      throw new InputError(`There is no operator "${name}". The four are ${OPERATOR_NAMES.join(", ")}.`);
    }
    if (weight === undefined) continue;
    weights[name as OperatorName] = complexArray(
      panels.count,
      checkedComplex(weight, `The weight of ${name}`),
    );
  }
  if (Object.keys(weights).length === 0) {
    throw new InputError(
      `Name an operator: one of ${OPERATOR_NAMES.join(", ")}, or weights such as { L: 1, M: [0, 2] }.`,
    );
  }
  return { k, targets: panels, sources: panels, weights };
}

/** A collocation matrix that stays with its back end. */
export function collocationMatrix(
  backend: Backend,
  panels: Panels,
  options: Omit<AssembleOptions, keyof BackendOptions>,
): Promise<DenseMatrix> {
  const term = collocationTerm(panels, checkedComplex(options.k, "k"), options.operator);
  return backend.assemble({ rows: panels.count, columns: panels.count, terms: [term] }, options);
}

/** One of the matrices L, M, L′ and M′ by centre collocation, or a weighted sum of them in one pass. */
export async function assemble(mesh: Mesh, options: AssembleOptions): Promise<CollocationMatrix> {
  if (!mesh?.triangles || !mesh.vertices)
    throw new InputError("assemble takes a mesh, such as loadMesh resolves to.");
  const panels = panelsOf(mesh);
  const size = panels.count;
  return withBackend(options, async (backend) => {
    const bytes = size * size * (16 + backend.entryBytes);
    if (bytes > freeMemory(backend) || 2 * size * size > LONGEST_ARRAY) {
      throw new InputError(
        `A matrix of ${size} panels needs ${sizeInWords(bytes)}, which is too much here. ` +
          "The command `helmbem assemble` writes it to disk piece by piece.",
      );
    }
    const matrix = await collocationMatrix(backend, panels, { ...options, ...portion(options, 0, 0.9) });
    return { size, data: await matrix.readRows(0, size), backend: backend.name };
  });
}
