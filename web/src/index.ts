export { InputError, ModelError } from "./errors.js";
export type { Match } from "./find.js";
export type { Frame, PixelFormat, RawFrame } from "./frame.js";
export type { Box, Point, Quad } from "./geometry.js";
export type { Constraints, FrameOptions, LineOptions, ReadOptions } from "./options.js";
export { type Progress, Reader, type ReaderOptions } from "./reader.js";
export type { Alternative, Block, Char, Line, Result, Timings, Word } from "./result.js";
export { type Kind, type Scan, Scanner, type ScannerOptions } from "./scanner.js";
export { Stream } from "./stream.js";
