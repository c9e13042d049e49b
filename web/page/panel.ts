/** The list of what was read. */

import type { Kind, Line, Scan } from "edgeocr";
import { copy } from "./clipboard.js";
import { byId, element, setText } from "./dom.js";
import { labelled } from "./fields.js";
import { KINDS, type Mode } from "./modes.js";

const SURE_FROM = 0.5;
const LONGEST_LARGE_VALUE = 34; // characters, as in the longest IBAN

const [lineList, scanList] = [byId("lines"), byId("scans")];
const [copyAll, clear, expand] = [byId("copy-all"), byId("clear"), byId("expand")];
let rows = new Map<unknown, HTMLElement>();
const cards = new Map<string, HTMLElement>(); // by value. They last until they are cleared.

copyAll.onclick = () => {
  const text = [...lineList.children].map((row) => row.textContent).join("\n");
  copy(text, copyAll, counted(rows.size));
};

expand.onclick = () => {
  expand.setAttribute("aria-expanded", String(expand.getAttribute("aria-expanded") !== "true"));
};

export function isUnsure(line: Line): boolean {
  return line.clipped || line.confidence < SURE_FROM;
}

export function startPanel(mode: Mode, hint: string): void {
  showLines([], hint);
  lineList.hidden = mode !== "text";
  scanList.hidden = mode === "text";
  clear.hidden = scanList.hidden || !cards.size;
  if (mode !== "text") setText(byId("summary"), "Scans");
}

export function showHint(hint: string): void {
  setText(byId("hint"), hint);
}

/** A line that is still there keeps its row, and so the keyboard's focus. */
export function showLines(lines: readonly Line[], hintIfNone: string): void {
  const earlier = rows;
  rows = new Map(
    lines.map((line) => {
      const key = line.trackId ?? line;
      const row = earlier.get(key) ?? element("li", "", copyButton(""));
      const button = row.firstChild as HTMLElement;
      setText(button, line.text);
      button.classList.toggle("unsure", isUnsure(line));
      return [key, row];
    }),
  );
  for (const [key, row] of earlier) if (!rows.has(key)) row.remove();
  let next = lineList.firstChild;
  for (const row of rows.values()) {
    if (row === next) next = row.nextSibling;
    else lineList.insertBefore(row, next);
  }
  setText(byId("summary"), lines.length ? counted(lines.length) : "Text");
  showHint(lines.length ? "" : hintIfNone);
  copyAll.hidden = !lines.length;
}

export function showScan({ kind, text, fields }: Scan): void {
  const value = copyButton(text);
  value.classList.add("value");
  value.classList.toggle("long", text.length > LONGEST_LARGE_VALUE);
  const entries = labelled(fields).flatMap(([label, content]) => [
    element("dt", "", label),
    element("dd", "", copyButton(content)),
  ]);
  const title = element("h3", "", KINDS[kind as Kind].label);
  const card = element("li", "", title, value, element("dl", "", ...entries));
  cards.get(text)?.remove();
  cards.set(text, card);
  scanList.prepend(card);
  byId("findings").scrollTop = 0;
  clear.hidden = false;
}

export function onClear(cleared: () => void): void {
  clear.onclick = () => {
    cards.clear();
    scanList.replaceChildren();
    cleared();
  };
}

function copyButton(text: string): HTMLElement {
  const button = element("button", "copies", text);
  button.title = "Copy";
  button.onclick = () => copy(button.textContent, button);
  return button;
}

function counted(lines: number): string {
  return lines === 1 ? "1 line" : `${lines} lines`;
}
