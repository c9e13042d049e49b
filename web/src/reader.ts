import { Connection } from "./connection.js";
import { InputError, refuseUnknown, shown } from "./errors.js";
import { find, type Match } from "./find.js";
import type { Frame } from "./frame.js";
import type { Opening } from "./messages.js";
import {
  LINE_OPTIONS,
  type LineOptions,
  READ_OPTIONS,
  type ReadOptions,
  settingsOf,
} from "./options.js";
import { platform } from "./platform.js";
import { emptyLine, type Line, type Result, resultOf } from "./result.js";
import { shipped } from "./shipped.js";

/** In bytes. */
export interface Progress {
  loaded: number;
  total: number;
}

export interface ReaderOptions {
  /**
   * "en", "de", "es", "fr", "it", "pt", a tag such as "de-AT", or the URL of a `.pack` file.
   * `null` reads with no language model. The default is the bundle's own, which is English.
   */
  language?: string | URL | null;
  /** The URL of a bundle's folder, such as a fine-tuned one. In Node, also its path. */
  model?: string | URL;
  onProgress?: (progress: Progress) => void;
  /** Ends the download. */
  signal?: AbortSignal;
}

const connections = new WeakMap<object, Connection>();

/** A loaded model, in a worker of its own. Its calls are answered one at a time, in order. */
export class Reader {
  private constructor(connection: Connection) {
    if (!(connection instanceof Connection)) {
      throw new TypeError("a Reader is made with: await Reader.open()");
    }
    connections.set(this, connection);
  }

  static async open(options: ReaderOptions = {}): Promise<Reader> {
    refuseUnknown(options, ["language", "model", "onProgress", "signal"]);
    const { language, model, onProgress, signal } = options;
    const opening = { shipped, model: folderOf(model), language: packOf(language) };
    signal?.throwIfAborted();
    const connection = new Connection();
    const abort = () => connection.close(signal?.reason);
    connection.onProgress = (loaded, total) => onProgress?.({ loaded, total });
    signal?.addEventListener("abort", abort);
    try {
      await connection.inTurn(() => connection.call("open", opening));
    } catch (error) {
      connection.close(error);
      throw error;
    } finally {
      signal?.removeEventListener("abort", abort);
    }
    return new Reader(connection);
  }

  /** Find and read the lines of text in a frame. */
  async read(frame: Frame, options: ReadOptions = {}): Promise<Result> {
    return this.#read("read", frame, options, READ_OPTIONS);
  }

  /** Read a crop of one line. Its text may be empty. */
  async readLine(crop: Frame, options: LineOptions = {}): Promise<Line> {
    return (await this.#read("readLine", crop, options, LINE_OPTIONS)).lines[0] ?? emptyLine();
  }

  /** The matches of a regular expression inside a result's lines, in reading order. */
  find(result: Result, pattern: string | RegExp): Promise<Match[]> {
    return find(connectionOf(this), result, pattern);
  }

  /** End the worker, with its streams and scanners. Calls that are still waiting are rejected. */
  close(): void {
    connectionOf(this).close(new InputError("the reader is closed"));
  }

  async #read(method: "read" | "readLine", frame: Frame, options: ReadOptions, known: string[]) {
    const connection = connectionOf(this);
    const settings = settingsOf(options, known);
    return resultOf(
      await connection.withFrame(frame, settings, (job) => connection.call(method, job)),
    );
  }
}

export function connectionOf(reader: Reader): Connection {
  const connection = connections.get(reader);
  if (connection) return connection;
  throw new InputError(`a Reader is needed, from await Reader.open(), not ${shown(reader)}`);
}

function folderOf(model: ReaderOptions["model"]): Opening["model"] {
  if (model == null) return undefined;
  const url = located("model", model);
  url.pathname = url.pathname.replace(/\/?$/, "/");
  return url.href;
}

function packOf(language: ReaderOptions["language"]): Opening["language"] {
  if (language == null) return language;
  if (typeof language !== "string" || /\.pack($|\?)/.test(language)) {
    return { url: located("language", language).href };
  }
  try {
    return { code: new Intl.Locale(language.replaceAll("_", "-")).language };
  } catch {
    return { code: language }; // which a bundle may still have
  }
}

function located(name: string, place: string | URL): URL {
  if (typeof place === "string" || place instanceof URL) return platform.locate(place);
  throw new InputError(`${name} must be a string or a URL, not ${shown(place)}`);
}
