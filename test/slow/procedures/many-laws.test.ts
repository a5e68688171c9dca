import { describe, expect, it } from "vitest";
import { fdr, fisherTest } from "../../../src/index.js";
import { expectNear } from "../../support/oracle/assertions.js";
import { seeded, times } from "../../support/oracle/random.js";

const ROWS = 2500;

/** Enough distinct laws for a top sum to be sampled, and enough large p-values for it to stop early. */
function manyLaws(options) {
  const random = seeded(7);
  const cells = times(ROWS, (i) => {
    const depth = i % 10 === 0 ? random.integer(100, 900) : random.integer(5, 60);
    const near = () => depth + random.integer(0, Math.ceil(1.5 * Math.sqrt(depth)));
    return [near() * (i % 20 === 0 ? 2 : 1), near(), near(), near()];
  });
  const [a, b, c, d] = times(4, (j) => cells.map((row) => row[j]));
  return fisherTest({ a, b, c, d }, options);
}

/** The least α that rejects each row, uncapped: the running maximum of the m − k + 1 largest odds over k. */
function definition(tests) {
  const order = [...tests.p.keys()].sort((i, j) => tests.p[i] - tests.p[j]);
  const laws = order.map((row) => ({ row, support: tests.support(row), passed: 0, odds: 0 }));
  const levels = new Float64Array(ROWS);
  let level = 0;
  order.forEach((row, before) => {
    for (const law of laws) {
      const { passed } = law;
      while (law.support[law.passed] <= tests.p[row] * (1 + 2e-11)) law.passed++;
      if (law.passed === passed) continue;
      const cdf = tests.nullCdf(law.row, law.support[law.passed - 1]);
      law.odds = cdf / (1 - cdf);
    }
    const largest = Float64Array.from(laws, ({ odds }) => odds).sort();
    level = Math.max(level, largest.subarray(before).reduce((sum, odds) => sum + odds) / (before + 1));
    levels[row] = level;
  });
  return levels;
}

describe.each([{}, { alternative: "greater" }, { midP: true }])("adbh-down on many laws with %j", (options) => {
  it("equals its definition, also where adjusted values have reached 1", () => {
    const tests = manyLaws(options);
    const levels = definition(tests);
    const capped = levels.map((level) => Math.min(1, level));
    expect(capped.filter((level) => level === 1).length).toBeGreaterThan(ROWS / 4);
    expectNear(fdr(tests, { method: "adbh-down" }).adjusted, capped, 1e-9, "adjusted");
    const atOne = (adjusted) => fdr(tests, { method: "adbh-down", alpha: 1, adjusted }).rejected;
    expect(atOne(true)).toEqual(atOne(false));
  });
});
