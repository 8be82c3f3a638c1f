import type { Term } from "../backends/term.js";
import { gather, selectPanels } from "../mesh/panels.js";

/** A term at some of its own rows and columns, in the order given. */
export function selectTerm(term: Term, rows: ArrayLike<number>, columns: ArrayLike<number>): Term {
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
    sources: selectPanels(term.sources, sources),
    weights: Object.fromEntries(weights),
  };
}
