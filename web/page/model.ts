import { type Progress, Reader } from "edgeocr";
import { byId } from "./dom.js";
import { type Actions, type Message, showNotice } from "./notice.js";
import { prepareOffline } from "./offline.js";
import { recall, remember } from "./preferences.js";

const choice = byId<HTMLSelectElement>("language");
const [loading, problem] = [byId("loading"), byId("model")];

/** Keeps a reader of the chosen language. The last one serves until the next has loaded. */
export class Model {
  reader: Reader | undefined;
  #language = "";
  #download = new AbortController();
  #offline = prepareOffline();
  #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
    const wanted = [recall("language"), ...navigator.languages.map((tag) => tag.split("-")[0])];
    choice.value = wanted.find((code) => code && nameOf(code)) ?? "en";
    choice.onchange = () => this.load();
    addEventListener("online", () => problem.hidden || this.load());
    this.load();
  }

  async load(): Promise<void> {
    this.#download.abort();
    this.#download = new AbortController();
    const [language, { signal }] = [choice.value, this.#download];
    problem.hidden = true;
    loading.hidden = false;
    showProgress();
    try {
      await this.#offline;
      const reader = await Reader.open({ language, signal, onProgress: showProgress });
      const earlier = this.reader;
      [this.reader, this.#language] = [reader, language];
      remember("language", language);
      this.#onChange();
      earlier?.close();
    } catch (error) {
      if (signal.aborted) return;
      console.error(error);
      showNotice(problem, messageFor(error as Error), this.#waysOn(language));
    }
    loading.hidden = true;
  }

  #waysOn(failed: string): Actions {
    const retry = { "Try again": () => this.load() };
    if (!this.reader || failed === this.#language) return retry;
    const keep = () => {
      choice.value = this.#language;
      problem.hidden = true;
    };
    return { ...retry, [`Keep ${nameOf(this.#language)}`]: keep };
  }
}

function nameOf(code: string): string | undefined {
  return [...choice.options].find((option) => option.value === code)?.text;
}

function showProgress(progress?: Progress): void {
  const bar = byId<HTMLProgressElement>("progress");
  const megabytes = (bytes: number) => (bytes / 1e6).toFixed(1);
  if (progress) bar.value = progress.loaded / progress.total;
  else bar.removeAttribute("value");
  byId("downloaded").textContent = progress
    ? `${megabytes(progress.loaded)} of ${megabytes(progress.total)} MB, kept for use offline`
    : "";
}

function messageFor(error: Error): Message {
  return error.message.includes("cannot run here")
    ? { title: "This browser is too old", text: "Update it, or open this page in another." }
    : { title: "The download failed", text: "Check your connection, and try again." };
}
