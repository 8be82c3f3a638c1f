export { ComputationError, InputError } from "./base/errors.js";
export type { Control, Progress } from "./base/progress.js";
export type { Complex, ComplexLike } from "./linalg/complex.js";
export type { ComplexArray } from "./linalg/complex-array.js";
export type { Vector3 } from "./linalg/vector3.js";
export type { Group, Mesh } from "./mesh/mesh.js";
