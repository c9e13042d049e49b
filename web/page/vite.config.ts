import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig, type Plugin } from "vite";

const here = (name: string) => fileURLToPath(new URL(name, import.meta.url));
const SERVICE_WORKER = "service-worker";

/** Tells the service worker the page's files, and a version that changes with any of them. */
const listFiles: Plugin = {
  name: "list-files",
  enforce: "post",
  generateBundle(_options, bundle) {
    const { [`${SERVICE_WORKER}.js`]: worker, ...built } = bundle;
    const copied = readdirSync(here("public"));
    const hash = createHash("sha256");
    for (const file of Object.values(built)) hash.update("code" in file ? file.code : file.source);
    for (const name of copied) hash.update(readFileSync(here(`public/${name}`)));
    const files = [...Object.keys(built), ...copied];
    const build = JSON.stringify({ version: hash.digest("hex").slice(0, 12), files });
    if ("code" in worker) worker.code = `const BUILD = ${build};\n${worker.code}`;
  },
};

export default defineConfig({
  base: "./",
  appType: "mpa",
  plugins: [listFiles],
  build: {
    assetsInlineLimit: 0, // the page's security policy allows no data URLs
    modulePreload: false,
    reportCompressedSize: false,
    rolldownOptions: {
      input: { index: here("index.html"), [SERVICE_WORKER]: here(`${SERVICE_WORKER}.ts`) },
      output: {
        entryFileNames: ({ name }) =>
          name === SERVICE_WORKER ? "[name].js" : "assets/[name]-[hash].js",
      },
    },
  },
});
