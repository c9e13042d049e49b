import type { Connection } from "./connection.js";
import { InputError } from "./errors.js";
import type { Frame } from "./frame.js";
import { READ_OPTIONS, type ReadOptions, settingsOf } from "./options.js";
import { connectionOf, type Reader } from "./reader.js";
import { type Result, resultOf } from "./result.js";

/** Follows lines through the frames of one video. Streams can share a reader. */
export class Stream {
  #connection: Connection;
  #handle: number | undefined; // from the first frame on
  #closed = false;

  constructor(reader: Reader) {
    this.#connection = connectionOf(reader);
  }

  /** As `Reader.read`, for the next frame. Each line has a `trackId`. */
  async update(frame: Frame, options: ReadOptions = {}): Promise<Result> {
    if (this.#closed) throw new InputError("the stream is closed");
    const settings = settingsOf(options, READ_OPTIONS);
    const flat = await this.#connection.withFrame(frame, settings, async (job) => {
      this.#handle ??= await this.#connection.call("openStream");
      return this.#connection.call("update", this.#handle, job);
    });
    return resultOf(flat);
  }

  /** Free its memory, once the frames that it was given are read. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#connection.later(async () => {
      if (this.#handle) await this.#connection.call("closeStream", this.#handle);
    });
  }
}
