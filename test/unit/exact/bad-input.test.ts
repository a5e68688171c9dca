import { afterEach, describe, expect, it } from "vitest";
import {
  binomialTest,
  customTest,
  fisherTest,
  negativeBinomialTest,
  permutationTest,
  poissonTest,
  versusRest,
} from "../../../src/index.js";
import { failureOf } from "../../support/oracle/assertions.js";

const INFINITE = Number.POSITIVE_INFINITY;
const ones = [1, 1, 1];
const GOOD = {
  fisher: [fisherTest, { a: ones, b: ones, c: ones, d: ones }],
  binomial: [binomialTest, { x: ones, n: [5, 5, 5] }],
  "negative binomial": [negativeBinomialTest, { x1: ones, x2: ones, size1: ones, size2: ones }],
  poisson: [poissonTest, { x: ones, mean: ones }],
  permutation: [permutationTest, { p: ones, outcomes: [4, 4, 4] }],
  custom: [customTest, { p: ones, supports: [[0.5, 1]], supportIndex: [0, 0, 0] }],
  versusRest: [({ x, y }) => versusRest(x, y), { x: ones, y: ones }],
};
const COUNTS = {
  fisher: [..."abcd"],
  binomial: ["x", "n"],
  "negative binomial": ["x1", "x2"],
  poisson: ["x"],
  versusRest: ["x", "y"],
};
const [, table] = GOOD.fisher;

afterEach(() => {
  expect(binomialTest({ x: [0], n: [3] }).p[0]).toBe(0.25);
});

describe("a bad value", () => {
  it.each([
    ...Object.entries(COUNTS).flatMap(([name, columns]) =>
      columns.flatMap((column) => [-1, 2.5, INFINITE].map((value) => [name, column, value, "invalid-count"])),
    ),
    ["binomial", "x", 6, "invalid-count"],
    ["fisher", "b", "7", "invalid-column"],
    ["fisher", "c", 2 ** 40, "limit-exceeded"],
    ["binomial", "n", 2 ** 40 + 1, "limit-exceeded"],
    ["poisson", "x", 2 ** 40 + 1, "limit-exceeded"],
    ["negative binomial", "x2", 2 ** 31, "limit-exceeded"],
    ["negative binomial", "size1", 0, "invalid-parameter"],
    ["negative binomial", "size2", -1, "invalid-parameter"],
    ["negative binomial", "size2", INFINITE, "invalid-parameter"],
    ["negative binomial", "size1", 1e-101, "limit-exceeded"],
    ["poisson", "mean", -1, "invalid-parameter"],
    ["poisson", "mean", INFINITE, "invalid-parameter"],
    ["permutation", "p", 1.5, "invalid-p-value"],
    ["permutation", "p", 0.3, "invalid-p-value"],
    ["permutation", "p", 0, "invalid-p-value"],
    ["permutation", "outcomes", 0, "invalid-parameter"],
    ["custom", "p", 0.4999, "invalid-p-value"],
    ["custom", "p", -0.1, "invalid-p-value"],
    ["custom", "supportIndex", 1, "invalid-parameter"],
  ])("in %s, %s = %s, is named in the error %s", (name, column, value, code) => {
    const [test, columns] = GOOD[name];
    const error = failureOf(() => test({ ...columns, [column]: columns[column].with(2, value) }));
    expect(error).toMatchObject({ code, column, row: 2, value });
    for (const part of [column, "row 2", String(value)]) expect(error.message).toContain(part);
  });

  it("is found at its row far down a typed column", () => {
    const good = new Int32Array(200_000).fill(2);
    const error = failureOf(() =>
      fisherTest({ a: good, b: good, c: good.with(150_001, -3).with(170_000, -1), d: good }),
    );
    expect(error).toMatchObject({ code: "invalid-count", column: "c", row: 150_001, value: -3 });
  });

  it("is found among per-row options", () => {
    expect(failureOf(() => fisherTest(table, { oddsRatio: [1, 0, 1] }))).toMatchObject({
      code: "invalid-parameter",
      column: "oddsRatio",
      row: 1,
      value: 0,
    });
    expect(failureOf(() => binomialTest(GOOD.binomial[1], { probability: [1, 2, 1] }))).toMatchObject({
      column: "probability",
      row: 1,
      value: 2,
    });
  });
});

describe("a bad call", () => {
  it.each([
    ["columns of unequal lengths", "unequal-lengths", () => fisherTest({ ...table, d: [1] })],
    ["a parameter of another length", "unequal-lengths", () => poissonTest({ x: ones, mean: [1, 2] })],
    ["unequal samples", "unequal-lengths", () => versusRest(ones, [1])],
    ["an absent column", "invalid-column", () => binomialTest({ x: ones })],
    ["a number for a column", "invalid-column", () => binomialTest({ x: 1, n: 2 })],
    ["a misspelt option", "unknown-option", () => fisherTest(table, { midp: true })],
    ["a flag that is no boolean", "invalid-option", () => fisherTest(table, { midP: "yes" })],
    ["a negative odds ratio", "invalid-option", () => fisherTest(table, { oddsRatio: -1 })],
    ["a probability above 1", "invalid-option", () => binomialTest(GOOD.binomial[1], { probability: 1.5 })],
    ["a descending support", "invalid-support", () => customTest({ p: [1], supports: [[0.5, 0.2, 1]] })],
    ["a support that ends below 1", "invalid-support", () => customTest({ p: [0.5], supports: [[0.5]] })],
    ["an empty support", "invalid-support", () => customTest({ p: [1], supports: [[]] })],
  ])("with %s gets the code %s", (_, code, call) => {
    expect(failureOf(call).code).toBe(code);
  });

  it("with an unknown alternative is told the valid ones", () => {
    expect(failureOf(() => fisherTest(table, { alternative: "both" })).message).toMatch(/two-sided.*less.*blaker/);
  });

  it.each([-1, 3, 0.5])("for row %d of three is refused", (row) => {
    expect(failureOf(() => fisherTest(table).support(row)).message).toContain(String(row));
    expect(failureOf(() => fisherTest(table).nullCdf(row, 0.5)).message).toContain(String(row));
  });
});
