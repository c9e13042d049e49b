// Measure the built camera page in Chromium, on Linux. clips.py writes its camera.
//
//   node web/bench/page.js MEASURE... [--clip CLIP] [--frames COUNT]
//
//   download   the bytes of a first visit. It fails over 5 MB.
//   tasks      the main thread's longest tasks, over 300 frames
//   memory     the page's memory, at each tenth of 10,000 frames
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { launchChromium } from "../test/browser.js";
import { serve } from "../test/server.js";
import { WEB } from "../test/support.js";

const MOST_BYTES = 5e6;

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { clip: { type: "string" }, frames: { type: "string" } },
});
const measures = positionals.map((name) => ({ download, tasks, memory })[name]);
if (!measures.length || measures.includes(undefined)) {
  throw new Error("name one or more of: download, tasks, memory");
}
const { clip, frames } = values;
const site = await serve(`${WEB}/page/dist`);
const browser = await launchChromium(clip && path.resolve(clip));
const page = await browser.newPage({ viewport: { width: 900, height: 500 } });
page.setDefaultTimeout(0);

await page.addInitScript(() => {
  window.framesRead = 0;
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (request, transfer) {
    window.framesRead += request.method === "update";
    post.call(this, request, transfer);
  };
});
await page.goto(site.url);
await page.locator("#loading").waitFor({ state: "hidden" });

const untilFrame = (count) =>
  page.waitForFunction((wanted) => window.framesRead >= wanted, count, { polling: 200 });

async function startCamera() {
  if (!clip) throw new Error("the camera needs a --clip");
  if (await page.locator("video").count()) return page.evaluate("framesRead = 0");
  await page.context().grantPermissions(["camera"]);
  await page.locator("#shutter").click();
}

function download() {
  const parts = { networks: /\.onnx|manifest\.json/, pack: /\.pack/, engine: /\.wasm/, page: /./ };
  const bytes = { networks: 0, pack: 0, engine: 0, page: 0, all: 0 };
  for (const sent of site.sent) {
    bytes[Object.keys(parts).find((part) => parts[part].test(sent.name))] += sent.bytes;
    bytes.all += sent.bytes;
  }
  console.log(bytes);
  if (bytes.all > MOST_BYTES) throw new Error(`a first visit takes over ${MOST_BYTES} bytes`);
}

async function tasks(count = 300) {
  await startCamera();
  await browser.startTracing(page, { categories: ["toplevel"] });
  await untilFrame(count);
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const thread = ({ pid, tid }) => `${pid} ${tid}`;
  const main = new Set(
    traceEvents.filter((own) => own.args?.name === "CrRendererMain").map(thread),
  );
  const run = traceEvents.filter((own) => /RunTask$/.test(own.name) && main.has(thread(own)));
  if (!run.length) throw new Error("the trace has no task of the main thread");
  for (const [clock, key] of [
    ["CPU", "tdur"],
    ["wall clock", "dur"],
  ]) {
    const times = run.map((task) => (task[key] ?? 0) / 1000);
    const [longest, sum] = [times.reduce((a, b) => Math.max(a, b)), times.reduce((a, b) => a + b)];
    const over = times.filter((ms) => ms > 50).length;
    console.log(
      `${clock}: ${over} of ${times.length} tasks over 50 ms, the longest ${longest.toFixed(1)} ms,`,
      `${(sum / count).toFixed(1)} ms a frame`,
    );
  }
}

/** It runs in the worker, whose module is not otherwise within reach. */
function noteEngineMemory() {
  const { get } = Object.getOwnPropertyDescriptor(WebAssembly.Memory.prototype, "buffer");
  Object.defineProperty(WebAssembly.Memory.prototype, "buffer", {
    get() {
      self.engineBytes = get.call(this).byteLength;
      return get.call(this);
    },
  });
}

async function memory(count = 10_000) {
  const [ofPage, ofBrowser] = [
    await page.context().newCDPSession(page),
    await browser.newBrowserCDPSession(),
  ];
  const [worker] = page.workers();
  await worker.evaluate(noteEngineMemory);
  await startCamera();
  console.log("| Frames | Renderer, MB resident | Engine, MB | Page's heap, MB | DOM nodes |");
  console.log("|--:|--:|--:|--:|--:|");
  for (let tenth = 1; tenth <= 10; tenth++) {
    await untilFrame((tenth * count) / 10);
    await ofPage.send("HeapProfiler.collectGarbage");
    const { processInfo } = await ofBrowser.send("SystemInfo.getProcessInfo");
    const [busiest] = processInfo
      .filter(({ type }) => type === "renderer")
      .sort((a, b) => b.cpuTime - a.cpuTime);
    const resident = fs
      .readFileSync(`/proc/${busiest.id}/status`, "utf8")
      .match(/VmRSS:\s*(\d+)/)[1];
    const { usedSize } = await ofPage.send("Runtime.getHeapUsage");
    const { nodes } = await ofPage.send("Memory.getDOMCounters");
    const engine = await worker.evaluate("self.engineBytes");
    const megabytes = [resident * 1024, engine, usedSize].map((bytes) => (bytes / 1e6).toFixed(1));
    console.log(`| ${[(tenth * count) / 10, ...megabytes, nodes].join(" | ")} |`);
  }
}

for (const measure of measures) await measure(frames && Number(frames));
await browser.close();
site.close();
