// WebGPU in Node, through Dawn. No global is set, and Dawn is loaded only where it may find a device.
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { isMainThread } from "node:worker_threads";
import { InputError } from "../base/errors.js";
import { importDawn } from "./dawn.js";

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
const NO_DRIVER = "no Vulkan driver is installed";
const RTLD_LAZY = 0x1;
const RTLD_NODELETE = 0x1000;

/** Kept for the life of the process: Dawn lasts only as long as its instance is referred to. */
const instances = new Map<string, GPU>();

/** Stands in for `navigator.gpu`. Where there is no adapter, the request rejects with the reason. */
export async function loadWebGpu(): Promise<Pick<GPU, "requestAdapter">> {
  return globalThis.navigator?.gpu ?? { requestAdapter };
}

/** Only Linux tells without Dawn. */
export function lackOfGpu(): string | undefined {
  if (process.platform !== "linux" || globalThis.navigator?.gpu) return undefined;
  if (!hasDeviceNodes()) return "this machine has no GPU device";
  return hasDrivers() ? undefined : NO_DRIVER;
}

async function requestAdapter(options: GPURequestAdapterOptions = {}): Promise<GPUAdapter | null> {
  if (process.platform !== "linux") return requestWith({}, options);
  if (options.forceFallbackAdapter) return requestSoftwareAdapter();
  const lack = lackOfGpu();
  if (lack || !preload(LOADER)) throw new Error(lack ?? NO_DRIVER);
  // Mesa brings lavapipe along, and Dawn prints a warning about its older versions.
  return requestWith({ VK_LOADER_DRIVERS_DISABLE: "*lvp*" }, options);
}

/** The driver that the user names; or the SwiftShader that comes with Chromium; or the system's own. */
async function requestSoftwareAdapter(): Promise<GPUAdapter> {
  const browser = browserFolder();
  const chosen = DRIVER_VARIABLES.find((name) => process.env[name]);
  const hasLoader = preload(LOADER) || (browser !== undefined && preload(join(browser, LOADER)));
  // A worker's process.env is a copy, which native code never sees.
  const swiftShader = !chosen && browser && isMainThread && { VK_ICD_FILENAMES: join(browser, SWIFTSHADER) };
  const adapter = hasLoader && (swiftShader || hasDrivers()) && (await requestWith(swiftShader || {}));
  if (adapter) return adapter;
  if (chosen) throw new Error(`${chosen} names no Vulkan driver that works`);
  if (browser && !isMainThread) {
    throw new Error(`a worker thread needs VK_ICD_FILENAMES=${join(browser, SWIFTSHADER)} from the start`);
  }
  throw new Error("no software device was found");
}

/** Says why Dawn's binary does not load. No driver would cure that, so it is an InputError with a cure of its own. */
export function explainLoadFailure({ message }: Error, platform: string = process.platform): InputError {
  const causes: [applies: boolean, words: string][] = [
    [
      /GLIBC_\d/.test(message),
      "needs glibc 2.34, which RHEL and Rocky 8 lack. Run helmbem in a container of a later system",
    ],
    [
      /GLIBCXX_|CXXABI_/.test(message),
      "needs the C++ library of GCC 12 (GLIBCXX_3.4.30), which RHEL and Rocky 8 and 9 lack. Put a later libstdc++ on LD_LIBRARY_PATH, as `module load gcc` does",
    ],
    [
      /Cannot find package/.test(message),
      "is not installed. Install helmbem again with npm's --include=optional",
    ],
    [
      /Cannot find module/.test(message),
      `has no build for ${platform} on ${process.arch}. Use the workbench in a browser`,
    ],
    [
      platform === "darwin" && /Symbol not found|newer than running OS|built for macOS/.test(message),
      "needs macOS 15 or later. Upgrade macOS, or use the workbench in a browser",
    ],
  ];
  const cause =
    causes.find(([applies]) => applies)?.[1] ?? `does not load (${message.split("\n")[0]}). Install it again`;
  return new InputError(`the optional package "webgpu" ${cause}`);
}

/** Asks Dawn, with those of the loader's `variables` that the user has not set. No child process inherits them. */
async function requestWith(variables: Record<string, string>, options: GPURequestAdapterOptions = {}) {
  const { create } = await importDawn().catch((error: Error) => {
    throw explainLoadFailure(error);
  });
  const added = Object.keys(variables).filter((name) => !process.env[name]);
  for (const name of added) process.env[name] = variables[name];
  try {
    // An instance looks for drivers once, during its first request, so each set of drivers has its own.
    const key = JSON.stringify(variables);
    const gpu = instances.get(key) ?? create(process.platform === "linux" ? ["backend=vulkan"] : []);
    instances.set(key, gpu);
    return gpu.requestAdapter(options);
  } finally {
    for (const name of added) delete process.env[name];
  }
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
