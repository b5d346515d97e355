import { createServer } from "node:http";
import { fail } from "./exits.js";
import { readSiteFile, SITE_FILES } from "./site.js";

const HOST = "127.0.0.1";

export function serve(port: number): void {
  const server = createServer(({ method, url = "" }, response) => {
    const file = url.replace(/^\/|\?.*/g, "") || "index.html";
    if (method !== "GET" && method !== "HEAD") return response.writeHead(405, { allow: "GET, HEAD" }).end();
    const content = readSiteFile(file);
    if (content === undefined)
      return response.writeHead(404, { "content-type": "text/plain" }).end("Not found\n");
    const headers = {
      "content-type": `${SITE_FILES.get(file)}; charset=utf-8`,
      "x-content-type-options": "nosniff",
      "cache-control": "no-cache",
    };
    response.writeHead(200, headers).end(content);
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
