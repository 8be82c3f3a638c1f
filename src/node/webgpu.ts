/** Provides `navigator.gpu` through Dawn. */
export async function loadWebGpu(): Promise<void> {
  if (globalThis.navigator?.gpu) return;
  const { create, globals } = await import("webgpu");
  Object.assign(globalThis, globals);
  if (!globalThis.navigator) Object.assign(globalThis, { navigator: {} });
  Object.assign(globalThis.navigator, { gpu: create([]) });
}
