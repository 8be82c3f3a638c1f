// These are the schemas of lists and ranges: of frequencies, of directions and of points.
import * as z from "zod/mini";
import { type Basics, keys, optional } from "./basics.js";

export function frequenciesSchema({ positive }: Basics) {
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

export function setSchemas({ number, positive, count, triple, name }: Basics) {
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
