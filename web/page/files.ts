import { byId } from "./dom.js";

const input = byId<HTMLInputElement>("file");

export function chooseFile(): void {
  input.click();
}

/** For one that is chosen, dropped or pasted. */
export function onFile(take: (file: File) => void): void {
  const takeFirst = (files: FileList | null | undefined) => files?.length && take(files[0]);
  const setDropping = (dropping: boolean) => document.body.classList.toggle("dropping", dropping);
  input.onchange = () => {
    takeFirst(input.files);
    input.value = ""; // so that the same one can be chosen again
  };
  document.addEventListener("paste", (event) => takeFirst(event.clipboardData?.files));
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setDropping(true);
  });
  document.addEventListener("dragleave", () => setDropping(false));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    setDropping(false);
    takeFirst(event.dataTransfer?.files);
  });
}

export async function decodePicture(file: File): Promise<HTMLImageElement> {
  const image = Object.assign(new Image(), { alt: file.name, draggable: false });
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
    return image;
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
