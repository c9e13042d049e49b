// Answers node.py: a line of JSON for each line of JSON.
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { Reader, Scanner, Stream } from "edgeocr";

const reader = await Reader.open();
let stream;
let scanner;
let peers;

const pixels = ({ file, ...frame }) => ({ ...frame, data: readFileSync(file) });

const calls = {
  read: (frame, options) => reader.read(pixels(frame), options),
  readLine: (frame) => reader.readLine(pixels(frame)),
  update: (frame) => stream.update(pixels(frame)),
  scanStill: (frame) => scanner.read(pixels(frame)),
  scanFrame: (frame) => scanner.update(pixels(frame)),
  newStream() {
    stream?.close();
    stream = new Stream(reader);
  },
  async newScanner(kinds) {
    scanner?.close();
    scanner = await Scanner.open(reader, { kinds });
  },
  async wordsInFile(engine, file, folder) {
    peers ??= await (await import("./peers.js")).openPeers(reader, folder);
    return peers[engine](readFileSync(file));
  },
};

for await (const line of createInterface({ input: process.stdin })) {
  const [call, ...parameters] = JSON.parse(line);
  const before = process.cpuUsage();
  const value = (await calls[call](...parameters)) ?? null;
  const { user, system } = process.cpuUsage(before);
  console.log(JSON.stringify({ value, ms: (user + system) / 1000 }));
}
process.exit();
