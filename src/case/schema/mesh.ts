// This is the schema of "mesh": a file, a shape, or an object in memory.
import * as z from "zod/mini";
import type { Mesh } from "../../mesh/mesh.js";
import { UNITS, type Unit } from "../../mesh/units.js";
import { type Basics, described, keys, optional } from "./basics.js";

export function meshSchema({ number, positive, count, path, triple }: Basics, inMemory: boolean) {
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
