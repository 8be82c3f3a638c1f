// The checks that run inside a browser, in its page or in a worker.
import { openGpuBackend } from "../../src/backends/gpu/index.js";
import { findDevice } from "../../src/backends/gpu/probe.js";
import { backendOn, openDevice } from "../../src/backends/gpu/shaders.js";
import { fourErrors, GEOMETRIES, matrixErrors, patchwork } from "./gpu-cases.js";

const HARD = [
  "a turned box",
  "points 1e-9 inside, beside an edge",
  "a far field in a lossy medium",
  "a 12-triangle cube at k = 10",
];

const failure = (promise) =>
  promise.then(
    () => "no error",
    (error) => `${error.name}: ${error.message}`,
  );

export async function check(mode) {
  const backend = await openGpuBackend({ mode, tuning: { tileSide: 70, memory: 60_000 } });
  const errors = [
    ...(await matrixErrors(backend, patchwork())),
    ...(await matrixErrors(backend, patchwork(), 1)),
  ];
  for (const name of HARD) errors.push(...(await fourErrors(backend, GEOMETRIES[name])));
  await backend.close();
  const hardwareOnly = await failure(
    openGpuBackend({ mode, hardwareOnly: true }).then((hardware) => hardware.close()),
  );
  return { device: backend.device, software: backend.software, errors, hardwareOnly };
}

export async function loseContext() {
  const found = await findDevice({ mode: "webgl2" });
  const matrix = await backendOn(await openDevice(found), found).assemble(patchwork());
  found.context.getExtension("WEBGL_lose_context").loseContext();
  return failure(matrix.multiply([new Float64Array(2 * matrix.columns)]));
}
