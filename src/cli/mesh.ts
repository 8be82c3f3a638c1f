import { mkdir, realpath, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError } from "../base/errors.js";
import { nearest } from "../base/suggest.js";
import { counted, printable } from "../base/text.js";
import type { Vector3 } from "../linalg/vector3.js";
import { withBulges } from "../mesh/curved/cubic.js";
import { withVerticesOnSurface } from "../mesh/curved/inherit.js";
import { inGroups } from "../mesh/describe.js";
import { compact, dropPanels } from "../mesh/edit.js";
import { formatToWrite, writeMesh } from "../mesh/files.js";
import { type Inspection, inspectMesh } from "../mesh/inspect.js";
import { loadMesh, prepareMesh } from "../mesh/load.js";
import { type Materials, withMaterials } from "../mesh/materials.js";
import { sequence } from "../mesh/measure.js";
import { type Mesh, panelCount } from "../mesh/mesh.js";
import { autoEdge, refineMesh } from "../mesh/refine.js";
import { AIR_SPEED } from "../mesh/resolution.js";
import { box, cylinder, disc, sphere, spheroid } from "../mesh/shapes.js";
import { smoothed } from "../mesh/smoothing.js";
import { metresPer, scaleMesh, type Unit } from "../mesh/units.js";
import type { CoarsenFlags } from "./coarsen.js";
import type { Smooth } from "./smooth-flag.js";
import { withProgress } from "./terminal.js";

interface ShapeFlags {
  radius?: number;
  level?: number;
  semiLength?: number;
  length?: number;
  edge?: number;
  size?: Vector3;
  divisions?: Vector3;
  rings?: number;
}

interface MeshFlags extends ShapeFlags, CoarsenFlags {
  out: string;
  binary?: boolean;
  units?: Unit;
  smooth?: Smooth;
  curved?: boolean;
  drop?: string[];
  keep?: string[];
  maxEdge?: number;
  frequency?: number;
  speed?: number;
  json?: boolean;
}

type Source = Mesh & { warnings: string[]; materials?: Materials };

/** With no edge given, a shape gets between one and a few thousand panels. */
const SHAPES: Record<string, { takes: (keyof ShapeFlags)[]; make(flags: ShapeFlags): Mesh }> = {
  sphere: { takes: ["radius", "level"], make: ({ radius = 1, level = 3 }) => sphere(radius, level) },
  spheroid: {
    takes: ["radius", "semiLength", "edge"],
    make: ({
      radius = 1,
      semiLength = 2 * radius,
      edge = Math.sqrt(radius * Math.max(radius, semiLength)) / 10,
    }) => spheroid(semiLength, radius, edge),
  },
  cylinder: {
    takes: ["radius", "length", "edge"],
    make: ({ radius = 1, length = 2 * radius, edge = Math.sqrt(radius * (radius + length)) / 12 }) =>
      cylinder(radius, length, edge),
  },
  box: {
    takes: ["size", "divisions", "edge"],
    make: ({ size = [1, 1, 1], edge = Math.max(...size) / 16, divisions }) =>
      box(size, divisions ?? (size.map((side) => Math.max(1, Math.round(side / edge))) as Vector3)),
  },
  disc: { takes: ["radius", "rings"], make: ({ radius = 1, rings = 15 }) => disc(radius, rings) },
};

export async function runMesh(source: string, flags: MeshFlags): Promise<void> {
  const { out, speed = AIR_SPEED } = flags;
  const { mesh, report, told } = await withProgress(() => writeSource(source, flags), { blocks: true });
  if (flags.json) console.log(JSON.stringify(report));
  else {
    const groups = inGroups(mesh, [...mesh.groups.keys()]);
    console.log(
      `Wrote ${printable(out, 400)}: ${counted(report.panels, "panel")}${groups}, ${told ?? `good to ${report.highestFrequency} Hz at ${speed} m/s`}.`,
    );
  }
  for (const warning of report.warnings) console.error(`warning: ${warning}`);
}

