import { element } from "./dom.js";

export interface Message {
  title: string;
  text: string;
}

/** By their labels, the likeliest first. */
export type Actions = Record<string, () => void>;

/** A message, and the ways on from it. */
export function showNotice(place: HTMLElement, { title, text }: Message, actions: Actions): void {
  const buttons = Object.entries(actions).map(([label, onclick]) =>
    Object.assign(element("button", "", label), { onclick }),
  );
  place.hidden = false;
  place.replaceChildren(
    element("h2", "", title),
    element("p", "", text),
    element("div", "", ...buttons),
  );
  // The button that led here is gone, and a keyboard would have to start from the top.
  if (document.activeElement === document.body && navigator.userActivation?.hasBeenActive) {
    buttons[0].focus();
  }
}
