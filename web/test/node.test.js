import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { after, test } from "node:test";
import { serve } from "./server.js";
import { drawn, installed, PICTURES, PROJECT, python, WEB } from "./support.js";

const { InputError, ModelError, Reader, Scanner, Stream } = await installed();
const BUNDLE = `${WEB}/../edgeocr/models/default`;
const [sign, expected] = [drawn("sign"), python().sign];
const progress = [];
const reader = await Reader.open({ onProgress: (own) => progress.push(own) });
after(() => reader.close());

const texts = (parts) => parts.map((part) => part.text);
const refused = (work, Class, message) =>
  assert.rejects(work, (error) => error instanceof Class && !assert.match(error.message, message));

/** The runner rounds a few features otherwise than ONNX Runtime. */
function assertClose(ours, theirs, place = "") {
  if (typeof theirs === "number") {
    const slack = /confidence/.test(place) ? 0.03 : /quad|box/.test(place) ? 1 : 0;
    assert.ok(Math.abs(ours - theirs) <= slack, `${place}: ${ours} against ${theirs}`);
  } else if (theirs && typeof theirs === "object") {
    assert.deepEqual(Object.keys(ours).sort(), Object.keys(theirs).sort(), place);
    for (const key in theirs) assertClose(ours[key], theirs[key], `${place}.${key}`);
  } else assert.equal(ours, theirs, place);
}

/** The sign in another packed format: each pixel's bytes, from its blue, green and red. */
function repacked(format, pixel) {
  const pixels = Array.from({ length: sign.width * sign.height }, (_, at) =>
    pixel(...sign.data.subarray(3 * at, 3 * at + 3)),
  );
  return { ...sign, format, data: Uint8Array.from(pixels.flat()) };
}

function shifted(frame, pixels) {
  const cut = frame.data.length - 3 * pixels;
  return { ...frame, data: Buffer.concat([frame.data.subarray(cut), frame.data.subarray(0, cut)]) };
}

async function scanClip(scanner, frame) {
  const found = [];
  for (let step = 0; step < 6; step++)
    found.push(...(await scanner.update(shifted(frame, 2 * step))));
  return texts(found);
}

test("the package has Python's version, no dependency, and types that compile", () => {
  const manifest = JSON.parse(fs.readFileSync(`${PROJECT}/node_modules/edgeocr/package.json`));
  assert.equal(manifest.version, python().version);
  assert.equal(manifest.dependencies, undefined);
  const options = "--ignoreConfig --noEmit --strict --module nodenext --target es2022 typed.ts";
  execFileSync(`${WEB}/node_modules/.bin/tsc`, options.split(" "), {
    cwd: PROJECT,
    stdio: "inherit",
  });
});

test("a program ends by itself with a reader still open", () => {
  const program = `import { Reader } from "edgeocr";
    const reader = await Reader.open({ language: null });
    console.log(JSON.stringify((await reader.read({ data: new Uint8Array(4), width: 1, height: 1 })).size));`;
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", program], {
    cwd: PROJECT,
  });
  assert.equal(printed.toString(), "[1,1]\n");
});

test("progress rises to a total that is known from the start", () => {
  assert.equal(new Set(progress.map(({ total }) => total)).size, 1);
  assert.ok(progress.every(({ loaded }, at) => !at || loaded > progress[at - 1].loaded));
  assert.equal(progress.at(-1).loaded, progress[0].total);
});

test("a result's JSON is Python's, but for its tables", async () => {
  const comparable = ({ timings, tables: _, lines, ...rest }) => ({
    ...rest,
    stages: Object.keys(timings).sort(),
    lines: lines.map((line) => ({ ...line, alternatives: Array.isArray(line.alternatives) })),
  });
  const result = await reader.read(sign);
  assert.equal(result.lines.length, 3);
  assertClose(comparable(JSON.parse(JSON.stringify(result))), comparable(expected));
  assert.equal(structuredClone(result).text, expected.text);
});

test("find gives Python's match", async () => {
  const result = await reader.read(sign);
  const [{ text, quad, box, confidence, chars, line }, ...others] = await reader.find(
    result,
    /TO LON/i,
  );
  assertClose({ text, quad, box, confidence }, python().match);
  assert.deepEqual([texts(chars).join(""), line, others], ["toLon", result.lines[1], []]);
  assert.deepEqual(await reader.find(result, "\\s*"), []);
  await refused(reader.find(result, "("), InputError, /no regular expression/);
});

