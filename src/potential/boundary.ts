import { InputError } from "../base/errors.js";
import type { Complex } from "../linalg/complex.js";
import type { Vector3 } from "../linalg/vector3.js";
import { checkMesh } from "../mesh/check.js";
import { nearestPanel, shellAround } from "../mesh/contains.js";
import { formatPoint } from "../mesh/describe.js";
import type { Mesh } from "../mesh/mesh.js";
import { type Panels, panelsOf } from "../mesh/panels.js";
import { mirrorTolerance, topologyOf } from "../mesh/topology.js";

/** The part of a domain that reaches infinity. Each other part goes by the number of the shell that encloses it. */
export const UNBOUNDED = -1;

/** The boundary of a domain, which may fall into several parts. */
export interface Boundary {
  /** Their normals point out of the enclosed volume, and so into a cavity. */
  panels: Panels;
  /** 1 outside and −1 inside. */
  side: number;
  closed: boolean;
  /** The part that each panel bounds. */
  parts: Int32Array;
  /** The panel that a point lies on, if any. */
  panelAt(point: Readonly<Vector3>): number | undefined;
  /** Undefined outside the domain. */
  partAt(point: Readonly<Vector3>): number | undefined;
}

export function requireMesh(mesh: Mesh): Mesh {
  if (!mesh?.triangles?.length || !mesh.vertices)
    throw new InputError("Give a mesh, such as loadMesh resolves to.");
  checkMesh(mesh);
  return mesh;
}

export function wavenumberOf(decay = 0): Complex {
  if (Number.isFinite(decay) && decay >= 0) return [0, decay];
  throw new InputError(`decay must be a number from 0 up, not ${decay}.`);
}

/** With `sheets`, the mesh need not be closed. */
export function boundaryOf(mesh: Mesh, domain: "exterior" | "interior", sheets: boolean): Boundary {
  const topology = topologyOf(requireMesh(mesh));
  const { shells, shellOf, reversed, holes, junctions, twists } = topology;
  const closed = shells.every((shell) => shell.closed && shell.orientable);
  if (!closed && !sheets) {
    const [fault] = [...holes, ...junctions, ...twists];
    throw new InputError(
      `The mesh is not a closed surface${fault ? `, near ${formatPoint(fault.place)}` : ""}. ` +
        "Only the indirect exterior Dirichlet problem can do without one.",
    );
  }
  const triangles = mesh.triangles.slice();
  shellOf.forEach((shell, panel) => {
    if (reversed[panel] !== shells[shell].depth % 2) triangles.subarray(3 * panel, 3 * panel + 3).reverse();
  });
  const skin = mirrorTolerance(mesh);
  const holdsDomain = (shell: number) =>
    (shell !== UNBOUNDED && shells[shell].depth % 2 === 0) === (domain === "interior");
  return {
    panels: panelsOf({ ...mesh, triangles }),
    side: domain === "exterior" ? 1 : -1,
    closed,
    parts: shellOf.map((shell) => (holdsDomain(shell) ? shell : shells[shell].parent)),
    panelAt: (point) => nearestPanel(topology, point, skin)?.panel,
    partAt(point) {
      const shell = shellAround(topology, point);
      return holdsDomain(shell) ? shell : undefined;
    },
  };
}
