import type { Complex } from "../linalg/complex.js";
import { type ComplexArray, complexArray } from "../linalg/complex-array.js";
import type { Panels, Points } from "../mesh/panels.js";
import type { Elements } from "../space/elements.js";
import { isElements, type Space, sliceNodes } from "../space/space.js";

export const OPERATOR_NAMES = ["L", "M", "Lp", "Mp"] as const;

/** Single layer, double layer, and their normal derivatives L′ and M′. */
export type OperatorName = (typeof OPERATOR_NAMES)[number];

/**
 * A weighted sum of the four operators, from the nodes j of a space to points i:
 *
 *     Tᵢⱼ = valueᵢ (Lᵢⱼ weights.Lⱼ + Mᵢⱼ weights.Mⱼ) + slopeᵢ (L′ᵢⱼ weights.Lpⱼ + M′ᵢⱼ weights.Mpⱼ)
 *
 * A point on the surface gets principal values: jumps are not included. A term over elements is never transposed,
 * and must factor as `factorsOf` says. Back ends leave out its near pairs, which are a sparse part of the system.
 */
export interface Term<S extends Space = Space> {
  k: Complex;
  targets: Points;
  sources: S;
  /**
   * One weight for each source; an absent operator costs nothing. Passing the same array for L and Lp,
   * and for M and Mp, tells the multipole method that one expansion serves both.
   */
  weights: Partial<Record<OperatorName, ComplexArray>>;
  /** One factor for each target; 1 if absent. */
  value?: ComplexArray;
  slope?: ComplexArray;
  /** Where the block starts in the matrix; 0 if absent. */
  row?: number;
  column?: number;
  /** The block is Tᵀ: its rows are the sources, and its columns the targets. */
  transposed?: boolean;
  /** The Green function is multiplied by e^{−ik·delay}, which keeps a far field finite in a lossy medium. */
  delay?: number;
}

export function isOverElements(term: Term): term is Term<Elements> {
  return isElements(term.sources);
}

export function isOverPanels(term: Term): term is Term<Panels> {
  return !isElements(term.sources);
}

/** A term as (value + slope · ∂/∂n)(L · single + M · double). An absent factor is zero. */
export interface Factors {
  value?: ComplexArray;
  slope?: ComplexArray;
  single?: ComplexArray;
  double?: ComplexArray;
}

export function factorsOf({ targets, weights: { L, M, Lp, Mp }, value, slope }: Term<Elements>): Factors {
  if ((L || M) && (Lp || Mp) && (!L !== !Lp || !M !== !Mp))
    throw new RangeError("A term over elements needs the same layers in its value and in its slope.");
  const ones = (): ComplexArray => complexArray(targets.count, [1, 0]);
  return {
    value: (L ?? M) && (value ?? ones()),
    slope: (Lp ?? Mp) && (slope ?? ones()),
    single: L ?? Lp,
    double: M ?? Mp,
  };
}

/** A matrix as a sum of blocks, which may overlap. */
export interface TermSum {
  rows: number;
  columns: number;
  terms: Term[];
}

export interface Block {
  row: number;
  rows: number;
  column: number;
  columns: number;
}

/** The part of the matrix that a term fills. */
export function blockOf({ targets, sources, row = 0, column = 0, transposed }: Term): Block {
  const [rows, columns] = transposed ? [sources.count, targets.count] : [targets.count, sources.count];
  return { row, rows, column, columns };
}

type Range = [from: number, to: number];

function cutTerm(term: Term, [first, last]: Range, [from, to]: Range): Term {
  const { targets, sources } = term;
  return {
    ...term,
    targets: {
      count: last - first,
      centres: targets.centres.subarray(3 * first, 3 * last),
      normals: targets.normals?.subarray(3 * first, 3 * last),
    },
    value: term.value?.subarray(2 * first, 2 * last),
    slope: term.slope?.subarray(2 * first, 2 * last),
    sources: sliceNodes(sources, from, to),
    weights: Object.fromEntries(
      OPERATOR_NAMES.map((name) => [name, term.weights[name]?.subarray(2 * from, 2 * to)]),
    ),
  };
}

/** One block of a matrix, as a matrix of its own. Nothing is copied. */
export function cutBlock(sum: TermSum, block: Block): TermSum {
  const terms = sum.terms.flatMap((term) => {
    const own = blockOf(term);
    const row = own.row - block.row;
    const column = own.column - block.column;
    const rows: Range = [Math.max(0, -row), Math.min(own.rows, block.rows - row)];
    const columns: Range = [Math.max(0, -column), Math.min(own.columns, block.columns - column)];
    if (rows[0] >= rows[1] || columns[0] >= columns[1]) return [];
    const cut = term.transposed ? cutTerm(term, columns, rows) : cutTerm(term, rows, columns);
    return [{ ...cut, row: Math.max(0, row), column: Math.max(0, column) }];
  });
  return { rows: block.rows, columns: block.columns, terms };
}
