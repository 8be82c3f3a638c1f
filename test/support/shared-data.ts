import { existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./command.js";

/** Third-party test data, which the repository does not carry. Tests that read it skip where it is absent. */
export const DATA = process.env.HELMBEM_DATA ?? join(ROOT, "../shared/data");

export const hasData = existsSync(join(DATA, "meshes/index.json"));
