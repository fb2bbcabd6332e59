import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

/** Serves a folder's repositories through `git http-backend`. `/moved-to/PORT/…` redirects to that port. */
export async function startGitServer(root: string, { credentials, host = "127.0.0.1" }) {
  const expected = `Basic ${Buffer.from(`${credentials.username}:${credentials.password}`).toString("base64")}`;
  const requests = [];
  const server = createServer(async (request, reply) => {
    const [path, query = ""] = request.url.split("?");
    const { authorization } = request.headers;
    requests.push({ path, authorization });
    const moved = /^\/moved-to\/(\d+)(.*)/.exec(request.url);
    if (moved) return reply.writeHead(302, { location: `http://${host}:${moved[1]}${moved[2]}` }).end();
    if (authorization !== expected) return reply.writeHead(401, { "www-authenticate": 'Basic realm="git"' }).end();
    const env = {
      PATH: process.env.PATH,
      GIT_PROJECT_ROOT: root,
      GIT_HTTP_EXPORT_ALL: "1",
      GIT_PROTOCOL: request.headers["git-protocol"],
      PATH_INFO: path,
      QUERY_STRING: query,
      REQUEST_METHOD: request.method,
      CONTENT_TYPE: request.headers["content-type"],
      HTTP_CONTENT_ENCODING: request.headers["content-encoding"],
    };
    const backend = spawn("git", ["http-backend"], { env, stdio: ["pipe", "pipe", "ignore"] });
    request.pipe(backend.stdin.on("error", () => {}));
    const output = await buffer(backend.stdout);
    const headEnd = output.indexOf("\r\n\r\n");
    const lines = output.toString("latin1", 0, headEnd).split("\r\n");
    const { Status = "200", ...headers } = Object.fromEntries(lines.map((line) => line.split(": ")));
    reply.writeHead(Number.parseInt(Status, 10), headers).end(output.subarray(headEnd + 4));
  }).listen(0, host);
  await once(server, "listening");
  const { port } = server.address();
  return { port, url: `http://${host}:${port}`, requests, stop: () => new Promise((done) => server.close(done)) };
}