async function writeSource(
  source: string,
  flags: MeshFlags,
): Promise<{ mesh: Mesh; report: Inspection; told?: string }> {
  const { out, binary, units, drop, maxEdge = Infinity, frequency, speed = AIR_SPEED } = flags;
  const format = await formatToWrite(out, { binary });
  const coarsens = flags.coarsen || flags.ear !== undefined;
  const stray = (["earEdge", "distance", "fillHoles"] as const).find((key) => flags[key] !== undefined);
  if (stray && !coarsens) throw new InputError(`${flagOf(stray)} goes only with --coarsen or --ear.`);
  const smooth = Object.hasOwn(SHAPES, source) ? false : flags.smooth;
  // Coarsening makes flat panels, so it comes before the smoothing.
  const loaded = await smoothed(await sourceMesh(source, flags), !coarsens && smooth);
  const kept = drop ? withoutGroups(loaded, drop, source) : loaded;
  const coarse = coarsens
    ? (await import("./coarsen.js")).coarsened(
        kept,
        { ...flags, wavelength: frequency && speed / frequency },
        (name) => groupNamed(kept, name, "--ear"),
      )
    : undefined;
  const { warnings, ...sized } = coarse ? await smoothed(coarse.mesh, smooth) : kept;
  const { mesh: refined } = coarse
    ? { mesh: sized }
    : refineMesh(kept, Math.min(maxEdge, frequency ? autoEdge(kept, speed / frequency) : Infinity));
  const curved = flags.curved || flags.smooth !== undefined;
  const placed = curved ? withVerticesOnSurface(refined) : refined;
  const mesh = curved && format.keepsCurves ? placed : withBulges(placed, undefined);
  const stated = units !== undefined || Object.hasOwn(SHAPES, source);
  const report = inspectMesh(
    { ...mesh, materials: undefined, warnings },
    { units: stated ? "m" : undefined, speed },
  );
  if ((binary || format.losesGroups) && mesh.groups.length > 1) {
    report.warnings.push("This format keeps no groups; .msh, .obj and .bdf do.");
  }
  if (kept.bulges && !mesh.bulges && (curved || !Object.hasOwn(SHAPES, source)))
    report.warnings.push(
      coarse
        ? "The flat facets of the curved panels were coarsened. --smooth curves the new ones."
        : "The curved panels were written flat. A .msh file written with --curved keeps their curves.",
    );
  const lost =
    loaded.materials?.names.filter((name) => !loaded.groups.some((group) => group.name === name)) ?? [];
  if (coarse && lost.length > 0)
    report.warnings.push(
      `The materials ${printable(lost.map((name) => `"${name}"`).join(", "), 200)} are no groups, and were not kept. Name them after --keep.`,
    );
  await save(out, await writeMesh(mesh, out, { binary }));
  return { mesh, report, told: coarse?.told };
}

function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;
}

async function sourceMesh(source: string, flags: MeshFlags): Promise<Source> {
  const shape = Object.hasOwn(SHAPES, source) ? SHAPES[source] : undefined;
  const [from, to] = await Promise.all(
    [source, flags.out].map((path) => realpath(path).catch(() => undefined)),
  );
  if (!shape && !from && /^\w+$/.test(source)) {
    const meant = nearest(source, Object.keys(SHAPES));
    throw new InputError(
      `"${source}" is neither a file nor a shape. ${meant ? `Did you mean "${meant}"?` : `The shapes are ${Object.keys(SHAPES).join(", ")}.`}`,
    );
  }
  const stray = Object.values(SHAPES)
    .flatMap(({ takes }) => takes)
    .find((key) => flags[key] !== undefined && !shape?.takes.includes(key));
  if (stray) {
    const cure = shape
      ? `a ${source}, which takes ${shape.takes.map(flagOf).join(", ")}`
      : "a file. To refine one, use --max-edge";
    throw new InputError(`${flagOf(stray)} does not apply to ${cure}.`);
  }
  if (flags.edge && flags.divisions) throw new InputError("Give either --edge or --divisions, not both.");
  if (shape) return { ...scaleMesh(shape.make(flags), metresPer(flags.units ?? "m")), warnings: [] };
  if (from && from === to)
    throw new InputError(`${printable(source, 400)}: --out would overwrite the source. Choose another name.`);
  const { drop = [], keep = [], ear = [] } = flags;
  const mesh = withMaterials(await loadMesh(source, { units: flags.units }), [...drop, ...keep, ...ear]);
  for (const name of keep) groupNamed(mesh, name, "--keep");
  return mesh;
}

/** A name comes before a number, and that before a name in another letter case. */
function groupNamed({ groups }: Mesh, wanted: string, flag: string): number {
  const found = [
    groups.findIndex(({ name }) => name === wanted),
    groups.findIndex(({ number }) => String(number) === wanted),
    groups.findIndex(({ name }) => name.toLowerCase() === wanted.toLowerCase()),
  ].find((group) => group >= 0);
  if (found !== undefined) return found;
  const meant = nearest(
    wanted,
    groups.map(({ name }) => name),
  );
  const hint = meant ? `Did you mean "${printable(meant)}"?` : "helmbem inspect lists them.";
  throw new InputError(`${flag}: the mesh has no group "${printable(wanted)}". ${hint}`);
}

/** What is left is repaired again: without an inner wall, a body may be closed and need turning outward. */
function withoutGroups(mesh: Source, names: string[], source: string): Source {
  const dropped = names.map((name) => groupNamed(mesh, name, "--drop"));
  const rest = dropPanels({ mesh, origins: sequence(panelCount(mesh)) }, (panel) =>
    dropped.includes(mesh.panelGroups[panel]),
  );
  return prepareMesh({ ...compact(rest.mesh), warnings: mesh.warnings }, source);
}

/** The file appears whole or not at all. */
async function save(path: string, chunks: Uint8Array[]): Promise<void> {
  const draft = `${path}.${process.pid}.part`;
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(draft, chunks);
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw new InputError(
      `${printable(path, 400)}: cannot be written (${(error as NodeJS.ErrnoException).code}). Choose another place.`,
    );
  }
}
