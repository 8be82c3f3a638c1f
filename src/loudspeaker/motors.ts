// The motors and suspensions of the drivers, coupled by the fluid. With s = −iω, each driver obeys
//     V = (Re + s Le) I + Bl v,        Bl I = (Rms + s Mmd + 1/(s Cms)) v + Σⱼ (Zⱼ + Sd Sdⱼ ρc²/(s Vb)) vⱼ.
// Zⱼ is the force of the meshed fluid on it over the velocity of driver j, and Vb a rear volume that the two share.
import type { DriverSummary, ThieleSmall } from "../case/loudspeaker.js";
import type { Wave } from "../case/media.js";
import { add, type Complex, divide, multiply, scale, subtract } from "../linalg/complex.js";
import { complexArray, fromPairs, setEntry, toPairs } from "../linalg/complex-array.js";
import { factorise } from "../linalg/lu.js";

/** How the drivers move while one of them is driven, with the time factor e^{−iωt}. */
export interface Response {
  velocities: Complex[];
  /** A motor has this electrical impedance. */
  impedance?: Complex;
}

export interface Load {
  frequency: number;
  /** The medium fills any rear volume too. */
  wave: Wave;
  /** Row i holds the force on driver i over the velocity of each. */
  impedances: Complex[][];
}

const ZERO: Complex = [0, 0];
const ONE: Complex = [1, 0];

/** Returns the response to each driver. A motor is driven by its voltage, and any other is moved at 1 m/s. */
export function responsesOf(drivers: readonly DriverSummary[], load: Load): Response[] {
  const omega = 2 * Math.PI * load.frequency;
  return drivers.map(({ kind, parameters, voltage = 0 }, driven) => {
    const isHeld = (index: number): boolean =>
      drivers[index].kind === "piston" || (index === driven && kind === "passive");
    const matrix = drivers.flatMap((driver, i) =>
      load.impedances[i].map((z, j) => {
        if (isHeld(i)) return i === j ? ONE : ZERO;
        const fluids = add(z, rearImpedance(drivers, i, j, load));
        return i === j ? add(fluids, shortedImpedance(driver, omega)) : fluids;
      }),
    );
    const { Re, Le, Bl } = (parameters ?? {}) as Required<ThieleSmall>;
    const coil: Complex = [Re, -omega * Le];
    const peak: Complex = [Math.SQRT2 * voltage, 0];
    const forces = complexArray(drivers.length);
    setEntry(forces, driven, kind === "motor" ? divide(scale(peak, Bl), coil) : ONE);
    const solved = toPairs(factorise(fromPairs(matrix), drivers.length).solve(forces));
    // Pivoting would leave a rounding error on those that are held.
    const velocities = solved.map((v, index): Complex => (isHeld(index) ? [+(index === driven), 0] : v));
    if (kind !== "motor") return { velocities };
    const current = divide(subtract(peak, scale(velocities[driven], Bl)), coil);
    return { velocities, impedance: divide(peak, current) };
  });
}

/** Returns the force over the velocity of a driver in a vacuum, with its terminals shorted. */
function shortedImpedance({ kind, parameters }: DriverSummary, omega: number): Complex {
  const { Re, Le, Bl, Mmd, Cms, Rms } = parameters as Required<ThieleSmall>;
  const mechanical: Complex = [Rms, 1 / (omega * Cms) - omega * Mmd];
  return kind === "motor" ? add(mechanical, divide([Bl ** 2, 0], [Re, -omega * Le])) : mechanical;
}

/** Returns the force of its rear volume on driver i over the velocity of driver j, which may be itself. */
function rearImpedance(
  drivers: readonly DriverSummary[],
  i: number,
  j: number,
  { frequency, wave }: Load,
): Complex {
  const [owner, other] = [i, j].map((index) => drivers[drivers[index].sameBoxAs ?? index]);
  if (owner !== other || !owner.rearVolume) return ZERO;
  const areaOf = ({ facing, parameters, area }: DriverSummary): number => facing * (parameters?.Sd ?? area);
  // Each copy that a plane of symmetry makes of the owner has a volume of its own.
  const areas = (areaOf(drivers[i]) * areaOf(drivers[j]) * drivers[j].copies) / owner.copies;
  const omega = 2 * Math.PI * frequency;
  const bulkModulus = divide(scale(wave.density, omega ** 2), multiply(wave.k, wave.k));
  return divide(scale(bulkModulus, areas / owner.rearVolume), [0, -omega]);
}
