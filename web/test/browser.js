import fs from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";

const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export function onPath(program) {
  const places = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, program));
  const found = places.find((place) => fs.existsSync(place));
  if (!found) throw new Error(`there is no ${program} on the PATH`);
  return found;
}

/** With a .y4m clip as its camera, or with no camera. */
export function launchChromium(clip) {
  const camera = clip
    ? ["--use-fake-device-for-media-stream", `--use-file-for-fake-video-capture=${clip}`]
    : ["--use-fake-device-for-media-stream=device-count=0"];
  const executablePath = process.env.CHROMIUM ?? onPath("chromium");
  return chromium.launch({ executablePath, args: [...QUIET, "--disable-gpu", ...camera] });
}
