// These are the schemas of fluids and of boundary conditions.
import * as z from "zod/mini";
import { type Basics, described, keys, optional } from "./basics.js";

export const MATERIALS = ["air", "water", "seawater"] as const;

export function fluidKeys({ number, positive, table, value }: Basics) {
  return {
    material: optional(z.enum(MATERIALS), "A fluid by its name, which supplies what is left out."),
    speed: optional(value, "The speed of sound in m/s; complex in a lossy fluid."),
    density: optional(value, "In kg/m³."),
    attenuation: optional(z.union([number.check(z.gte(0)), table], "a number or a table"), "In dB/m."),
    flowResistivity: optional(positive, "In Pa·s/m². It makes the fluid a porous absorber, by Miki's model."),
    viscosity: optional(positive, "In Pa·s, for the losses at walls."),
    specificHeatRatio: optional(number.check(z.gte(1)), "For the losses at walls."),
    prandtlNumber: optional(positive, "For the losses at walls."),
  };
}

export function absorberKeys({ number, positive, table }: Basics) {
  return {
    lining: {
      type: z.literal("lining"),
      flowResistivity: described(positive, "Of the porous layer, in Pa·s/m²."),
      thickness: described(positive, "In metres."),
      gap: optional(number.check(z.gte(0)), "The depth of air between the layer and the wall, in metres."),
    },
    absorption: {
      type: z.literal("absorption"),
      value: described(z.union([number, table], "a number or a table"), "The share of the power absorbed."),
      incidence: described(
        z.enum(
          ["normal", "random"],
          '"normal" for a value from a tube, or "random" for one from a reverberation room',
        ),
        "How the coefficient was measured: in a tube, or in a reverberation room.",
      ),
    },
  };
}

export function boundarySchema(parts: Basics) {
  const { complex, path, triple, value } = parts;
  const thin = optional(z.boolean(), "An open sheet, with fluid on both sides.");
  const file = optional(path, "A CSV file of one value a panel, which `value` multiplies.");
  const losses = optional(z.boolean(), "Add the viscous and thermal boundary layers.");
  const { lining, absorption } = absorberKeys(parts);
  const vector = z.tuple([complex, complex, complex]);
  const motion = keys({
    translation: optional(vector, "In m/s."),
    rotation: optional(vector, "In rad/s."),
    centre: optional(triple, "Of the rotation. Default: the origin."),
  });
  return z.discriminatedUnion("type", [
    keys({ type: z.literal("rigid"), losses, thin }),
    keys({ type: z.literal("soft"), thin }),
    keys({
      type: z.literal("velocity"),
      value: optional(value, "In m/s, positive into the fluid."),
      motion: optional(motion, "A rigid-body velocity, which `value` multiplies."),
      file,
      losses,
      thin,
    }),
    keys({ type: z.literal("pressure"), value: optional(value, "In Pa."), file, thin }),
    keys({
      type: z.enum(["impedance", "admittance"]),
      value: described(value, "Pressure over velocity into the wall in Pa·s/m, or its inverse."),
      normalised: optional(z.boolean(), "The unit is ρc of the fluid in front."),
      thin,
    }),
    keys({ type: z.literal("open"), thin }),
    keys({
      type: z.literal("transfer"),
      value: described(value, "The drop of pressure over the velocity through the face, in Pa·s/m."),
      normalised: optional(z.boolean(), "The unit is ρc of the case's medium."),
      thin,
    }),
    keys({ ...lining, thin }),
    keys({ ...absorption, thin }),
    keys({
      type: z.literal("anechoic"),
      value: optional(value, "The pressure in Pa of a plane wave that comes in through this end of a duct."),
      thin: z.optional(z.literal(false, "false: the end of a duct has fluid on one side")),
    }),
    keys({
      type: z.literal("fluid"),
      ...fluidKeys(parts),
      thin: z.optional(z.literal(false, `false: a sheet has no inside for a "fluid" to fill`)),
    }),
  ]);
}

/** Returns the schema of "boundary", where a word may stand for a condition, or for that of every group. */
export function byGroup<T extends z.ZodMiniType>(condition: T) {
  const word = z.enum(["rigid", "soft"]);
  const entry = z.union([word, condition], '"rigid", "soft" or { "type": … }');
  return z.union([word, z.record(z.string(), entry)], '"rigid", "soft" or { "NAME": … }');
}
