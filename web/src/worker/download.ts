import { ModelError, messageOf, shown } from "../errors.js";
import type { Opening } from "../messages.js";

export type Get = (url: string) => Promise<Response>;
type Bytes = Uint8Array<ArrayBuffer>;

export interface Bundle {
  wasm: Bytes;
  files: Map<string, Bytes>;
  pack: string; // its name among the files, or "" for none
}

interface Source {
  name: string;
  url: string;
  size?: number; // known for the files that are shipped, which are all deflated
}

interface Manifest {
  files: Record<string, string>; // name to SHA-256
  language?: string;
}

const MANIFEST = "manifest.json";
const WASM = "engine.wasm";

/** The engine, the networks that it runs and one language's pack. */
export async function download(
  opening: Opening,
  get: Get,
  onProgress: (loaded: number, total: number) => void,
): Promise<Bundle> {
  if (typeof DecompressionStream === "undefined") {
    throw new ModelError("the engine needs DecompressionStream, and cannot run here");
  }
  const manifestSource = bundled(opening, MANIFEST);
  const [manifestBytes] = await fetchAll([manifestSource], get, () => {});
  const manifest = parseManifest(manifestBytes, manifestSource.url);
  // The forest is for a decoder that only Python has.
  const networks = Object.keys(manifest.files)
    .filter((name) => name.endsWith(".onnx") && name !== "forest.onnx")
    .map((name) => bundled(opening, name));
  const pack = packSource(opening, manifest);
  const sources = [{ name: WASM, ...opening.shipped[WASM] }, ...networks, ...(pack ? [pack] : [])];
  const contents = await fetchAll(sources, get, onProgress);
  const files = new Map(sources.map(({ name }, at) => [name, contents[at]]));
  // A pack has its own checksum, and so has a deflated file.
  for (const [at, source] of networks.entries()) {
    if (!source.size) await verify(contents[at + 1], manifest.files[source.name], source.url);
  }
  return { wasm: contents[0], files: files.set(MANIFEST, manifestBytes), pack: pack?.name ?? "" };
}

function bundled({ model, shipped }: Opening, name: string): Source {
  return model
    ? { name, url: new URL(encodeURIComponent(name), model).href }
    : { name, ...shipped[name] };
}

function packSource(opening: Opening, manifest: Manifest): Source | undefined {
  const { language = { code: manifest.language ?? "en" }, shipped } = opening;
  if (language === null) return undefined;
  if ("url" in language) return { name: "language.pack", url: language.url };
  const name = `${language.code}.pack`;
  if (name in manifest.files) return bundled(opening, name);
  if (name in shipped) return { name, ...shipped[name] };
  const packs = Object.keys({ ...shipped, ...manifest.files }).filter((own) =>
    own.endsWith(".pack"),
  );
  const codes = packs.map((own) => own.replace(".pack", "")).sort();
  throw new ModelError(
    `no language pack ${shown(language.code)}: give one of ${codes.join(", ")}, or a pack's URL`,
  );
}

/** The engine checks the rest of it. */
function parseManifest(bytes: Bytes, url: string): Manifest {
  try {
    const manifest = JSON.parse(new TextDecoder().decode(bytes));
    if (Object(manifest.files) !== manifest.files) throw new Error("it lists no files");
    return manifest;
  } catch (error) {
    throw new ModelError(`${url} is damaged: ${messageOf(error)}`);
  }
}

async function fetchAll(
  sources: Source[],
  get: Get,
  onProgress: (loaded: number, total: number) => void,
): Promise<Bytes[]> {
  const loaded = sources.map(() => 0);
  const sizes = sources.map((source) => source.size ?? 0);
  const sum = (counts: number[]) => counts.reduce((a, b) => a + b);

  async function fetchOne({ url, size }: Source, at: number): Promise<Bytes> {
    const response = await get(url);
    if (!response.ok || !response.body) throw new Error(`HTTP status ${response.status}`);
    if (response.headers.get("content-type")?.startsWith("text/html")) {
      throw new Error("the server sent a web page in its place");
    }
    sizes[at] ||= Number(response.headers.get("content-length"));
    const counted = response.body.pipeThrough(
      new TransformStream<Bytes, BufferSource>({
        transform(chunk, output) {
          loaded[at] += chunk.length;
          sizes[at] = Math.max(sizes[at], loaded[at]);
          onProgress(sum(loaded), sum(sizes));
          output.enqueue(chunk);
        },
      }),
    );
    const content = size ? counted.pipeThrough(new DecompressionStream("deflate")) : counted;
    return new Uint8Array(await new Response(content).arrayBuffer());
  }

  return Promise.all(
    sources.map((source, at) =>
      fetchOne(source, at).catch((error) => {
        throw new ModelError(`cannot load ${source.url.slice(0, 500)}: ${messageOf(error)}`);
      }),
    ),
  );
}

/** A page has no digests unless it is served securely. */
async function verify(content: Bytes, sha256: string, url: string): Promise<void> {
  if (!crypto.subtle) return;
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", content));
  if (Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") !== sha256) {
    throw new ModelError(`${url} is damaged: its checksum is not the one in ${MANIFEST}`);
  }
}
