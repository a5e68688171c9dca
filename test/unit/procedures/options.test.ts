import { describe, expect, it } from "vitest";
import { binomialTest, ESTIMATORS, estimatePi0, fdr, fdrAt, fisherTest, METHODS } from "../../../src/index.js";
import { expectSame, failureOf } from "../../support/oracle/assertions.js";
import { seeded, takeRows } from "../../support/oracle/random.js";
import { samplesOf } from "../../support/oracle/samples.js";

describe.each(METHODS)("%s", (method) => {
  it("gives the same bits in any order of the rows", () => {
    for (const kind of ["shallow Fisher tables", "deep Fisher tables", "rounded plain p-values"]) {
      const [{ input, columns, rows }] = samplesOf(kind);
      const order = seeded(1).shuffled(rows.keys());
      const shuffled = takeRows(columns, order);
      const { rejected, adjusted, ...summary } = fdr(input, { method });
      const other = fdr(shuffled.p ?? fisherTest(shuffled), { method });
      expect(other).toMatchObject(summary);
      expectSame(
        other.rejected,
        order.map((row) => rejected[row]),
      );
      if (adjusted)
        expectSame(
          other.adjusted,
          order.map((row) => adjusted[row]),
        );
    }
  });

  it("names the smallest α that rejects when nothing is rejected", () => {
    const tests = binomialTest({ x: [1, 2, 2, 3, 1, 5, 4, 2], n: [8, 11, 10, 13, 9, 11, 9, 10] });
    const options = { method, groups: 1 };
    const { level } = fdr(tests, { ...options, alpha: 0.001 }).warnings.find(({ code }) => code === "no-discoveries");
    expect(fdr(tests, { ...options, alpha: level }).discoveries).toBeGreaterThan(0);
    expect(fdr(tests, { ...options, alpha: 0.99 * level }).discoveries).toBe(0);
  });

  it("rejects nothing when there are no rows or all are missing", () => {
    for (const input of [[], [Number.NaN, null], binomialTest({ x: [Number.NaN], n: [4] })]) {
      const result = fdr(input, { method, criticalValues: method !== "weighted" });
      expect(result).toMatchObject({ m: 0, discoveries: 0, pi0: 1, rejected: new Uint8Array(input.length) });
      expect(result.threshold).not.toBeNaN();
    }
  });
});

describe("fdr", () => {
  it("uses chen-doerge at 0.05 by default", () => {
    expect(fdr([0.5])).toMatchObject({ method: "chen-doerge", alpha: 0.05 });
  });

  it("rejects a p-value that lies exactly on the line, however rounding falls", () => {
    for (let m = 1; m <= 60; m++) {
      for (let k = 1; k <= m; k += 3) {
        const p = Array.from({ length: m }, (_, i) => (i < k ? k / (20 * m) : 1));
        for (const adjusted of [true, false]) expect(fdr(p, { method: "bh", adjusted }).discoveries).toBe(k);
      }
    }
  });

  it.each([-0.1, 1.0000001, Number.POSITIVE_INFINITY])("refuses the p-value %d, and then works", (value) => {
    for (const call of [fdr, estimatePi0, (p) => fdr(p, { method: "heyse" }), (p) => fdrAt(p, [0.1])]) {
      expect(failureOf(() => call([0.1, value]))).toMatchObject({
        code: "invalid-p-value",
        column: "p",
        row: 1,
        value,
      });
    }
    expect(fdr([0.01], { method: "bh" }).discoveries).toBe(1);
  });

  it.each([
    { alpha: 0 },
    { alpha: 1.5 },
    { alpha: "0.05" },
    { alpha: Number.NaN },
    { lambda: 1 },
    { lambda: "best" },
    { epsilon: 2 },
    { pi0: 0 },
    { groups: 0 },
    { groups: 2.5 },
    { largeSupport: -1 },
    { method: "by", pi0: 0.5 },
    { method: "dbr", positive: true },
  ])("refuses the options %j", (options) => {
    const error = failureOf(() => fdr([0.1], options));
    expect(error.code).toBe("invalid-option");
    expect(error.message).toContain(Object.keys(options).at(-1));
  });

  it("names the valid methods, estimators and options", () => {
    for (const [call, code, names] of [
      [() => fdr([0.1], { method: "holm" }), "unknown-method", METHODS],
      [() => estimatePi0([0.1], { method: "bh" }), "unknown-method", ESTIMATORS],
      [() => fdr([0.1], { level: 0.1 }), "unknown-option", ["alpha", "lambda"]],
    ]) {
      const error = failureOf(call);
      expect(error.code).toBe(code);
      for (const name of names) expect(error.message).toContain(name);
    }
  });
});
