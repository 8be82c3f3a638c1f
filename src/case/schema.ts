// This schema checks every case, and case.schema.json is made from it.
import * as z from "zod/mini";
import type { Mesh } from "../mesh/mesh.js";
import { UNITS, type Unit } from "../mesh/units.js";
import { LIMITS, SAMPLING_RATES } from "./limits.js";

export function described<T extends z.ZodMiniType>(schema: T, description: string): T {
  return schema.check(z.describe(description));
}

export function optional<T extends z.ZodMiniType>(schema: T, description: string): z.ZodMiniOptional<T> {
  return described(z.optional(schema), description);
}

/** Returns an object that refuses other keys. */
export function keys<T extends z.core.$ZodLooseShape>(shape: T) {
  return z.strictObject(shape);
}

/** Returns the schema of "boundary", where a word may stand for a condition, or for that of every group. */
export function byGroup<T extends z.ZodMiniType>(condition: T) {
  const word = z.enum(["rigid", "soft"]);
  const entry = z.union([word, condition], '"rigid", "soft" or { "type": … }');
  return z.union([word, z.record(z.string(), entry)], '"rigid", "soft" or { "NAME": … }');
}

export function basics() {
  const number = z.number();
  const positive = number.check(z.positive());
  const count = z.int().check(z.gte(1), z.lte(LIMITS.points.most));
  const path = z.string().check(z.minLength(1));
  const complex = z.union([number, z.tuple([number, number])], "a number or [re, im]");
  const table = keys({
    table: described(
      z.union([path, z.array(z.array(number).check(z.minLength(2), z.maxLength(3)))], "a path or rows"),
      "A CSV file, or rows of hertz, real part and optional imaginary part.",
    ),
    columns: optional(
      z.array(z.union([z.string(), count], "a heading or a number")).check(z.minLength(2), z.maxLength(3)),
      "Which of the file's columns to take, by heading or by number from 1.",
    ),
  });
  const value = z.union([...complex.def.options, table], 'a number, [re, im] or { "table": … }');
  const triple = z.tuple([number, number, number], "three numbers, [x, y, z]");
  const name = optional(z.string(), "A label for the results.");
  return { number, positive, count, path, complex, table, value, triple, name };
}

type Basics = ReturnType<typeof basics>;

function meshSchema({ number, positive, count, path, triple }: Basics, inMemory: boolean) {
  const crease = optional(number.check(z.gte(0), z.lt(180)), "In degrees. Default 30.");
  const pick = keys({ group: path, at: triple, crease, radius: optional(positive, "In metres, from `at`.") });
  const common = {
    units: optional(z.enum(Object.keys(UNITS) as Unit[]), "The unit of the mesh's coordinates. Default m."),
    maxEdge: optional(
      z.union([positive, z.literal("auto")], 'a length in metres or "auto"'),
      'Split panels until no edge is longer, in metres. "auto" suits the highest frequency.',
    ),
    picks: optional(
      z.array(pick),
      "Each puts the faces round a point in metres, up to a crease, in a group.",
    ),
  };
  const placed = { centre: optional(triple, "Where the shape's centre lies."), ...common };
  const level = optional(z.int().check(z.gte(0)), "The sphere has 20·4^level panels. Default 3.");
  const divisions = optional(z.tuple([count, count, count]), "Cells along x, y and z.");
  const shapes = z.discriminatedUnion("shape", [
    keys({ shape: z.literal("sphere"), radius: z.optional(positive), level, ...placed }),
    keys({ shape: z.literal("spheroid"), semiLength: positive, radius: positive, edge: positive, ...placed }),
    keys({ shape: z.literal("cylinder"), radius: positive, length: positive, edge: positive, ...placed }),
    keys({ shape: z.literal("box"), size: z.tuple([positive, positive, positive]), divisions, ...placed }),
    keys({ shape: z.literal("disc"), radius: positive, rings: count, ...placed }),
  ]);
  const smooth = optional(
    z.union([z.boolean(), positive.check(z.lt(90))], "true, or a crease angle in degrees below 90"),
    "Curve the facets, keeping creases of more than this many degrees. True is 30.",
  );
  const stitch = optional(
    z.union([positive, z.literal(false)], "a distance in metres, or false"),
    "Close gaps up to this wide, in metres, between rims and at mirror planes. With false, none is closed.",
  );
  const file = keys({
    file: described(path, "A mesh file, relative to the case."),
    smooth,
    stitch,
    ...common,
  });
  const mesh = z.custom<Mesh>(isMesh);
  const objects = inMemory ? [keys({ data: mesh, smooth, stitch, ...common }), mesh] : [];
  return z.union([path, file, shapes, ...objects], 'a path, { "file": … } or { "shape": … }');
}

export function isMesh(value: unknown): value is Mesh {
  return ArrayBuffer.isView((value as Partial<Mesh> | null)?.triangles);
}

const MATERIALS = ["air", "water", "seawater"] as const;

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

