import { carveInPlace } from "@selinf/core";
import { lasso } from "@selinf/polyhedral";
import { it } from "vitest";
import { expectInputError } from "./support/expect.js";

it.each([
  [{ selectionShare: 1.5 }, /`selectionShare` must be/],
  [{ selectionShar: 0.5 }, /Unknown option `selectionShar`/],
])("carveInPlace refuses the options %j", (options, message) =>
  expectInputError(() => carveInPlace((sigma) => lasso({ lambda: 1, sigma }), options), message),
);
