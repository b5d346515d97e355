import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { fail } from "./exits.js";

const HOST = "127.0.0.1";

/** All that is served, so that no request can name any other file. */
const FILES = new Map([
  ["/", ["index.html", "text/html"]],
  ["/index.html", ["index.html", "text/html"]],
  ["/style.css", ["style.css", "text/css"]],
  ["/page.js", ["page.js", "text/javascript"]],
  ["/licenses.txt", ["licenses.txt", "text/plain"]],
]);

export function serve(port: number): void {
  const server = createServer(({ method, url = "" }, response) => {
    const [file, type] = FILES.get(url.replace(/\?.*/, "")) ?? [];
    if (method !== "GET" && method !== "HEAD") return response.writeHead(405, { allow: "GET, HEAD" }).end();
    if (file === undefined)
      return response.writeHead(404, { "content-type": "text/plain" }).end("Not found\n");
    const headers = {
      "content-type": `${type}; charset=utf-8`,
      "x-content-type-options": "nosniff",
      "cache-control": "no-cache",
    };
    response.writeHead(200, headers).end(readFileSync(new URL(`./playground/${file}`, import.meta.url)));
  });
  server.on("error", (error: NodeJS.ErrnoException) =>
    fail(
      `Cannot listen on port ${port}: ${error.code === "EADDRINUSE" ? "it is in use" : error.message}. Choose another with --port.`,
    ),
  );
  server.listen(port, HOST, () => {
    const address = server.address();
    console.log(
      `The playground is at http://${HOST}:${typeof address === "object" ? address?.port : port}/ (Ctrl+C stops it)`,
    );
  });
}
