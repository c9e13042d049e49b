import { byId, element } from "./dom.js";
import type { Message } from "./notice.js";
import { recall, remember } from "./preferences.js";

const choice = byId<HTMLSelectElement>("camera");

/** A video of the camera that was last chosen, or else of the one that faces away. It is playing. */
export async function openCamera(): Promise<HTMLVideoElement> {
  const request = (which: MediaTrackConstraints) =>
    navigator.mediaDevices.getUserMedia({ video: { width: 1280, height: 720, ...which } });
  const any = () => request({ facingMode: "environment" });
  const chosen = recall("camera");
  const stream = await (chosen
    ? request({ deviceId: { exact: chosen } }).catch((error) =>
        ["OverconstrainedError", "NotFoundError"].includes(error.name)
          ? any()
          : Promise.reject(error),
      )
    : any());
  const video = Object.assign(element("video", ""), { muted: true, playsInline: true });
  video.srcObject = stream;
  try {
    await video.play();
  } catch (error) {
    closeCamera(video);
    throw error;
  }
  return video;
}

export function trackOf(video: HTMLVideoElement): MediaStreamTrack {
  return (video.srcObject as MediaStream).getVideoTracks()[0];
}

export function closeCamera(video: HTMLVideoElement): void {
  trackOf(video).stop();
}

/** Cameras have names only once the page may use them. */
export async function offerCameras(current: HTMLVideoElement | undefined, onChange: () => void) {
  const devices = (await navigator.mediaDevices?.enumerateDevices()) ?? [];
  const cameras = devices.filter((device) => device.kind === "videoinput" && device.deviceId);
  choice.replaceChildren(
    ...cameras.map(({ label, deviceId }, at) => new Option(label || `Camera ${at + 1}`, deviceId)),
  );
  choice.value = (current ? trackOf(current).getSettings().deviceId : recall("camera")) ?? "";
  choice.disabled = !cameras.length;
  choice.onchange = () => {
    remember("camera", choice.value);
    onChange();
  };
}

/** Only some phones let a page light their torch. It goes out when the camera closes. */
export function offerTorch(video: HTMLVideoElement | undefined): void {
  const [button, track] = [byId("torch"), video && trackOf(video)];
  const abilities = track?.getCapabilities?.() as { torch?: boolean } | undefined;
  button.hidden = !abilities?.torch;
  button.setAttribute("aria-pressed", "false");
  button.onclick = () => {
    const wanted = { torch: button.getAttribute("aria-pressed") !== "true" };
    track?.applyConstraints({ advanced: [wanted as MediaTrackConstraintSet] }).then(
      () => button.setAttribute("aria-pressed", String(wanted.torch)),
      () => offerTorch(undefined),
    );
  };
}

export async function mayUseCamera(): Promise<boolean> {
  try {
    return (await navigator.permissions.query({ name: "camera" })).state === "granted";
  } catch {
    return false;
  }
}

export function cameraProblem(error: unknown): Message {
  if (!isSecureContext) {
    return {
      title: "The camera needs a secure address",
      text: "Browsers give the camera only to pages at https:// or localhost. Pictures still work.",
    };
  }
  switch ((error as Error).name) {
    case "NotAllowedError":
    case "SecurityError":
      return {
        title: "The camera is blocked",
        text: "Allow the camera for this site in your browser's settings, and try again.",
      };
    case "NotFoundError":
    case "OverconstrainedError": // WebKit's, when there is none
      return { title: "No camera was found", text: "Connect one, or read a picture." };
    default:
      return {
        title: "The camera did not start",
        text: "Another app may be using it. Close that app, and try again.",
      };
  }
}
