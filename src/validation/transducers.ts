// A focused bowl, against O'Neil's closed form of its field on the axis.
import type { Case } from "../case/case.js";
import { abs, type Complex, expI, scale, subtract } from "../linalg/complex.js";
import { entry } from "../linalg/complex-array.js";
import { quarterSphere } from "./meshes.js";
import type { Row, Suite, SuiteContext } from "./row.js";
import { solved, UNIT_MEDIUM, valuesOf } from "./solved.js";

/** The bowl's middle is at x = −FOCAL_LENGTH, so that its focus is the origin. */
const [K, RADIUS, FOCAL_LENGTH] = [20, 1, 2];
const BALL_RADIUS = 0.3;

/** The waves from the middle and from the rim interfere. The form is 0/0 at the focus itself. */
function oNeil(x: number): Complex {
  const middle = x + FOCAL_LENGTH;
  const rim = Math.hypot(RADIUS, x + Math.sqrt(FOCAL_LENGTH ** 2 - RADIUS ** 2));
  return scale(subtract(expI([K * middle, 0]), expI([K * rim, 0])), -FOCAL_LENGTH / x);
}

/** A ball of the medium itself changes nothing, but the field within it is wholly the work of the solver. */
async function* transducerRows(context: SuiteContext): AsyncIterable<Row> {
  const places = Array.from({ length: 100 }, (_, at) => 0.04 * (at - 49.5));
  const input: Case = {
    mesh: quarterSphere(BALL_RADIUS, 4, "ball"),
    boundary: { ball: { type: "fluid", ...UNIT_MEDIUM } },
    planes: [
      { axis: "y", symmetry: true },
      { axis: "z", symmetry: true },
    ],
    sources: [
      {
        type: "bowl",
        position: [-FOCAL_LENGTH, 0, 0],
        direction: [1, 0, 0],
        radius: RADIUS,
        focalLength: FOCAL_LENGTH,
      },
    ],
    ...{ frequencies: K, order: 3, points: places.map((x) => [x, 0, 0]) },
  };
  const pressures = valuesOf((await solved(context, input)).entries[0].points);
  const errors = places.map((x, at) => abs(subtract(entry(pressures, at), oNeil(x))) / abs(oNeil(x)));
  yield {
    name: `focused bowl, ka = ${K * RADIUS}, through a ball of the medium at order 3: worst of ${places.length} points on the axis`,
    error: Math.max(...errors),
    limit: 0.01,
  };
}

export const transducerSuite: Suite = { name: "transducers", perBackend: false, run: transducerRows };
