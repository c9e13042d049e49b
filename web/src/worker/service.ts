import { messageOf } from "../errors.js";
import type { Job, Reply, Request, Scanned, Service, Verdicts } from "../messages.js";
import { download, type Get } from "./download.js";
import { type DecodedJob, Engine } from "./engine.js";
import { opaquePixels } from "./pixels.js";

/** The function that answers each request. The caller sends the next only after the answer. */
export function serve(get: Get, post: (reply: Reply) => void): (request: Request) => void {
  let engine: Engine;
  let rescan: ((verdicts: Verdicts) => Scanned) | undefined;

  const service: Service = {
    async open(opening) {
      const progress = (loaded: number, total: number) => post({ type: "progress", loaded, total });
      const bundle = await download(opening, get, progress);
      engine = await Engine.open(bundle, (message) => post({ type: "warning", message }));
    },
    read: async (job) => engine.read("read", await decoded(job)),
    readLine: async (job) => engine.read("readLine", await decoded(job)),
    joinChars: (runs) => runs.map((run) => engine.joinChars(run.quads, run.confidences)),
    openStream: () => engine.openStream(),
    update: async (stream, job) => engine.read("update", await decoded(job), stream),
    closeStream: (stream) => engine.calls.closeStream(stream),
    openScanner: (...wanted) => engine.openScanner(...wanted),
    async scan(scanner, still, job, verdicts) {
      const ready = await decoded(job);
      const undo = verdicts && engine.checkpoint();
      rescan =
        undo &&
        ((corrected) => {
          undo();
          return engine.scan(scanner, still, ready, corrected);
        });
      return engine.scan(scanner, still, ready, verdicts);
    },
    rescan(verdicts) {
      if (!rescan) throw new Error("there is no scan to repeat");
      return rescan(verdicts);
    },
    resetScanner: (scanner) => engine.calls.resetScanner(scanner),
    closeScanner: (scanner) => engine.calls.closeScanner(scanner),
  };

  return async ({ method, parameters }) => {
    try {
      post({ type: "value", value: await Reflect.apply(service[method], service, parameters) });
    } catch (error) {
      post({ type: "error", name: (error as Error)?.name, message: messageOf(error) });
    }
  };
}

async function decoded({ picture, spentMs, ...settings }: Job): Promise<DecodedJob> {
  const started = performance.now() - spentMs;
  return { ...settings, started, pixels: await opaquePixels(picture) };
}
