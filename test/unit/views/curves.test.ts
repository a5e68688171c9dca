import { expect, test } from "vitest";
import { binomialTest, createTally, estimatePi0, fdr, fisherTest, METHODS } from "../../../src/index.js";
import { simulate } from "../../../src/simulate/index.js";
import { discoveryCurve, nullCdfs, pi0Curves, pValueHistogram } from "../../../src/views/index.js";

const { columns } = simulate("methylation", { rows: 600 });
const tests = fisherTest(columns);

// Three tosses give p = 1/4 with probability 1/4, and otherwise 1. Two give 1/2 or 1, evenly.
const tosses = binomialTest({ x: [0, 1, 1, 2, 0, Number.NaN], n: [3, 3, 3, 3, 2, 2] });

test("the histogram's bins include their upper edge, and expect what the null laws give", () => {
  const { edges, observed, expected } = pValueHistogram(tosses, 4);
  expect([...edges]).toEqual([0, 0.25, 0.5, 0.75, 1]);
  expect([...observed]).toEqual([1, 1, 0, 3]);
  expect([...expected]).toEqual([1, 0.5, 0, 3.5].map((rows) => expect.closeTo(rows, 12)));
});

test("plain p-values expect a flat histogram, whose first bin holds p = 0", () => {
  const { observed, expected } = pValueHistogram([0, 0.1, 0.7, 0.2], 2);
  expect([[...observed], [...expected]]).toEqual([
    [3, 1],
    [2, 2],
  ]);
  expect(nullCdfs([0.5])).toMatchObject({ isDiscrete: false, examples: [] });
});

test("the null CDFs are the mean over rows, and the most frequent law of a size", () => {
  const { t, mean, examples } = nullCdfs(tosses);
  expect([0.2, 0.25, 0.5, 1].map((cut) => mean[t.indexOf(cut)])).toEqual(
    [0, 0.2, 0.3, 1].map((f) => expect.closeTo(f, 12)),
  );
  expect(examples.map(({ rows, support }) => [rows, ...support])).toEqual([[4, expect.closeTo(0.25, 12), 1]]);
});

test.each([{}, { midP: true }, { alternative: "central" }])(
  "the π0 curves are the estimates at each λ, with %o",
  (options) => {
    const input = fisherTest(columns, options);
    const { lambda: cuts, storey, chenDoerge } = pi0Curves(input, 0.8);
    for (const [i, lambda] of cuts.entries()) {
      expect(storey[i]).toBeCloseTo(estimatePi0(input, { method: "storey", lambda }).pi0, 10);
      expect(chenDoerge[i]).toBeCloseTo(estimatePi0(input, { lambda, epsilon: 0.8 }).pi0, 10);
    }
  },
);

test.each(METHODS)("the curve of %s counts what a run at each level finds", (method) => {
  const { alpha, discoveries } = discoveryCurve(tests, { method, alpha: 0.3 });
  expect(alpha.at(-1)).toBe(0.5);
  for (const i of [0, 5, alpha.length - 1])
    expect(discoveries[i]).toBe(fdr(tests, { method, alpha: alpha[i] }).discoveries);
});

test("a tally has the views of its rows", () => {
  const tally = createTally("fisher");
  tally.add(columns);
  for (const view of [pValueHistogram, nullCdfs, pi0Curves, discoveryCurve]) expect(view(tally)).toEqual(view(tests));
});

test("bad options are refused by name", () => {
  expect(() => pValueHistogram(tests, 1e9)).toThrow(/bins/);
  expect(() => pi0Curves(tests, 2)).toThrow(/epsilon/);
  expect(() => discoveryCurve(tests, { method: "best" })).toThrow(/Unknown method/);
});
