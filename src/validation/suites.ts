import { ductSuite } from "./ducts.js";
import { estimateSuite } from "./estimates.js";
import { loudspeakerSuite } from "./loudspeaker.js";
import { mieSuite, resonanceSuite } from "./mie.js";
import { modesSuite } from "./modes.js";
import { operatorSuite } from "./operators.js";
import { orderSuite } from "./orders.js";
import { planarSuite } from "./planar.js";
import { potentialSuite } from "./potential.js";
import { regionSuite } from "./regions.js";
import { resonatorSuite } from "./resonators.js";
import type { Suite } from "./row.js";
import { fluidSuite, jechSuite, sonarSuite } from "./sonar.js";
import { surfaceSuite } from "./surfaces.js";
import { symmetrySuite } from "./symmetry.js";
import { transducerSuite } from "./transducers.js";

// biome-ignore format: one a line
export const SUITES: readonly Suite[] = [
  operatorSuite,
  mieSuite,
  resonanceSuite,
  surfaceSuite,
  fluidSuite,
  symmetrySuite,
  orderSuite,
  resonatorSuite,
  ductSuite,
  regionSuite,
  estimateSuite,
  loudspeakerSuite,
  jechSuite,
  sonarSuite,
  transducerSuite,
  potentialSuite,
  planarSuite,
  modesSuite,
];
