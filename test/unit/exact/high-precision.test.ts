import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { binomialTest, fisherTest, negativeBinomialTest, poissonTest } from "../../../src/index.js";
import { expectNear } from "../../support/oracle/assertions.js";
import { VARIANTS } from "./against-exact.js";

// Computed with mpmath by high-precision.py, in the same folder.
const CASES = JSON.parse(readFileSync(new URL("../../fixtures/exact/high-precision.json", import.meta.url), "utf8"));
const TESTS = {
  binomial: binomialTest,
  fisher: fisherTest,
  "negative-binomial": negativeBinomialTest,
  poisson: poissonTest,
};

describe.each(VARIANTS)("$alternative, mid-p $midP", ({ alternative, midP }) => {
  it.each(Object.keys(TESTS))("%s has its stated accuracy at huge totals and extreme parameters", (name) => {
    const cases = CASES.filter(({ test, logP }) => test === name && alternative in logP);
    expect(cases.length).toBeGreaterThan(30);
    for (const { row, options, total, logP } of cases) {
      const columns = Object.fromEntries(Object.entries(row).map(([column, value]) => [column, [value]]));
      const tests = TESTS[name](columns, { ...options, alternative, midP });
      const expected = logP[alternative][Number(midP)];
      const accuracy = total <= 1e6 ? 1e-11 : 1e-9;
      const label = JSON.stringify({ ...row, ...options });
      expectNear(tests.p[0], Math.exp(expected), accuracy, `p of ${label}`);
      expectNear(tests.logP[0], expected, 1e-14, `logP of ${label}`, accuracy);
      if (midP || alternative === "central" || expected < -700) continue;
      expectNear(tests.nullCdf(0, tests.p[0]), Math.exp(expected), Math.max(accuracy, 4e-11), `F(p) of ${label}`);
    }
  });
});
