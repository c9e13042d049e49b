/** A frame or an option cannot be used. */
export class InputError extends Error {
  override name = "InputError";
}

/** A model bundle or language pack is missing, damaged or of an unknown version. */
export class ModelError extends Error {
  override name = "ModelError";
}

/** A short form of a value that was refused, for a message. */
export function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  if (Array.isArray(value)) return `[${value.slice(0, 8).map(String).join(", ").slice(0, 80)}]`;
  if (Object(value) !== value) return String(value);
  return `an object of type ${(value as object).constructor?.name ?? "Object"}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function wholeNumber(name: string, value: unknown, least: number): number {
  if (Number.isInteger(value) && (value as number) >= least) return value as number;
  throw new InputError(`${name} must be a whole number from ${least} up, not ${shown(value)}`);
}

/** A misspelled option would otherwise be ignored. */
export function refuseUnknown(options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new InputError(`the options must be an object, not ${shown(options)}`);
  }
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`there is no option ${shown(unknown)} here, only ${known.join(", ")}`);
  }
}
