// It is only compiled, to check the types that the package ships.
import { type Line, Reader, type Scan, Scanner, Stream } from "edgeocr";

const reader = await Reader.open({ language: "de", onProgress: ({ loaded }) => loaded.toFixed() });
const { lines } = await reader.read(new ImageData(8, 8), { pattern: /\d+/ });
export const line: Line = await reader.readLine(new Blob());
export const next = new Stream(reader).update(new Image(), { region: lines[0].box });
export const scans: Scan[] = await (await Scanner.open(reader, { kinds: "iban" })).read(new Blob());
// @ts-expect-error: Python's spelling
reader.read(new Blob(), { deadline_ms: 30 });
