import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "./command.js";
import { testNeeding } from "./needs.js";

const holdsData = (folder: string): boolean => existsSync(join(folder, "meshes/index.json"));

/** The data lie beside the clone, or beside a folder above it, as they do for a worktree. */
function findData(beside = dirname(ROOT)): string {
  const folder = join(beside, "shared/data");
  return holdsData(folder) || dirname(beside) === beside ? folder : findData(dirname(beside));
}

/** Third-party test data, which the repository does not carry. */
export const DATA = process.env.HELMBEM_DATA ?? findData();

export const dataTest = testNeeding(
  holdsData(DATA),
  "the third-party test data, whose folder HELMBEM_DATA may name",
);
