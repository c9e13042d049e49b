/** Results in the format of docs/formats.md. It has no "tables", so Python finds them itself. */

import { type Placed, rounded } from "./geometry.js";
import type { Line, Result, Word } from "./result.js";

export function documentOf(result: Result): object {
  let linesSoFar = 0;
  return {
    format: "edgeocr-result",
    version: 1,
    width: result.size[0],
    height: result.size[1],
    complete: result.complete,
    text: result.text,
    lines: result.lines.map((line) => ({
      ...summary(line),
      track_id: line.trackId,
      alternatives: line.alternatives,
      // Characters are not rounded, as loading derives the rest from them.
      words: line.words.map((word) => ({ ...summary(word), chars: word.chars })),
    })),
    blocks: result.blocks.map((block) => ({
      text: block.text,
      ...place(block),
      lines: block.lines.map(() => linesSoFar++),
    })),
    timings: Object.fromEntries(
      Object.entries(result.timings).map(([stage, ms]) => [stage, rounded(ms, 3)]),
    ),
  };
}

function summary(part: Line | Word) {
  const { text, confidence, clipped } = part;
  return { text, ...place(part), confidence: rounded(confidence, 4), clipped };
}

function place({ quad, box }: Placed) {
  return { quad: quad.map((point) => point.map((value) => rounded(value, 2))), box };
}