test("each raw format reads alike", async () => {
  const i420 = fs.readFileSync(`${PICTURES}/sign.i420`);
  const area = sign.width * sign.height;
  const [y, u, v] = [[0, area], [area, 1.25 * area], [1.25 * area]].map((own) =>
    i420.subarray(...own),
  );
  const interleaved = (a, b) =>
    Uint8Array.from([...y, ...[...a].flatMap((own, at) => [own, b[at]])]);
  const frames = [
    repacked(undefined, (b, g, r) => [r, g, b, 255]),
    repacked("RGBA", (b, g, r) => [r, g, b, 0]),
    repacked("BGRX", (b, g, r) => [b, g, r, 255 - g]),
    repacked("GREY", (_, g) => [g]),
    { ...sign, format: "I420", data: new Uint8Array(i420).buffer },
    { ...sign, format: "NV12", data: interleaved(u, v) },
    { ...sign, format: "NV21", data: interleaved(v, u) },
  ];
  for (const frame of frames)
    assert.equal((await reader.read(frame)).text, expected.text, frame.format);
});

test("a layout gives a plane's offset and stride", async () => {
  const layout = [{ offset: 3 * sign.width * 124, stride: 3 * sign.width }];
  const { text } = await reader.read({ ...sign, width: 240, height: 76, layout });
  assert.equal(text, expected.lines[2].text);
});

test("black or white text on a clear ground is read", async () => {
  for (const ink of [0, 255]) {
    const frame = repacked("RGBA", (_, g) => [ink, ink, ink, Math.round(((220 - g) * 255) / 190)]);
    assert.equal((await reader.read(frame)).text, expected.text);
  }
});

test("a frame may be changed as soon as it is given, and calls keep their order", async () => {
  const frame = { ...sign, data: Buffer.from(sign.data) };
  const order = [];
  const first = reader.read(frame).then(({ text }) => order.push(text));
  frame.data.fill(0);
  await Promise.all([first, reader.read(frame).then(({ text }) => order.push(text))]);
  assert.deepEqual(order, [expected.text, ""]);
});

test("rotation, region and deadline reach the engine", async () => {
  assert.deepEqual((await reader.read(sign, { rotation: 90 })).size, [sign.height, sign.width]);
  const { lines } = await reader.read(sign, { region: [-5, 75.5, 1e12, 50] });
  assert.deepEqual([texts(lines), lines[0].clipped], [[expected.lines[1].text], false]);
  const [x, , width] = expected.lines[1].box;
  const cut = await reader.read(sign, { region: [0, 75, x + width - 8, 50] });
  assert.deepEqual([cut.words[0].clipped, cut.lines[0].clipped], [false, true]);
  assert.equal((await reader.read(sign, { deadlineMs: 0 })).complete, false);
});

test("constraints take JavaScript's own types, and outlast the cache of them", async (context) => {
  assert.equal((await reader.read(sign, { pattern: /TOTAL \d+\.\d\d/i })).text, "Total 12.50");
  const word = drawn("word");
  for (let count = 0; count < 18; count++) {
    const lexicon = new Set(["HarBour", `word ${count}`]);
    assert.equal((await reader.readLine(word, { lexicon, words: ["port"] })).text, "HarBour");
  }
  assert.deepEqual((await reader.readLine(word, { pattern: "\\d{12}" })).words, []);
  const warn = context.mock.method(console, "warn", () => {});
  await reader.readLine(word, { words: ["harbour", "東京"] });
  assert.match(warn.mock.calls[0].arguments[0], /東京/);
});

test("bad input is an InputError that names the cause, and the reader goes on", async () => {
  const endless = (function* () {
    for (;;) yield "x".repeat(1000);
  })();
  const cases = [
    [null, {}, /raw pixels.*not null/],
    [new Blob(["x"]), {}, /Blob.*Decode a file first/],
    [{ ...sign, format: "RGBA" }, {}, /needs 256,000 bytes, but its data has 192,000/],
    [{ ...sign, height: 100 }, {}, /give a layout/],
    [{ ...sign, layout: [{ offset: 1, stride: 960 }] }, {}, /needs 192,001 bytes/],
    [{ ...sign, layout: [{ offset: 0, stride: 959 }] }, {}, /stride must be .* from 960 up/],
    [{ ...sign, layout: [] }, {}, /layout/],
    [{ ...sign, format: "YUY2" }, {}, /format must be one of/],
    [{ ...sign, width: 0 }, {}, /width must be/],
    [{ ...sign, data: new Float32Array(48000) }, {}, /must be bytes/],
    [{ data: new Uint8Array(70000), width: 70000, height: 1, format: "GREY" }, {}, /65,536/],
    [sign, { deadline_ms: 5 }, /no option "deadline_ms".*deadlineMs/],
    [sign, { deadlineMs: Number.NaN }, /from 0 up/],
    [sign, { rotation: 45 }, /0, 90, 180 or 270/],
    [sign, { region: [900, 0, 5, 5] }, /holds no pixel/],
    [sign, { region: { x: 0 } }, /\[x, y, width, height\]/],
    [sign, { pattern: "(?=a)" }, /pattern/],
    [sign, { words: "harbour" }, /list of strings/],
    [sign, { lexicon: endless }, /over the limit/],
  ];
  for (const [frame, options, message] of cases)
    await refused(reader.read(frame, options), InputError, message);
  assert.equal((await reader.read(sign)).text, expected.text);
});

