import { InputError, refuseUnknown, shown } from "./errors.js";
import type { Box } from "./geometry.js";
import type { Settings } from "./messages.js";

export interface Constraints {
  /** The characters that a line must keep to. The space is always allowed. */
  allow?: string;
  /** A regular expression that a whole line must match. */
  pattern?: string | RegExp;
  /** Words to favour, in any case. */
  words?: Iterable<string>;
  /** The only entries that may be read. */
  lexicon?: Iterable<string>;
}

export interface FrameOptions {
  /** Degrees clockwise that make the frame upright. */
  rotation?: number;
  /** The part to read, in the upright frame's pixels. */
  region?: Box;
  /** Return what is done by then, the largest lines first. */
  deadlineMs?: number;
}

export type ReadOptions = FrameOptions & Constraints;
export type LineOptions = Pick<FrameOptions, "rotation"> & Constraints;

const CONSTRAINTS = ["allow", "pattern", "words", "lexicon"];
export const FRAME_OPTIONS = ["rotation", "region", "deadlineMs"];
export const READ_OPTIONS = [...FRAME_OPTIONS, ...CONSTRAINTS];
export const LINE_OPTIONS = ["rotation", ...CONSTRAINTS];

const MOST_LISTED = 5_000_000; // the engine's limit on a list's characters, and on its entries
const FARTHEST = 2 ** 29; // pixels: beyond any frame, and the sum of two still fits in 32 bits

/** It checks types only. The engine judges the values. */
export function settingsOf(options: ReadOptions, known: readonly string[]): Settings {
  refuseUnknown(options, known);
  const { rotation, region, deadlineMs, allow, pattern, words, lexicon } = options;
  if (rotation != null && !Number.isInteger(rotation)) {
    throw new InputError(`rotation must be 0, 90, 180 or 270, not ${shown(rotation)}`);
  }
  if (deadlineMs != null && !(typeof deadlineMs === "number" && deadlineMs >= 0)) {
    throw new InputError(`deadlineMs must be a number from 0 up, not ${shown(deadlineMs)}`);
  }
  if (allow != null && typeof allow !== "string") {
    throw new InputError(`allow must be a string of characters, not ${shown(allow)}`);
  }
  const texts = [allow, patternText(pattern), listed("words", words), listed("lexicon", lexicon)];
  return {
    rotation: (rotation ?? 0) % 360,
    region: region == null ? undefined : wholePixels(region),
    deadlineMs: deadlineMs ?? undefined,
    constraints: texts.map((text) => text?.normalize("NFC")),
  };
}

export function patternText(pattern: string | RegExp | undefined): string | undefined {
  if (pattern == null) return undefined;
  if (typeof pattern === "string") return pattern;
  if (pattern instanceof RegExp) return (pattern.ignoreCase ? "(?i)" : "") + pattern.source;
  throw new InputError(`pattern must be a regular expression, not ${shown(pattern)}`);
}

function listed(name: string, entries: Iterable<string> | undefined): string | undefined {
  if (entries == null) return undefined;
  if (typeof entries !== "object" || !(Symbol.iterator in entries)) {
    throw new InputError(`${name} must be a list of strings, not ${shown(entries)}`);
  }
  const lines = [];
  let characters = 0;
  for (const entry of entries) {
    if (typeof entry !== "string") {
      throw new InputError(`${name} must hold strings, not ${shown(entry)}`);
    }
    characters += entry.length;
    // Here too, since a generator may never end.
    if (Math.max(characters, lines.push(entry.replaceAll("\n", " "))) > MOST_LISTED) {
      throw new InputError(`${name} is over the limit of 5,000,000 characters or entries`);
    }
  }
  return lines.join("\n");
}

function wholePixels(region: Box): Settings["region"] {
  if (!Array.isArray(region) || region.length !== 4 || !region.every(Number.isFinite)) {
    throw new InputError(`region must be [x, y, width, height], not ${shown(region)}`);
  }
  const [x, y, width, height] = region;
  const near = (value: number) => Math.min(Math.max(value, -FARTHEST), FARTHEST);
  const [left, top] = [near(Math.floor(x)), near(Math.floor(y))];
  const end = (start: number, length: number) =>
    near(length < 1 ? Math.floor(start) : Math.ceil(start + length));
  return [left, top, end(x, width) - left, end(y, height) - top];
}
