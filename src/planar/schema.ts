// What the cases of the plane may hold. Their types lie elsewhere, so that the package's types need no zod.
import * as z from "zod/mini";
import { InputError } from "../base/errors.js";
import { checkShape } from "../case/check-case.js";
import type { Locate } from "../case/locate.js";
import { basics, described, keys, optional } from "../case/schema/basics.js";
import { caseSchema } from "../case/schema/index.js";
import { absorberKeys, byGroup, fluidKeys } from "../case/schema/materials.js";
import { writeOut } from "../case/shorthand.js";
import type { SectionCase } from "./section/case.js";

function placeSchemas() {
  const { number, positive, count, name } = basics();
  const pair = z.tuple([number, number], "two numbers, [x, y]");
  const arcKeys = {
    type: z.literal("arc"),
    name,
    from: optional(number, "In degrees, anticlockwise from +x. Default 0."),
    to: optional(number, "In degrees. Default: a whole circle."),
    count,
  };
  const set = z.discriminatedUnion("type", [
    keys({ type: z.literal("line"), name, from: pair, to: pair, count }),
    keys({ type: z.literal("plane"), name, origin: pair, u: pair, v: pair, count: z.tuple([count, count]) }),
    keys({ ...arcKeys, centre: z.optional(pair), radius: positive }),
  ]);
  const points = z.union(
    [z.array(z.union([pair, set], "[x, y] or a set of points")), set],
    "a list of points",
  );
  return { pair, arc: keys(arcKeys), points };
}

export function modesSchema() {
  const { number, positive } = basics();
  const { pair, points } = placeSchemas();
  return keys({
    $schema: z.optional(z.string()),
    title: z.optional(z.string()),
    polygon: described(z.array(pair), "The corners, in order, either way round."),
    boundary: optional(z.enum(["soft", "rigid"]), "Default soft."),
    below: described(positive, "The wavenumber below which the modes are wanted."),
    tolerance: optional(number.check(z.gte(1e-10), z.lte(1e-4)), "Of each k, relatively. Default 1e-8."),
    points: optional(points, "Where the shapes are wanted."),
  });
}

export function sectionSchema() {
  const parts = basics();
  const { number, positive, value, name } = parts;
  const { pair, arc, points } = placeSchemas();
  const { $schema, title, domain, medium, frequencies, timeConvention, referencePressure, accuracy } =
    caseSchema(false).shape;
  const boundary = z.discriminatedUnion("type", [
    keys({ type: z.enum(["rigid", "soft"]) }),
    keys({
      type: z.enum(["velocity", "pressure"]),
      value: described(value, "In m/s into the fluid, or in Pa."),
    }),
    keys({ type: z.enum(["impedance", "admittance"]), value, normalised: z.optional(z.boolean()) }),
    keys(absorberKeys(parts).lining),
    keys(absorberKeys(parts).absorption),
    keys({ type: z.literal("fluid"), ...fluidKeys(parts) }),
  ]);
  const direction = z.union([pair, arc], "[x, y] or an arc");
  const amplitude = optional(value, "Default 1.");
  const source = z.discriminatedUnion("type", [
    keys({ type: z.literal("plane"), direction, amplitude, name }),
    keys({ type: z.literal("point"), position: pair, amplitude, name }),
  ]);
  const plane = keys({
    axis: z.enum(["x", "y"]),
    at: z.optional(number),
    type: z.optional(z.enum(["rigid", "soft"])),
  });
  return keys({
    ...{ $schema, title },
    polygon: optional(z.array(pair), "The corners of the cross-section in metres, in order."),
    circle: optional(keys({ radius: positive, centre: z.optional(pair) }), "A round cross-section."),
    edges: optional(z.array(z.string()), "A name for each edge. Edge i runs from corner i to the next."),
    ...{ domain, medium, frequencies },
    boundary: optional(byGroup(boundary), 'By the name or the number of an edge, or "default".'),
    sources: optional(z.array(source), "Each is solved alone."),
    planes: optional(z.array(plane).check(z.maxLength(2)), "They mirror the body and the sources."),
    points: optional(points, "Where the pressure is wanted, in metres."),
    farField: optional(
      z.union([z.literal("backscatter"), z.array(direction), arc], 'directions or "backscatter"'),
      "The directions in which the far field is wanted.",
    ),
    ...{ timeConvention, referencePressure, accuracy },
  });
}

export function checkSection(value: unknown, locate: Locate = () => ""): SectionCase {
  const given = Object(value);
  const [first, second] = ["polygon", "circle", "mesh"].filter((key) => given[key] !== undefined);
  if (second) throw new InputError(`${locate([second])}give either "${first}" or "${second}", not both.`);
  if (given.below) throw new InputError(`${locate(["below"])}below: this is a case for \`helmbem modes\`.`);
  if (given.hrtf) throw new InputError(`${locate(["hrtf"])}hrtf: it needs a mesh, and has no meaning in 2D.`);
  const checked = writeOut(checkShape(sectionSchema(), value, locate), locate);
  if (!first) throw new InputError(`${locate([])}give the cross-section as "polygon" or "circle".`);
  return checked;
}
