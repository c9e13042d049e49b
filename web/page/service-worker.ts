// Keeps the page for use offline: its own files at once, and the model's as they are first used.
/// <reference lib="webworker" />

declare const self: ServiceWorkerGlobalScope;
declare const BUILD: { version: string; files: string[] }; // from vite.config.ts

const PREFIX = `edgeocr ${self.registration.scope} `; // other apps may share the origin
const CACHE = PREFIX + BUILD.version;
const urls = BUILD.files.map((file) => new URL(file, self.registration.scope).href);

const isModel = (url: string) => url.endsWith(".zz");
const withoutHash = (url: string) => url.replace(/-[\w-]{8}\.zz$/, "");
const ownCaches = async () => (await caches.keys()).filter((name) => name.startsWith(PREFIX));

/** A hotel's log-in page must not be kept in a file's place. */
const isSound = (url: string, response: Response) =>
  response.status === 200 &&
  url.endsWith(".html") === Boolean(response.headers.get("content-type")?.startsWith("text/html"));

/** A new version brings all that the last one had, so it too works offline. */
async function install(): Promise<void> {
  const used = new Set<string>();
  for (const name of await ownCaches()) {
    for (const { url } of await (await caches.open(name)).keys()) used.add(withoutHash(url));
  }
  const cache = await caches.open(CACHE);
  const wanted = urls.filter((url) => !isModel(url) || used.has(withoutHash(url)));
  await Promise.all(
    wanted.map(async (url) => {
      const unchanged = isModel(url) && (await caches.match(url));
      const response = unchanged || (await fetch(url, { cache: "no-cache" }));
      if (!isSound(url, response)) throw new Error(`cannot load ${url}`);
      // A copy, as a page that came by a redirect could not answer a navigation.
      await cache.put(url, new Response(response.body, response));
    }),
  );
}

async function activate(): Promise<void> {
  for (const name of await ownCaches()) if (name !== CACHE) await caches.delete(name);
  await self.clients.claim();
}

async function answer(event: FetchEvent, url: string): Promise<Response> {
  const cache = await caches.open(CACHE);
  const kept = await cache.match(url, { ignoreVary: true });
  if (kept) return kept;
  const response = await fetch(event.request);
  // A full disk only means that the file is fetched again next time.
  if (isSound(url, response)) event.waitUntil(cache.put(url, response.clone()).catch(() => {}));
  return response;
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const url = event.request.url.replace(/[?#].*/, "").replace(/\/$/, "/index.html");
  if (urls.includes(url)) event.respondWith(answer(event, url));
});

export {};
