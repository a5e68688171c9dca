import { describe, it } from "vitest";
import { poissonTest } from "../../../src/index.js";
import { poissonLaw } from "../../support/oracle/exact-laws.js";
import { expectExact, VARIANTS } from "./against-exact.js";

describe.each(VARIANTS)("$alternative, mid-p $midP", (options) => {
  // A whole mean has two modes. The cut law is the true one for the first 150 outcomes.
  it.each([0.25, 1, 4, 12.5, 40])("is exact on the Poisson law with mean %d", (mean) => {
    const run = (x, own) => poissonTest({ x, mean }, own);
    expectExact({ name: `Poisson(${mean})`, law: poissonLaw([4 * mean, 4], 520), outcomes: 150, run }, options, 3);
  });
});
