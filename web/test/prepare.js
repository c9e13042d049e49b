// Install the packed build in an empty project, and draw the pictures. Run `npm run build` first.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { PICTURES, PROJECT, WEB } from "./support.js";

const run = (cwd, program, ...words) => execFileSync(program, words, { cwd, encoding: "utf8" });

for (const folder of [PROJECT, PICTURES]) {
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
}
const tarball = run(WEB, "npm", "pack", "-s", "--ignore-scripts", "--pack-destination", PROJECT);
fs.writeFileSync(`${PROJECT}/package.json`, '{"private": true, "type": "module"}');
run(PROJECT, "npm", "install", "--offline", "--no-audit", `./${tarball.trim()}`);
fs.cpSync(`${WEB}/test/project`, PROJECT, { recursive: true });
const modules = [`${WEB}/bench`, `${WEB}/../tests/support`, process.env.PYTHONPATH];
process.env.PYTHONPATH = modules.filter(Boolean).join(path.delimiter);
run(WEB, process.env.PYTHON ?? "python3", "test/draw.py", PICTURES);
