// These are the pieces from which the schemas of 2D and 3D cases are built.
import * as z from "zod/mini";
import { LIMITS } from "../limits.js";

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

export type Basics = ReturnType<typeof basics>;
