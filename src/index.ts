export type { SolveOptions } from "./acoustics/solve.js";
export type { BackendName, BackendOptions } from "./backends/backend.js";
export type { OperatorName } from "./backends/term.js";
export { ComputationError, InputError } from "./base/errors.js";
export type { Control, Progress } from "./base/progress.js";
export type * from "./case/case.js";
export type * from "./case/loudspeaker.js";
export { parseCase } from "./case/parse-case.js";
export type * from "./case/result.js";
export type { Project } from "./hrtf/mesh2hrtf/project.js";
export type { IntegrationOptions } from "./integrals/options.js";
export type { PanelIntegrals } from "./integrals/panel.js";
export { type Edge, primitiveI, primitiveK } from "./integrals/primitives.js";
export * from "./library.js";
export type { Complex, ComplexLike } from "./linalg/complex.js";
export type { ComplexArray } from "./linalg/complex-array.js";
export { toMlMatrix } from "./linalg/ml-matrix.js";
export type { Vector3 } from "./linalg/vector3.js";
export type { CellReport } from "./mesh/cells.js";
export { readMesh } from "./mesh/files.js";
export type { Inspection, InspectOptions } from "./mesh/inspect.js";
export type { LoadedMesh, LoadOptions } from "./mesh/load.js";
export type { Group, Mesh } from "./mesh/mesh.js";
export type { Unit } from "./mesh/units.js";
export type { AssembleOptions, CollocationMatrix, OperatorWeights } from "./operators/assemble.js";
export { type SofaFileOptions, toCsv } from "./output/writers.js";
export type { PlanarMethod } from "./planar/methods.js";
export type { Mode, Modes, ModesCase } from "./planar/modes/case.js";
export type { Circle, Outline } from "./planar/outline.js";
export type { PlanarArc, PlanarPointSet } from "./planar/places.js";
export type { Point } from "./planar/polygon.js";
export type { PlanarOptions, PlanarProblem, PlanarSolution } from "./planar/problems.js";
export type { SectionBoundary, SectionCase, SectionSource } from "./planar/section/case.js";
export type { SectionOptions } from "./planar/section/index.js";
export type { Capacitance, CapacitanceOptions } from "./potential/capacitance.js";
export type { GalerkinOptions } from "./potential/galerkin.js";
export type {
  PotentialData,
  PotentialOptions,
  PotentialProblem,
  PotentialSolution,
} from "./potential/solve.js";
