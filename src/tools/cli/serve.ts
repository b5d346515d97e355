import { createServer } from "node:http";
import { fail } from "./exits.js";
import { readSiteFile, SITE_FILES } from "./site.js";

const HOST = "127.0.0.1";

/** A browser stores work by address, so it is found again only on the same port. */
export const DEFAULT_PORT = 7333;
/** Tried in order, so that a second choice is the same each time too. After these, any free port will do. */
const LAST_PORT = DEFAULT_PORT + 9;

const ELSEWHERE = `Port ${DEFAULT_PORT} is taken. A browser keeps work for each port apart, so what you did on ${DEFAULT_PORT} is not lost, but will not show here.
If a playground is running there, use that one. To move work between the two, use Export and Import under File.`;

/** A port that was asked for is the only one tried. */
export function serve(asked: number | undefined): void {
  let port = asked ?? DEFAULT_PORT;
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
  server.on("error", ({ code, message }: NodeJS.ErrnoException) => {
    // Windows gives EACCES for a port that it has reserved.
    if (asked === undefined && port !== 0 && (code === "EADDRINUSE" || code === "EACCES")) {
      port = port < LAST_PORT ? port + 1 : 0;
      server.listen(port, HOST);
    } else
      fail(
        `Cannot listen on port ${port}: ${code === "EADDRINUSE" ? "it is in use" : message}. Choose another with --port.`,
      );
  });
  server.listen(port, HOST, () => {
    const address = server.address();
    const where = `The playground is at http://${HOST}:${typeof address === "object" ? address?.port : port}/ (Ctrl+C stops it)`;
    console.log(asked === undefined && port !== DEFAULT_PORT ? `${where}\n${ELSEWHERE}` : where);
  });
}
