import { readFile } from "node:fs/promises";
import { parentPort } from "node:worker_threads";
import { serve } from "../worker/service.js";

const get = async (url: string) =>
  url.startsWith("file:") ? new Response(new Uint8Array(await readFile(new URL(url)))) : fetch(url);

parentPort?.on(
  "message",
  serve(get, (reply) => parentPort?.postMessage(reply)),
);
