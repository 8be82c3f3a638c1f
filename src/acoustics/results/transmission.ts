// The transmission loss of a silencer is the power of the plane wave that comes in at its inlet, over the power that
// leaves through its anechoic outlet.
import { characteristicAdmittance } from "../../case/absorbers.js";
import { abs, add, type Complex, divide, scale } from "../../linalg/complex.js";
import { entry } from "../../linalg/complex-array.js";
import type { BoundaryValues } from "../equations/boundary-values.js";
import type { Problem } from "../equations/problem.js";
import type { Ends } from "../model/ducts.js";

export interface Transmission {
  /** Its squared magnitude is the share of the power that passes, and its phase is that of the plane wave. */
  factor: Complex;
  warnings: string[];
}

/** The waves at an end count as plane while all others hold less than this share of their mean square: 0.2 dB. */
const UNEVEN = 0.05;

function meansOver({ discretisation, waves }: Problem, values: BoundaryValues, groups: number[]) {
  const { space, fronts } = discretisation;
  const nodes = [...fronts.keys()].filter(
    (node) => fronts[node] >= 0 && groups.includes(discretisation.groups[node]),
  );
  const area = nodes.reduce((sum, node) => sum + space.areas[node], 0);
  const mean = (valueAt: (node: number) => Complex): Complex =>
    nodes.reduce<Complex>((sum, node) => add(sum, scale(valueAt(node), space.areas[node] / area)), [0, 0]);
  const pressure = mean((node) => entry(values.pressure, node));
  const [square] = mean((node) => [abs(entry(values.pressure, node)) ** 2, 0]);
  const admittance = characteristicAdmittance(waves[fronts[nodes[0]]]);
  return {
    ...{ pressure, square, uneven: square - abs(pressure) ** 2 },
    /** The velocity is positive into the fluid. */
    incoming: scale(
      add(
        pressure,
        divide(
          mean((node) => entry(values.velocity, node)),
          admittance,
        ),
      ),
      0.5,
    ),
    conductance: area * admittance[0],
  };
}

export function transmissionOf(problem: Problem, values: BoundaryValues, ends: Ends): Transmission {
  const [inlet, outlet] = [ends.inlet, ends.outlet].map((groups) => meansOver(problem, values, groups));
  const size = Math.sqrt((outlet.square * outlet.conductance) / inlet.conductance);
  const phase: Complex = abs(outlet.pressure) > 0 ? scale(outlet.pressure, 1 / abs(outlet.pressure)) : [1, 0];
  const uneven = [
    ...(inlet.uneven > UNEVEN * abs(inlet.incoming) ** 2 ? ["inlet"] : []),
    ...(outlet.uneven > UNEVEN * outlet.square ? ["outlet"] : []),
  ];
  const warning =
    `The pressure is uneven over the ${uneven.join(" and the ")}, so the transmission loss is only rough. ` +
    "Below cut-on, give each end a straight duct as long as it is wide.";
  return { factor: divide(scale(phase, size), inlet.incoming), warnings: uneven.length > 0 ? [warning] : [] };
}
