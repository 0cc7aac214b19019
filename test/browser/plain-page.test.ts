import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { formatResult, infer } from "@selinf/core";
import { lasso } from "@selinf/polyhedral";
import { expect, it, onTestFinished } from "vitest";
import { openSite } from "../../scripts/open-site.js";
import { codeBlocks, root } from "../support/markdown.js";

it("runs the documented page from the built files alone, with the result that Node gives", async () => {
  const { code } = codeBlocks("docs/plain-page.md").find(({ language }) => language === "html");
  const mapped = Object.values(JSON.parse(/"importmap">([^<]+)/.exec(code)[1]).imports).map((path) => path.slice(1));
  const server = createServer(({ url }, response) => {
    if (url === "/") response.setHeader("content-type", "text/html").end(code);
    else if (!mapped.includes(url)) response.writeHead(404).end();
    else response.setHeader("content-type", "text/javascript").end(readFileSync(join(root, url)));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const site = await openSite();
  onTestFinished(() => site.close().then(() => server.close()));

  const page = await site.browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(String(error)));
  await page.goto(`http://127.0.0.1:${server.address().port}/`);

  const x = Array.from({ length: 60 }, (_, i) => [Math.sin(i), Math.cos(2 * i), i % 7]);
  const y = x.map(([dose], i) => 2 * dose + Math.sin(i * i));
  expect(errors).toEqual([]);
  expect(await page.locator("#result").textContent()).toBe(
    formatResult(infer({ x, y, names: ["dose", "age", "site"] }, lasso({ lambda: 0.1 }))),
  );
});
