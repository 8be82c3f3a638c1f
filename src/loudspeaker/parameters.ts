// The Thiele–Small parameters of a driver: those that follow from the given ones, and slips among them.
import { InputError } from "../base/errors.js";
import type { ThieleSmall } from "../case/loudspeaker.js";
import { AIR } from "../case/media.js";
import { formatNumber } from "../mesh/describe.js";

type Name = keyof ThieleSmall;
type Values = Required<ThieleSmall>;

/** A relation gives each of its parameters from the others. A contradiction is told of the first. */
type Relation = Partial<Record<Name, (values: Values) => number>>;

/** A data sheet holds for air at 20 °C, whatever the case's medium. */
const STIFFNESS = AIR.density * AIR.speed ** 2;

/** A data sheet's mass includes the air on both faces of a baffled piston, (16/3)ρa³. */
function airLoad(Sd: number): number {
  return (16 / 3) * AIR.density * (Sd / Math.PI) ** 1.5;
}

const omega = (Fs: number): number => 2 * Math.PI * Fs;

/** Where two relations could give a parameter, the earlier one does. Sd is always known. */
const RELATIONS: Relation[] = [
  { Mms: ({ Mmd, Sd }) => Mmd + airLoad(Sd), Mmd: ({ Mms, Sd }) => Mms - airLoad(Sd) },
  {
    Fs: ({ Mms, Cms }) => 1 / (2 * Math.PI * Math.sqrt(Mms * Cms)),
    Mms: ({ Fs, Cms }) => 1 / (omega(Fs) ** 2 * Cms),
    Cms: ({ Fs, Mms }) => 1 / (omega(Fs) ** 2 * Mms),
  },
  { Vas: ({ Cms, Sd }) => STIFFNESS * Sd ** 2 * Cms, Cms: ({ Vas, Sd }) => Vas / (STIFFNESS * Sd ** 2) },
  {
    Qms: ({ Fs, Mms, Rms }) => (omega(Fs) * Mms) / Rms,
    Rms: ({ Fs, Mms, Qms }) => (omega(Fs) * Mms) / Qms,
    Mms: ({ Fs, Qms, Rms }) => (Qms * Rms) / omega(Fs),
  },
  {
    Qes: ({ Fs, Mms, Re, Bl }) => (omega(Fs) * Mms * Re) / Bl ** 2,
    Bl: ({ Fs, Mms, Re, Qes }) => Math.sqrt((omega(Fs) * Mms * Re) / Qes),
    Re: ({ Fs, Mms, Bl, Qes }) => (Qes * Bl ** 2) / (omega(Fs) * Mms),
    Mms: ({ Fs, Re, Bl, Qes }) => (Qes * Bl ** 2) / (omega(Fs) * Re),
  },
  {
    Qts: ({ Qms, Qes }) => 1 / (1 / Qms + 1 / Qes),
    Qes: ({ Qts, Qms }) => 1 / (1 / Qts - 1 / Qms),
    Qms: ({ Qts, Qes }) => 1 / (1 / Qts - 1 / Qes),
  },
];

const COIL: Name[] = ["Re", "Le", "Bl", "Qes", "Qts"];
const NAMES: Name[] = [...COIL, "Mmd", "Mms", "Cms", "Rms", "Fs", "Qms", "Vas", "Sd"];

/** The model is made of these, and each can be had in these ways. */
const NEEDED: [Name, string][] = [
  ["Mmd", '"Mmd" or "Mms", or "Fs" with "Vas"'],
  ["Cms", '"Cms", "Vas" or "Fs"'],
  ["Rms", '"Rms" or "Qms"'],
  ["Re", '"Re"'],
  ["Bl", '"Bl" or "Qes"'],
];

/** Data sheets round their figures and mix samples, so they often disagree with themselves by some per cent. */
const AGREEMENT = 1.1;

/** No loudspeaker comes near these: kg for each m² of cone, m/N, henries, and Sd over the meshed area. */
const MOST = { mass: 100, compliance: 0.025, inductance: 0.012, area: 300 };

export interface Context {
  place: string;
  /** The meshed cone has this area, which stands in for Sd. */
  area: number;
  /** A transducer in a liquid may be as heavy as a slip would make it, so it is only warned of. */
  inLiquid: boolean;
  warnings: string[];
}

