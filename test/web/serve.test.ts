import { once } from "node:events";
import { request } from "node:http";
import { expect, test } from "vitest";
import { helmbem } from "../support/command.js";
import { served } from "./browser.js";

/** The path is sent as it is, which fetch would not do. */
async function ask(url, path, options = {}) {
  const [response] = await once(request(url, { path, ...options }).end(), "response");
  return {
    status: response.statusCode,
    headers: response.headers,
    body: (await response.toArray()).join(""),
  };
}

test("serve binds to loopback, and gives its own files and no others", async () => {
  const url = await served();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await ask(url, "/?from=bookmark")).toMatchObject({
    status: 200,
    body: expect.stringContaining("<title>helmbem</title>"),
    headers: { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" },
  });
  const { body: notices } = await ask(url, "/NOTICES.txt");
  for (const name of ["three", "uplot", "preact", "gpu.js", "@fontsource-variable/inter"])
    expect(notices).toContain(`\n${name} `);

  // cli.js lies beside the folder that is served, and package.json in the folder where it was started.
  for (const path of [
    "/../cli.js",
    "/%2e%2e/cli.js",
    "/..%2fcli.js",
    "/..\\cli.js",
    "/package.json",
    "/chunks/",
    "/%",
    "//",
  ])
    expect((await ask(url, path)).status, path).toBe(404);
  expect((await ask(url, "/", { method: "PUT" })).status).toBe(405);
  expect((await ask(url, "/", { headers: { host: "localhost.invalid" } })).status).toBe(403);

  const second = helmbem(["serve", "--port", new URL(url).port]);
  expect(second).toMatchObject({ status: 2, stderr: expect.stringMatching(/^helmbem: Port \d+ is in use/) });
  expect(helmbem(["serve", "--port", "65536"]).status).toBe(2);
});

test("every command has help with an example", () => {
  const listed = helmbem(["--help"]).stdout.split("Commands:")[1];
  const commands = listed.match(/(?<=^ {2})[a-z-]+/gm).filter((name) => name !== "help");
  expect(commands).toEqual(expect.arrayContaining(["solve", "serve"]));
  for (const name of commands)
    expect(helmbem([name, "--help"]).stdout).toMatch(new RegExp(`Examples?:\\n +helmbem ${name}\\b`));
});
