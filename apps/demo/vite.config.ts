import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses, so that the site works under any path.
  base: "./",
  worker: {
    format: "es",
    // A worker's entry is requested a second time if a plugin's chunk imports it, so the shared code stays out of it.
    rollupOptions: { output: { manualChunks: (id) => (id.endsWith("/worker/analyst.ts") ? "analyst" : undefined) } },
  },
  build: {
    target: "es2022",
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 600,
    license: { fileName: "third-party-licenses.txt" },
  },
  preview: { host: "127.0.0.1" },
});
