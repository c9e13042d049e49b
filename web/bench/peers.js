// The readers that speed.py compares. Each takes a file's bytes, and gives words with their quads.
import { createRequire } from "node:module";
import path from "node:path";

const LEAST_CONFIDENCE = 50; // under it, nearly all of Tesseract's words in a photo are false

/** The folder's node_modules has the packages that speed.py names. */
export async function openPeers(reader, folder) {
  const require = createRequire(path.resolve(folder, "package.json"));
  const sharp = require("sharp");
  const { createWorker, OEM, PSM } = require("tesseract.js");
  const data = path.dirname(require.resolve("@tesseract.js-data/eng/package.json"));
  const langPath = path.join(data, "4.0.0_best_int"); // what it downloads by default
  const tesseract = async (parameters) => {
    const worker = await createWorker("eng", OEM.LSTM_ONLY, { langPath, cacheMethod: "none" });
    await worker.setParameters({ ...parameters, debug_file: "/dev/null" });
    return async (file) => wordsOf(await worker.recognize(file, {}, { blocks: true, text: false }));
  };
  sharp.concurrency(1);
  sharp.cache(false);
  return {
    async edgeocr(file) {
      const decoder = sharp(file).autoOrient().ensureAlpha().raw();
      const { data, info } = await decoder.toBuffer({ resolveWithObject: true });
      const { words } = await reader.read({ data, width: info.width, height: info.height });
      return words.map(({ text, quad }) => ({ text, quad }));
    },
    "tesseract.js": await tesseract({}),
    "tesseract.js, sparse text": await tesseract({ tessedit_pageseg_mode: PSM.SPARSE_TEXT }),
  };
}

function wordsOf({ data }) {
  return (data.blocks ?? [])
    .flatMap((block) => block.paragraphs)
    .flatMap((paragraph) => paragraph.lines)
    .flatMap((line) => line.words)
    .filter((word) => word.confidence >= LEAST_CONFIDENCE)
    .map(({ text, bbox: { x0, y0, x1, y1 } }) => ({
      text,
      quad: [
        [x0, y0],
        [x1, y0],
        [x1, y1],
        [x0, y1],
      ],
    }));
}
