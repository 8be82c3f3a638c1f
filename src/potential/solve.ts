// Laplace's and the modified Helmholtz equation, as the Helmholtz equation at k = iκ. With s = 1 outside and −1
// inside, p = u and q = ∂u/∂n:
//
//     direct:    u = s (Mp − Lq),  where  (M − s/2) p = L q
//     indirect:  u = Lσ,           where  Lσ = p  and  (L′ − s/2) σ = q
import type { Backend, BackendName, BackendOptions } from "../backends/backend.js";
import { withBackend } from "../backends/open.js";
import type { Term } from "../backends/term.js";
import { checkChoice } from "../base/choice.js";
import { InputError } from "../base/errors.js";
import { type Control, portion } from "../base/progress.js";
import type { IntegrationOptions } from "../integrals/options.js";
import { fromReals } from "../linalg/complex-array.js";
import { type Vector3, vectorAt } from "../linalg/vector3.js";
import { formatNumber } from "../mesh/describe.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Panels } from "../mesh/panels.js";
import type { Method, OperatorOptions } from "../operators/operator.js";
import { type Boundary, boundaryOf, UNBOUNDED, wavenumberOf } from "./boundary.js";
import { balanced, meansOf } from "./constants.js";
import { type Sample, testSamples } from "./galerkin.js";
import { invert, systemsOf, times } from "./systems.js";

export interface PotentialOptions extends BackendOptions, IntegrationOptions, Control {
  /** κ of Δu − κ²u = 0. Default 0, Laplace's equation. */
  decay?: number;
  /** Default "exterior", where u vanishes at infinity. */
  domain?: "exterior" | "interior";
  /** Green's formula, the default, or a single layer of unknown density. */
  formulation?: "direct" | "indirect";
  /** Default "collocation". */
  scheme?: "collocation" | "galerkin";
  /** Default "auto": the faster one that fits in memory. */
  method?: Method | "auto";
  /** The relative residual at which GMRES stops. Default 1e-6. */
  residual?: number;
}

/** A value for each panel, or a function of a point and the normal there. */
export type PotentialData = ArrayLike<number> | ((point: Vector3, normal: Vector3) => number);

export interface PotentialProblem extends PotentialOptions {
  /** Whether `data` gives u, or its derivative along the normal that points out of the enclosed volume. */
  condition: "dirichlet" | "neumann";
  data: PotentialData;
  /** Where u is wanted. */
  points?: readonly Readonly<Vector3>[];
}

export interface PotentialSolution {
  /** u and ∂u/∂n on each panel. On a mesh that is not closed, `flux` is the sum over a panel's two sides. */
  value: Float64Array;
  flux: Float64Array;
  /** σ of the indirect formulation. */
  density?: Float64Array;
  /** u at the points; null outside the domain. */
  points: (number | null)[];
  iterations: number;
  backend: BackendName;
  warnings: string[];
}

/** From u on the boundary to ∂u/∂n on each panel, the normal pointing out of the enclosed volume. */
export async function dirichletToNeumann(
  mesh: Mesh,
  data: PotentialData,
  options: PotentialOptions = {},
): Promise<Float64Array> {
  return (await solvePotential(mesh, { ...options, condition: "dirichlet", data })).flux;
}

export function solvePotential(mesh: Mesh, problem: PotentialProblem): Promise<PotentialSolution> {
  return withBackend(problem, (backend) => solvePotentialOn(mesh, { ...problem, backend }));
}

/** The same options, with an open back end. */
export type On<Options> = Omit<Options, keyof BackendOptions> & { backend: Backend };

