/** What passes between the caller's thread and the worker. */

export interface Plane {
  offset: number;
  rowStride: number;
  pixelStride: number;
}

export interface Pixels {
  format: "grey" | "bgr" | "rgb" | "yuv420";
  width: number;
  height: number;
  bytes: Uint8Array<ArrayBuffer>;
  planes: Plane[];
  hasAlpha: boolean;
}

export type Picture = Pixels | ImageBitmap | VideoFrame | Blob;

export interface Settings {
  rotation: number;
  region: [number, number, number, number] | undefined;
  deadlineMs: number | undefined;
  constraints: (string | undefined)[]; // in the order of the engine's kinds
}

export interface Job extends Settings {
  picture: Picture;
  spentMs: number; // since the caller asked
}

export interface Opening {
  shipped: Record<string, { url: string; size: number }>;
  model: string | undefined; // a folder's URL
  language: { code: string } | { url: string } | null | undefined; // undefined: the bundle's own
}

/** edgeocr_result. */
export interface Flat {
  text: string;
  size: [number, number];
  complete: boolean;
  alternatives: { line: number; text: string; confidence: number }[];
  integers: Record<"codes" | "wordEnds" | "lineEnds" | "blockEnds" | "trackIds", Int32Array>;
  flags: Record<"wordClipped" | "lineClipped", Uint8Array>;
  doubles: Record<
    `${"char" | "word" | "line"}${"Quads" | "Confidences"}` | "blockQuads" | "timings",
    Float64Array
  >;
}

export interface FlatScan {
  kind: string;
  text: string;
  confidence: number;
  quad: Float64Array;
  fields: Record<string, string>;
}

/** What to answer for the caller's check, which the worker cannot call. */
export interface Verdicts {
  known: Map<string, boolean>;
  otherwise: boolean;
}

export interface Scanned {
  scans: FlatScan[];
  assumed: Map<string, boolean>; // each text that the engine asked about, and what it was told
}

/** The worker's functions. A number that it returns is a pointer into its engine. */
export interface Service {
  open(opening: Opening): Promise<void>;
  read(job: Job): Promise<Flat>;
  readLine(job: Job): Promise<Flat>;
  joinChars(runs: { quads: number[]; confidences: number[] }[]): Float64Array[];
  openStream(): number;
  update(stream: number, job: Job): Promise<Flat>;
  closeStream(stream: number): void;
  openScanner(kinds: string | undefined, pattern: string | undefined, checked: boolean): number;
  scan(scanner: number, still: boolean, job: Job, verdicts?: Verdicts): Promise<Scanned>;
  /** Undo the last scan, and do it again. */
  rescan(verdicts: Verdicts): Scanned;
  resetScanner(scanner: number): void;
  closeScanner(scanner: number): void;
}

export interface Request {
  method: keyof Service;
  parameters: unknown[];
}

export type Reply =
  | { type: "value"; value: unknown }
  | { type: "error"; name: string; message: string }
  | { type: "progress"; loaded: number; total: number }
  | { type: "warning"; message: string };
