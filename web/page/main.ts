/** The page's state is a source, a mode and a reader. When one changes, reading starts afresh. */

import { InputError } from "edgeocr";
import {
  cameraProblem,
  closeCamera,
  mayUseCamera,
  offerCameras,
  offerTorch,
  openCamera,
  trackOf,
} from "./camera.js";
import { byId, element } from "./dom.js";
import { chooseFile, decodePicture, onFile } from "./files.js";
import { Model } from "./model.js";
import { KINDS, offerModes } from "./modes.js";
import { type Actions, type Message, showNotice } from "./notice.js";
import { onClear, showHint, startPanel } from "./panel.js";
import { hintFor, read } from "./reading.js";
import { layer, type Source, setViewfinder, show } from "./stage.js";

const [notice, shutter] = [byId("notice"), byId("shutter")];

let source: Source | undefined;
let changes = 0; // of the source, by which a slow camera or file tells that it is no longer wanted
let reading = new AbortController();
let cameraWaits = false; // for the page to be seen again
let mode = offerModes((chosen) => {
  mode = chosen;
  restart();
});
const model = new Model(restart);

const liveVideo = () => (source instanceof HTMLVideoElement ? source : undefined);

function restart(): void {
  reading.abort();
  reading = new AbortController();
  const { signal } = reading;
  layer.replaceChildren();
  byId("time").replaceChildren();
  setViewfinder(liveVideo() && mode !== "text" ? KINDS[mode].aspect : undefined);
  startPanel(mode, hintFor(source, mode));
  if (!model.reader || !source) return;
  read(model.reader, source, mode, signal).catch((error) => signal.aborted || readingFailed(error));
}

function readingFailed(error: Error): void {
  console.error(error);
  showHint("");
  const retry = () => {
    notice.hidden = true;
    if (error instanceof InputError) restart();
    else model.load();
  };
  const text = `${error.message.charAt(0).toUpperCase()}${error.message.slice(1)}.`;
  tell({ title: "That could not be read", text }, { "Try again": retry });
}

function setSource(next: Source | undefined): void {
  const camera = liveVideo();
  if (camera) closeCamera(camera);
  [source, cameraWaits] = [next, false];
  changes++;
  document.body.dataset.source = liveVideo() ? "camera" : next ? "picture" : "none";
  shutter.title = liveVideo() ? "Freeze the picture, to select its text" : "Start the camera";
  shutter.setAttribute("aria-label", shutter.title);
  if (notice.contains(document.activeElement)) shutter.focus();
  notice.hidden = true;
  show(next);
  offerTorch(liveVideo());
  restart();
}

function tell(message: Message, actions: Actions): void {
  showNotice(notice, message, { ...actions, "Choose a picture": chooseFile });
}

async function startCamera(): Promise<void> {
  if (liveVideo()) setSource(undefined); // most phones open one camera at a time
  const mine = ++changes;
  if (!source) {
    tell(
      { title: "Starting the camera…", text: "If your browser asks, allow this site to use it." },
      {},
    );
  }
  try {
    const video = await openCamera();
    if (mine !== changes) return closeCamera(video);
    trackOf(video).onended = () => {
      setSource(undefined);
      const text = "It was unplugged, or another app took it.";
      tell({ title: "The camera stopped", text }, { "Try again": startCamera });
    };
    setSource(video);
  } catch (error) {
    if (mine !== changes) return;
    tell(cameraProblem(error), { "Try again": startCamera, ...wayBack() });
  }
  await offerCameras(liveVideo(), startCamera);
}

async function openPicture(file: File): Promise<void> {
  const mine = ++changes;
  const picture = await decodePicture(file).catch(() => undefined);
  if (mine !== changes) return;
  if (picture) return setSource(picture);
  const text = `“${file.name}” is damaged, or is not a picture that this browser opens. Try a JPEG, PNG or WebP.`;
  const otherwise = source ? wayBack() : { "Start the camera": startCamera };
  showNotice(
    notice,
    { title: "That file is not a picture", text },
    { "Choose another": chooseFile, ...otherwise },
  );
}

function wayBack(): Actions {
  const back = () => {
    notice.hidden = true;
    shutter.focus();
  };
  return source ? { "Go back": back } : {};
}

function freeze(video: HTMLVideoElement): void {
  const still = element("canvas", "");
  [still.width, still.height] = [video.videoWidth, video.videoHeight];
  still.getContext("2d")?.drawImage(video, 0, 0);
  setSource(still);
}

shutter.onclick = () => {
  const video = liveVideo();
  if (video) freeze(video);
  else startCamera();
};
byId("choose").onclick = chooseFile;
onFile(openPicture);
onClear(restart);
navigator.mediaDevices?.addEventListener("devicechange", () =>
  offerCameras(liveVideo(), startCamera),
);
// Nobody expects a page that is out of sight to keep the camera.
document.addEventListener("visibilitychange", () => {
  if (document.hidden && liveVideo()) {
    setSource(undefined);
    cameraWaits = true;
  } else if (!document.hidden && cameraWaits) startCamera();
});

setSource(undefined);
const text = "Point it at a sign, a label or a document. Nothing leaves your device.";
tell({ title: "Read text with your camera", text }, { "Start the camera": startCamera });
mayUseCamera().then((allowed) => {
  if (allowed && !source && !document.hidden) startCamera();
});
