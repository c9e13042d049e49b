import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const WEB = path.dirname(path.dirname(fileURLToPath(import.meta.url)));
export const PROJECT = `${WEB}/build/test/project`;
export const PICTURES = `${WEB}/build/test/pictures`;

/** What draw.py found. */
export function python() {
  return JSON.parse(fs.readFileSync(`${PICTURES}/python.json`, "utf8"));
}

export function drawn(name) {
  const [width, height] = python().sizes[name];
  return { data: fs.readFileSync(`${PICTURES}/${name}.bgr`), width, height, format: "BGR" };
}

export function installed() {
  return import(`${PROJECT}/package.js`);
}
