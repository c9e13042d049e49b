/** Reads the source that is on the stage, in one mode, until it is told to stop. */

import { type Kind, type Reader, Scanner, Stream } from "edgeocr";
import { byId, setText } from "./dom.js";
import { KINDS, type Mode } from "./modes.js";
import { outline, Readings, showSelectable } from "./overlay.js";
import { showHint, showLines, showScan } from "./panel.js";
import { region, type Source } from "./stage.js";

// A dense page on a slow phone fills in over several frames, and the labels keep moving.
const DEADLINE_MS = 400;
const LONGEST_DEADLINE_MS = 3200;
const BUZZ_MS = 40;

export function hintFor(source: Source | undefined, mode: Mode): string {
  if (source && !(source instanceof HTMLVideoElement)) return "Reading the picture…";
  if (mode !== "text") return `Fit ${KINDS[mode].aim} in the frame.`;
  return source
    ? "Point the camera at some text."
    : "Lines appear here, and a tap copies one. You can also drop or paste a picture.";
}

export function read(reader: Reader, source: Source, mode: Mode, stop: AbortSignal): Promise<void> {
  if (mode !== "text") return scan(reader, source, mode, stop);
  return source instanceof HTMLVideoElement
    ? follow(reader, source, stop)
    : readPicture(reader, source, stop);
}

async function readPicture(reader: Reader, picture: Source, stop: AbortSignal): Promise<void> {
  const { lines } = await timed(reader.read(picture), stop);
  showSelectable(lines);
  showLines(lines, "No text was found in this picture.");
}

async function follow(reader: Reader, video: HTMLVideoElement, stop: AbortSignal): Promise<void> {
  const [stream, readings] = [new Stream(reader), new Readings()];
  let earlier = new Set<number | null>();
  let deadlineMs = DEADLINE_MS;
  try {
    for (;;) {
      await nextFrame(video, stop);
      const { lines, complete } = await timed(stream.update(video, { region, deadlineMs }), stop);
      if (!complete && !lines.length) {
        // Or a device that is too slow to read one line in time would show none.
        deadlineMs = Math.min(2 * deadlineMs, LONGEST_DEADLINE_MS);
        continue;
      }
      if (complete) deadlineMs = Math.max(DEADLINE_MS, 0.9 * deadlineMs);
      const steady = lines.filter((line) => earlier.has(line.trackId)); // no flash of one frame
      earlier = new Set(lines.map((line) => line.trackId));
      readings.show(steady);
      showLines(steady, hintFor(video, "text"));
    }
  } finally {
    stream.close();
  }
}

async function scan(reader: Reader, source: Source, kind: Kind, stop: AbortSignal): Promise<void> {
  const scanner = await Scanner.open(reader, { kinds: kind });
  try {
    const live = source instanceof HTMLVideoElement;
    do {
      if (live) await nextFrame(source, stop);
      const scans = await timed(
        live ? scanner.update(source, { region }) : scanner.read(source),
        stop,
      );
      for (const found of scans.reverse()) {
        showScan(found);
        outline(found, live);
      }
      if (scans.length) showHint("");
      else if (!live) showHint(`No ${KINDS[kind].name} was found in this picture.`);
      if (live && scans.length && navigator.userActivation?.hasBeenActive)
        navigator.vibrate?.(BUZZ_MS);
    } while (live);
  } finally {
    scanner.close();
  }
}

async function timed<T>(work: Promise<T>, stop: AbortSignal): Promise<T> {
  const started = performance.now();
  const outcome = await work;
  stop.throwIfAborted();
  setText(byId("time"), `${Math.round(performance.now() - started)} ms`);
  return outcome;
}

function nextFrame(video: HTMLVideoElement, stop: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    stop.throwIfAborted();
    stop.onabort = () => reject(stop.reason);
    if (video.requestVideoFrameCallback) video.requestVideoFrameCallback(() => resolve());
    else requestAnimationFrame(() => resolve());
  });
}
