import { type Placed, placeAt } from "./geometry.js";
import { documentOf } from "./json.js";
import type { Flat } from "./messages.js";

export interface Char extends Placed {
  readonly text: string;
  readonly confidence: number;
}

export interface Word extends Placed {
  readonly text: string;
  /** The probability that the word is right, with its punctuation, ignoring case. */
  readonly confidence: number;
  /** The edge of the frame or region may hide part of it. */
  readonly clipped: boolean;
  readonly chars: readonly Char[];
}

export interface Alternative {
  readonly text: string;
  readonly confidence: number;
}

export interface Line extends Placed {
  readonly text: string;
  /** The mean of its words', by length. */
  readonly confidence: number;
  /** The edge of the frame or region may hide part of it. */
  readonly clipped: boolean;
  readonly words: readonly Word[];
  /** Other readings, the likeliest first. */
  readonly alternatives: readonly Alternative[];
  /** Set by a `Stream`. */
  readonly trackId: number | null;
}

/** A paragraph, or a row of a table or a receipt. */
export interface Block extends Placed {
  readonly text: string;
  readonly lines: readonly Line[];
}

const STAGES = ["frame", "detect", "rectify", "lattice", "decode", "rerank", "total"] as const;

/** In milliseconds. */
export type Timings = Readonly<Record<(typeof STAGES)[number], number>>;

export interface Result {
  /** The lines in reading order, joined by newlines. */
  readonly text: string;
  readonly blocks: readonly Block[];
  readonly lines: readonly Line[];
  readonly words: readonly Word[];
  /** Of the upright frame. */
  readonly size: readonly [width: number, height: number];
  /** False if the deadline left work undone. */
  readonly complete: boolean;
  readonly timings: Timings;
  /** Makes `JSON.stringify` write the versioned format, which Python opens. */
  toJSON(): object;
}

export function resultOf(flat: Flat): Result {
  const { integers, doubles, flags } = flat;
  const chars = Array.from(integers.codes, (code, at) => ({
    text: String.fromCodePoint(code),
    ...placeAt(doubles.charQuads, at),
    confidence: doubles.charConfidences[at],
  }));
  const words = groups(chars, integers.wordEnds).map((own, at) => ({
    text: joined(own, ""),
    ...placeAt(doubles.wordQuads, at),
    confidence: doubles.wordConfidences[at],
    clipped: Boolean(flags.wordClipped[at]),
    chars: own,
  }));
  const lines = groups(words, integers.lineEnds).map((own, at) => ({
    text: joined(own, " "),
    ...placeAt(doubles.lineQuads, at),
    confidence: doubles.lineConfidences[at],
    clipped: Boolean(flags.lineClipped[at]),
    words: own,
    alternatives: [] as Alternative[],
    trackId: integers.trackIds[at] || null,
  }));
  for (const { line, ...alternative } of flat.alternatives) {
    lines[line].alternatives.push(alternative);
  }
  const blocks = groups(lines, integers.blockEnds).map((own, at) => ({
    text: joined(own, "\n"),
    ...placeAt(doubles.blockQuads, at),
    lines: own,
  }));
  const timings = Object.fromEntries(STAGES.map((stage, at) => [stage, doubles.timings[at]]));
  const { text, size, complete } = flat;
  const result = { text, blocks, lines, words, size, complete, timings } as unknown as Result;
  // Not enumerable, so that a result can be cloned and posted.
  return Object.defineProperty(result, "toJSON", { value: () => documentOf(result) });
}

export function emptyLine(): Line {
  const place = placeAt(new Float64Array(8), 0);
  const rest = { confidence: 0, clipped: false, words: [], alternatives: [], trackId: null };
  return { text: "", ...place, ...rest };
}

function groups<Item>(items: Item[], ends: Int32Array): Item[][] {
  return Array.from(ends, (end, at) => items.slice(at ? ends[at - 1] : 0, end));
}

function joined(parts: { text: string }[], separator: string): string {
  return parts.map((part) => part.text).join(separator);
}
