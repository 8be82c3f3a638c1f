import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { onTestFinished } from "vitest";
import { findDevice } from "../../src/backends/gpu/probe.js";
import { testNeeding } from "./needs.js";

export const hasGpu = await findDevice({}).then(Boolean, () => false);

export const gpuTest = testNeeding(hasGpu, "a shader device (a GPU, or Chromium for its SwiftShader)");

export const CHROMIUM = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

export const browserTest = testNeeding(CHROMIUM, "Chromium");

/** A page of a Chromium that lasts as long as the test, at the root of `folder` served on loopback. */
export async function pageOn(folder, flags = []) {
  const server = createServer((request, response) => {
    const file = join(folder, new URL(request.url, "http://127.0.0.1").pathname);
    const isScript = file.endsWith(".js") && existsSync(file);
    response.setHeader("content-type", isScript ? "text/javascript" : "text/html");
    response.end(isScript ? readFileSync(file) : "<!doctype html><title>helmbem</title>");
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { chromium } = await import("playwright-core");
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-quic", ...flags] });
  onTestFinished(async () => {
    await browser.close();
    server.close();
  });
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  return page;
}
