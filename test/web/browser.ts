import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { Browser } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { CLI } from "../support/command.js";
import { CHROMIUM } from "../support/gpu.js";

/** A name that would run, or load a picture, if it were ever taken for markup. */
export const MARKUP = "</script><img src=x onerror=alert(1)>";

/** Starts `helmbem serve` for the length of the test, and gives the address that it prints. */
export async function served(args = ["--port", "0"]) {
  const server = spawn(process.execPath, [CLI, "serve", ...args], { stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => void server.kill());
  const [printed] = await once(server.stdout, "data");
  return /http\S+/.exec(printed)[0];
}

function withoutWebGl() {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    return kind === "webgl2" ? null : getContext.call(this, kind, ...rest);
  };
}

/** Gives a function that opens a page in the file's one browser. A page must end with no error, and have asked only for its own files. */
export function useBrowser() {
  let browser: Browser | undefined;
  afterAll(() => browser?.close());
  return async (url, { flat = false, ...options } = {}) => {
    const { chromium } = await import("playwright-core");
    browser ??= await chromium.launch({ executablePath: CHROMIUM, args: ["--enable-unsafe-webgpu"] });
    // A still wave is drawn once, which spares the software renderer.
    const page = await browser.newPage({
      viewport: { width: 900, height: 600 },
      reducedMotion: "reduce",
      ...options,
    });
    const faults = [];
    const own = (address) => address.startsWith(url) || /^(data|blob):/.test(address);
    page.setDefaultTimeout(60_000);
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("dialog", (dialog) => faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
    page.on("request", (request) => own(request.url()) || faults.push(`request: ${request.url()}`));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    // A page that is `flat` has no WebGL, and so spares the software renderer its 3D view.
    if (flat) await page.addInitScript(withoutWebGl);
    await page.goto(url);
    return page;
  };
}

/** Presses a button by the keyboard, which needs no frame to be drawn. */
export function press(page, name, role = "button") {
  return page.getByRole(role, { name, exact: typeof name === "string" }).press("Enter");
}

/** The file that a button saves. */
export async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export const file = (name, content) => ({
  name,
  mimeType: "application/octet-stream",
  buffer: Buffer.from(content),
});
export const open = (page, ...files) => page.locator("header [type=file]").setInputFiles(files);
export const field = (within, name) => within.getByLabel(name, { exact: true });
