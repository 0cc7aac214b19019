import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "playwright-core";
import { afterAll, beforeAll, expect, it } from "vitest";
import { openSite, type Site } from "../../scripts/open-site.js";
import { findPlugins } from "../support/declarations.js";
import { root } from "../support/markdown.js";

const methods = (await findPlugins()).flatMap((plugin) => plugin.methods);
let site: Site;
let page: Page;
beforeAll(async () => {
  site = await openSite();
  page = await site.browser.newPage();
});
afterAll(() => site.close());

const content = () => page.locator(".col-content");
const openFirstPage = () => page.goto(`${site.address}api/index.html`);
const headingOf = (id: string) =>
  /^# (.+)/.exec(readFileSync(join(root, `docs/methods/${id}.md`), "utf8"))[1].replaceAll("`", "");

it("opens with infer and the lasso, each with a summary, and ends with the building blocks", async () => {
  await openFirstPage();
  const names = await content().locator("td:first-child").allInnerTexts();
  expect(names.slice(0, 2)).toEqual(["infer", "lasso"]);
  expect(names.slice(-2)).toEqual(["@selinf/numerics", "@selinf/solvers"]);
  const summaries = await content().locator("td:nth-child(2)").allInnerTexts();
  expect(summaries.filter((summary) => !/\w+ .*[.?]$/.test(summary))).toEqual([]);
});

it("has the lasso's example one click away, and its guide one more", async () => {
  await openFirstPage();
  await content().getByRole("link", { name: "lasso", exact: true }).click();
  expect(await content().locator("pre").first().innerText()).toMatch(
    /from "@selinf\/polyhedral"[\s\S]*infer\(.*lasso\(/,
  );
  await content().locator("p", { hasText: "Guide:" }).getByRole("link").click();
  expect((await content().locator("h1").innerText()).trim()).toBe(headingOf("lasso"));
});

it("links every factory from the first page, to a page with an example and its own guide", async () => {
  await openFirstPage();
  for (const { id, create } of methods) {
    const href = await content().getByRole("link", { name: create.name, exact: true }).getAttribute("href");
    const html = readFileSync(join(root, "apps/demo/dist/api", href), "utf8");
    const words = html.replace(/<[^>]+>/g, "").replaceAll("&#39;", "'");
    expect(words).toContain(`import { ${create.name} } from`);
    expect(words).toContain(`Guide: ${headingOf(id)}`);
  }
});