test("a stream keeps each line's id as it moves", async () => {
  const stream = new Stream(reader);
  const results = await Promise.all(
    [0, 4, 8].map((pixels) => stream.update(shifted(sign, pixels))),
  );
  const ids = results.map(({ lines }) => lines.map((line) => line.trackId));
  assert.equal(new Set(ids[0]).size, 3);
  assert.deepEqual(ids[2], ids[0]);
  assert.equal(results[2].text, expected.text);
  stream.close();
  stream.close();
  await refused(stream.update(sign), InputError, /closed/);
  assert.throws(() => new Stream(Promise.resolve(reader)), /await Reader.open.*Promise/);
});

test("a scanner gives a value once, and again after a reset", async () => {
  const [iban, value] = [drawn("iban"), "DE89370400440532013000"];
  const scanner = await Scanner.open(reader, { kinds: ["vin", "iban"] });
  const [scan] = await scanner.read(iban);
  assert.deepEqual([scan.kind, scan.text, scan.fields.country], ["iban", value, "DE"]);
  assert.ok(scan.box[0] > 50 && scan.box[2] > iban.width / 2 && scan.confidence > 0.5);
  assert.deepEqual(await scanClip(scanner, iban), [value]);
  scanner.reset();
  assert.deepEqual(await scanClip(scanner, iban), [value]);
  scanner.close();
  await refused(scanner.read(iban), InputError, /closed/);
  await refused(Scanner.open(reader, { kinds: "isbn" }), InputError, /isbn/);
});

test("the caller's check decides, and a value outlasts a check that throws", async () => {
  const serials = drawn("serials");
  let [wanted, failures] = ["SN730554", 0];
  const check = async (text) => {
    if (!wanted) throw new SyntaxError("the caller's own");
    return text === wanted;
  };
  const scanner = await Scanner.open(reader, { pattern: /SN\d{6}/, check });
  assert.deepEqual(texts(await scanner.read(serials)), [wanted]);
  assert.deepEqual(await scanClip(scanner, serials), [wanted]);
  scanner.reset();
  wanted = undefined;
  for (let step = 0; step < 5; step++) {
    await scanner.update(shifted(serials, 2 * step)).catch((error) => {
      failures += error instanceof SyntaxError;
    });
  }
  wanted = "SN730554";
  assert.ok(failures);
  assert.deepEqual(await scanClip(scanner, serials), [wanted]);
});

test("a bundle opens from a path, and a closed reader refuses work", async () => {
  const own = await Reader.open({ model: BUNDLE, language: "de-AT" });
  assert.equal((await own.readLine(drawn("word"), { lexicon: ["harbour"] })).text, "harbour");
  const waiting = own.read(sign);
  own.close();
  await refused(waiting, InputError, /closed/);
});

test("a missing or damaged model is a ModelError", async (context) => {
  await refused(
    Reader.open({ language: "nl" }),
    ModelError,
    /"nl": give one of de, en, es, fr, it, pt/,
  );
  await refused(Reader.open({ model: PICTURES }), ModelError, /manifest.json/);
  const site = await serve(BUNDLE);
  context.after(site.close);
  const damages = [
    ["/detector.onnx", () => undefined, /detector.onnx: HTTP status 404/],
    ["/characters.onnx", (content) => content.subarray(1), /characters.onnx is damaged/],
    ["/en.pack", (content) => content.fill(7, 5000, 5010), /en.pack/],
    ["/manifest.json", () => Buffer.from("null"), /manifest.json is damaged/],
  ];
  for (const [file, damage, message] of damages) {
    site.alter = (name, content) => (name === file ? damage(content) : content);
    await refused(Reader.open({ model: site.url }), ModelError, message);
  }
});

test("a signal ends the download", async () => {
  const stop = new AbortController();
  const opening = Reader.open({ signal: stop.signal, onProgress: () => stop.abort() });
  await assert.rejects(opening, { name: "AbortError" });
});
