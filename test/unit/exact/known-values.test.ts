import { describe, expect, it } from "vitest";
import {
  binomialTest,
  customTest,
  fdr,
  fisherTest,
  negativeBinomialTest,
  permutationTest,
  poissonTest,
  versusRest,
} from "../../../src/index.js";
import { expectNear, expectSame } from "../../support/oracle/assertions.js";

const fisher = ([a, b, c, d], options) => fisherTest({ a: [a], b: [b], c: [c], d: [d] }, options);
const negativeBinomial = (x1, x2, size1, size2) => negativeBinomialTest({ x1: [x1], x2: [x2], size1, size2 }).p[0];

describe("cases that other implementations get wrong", () => {
  it.each([
    [[345, 455, 260, 345], 0.9566778639926435, 1e-11],
    [[18, 16, 12, 14], 0.7947745256391849, 1e-11],
    [[12, 14, 18, 16], 0.7947745256391849, 1e-11],
    [[94, 48, 3577, 16988], 2.069356340993885e-37, 1e-11],
    [[2, 641, 1, 234], 1, 0],
    [[1, 78, 1406551982, 2642326796], 1.875183657268088e-13, 1e-9],
    [[5829225, 5692693, 5760959, 5760959], 6.126212712624115e-178, 1e-9],
  ])("Fisher %j gives %d", (table, p, accuracy) => {
    expectNear(fisher(table).p[0], p, accuracy);
  });

  it("keeps log p, and the side, where p underflows", () => {
    const table = [781, 23171, 4963, 2455001];
    expect(fisher(table).p[0]).toBe(0);
    expect(fisher(table).logP[0] / Math.LN10).toBeCloseTo(-610.092569474, 8);
    expect(fisher(table, { alternative: "less" }).p[0]).toBe(1);
  });

  it("gives exactly 1 for 484 of 967, and exactly 0.5 for 0 of 2", () => {
    expectSame(binomialTest({ x: [484, 0], n: [967, 2] }).p, [1, 0.5]);
  });

  it("leaves out only the mode for 99,999,999 of 200,000,000", () => {
    const mode = (1 - 1 / 8e8) / Math.sqrt(Math.PI * 1e8);
    expectNear(binomialTest({ x: [99_999_999], n: [200_000_000] }).p[0], 1 - mode, 1e-9);
  });

  it.each([
    [3, 17, 0.3, 0.3, 0.38322731631979545],
    [3, 17, 1, 1, 1],
    [3, 17, 0.5, 4, 0.31723936387958934],
    [40, 90, 12, 18, 0.39381912948961034],
  ])("negative binomial %d, %d with sizes %d, %d gives %d", (x1, x2, size1, size2, p) => {
    expectNear(negativeBinomial(x1, x2, size1, size2), p, p === 1 ? 0 : 1e-11);
  });
});

describe("edge cases", () => {
  it("lists the supports of Fisher's test with 5 a side", () => {
    const supports = [2, 3, 4].map((c) => Array.from(fisher([0, 5, c, 5 - c]).support(0), (p) => p.toFixed(4)));
    expect(supports).toEqual([
      ["0.4444", "1.0000"],
      ["0.1667", "1.0000"],
      ["0.0476", "0.5238", "1.0000"],
    ]);
  });

  it("counts a row with one possible outcome in m", () => {
    const tests = fisher([0, 0, 3, 4]);
    expect([tests.p[0], [...tests.support(0)], tests.nullCdf(0, 0.99), fdr(tests).m]).toEqual([1, [1], 0, 1]);
  });

  it("gives 1 for a certain outcome and 0 for an impossible one", () => {
    const [x, n] = [
      [0, 2, 5],
      [5, 5, 5],
    ];
    expectSame(binomialTest({ x, n }, { probability: 0 }).p, [1, 0, 0]);
    expectSame(binomialTest({ x, n }, { probability: 1 }).p, [0, 0, 1]);
    expectSame(binomialTest({ x, n }, { probability: 1, alternative: "greater" }).p, [1, 1, 1]);
    expectSame(poissonTest({ x, mean: 0 }).p, [1, 0, 0]);
  });

  it("takes two infinite sizes as the binomial limit", () => {
    expectNear(negativeBinomial(3, 17, Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY), 2702 / 2 ** 20, 1e-11);
  });

  it("lists a Poisson law's support as far as doubles reach", () => {
    const tests = poissonTest({ x: [0], mean: 2 }, { alternative: "greater" });
    const support = tests.support(0);
    expectNear(support.slice(-3), [1 - 3 * Math.exp(-2), 1 - Math.exp(-2), 1], 1e-11);
    expect(support[1]).toBeLessThan(1e-300);
    expectNear(tests.nullCdf(0, 0.7), 1 - 3 * Math.exp(-2), 1e-11);
  });
});

describe("permutationTest", () => {
  it("has a uniform law on 1/K, …, 1, with K for all rows or for each", () => {
    const tests = permutationTest({ p: [0.25, 0.3], outcomes: [4, 10] });
    expectSame(tests.support(0), [0.25, 0.5, 0.75, 1]);
    expectNear(
      [0.09, 0.3, 0.1 + 0.2, 0.39, 1].map((t) => tests.nullCdf(1, t)),
      [0, 0.3, 0.3, 0.3, 1],
      1e-15,
    );
    expectNear(permutationTest({ p: [0.5, 1], outcomes: 2 }).logP, [-Math.LN2, 0], 1e-15);
  });

  it("moves a p-value that was printed to six digits onto its support", () => {
    expectSame(permutationTest({ p: [0.333333], outcomes: 3 }).p, [1 / 3]);
  });
});

describe("customTest", () => {
  it("takes a support for each row, or an index into shared ones", () => {
    const supports = [
      [0.1, 0.4, 1],
      [0.25, 1],
    ];
    const p = [0.25, 0.4, Number.NaN];
    const shared = customTest({ p, supports, supportIndex: [1, 0, 0] });
    expectSame(shared.p, p);
    expectSame(shared.support(0), [0.25, 1]);
    expectSame(
      [0.05, 0.4, 0.99].map((t) => shared.nullCdf(1, t)),
      [0, 0.4, 0.4],
    );
    const own = customTest({ p, supports: [supports[1], supports[0], supports[0]] });
    expect(fdr(own, { method: "heyse" })).toEqual(fdr(shared, { method: "heyse" }));
  });
});

describe("versusRest", () => {
  it("sets each row against the rest of its column, leaving out missing values", () => {
    const tables = versusRest([1, Number.NaN, 2 ** 33], Uint8Array.of(200, 100, 7));
    expectSame(tables.a, [1, Number.NaN, 2 ** 33]);
    expectSame(tables.b, [2 ** 33, Number.NaN, 1]);
    expectSame(tables.c, [200, 100, 7]);
    expectSame(tables.d, [107, 207, 300]);
  });
});
