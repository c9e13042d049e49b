import { InputError, messageOf } from "../errors.js";
import type { Picture, Pixels } from "../messages.js";

const TILE = 2048; // pixels a side. iOS has no canvas as large as its own camera's photos.
const MOST_PIXELS = 2 ** 28; // the engine's limit, known here before a gigabyte is copied
const BACKDROPS = [255, 0, 128];

type Drawable = ImageBitmap | VideoFrame;

let canvas: OffscreenCanvasRenderingContext2D | null;

export async function opaquePixels(picture: Picture): Promise<Pixels> {
  const source = picture instanceof Blob ? await decode(picture) : picture;
  const pixels = "planes" in source ? source : await pixelsOf(source);
  if (pixels.hasAlpha && alphaVaries(pixels)) flatten(pixels);
  return pixels;
}

async function decode(file: Blob): Promise<ImageBitmap> {
  try {
    return await createImageBitmap(file, { colorSpaceConversion: "none" });
  } catch {
    throw new InputError("the file is damaged, or is no picture that this browser can decode");
  }
}

async function pixelsOf(source: Drawable): Promise<Pixels> {
  const [width, height] = sizeOf(source);
  try {
    if (width * height > MOST_PIXELS) {
      throw new Error(`it is ${width}x${height} pixels, and the limit is 268,435,456 in all`);
    }
    const bytes = isPlainFrame(source) ? await copied(source) : drawn(source);
    const planes = [{ offset: 0, rowStride: 4 * width, pixelStride: 4 }];
    return { format: "rgb", width, height, bytes, planes, hasAlpha: true };
  } catch (error) {
    throw new InputError(`the picture cannot be read: ${messageOf(error)}`);
  } finally {
    source.close();
  }
}

function sizeOf(source: Drawable): [number, number] {
  return "displayWidth" in source
    ? [source.displayWidth, source.displayHeight]
    : [source.width, source.height];
}

/** Whether it shows as it is stored. A browser that knows of `rotation` can also copy as RGBA. */
function isPlainFrame(source: Drawable): source is VideoFrame {
  if (!("visibleRect" in source) || Reflect.get(source, "rotation") !== 0) return false;
  const { format, visibleRect, displayWidth, displayHeight } = source;
  const unscaled = visibleRect?.width === displayWidth && visibleRect.height === displayHeight;
  return unscaled && format !== null && !Reflect.get(source, "flip");
}

/** Chromium caches each frame that is drawn, up to 500 MB, but none that is copied. */
async function copied(frame: VideoFrame): Promise<Pixels["bytes"]> {
  const bytes = new Uint8Array(4 * frame.displayWidth * frame.displayHeight);
  await frame.copyTo(bytes, { format: "RGBA" });
  return bytes;
}

function drawn(source: Drawable): Pixels["bytes"] {
  const [width, height] = sizeOf(source);
  if (Math.max(width, height) <= TILE) return new Uint8Array(tileAt(source, 0, 0).data.buffer);
  const bytes = new Uint8Array(4 * width * height);
  for (let y = 0; y < height; y += TILE) {
    for (let x = 0; x < width; x += TILE) {
      const tile = tileAt(source, x, y);
      for (let row = 0, size = 4 * tile.width; row < tile.height; row++) {
        bytes.set(tile.data.subarray(row * size, (row + 1) * size), 4 * ((y + row) * width + x));
      }
    }
  }
  return bytes;
}

function tileAt(source: Drawable, x: number, y: number): ImageData {
  const whole = sizeOf(source);
  const [width, height] = [Math.min(whole[0] - x, TILE), Math.min(whole[1] - y, TILE)];
  if (canvas?.canvas.width !== width || canvas.canvas.height !== height) {
    canvas = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
    if (!canvas) throw new Error("the browser gave no canvas to draw it on");
    canvas.globalCompositeOperation = "copy";
  }
  // Without a size, Chromium distorts a video's frame that has a rotation.
  canvas.drawImage(source, -x, -y, ...whole);
  return canvas.getImageData(0, 0, width, height);
}

/** An alpha of one value draws nothing; screen grabs leave it at 0. */
function alphaVaries({ bytes, width, height, planes: [{ offset, rowStride }] }: Pixels): boolean {
  const first = bytes[offset + 3];
  for (let y = 0; y < height; y++) {
    const start = offset + y * rowStride + 3;
    for (let at = start; at < start + 4 * width; at += 4) if (bytes[at] !== first) return true;
  }
  return false;
}

/** Lay the picture over the shade that hides least of it, as Python's host does. */
function flatten({ bytes, width, height, planes: [{ offset, rowStride }] }: Pixels): void {
  const eachPixel = (visit: (at: number) => void) => {
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) visit(offset + y * rowStride + 4 * x);
    }
  };
  const cover = new Float64Array(256); // by shade
  eachPixel((at) => {
    cover[Math.round((bytes[at] + bytes[at + 1] + bytes[at + 2]) / 3)] += bytes[at + 3];
  });
  const hidden = BACKDROPS.map((shade) =>
    cover.subarray(Math.max(shade - 63, 0), shade + 64).reduce((a, b) => a + b),
  );
  const backdrop = BACKDROPS[hidden.indexOf(Math.min(...hidden))];
  eachPixel((at) => {
    const opacity = bytes[at + 3] / 255;
    for (let channel = at; channel < at + 3; channel++) {
      bytes[channel] = backdrop + opacity * (bytes[channel] - backdrop) + 0.5;
    }
  });
}
