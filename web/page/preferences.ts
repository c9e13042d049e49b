/** Choices that last between visits. A browser may forbid storage, and then they do not. */

type Name = "language" | "mode" | "camera";

export function recall(name: Name): string | null {
  try {
    return localStorage.getItem(`edgeocr.${name}`);
  } catch {
    return null;
  }
}

export function remember(name: Name, value: string): void {
  try {
    localStorage.setItem(`edgeocr.${name}`, value);
  } catch {}
}