/** Returns the given parameters and all that follow, or undefined if none is given but Sd. */
export function completeParameters(driver: ThieleSmall, context: Context): ThieleSmall | undefined {
  const { place, area } = context;
  const given = NAMES.filter((name) => driver[name] !== undefined);
  const values = { Sd: area, ...Object.fromEntries(given.map((name) => [name, driver[name]])) } as Values;
  checkUnits(values, context);
  if (given.every((name) => name === "Sd")) return undefined;
  const origins = new Map<Name, Name[]>(given.map((name) => [name, [name]]));
  const originsOf = (formula: (values: Values) => number): Name[] => [
    ...new Set(inputsOf(formula).flatMap((name) => origins.get(name) ?? [])),
  ];
  for (let next = derivable(values); next; next = derivable(values)) {
    const [name, formula] = next;
    values[name] = formula(values);
    origins.set(name, originsOf(formula));
    if (!(values[name] > 0) && values[name] !== driver[name] && name !== "Rms") {
      throw new InputError(
        `${place}: ${listed(originsOf(formula))} would make ${name} ${formatNumber(values[name])}. ` +
          (name === "Mmd" ? `The air alone weighs ${formatNumber(airLoad(values.Sd))} kg.` : "Check them."),
      );
    }
  }
  const hasCoil = COIL.some((name) => given.includes(name));
  for (const [name, ways] of NEEDED) {
    if (values[name] === undefined && (hasCoil || !COIL.includes(name)))
      throw new InputError(`${place}: ${name} does not follow from ${listed(given)}. Give ${ways}.`);
  }
  for (const relation of RELATIONS) {
    const [[name, formula]] = formulasOf(relation);
    const [stated, implied] = [values[name], formula(values)];
    if (!(Math.max(stated / implied, implied / stated) > AGREEMENT)) continue;
    const first = given.includes(name) ? "" : ` by ${listed(origins.get(name) ?? [])}`;
    context.warnings.push(
      `${place}: the parameters contradict each other. ${name} is ${formatNumber(stated, 3)}${first}, but ` +
        `${formatNumber(implied, 3)} by ${listed(originsOf(formula))}. The second is what is solved.`,
    );
  }
  // Without resistance Qms is infinite, which JSON cannot hold.
  const known = NAMES.filter((name) => Number.isFinite(values[name]));
  return { ...(hasCoil && { Le: 0 }), ...Object.fromEntries(known.map((name) => [name, values[name]])) };
}

function formulasOf(relation: Relation): [Name, (values: Values) => number][] {
  return Object.entries(relation) as [Name, (values: Values) => number][];
}

/** Returns the parameters that a formula reads. */
function inputsOf(formula: (values: Values) => number): Name[] {
  const read: Name[] = [];
  formula(new Proxy({} as Values, { get: (_, name) => read.push(name as Name) }));
  return read;
}

/** Returns the first parameter that is lacking and can be had, with its formula. */
function derivable(values: Values): [Name, (values: Values) => number] | undefined {
  return RELATIONS.flatMap(formulasOf).find(
    ([name, formula]) =>
      values[name] === undefined && inputsOf(formula).every((input) => values[input] !== undefined),
  );
}

function listed(names: Name[]): string {
  if (names.length === 0) return "the cone's area";
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names[0];
}

/** A data sheet gives grams, millihenries, litres and cm², and each is a factor of a thousand or more. */
function checkUnits(values: Values, { place, area, inLiquid, warnings }: Context): void {
  const Sd = values.Sd > MOST.area * area ? values.Sd / 1e4 : values.Sd;
  const slips: [Name, most: number, unit: string, likely: string, factor: number][] = [
    ["Sd", MOST.area * area, "m²", "cm²", 1e-4],
    ["Mmd", MOST.mass * Sd, "kilograms", "grams", 1e-3],
    ["Mms", MOST.mass * Sd, "kilograms", "grams", 1e-3],
    ["Le", MOST.inductance, "henries", "millihenries", 1e-3],
    values.Cms > 1e3 * MOST.compliance
      ? ["Cms", MOST.compliance, "m/N", "µm/N", 1e-6]
      : ["Cms", MOST.compliance, "m/N", "mm/N", 1e-3],
    ["Vas", MOST.compliance * STIFFNESS * Sd ** 2, "m³", "litres", 1e-3],
  ];
  const faults = slips
    .filter(([name, most]) => values[name] > most)
    .map(
      ([name, , unit, likely, factor]) =>
        `${place}.${name}: ${values[name]} looks like ${likely}, but the unit is ${unit}. ` +
        `If so, give ${formatNumber(values[name] * factor, 6)}.`,
    );
  if (faults.length > 0 && !inLiquid) throw new InputError(faults.join("\n"));
  warnings.push(...faults);
}
