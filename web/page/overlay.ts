/** What is drawn over the picture. */

import type { Line, Quad, Scan } from "edgeocr";
import { copy } from "./clipboard.js";
import { element, setText } from "./dom.js";
import { isUnsure } from "./panel.js";
import { layer, place, scale, sides } from "./stage.js";

const STILL_WITHIN = 0.08; // of a line's height: less is the camera's noise, and moves no label
const SMALLEST_LEGIBLE = 7; // CSS pixels
const FONT_SHARE = 0.85; // of a line's height
const MARGINS = [0.3, 0.08]; // along and across, of a line's height
const FOUND_MS = 900;

const ruler = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
ruler.fontKerning = "none";

/** In units of the font's size. */
function textWidth(text: string, weight: number): number {
  const font = `${weight} 100px system-ui, sans-serif`;
  if (ruler.font !== font) ruler.font = font;
  return ruler.measureText(text).width / 100;
}

/** The labels of a video's lines, which a tap copies. */
export class Readings {
  #labels = new Map<number | null, { label: HTMLElement; quad: Quad }>();

  show(lines: readonly Line[]): void {
    const gone = new Set(this.#labels.keys());
    for (const line of lines) {
      gone.delete(line.trackId);
      const known = this.#labels.get(line.trackId);
      const label = known?.label ?? layer.appendChild(newLabel());
      label.classList.toggle("unsure", isUnsure(line));
      if (known && label.textContent === line.text && isNear(known.quad, line.quad)) continue;
      const [width, height] = sides(line.quad);
      const size = Math.min(FONT_SHARE * height, width / textWidth(line.text, 500));
      setText(label, line.text);
      label.style.fontSize = `${size}px`;
      label.classList.toggle("tiny", size * scale < SMALLEST_LEGIBLE);
      place(
        label,
        line.quad,
        MARGINS.map((share) => share * height),
      );
      this.#labels.set(line.trackId, { label, quad: line.quad });
    }
    for (const id of gone) {
      this.#labels.get(id)?.label.remove();
      this.#labels.delete(id);
    }
  }
}

function newLabel(): HTMLElement {
  const label = element("div", "reading");
  label.ariaHidden = "true"; // the panel lists the same lines, for keyboards and screen readers
  label.onclick = () => copy(label.textContent, label);
  return label;
}

function isNear(a: Quad, b: Quad): boolean {
  const slack = STILL_WITHIN * sides(a)[1];
  return a.every(([x, y], at) => Math.hypot(x - b[at][0], y - b[at][1]) < slack);
}

/** Clear text over a picture's own, spaced so that each word lies on its print. */
export function showSelectable(lines: readonly Line[]): void {
  for (const line of lines) {
    const [width, height] = sides(line.quad);
    const [[x, y], [endX, endY]] = line.quad;
    const along = ([atX, atY]: Quad[0]) =>
      ((atX - x) * (endX - x) + (atY - y) * (endY - y)) / width;
    const size = FONT_SHARE * height;
    const stretched = (text: string, length: number) => {
      const span = element("span", "", text);
      span.style.letterSpacing = `${(length - size * textWidth(text, 400)) / [...text].length}px`;
      return span;
    };
    const row = element("span", "selectable");
    let reached = 0;
    for (const word of line.words) {
      const [start, end] = [along(word.quad[0]), along(word.quad[1])];
      if (row.firstChild) row.append(stretched(" ", start - reached));
      row.append(stretched(word.text, end - start));
      reached = end;
    }
    row.style.fontSize = `${size}px`;
    place(row, line.quad);
    layer.append(row, element("br", "")); // a selection takes its newlines from these
  }
}

/** In a video it shows for a moment only, since the value moves on. */
export function outline(scan: Scan, briefly: boolean): void {
  const mark = layer.appendChild(element("div", "found"));
  place(mark, scan.quad);
  if (briefly) setTimeout(() => mark.remove(), FOUND_MS);
}
