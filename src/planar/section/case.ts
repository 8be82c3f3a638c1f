// A cross-section: a case with a polygon or a circle in place of the mesh, and the keys that have a meaning there.
import * as z from "zod/mini";
import type { Case, Fluid, Value } from "../../acoustics/case.js";
import { checkShape, type Locate } from "../../acoustics/check-case.js";
import { basics, caseSchema, described, fluidKeys, keys, optional } from "../../acoustics/schema.js";
import { InputError } from "../../base/errors.js";
import type { Circle } from "../outline.js";
import { type PlanarArc, type PlanarPoints, placeSchemas } from "../places.js";
import type { Point } from "../polygon.js";

type Shared =
  "$schema" | "title" | "domain" | "medium" | "frequencies" | "timeConvention" | "referencePressure";

export interface SectionCase extends Pick<Case, Shared> {
  /** The corners in metres, in order, either way round. Give this or `circle`. */
  polygon?: readonly Point[];
  circle?: Circle;
  /** A name for each edge of the polygon. Edge i runs from corner i to the next. */
  edges?: readonly string[];
  /** By the name or the number of an edge, or "default" for all the rest. Rigid if not given. */
  boundary?: Record<string, SectionBoundary>;
  sources?: readonly SectionSource[];
  /** Up to two lines, which mirror the body and the sources. */
  planes?: readonly { axis: "x" | "y"; at?: number; type?: "rigid" | "soft" }[];
  points?: PlanarPoints;
  farField?: "backscatter" | PlanarArc | readonly (Point | PlanarArc)[];
}

export type SectionBoundary =
  | { type: "rigid" | "soft" }
  | { type: "velocity" | "pressure"; value: Value }
  | { type: "impedance" | "admittance"; value: Value; normalised?: boolean }
  | ({ type: "fluid" } & Fluid);

export type SectionSource =
  | { type: "plane"; direction: Point | PlanarArc; amplitude?: Value; name?: string }
  /** A line across the section: amplitude · H₀(kr). */
  | { type: "point"; position: Point; amplitude?: Value; name?: string };

export function sectionSchema() {
  const parts = basics();
  const { number, positive, value, name } = parts;
  const { pair, arc, points } = placeSchemas();
  const { $schema, title, domain, medium, frequencies, timeConvention, referencePressure } =
    caseSchema(false).shape;
  const boundary = z.discriminatedUnion("type", [
    keys({ type: z.enum(["rigid", "soft"]) }),
    keys({
      type: z.enum(["velocity", "pressure"]),
      value: described(value, "In m/s into the fluid, or in Pa."),
    }),
    keys({ type: z.enum(["impedance", "admittance"]), value, normalised: z.optional(z.boolean()) }),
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
    boundary: optional(z.record(z.string(), boundary), 'By the name or the number of an edge, or "default".'),
    sources: optional(z.array(source), "Each is solved alone."),
    planes: optional(z.array(plane).check(z.maxLength(2)), "They mirror the body and the sources."),
    points: optional(points, "Where the pressure is wanted, in metres."),
    farField: optional(
      z.union([z.literal("backscatter"), z.array(direction), arc], 'directions or "backscatter"'),
      "The directions in which the far field is wanted.",
    ),
    ...{ timeConvention, referencePressure },
  });
}

export function checkSection(value: unknown, locate: Locate = () => ""): SectionCase {
  const given = Object(value);
  const [first, second] = ["polygon", "circle", "mesh"].filter((key) => given[key] !== undefined);
  if (second) throw new InputError(`${locate([second])}give either "${first}" or "${second}", not both.`);
  if (given.below) throw new InputError(`${locate(["below"])}below: this is a case for \`helmbem modes\`.`);
  if (given.hrtf) throw new InputError(`${locate(["hrtf"])}hrtf: it needs a mesh, and has no meaning in 2D.`);
  const checked = checkShape<SectionCase>(sectionSchema(), value, locate);
  if (!first) throw new InputError(`${locate([])}give the cross-section as "polygon" or "circle".`);
  return checked;
}
