import { expect, test } from "vitest";
import { readTable, toData } from "../src/index.js";

test("unnamed estimates keep the names of their rows when one is dropped", async () => {
  const { data } = toData(await readTable("estimate,se\n1,0.1\nNA,0.2\n3,0.3\n"), "estimates", { dropMissing: true });
  expect([data.names, Array.from(data.estimates)]).toEqual([
    ["x0", "x2"],
    [1, 3],
  ]);
});