export async function solvePotentialOn(
  mesh: Mesh,
  problem: On<PotentialProblem>,
): Promise<PotentialSolution> {
  const {
    condition,
    domain = "exterior",
    formulation = "direct",
    scheme = "collocation",
    points = [],
  } = problem;
  const neumann = checkChoice("condition", condition, ["dirichlet", "neumann"]) === "neumann";
  const direct = checkChoice("formulation", formulation, ["direct", "indirect"]) === "direct";
  checkChoice("domain", domain, ["exterior", "interior"]);
  checkChoice("scheme", scheme, ["collocation", "galerkin"]);
  const bad = points.findIndex((point) => point?.length !== 3 || !point.every(Number.isFinite));
  if (bad >= 0) throw new InputError(`points[${bad}] must be three finite numbers, [x, y, z].`);
  const k = wavenumberOf(problem.decay);
  const boundary = boundaryOf(mesh, domain, !direct && !neumann && domain === "exterior");
  const { panels, side, parts } = boundary;
  const samples = testSamples(panels, scheme);
  const floating = neumann && k[1] === 0;
  const sampled = sample(problem.data, panels, samples);
  const given = floating ? balanced(boundary, sampled) : sampled;
  const { single, double, adjoint } = systemsOf(boundary, k, samples);
  const step = (from: number, to: number) => ({ ...problem, ...portion(problem, from, to) });
  const right = direct ? await times(neumann ? single : double, given, step(0, 0.2)) : given;
  const system = neumann ? (direct ? double : adjoint) : single;
  const { x, iterations } = await invert(system, right, {
    ...step(0.2, 0.7),
    floating: floating && boundary,
  });
  let found = x;
  if (!direct && !boundary.closed) found = x.map((part) => -part);
  else if (!direct) found = await times(neumann ? single : adjoint, x, step(0.7, 0.9));
  const [value, flux] = neumann ? [found, given] : [given, found];
  const weights = direct ? { M: fromReals(value, side), L: fromReals(flux, -side) } : { L: fromReals(x) };
  const field = await fieldAt(points, { boundary, k, weights, value }, step(0.9, 1));
  const levels = floating ? meansOf(boundary, (panel) => value[panel]) : undefined;
  return {
    value: value.map((part, panel) => part - (levels?.get(parts[panel]) ?? 0)),
    flux,
    ...(!direct && { density: x }),
    points: field.map((found) => found && found.value - (levels?.get(found.part) ?? 0)),
    iterations,
    backend: problem.backend.name,
    warnings: doubts(boundary, k[1], neumann),
  };
}

/** The layers at each point, and the part of the domain that it lies in. On the surface, the `value` of its panel. */
async function fieldAt(
  points: readonly Readonly<Vector3>[],
  { boundary, k, weights, value }: Pick<Term, "k" | "weights"> & { boundary: Boundary; value: Float64Array },
  options: OperatorOptions,
): Promise<({ part: number; value: number } | null)[]> {
  if (points.length === 0) return [];
  const { panels, parts } = boundary;
  const targets = { count: points.length, centres: Float64Array.from(points.flat()) };
  const terms = [{ k, targets, sources: panels, weights }];
  const ones = new Float64Array(panels.count).fill(1);
  const layers = await times({ rows: points.length, columns: panels.count, terms }, ones, options);
  return points.map((point, i) => {
    const panel = boundary.panelAt(point);
    if (panel !== undefined) return { part: parts[panel], value: value[panel] };
    const part = boundary.partAt(point);
    return part === undefined ? null : { part, value: layers[i] };
  });
}

function sample(data: PotentialData, { count, normals }: Panels, samples: Sample[]): Float64Array {
  if (typeof data !== "function" && data?.length !== count) {
    throw new InputError(`data must be a function, or hold one number for each of the ${count} panels.`);
  }
  return Float64Array.from({ length: count }, (_, panel) => {
    const normal = vectorAt(normals, panel);
    const value =
      typeof data === "function"
        ? samples.reduce(
            (sum, { targets, weight }) => sum + weight * data(vectorAt(targets.centres, panel), normal),
            0,
          )
        : data[panel];
    if (Number.isFinite(value)) return value;
    throw new InputError(`data must give finite real numbers, but gives ${value} on panel ${panel}.`);
  });
}

function doubts({ panels, parts }: Boundary, decay: number, neumann: boolean): string[] {
  const warnings: string[] = [];
  const radius = panels.radii.reduce((most, each) => Math.max(most, each));
  if (decay * radius > 1) {
    warnings.push(
      `The decay length, ${formatNumber(1 / decay, 3)}, is shorter than the largest panel. Refine the mesh.`,
    );
  }
  const enclosing = panels.areas.reduce(
    (sum, area, panel) => sum + (parts[panel] === UNBOUNDED ? 0 : area),
    0,
  );
  if (neumann && decay > 0 && enclosing > 0 && decay * Math.sqrt(enclosing) < 1) {
    warnings.push(
      "With so small a decay the mean of u in a bounded domain is ill-conditioned, and may be far off. Use decay 0.",
    );
  }
  return warnings;
}
