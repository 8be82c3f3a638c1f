import type { Mesh } from "./mesh.js";
import type { MirrorPlane } from "./smooth/mirrored.js";

/** Does what `"smooth"` or --smooth asks for, and adds its warnings to the mesh's. The code for it loads only then. */
export async function smoothed<T extends Mesh & { warnings: string[] }>(
  given: T,
  smooth: boolean | number | undefined,
  planes: readonly MirrorPlane[] = [],
): Promise<T> {
  if (!smooth) return given;
  const { smoothMesh } = await import("./smooth/smooth.js");
  const { mesh, warnings } = smoothMesh(given, { crease: smooth === true ? undefined : smooth, planes });
  return { ...mesh, warnings: [...given.warnings, ...warnings] };
}
