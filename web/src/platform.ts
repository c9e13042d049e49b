import type { Reply, Request } from "./messages.js";

export interface Thread {
  post(request: Request, transfer: Transferable[]): void;
  /** Node exits when no thread is busy. */
  setBusy(busy: boolean): void;
  stop(): void;
}

export interface Platform {
  startThread(onReply: (reply: Reply) => void, onFailure: (cause: string) => void): Thread;
  locate(place: string | URL): URL;
}

/** A browser's. node/index.ts puts its own in their place. */
export const platform: Platform = {
  startThread(onReply, onFailure) {
    // Bundlers find the worker only if it is written just so.
    const worker = new Worker(new URL("./worker/index.js", import.meta.url), { type: "module" });
    worker.onmessage = (event) => onReply(event.data);
    worker.onerror = (event) => onFailure(event.message ?? "its script could not be loaded");
    return {
      post: (request, transfer) => worker.postMessage(request, transfer),
      setBusy() {},
      stop: () => worker.terminate(),
    };
  },
  locate: (place) => new URL(place, globalThis.document?.baseURI ?? location.href),
};
