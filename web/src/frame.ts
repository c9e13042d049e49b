import { InputError, messageOf, shown, wholeNumber } from "./errors.js";
import type { Picture, Pixels, Plane } from "./messages.js";

// The engine's name for each format, and the bytes to a pixel in each of its planes.
const FORMATS = {
  RGBA: ["rgb", 4],
  RGBX: ["rgb", 4],
  RGB: ["rgb", 3],
  BGRA: ["bgr", 4],
  BGRX: ["bgr", 4],
  BGR: ["bgr", 3],
  GREY: ["grey", 1],
  I420: ["yuv420", 1, 1, 1],
  NV12: ["yuv420", 1, 2],
  NV21: ["yuv420", 1, 2],
} as const;

export type PixelFormat = keyof typeof FORMATS;

/** Pixels in memory. An `ImageData` is one. */
export interface RawFrame {
  data: ArrayBufferView | ArrayBufferLike;
  width: number;
  height: number;
  /** By default, "RGBA". */
  format?: PixelFormat;
  /** In bytes, for each plane, as `VideoFrame.copyTo` gives it. By default nothing is padded. */
  layout?: readonly { offset: number; stride: number }[];
}

/** In Node, only a `RawFrame`. */
export type Frame =
  | RawFrame
  | Blob
  | HTMLImageElement
  | HTMLCanvasElement
  | HTMLVideoElement
  | OffscreenCanvas
  | ImageBitmap
  | VideoFrame;

/** A copy that the worker may take. Only an image that is still loading is waited for. */
export async function capture(frame: Frame): Promise<Picture> {
  if (typeof frame === "object" && frame !== null && "data" in frame) return rawPixels(frame);
  if (typeof createImageBitmap === "undefined") {
    throw new InputError(
      `a frame in Node is raw pixels, { data, width, height, format }, not ${shown(frame)}. ` +
        "Decode a file first, as with the package sharp.",
    );
  }
  if (frame instanceof Blob) return frame;
  try {
    const type = frame?.constructor?.name; // `instanceof` would miss another window's
    if (type === "HTMLVideoElement") return frameOf(frame as HTMLVideoElement);
    if (type === "VideoFrame") return (frame as VideoFrame).clone();
    if (type === "HTMLImageElement") {
      const image = frame as HTMLImageElement;
      if (!image.complete) await image.decode();
    }
    return await createImageBitmap(frame, { colorSpaceConversion: "none" });
  } catch (error) {
    throw new InputError(
      error instanceof TypeError
        ? "a frame is an image, a canvas, a video, a VideoFrame, an ImageBitmap, a Blob, an " +
            `ImageData or raw pixels, not ${shown(frame)}`
        : `the frame has no picture to read: ${messageOf(error)}`,
    );
  }
}

function frameOf(video: HTMLVideoElement): VideoFrame | ImageBitmap {
  if (video.readyState < video.HAVE_CURRENT_DATA) throw new Error("the video has not loaded one");
  // A VideoFrame leaves the conversion to the worker. Without `rotation`, one may lie on its side.
  if ("rotation" in (globalThis.VideoFrame?.prototype ?? {})) {
    return new VideoFrame(video, { timestamp: 0 });
  }
  // WebKit's createImageBitmap gives a blank for many of a video's frames.
  const canvas = new OffscreenCanvas(video.videoWidth, video.videoHeight);
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  pen?.drawImage(video, 0, 0, canvas.width, canvas.height);
  return canvas.transferToImageBitmap();
}

function rawPixels({ data, width, height, format = "RGBA", layout }: RawFrame): Pixels {
  if (!Object.hasOwn(FORMATS, format)) {
    const known = Object.keys(FORMATS).join(", ");
    throw new InputError(`format must be one of ${known}, not ${shown(format)}`);
  }
  wholeNumber("width", width, 1);
  wholeNumber("height", height, 1);
  const [name, ...steps] = FORMATS[format];
  const what = `a ${width}x${height} frame in ${format}`;
  if (layout && layout.length !== steps.length) {
    throw new InputError(`${what} has ${steps.length} planes in its layout, not ${layout.length}`);
  }
  let needed = 0;
  const planes = steps.map((pixelStride, index): Plane => {
    const [columns, rows] = [width, height].map((side) => (index ? Math.ceil(side / 2) : side));
    const row = columns * pixelStride;
    const offset = layout ? wholeNumber("a plane's offset", layout[index]?.offset, 0) : needed;
    const rowStride = layout ? wholeNumber("a plane's stride", layout[index].stride, row) : row;
    needed = Math.max(needed, offset + (rows - 1) * rowStride + row);
    return { offset, rowStride, pixelStride };
  });
  const bytes = bytesOf(data);
  // A longer buffer most likely has padded rows or another format, and would be misread.
  if (layout ? bytes.length < needed : bytes.length !== needed) {
    const [wanted, given] = [needed, bytes.length].map((count) => count.toLocaleString("en"));
    const advice = layout ? "" : ". Check its format, and give a layout if its rows are padded.";
    throw new InputError(`${what} needs ${wanted} bytes, but its data has ${given}${advice}`);
  }
  if (format === "NV12" || format === "NV21") {
    planes.splice(format === "NV12" ? 2 : 1, 0, { ...planes[1], offset: planes[1].offset + 1 });
  }
  const hasAlpha = format.endsWith("A");
  return { format: name, width, height, bytes: bytes.slice(0, needed), planes, hasAlpha };
}

function bytesOf(data: RawFrame["data"]): Uint8Array {
  if (ArrayBuffer.isView(data) && ((data as Uint8Array).BYTES_PER_ELEMENT ?? 1) === 1) {
    return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  }
  if (!ArrayBuffer.isView(data) && data?.byteLength !== undefined) return new Uint8Array(data);
  throw new InputError(`a frame's data must be bytes, such as a Uint8Array, not ${shown(data)}`);
}
