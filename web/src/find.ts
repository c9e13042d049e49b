import type { Connection } from "./connection.js";
import { InputError, messageOf, shown } from "./errors.js";
import { type Placed, placeAt } from "./geometry.js";
import type { Char, Line, Result } from "./result.js";

/** A part of a line. */
export interface Match extends Placed {
  readonly text: string;
  /** The product of its characters'. */
  readonly confidence: number;
  readonly clipped: boolean;
  /** Those of the text, without its spaces. */
  readonly chars: readonly Char[];
  readonly line: Line;
}

export async function find(
  connection: Connection,
  result: Result,
  pattern: string | RegExp,
): Promise<Match[]> {
  if (!Array.isArray(result?.lines)) {
    throw new InputError(`find searches a result, not ${shown(result)}`);
  }
  const expression = everywhere(pattern);
  const found = result.lines.flatMap((line) => matchesIn(line, expression));
  const runs = found.map(({ chars }) => ({
    quads: chars.flatMap((char) => char.quad.flat()),
    confidences: chars.map((char) => char.confidence),
  }));
  const joined = await connection.inTurn(() => connection.call("joinChars", runs));
  return found.map((match, at) => ({
    ...match,
    ...placeAt(joined[at], 0),
    confidence: joined[at][8],
  }));
}

function everywhere(pattern: string | RegExp): RegExp {
  if (pattern instanceof RegExp) return new RegExp(pattern, `${pattern.flags.replace("g", "")}g`);
  if (typeof pattern !== "string") {
    throw new InputError(`find takes a regular expression, not ${shown(pattern)}`);
  }
  try {
    return new RegExp(pattern, "g");
  } catch (error) {
    throw new InputError(`the pattern to find is no regular expression: ${messageOf(error)}`);
  }
}

function matchesIn(line: Line, expression: RegExp) {
  // For each UTF-16 unit of the line's text, the character that starts there.
  const owners = line.words.flatMap((word) => [
    ...word.chars.flatMap((char) => [{ char, word }, ...Array(char.text.length - 1).fill(null)]),
    null,
  ]);
  return [...line.text.matchAll(expression)].flatMap(({ 0: text, index }) => {
    const inked = owners.slice(index, index + text.length).filter((owner) => owner !== null);
    const chars: Char[] = inked.map(({ char }) => char);
    const clipped = inked.some(({ word }) => word.clipped);
    return inked.length ? [{ text, clipped, chars, line }] : [];
  });
}
