// This is the schema of one of the "sources".
import * as z from "zod/mini";
import { LIMITS } from "../limits.js";
import { type Basics, described, keys, optional } from "./basics.js";

export function sourceSchema<T extends z.ZodMiniType>(
  { number, positive, triple, value, name }: Basics,
  direction: T,
) {
  const amplitude = optional(value, "Default 1.");
  const face = {
    position: described(triple, "The middle of the face, in metres."),
    direction: described(triple, "The way that it faces."),
    radius: described(positive, "Of the rim, in metres."),
    amplitude: optional(value, "ρc times the velocity of the face, in Pa. Default 1."),
    name,
  };
  const focalLength = described(positive, "The radius of curvature, in metres.");
  const singles = <T extends z.core.$ZodLooseShape>(more: T) =>
    [
      keys({ type: z.literal("plane"), direction, amplitude, name, ...more }),
      keys({ type: z.literal("point"), position: triple, amplitude, name, ...more }),
      keys({ type: z.literal("piston"), ...face, ...more }),
      keys({ type: z.literal("bowl"), ...face, focalLength, ...more }),
    ] as const;
  const part = z.discriminatedUnion("type", singles({ delay: optional(number, "In seconds. Default 0.") }));
  return z.discriminatedUnion("type", [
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
}
