import { pathToFileURL } from "node:url";
import { type Transferable, Worker } from "node:worker_threads";
import { platform } from "../platform.js";

export * from "../index.js";

platform.startThread = (onReply, onFailure) => {
  // The caller's own flags, such as --input-type, are not for this script.
  const worker = new Worker(new URL("./worker.js", import.meta.url), { execArgv: [] });
  worker.on("message", onReply).on("error", (error) => onFailure(error.message));
  return {
    post: (request, transfer) => worker.postMessage(request, transfer as Transferable[]),
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
    stop: () => void worker.terminate(),
  };
};

platform.locate = (place) =>
  typeof place === "string" && !/^(https?|file):/.test(place)
    ? pathToFileURL(place)
    : new URL(place);
