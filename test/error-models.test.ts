import { it } from "vitest";
import { expectCase, referenceCases } from "./support/reference.js";

const isSampled = ({ factory, data }) => data.strata || (factory === "debiasedLasso" && data.clusters);

it.each([...referenceCases("error-model"), ...referenceCases("glm-extension").filter(isSampled)])(
  "matches the reference: $name",
  expectCase,
);
