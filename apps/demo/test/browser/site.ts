import { execSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { preview } from "vite";

/** Serves the built site on loopback, under a path of its own, and starts the system's Chromium. */
export async function openSite() {
  const root = fileURLToPath(new URL("../..", import.meta.url));
  const server = await preview({
    root,
    configFile: false,
    appType: "mpa",
    base: "/some/path/",
    preview: { host: "127.0.0.1", port: 0 },
    logLevel: "silent",
  });
  const executablePath =
    process.env.CHROMIUM ??
    execSync("command -v chromium || command -v chromium-browser || command -v google-chrome", {
      encoding: "utf8",
    }).trim();
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic", "--no-first-run"],
  });
  return {
    browser,
    address: server.resolvedUrls.local[0],
    close: () => Promise.all([browser.close(), server.close()]),
  };
}
