// Proofs that panels are clear of each other, far cheaper than testing them pair by pair.
import { plus, times } from "../linalg/vector3.js";
import { areaVector, boundsOf, squaredDistance } from "./measure.js";
import type { Topology } from "./topology.js";

const GRAZING = 1e-3;
/** The least cosine between a vertex's normal and those of its panels. */
const UPRIGHT = 0.1;

/**
 * A closed surface whose panels all face away from one point, and cover its sky just once, cannot meet itself.
 * Most single bodies pass, and then need no tree.
 */
export function isStarShaped({
  mesh: { vertices, triangles },
  panels,
  shells,
  junctions,
  reversed,
}: Topology): boolean {
  if (shells.length !== 1 || shells[0].volume === 0 || shells[0].mirrored || junctions.length > 0)
    return false;
  const { low, high } = boundsOf(vertices);
  const [x, y, z] = times(plus(low, high), 0.5);
  // Each vertex as a unit vector from that point.
  const rays = new Float64Array(vertices.length);
  for (let at = 0; at < vertices.length; at += 3) {
    const distance = Math.sqrt(
      (vertices[at] - x) ** 2 + (vertices[at + 1] - y) ** 2 + (vertices[at + 2] - z) ** 2,
    );
    rays[at] = (vertices[at] - x) / distance;
    rays[at + 1] = (vertices[at + 1] - y) / distance;
    rays[at + 2] = (vertices[at + 2] - z) / distance;
  }
  const normal = new Float64Array(3);
  let solidAngle = 0;
  for (let i = 0; i < panels.length; i++) {
    const a = triangles[3 * panels[i]];
    const b = triangles[3 * panels[i] + 1];
    const c = triangles[3 * panels[i] + 2];
    areaVector(rays, a, b, c, normal);
    const triple =
      (1 - 2 * reversed[panels[i]]) *
      (normal[0] * rays[3 * a] + normal[1] * rays[3 * a + 1] + normal[2] * rays[3 * a + 2]);
    const chords = squaredDistance(rays, a, b) + squaredDistance(rays, b, c) + squaredDistance(rays, c, a);
    // Panels seen edge-on could lie on each other.
    if (!(triple > GRAZING * chords)) return false;
    // Van Oosterom and Strackee's formula.
    solidAngle += 2 * Math.atan2(triple, 4 - chords / 2);
  }
  return solidAngle < 6 * Math.PI;
}

/**
 * The same for the fan of panels round each vertex: 1 if, seen along the vertex's normal, they all face the eye and
 * go round just once. `planes` has four numbers for each panel of the mesh, its unit normal first.
 */
export function simpleFans(topology: Topology, planes: Float64Array): Uint8Array {
  const { mesh, panels, reversed } = topology;
  const { vertices, triangles } = mesh;
  const normals = vertexNormals(topology, planes);
  // How often the fan passes upward through one plane that holds the normal; 2 stands for any failure.
  const turns = topology.onBorder.map((border) => 2 * border);
  for (let i = 0; i < panels.length; i++) {
    const panel = panels[i];
    const flip = reversed[panel];
    for (let corner = 0; corner < 3; corner++) {
      const vertex = triangles[3 * panel + corner];
      const at = 3 * vertex;
      const x = normals[at];
      const y = normals[at + 1];
      const z = normals[at + 2];
      const facing =
        (1 - 2 * flip) * (x * planes[4 * panel] + y * planes[4 * panel + 1] + z * planes[4 * panel + 2]);
      if (!(facing > UPRIGHT * Math.sqrt(x * x + y * y + z * z))) turns[vertex] = 2;
      if (turns[vertex] === 2) continue;
      const from = 3 * triangles[3 * panel + ((corner + 1 + flip) % 3)];
      const to = 3 * triangles[3 * panel + ((corner + 2 - flip) % 3)];
      // That plane also holds the z axis, or the x axis where the normal is nearer to z.
      const axis = Math.abs(x) > Math.abs(z) ? 0 : 2;
      const along = normals[at + axis];
      const base = vertices[at + axis];
      const height = vertices[at + 1];
      const before = along * (vertices[from + 1] - height) - y * (vertices[from + axis] - base);
      const after = along * (vertices[to + 1] - height) - y * (vertices[to + axis] - base);
      if (before < 0 && after >= 0) turns[vertex]++;
    }
  }
  return turns.map((count) => count & 1);
}

function vertexNormals({ mesh, panels, reversed }: Topology, planes: Float64Array): Float64Array {
  const normals = new Float64Array(mesh.vertices.length);
  for (let i = 0; i < panels.length; i++) {
    const panel = panels[i];
    const sign = 1 - 2 * reversed[panel];
    for (let corner = 3 * panel; corner < 3 * panel + 3; corner++) {
      const at = 3 * mesh.triangles[corner];
      normals[at] += sign * planes[4 * panel];
      normals[at + 1] += sign * planes[4 * panel + 1];
      normals[at + 2] += sign * planes[4 * panel + 2];
    }
  }
  return normals;
}
