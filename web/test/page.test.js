// The camera page in Chromium, with a clip as its camera.
import assert from "node:assert/strict";
import fs from "node:fs";
import { after, test } from "node:test";
import { deflateSync } from "node:zlib";
import { launchChromium } from "./browser.js";
import { serve } from "./server.js";
import { PICTURES, python, WEB } from "./support.js";

const SIGN = python().sign.text;
const IBAN = "DE89370400440532013000";
const browser = await launchChromium(`${PICTURES}/camera.y4m`);
after(() => browser.close());

/** Chromium's made-up camera has none. */
function withTorch() {
  MediaStreamTrack.prototype.getCapabilities = () => ({ torch: true });
  MediaStreamTrack.prototype.applyConstraints = async ({ advanced }) => {
    window.torch = advanced[0].torch;
  };
}

/** On a narrow phone, from a folder of its site. The test fails on any error, or outside request. */
async function visit(context, { permissions = [], alter, using = browser } = {}) {
  const site = await serve(`${WEB}/page`);
  if (alter) site.alter = alter;
  const phone = await using.newContext({
    viewport: { width: 320, height: 568 },
    permissions: ["clipboard-read", "clipboard-write", ...permissions],
  });
  const [page, strays] = [await phone.newPage(), []];
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => strays.push(error.message));
  phone.on("request", (request) => request.url().includes(site.url) || strays.push(request.url()));
  context.after(async () => {
    await phone.close();
    site.close();
    assert.deepEqual(strays, []);
  });
  await page.addInitScript(withTorch);
  await page.goto(`${site.url}dist/`);
  return { page, site };
}

const button = (page, name) => page.getByRole("button", { name, exact: true });
const sees = (page, text) => page.getByText(text).first().waitFor();
const hasLines = (page, text) =>
  page.waitForFunction(
    (wanted) =>
      [...document.querySelectorAll("#lines li")].map((li) => li.textContent).join("\n") === wanted,
    text,
  );

async function copied(page, act) {
  await page.evaluate(() => document.getElementById("toast").replaceChildren());
  await act();
  await sees(page, /^Copied/);
  return page.evaluate(() => navigator.clipboard.readText());
}

async function choose(page, label, file) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page, label).click(),
  ]);
  await chooser.setFiles(file);
}

function hand(page, how, name) {
  return page.evaluate(
    ([how, name, bytes]) => {
      const data = new DataTransfer();
      data.items.add(new File([new Uint8Array(bytes)], name));
      const event =
        how === "drop"
          ? new DragEvent(how, { dataTransfer: data, bubbles: true })
          : new ClipboardEvent(how, { clipboardData: data, bubbles: true });
      document.body.dispatchEvent(event);
    },
    [how, name, [...fs.readFileSync(`${PICTURES}/${name}`)]],
  );
}

test("with a camera", async (context) => {
  const { page, site } = await visit(context, { permissions: ["camera"] });
  const label = page.locator(".reading", { hasText: "Platform seven" });
  const shutter = page.locator("#shutter");

  await context.test("a reading lies on its print, with the frame's time", async () => {
    await label.waitFor();
    const [own, scene] = [await label.boundingBox(), await page.locator("#scene").boundingBox()];
    const [x, y] = [own.x - scene.x, own.y - scene.y].map((at) => (at * 1280) / scene.width);
    assert.ok(Math.abs(x - 340) < 25 && Math.abs(y - 150) < 25, `it is at ${x}, ${y}`);
    assert.match(await page.locator("#time").textContent(), /^\d+ ms$/);
    assert.equal(await page.locator("#camera option").count(), 1);
    assert.equal(await page.evaluate(() => document.body.scrollWidth), 320);
  });

  await context.test("a tap or a key copies a line, which keeps the focus", async () => {
    assert.equal(await copied(page, () => label.click({ force: true })), "Platform seven");
    await button(page, "Trains to London").focus();
    const moved = await label.getAttribute("style");
    await page.waitForFunction(
      ([own, was]) => own.getAttribute("style") !== was,
      [await label.elementHandle(), moved],
    );
    assert.equal(await copied(page, () => page.keyboard.press("Enter")), "Trains to London");
  });

  await context.test("an arrow key picks the scanner, which shows a value's fields", async () => {
    await page.getByRole("radio", { name: "Text" }).press("ArrowRight");
    await page.locator("#viewfinder").waitFor();
    assert.equal(await copied(page, () => button(page, IBAN).press("Enter")), IBAN);
    assert.ok((await page.locator("#scans dd").allTextContents()).includes("DE"));
    await page.getByRole("radio", { name: "Text" }).check();
  });

  await context.test("a device that is slower than the deadline still gets readings", async () => {
    await page.getByRole("radio", { name: "VIN" }).check();
    await page.evaluate(() => {
      const post = Worker.prototype.postMessage;
      Worker.prototype.postMessage = function (request, transfer) {
        if (request.method === "update") request.parameters[1].spentMs += 1000;
        post.call(this, request, transfer);
      };
    });
    await page.getByRole("radio", { name: "Text" }).check();
    await label.waitFor();
  });

  await context.test("the torch goes on and off", async () => {
    for (const lit of [true, false]) {
      await button(page, "Light").click();
      await page.getByRole("button", { name: "Light", pressed: lit }).waitFor();
      assert.equal(await page.evaluate(() => window.torch), lit);
    }
  });

  await context.test("the shutter freezes the picture, and frees the camera", async () => {
    const track = await page.evaluateHandle(
      () => document.querySelector("video").srcObject.getTracks()[0],
    );
    await shutter.press("Space");
    await page.locator(".selectable", { hasText: "Platform seven" }).waitFor();
    assert.equal(await track.evaluate((own) => own.readyState), "ended");
    assert.ok(await page.locator("#torch").isHidden());
  });

  await context.test("the first visit took each file of the model once, and only English", () => {
    const model = site.sent.map(({ name }) => name).filter((name) => name.endsWith(".zz"));
    assert.equal(new Set(model).size, model.length);
    assert.match(model.filter((name) => name.includes(".pack")).join(), /^[^,]*\/en\.pack[^,]*$/);
  });

  await context.test("a new version keeps the model that was downloaded", async () => {
    const before = site.sent.length;
    site.alter = (name, content) =>
      name.endsWith("service-worker.js") ? `${content}`.replace('"version":"', "$&new") : content;
    const [earlier, later] = await page.evaluate(async () => {
      const { installing } = await (await navigator.serviceWorker.ready).update();
      await new Promise((changed) => installing.addEventListener("statechange", changed));
      const urlsIn = async (name) => (await (await caches.open(name)).keys()).map((own) => own.url);
      return Promise.all((await caches.keys()).map(urlsIn));
    });
    assert.deepEqual(later.sort(), earlier.sort());
    assert.ok(!site.sent.slice(before).some(({ name }) => name.endsWith(".zz")));
  });

  await context.test("it works offline, and keeps its language when another fails", async () => {
    site.close();
    await page.reload();
    await label.waitFor();
    await shutter.click();
    await page.getByLabel("Language").selectOption("de");
    await sees(page, "The download failed");
    await button(page, "Keep English").click();
    await button(page, "Platform seven").waitFor();
    assert.equal(await page.getByLabel("Language").inputValue(), "en");
  });
});

