import { operatorSuite } from "./operators.js";
import type { Suite } from "./row.js";

// biome-ignore format: one a line
export const SUITES: readonly Suite[] = [
  operatorSuite,
];
