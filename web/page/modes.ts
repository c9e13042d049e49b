import type { Kind } from "edgeocr";
import { byId, element } from "./dom.js";
import { recall, remember } from "./preferences.js";

export type Mode = "text" | Kind;

interface Target {
  label: string;
  name: string; // in a sentence
  aim: string;
  aspect: number; // of the viewfinder: its width over its height
}

export const KINDS: Record<Kind, Target> = {
  iban: { label: "IBAN", name: "IBAN", aim: "the whole IBAN", aspect: 4 },
  card: { label: "Card", name: "card number", aim: "the card's number", aspect: 1.6 },
  mrz: {
    label: "Passport",
    name: "passport or ID",
    aim: "the two or three lines with <<< in them",
    aspect: 3,
  },
  vin: { label: "VIN", name: "VIN", aim: "the vehicle's 17-character number", aspect: 4 },
  gtin: { label: "Barcode", name: "barcode number", aim: "the digits under the bars", aspect: 2.2 },
  container: {
    label: "Container",
    name: "container number",
    aim: "the container's four letters and seven digits",
    aspect: 2.5,
  },
};

/** Fill in the choice of modes. Return the one to start in. */
export function offerModes(onChange: (mode: Mode) => void): Mode {
  const modes = ["text", ...Object.keys(KINDS)] as Mode[];
  const first = modes.find((mode) => mode === recall("mode")) ?? "text";
  for (const mode of modes) {
    const input = element("input", "");
    Object.assign(input, { type: "radio", name: "mode", value: mode, checked: mode === first });
    const label = element("label", "", input, mode === "text" ? "Text" : KINDS[mode].label);
    const reveal = () => label.scrollIntoView({ block: "nearest", inline: "nearest" });
    input.onchange = () => {
      reveal();
      remember("mode", mode);
      onChange(mode);
    };
    byId("modes").append(label);
    if (input.checked) requestAnimationFrame(reveal);
  }
  return first;
}
