import type { Flat, FlatScan, Pixels, Scanned, Settings, Verdicts } from "../messages.js";
import type { Bundle } from "./download.js";
import { type Calls, Module } from "./module.js";

export interface DecodedJob extends Settings {
  pixels: Pixels;
  started: number; // when the caller asked, by this thread's clock
}

const FORMATS = ["grey", "bgr", "rgb", "yuv420"]; // by edgeocr_format
const REMEMBERED_CONSTRAINTS = 16;

/** One reader of edgeocr.h, with its streams and scanners. */
export class Engine {
  #module!: Module;
  #warn: (message: string) => void;
  #constraints = new Map<string, number>(); // the last used comes last
  // What the engine's calls to the host read and fill in:
  #files = new Map<string, Uint8Array>();
  #flat!: Flat;
  #scans: FlatScan[] = [];
  #verdictOn: (text: string) => boolean = () => true;

  private constructor(warn: (message: string) => void) {
    this.#warn = warn;
  }

  static async open({ wasm, files, pack }: Bundle, warn: (message: string) => void) {
    const engine = new Engine(warn);
    const module = await Module.start(wasm, engine.#host());
    engine.#module = module;
    engine.#files = files;
    module.scope(() => module.checked(module.calls.open(module.lendText(pack))));
    engine.#files = new Map();
    return engine;
  }

  get calls(): Calls {
    return this.#module.calls;
  }

  checkpoint(): () => void {
    return this.#module.checkpoint();
  }

  read(call: "read" | "readLine" | "update", job: DecodedJob, stream = 0): Flat {
    this.#flat = blankFlat();
    const before = this.#run(job, () => this.calls[call](stream));
    const { timings } = this.#flat.doubles;
    for (const stage of [0, timings.length - 1]) timings[stage] += before; // frame and total
    return this.#flat;
  }

  /** Their quad, and then their confidence. */
  joinChars(quads: number[], confidences: number[]): Float64Array {
    const module = this.#module;
    this.#flat = blankFlat();
    module.scope(() => {
      const arrays = [quads, confidences].map((own) => module.lend(Float64Array.from(own)));
      this.calls.joinChars(...arrays, confidences.length);
    });
    return Reflect.get(this.#flat.doubles, "joined");
  }

  openStream(): number {
    return this.#module.checked(this.calls.openStream());
  }

  openScanner(kinds: string | undefined, pattern: string | undefined, checked: boolean): number {
    const module = this.#module;
    return module.scope(() => {
      const texts = [module.lendText(kinds), module.lendText(pattern)];
      return module.checked(this.calls.openScanner(...texts, Number(checked)));
    });
  }

  scan(scanner: number, still: boolean, job: DecodedJob, verdicts?: Verdicts): Scanned {
    const assumed = new Map<string, boolean>();
    this.#scans = [];
    this.#verdictOn = (text) => {
      const verdict = verdicts?.known.get(text) ?? verdicts?.otherwise ?? true;
      assumed.set(text, verdict);
      return verdict;
    };
    this.#run(job, () => this.calls[still ? "scanStill" : "scanFrame"](scanner));
    return { scans: this.#scans, assumed };
  }

  /** Return the milliseconds that had passed when the engine began. */
  #run(job: DecodedJob, call: () => number): number {
    const [module, calls] = [this.#module, this.calls];
    const { format, width, height, bytes, planes } = job.pixels;
    return module.scope(() => {
      calls.setImage(FORMATS.indexOf(format), width, height, job.rotation);
      job.constraints.forEach((text, kind) => {
        if (text !== undefined) calls.setConstraint(kind, this.#compiled(kind, text));
      });
      const start = module.lend(bytes);
      planes.forEach(({ offset, rowStride, pixelStride }, index) => {
        calls.setPlane(index, start + offset, rowStride, pixelStride);
      });
      if (job.region) calls.setRegion(...job.region);
      const before = performance.now() - job.started;
      if (job.deadlineMs !== undefined) calls.setDeadline(Math.max(job.deadlineMs - before, 0));
      module.checked(call());
      return before;
    });
  }

  #compiled(kind: number, text: string): number {
    const [module, key] = [this.#module, kind + text];
    let compiled = this.#constraints.get(key);
    if (!compiled) {
      const bytes = new TextEncoder().encode(text);
      compiled = module.checked(this.calls.compile(kind, module.lend(bytes), bytes.length));
      if (module.message()) this.#warn(module.message());
    }
    this.#constraints.delete(key);
    this.#constraints.set(key, compiled);
    if (this.#constraints.size > REMEMBERED_CONSTRAINTS) {
      const [[oldest, unused]] = this.#constraints;
      this.#constraints.delete(oldest);
      this.calls.freeConstraint(unused);
    }
    return compiled;
  }

  /** The functions that native/bridge.c imports. */
  #host(): Record<string, (...numbers: number[]) => unknown> {
    const text = (pointer: number) => this.#module.text(pointer);
    const doubles = (pointer: number, count: number) =>
      new Float64Array(this.#module.buffer, pointer, count).slice();
    const take = (arrays: object, name: number, items: ArrayBufferView) =>
      Reflect.set(arrays, text(name), items);
    return {
      now: () => performance.now(),
      fileData: (name) => {
        const file = this.#files.get(text(name));
        return file ? this.#module.lend(file) : 0;
      },
      fileSize: (name) => this.#files.get(text(name))?.length ?? 0,
      check: (_context, value) => this.#verdictOn(text(value)),
      takePage: (lines, width, height, complete) =>
        Object.assign(this.#flat, {
          text: text(lines),
          size: [width, height],
          complete: Boolean(complete),
        }),
      takeFlags: (name, items, count) =>
        take(this.#flat.flags, name, new Uint8Array(this.#module.buffer, items, count).slice()),
      takeIntegers: (name, items, count) =>
        take(this.#flat.integers, name, new Int32Array(this.#module.buffer, items, count).slice()),
      takeDoubles: (name, items, count) => take(this.#flat.doubles, name, doubles(items, count)),
      takeAlternative: (line, other, confidence) =>
        this.#flat.alternatives.push({ line, text: text(other), confidence }),
      takeScan: (kind, value, confidence, quad) =>
        this.#scans.push({
          kind: text(kind),
          text: text(value),
          confidence,
          quad: doubles(quad, 8),
          fields: {},
        }),
      takeField: (name, value) => {
        this.#scans[this.#scans.length - 1].fields[text(name)] = text(value);
      },
    };
  }
}

/** For the engine to fill in. */
function blankFlat(): Flat {
  return { alternatives: [], integers: {}, flags: {}, doubles: {} } as unknown as Flat;
}
