// A solution holds one field for each driver, moving alone at 1 m/s. The motors are no part of it: here those fields
// give the radiation impedances, and are then added up with the velocities that the motors reach.

import type { DriverState } from "../../case/loudspeaker.js";
import { convert } from "../../case/spectrum.js";
import { add, type Complex, divide, multiply, scale } from "../../linalg/complex.js";
import { addScaled, complexArray, fromPairs, toPairs } from "../../linalg/complex-array.js";
import { type Response, responsesOf } from "../../loudspeaker/motors.js";
import { type BoundaryValues, mapValues, TRACES } from "../equations/boundary-values.js";
import type { Discretisation, Discretisations } from "../equations/discretisation.js";
import type { Problem } from "../equations/problem.js";
import { type Part, partsOf, type SurfaceField, type SurfaceSolution } from "../equations/surface.js";
import { hasJumps, type PlacedDriver } from "../model/model.js";
import { errorBetween } from "./error.js";

/** Row i holds ∫ p n·axis over the whole of driver i, for each field. A face with fluid behind it has its jump of pressure. */
function impedancesOf(
  { model, space, groups, roles, profile }: Discretisation,
  fields: BoundaryValues[],
): Complex[][] {
  return (model.drivers as PlacedDriver[]).map((driver) =>
    fields.map(({ pressure, pressureJump = pressure }) => {
      const force: Complex = [0, 0];
      for (let node = 0; node < space.count; node++) {
        if (!driver.groups.includes(groups[node])) continue;
        const p = hasJumps(roles[node], model.conditions[groups[node]]) ? pressureJump : pressure;
        const weight = driver.pieces * space.areas[node] * (profile as Float64Array)[2 * node];
        force[0] += weight * p[2 * node];
        force[1] += weight * p[2 * node + 1];
      }
      return force;
    }),
  );
}

function combined(fields: BoundaryValues[], { velocities }: Response): BoundaryValues {
  const sum = mapValues(fields[0], ({ length }) => complexArray(length / 2));
  for (const [index, field] of fields.entries()) {
    for (const trace of TRACES) {
      const [into, part] = [sum[trace], field[trace]];
      if (into && part && velocities[index].some(Boolean)) addScaled(into, velocities[index], part);
    }
  }
  return sum;
}

/** A part whose fields are those of its entries, and what each entry's driver does. */
export type DrivenPart = Part & { states?: DriverState[] };

/** The drivers of a frequency share one level, so a part holds them all. Without drivers, it is returned as it is. */
export function drive(spaces: Discretisations, part: Part): DrivenPart {
  const { problem, fields, values } = part;
  const { model, discretisation, frequency, waves } = problem;
  const { drivers } = model;
  if (!drivers) return part;
  const respond = (impedances: Complex[][]): Response[] =>
    responsesOf(drivers, { frequency, wave: waves[0], impedances });
  const impedances = impedancesOf(discretisation, values);
  const responses = respond(impedances);
  // The corrected fields load the motors too, so that the estimate sees the error of the velocities.
  const corrected = fields.flatMap((field) => field.corrected ?? []);
  const [{ correctedLevel }] = fields;
  const betterImpedances = correctedLevel && impedancesOf(spaces.at(correctedLevel), corrected);
  const better = betterImpedances && respond(betterImpedances);
  const driven = fields.map((field, index): SurfaceField => {
    const response = responses[index];
    const moving = fields.filter((_, other) => response.velocities[other].some(Boolean));
    return {
      ...field,
      ...combined(fields, response),
      ...(field.nodal && { nodal: combined(values, response) }),
      ...(better && { corrected: combined(corrected, better[index]) }),
      converged: field.converged && moving.every(({ converged }) => converged),
      warnings: [...new Set(moving.flatMap(({ warnings = [] }) => warnings))],
    };
  });
  return {
    problem,
    fields: driven,
    values: driven.map((field) => field.nodal ?? field),
    states: responses.map((response, index) => {
      const state = stateOf(problem, index, response, impedances[index]);
      if (!better || drivers[index].kind === "passive") return state;
      const [own, other] = [state, stateOf(problem, index, better[index], betterImpedances[index])].map(
        ({ impedance, radiationImpedance }) => Float64Array.from(impedance ?? radiationImpedance),
      );
      return { ...state, estimatedError: errorBetween(own, other) };
    }),
  };
}

/** Returns the solution with the field of each entry in place of that of each driver alone. Pictures show this one. */
export function asDriven(spaces: Discretisations, solution: SurfaceSolution): SurfaceSolution {
  if (!spaces.model.drivers) return solution;
  return { ...solution, fields: drive(spaces, partsOf(spaces, solution)[0]).fields };
}

function stateOf(
  { model, frequency, waves: [wave] }: Problem,
  index: number,
  { velocities, impedance }: Response,
  mutual: Complex[],
): DriverState {
  const omega = 2 * Math.PI * frequency;
  const given = (values: Complex[]): Complex[] => toPairs(convert(fromPairs(values), model.timeConvention));
  const force = mutual.map((z, other) => multiply(z, velocities[other])).reduce(add);
  const radiation = divide(force, velocities[index]);
  const { area } = (model.drivers as PlacedDriver[])[index];
  const planeWave = divide(scale(wave.density, omega * area), wave.k);
  const excursions = given(velocities.map((v) => divide(v, [0, -omega])));
  const [velocity, radiationImpedance, throatImpedance] = given([
    velocities[index],
    radiation,
    divide(radiation, planeWave),
  ]);
  return {
    velocity,
    excursion: [...excursions[index]],
    radiationImpedance,
    throatImpedance,
    ...(impedance && { impedance: given([impedance])[0] }),
    mutualImpedances: given(mutual),
    excursions,
  };
}

/** Returns the estimated error of a driver's impedance, which the accuracy bounds as it does the sound's. */
export function impedanceError(state?: DriverState): number {
  return state?.estimatedError ?? 0;
}
