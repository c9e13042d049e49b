// Build the package into dist/: the engine, the model and the JavaScript.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(path.dirname(fileURLToPath(import.meta.url)));

const PYTHON = process.env.PYTHON ?? "python3";
const BUNDLE = "../edgeocr/models/default";
const PACKS = "../edgeocr/languages";
const WASM = "build/engine.wasm";

const TARGET = ["-msimd128", "-sSUPPORT_LONGJMP=wasm"];
// Fused multiply-adds would round differently from the other builds.
const COMPILE = ["-O3", "-fwrapv", "-fno-math-errno", "-ffp-contract=off", "-Ibuild/engine"];
const LINK = [
  "-O1", // conda-forge's Binaryen is too old for more, and the compiler has done the work
  "-g0",
  "--no-entry",
  "-sSTANDALONE_WASM",
  "-sALLOW_MEMORY_GROWTH",
  "-sSTACK_SIZE=1MB",
  "-Wl,--stack-first", // an overflow then traps
  // This picks the C library that conda-forge has compiled. The other takes a minute to build.
  "-sASSERTIONS",
  "-sSTACK_OVERFLOW_CHECK=0",
];

const NO_EMCC = `The build needs Emscripten 4, and there is no emcc on the PATH. Install it from
https://emscripten.org/docs/getting_started/downloads.html, or with conda, mamba or micromamba:

    micromamba create -y -p ~/emscripten -c conda-forge emscripten=4.0.9
    export PATH=$PATH:~/emscripten/bin`;

const NO_CYTHON = `The build needs Python 3.11 or later with Cython, and ${PYTHON} lacks it. Set PYTHON to another, or run:

    ${PYTHON} -m pip install "Cython>=3.1,<3.4"`;

/** @param {string} program @param {string[]} words */
function run(program, ...words) {
  // `npm pack` owns standard output.
  const { status } = spawnSync(program, words, { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/** @param {string[]} command @param {string} advice */
function need([program, ...words], advice) {
  if (spawnSync(program, words).status === 0) return;
  console.error(advice);
  process.exit(1);
}

/** Of all that the engine is made from. */
function sourceDigest() {
  const hash = createHash("sha256").update(
    `${TARGET} ${COMPILE} ${LINK} ${process.env.EMCC_CFLAGS}`,
  );
  for (const folder of ["../cython_ext", "native"]) {
    for (const name of fs.readdirSync(folder, { recursive: true, encoding: "utf8" }).sort()) {
      if (/\.(pxd|pyx|py|c|h)$/.test(name)) hash.update(fs.readFileSync(path.join(folder, name)));
    }
  }
  return hash.digest("hex");
}

function compileEngine() {
  const [digest, stamp] = [sourceDigest(), "build/engine.sha256"];
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === digest) return;
  need(["emcc", "--version"], NO_EMCC);
  need([PYTHON, "-c", "import Cython"], NO_CYTHON);
  console.error("Compiling the engine, which takes about a minute.");
  fs.rmSync(stamp, { force: true });
  run(PYTHON, "../cython_ext/generate.py", "build/engine");
  const sources = ["build/engine/edgeocr.c", "build/engine/runner/runner.c", "native/bridge.c"];
  const objects = sources.map((source) => {
    const object = `build/${path.basename(source, ".c")}.o`;
    run("emcc", ...TARGET, ...COMPILE, "-c", source, "-o", object);
    return object;
  });
  run("emcc", ...TARGET, ...LINK, ...objects, "-o", WASM);
  fs.writeFileSync(stamp, digest);
}

const DEFLATE = `import sys, zlib
content = sys.stdin.buffer.read()
ways = [zlib.compressobj(strategy=own) for own in (zlib.Z_DEFAULT_STRATEGY, zlib.Z_FILTERED)]
sys.stdout.buffer.write(min((way.compress(content) + way.flush() for way in ways), key=len))`;

/**
 * Python's zlib makes the English pack 3% smaller than Node's does. Weights do better filtered.
 * @param {string} file
 */
function deflated(file) {
  return execFileSync(PYTHON, ["-I", "-S", "-c", DEFLATE], {
    input: fs.readFileSync(file),
    maxBuffer: Infinity,
  });
}

/** They are deflated here, since many servers compress no type that they do not know. */
function shipFiles() {
  const manifest = JSON.parse(fs.readFileSync(`${BUNDLE}/manifest.json`, "utf8"));
  const bundled = Object.keys(manifest.files).filter(
    (name) => /\.(onnx|pack)$/.test(name) && name !== "forest.onnx",
  );
  const packs = fs.readdirSync(PACKS).filter((name) => name.endsWith(".pack"));
  const files = [
    WASM,
    ...["manifest.json", ...bundled].map((name) => `${BUNDLE}/${name}`),
    ...packs.map((name) => `${PACKS}/${name}`),
  ];
  fs.mkdirSync("dist/files");
  const entries = files.map((file) => {
    const [name, content] = [path.basename(file), deflated(file)];
    fs.writeFileSync(`dist/files/${name}.zz`, content);
    // Bundlers copy a file whose URL is written just so.
    const url = `new URL("./files/${name}.zz", import.meta.url).href`;
    return `  "${name}": { url: ${url}, size: ${content.length} },\n`;
  });
  fs.writeFileSync("dist/shipped.js", `export const shipped = {\n${entries.join("")}};\n`);
  fs.copyFileSync(`${BUNDLE}/MODEL_CARD.md`, "dist/files/MODEL_CARD.md");
  fs.copyFileSync(`${PACKS}/README.md`, "dist/files/LANGUAGES.md");
  fs.copyFileSync("../LICENSE", "dist/LICENSE");
}

compileEngine();
fs.rmSync("dist", { recursive: true, force: true });
run(process.execPath, "node_modules/typescript/bin/tsc");
shipFiles();