function boundarySchema(parts: Basics) {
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

function frequenciesSchema({ positive }: Basics) {
  const hertz = z.union([positive, z.string()], 'hertz, or text such as "1 kHz"');
  const range = keys({
    from: hertz,
    to: hertz,
    count: optional(z.int().check(z.gte(1)), "The number of frequencies, both ends included."),
    step: optional(hertz, "The step in hertz, in place of `count`."),
    perOctave: optional(positive, "The number of frequencies an octave, in place of `count`."),
    spacing: optional(z.enum(["linear", "log"]), "It applies to `count`. Default linear."),
  });
  const item = z.union([...hertz.def.options, range], 'hertz, text such as "1 kHz", or a range');
  return z.union([...item.def.options, z.array(item).check(z.minLength(1))], "a list in hertz, or a range");
}

function setSchemas({ number, positive, count, triple, name }: Basics) {
  const arc = {
    type: z.literal("arc"),
    name,
    axis: optional(triple, "Angles are right-handed about it. Default +z."),
    start: optional(triple, "The direction of 0°. Default +x, or +y about the x axis."),
    from: optional(number, "In degrees. Default 0."),
    to: optional(number, "In degrees. Default: a whole circle."),
    count,
  };
  const step = optional(positive.check(z.lte(90)), "Degrees between neighbours. Default 10.");
  const globe = { type: z.literal("sphere"), name, step };
  const placed = { centre: z.optional(triple), radius: positive };
  const grid = { origin: triple, u: triple, v: triple, count: z.tuple([count, count]) };
  return {
    directionSet: z.discriminatedUnion("type", [keys(arc), keys(globe)]),
    pointSet: z.discriminatedUnion("type", [
      keys({ type: z.literal("list"), name, points: z.array(triple).check(z.minLength(1)) }),
      keys({ type: z.literal("line"), name, from: triple, to: triple, count }),
      keys({ type: z.literal("plane"), name, ...grid }),
      keys({ ...arc, ...placed }),
      keys({ ...globe, ...placed }),
    ]),
  };
}

function driverSchema({ number, positive, triple }: Basics) {
  const notNegative = number.check(z.gte(0));
  return keys({
    name: optional(z.string().check(z.minLength(1)), "A label for its results and files."),
    groups: described(
      z
        .array(z.string("a group's name or number, in quotes"), 'a list of groups, such as ["cone"]')
        .check(z.minLength(1)),
      "The groups that move: the front of the cone, and its back if that is meshed.",
    ),
    axis: optional(triple, "The way that it moves. Default: the way that its first group faces."),
    Re: optional(positive, "The coil's resistance, in ohms."),
    Le: optional(notNegative, "The coil's inductance, in henries. Default 0."),
    Bl: optional(positive, "The force factor, in T·m."),
    Mmd: optional(positive, "The moving mass without air, in kilograms."),
    Mms: optional(positive, "The moving mass with a data sheet's air load, in kilograms."),
    Cms: optional(positive, "The suspension's compliance, in m/N."),
    Rms: optional(notNegative, "The suspension's resistance, in N·s/m."),
    Fs: optional(positive, "The resonance in free air, in hertz."),
    Qms: optional(positive, "The mechanical Q at Fs."),
    Qes: optional(positive, "The electrical Q at Fs."),
    Qts: optional(positive, "The total Q at Fs."),
    Vas: optional(positive, "The equivalent volume, in m³."),
    Sd: optional(positive, "The effective area, in m². Default: that of the meshed cone."),
    rearVolume: optional(positive, "A sealed volume behind a cone whose back is not meshed, in m³."),
    sameBoxAs: optional(z.string(), "The name of a driver whose `rearVolume` it shares."),
    voltage: optional(number, "R.m.s.; a negative one reverses the polarity. Default 2.83."),
  });
}

function speakerSchema({ positive, triple, name }: Basics) {
  return keys({
    origin: optional(z.union([triple, z.string()], "[x, y, z] or a group"), "The centre of the circles."),
    front: optional(triple, "The direction of 0°. Default: the axis of the first driver."),
    up: optional(triple, "Default +y, or +z if the front is along y."),
    distance: optional(positive, "The radius of the circles, in metres. Default 2."),
    step: optional(
      z.literal([1, 2, 2.5, 5, 10], "1, 2, 2.5, 5 or 10"),
      "Degrees between neighbours. Default 5.",
    ),
    ports: optional(z.array(keys({ name, at: triple })), "Points at which the air's speed is wanted."),
  });
}

/** With `inMemory`, the mesh may be an object, which no file can hold. */
export function caseSchema(inMemory: boolean) {
  const parts = basics();
  const { number, positive, triple, value, name } = parts;
  const { directionSet, pointSet } = setSchemas(parts);
  const amplitude = optional(value, "Default 1.");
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
  const face = {
    position: described(triple, "The middle of the face, in metres."),
    direction: described(triple, "The way that it faces."),
    radius: described(parts.positive, "Of the rim, in metres."),
    amplitude: optional(value, "ρc times the velocity of the face, in Pa. Default 1."),
    name,
  };
  const focalLength = described(parts.positive, "The radius of curvature, in metres.");
  const singles = <T extends z.core.$ZodLooseShape>(more: T) =>
    [
      keys({ type: z.literal("plane"), direction, amplitude, name, ...more }),
      keys({ type: z.literal("point"), position: triple, amplitude, name, ...more }),
      keys({ type: z.literal("piston"), ...face, ...more }),
      keys({ type: z.literal("bowl"), ...face, focalLength, ...more }),
    ] as const;
  const part = z.discriminatedUnion("type", singles({ delay: optional(number, "In seconds. Default 0.") }));
  const source = z.discriminatedUnion("type", [
    ...singles({}),
    keys({
      type: z.literal("together"),
      sources: described(
        z.array(part).check(z.minLength(1), z.maxLength(LIMITS.sources.most)),
        "These sound at once.",
      ),
      amplitude,
      name,
    }),
  ]);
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
    sources: optional(z.array(source), "Each is solved alone."),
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
