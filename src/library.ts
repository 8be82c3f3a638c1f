// These are the package's functions that take options, each with the table of what it takes.
import * as acoustics from "./acoustics/solve.js";
import type { BackendOptions } from "./backends/backend.js";
import { type OptionTable, withOptions } from "./base/options.js";
import type { Control } from "./base/progress.js";
import type { FileOptions } from "./case/files.js";
import type { WithLists } from "./case/written.js";
import * as project from "./hrtf/mesh2hrtf/project.js";
import type { IntegrationOptions } from "./integrals/options.js";
import * as panel from "./integrals/panel.js";
import * as inspect from "./mesh/inspect.js";
import * as load from "./mesh/load.js";
import type { Mesh } from "./mesh/mesh.js";
import * as operators from "./operators/assemble.js";
import * as writers from "./output/writers.js";
import * as modes from "./planar/modes/index.js";
import * as planar from "./planar/problems.js";
import * as section from "./planar/section/index.js";
import * as electric from "./potential/capacitance.js";
import * as galerkin from "./potential/galerkin.js";
import * as potential from "./potential/solve.js";

/** The option `Key` may hold typed arrays, which the wrapper turns into lists. */
type Listing<Options, Key extends keyof Options> = Omit<Options, Key> & WithLists<Pick<Options, Key>>;

const CONTROL: OptionTable<Control> = { signal: "value", onProgress: "value" };
const FILES: OptionTable<FileOptions> = { base: "value", readFile: "value" };
const INTEGRATION: OptionTable<IntegrationOptions> = { tolerance: "value", integrator: "keyword" };
const BACKEND: OptionTable<BackendOptions> = { backend: "keyword", threads: "value", memory: "value" };
const COMPUTING = { ...BACKEND, ...INTEGRATION, ...CONTROL };

const SOLVE: OptionTable<acoustics.SolveOptions> = {
  ...{ ...COMPUTING, ...FILES, method: "keyword", residual: "value", maxIterations: "value" },
  ...{ surface: "value", check: "value", order: "keyword", accuracy: "value", allowCoarse: "value" },
  interpolate: "value",
};
const SOFA: OptionTable<writers.SofaFileOptions> = {
  samplingRate: "value",
  diffuseField: "value",
  title: "value",
};
const LOAD: OptionTable<load.LoadOptions> = { units: "keyword", base: "value" };
const INSPECT: OptionTable<inspect.InspectOptions> = { units: "keyword", speed: "value", frequency: "value" };
const ASSEMBLE: OptionTable<operators.AssembleOptions> = { ...COMPUTING, k: "list", operator: "value" };
const SECTION: OptionTable<section.SectionOptions> = {
  ...FILES,
  ...CONTROL,
  surface: "value",
  memory: "value",
};
const GALERKIN: OptionTable<galerkin.GalerkinOptions> = { ...COMPUTING, decay: "value" };
const CAPACITANCE: OptionTable<electric.CapacitanceOptions> = {
  ...COMPUTING,
  ...{ scheme: "keyword", method: "keyword", residual: "value" },
};
const POTENTIAL: OptionTable<potential.PotentialOptions> = {
  ...CAPACITANCE,
  ...{ decay: "value", domain: "keyword", formulation: "keyword" },
};
const POTENTIAL_PROBLEM: OptionTable<potential.PotentialProblem> = {
  ...POTENTIAL,
  ...{ condition: "keyword", data: "value", points: 3 },
};
const PLANAR: OptionTable<planar.PlanarOptions> = {
  outline: { polygon: 2, circle: { radius: "value", centre: "list" }, curve: "value" },
  ...{ method: "keyword", size: "value" },
};
const PLANAR_PROBLEM: OptionTable<planar.PlanarProblem> = {
  ...PLANAR,
  ...{ k: "list", domain: "keyword", condition: "keyword", data: "value", layer: "keyword" },
};

// The marks let a bundler leave out the functions that a program does not use.
export const solve = /* @__PURE__ */ withOptions("solve", acoustics.solve, 1, SOLVE);
export const solveWithReport = /* @__PURE__ */ withOptions(
  "solveWithReport",
  writers.solveWithReport,
  1,
  SOLVE,
);
export const toSofa = /* @__PURE__ */ withOptions("toSofa", writers.toSofa, 1, SOFA);
export const readMesh2Hrtf = /* @__PURE__ */ withOptions("readMesh2Hrtf", project.readMesh2Hrtf, 1, FILES);
export const loadMesh = /* @__PURE__ */ withOptions("loadMesh", load.loadMesh, 1, LOAD);
export const inspectMesh = /* @__PURE__ */ withOptions("inspectMesh", inspect.inspectMesh, 1, INSPECT);
export const assemble = /* @__PURE__ */ withOptions("assemble", operators.assemble, 1, ASSEMBLE);
export const integratePanel = /* @__PURE__ */ withOptions(
  "integratePanel",
  panel.integratePanel,
  3,
  INTEGRATION,
);
export const solveSection = /* @__PURE__ */ withOptions("solveSection", section.solveSection, 1, SECTION);
export const findModes = /* @__PURE__ */ withOptions("findModes", modes.findModes, 1, CONTROL);
export const capacitance = /* @__PURE__ */ withOptions("capacitance", electric.capacitance, 1, CAPACITANCE);
export const galerkinSingleLayer = /* @__PURE__ */ withOptions(
  "galerkinSingleLayer",
  galerkin.galerkinSingleLayer,
  1,
  GALERKIN,
);
export const dirichletToNeumann = /* @__PURE__ */ withOptions(
  "dirichletToNeumann",
  potential.dirichletToNeumann,
  2,
  POTENTIAL,
);
export const solvePotential = /* @__PURE__ */ withOptions(
  "solvePotential",
  potential.solvePotential,
  1,
  POTENTIAL_PROBLEM,
) as (
  mesh: Mesh,
  problem: Listing<potential.PotentialProblem, "points">,
) => Promise<potential.PotentialSolution>;
export const solvePlanar = /* @__PURE__ */ withOptions(
  "solvePlanar",
  planar.solvePlanar,
  0,
  PLANAR_PROBLEM,
) as (problem: Listing<planar.PlanarProblem, "outline">) => planar.PlanarSolution;
export const logarithmicCapacity = /* @__PURE__ */ withOptions(
  "logarithmicCapacity",
  planar.logarithmicCapacity,
  0,
  PLANAR,
) as (options: Listing<planar.PlanarOptions, "outline">) => number;
