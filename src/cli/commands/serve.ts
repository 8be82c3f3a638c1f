import { join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";

const OPENERS: Record<string, string> = { darwin: "open", win32: "explorer" };

function portNumber(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError("Give a whole number from 0 to 65535.");
  return Number(text);
}

async function runServe({ port, open }: { port?: number; open: boolean }): Promise<void> {
  const { serve } = await import("../../node/serve.js");
  // This file is built into dist/command, which lies beside the workbench's folder.
  const url = await serve(join(import.meta.dirname, "../web"), port);
  console.log(`The workbench is at ${url}\nCtrl+C stops the server.`);
  const { platform, env, stdout } = process;
  if (!open || !stdout.isTTY || !(OPENERS[platform] ?? env.DISPLAY ?? env.WAYLAND_DISPLAY)) return;
  const { spawn } = await import("node:child_process");
  spawn(OPENERS[platform] ?? "xdg-open", [url], { stdio: "ignore", detached: true })
    .on("error", () => console.error("No browser could be started. Open that address in one."))
    .unref();
}

export function registerServe(program: Command): void {
  program
    .command("serve")
    .description("open the workbench, a page that solves in the browser")
    .option("--port <n>", "by default 8343, or any that is free; 0 for any", portNumber)
    .option("--no-open", "only print the address")
    .addHelpText("after", "\nExample:\n  helmbem serve --port 8080 --no-open")
    .action(runServe);
}
