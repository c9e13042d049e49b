import { InputError, ModelError, messageOf } from "../errors.js";

/** The functions that native/bridge.c exports. */
export type Calls = Record<
  | "_initialize"
  | "allocate"
  | "release"
  | "errorStatus"
  | "errorMessage"
  | "open"
  | "compile"
  | "freeConstraint"
  | `set${"Image" | "Plane" | "Constraint" | "Region" | "Deadline"}`
  | "read"
  | "readLine"
  | "joinChars"
  | "update"
  | `${"open" | "close"}${"Stream" | "Scanner"}`
  | "resetScanner"
  | `scan${"Still" | "Frame"}`,
  (...numbers: number[]) => number
>;

const ERRORS = [Error, InputError, ModelError, RangeError]; // by edgeocr_status
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

/** The compiled engine, and the way in and out of its memory. */
export class Module {
  readonly calls: Calls;
  #memory: WebAssembly.Memory;
  #lent: number[] = [];
  #saved = new Uint8Array();

  private constructor({ exports }: WebAssembly.Instance) {
    this.calls = exports as unknown as Calls;
    this.#memory = exports.memory as WebAssembly.Memory;
    this.calls._initialize();
  }

  static async start(wasm: BufferSource, host: WebAssembly.ModuleImports): Promise<Module> {
    const compiled = await WebAssembly.compile(wasm).catch((error) => {
      const needs = "WebAssembly with SIMD and exceptions";
      throw new ModelError(`the engine needs ${needs}, and cannot run here: ${messageOf(error)}`);
    });
    const imports: WebAssembly.Imports = { host, env: { emscripten_notify_memory_growth() {} } };
    // The C library links a few system calls, which the engine never makes.
    for (const { module, name } of WebAssembly.Module.imports(compiled)) {
      imports[module] ??= {};
      imports[module][name] ??= () => {
        throw new Error(`it called ${name}`);
      };
    }
    return new Module(await WebAssembly.instantiate(compiled, imports));
  }

  /** It changes whenever the memory grows. */
  get buffer(): ArrayBuffer {
    return this.#memory.buffer;
  }

  text(pointer: number): string {
    const bytes = new Uint8Array(this.buffer, pointer);
    return decoder.decode(bytes.subarray(0, bytes.indexOf(0)));
  }

  /** A copy that lasts until the `scope` around it ends. */
  lend(data: ArrayBufferView): number {
    const pointer = data.byteLength < 2 ** 31 ? this.calls.allocate(data.byteLength) : 0;
    if (!pointer) throw new RangeError("there is not enough memory");
    this.#lent.push(pointer);
    new Uint8Array(this.buffer).set(
      new Uint8Array(data.buffer, data.byteOffset, data.byteLength),
      pointer,
    );
    return pointer;
  }

  lendText(text: string | undefined): number {
    if (text?.includes("\0")) throw new InputError("text cannot hold the character U+0000");
    return text === undefined ? 0 : this.lend(encoder.encode(`${text}\0`));
  }

  scope<T>(work: () => T): T {
    try {
      return work();
    } finally {
      for (const pointer of this.#lent.splice(0)) this.calls.release(pointer);
    }
  }

  /** What a call returned, unless it failed. */
  checked(returned: number): number {
    if (returned) return returned;
    throw new ERRORS[this.calls.errorStatus()](this.message());
  }

  /** The last call's error or warning. */
  message(): string {
    return this.text(this.calls.errorMessage());
  }

  /** The function that returns to this moment. Between calls, all the state is in the memory. */
  checkpoint(): () => void {
    const bytes = new Uint8Array(this.buffer);
    if (this.#saved.length !== bytes.length) this.#saved = new Uint8Array(bytes.length);
    this.#saved.set(bytes);
    return () => new Uint8Array(this.buffer).set(this.#saved);
  }
}
