import { byId } from "./dom.js";

const TOAST_MS = 1800;
let timer: ReturnType<typeof setTimeout> | undefined;

/** The element that was pressed is marked for a moment. */
export async function copy(text: string, pressed: HTMLElement, name = `“${text}”`): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    return toast("This browser did not allow copying");
  }
  toast(`Copied ${name}`);
  pressed.classList.add("copied");
  setTimeout(() => pressed.classList.remove("copied"), TOAST_MS);
}

function toast(text: string): void {
  byId("toast").textContent = text;
  clearTimeout(timer);
  timer = setTimeout(() => byId("toast").replaceChildren(), TOAST_MS);
}
