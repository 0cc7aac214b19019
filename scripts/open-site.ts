import { execSync } from "node:child_process";
import { type Browser, chromium } from "playwright-core";
import { preview } from "vite";

export interface Site {
  browser: Browser;
  address: string;
  close(): Promise<unknown>;
}

/** Serves the built site on loopback, under a path of its own, and starts the system's Chromium. Run it from the root. */
export async function openSite(): Promise<Site> {
  const lookup = "command -v chromium || command -v chromium-browser || command -v google-chrome";
  const executablePath = process.env.CHROMIUM ?? execSync(lookup, { encoding: "utf8" }).trim();
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic", "--no-first-run"],
  });
  const settings = {
    root: "apps/demo",
    configFile: false,
    appType: "mpa",
    base: "/some/path/",
    logLevel: "silent",
  } as const;
  const server = await preview({ ...settings, preview: { host: "127.0.0.1", port: 0 } });
  return {
    browser,
    address: server.resolvedUrls?.local[0] ?? "",
    close: () => Promise.all([browser.close(), server.close()]),
  };
}
