// The near part of terms over elements, which the back ends leave out: a sparse matrix in float64.
import { type Factors, factorsOf, isOverElements, OPERATOR_NAMES, type Term } from "../backends/term.js";
import { momentsPerPair, NearJob, type NearPairs } from "../backends/wasm/near-job.js";
import { portion } from "../base/progress.js";
import { complexArray } from "../linalg/complex-array.js";
import type { Points } from "../mesh/panels.js";
import type { Elements } from "../space/elements.js";
import { type NearList, nearListOf } from "../space/near.js";
import { sliceNodes, widthOf } from "../space/space.js";
import type { OperatorOptions, System } from "./operator.js";
import type { Sparse } from "./parts.js";
import type { SparseStore } from "./sparse-store.js";

/** Pairs in one job, which bounds what it takes of the threads' memory. */
const JOB_PAIRS = 2 ** 15;
const JOB_BYTES = 2 ** 27;

/** What does not depend on frequency, for some elements and some points. */
interface StaticPart {
  list: NearList;
  /** The moments of each job, if they are kept, and the operators and tolerance that they are for. */
  kept?: { moments: Float64Array[]; operators: number; tolerance: number };
}

/** Keeps near lists from one frequency to the next, and static moments as far as `room` bytes allow. */
export class NearCache {
  private readonly parts = new WeakMap<Elements, WeakMap<Points, StaticPart>>();

  constructor(private room = 0) {}

  partOf(sources: Elements, targets: Points): StaticPart {
    const known = this.parts.get(sources) ?? new WeakMap<Points, StaticPart>();
    const part = known.get(targets) ?? { list: nearListOf(sources, targets) };
    this.parts.set(sources, known.set(targets, part));
    return part;
  }

  /** Whether there is room for this many more bytes, which are then taken. */
  reserve(bytes: number): boolean {
    if (bytes > this.room) return false;
    this.room -= bytes;
    return true;
  }
}

/** A system's terms over elements, in groups that have the same sources and targets, and so the same moments. */
function groupsOf({ terms }: System): Term<Elements>[][] {
  const groups: Term<Elements>[][] = [];
  for (const term of terms.filter(isOverElements)) {
    const group = groups.find(
      ([{ sources, targets }]) => sources === term.sources && targets === term.targets,
    );
    if (group) group.push(term);
    else groups.push([term]);
  }
  return groups;
}

/** The memory that the near part of a system takes. */
export function nearBytes(system: System, cache: NearCache = new NearCache()): number {
  return groupsOf(system).reduce((bytes, terms) => {
    const [{ sources, targets }] = terms;
    return (
      bytes +
      cache.partOf(sources, targets).list.targets.length * (4 + (4 + 16 * widthOf(sources)) * terms.length)
    );
  }, 0);
}

/** The system with the near part of each of its terms among its sparse parts, which lie in `store` if it is given. */
export async function withNearParts(
  system: System,
  options: OperatorOptions,
  store?: SparseStore,
): Promise<System> {
  const groups = groupsOf(system);
  if (groups.length === 0) return system;
  const sparse = [...(system.sparse ?? [])];
  for (const [index, terms] of groups.entries()) {
    const control = portion(options, index / groups.length, (index + 1) / groups.length);
    sparse.push(...(await nearParts(terms, { ...options, ...control }, store)));
  }
  return { ...system, sparse };
}

/** Runs of elements, each of which has about JOB_PAIRS pairs. */
function jobsOf({ starts }: NearList): [first: number, end: number][] {
  const jobs: [number, number][] = [];
  for (let first = 0, end = 1; end < starts.length; end++) {
    if (starts[end] - starts[first] < JOB_PAIRS && end < starts.length - 1) continue;
    if (starts[end] > starts[first]) jobs.push([first, end]);
    first = end;
  }
  return jobs;
}

async function nearParts(
  terms: Term<Elements>[],
  options: OperatorOptions,
  store?: SparseStore,
): Promise<Sparse[]> {
  const { backend, tolerance = backend.defaultTolerance } = options;
  const nearCache = options.cache?.near ?? new NearCache();
  const [{ sources, targets }] = terms;
  const part = nearCache.partOf(sources, targets);
  const { starts, targets: rows } = part.list;
  if (rows.length === 0) return [];
  const needed = OPERATOR_NAMES.reduce(
    (bits, name, bit) => (terms.some(({ weights }) => weights[name]) ? bits | (1 << bit) : bits),
    0,
  );
  const known =
    part.kept?.tolerance === tolerance && !(needed & ~part.kept.operators) ? part.kept : undefined;
  const operators = known?.operators ?? needed | (part.kept?.operators ?? 0);
  const keeping = !known && nearCache.reserve(8 * rows.length * momentsPerPair({ sources, operators }));
  const moments: Float64Array[] = [];

  const width = widthOf(sources);
  const values = terms.map(
    () => store?.allocate({ width, starts, rows }) ?? complexArray(rows.length * width),
  );
  const factors = terms.map(factorsOf);
  const simd = await backend.simd();
  for (const [index, [first, end]] of jobsOf(part.list).entries()) {
    const [from, to] = [starts[first], starts[end]];
    const list = {
      starts: starts.slice(first, end + 1).map((start) => start - from),
      targets: rows.subarray(from, to),
    };
    const pairs: NearPairs = {
      sources: sliceNodes(sources, width * first, width * end),
      targets,
      list,
      operators,
      tolerance,
    };
    const job = new NearJob(simd.poolWithRoom(JOB_BYTES), pairs);
    try {
      if (known) job.useMoments(known.moments[index]);
      else {
        const found = await job.findMoments(portion(options, from / rows.length, to / rows.length));
        if (keeping) moments.push(found.slice());
      }
      for (const [at, { k }] of terms.entries()) {
        const own = sliceFactors(factors[at], width * first, width * end);
        values[at].set(await job.findEntries(k, own, { signal: options.signal }), 2 * width * from);
      }
    } finally {
      job.dispose();
    }
  }
  if (keeping) part.kept = { moments, operators, tolerance };
  return terms.map(({ row = 0, column = 0 }, at) => ({
    row,
    column,
    width,
    starts,
    rows,
    values: values[at],
  }));
}

function sliceFactors({ single, double, ...ofTargets }: Factors, from: number, to: number): Factors {
  return {
    ...ofTargets,
    single: single?.subarray(2 * from, 2 * to),
    double: double?.subarray(2 * from, 2 * to),
  };
}
