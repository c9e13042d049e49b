import type { Opening } from "./messages.js";

/** The engine, the default bundle and the language packs, deflated. build.js writes this module. */
export const shipped: Opening["shipped"];
