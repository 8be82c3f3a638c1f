// A web server for the workbench alone, on this machine alone.
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { InputError } from "../base/errors.js";

const LOOPBACK = "127.0.0.1";
const USUAL_PORT = 8343;

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".txt": "text/plain; charset=utf-8",
};

/** The first two isolate the page, which lets its threads share memory. */
const HEADERS = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-cache",
};

/** By their paths in a URL. They are read before any request comes, so no request can name another file. */
function filesIn(folder: string): Map<string, Buffer> {
  const files = new Map<string, Buffer>();
  const gather = (within: string): void => {
    for (const entry of readdirSync(join(folder, within), { withFileTypes: true })) {
      const path = `${within}/${entry.name}`;
      if (entry.isDirectory()) gather(path);
      else files.set(encodeURI(path), readFileSync(join(folder, path)));
    }
  };
  gather("");
  return files;
}

function answerFrom(files: Map<string, Buffer>): RequestListener {
  return ({ method, url = "", headers }, response) => {
    const send = (status: number, body: string | Buffer, type = TYPES[".txt"]): void => {
      response.writeHead(status, { ...HEADERS, "Content-Type": type, Allow: "GET, HEAD" }).end(body);
    };
    const path = url.replace(/\?.*/s, "").replace(/^\/$/, "/index.html");
    const file = files.get(path);
    // A foreign site can point a name of its own at this address.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? "")) send(403, `Ask for ${LOOPBACK}.\n`);
    else if (method !== "GET" && method !== "HEAD") send(405, "Files can only be read.\n");
    else if (!file) send(404, "The workbench has no such file.\n");
    else send(200, file, TYPES[extname(path)] ?? "application/octet-stream");
  };
}

function listen(listener: RequestListener, port: number): Promise<Server> {
  const server = createServer(listener);
  return new Promise((resolve, reject) =>
    server.once("error", reject).listen(port, LOOPBACK, () => resolve(server)),
  );
}

/** Serves `folder` until the process ends, and gives its URL. Without a `port`, any will do if the usual one is taken. */
export async function serve(folder: string, port?: number): Promise<string> {
  const listener = answerFrom(filesIn(folder));
  const server = await listen(listener, port ?? USUAL_PORT).catch(({ code }: NodeJS.ErrnoException) => {
    if (port === undefined) return listen(listener, 0);
    const cause = code === "EADDRINUSE" ? "is in use" : `cannot be opened (${code})`;
    throw new InputError(`Port ${port} ${cause}. Give another, or leave --port out.`);
  });
  const bound = server.address() as AddressInfo;
  return `http://${bound.address}:${bound.port}/`;
}
