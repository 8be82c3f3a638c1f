// NumCalc, the solver of Mesh2HRTF, on the same panels and the same wave as helmbem.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { mieError, SOUND_SPEED } from "../../src/benchmark/sphere.js";
import { type ComplexArray, complexArray, setEntry } from "../../src/linalg/complex-array.js";
import { type Mesh, panelCount } from "../../src/mesh/mesh.js";
import { sphere } from "../../src/mesh/shapes.js";
import type { SphereRun } from "./helmbem.js";
import { inScratchFolder, runProcess } from "./process.js";

const METHOD_CODES = { dense: 0, fmm: 4 };

export const RESIDUAL_NOTE =
  "The two stop at different residuals: NumCalc at its fixed 1e-9, helmbem at its default of 1e-5. " +
  "Both are far below the error of the panels, which is what is compared.";

/** A count, then one numbered line for each triple. */
function listing(values: readonly number[], ending: (index: number) => string): string {
  const lines = [`${values.length / 3}`];
  for (let i = 0; 3 * i < values.length; i++)
    lines.push(`${i} ${values.slice(3 * i, 3 * i + 3).join(" ")}${ending(i)}`);
  return `${lines.join("\n")}\n`;
}

function writeProject(folder: string, mesh: Mesh, frequency: number, method: number): void {
  const [nodes, panels] = [mesh.vertices.length / 3, panelCount(mesh)];
  // NumCalc needs an evaluation grid. This one is a single triangle, in a group of its own.
  const coordinates = [...mesh.vertices, 0, 0, 9, 1, 0, 9, 0, 1, 9];
  const corners = [...mesh.triangles, nodes, nodes + 1, nodes + 2];
  writeFileSync(
    join(folder, "nodes.txt"),
    listing(coordinates, () => ""),
  );
  writeFileSync(
    join(folder, "elements.txt"),
    listing(corners, (i) => (i < panels ? " 0 0 0" : " 2 0 1")),
  );
  writeFileSync(
    join(folder, "NC.inp"),
    `Mesh2HRTF 1.0.0
A rigid body
0 0 0 0 7 0
1 1 0.000001 0.0 1 0 0
0 2
0.0 0.0 0.0
0.000001 ${frequency} 0.0
2 ${panels + 1} ${nodes + 3} 0 0 2 1 ${method} 0
1 0 0 0.0 0 0 0
0 0 0 0
${SOUND_SPEED} 1.204 1.0 0.0 0.0 0.0 0.0
NODES
nodes.txt
ELEMENTS
elements.txt
BOUNDARY
ELEM 0 TO ${panels - 1} VELO 0.0 -1 0.0 -1
RETU
PLANE WAVES
1 0.0 0.0 1.0 1.0 -1 0.0 -1
POST PROCESS
END
`,
  );
}

type Method = keyof typeof METHOD_CODES;

/** A rigid body in the wave e^{ikz}. "fmm" is its multilevel method. It has one thread. */
export function runNumCalcOn(
  binary: string,
  mesh: Mesh,
  frequency: number,
  method: Method,
): Omit<SphereRun, "error"> & { pressure: ComplexArray } {
  const panels = panelCount(mesh);
  return inScratchFolder((folder) => {
    writeProject(folder, mesh, frequency, METHOD_CODES[method]);
    const usage = runProcess([resolve(binary)], folder);
    const pressure = complexArray(panels);
    const lines = readFileSync(join(folder, "be.out/be.1/pBoundary"), "utf8").split("\n");
    for (const line of lines.slice(3, 3 + panels)) {
      const [panel, re, im] = line.trim().split(/\s+/).map(Number);
      setEntry(pressure, panel, [re, im]);
    }
    const log = readFileSync(join(folder, "NC.out"), "utf8");
    const [, iterations, residual] = (/iterations = (\d+), relative error = (\S+)/.exec(log) ?? []).map(
      Number,
    );
    return { ...usage, panels, iterations, residual, pressure };
  });
}

export function runNumCalc(binary: string, level: number, ka: number, method: Method): SphereRun {
  const mesh = sphere(1, level);
  const { pressure, ...run } = runNumCalcOn(binary, mesh, (ka * SOUND_SPEED) / (2 * Math.PI), method);
  return { ...run, error: mieError(mesh, ka, pressure) };
}
