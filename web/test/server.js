import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { gzipSync } from "node:zlib";

const TEXT_TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".webmanifest": "application/manifest+json",
};

/**
 * A plain host of static files, on loopback, that gzips text and lets nothing be cached.
 * `sent` lists its answers. A test may set `alter` to change a file, or to return no file.
 */
export async function serve(folder) {
  const site = { sent: [], alter: (_name, content) => content };
  const server = http.createServer((request, response) => {
    const name = new URL(request.url, site.url).pathname.replace(/\/$/, "/index.html");
    const file = path.join(folder, name);
    const content = site.alter(name, fs.existsSync(file) ? fs.readFileSync(file) : undefined);
    if (!content) return response.writeHead(404).end();
    const type = TEXT_TYPES[path.extname(name)];
    const body = type ? gzipSync(content) : content;
    const headers = type ? { "content-type": type, "content-encoding": "gzip" } : {};
    site.sent.push({ name, bytes: body.length });
    response.writeHead(200, {
      ...headers,
      "cache-control": "no-store",
      "content-length": body.length,
    });
    response.end(body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  site.url = `http://127.0.0.1:${server.address().port}/`;
  site.close = () => server.close().closeAllConnections();
  return site;
}
