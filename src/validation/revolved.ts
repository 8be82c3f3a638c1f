// A quarter of a body of revolution about z, between the planes x = 0 and y = 0.
import type { Mesh } from "../mesh/mesh.js";

/** A point of a profile: its radius, its z, and the group of the stretch that ends at it. */
export type ProfilePoint = [radius: number, z: number, group?: string];

/** A quarter circle has at least this many sides. */
const FEWEST_SIDES = 4;

/** Edges are about `edge` long. Each ring is a polygon with its circle's area, so that volumes and ports are right. */
export function quarterOf(profile: ProfilePoint[], edge: number): Mesh {
  const [vertices, triangles, panelGroups]: number[][] = [[], [], []];
  const names: string[] = [];
  const addRing = (radius: number, z: number): number[] => {
    const sides = radius === 0 ? 0 : Math.max(FEWEST_SIDES, Math.ceil((Math.PI * radius) / (2 * edge)));
    const angle = Math.PI / (2 * Math.max(1, sides));
    const reach = radius * Math.sqrt(angle / Math.sin(angle));
    return Array.from({ length: sides + 1 }, (_, at) => {
      const [x, y] = [Math.sin((sides - at) * angle), Math.sin(at * angle)];
      return vertices.push(reach * x, reach * y, z) / 3 - 1;
    });
  };
  let last = addRing(profile[0][0], profile[0][1]);
  for (const [index, [radius, z, name = "wall"]] of profile.slice(1).entries()) {
    const [fromRadius, fromZ] = profile[index];
    if (!names.includes(name)) names.push(name);
    const steps = Math.ceil(Math.hypot(radius - fromRadius, z - fromZ) / edge);
    for (let step = 1; step <= steps; step++) {
      const left = 1 - step / steps;
      const next = addRing(radius + left * (fromRadius - radius), z + left * (fromZ - z));
      for (
        let [i, j] = [0, 0];
        i < last.length - 1 || j < next.length - 1;
        panelGroups.push(names.indexOf(name))
      ) {
        if ((i + 0.5) / (last.length - 1) < (j + 0.5) / (next.length - 1))
          triangles.push(last[i], last[++i], next[j]);
        else triangles.push(next[j], last[i], next[++j]);
      }
      last = next;
    }
  }
  return {
    vertices: Float64Array.from(vertices),
    triangles: Uint32Array.from(triangles),
    panelGroups: Uint32Array.from(panelGroups),
    groups: names.map((name) => ({ name })),
  };
}

/** Returns a flat mesh together with its image across the coordinate plane of an axis. Loading welds the seam. */
export function unfolded({ vertices, triangles, panelGroups, groups }: Mesh, axis: number): Mesh {
  const image = vertices.map((value, at) => (at % 3 === axis ? 0 - value : value));
  const turned = triangles.map((_, at) => triangles[at + 2 - 2 * (at % 3)] + vertices.length / 3);
  return {
    vertices: Float64Array.of(...vertices, ...image),
    triangles: Uint32Array.of(...triangles, ...turned),
    panelGroups: Uint32Array.of(...panelGroups, ...panelGroups),
    groups,
  };
}
