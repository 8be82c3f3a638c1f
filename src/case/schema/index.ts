// This schema checks every case, and case.schema.json is made from it.
import * as z from "zod/mini";
import { SAMPLING_RATES } from "../limits.js";
import { basics, described, keys, optional } from "./basics.js";
import { driverSchema, speakerSchema } from "./loudspeaker.js";
import { boundarySchema, byGroup, fluidKeys, MATERIALS } from "./materials.js";
import { meshSchema } from "./mesh.js";
import { frequenciesSchema, setSchemas } from "./sets.js";
import { sourceSchema } from "./sources.js";

/** With `inMemory`, the mesh may be an object, which no file can hold. */
export function caseSchema(inMemory: boolean) {
  const parts = basics();
  const { number, positive, triple, name } = parts;
  const { directionSet, pointSet } = setSchemas(parts);
  const direction = z.union([triple, directionSet], "[x, y, z], an arc or a sphere");
  const ear = z.optional(z.union([triple, z.string()], "[x, y, z] or a group"));
  const plane = keys({
    axis: z.enum(["x", "y", "z"]),
    at: optional(number, "Default 0."),
    type: z.optional(z.enum(["rigid", "soft"])),
    symmetry: optional(z.boolean(), "The mirrored half is real, rather than a ground or a baffle."),
    facing: optional(z.enum(["+", "-"]), "The side of the fluid. The mesh may be sunk behind the plane."),
  });
  const region = keys({
    name,
    at: described(triple, "A point inside the cell, in metres."),
    ...fluidKeys(parts),
  });
  const points = z.array(z.union([triple, pointSet], "[x, y, z] or a set of points"));
  return keys({
    $schema: z.optional(z.string()),
    title: z.optional(z.string()),
    mesh: described(meshSchema(parts, inMemory), "A mesh file, relative to the case, or a shape."),
    domain: optional(z.enum(["exterior", "interior"]), "The side of the surface that the medium fills."),
    medium: optional(
      z.union(
        [z.enum(MATERIALS), keys(fluidKeys(parts))],
        '"air", "water", "seawater" or { "speed": …, "density": … }',
      ),
      "Default: air, 343 m/s and 1.204 kg/m³.",
    ),
    frequencies: described(frequenciesSchema(parts), 'In hertz, or as text such as "100..1k step 50".'),
    boundary: optional(byGroup(boundarySchema(parts)), 'By group name or number, or "default".'),
    regions: optional(
      z.array(region),
      "Each fills the cell that holds its point, by default with the medium.",
    ),
    sources: optional(z.array(sourceSchema(parts, direction)), "Each is solved alone."),
    planes: optional(z.array(plane).check(z.maxLength(3)), "They mirror the bodies and the sources."),
    points: optional(
      z.union([points, pointSet], "a list of points"),
      "Where the pressure is wanted, in metres.",
    ),
    farField: optional(
      z.union([z.literal("backscatter"), z.array(direction), directionSet], 'directions or "backscatter"'),
      "The directions in which the far field is wanted.",
    ),
    transmissionLoss: optional(
      keys({
        inlet: described(z.string(), "The group that sends in sound."),
        outlet: described(z.string(), 'The "anechoic" group through which it leaves.'),
      }),
      "The transmission loss between two ends of a duct.",
    ),
    hrtf: optional(
      keys({ left: ear, right: ear, centre: optional(triple, "Where the free field is taken.") }),
      "Head-related transfer functions from the points to these ears.",
    ),
    sofa: optional(
      keys({
        samplingRate: optional(
          number.check(z.gte(SAMPLING_RATES.least), z.lte(SAMPLING_RATES.most)),
          "Of the impulse responses, in hertz. Default: twice the highest frequency.",
        ),
        diffuseField: optional(z.boolean(), "Divide by the r.m.s. over all directions and both ears."),
      }),
      "Options of the SOFA file that `hrtf` gives.",
    ),
    drivers: optional(
      z.array(driverSchema(parts)),
      "Loudspeaker drivers, which take the place of `sources`. Each is driven alone.",
    ),
    speaker: optional(speakerSchema(parts), "Where a loudspeaker's polars and spinorama are taken."),
    timeConvention: optional(z.enum(["-iwt", "+iwt"]), "Of every complex input and output. Default -iwt."),
    referencePressure: optional(positive, "The r.m.s. pressure of 0 dB. Default 20e-6 Pa."),
    order: optional(
      z.union([z.literal("auto"), z.literal([0, 1, 2, 3])], '"auto", 0, 1, 2 or 3'),
      'The degree of the unknowns on an element. The default, "auto", chooses it to reach `accuracy`.',
    ),
    accuracy: optional(
      z.union([positive.check(z.lt(1)), z.literal(false)], "a relative error such as 0.05, or false"),
      'The relative error that "auto" aims for. With false, no estimate is made. Default 0.05.',
    ),
    interpolate: optional(
      z.union([z.boolean(), positive.check(z.lt(1))], "true, false or a relative error such as 0.01"),
      "Solve as few frequencies as this relative error allows, and interpolate the rest. True is 0.01.",
    ),
    allowCoarse: optional(z.boolean(), "Solve even if the panels are wavelengths across."),
  });
}
