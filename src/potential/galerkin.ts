// Galerkin's method on constant panels: each equation is the mean, over a panel, of the collocated one.
import type { BackendOptions } from "../backends/backend.js";
import { withBackend } from "../backends/open.js";
import type { Term } from "../backends/term.js";
import { requireMemory } from "../base/memory.js";
import type { Control } from "../base/progress.js";
import { gaussLegendre } from "../integrals/gauss.js";
import type { IntegrationOptions } from "../integrals/options.js";
import { triangleRule } from "../integrals/rules.js";
import { complexArray } from "../linalg/complex-array.js";
import type { Mesh } from "../mesh/mesh.js";
import { type Panels, type Points, panelsOf } from "../mesh/panels.js";
import { requireMesh, wavenumberOf } from "./boundary.js";

/** One point of a rule, placed on every panel. */
export interface Sample {
  targets: Points;
  weight: number;
}

/** `rule` is laid out as the `points` of a TriangleRule. */
function samplesOf({ count, centres, corners }: Panels, rule: ArrayLike<number>): Sample[] {
  return Array.from({ length: rule.length / 3 }, (_, j) => {
    const place = (centre: number, at: number) => {
      const first = 3 * at - 2 * (at % 3);
      const [u, v] = [corners[first + 3] - corners[first], corners[first + 6] - corners[first]];
      return centre + rule[3 * j] * u + rule[3 * j + 1] * v;
    };
    return { targets: { count, centres: centres.map(place) }, weight: rule[3 * j + 2] };
  });
}

/**
 * Where a method tests its equations. Seven points miss the kinks that a panel's potential has along its edges, but
 * those of its neighbours cancel them wherever the density is smooth.
 */
export function testSamples(panels: Panels, scheme: "collocation" | "galerkin"): Sample[] {
  return samplesOf(panels, triangleRule(scheme === "galerkin" ? 3 : 0).points);
}

/** A product rule that crowds towards all three edges, for entries that must be right one by one. */
function crowdedRule(count: number): number[] {
  const { nodes, weights } = gaussLegendre(count);
  const line = Array.from(nodes, (s, j) => [s * s * (3 - 2 * s), 6 * s * (1 - s) * weights[j]]);
  return line.flatMap(([a, across]) =>
    line.flatMap(([t, along]) => [a - 1 / 3, (1 - a) * t - 1 / 3, 2 * (1 - a) * across * along]),
  );
}

/** A term for each sample, whose sum is the mean of `term` over each panel. */
export function tested(samples: Sample[], term: Omit<Term, "targets">): Term[] {
  return samples.map(({ targets, weight }) => ({
    ...term,
    targets,
    value: (term.value ?? complexArray(targets.count, [1, 0])).map((part) => weight * part),
  }));
}

export interface GalerkinOptions extends BackendOptions, IntegrationOptions, Control {
  /** κ of Δu − κ²u = 0. Default 0, Laplace's equation. */
  decay?: number;
}

/** The symmetric matrix ∫ᵢ∫ⱼ e^{−κr}/4πr over pairs of panels, real and row by row. */
export async function galerkinSingleLayer(
  mesh: Mesh,
  options: GalerkinOptions = {},
): Promise<{ size: number; data: Float64Array }> {
  const panels = panelsOf(requireMesh(mesh));
  const { count: size, areas } = panels;
  const term = {
    k: wavenumberOf(options.decay),
    sources: panels,
    weights: { L: complexArray(size, [1, 0]) },
  };
  const terms = tested(samplesOf(panels, crowdedRule(6)), term);
  return withBackend(options, async (backend) => {
    const bytes = size * size * (8 + backend.entryBytes);
    requireMemory(backend, `A matrix of ${size} panels`, bytes, "Use a coarser mesh.");
    const means = await backend.assemble({ rows: size, columns: size, terms }, options);
    const data = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      const row = await means.readRows(i, 1);
      for (let j = 0; j < size; j++) {
        // Of the two ways to integrate a pair, that which samples the smaller panel is the better.
        const half = (areas[i] * row[2 * j] * areas[j]) / (areas[i] + areas[j]);
        data[i * size + j] += half;
        data[j * size + i] += half;
      }
    }
    return { size, data };
  });
}
