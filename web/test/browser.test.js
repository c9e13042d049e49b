// The installed package in Chromium: from a plain module script, and under Vite.
import assert from "node:assert/strict";
import fs from "node:fs";
import { after, test } from "node:test";
import { build, createServer } from "vite";
import { launchChromium } from "./browser.js";
import { serve } from "./server.js";
import { PICTURES, PROJECT, python } from "./support.js";

const expected = python().sign.text;
const browser = await launchChromium();
after(() => browser.close());

/** A page with `edgeocr`, and `files` that has the pictures as blobs. */
async function visit(context, url) {
  const page = await browser.newPage();
  context.after(() => page.close());
  await page.goto(url);
  await page.waitForFunction(() => window.edgeocr);
  const files = ["sign.png", "sideways.i420", "turned.jpg"].map((name) => [
    name,
    [...fs.readFileSync(`${PICTURES}/${name}`)],
  ]);
  await page.evaluate((entries) => {
    window.files = Object.fromEntries(
      entries.map(([name, bytes]) => [name, new Blob([new Uint8Array(bytes)])]),
    );
  }, files);
  return page;
}

const readSign = (page) =>
  page.evaluate(async () => (await (await edgeocr.Reader.open()).read(files["sign.png"])).text);

test("a plain module script", async (context) => {
  const site = await serve(PROJECT);
  context.after(site.close);
  const page = await visit(context, `${site.url}plain.html`);
  await page.evaluate(async () => {
    window.reader = await edgeocr.Reader.open({ language: "fr" });
  });

  await context.test("needs no isolation, and loads one language", async () => {
    assert.equal(await page.evaluate(() => crossOriginIsolated), false);
    const packs = site.sent.map(({ name }) => name.match(/(\w+)\.pack/)?.[1]).filter(Boolean);
    assert.deepEqual(packs, ["fr"]);
  });

  await context.test("reads each kind of frame", async () => {
    const read = await page.evaluate(async () => {
      const blob = files["sign.png"];
      const bitmap = await createImageBitmap(blob);
      const canvasOf = (width, height, x, y) => {
        const canvas = Object.assign(document.createElement("canvas"), { width, height });
        const pen = canvas.getContext("2d");
        pen.drawImage(bitmap, 0, 0, 1, 1, 0, 0, width, height);
        pen.drawImage(bitmap, x, y);
        return canvas;
      };
      const canvas = canvasOf(bitmap.width, bitmap.height, 0, 0);
      const video = Object.assign(document.createElement("video"), { muted: true });
      video.srcObject = canvas.captureStream();
      await video.play();
      const frames = {
        blob: () => blob,
        turned: () => files["turned.jpg"],
        bitmap: () => bitmap,
        canvas: () => canvas,
        acrossTiles: () => canvasOf(2300, 200, 1900, 0),
        imageData: () => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height),
        loadingImage: () => Object.assign(new Image(), { src: URL.createObjectURL(blob) }),
        video: () => video,
        turnedVideoFrame: async () => {
          const layout = { format: "I420", codedWidth: 200, codedHeight: 320 };
          const bytes = await files["sideways.i420"].arrayBuffer();
          return new VideoFrame(bytes, { ...layout, timestamp: 0, rotation: 90 });
        },
        videoFrame: () => new VideoFrame(canvas, { timestamp: 0 }),
      };
      const read = {};
      for (const [name, make] of Object.entries(frames)) {
        const frame = await make();
        const result = reader.read(frame);
        if (frame instanceof VideoFrame) frame.close();
        const { text, size } = await result;
        read[name] = { text, height: size[1] };
      }
      return read;
    });
    assert.equal(Object.keys(read).length, 10);
    for (const name in read) assert.deepEqual(read[name], { text: expected, height: 200 }, name);
  });

  await context.test("refuses what is no picture", async () => {
    const messages = await page.evaluate(() => {
      const frames = [
        new Blob(["words"]),
        "sign.png",
        document.createElement("video"),
        new Image(),
      ];
      const caught = (error) => error instanceof edgeocr.InputError && error.message;
      return Promise.all(frames.map((frame) => reader.read(frame).catch(caught)));
    });
    const causes = [/is no picture/, /not "sign.png"/, /no picture to read/, /no picture to read/];
    for (const [at, cause] of causes.entries()) assert.match(messages[at], cause);
  });

  await context.test("refuses an image from another origin", async () => {
    const other = await serve(PICTURES);
    context.after(other.close);
    const failure = await page.evaluate(
      (src) => reader.read(Object.assign(new Image(), { src })).catch(String),
      `${other.url}sign.png`,
    );
    assert.match(failure, /^InputError: the picture cannot be read/);
  });

  await context.test("reports a worker that did not load", async () => {
    site.alter = (name, content) => (name.endsWith("worker/index.js") ? undefined : content);
    const failure = await page.evaluate(() => edgeocr.Reader.open().catch(String));
    assert.match(failure, /ModelError: edgeocr's worker failed/);
  });
});

const vite = { root: PROJECT, configFile: false, logLevel: "error" };

test("a Vite build, with no configuration", async (context) => {
  await build({ ...vite, build: { reportCompressedSize: false } });
  const site = await serve(`${PROJECT}/dist`);
  context.after(site.close);
  assert.equal(await readSign(await visit(context, site.url)), expected);
});

test("Vite's development server, with no configuration", async (context) => {
  const server = await createServer({ ...vite, server: { host: "127.0.0.1", port: 0 } });
  context.after(() => server.close());
  await server.listen();
  assert.equal(await readSign(await visit(context, server.resolvedUrls.local[0])), expected);
});
