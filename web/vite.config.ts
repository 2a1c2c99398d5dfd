import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { brotliCompressSync, constants, gzipSync } from "node:zlib";
import { defineConfig, type Plugin } from "vite";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

/** Writes sw.js with this build's files, so that a new build replaces the old one's cache. */
const serviceWorker: Plugin = {
  name: "service-worker",
  generateBundle(_, bundle) {
    const assets = Object.keys(bundle).filter((name) => name.startsWith("assets/"));
    const files = ["/", "/icon.svg", ...assets.map((name) => `/${name}`)];
    const name = createHash("sha256").update(files.join()).digest("hex");
    const worker = readFileSync(here("app/shell/worker.js"), "utf8");
    const source = `const SHELL = ${JSON.stringify({ name, files })};\n${worker}`;
    this.emitFile({ type: "asset", fileName: "sw.js", source });
  },
};

/** The daemon sends whichever of these the browser takes. */
const compressed: Plugin = {
  name: "compressed",
  writeBundle({ dir }, bundle) {
    for (const name of Object.keys(bundle).filter((name) => /^assets\/.*\.(js|css)$/.test(name))) {
      const bytes = readFileSync(`${dir}/${name}`);
      const params = { [constants.BROTLI_PARAM_QUALITY]: 10 };
      writeFileSync(`${dir}/${name}.br`, brotliCompressSync(bytes, { params }));
      writeFileSync(`${dir}/${name}.gz`, gzipSync(bytes, { level: 9 }));
    }
  },
};

export default defineConfig({
  root: here("app"),
  plugins: [serviceWorker, compressed],
  resolve: { alias: { "@holdfast/web": here("src/index.ts") } },
  build: {
    outDir: here("target/app"),
    emptyOutDir: true,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    reportCompressedSize: false,
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
  server: {
    host: "127.0.0.1",
    proxy: { "/v1": { target: process.env.HOLDFAST_API ?? "http://127.0.0.1:8787" } },
  },
});
