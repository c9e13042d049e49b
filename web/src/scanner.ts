import type { Connection } from "./connection.js";
import { InputError, refuseUnknown, shown } from "./errors.js";
import type { Frame } from "./frame.js";
import { type Placed, placeAt } from "./geometry.js";
import type { FlatScan, Job } from "./messages.js";
import { FRAME_OPTIONS, type FrameOptions, patternText, settingsOf } from "./options.js";
import { connectionOf, type Reader } from "./reader.js";

export type Kind = "iban" | "vin" | "card" | "gtin" | "container" | "mrz";

type Check = (text: string) => boolean | Promise<boolean>;

export interface ScannerOptions {
  kinds?: Kind | readonly Kind[];
  /** A regular expression for values of the kind "pattern". */
  pattern?: string | RegExp;
  /** Whether a value is acceptable. The reader waits for it, so it must not wait for the reader. */
  check?: Check;
}

export interface Scan extends Placed {
  readonly kind: Kind | "pattern";
  readonly text: string;
  readonly confidence: number;
  readonly fields: Readonly<Record<string, string>>;
}

/** Finds values of some kinds, such as IBANs, and gives each only when it is sure. */
export class Scanner {
  #connection: Connection;
  #handle: number | undefined;
  #check: Check | undefined;
  #lastVerdicts = new Map<string, boolean>();

  private constructor(connection: Connection, handle: number, check: Check | undefined) {
    if (typeof handle !== "number") {
      throw new TypeError("a Scanner is made with: await Scanner.open(reader, options)");
    }
    this.#connection = connection;
    this.#handle = handle;
    this.#check = check;
  }

  static async open(reader: Reader, options: ScannerOptions): Promise<Scanner> {
    const connection = connectionOf(reader);
    refuseUnknown(options, ["kinds", "pattern", "check"]);
    const { check } = options;
    const kinds = [options.kinds ?? []].flat();
    if (kinds.some((kind) => typeof kind !== "string")) {
      throw new InputError(
        `kinds must be a name or an array of names, not ${shown(options.kinds)}`,
      );
    }
    if (check != null && typeof check !== "function") {
      throw new InputError(`check must be a function, not ${shown(check)}`);
    }
    const pattern = patternText(options.pattern)?.normalize("NFC");
    const handle = await connection.inTurn(() =>
      connection.call("openScanner", kinds.join() || undefined, pattern, Boolean(check)),
    );
    return new Scanner(connection, handle, check);
  }

  /** Every value in a still. */
  read(frame: Frame, options: FrameOptions = {}): Promise<Scan[]> {
    return this.#scan(true, frame, options);
  }

  /** The values that became sure with this frame of a video. Each comes once. */
  update(frame: Frame, options: FrameOptions = {}): Promise<Scan[]> {
    return this.#scan(false, frame, options);
  }

  /** Forget the values that were given. */
  reset(): void {
    const handle = this.#openHandle();
    this.#connection.later(() => this.#connection.call("resetScanner", handle));
  }

  /** Free its memory, once the frames that it was given are scanned. */
  close(): void {
    const handle = this.#handle;
    this.#handle = undefined;
    if (handle) this.#connection.later(() => this.#connection.call("closeScanner", handle));
  }

  #openHandle(): number {
    if (this.#handle) return this.#handle;
    throw new InputError("the scanner is closed");
  }

  async #scan(still: boolean, frame: Frame, options: FrameOptions): Promise<Scan[]> {
    const [handle, check] = [this.#openHandle(), this.#check];
    const settings = settingsOf(options, FRAME_OPTIONS);
    const scans = await this.#connection.withFrame(frame, settings, async (job) =>
      check
        ? this.#scanChecked(handle, still, job, check)
        : (await this.#connection.call("scan", handle, still, job)).scans,
    );
    return scans.map(({ quad, ...scan }) => ({ ...scan, ...placeAt(quad, 0) }) as Scan);
  }

  /**
   * The engine asks in the middle of a call, when its worker cannot wait for this thread. So the
   * worker guesses each answer, and the scan is undone and repeated until all its guesses hold.
   */
  async #scanChecked(handle: number, still: boolean, job: Job, check: Check): Promise<FlatScan[]> {
    const known = new Map<string, boolean>();
    const guesses = { known: this.#lastVerdicts, otherwise: true };
    let scanned = await this.#connection.call("scan", handle, still, job, guesses);
    for (;;) {
      try {
        for (const text of scanned.assumed.keys()) {
          if (!known.has(text)) known.set(text, Boolean(await check(text)));
        }
      } catch (error) {
        // A value that nobody received must not count as given.
        await this.#connection.call("rescan", { known: new Map(), otherwise: false });
        throw error;
      }
      if ([...scanned.assumed].every(([text, verdict]) => known.get(text) === verdict)) break;
      // Refusing the rest makes the engine name all its other candidates at once.
      scanned = await this.#connection.call("rescan", { known, otherwise: false });
    }
    this.#lastVerdicts = known;
    return scanned.scans;
  }
}
