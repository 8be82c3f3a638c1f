import { reverseBulges } from "./curved/cubic.js";
import type { Mesh } from "./mesh.js";
import type { Shell, Topology } from "./topology.js";

/**
 * Rewinds the panels of a topology: closed shells face out of what they enclose, or into it where `facesInward`
 * says so; by default that is every second depth, the cavities. An open shell follows most of its area.
 */
export function orient(
  { mesh, shells, reversed }: Topology,
  facesInward: (shell: Shell, index: number) => boolean = (shell) => shell.depth % 2 === 1,
): { mesh: Mesh; flipped: number } {
  const triangles = mesh.triangles.slice();
  const bulges = mesh.bulges?.slice();
  let flipped = 0;
  shells.forEach((shell, index) => {
    const wanted = shell.volume > 0 && facesInward(shell, index) ? 1 : 0;
    for (let i = 0; i < shell.panels.length; i++) {
      const panel = shell.panels[i];
      if (reversed[panel] === wanted) continue;
      triangles[3 * panel + 1] = mesh.triangles[3 * panel + 2];
      triangles[3 * panel + 2] = mesh.triangles[3 * panel + 1];
      if (bulges) reverseBulges(bulges, panel);
      flipped++;
    }
  });
  return { mesh: flipped > 0 ? { ...mesh, triangles, ...(bulges && { bulges }) } : mesh, flipped };
}