test("with the camera refused", async (context) => {
  const withoutPacks = (name, content) => (name.includes(".pack") ? undefined : content);
  const { page, site } = await visit(context, { alter: withoutPacks });

  await context.test("a failed download can be tried again", async () => {
    await sees(page, "The download failed");
    site.alter = (_name, content) => content;
    await button(page, "Try again").click();
    await sees(page, "Lines appear here");
  });

  await context.test("the refusal leads on to a picture", async () => {
    await page.locator("#shutter").click();
    await sees(page, "The camera is blocked");
    await choose(page, "Choose a picture", `${PICTURES}/turned.jpg`);
    await hasLines(page, SIGN);
    assert.equal(await copied(page, () => button(page, "Copy all").click()), SIGN);
  });

  await context.test("the picture's text is selected in place", async () => {
    const scene = await page.locator("#scene").boundingBox();
    const { words } = python().sign.lines[1];
    const at = ([x, y, width, height], share) => [
      scene.x + ((x + share * width) * scene.width) / 320,
      scene.y + ((y + height / 2) * scene.width) / 320,
    ];
    const selection = () => page.evaluate(() => getSelection().toString());
    await page.mouse.dblclick(...at(words[1].box, 0.5));
    assert.equal(await selection(), words[1].text);
    await page.evaluate(() => getSelection().empty());
    await page.mouse.move(...at(words[2].box, 0.02));
    await page.mouse.down();
    await page.mouse.move(...at(python().sign.lines[2].words[0].box, 0.98));
    await page.mouse.up();
    assert.equal(await selection(), "London\nTotal");
  });

  await context.test("the list can be enlarged", async () => {
    const height = async () => (await page.locator("#panel").boundingBox()).height;
    const before = await height();
    await button(page, "Enlarge the list").click();
    assert.ok((await height()) > 1.5 * before);
    await button(page, "Enlarge the list").click();
    assert.equal(await height(), before);
  });

  await context.test("a file that is no picture is named, and nothing is lost", async () => {
    await choose(page, "Picture", {
      name: "<i>notes.png",
      mimeType: "image/png",
      buffer: Buffer.from("notes"),
    });
    await sees(page, "“<i>notes.png” is damaged");
    await button(page, "Go back").click();
    await hasLines(page, SIGN);
  });

  await context.test("markup in a dropped picture stays text", async () => {
    await hand(page, "drop", "markup.png");
    await page.locator("#lines li", { hasText: /<b>/ }).waitFor();
    await copied(page, () => page.locator("#lines button").first().click());
    assert.equal(await page.locator("b").count(), 0);
  });

  await context.test("a pasted picture is scanned for the kind that is chosen", async () => {
    await page.getByRole("radio", { name: "Card" }).check();
    await sees(page, "No card number was found");
    await hand(page, "paste", "card.png");
    await button(page, "4111111111111111").waitFor();
    assert.match(await copied(page, () => page.locator("#scans dd button").click()), /^visa$/i);
  });

  await context.test("a language is loaded when it is chosen, and remembered", async () => {
    await page.getByLabel("Language").selectOption("it");
    await page.waitForFunction(() => localStorage["edgeocr.language"] === "it");
    assert.equal(site.sent.filter(({ name }) => name.includes("/it.pack")).length, 1);
  });
});

test("with no camera, and an engine that cannot run, the page says so", async (context) => {
  const bare = await launchChromium();
  const alter = (name, content) => (name.includes(".wasm") ? deflateSync("unknown") : content);
  const { page } = await visit(context, { permissions: ["camera"], alter, using: bare });
  context.after(() => bare.close());
  await sees(page, "No camera was found");
  await button(page, "Choose a picture").waitFor();
  await sees(page, "This browser is too old");
});
