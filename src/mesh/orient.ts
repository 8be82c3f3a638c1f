import { reverseBulges } from "./curved/cubic.js";
import { type Mesh, panelCount } from "./mesh.js";
import type { Shell, Topology } from "./topology.js";

export interface Flipped {
  mesh: Mesh;
  flipped: number;
}

/**
 * Rewinds the panels of a topology: closed shells face out of what they enclose, or into it where `facesInward`
 * says so; by default that is every second depth, the cavities. An open shell follows most of its area.
 */
export function orient(
  { mesh, shells, shellOf, reversed }: Topology,
  facesInward: (shell: Shell, index: number) => boolean = (shell) => shell.depth % 2 === 1,
): Flipped {
  const wanted = shells.map((shell, index) => (shell.volume > 0 && facesInward(shell, index) ? 1 : 0));
  return flipPanels(mesh, (panel) => shellOf[panel] >= 0 && reversed[panel] !== wanted[shellOf[panel]]);
}

/** Reverses the normals of some panels. If there are none, the mesh is the same object. */
export function flipPanels(mesh: Mesh, isFlipped: (panel: number) => boolean): Flipped {
  const triangles = mesh.triangles.slice();
  const bulges = mesh.bulges?.slice();
  let flipped = 0;
  for (let panel = 0, count = panelCount(mesh); panel < count; panel++) {
    if (!isFlipped(panel)) continue;
    triangles[3 * panel + 1] = mesh.triangles[3 * panel + 2];
    triangles[3 * panel + 2] = mesh.triangles[3 * panel + 1];
    if (bulges) reverseBulges(bulges, panel);
    flipped++;
  }
  return { mesh: flipped > 0 ? { ...mesh, triangles, ...(bulges && { bulges }) } : mesh, flipped };
}
