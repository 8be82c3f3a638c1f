// These are the quantities that a table may hold: those that a key of a case takes, and those that users bring instead.

/** A key of a case takes one of these. */
export type Quantity =
  "velocity" | "pressure" | "impedance" | "admittance" | "speed" | "density" | "attenuation" | "absorption";

/** A purpose is what the case wants of a table. */
export interface Purpose {
  quantity: Quantity;
  /** The table multiplies a motion or another table, so it may be a plain ratio. */
  isFactor?: boolean;
  /** This is the case's own "normalised", if it gives one. */
  normalised?: boolean;
}

export interface Kind {
  /** Messages call it so, after "holds". */
  noun: string;
  /** A heading with these words names it. */
  words?: RegExp;
  /** These are its SI units, the usual one first. */
  units?: string[];
  /** Its name holds that of another quantity, as "pressure level" does, and so it wins over that. */
  overrides?: boolean;
  /** Users bring it in place of what a key takes, so even a title that names it is heeded. */
  lookalike?: boolean;
  cure?: string;
}

const ABSORPTION = {
  noun: "an absorption coefficient",
  lookalike: true,
  words: /absorpti|absorban|\balpha\b|α|\bsac\b|\bnrc\b|sabine|schluckgrad/i,
  cure: 'If that is meant, set "type": "absorption".',
} satisfies Kind;

export const TAKEN: Record<Quantity, Kind & { units: string[] }> = {
  velocity: {
    noun: "a velocity",
    words: /veloc|\bvel\b|speed|schnelle|vitesse|geschwindigkeit/i,
    units: ["m/s"],
  },
  speed: {
    noun: "a speed of sound",
    words: /veloc|speed|c[ée]l[ée]rit|vitesse|geschwindigkeit/i,
    units: ["m/s"],
  },
  pressure: { noun: "a pressure", words: /pressure|druck|pression/i, units: ["Pa", "Pa·m"] },
  impedance: {
    noun: "an impedance",
    lookalike: true,
    words: /imp[eé]dan|resistance|reactance|(?:re|im|real|imag|abs) ?\( ?z\w? ?\)|\|z\w?\||^z$/i,
    units: ["Pa·s/m"],
    cure: 'If that is meant, set "type": "impedance".',
  },
  admittance: {
    noun: "an admittance",
    lookalike: true,
    words: /admit+an|conductance|susceptance|(?:re|im|real|imag|abs) ?\( ?y\w? ?\)|\|y\w?\|/i,
    units: ["m/(Pa·s)"],
    cure: 'If that is meant, set "type": "admittance".',
  },
  density: { noun: "a density", words: /densit|dichte/i, units: ["kg/m³"] },
  attenuation: {
    noun: "an attenuation",
    words: /att[eé]nua|absorption|loss|dämpfung|alpha|α/i,
    units: ["dB/m"],
  },
  absorption: { ...ABSORPTION, units: [] },
};

/** A velocity follows from either of these at each frequency. */
export const DISPLACEMENT = {
  noun: "a displacement",
  lookalike: true,
  words: /displace|\bdispl?\b|excursion|deflection|auslenkung|déplacement|^xmax\b/i,
  units: ["m"],
  cure: 'A table over frequency may give one for a velocity, under a heading such as "displacement (mm)".',
} satisfies Kind;

export const ACCELERATION = {
  noun: "an acceleration",
  lookalike: true,
  words: /acc[eé]l|\bacc\b|beschleunigung/i,
  units: ["m/s²"],
  cure: 'A table over frequency may give one for a velocity, under a heading such as "acceleration (m/s²)".',
} satisfies Kind;

export const LEVEL = {
  noun: "a level in decibels",
  lookalike: true,
  words:
    /(?:(?<![a-z])|(?<=mag|\b[vpz]))(db(?! ?(\/|per\b|[ ·.*]\w+\^?[-⁻]))|spl)|decibel|\b[ti]l\b|\blevel\b|pegel|^l ?[pvw]\b/i,
  overrides: true,
  cure: "Give linear values: an amplitude is √2 · 10^(L/20) times the level's reference.",
} satisfies Kind;

/** No key takes these, but for the absorption coefficient, whose words must be tried before an attenuation's. */
export const OTHERS: Kind[] = [
  LEVEL,
  {
    noun: "a reflection factor",
    lookalike: true,
    words: /refl(ect|ex|\b)|réflex|\bs11\b|im(ag)? ?\(? ?r\b|\|r\||abs ?\( ?r ?\)/i,
    overrides: true,
    cure: 'Give Z/ρc = (1 + R) / (1 − R) with "normalised": true.',
  },
  {
    ...ABSORPTION,
    words: /\babs(orption|orp|\.)? ?coef|coefficient d.absorption|absorptions(grad|koef)/i,
    overrides: true,
  },
  ABSORPTION,
  {
    noun: "a volume velocity",
    lookalike: true,
    words: /volume ?(veloc|flow|accel)|flow rate|schallfluss/i,
    units: ["m³/s", "m³/s²"],
    overrides: true,
    cure: "Divide it by the area that vibrates. A point source's amplitude is ωρ/4πi times it.",
  },
  {
    noun: "an electrical quantity",
    words: /ohms?\b|Ω|\bvolt|electric|[[(] ?m?[VW] ?[\])]/i,
    overrides: true,
    cure: "A surface takes the specific acoustic impedance, which is pressure over velocity.",
  },
  {
    noun: "a pressure over a volume velocity",
    units: ["Pa·s/m³"],
    cure: "Multiply it by the area of the surface.",
  },
  {
    noun: "a force over a velocity",
    words: /mechanical imp/i,
    units: ["N·s/m"],
    overrides: true,
    cure: "Divide it by the area of the surface.",
  },
  { noun: "a flow resistivity", words: /resistivit/i, units: ["Pa·s/m²"] },
  { noun: "a force", words: /\bforce\b/i, units: ["N"] },
  {
    noun: "a power or a spectral density",
    words: /\bpower\b|intensity|square|\b[pa]sd\b|spectral dens/i,
    overrides: true,
  },
  { noun: "a wavenumber", words: /wave ?number|propagation const/i },
  { noun: "a modulus", words: /bulk modulus|compressibilit/i },
  {
    noun: "a statistic",
    words: /coherence|\bstd(ev)?\b|deviation|uncertaint|\berror\b|variance/i,
    overrides: true,
  },
  { noun: "a temperature", words: /temperat|°[CF]/i },
  { noun: "a percentage", words: /%|percent/i },
  { noun: "a frequency", words: /^freq/i, units: ["Hz"] },
  DISPLACEMENT,
  ACCELERATION,
];

/** Returns the unit in which a key takes its quantity, as it follows the quantity's name. */
export function unitPhrase(quantity: Quantity): string {
  const [unit] = TAKEN[quantity].units;
  return unit ? `in ${unit}` : "from 0 to 1";
}
