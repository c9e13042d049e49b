/** Fits a camera or a picture to the screen. */

import type { Box, Quad } from "edgeocr";
import { byId } from "./dom.js";

export type Source = HTMLVideoElement | HTMLImageElement | HTMLCanvasElement;

const LEAST_SHOWN = 0.6; // a camera fills the stage, unless that would leave less of its picture
const VIEWFINDER_SHARE = 0.9; // of the picture that shows
const WIDEST_VIEWFINDER = 720; // CSS pixels
const AIMING_SLACK = 0.04; // of the viewfinder's width, on each side

const [stage, scene, viewfinder] = [byId("stage"), byId("scene"), byId("viewfinder")];
/** For what is drawn over the picture, in the frame's own pixels. */
export const layer = byId("layer");

let source: Source | undefined;
let aspect: number | undefined;
/** CSS pixels for each of the frame's. */
export let scale = 1;
/** The part of the frame to read: what shows, or what is in the viewfinder. */
export let region: Box;

new ResizeObserver(fit).observe(stage);

export function show(shown: Source | undefined): void {
  source = shown;
  byId("backdrop").replaceChildren(...(shown ? [shown] : []));
  shown?.addEventListener("resize", fit); // a phone was turned
  fit();
}

/** Its width over its height, or nothing for none. */
export function setViewfinder(shape: number | undefined): void {
  aspect = shape;
  fit();
}

/** Lay an element of the layer over a quad, with margins in the frame's pixels. */
export function place({ style }: HTMLElement, quad: Quad, margins = [0, 0]): void {
  const [[x, y], [endX, endY]] = quad;
  const [width, height] = sides(quad).map((side, at) => `${Math.round(side + 2 * margins[at])}px`);
  const turn = `rotate(${Math.atan2(endY - y, endX - x)}rad)`;
  const transform = `translate(${x}px, ${y}px) ${turn} translate(${-margins[0]}px, ${-margins[1]}px)`;
  Object.assign(style, { width, height, lineHeight: height, transform });
}

export function sides([start, end, , below]: Quad): number[] {
  return [end, below].map(([x, y]) => Math.hypot(x - start[0], y - start[1]));
}

function sizeOf(shown: Source): [number, number] {
  if (shown instanceof HTMLVideoElement) return [shown.videoWidth, shown.videoHeight];
  if (shown instanceof HTMLImageElement) return [shown.naturalWidth, shown.naturalHeight];
  return [shown.width, shown.height];
}

function fit(): void {
  viewfinder.hidden = !aspect;
  const [width, height] = source ? sizeOf(source) : [0, 0];
  const [roomX, roomY] = [stage.clientWidth, stage.clientHeight];
  if (!width || !roomX || !roomY) return;
  const [contain, cover] = [roomX / width, roomY / height].sort((a, b) => a - b);
  scale = source instanceof HTMLVideoElement && contain / cover >= LEAST_SHOWN ? cover : contain;
  centre(scene, width * scale, height * scale);
  layer.style.setProperty("--scale", String(scale));
  let [readX, readY] = [Math.min(roomX, width * scale), Math.min(roomY, height * scale)];
  if (aspect) {
    const across = Math.min(VIEWFINDER_SHARE * Math.min(readX, readY * aspect), WIDEST_VIEWFINDER);
    const slack = 2 * AIMING_SLACK * across;
    centre(viewfinder, across, across / aspect);
    [readX, readY] = [across + slack, across / aspect + slack];
  }
  region = [
    (width - readX / scale) / 2,
    (height - readY / scale) / 2,
    readX / scale,
    readY / scale,
  ];
}

function centre({ style }: HTMLElement, width: number, height: number): void {
  style.width = `${width}px`;
  style.height = `${height}px`;
  style.left = `${(stage.clientWidth - width) / 2}px`;
  style.top = `${(stage.clientHeight - height) / 2}px`;
}
