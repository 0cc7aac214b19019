import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { median } from "@selinf/numerics";
import { openSite } from "../../../../scripts/open-site.js";
import type { Benchmark, Reading } from "../benchmark.js";

/** Runs in the page: from a move of the slider until the new result is laid out. */
async function slide(position: number): Promise<number> {
  const slider = document.getElementById("lambda-slider") as HTMLInputElement;
  const result = document.getElementById("result") as HTMLElement;
  const changed = new Promise((resolve) => new MutationObserver(resolve).observe(result, { childList: true }));
  const start = performance.now();
  slider.value = String(position);
  slider.dispatchEvent(new Event("input"));
  await changed;
  result.getBoundingClientRect();
  return performance.now() - start;
}

async function measure(): Promise<Reading[]> {
  const { browser, address, close } = await openSite();
  try {
    const page = await browser.newPage({ reducedMotion: "reduce" });
    let bytes = 0;
    page.context().on("request", (request): void => {
      const path = request.url().slice(address.length);
      if (path.endsWith(".js")) bytes += gzipSync(readFileSync(`apps/demo/dist/${path}`)).length;
    });
    await page.goto(address);
    await page.waitForSelector("[data-state=done]");
    const times: number[] = [];
    for (let step = -25; step <= 25; step++) times.push(await page.evaluate(slide, step / 25));
    return [
      { label: "script in the first view, gzipped", value: bytes / 1000, unit: "KB", atMost: 300 },
      { label: "a move of the slider, median", value: median(times), unit: "ms", atMost: 50 },
      { label: "the slowest of 51 moves", value: Math.max(...times), unit: "ms" },
    ];
  } finally {
    await close();
  }
}

export const benchmarks: Benchmark[] = [
  { name: "first-view", description: "The demo in Chromium, on the diabetes data, after npm run site", measure },
];
