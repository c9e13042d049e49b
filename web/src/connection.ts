import { InputError, ModelError, messageOf } from "./errors.js";
import { capture, type Frame } from "./frame.js";
import type { Job, Reply, Service, Settings } from "./messages.js";
import { platform, type Thread } from "./platform.js";

const ERRORS: Record<string, new (message: string) => Error> = {
  InputError,
  ModelError,
  RangeError,
};

/** The caller's end of one worker. Tasks take turns, in the order in which they were given. */
export class Connection {
  onProgress: (loaded: number, total: number) => void = () => {};
  #thread: Thread;
  #lastTurn: Promise<unknown> = Promise.resolve();
  #waiting: { resolve(value: unknown): void; reject(error: unknown): void } | undefined;
  #closed: { reason: unknown } | undefined;

  constructor() {
    this.#thread = platform.startThread(
      (reply) => this.#receive(reply),
      (cause) => this.close(new ModelError(`edgeocr's worker failed: ${cause}`)),
    );
  }

  inTurn<T>(task: () => Promise<T>): Promise<T> {
    const turn = this.#lastTurn.then(task);
    this.#lastTurn = turn.catch(() => {});
    return turn;
  }

  /** The frame is captured at once, so the caller may go on to change it. */
  withFrame<T>(frame: Frame, settings: Settings, task: (job: Job) => Promise<T>): Promise<T> {
    const started = performance.now();
    const captured = capture(frame);
    captured.catch(() => {}); // it is reported in its turn
    return this.inTurn(async () => {
      const picture = await captured;
      try {
        return await task({ ...settings, picture, spentMs: performance.now() - started });
      } finally {
        if ("close" in picture) picture.close(); // if it never left, it may hold a camera's buffer
      }
    });
  }

  /** Only in a turn. */
  call<Method extends keyof Service>(
    method: Method,
    ...parameters: Parameters<Service[Method]>
  ): Promise<Awaited<ReturnType<Service[Method]>>> {
    return new Promise((resolve, reject) => {
      if (this.#closed) throw this.#closed.reason;
      try {
        this.#thread.post({ method, parameters }, parameters.flatMap(movableParts));
      } catch (error) {
        // As for an image from another origin, without CORS.
        throw new InputError(`the picture cannot be read: ${messageOf(error)}`);
      }
      this.#thread.setBusy(true);
      this.#waiting = { resolve, reject };
    });
  }

  /** For work that nobody waits for, such as freeing. If the worker is gone, so is the need. */
  later(task: () => Promise<void>): void {
    this.inTurn(task).catch(() => {});
  }

  close(reason: unknown): void {
    this.#closed ??= { reason };
    this.#thread.stop();
    this.#waiting?.reject(reason);
  }

  #receive(reply: Reply): void {
    if (reply.type === "progress") this.onProgress(reply.loaded, reply.total);
    else if (reply.type === "warning") console.warn(`edgeocr: ${reply.message}`);
    else {
      this.#thread.setBusy(false);
      if (reply.type === "value") this.#waiting?.resolve(reply.value);
      else if (reply.name in ERRORS) this.#waiting?.reject(new ERRORS[reply.name](reply.message));
      // After any other error, such as a trap, the engine's memory cannot be trusted.
      else this.close(new Error(`edgeocr's engine stopped: ${reply.message}`));
    }
  }
}

function movableParts(parameter: unknown): Transferable[] {
  const picture = (parameter as Partial<Job> | undefined)?.picture;
  if (!picture || picture instanceof Blob) return [];
  return ["planes" in picture ? picture.bytes.buffer : picture];
}
