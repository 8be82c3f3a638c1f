import { withBackend } from "../backends/open.js";
import type { Mesh } from "../mesh/mesh.js";
import { panelsOf } from "../mesh/panels.js";
import { type On, type PotentialOptions, solvePotentialOn } from "./solve.js";

/** ε₀ in F/m (CODATA 2022). */
const PERMITTIVITY = 8.8541878188e-12;

export type CapacitanceOptions = Omit<PotentialOptions, "decay" | "domain" | "formulation">;

export interface Capacitance {
  /** In vacuum, for a mesh in metres. */
  farads: number;
  /** C/4πε₀: the radius of the sphere that has the same capacitance. */
  radius: number;
}

/** Of all the mesh as one conductor, closed or not. The default scheme is Galerkin's, which errs on the low side. */
export function capacitance(mesh: Mesh, options: CapacitanceOptions = {}): Promise<Capacitance> {
  return withBackend(options, (backend) => capacitanceOn(mesh, { ...options, backend }));
}

export async function capacitanceOn(mesh: Mesh, options: On<CapacitanceOptions>): Promise<Capacitance> {
  const { density = [] } = await solvePotentialOn(mesh, {
    ...options,
    scheme: options.scheme ?? "galerkin",
    formulation: "indirect",
    condition: "dirichlet",
    data: () => 1,
  });
  const charge = panelsOf(mesh).areas.reduce((sum, area, panel) => sum + area * density[panel], 0);
  return { farads: PERMITTIVITY * charge, radius: charge / (4 * Math.PI) };
}
