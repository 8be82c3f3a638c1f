import type { Term } from "../backends/term.js";
import { gather } from "../mesh/panels.js";
import { type Space, selectNodes } from "../space/space.js";

/** A term at some of its own rows and columns, in the order given. The columns of an element must come together. */
export function selectTerm<S extends Space>(
  term: Term<S>,
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
): Term<S> {
  const [targets, sources] = term.transposed ? [columns, rows] : [rows, columns];
  const { centres, normals } = term.targets;
  const weights = Object.entries(term.weights).map(([name, all]) => [name, all && gather(all, 2, sources)]);
  return {
    ...term,
    targets: {
      count: targets.length,
      centres: gather(centres, 3, targets),
      normals: normals && gather(normals, 3, targets),
    },
    value: term.value && gather(term.value, 2, targets),
    slope: term.slope && gather(term.slope, 2, targets),
    sources: selectNodes(term.sources, sources) as S,
    weights: Object.fromEntries(weights),
  };
}
