// WebGPU in Node, through Dawn. No global is set, and Dawn is loaded only where it may find a device.
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { isMainThread } from "node:worker_threads";

const BROWSER_FOLDERS = [
  "/usr/lib/chromium",
  "/usr/lib/chromium-browser",
  "/usr/lib64/chromium-browser",
  "/opt/google/chrome",
  "/opt/microsoft/msedge",
];
const BROWSER_COMMANDS = ["chromium", "chromium-browser", "google-chrome", "chrome"];
const SWIFTSHADER = "vk_swiftshader_icd.json";
const LOADER = "libvulkan.so.1";
/** The variables by which a user gives the Vulkan loader its drivers. */
const DRIVER_VARIABLES = ["VK_DRIVER_FILES", "VK_ICD_FILENAMES"];
const RTLD_LAZY = 0x1;
const RTLD_NODELETE = 0x1000;

/** Kept for the life of the process: collecting an instance while its devices live crashes Dawn. */
const instances = new Map<string, GPU>();

/** Stands in for `navigator.gpu`. Where there is no adapter, the request rejects with the reason. */
export async function loadWebGpu(): Promise<Pick<GPU, "requestAdapter">> {
  return globalThis.navigator?.gpu ?? { requestAdapter };
}

async function requestAdapter(options: GPURequestAdapterOptions = {}): Promise<GPUAdapter | null> {
  if (process.platform !== "linux") return (await dawn("system")).requestAdapter(options);
  if (options.forceFallbackAdapter) return requestSoftwareAdapter();
  if (!hasDeviceNodes()) throw new Error("this machine has no GPU device");
  if (!hasDrivers() || !preload(LOADER)) throw new Error("no Vulkan driver is installed");
  return (await dawn("system")).requestAdapter(options);
}

/** The system's own software driver, such as lavapipe, or else the SwiftShader that comes with Chromium. */
async function requestSoftwareAdapter(): Promise<GPUAdapter | null> {
  const browser = browserFolder();
  const hasLoader = preload(LOADER) || (browser !== undefined && preload(join(browser, LOADER)));
  if (hasLoader && hasDrivers()) {
    const adapter = await (await dawn("system")).requestAdapter();
    if (adapter) return adapter;
  }
  const chosen = DRIVER_VARIABLES.find((name) => process.env[name]);
  if (chosen) throw new Error(`${chosen} names no Vulkan driver that works`);
  if (!hasLoader || !browser) throw new Error("no software device is installed");
  // A worker's process.env is a copy, which native code never sees.
  if (!isMainThread)
    throw new Error("in a worker thread, SwiftShader needs VK_ICD_FILENAMES set at start-up");
  const gpu = await dawn("swiftshader");
  // The loader reads the variable during this call, and child processes must not inherit it.
  process.env.VK_ICD_FILENAMES = join(browser, SWIFTSHADER);
  try {
    return await gpu.requestAdapter();
  } finally {
    delete process.env.VK_ICD_FILENAMES;
  }
}

/** An instance looks for drivers once, so each set of drivers has its own. */
async function dawn(drivers: "system" | "swiftshader"): Promise<GPU> {
  const { create } = await import("webgpu").catch((error: Error) => {
    throw new Error(`the optional package "webgpu" does not load (${error.message.split("\n")[0]})`);
  });
  const gpu = instances.get(drivers) ?? create(process.platform === "linux" ? ["backend=vulkan"] : []);
  instances.set(drivers, gpu);
  return gpu;
}

function namesIn(folder: string): string[] {
  try {
    return existsSync(folder) ? readdirSync(folder) : [];
  } catch {
    return [];
  }
}

/** NVIDIA's, WSL's, Arm's and Qualcomm's nodes, or a render node of any other driver. */
function hasDeviceNodes(): boolean {
  return (
    ["nvidiactl", "dxg", "mali0", "kgsl-3d0"].some((node) => existsSync(`/dev/${node}`)) ||
    namesIn("/dev/dri").some((node) => node.startsWith("renderD"))
  );
}

/** Whether the Vulkan loader would find a driver's manifest. Without one, Dawn prints warnings. */
function hasDrivers(): boolean {
  const { env } = process;
  const anyExists = (paths = "") => paths.split(delimiter).some((path) => existsSync(path));
  const chosen = DRIVER_VARIABLES.find((name) => env[name]);
  if (chosen) return anyExists(env[chosen]);
  const roots = [
    env.XDG_CONFIG_HOME || `${env.HOME}/.config`,
    env.XDG_CONFIG_DIRS || "/etc/xdg",
    "/etc:/usr/local/etc:/run/opengl-driver/share",
    env.XDG_DATA_HOME || `${env.HOME}/.local/share`,
    env.XDG_DATA_DIRS || "/usr/local/share:/usr/share",
  ].flatMap((list) => list.split(delimiter));
  return (
    anyExists(env.VK_ADD_DRIVER_FILES) || roots.some((root) => namesIn(`${root}/vulkan/icd.d`).length > 0)
  );
}

function browserFolder(): string | undefined {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => BROWSER_COMMANDS.map((command) => join(folder, command)))
    .filter((command) => existsSync(command))
    .map((command) => dirname(realpathSync(command)));
  return [...BROWSER_FOLDERS, ...onPath].find((folder) => existsSync(join(folder, SWIFTSHADER)));
}

/**
 * Maps a shared library for good, so that Dawn finds it by name wherever it lies. Node loads the
 * library and only then objects that it is no addon, which is how success shows.
 */
function preload(library: string): boolean {
  try {
    process.dlopen({ exports: {} }, library, RTLD_LAZY | RTLD_NODELETE);
    return true;
  } catch (error) {
    return (error as Error).message.includes("did not self-register");
  }
}
